"""The ledger as tables again, with corrections applied and undone imports left out."""

from collections.abc import Sequence
from datetime import date

from planner.ledger.entries import Balance, Capacity, Downtime, Flight, Requirement, Work, day_of
from planner.ledger.state import natural
from storage.database.store import Records
from storage.tables.table import Kind, TableEntry

_ENTRIES: dict[Kind, type[TableEntry]] = {
    "requirements": Requirement,
    "station": Capacity,
    "flights": Flight,
    "work": Work,
    "downtime": Downtime,
}


def recorded_table(records: Records, kind: Kind) -> Sequence[TableEntry]:
    if kind == "fleet":
        return _fleet(records)
    return sorted(records.ledger.entries([_ENTRIES[kind]]), key=day_of)


def _fleet(records: Records) -> list[Balance]:
    """Each serving aircraft's latest balance. Today's residuals, read back, would be new ones."""
    roster = records.ledger.roster()
    return [
        roster.fleet_row(tail)
        for tail in sorted(roster.tails, key=natural)
        if not roster.retired_by(tail, date.max)
    ]
