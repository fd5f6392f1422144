"""Entries may rest on an aircraft, a part or a mission that another import brought."""

from collections.abc import Iterable, Iterator

from planner.ledger.entries import (
    Balance,
    CheckBalance,
    Deployment,
    Entry,
    Fitting,
    MissionOrder,
    Totals,
)
from planner.ledger.matching.fittings import Fittings, PartClash
from planner.ledger.matching.rows import Recorded
from storage.database.ledger import KINDS
from storage.database.store import Records


def orphans(records: Records, gone: Iterable[Entry]) -> Iterator[tuple[str, Recorded[Entry]]]:
    """Yield the entries that name an aircraft, part or mission that has `gone`, with its name."""
    kinds = set(map(type, gone))
    if kinds.isdisjoint([Balance, MissionOrder, Fitting]):
        return
    roster = records.ledger.roster()
    for kind in KINDS if Balance in kinds else ():
        for each in records.ledger.standing(kind):
            if (tail := getattr(each.entry, "tail", "")) and tail not in roster.tails:
                yield tail, each
    stated: tuple[type[Totals | CheckBalance], ...] = (Totals, CheckBalance)
    for figures in (
        each for k in stated if Fitting in kinds for each in records.ledger.standing(k)
    ):
        if figures.entry.serial and figures.entry.serial not in roster.fittings.serials:
            yield figures.entry.serial, figures
    for deployment in records.ledger.standing(Deployment):
        if deployment.entry.mission not in roster.missions:
            yield deployment.entry.mission, deployment


def clash_of_parts(records: Records) -> PartClash | None:
    """Return the first time that the ledger, as it now stands, has parts where they cannot be."""
    return next(Fittings(records.ledger.entries([Fitting])).clashes(), None)
