"""The ledger as tables again, with corrections applied and undone imports left out."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date

from planner.ledger.entries import (
    Capacity,
    CheckBalance,
    Deployment,
    Downtime,
    Equipment,
    Flight,
    MissionOrder,
    Requirement,
    Totals,
    Work,
    day_of,
)
from planner.ledger.state import natural
from planner.model.instance import PHASE
from saved_tables.table import Kind, TableEntry
from storage.database.store import Records

_ENTRIES: dict[Kind, type[TableEntry]] = {
    "requirements": Requirement,
    "station": Capacity,
    "flights": Flight,
    "work": Work,
    "downtime": Downtime,
    "missions": MissionOrder,
    "deployments": Deployment,
}


def recorded_table(records: Records, kind: Kind) -> Sequence[TableEntry]:
    if kind == "fleet":
        return _fleet(records)
    if kind == "due":
        return _due(records)
    return sorted(records.ledger.entries([_ENTRIES[kind]]), key=day_of)


def _fleet(records: Records) -> list[TableEntry]:
    """Each serving aircraft's latest balance, with the totals and the phase number of its day.

    Its capabilities are the latest. Today's residuals, read back, would be new ones.
    """
    roster = records.ledger.roster()
    balances = {
        tail: roster.fleet_row(tail)
        for tail in sorted(roster.tails, key=natural)
        if not roster.retired_by(tail, date.max)
    }
    extras: list[Totals | CheckBalance] = [*records.ledger.entries([Totals])]
    extras += [
        CheckBalance(each.day, each.tail, PHASE, phase=each.phase)
        for each in records.ledger.entries([CheckBalance])
        if each.phase
    ]
    days = {(balance.tail, balance.day) for balance in balances.values()}
    latest = {each.tail: each for each in sorted(records.ledger.entries([Equipment]), key=day_of)}
    return [
        *balances.values(),
        *(each for each in extras if (each.tail, each.day) in days),
        *(replace(latest[t], day=b.day) for t, b in balances.items() if t in latest),
    ]


def _due(records: Records) -> list[Totals | CheckBalance]:
    """Every figure that was stated. With the flights and the work, they give today's."""
    kinds: tuple[type[Totals | CheckBalance], ...] = (Totals, CheckBalance)
    known = {None, PHASE, *records.rules.programme.checks}
    stated = [e for e in records.ledger.entries(kinds) if getattr(e, "check", None) in known]
    return sorted(stated, key=lambda entry: (day_of(entry), natural(entry.tail)))
