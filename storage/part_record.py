"""A part's record lists every entry that moved it or its hours, and where each came from."""

from dataclasses import dataclass, replace

from planner.calendar.periods import AsOf
from planner.ledger.aircraft import place_in_day
from planner.ledger.entries import Fitting, History
from planner.ledger.fleet import BEGINNING, FoldedFleet
from planner.ledger.part import PartState
from planner.ledger.state import has_happened
from storage.database.imports import Import
from storage.database.store import Records


@dataclass(frozen=True, slots=True)
class PartLine:
    """This is one entry of a part's record."""

    entry: History
    # As the entry left it. None for one that was corrected or undone, and so does not count.
    after: PartState | None
    source: Import
    sheet: str | None
    row: int | None
    reversed_by: int | None


def part_record(records: Records, serial: str, as_of: AsOf) -> list[PartLine]:
    """Return a part's own entries, and those of its aircraft that moved it, in the fold's order."""
    ledger, imports = records.ledger, records.imports.by_id()
    own = {each.id: each for each in ledger.of_part(serial)}
    tails = {each.entry.tail for each in own.values() if isinstance(each.entry, Fitting)} - {""}
    # The other parts' fittings say which of an aircraft's checks were this one's.
    fittings = ledger.with_ids([each.id for each in ledger.standing(Fitting)])
    around = (*fittings, *(each for tail in tails for each in ledger.of_aircraft(tail)))
    history = [
        (traced.entry, traced)
        for traced in ({each.id: each for each in around if not each.reversed_by} | own).values()
        if isinstance(traced.entry, History) and has_happened(traced.entry, as_of)
    ]
    history.sort(key=lambda pair: (place_in_day(pair[0]), pair[1].id))
    fleet, lines = FoldedFleet(BEGINNING, records.rules), []
    part = fleet.part(serial)
    for entry, traced in history:
        before = replace(part)
        if not traced.reversed_by:
            fleet.apply(entry)
        if traced.id in own or part != before:
            after, source = None if traced.reversed_by else replace(part), imports[traced.import_id]
            lines.append(
                PartLine(entry, after, source, traced.sheet, traced.row, traced.reversed_by)
            )
    return lines
