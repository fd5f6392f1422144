"""Every check of every aircraft as arrays, with the phase check, visits and life limits alike.

A *check* has a limit by hours and one by date, and is renewed by a stay in a station. Check 0 is
the phase check, visit v is check v + 1, and the last is the life limit, which nothing renews. A
wing with no visits and no life limits has the same arrays, with NO_LIMIT for each life. Stations go
by their index, and the wing's own is 0.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Self

import numpy as np

from planner.model.arrays import NO_LIMIT, NO_VISIT, Flags, Ints
from planner.model.instance import OWN_STATION, PHASE, Instance

# Places along an axis of checks.
PHASE_CHECK, VISITS, LIFE = 0, slice(1, -1), -1
# In place of a check's index. It reads the life limit's row: no station, and nothing renewed.
NO_CHECK = LIFE
NO_STATION = -1


@dataclass(frozen=True, slots=True)
class Checks:
    """These are the terms of each check.

    Arrays are by check and aircraft, unless they say otherwise.
    """

    # Whether the aircraft can ever go in for it.
    applies: Flags
    # The hours and the periods that a renewal gives.
    interval: Ints
    calendar: Ints
    # It may begin with up to these hours left, or from this many periods before its date.
    early_hours: Ints
    early_periods: Ints
    station: Ints
    # How long a visit lasts. A phase check lasts until its work is done.
    periods: Ints
    # By the check that ends, check and aircraft: whether that renews it. Each renews itself.
    renews: Flags
    # By aircraft: how many sizes its phase check has. By turn and aircraft: those sizes.
    turns: Ints
    sizes: Ints

    @property
    def clears_phase(self) -> Flags:
        """Flag the visits from which an aircraft comes back with its phase check renewed."""
        return self.renews[VISITS, PHASE_CHECK, 0]

    def work_of(self, phase: Ints) -> Ints:
        """Return the size of each aircraft's phase check in this turn, counted from 0."""
        work: Ints = self.sizes[phase % self.turns, np.arange(len(phase))]
        return work

    def renewed_by(self, check: Ints) -> Flags:
        """Flag, by check and aircraft, what is renewed as each aircraft ends the given check."""
        renewed, ending = np.zeros_like(self.applies), np.flatnonzero(check != NO_CHECK)
        renewed[:, ending] = self.renews[check[ending], :, ending].T
        return renewed

    @classmethod
    def of(cls, instance: Instance) -> Self:
        """Gather the phase check of each aircraft's squadron, and the instance's visits."""
        squadrons, visits, aircraft = instance.squadrons, instance.visits, instance.aircraft
        phases = [squadron.check for squadron in squadrons]
        stations = [OWN_STATION, *(station.name for station in instance.stations)]
        names = [PHASE, *(visit.name for visit in visits)]
        squadron = np.repeat(np.arange(len(squadrons)), [len(s.aircraft) for s in squadrons])

        def by_check(
            phase: Iterable[int | None], visit: Iterable[int | None], life: int = 0
        ) -> Ints:
            others = np.tile(as_limits([*visit, life])[:, None], len(aircraft))
            return np.vstack([as_limits(phase)[squadron], others])

        def term(name: str) -> Ints:
            return by_check((getattr(p, name) for p in phases), (getattr(v, name) for v in visits))

        def named(*checks: str) -> list[bool]:
            return [*(name in checks for name in names), False]

        applies = np.array(named(PHASE))[:, None].repeat(len(aircraft), axis=1)
        for check, visit in enumerate(visits, 1):
            applies[check] = [visit.name in one.visits for one in aircraft]
        renews = np.zeros((len(applies), *applies.shape), bool)
        renews[PHASE_CHECK] = np.array([named(PHASE, *p.clears) for p in phases])[squadron].T
        for check, visit in enumerate(visits, 1):
            renews[check] = np.array(named(visit.name, *visit.clears))[:, None]
        turns = range(1, 1 + max(len(phase.sizes) for phase in phases))
        return cls(
            applies=applies,
            interval=term("interval_hours"),
            calendar=term("calendar_periods"),
            early_hours=term("early_hours"),
            early_periods=term("early_periods"),
            station=by_check(
                (stations.index(each.station) for each in squadrons),
                (stations.index(visit.station) for visit in visits),
                life=NO_STATION,
            ),
            periods=by_check([0] * len(phases), (visit.periods for visit in visits)),
            renews=renews & applies,
            turns=as_limits(len(phase.sizes) for phase in phases)[squadron],
            sizes=np.array([[p.work_of(turn) for p in phases] for turn in turns])[:, squadron],
        )


def check_of(visit: Ints) -> Ints:
    """Turn indexes of visits into indexes of checks, and NO_VISIT into NO_CHECK."""
    return np.where(visit == NO_VISIT, NO_CHECK, visit + 1)


def as_limits(values: Iterable[int | None]) -> Ints:
    """Make an array of these values, with NO_LIMIT for each None."""
    return np.array([NO_LIMIT if value is None else value for value in values], np.int64)
