"""The schemas of a file's receipt, and of the layouts by which files are read."""

from saved_tables.reading import Reading
from storage.ingest.report import TableReport
from storage.ingest.row_changes import RowChange
from storage.ingest.staying import StayingRow
from webui.schemas import Schema


class FileJson(Schema):
    file: str
    import_id: int | None
    """Null in a dry run."""
    tables: list[TableReport]
    notes: list[str]
    warnings: list[str]
    readings: list[Reading]
    corrects: int | None
    changes: list[RowChange]
    stays: list[StayingRow]
    """The rows of earlier versions that it lacks, and that still count."""


class BalanceJson(Schema):
    squadron: str
    residual_hours: float
    residual_work: float
    overflown_hours: float
    mission: str | None
    capabilities: list[str]


class AircraftChangeJson(Schema):
    """`before` or `after` is null while the aircraft is not in the wing."""

    tail: str
    before: BalanceJson | None
    after: BalanceJson | None


class NewCheckJson(Schema):
    name: str
    settings: dict[str, bool | float | str]


class ReceiptJson(Schema):
    dry_run: bool
    files: list[FileJson]
    aircraft: list[AircraftChangeJson]
    new_checks: list[NewCheckJson]


class LayoutJson(Schema):
    name: str
    headers: list[str]
    exact: bool
    squadron: str | None
    table: str | None
    date_order: str | None
    decimal: str | None
    time: str | None
    other_tails: list[str]
    skip_new_checks: bool
    timezone: str | None
    columns: dict[str, str]
    units: dict[str, str]
    states: dict[str, str]


class LayoutsJson(Schema):
    layouts: list[LayoutJson]
