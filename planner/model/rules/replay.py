"""What a rule looks at, and what it reports."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import TypeAlias

from planner.model.arrays import Flags
from planner.model.fleet import Fleet
from planner.model.schedule import Schedule, State

# A period, counted from 0, and what is wrong in it.
Fault: TypeAlias = tuple[int, str]


@dataclass(frozen=True, slots=True)
class Replay:
    """A replay is a schedule, with the state that each of its periods begins and ends with."""

    fleet: Fleet
    before: State
    schedule: Schedule
    after: State

    def aircraft_faults(self, broken: Flags, words: str) -> Iterator[Fault]:
        """Yield a fault for each flagged period and aircraft: its tail, and then the `words`."""
        for t, aircraft in zip(*broken.nonzero(), strict=True):
            yield t, f"{self.fleet.tails[aircraft]} {words}"


Rule: TypeAlias = Callable[[Replay], Iterator[Fault]]
