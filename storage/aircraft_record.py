"""An aircraft's record lists every entry behind its hours, and where each came from."""

from dataclasses import dataclass

from planner.calendar.periods import AsOf
from planner.ledger.aircraft import AircraftState, place_in_day
from planner.ledger.entries import History
from planner.ledger.state import has_happened, statement
from storage.database.imports import Import
from storage.database.store import Records


@dataclass(frozen=True, slots=True)
class RecordLine:
    entry: History
    # As the entry left it. None for one that was corrected or undone, and so does not count.
    after: AircraftState | None
    source: Import
    sheet: str | None
    row: int | None
    reversed_by: int | None


def aircraft_record(records: Records, tail: str, as_of: AsOf) -> list[RecordLine]:
    """Return an aircraft's entries, in the order in which the fold applies them."""
    history = [
        (traced.entry, traced)
        for traced in records.ledger.of_aircraft(tail)
        if isinstance(traced.entry, History) and has_happened(traced.entry, as_of)
    ]
    history.sort(key=lambda pair: place_in_day(pair[0]))
    standing = [entry for entry, traced in history if traced.reversed_by is None]
    # By identity, since two sorties may be equal.
    after = {id(entry): aircraft for entry, aircraft in statement(standing, records.rules)}
    imports = records.imports.by_id()
    return [
        RecordLine(entry, after.get(id(entry)), imports[t.import_id], t.sheet, t.row, t.reversed_by)
        for entry, t in history
    ]
