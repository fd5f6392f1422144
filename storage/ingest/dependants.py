"""Entries may rest on an aircraft or a mission that another import brought."""

from collections.abc import Iterable, Iterator

from planner.ledger.entries import Balance, Deployment, Entry, MissionOrder
from planner.ledger.matching.rows import Recorded
from storage.database.ledger import KINDS
from storage.database.store import Records


def orphans(records: Records, gone: Iterable[Entry]) -> Iterator[tuple[str, Recorded[Entry]]]:
    """Yield the entries that name an aircraft or a mission which has `gone`, each with the name."""
    kinds = set(map(type, gone))
    if kinds.isdisjoint([Balance, MissionOrder]):
        return
    roster = records.ledger.roster()
    for kind in KINDS if Balance in kinds else ():
        for each in records.ledger.standing(kind):
            if hasattr(each.entry, "tail") and each.entry.tail not in roster.tails:
                yield each.entry.tail, each
    for deployment in records.ledger.standing(Deployment):
        if deployment.entry.mission not in roster.missions:
            yield deployment.entry.mission, deployment
