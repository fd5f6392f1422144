"""The visits of a pool's aircraft, each of which is followed to its next visit of each kind.

Only how many are away and back reaches the pool's queues. An aircraft that has left stays in them,
which can only allow more, so the model remains a relaxation.
"""

import numpy as np
from ortools.sat.python.cp_model import CpModel

from planner.model.arrays import Ints
from planner.model.checks import PHASE_CHECK, VISITS
from planner.model.fleet import Fleet
from planner.solvers.cpsat.counts.expressions import Amount, RunningTotal, total
from planner.solvers.cpsat.counts.visits import Visits


def soonest_start(fleet: Fleet, first: Ints, hours: Ints, periods: Ints) -> tuple[Ints, Ints]:
    """Find, by check and aircraft, the first period that can end with it due by hours and by date.

    `hours` and `periods` are what is left to each check. `first` is what each aircraft can fly
    before a phase check, which takes a period at least.
    """
    to_fly = np.maximum(0, hours - fleet.checks.early_hours)
    phase_checks = -(-np.maximum(0, to_fly - first) // fleet.interval)
    flying = -(-to_fly // np.maximum(1, fleet.flight_cap.max(axis=0)))
    by_date = periods - fleet.checks.early_periods - 1
    return np.maximum(0, flying + phase_checks - 1), np.maximum(0, by_date)


class PoolVisits(Visits):
    """This adds whether each member has left, by each period, for each visit that can bind it."""

    def __init__(self, model: CpModel, fleet: Fleet, members: list[int]) -> None:
        self.model, self.fleet, self.members = model, fleet, members
        start, visits = fleet.start, range(len(fleet.instance.visits))
        first = np.where(start.away, np.maximum(start.hours, fleet.interval), start.hours)
        by_hours, by_date = soonest_start(fleet, first, start.hours_to, start.periods_to)
        self._by_hours, self._by_date = by_hours[VISITS], by_date[VISITS]
        opens = np.minimum(self._by_hours, self._by_date)
        # By aircraft and visit, where it can start at all.
        self._started = {
            (aircraft, visit): self._flags_from(opens[visit, aircraft], aircraft, visit)
            for aircraft in members
            for visit in fleet.binding.visits
            if fleet.binding.checks[visit + 1, aircraft] and start.place[aircraft] != visit + 1
            if opens[visit, aircraft] < fleet.periods
        }
        # By visit: how many have left for it.
        self.starts = [self._starts_of(visit) for visit in visits]
        super().__init__(fleet, members, self.starts)

    def _flags_from(self, opens: int, aircraft: int, visit: int) -> RunningTotal:
        """Add whether an aircraft has left for a visit, which it cannot before that `opens`."""
        first = max(opens, self.fleet.start.periods_away[aircraft] - 1)
        possible = np.arange(self.fleet.periods) >= first
        return RunningTotal.rising(self.model, f"started[{aircraft},visit{visit}]", possible * 1)

    def _starts_of(self, visit: int) -> RunningTotal:
        """Sum up how many members have left for a visit."""
        own = [started for (_, each), started in self._started.items() if each == visit]
        return RunningTotal([total(each[t] for each in own) for t in range(self.fleet.periods)])

    def most_back_fresh(self, t: int) -> int:
        """Count the most that can be back by the end of period `t` with their phase cleared."""
        checks, start, members = self.fleet.checks, self.fleet.start, self.members
        is_cleared = (start.away & checks.renewed_by(start.place)[PHASE_CHECK])[members]
        return int((is_cleared & (start.periods_away[members] <= t + 1)).sum()) + sum(
            not isinstance(started[t - self._periods[visit]], int)
            for (_, visit), started in self._started.items()
            if checks.clears_phase[visit]
        )

    def fly_toward_them(self, flown: RunningTotal) -> None:
        """Make one that leaves before its date allows it fly down to the visit's early hours."""
        fleet, by_date = self.fleet, self._by_date
        to_fly = np.maximum(0, fleet.start.hours_to - fleet.checks.early_hours)[VISITS]
        for visit in fleet.binding.visits:
            early = [
                aircraft
                for aircraft, each in self._started
                if each == visit and self._by_hours[visit, aircraft] < by_date[visit, aircraft]
            ]
            for t in range(fleet.periods) if early else ():
                needed = (
                    int(to_fly[visit, a]) * self._started[a, visit][min(t, by_date[visit, a] - 1)]
                    for a in early
                )
                self.model.add(flown[t] >= total(needed))

    def overdue(self, t: int, periods: int) -> Amount:
        """Count those on no visit as period `t` ends, with one that was due within `periods`."""
        start, overdue = self.fleet.start, []
        for aircraft in self.members:
            own = [visit for each, visit in self._started if each == aircraft]
            late = [visit for visit in own if start.periods_to[visit + 1, aircraft] <= periods]
            if late and start.periods_away[aircraft] <= t + 1:
                overdue.append(self.model.new_bool_var(f"overdue[{aircraft},{t},{periods}]"))
                for visit in late:
                    elsewhere = (self._is_away(aircraft, each, t) for each in own if each != visit)
                    has_left = self._started[aircraft, visit][t]
                    self.model.add(total([overdue[-1], has_left, *elsewhere]) >= 1)
        return total(overdue)

    def _is_away(self, aircraft: int, visit: int, t: int) -> Amount:
        """Return whether an aircraft is on this visit as period `t` ends."""
        started = self._started[aircraft, visit]
        return started[t] - started[t - self._periods[visit]]
