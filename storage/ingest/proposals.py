"""A what-if's proposal goes into the ledger as one import, so that one undo takes it back."""

from collections.abc import Callable, Hashable, Sequence
from typing import TypeVar

from planner.calendar.periods import DAY
from planner.errors import InputError
from planner.ledger.entries import (
    Capacity,
    Deployment,
    Downtime,
    Entry,
    Flight,
    MissionOrder,
    Pinning,
    Requirement,
    Work,
)
from planner.ledger.matching.rows import Recorded, Row
from planner.remedies import EditSettings
from planner.study.proposal import Proposal
from storage.database.imports import Signature
from storage.database.store import Records

E = TypeVar("E", bound=Entry)


def record_proposal(records: Records, signature: Signature, proposal: Proposal) -> int:
    """Record each entry in the place of the one on its subject, and return the import's number."""
    period = records.rules.period_of

    def replaced(
        kind: type[E], new: Sequence[E], subject: Callable[[E], Hashable]
    ) -> list[Recorded[E]]:
        subjects = set(map(subject, new))
        standing = records.ledger.standing(kind) if new else []
        return [old for old in standing if subject(old.entry) in subjects]

    pins = (*proposal.pins, *proposal.freed)
    cancelled: list[Recorded[Entry]] = [
        *replaced(Requirement, proposal.requirements, lambda e: (e.squadron, period(e.day))),
        *replaced(Capacity, proposal.station, lambda e: (e.station, period(e.day))),
        *replaced(Downtime, proposal.downtimes, lambda e: (e.tail, e.day)),
        *replaced(MissionOrder, proposal.missions, lambda e: e.mission),
        *replaced(Pinning, pins, lambda e: (e.tail, e.day, e.is_departure)),
    ]
    entries: list[Entry] = [
        *proposal.requirements,
        *proposal.station,
        *proposal.downtimes,
        *proposal.retirements,
        *proposal.missions,
        *proposal.pins,
    ]
    import_id = records.imports.add(signature, "command", "adopt")
    records.ledger.append(import_id, map(Row, entries), cancelled)
    records.imports.sum_up(import_id, proposal.title)
    return import_id


def check_adoptable(records: Records, proposal: Proposal) -> None:
    """Raise InputError for a proposal that can be planned, but must not go on record."""
    if proposal.changes_nothing:
        raise InputError("That what-if changes nothing, so there is nothing to adopt.")
    if proposal.weights:
        raise InputError.because(
            "The weights are a setting, which adopting a what-if does not change.",
            EditSettings(("solver", "weights"), "Set solver.weights in planner.toml."),
        )
    logs: tuple[type[Flight | Work], ...] = (Flight, Work)
    for gone in proposal.retirements:
        if any(each.tail == gone.tail for each in records.ledger.entries(logs, gone.day)):
            raise InputError.because(
                f"{gone.tail} has flights or work on record today, so it cannot have left.",
                "Ask again tomorrow.",
            )
    for order in proposal.missions:
        old = records.ledger.roster().missions.get(order.mission)
        if old and order.day > old.end:
            served = records.ledger.entries([Deployment], last=order.day - DAY)
            if any(each.mission == old.mission for each in served):
                raise InputError.because(
                    f'Aircraft have deployed on an earlier mission named "{old.mission}".',
                    "Ask again with a name of its own, such as with its year.",
                )
