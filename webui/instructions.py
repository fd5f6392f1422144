"""The form in which a sender says how to read a file. Its page's address holds the answers."""

from typing import TYPE_CHECKING, Annotated, Any, Literal, TypeAlias, get_args

from pydantic import BaseModel, Field

from saved_tables.kinds import KindName, all_fields
from saved_tables.options import DateOrder, LoggedTime, SavedLayout, Unit
from saved_tables.reading import ColumnReading
from service.studies.measures import NAMES
from service.uploads import Instructions, Preview

Blank = Literal[""]
if TYPE_CHECKING:
    FieldName: TypeAlias = str
else:
    FieldName = Literal[tuple(all_fields())]
CHOICES = {
    "fields": sorted(all_fields()),
    "units": get_args(Unit),
    "tables": NAMES,
}


class ReadingForm(BaseModel):
    # These three go together, one of each for a column.
    header: list[str] = []
    field: list[FieldName | Blank] = []
    unit: list[Unit | Blank] = []
    table: KindName | Blank = ""
    date_order: DateOrder | Blank = ""
    time: LoggedTime | Blank = ""
    timezone: str = ""
    tail: str = ""
    ruling: Literal["add", "replace", ""] = ""
    save_as: str = ""
    corrects: Annotated[int, Field(ge=1, le=2**31 - 1)] | Blank = ""

    def by_header(self, values: list[Any]) -> dict[str, Any]:
        pairs = zip(self.header, values, strict=False)
        return {header.strip(): value for header, value in pairs if header.strip() and value}

    def instructions(self) -> Instructions:
        flags = SavedLayout(
            table=self.table or None,
            date_order=self.date_order or None,
            time=self.time or None,
            timezone=self.timezone.strip() or None,
            columns=self.by_header(self.field),
            units=self.by_header(self.unit),
        )
        tail, save_as = self.tail.strip(), self.save_as.strip()
        return Instructions(
            flags, tail or None, self.ruling or None, save_as or None, self.corrects or None
        )

    def as_hidden_fields(self) -> list[tuple[str, str]]:
        """So that what is recorded is what was shown."""
        given = self.model_dump(exclude={"save_as"}, exclude_defaults=True)
        return [
            (name, each)
            for name, value in given.items()
            for each in (value if isinstance(value, list) else [value])
        ]


class LayoutForm(ReadingForm):
    """This form amends a saved layout."""

    name: str = ""
    squadron: str = ""
    exact: bool = False


def columns_of(preview: Preview) -> list[ColumnReading]:
    """Each header once. Where no table was found, the fullest of the first rows stands in."""
    columns = {c.header: c for reading in preview.readings for c in reading.columns if c.header}
    if columns:
        return list(columns.values())
    headers = max(preview.first_rows, key=lambda row: sum(map(bool, row)), default=[])
    return [ColumnReading(header, "passed over") for header in dict.fromkeys(headers) if header]
