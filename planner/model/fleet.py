"""An instance as arrays, and how the fleet moves from one period to the next.

This is where the real-fleet rules live: limits, downtime and pace become a cap per aircraft
and period, and a mixed type becomes a check per aircraft. The methods read only those, and
`binding` tells them which checks they need to model.

Arrays are indexed [t, aircraft] or [t, squadron], where t counts periods from 0.
Amounts are tenths.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from planner.model.arrays import AT_HOME, NO_LIMIT, UNPINNED, Flags, Ints
from planner.model.binding import Binding
from planner.model.checks import NO_CHECK, PHASE_CHECK, Checks, check_of
from planner.model.deployments import Deployments, first_stays
from planner.model.instance import Instance, Pin
from planner.model.schedule import Schedule, State
from planner.units import Tenths


@dataclass(frozen=True, slots=True)
class Fleet:
    """A fleet is an instance as arrays, or a window of its periods."""

    instance: Instance
    # Periods of the instance that lie before this window.
    offset: int
    start: State
    checks: Checks
    binding: Binding
    # None unless they can bind.
    deployments: Deployments | None
    # By aircraft.
    tails: tuple[str, ...]
    squadron: Ints

    # The work of its phase check. With several sizes, it is the smallest.
    check_work: Ints
    # Each squadron's first aircraft, and one past the last squadron's last.
    edges: Ints
    # By period and aircraft.
    flight_cap: Ints
    work_cap: Ints
    down: Flags
    down_next: Flags
    pinned_hours: Ints
    pinned_entry: Flags
    # A pin names the next induction, so there is none before it.
    barred_entry: Flags
    # The same for visits, with a last axis that runs over those.
    pinned_visit: Flags
    barred_visit: Flags
    # The mission that a pin puts it on, or AT_HOME.
    pinned_mission: Ints
    # Before the plan starts, in a period that is partly over.
    flown_before: Ints
    # By period and squadron: its band, and between the two what it flies if it can.
    least: Ints
    full: Ints
    most: Ints
    # What a limit on the squadron's hours takes off `least`, and off `full`. No plan flies these.
    least_cut: Ints
    full_cut: Ints
    # By period and station.
    all_docks: Ints
    all_hours: Ints

    @property
    def interval(self) -> Ints:
        """Return the hours that each aircraft leaves its phase check with."""
        return self._of_the_phase_check(self.checks.interval)

    @property
    def calendar(self) -> Ints:
        """Return the periods that each aircraft may fly in after its phase check."""
        return self._of_the_phase_check(self.checks.calendar)

    @property
    def early_hours(self) -> Ints:
        """Return the hours that each aircraft may give up to enter its phase check."""
        return self._of_the_phase_check(self.checks.early_hours)

    @property
    def early_periods(self) -> Ints:
        """Return how many periods before its date each may enter with any hours left."""
        return self._of_the_phase_check(self.checks.early_periods)

    @property
    def station(self) -> Ints:
        """Return the station that does each aircraft's phase checks."""
        return self._of_the_phase_check(self.checks.station)

    @staticmethod
    def _of_the_phase_check(by_check: Ints) -> Ints:
        """Pick the phase check's row out of an array by check and aircraft."""
        row: Ints = by_check[PHASE_CHECK]
        return row

    @property
    def docks(self) -> Ints:
        """Return the docks by period, where all phase checks are done in one station."""
        return self.all_docks[:, self.station[0]]

    @property
    def station_hours(self) -> Ints:
        """Return the station's hours by period, where all phase checks are done in one."""
        return self.all_hours[:, self.station[0]]

    @property
    def stations(self) -> range:
        """Return the indexes of the stations, of which the wing's own is 0."""
        return range(self.all_docks.shape[1])

    @property
    def periods(self) -> int:
        """Count the periods of this window."""
        return len(self.all_docks)

    @property
    def size(self) -> int:
        """Count the aircraft."""
        return len(self.tails)

    @property
    def squadrons(self) -> int:
        """Count the squadrons."""
        return len(self.edges) - 1

    @property
    def min_hours(self) -> Tenths:
        """Return the least residual hours other than zero, which is a tenth at least."""
        return max(1, self.instance.min_residual_hours)

    @property
    def min_work(self) -> Tenths:
        """Return the least residual work other than zero, which is a tenth at least."""
        return max(1, self.instance.min_residual_work)

    @property
    def may_dip(self) -> bool:
        """Say whether there are hours between the band's low end and the full requirement."""
        return bool((self.full > self.least).any())

    def members(self, squadron: int) -> range:
        """Return the indexes of a squadron's aircraft."""
        return range(self.edges[squadron], self.edges[squadron + 1])

    def by_squadron(self, amounts: Ints | Flags) -> Ints:
        """Sum each squadron's amounts along the last axis, which runs over aircraft."""
        running = np.zeros((*amounts.shape[:-1], self.size + 1), np.int64)
        np.cumsum(amounts, axis=-1, out=running[..., 1:])
        return running[..., self.edges[1:]] - running[..., self.edges[:-1]]

    def period(self, t: int) -> int:
        """Return the instance's number for this window's period `t`."""
        return self.offset + int(t) + 1

    def period_name(self, t: int) -> str:
        """Return what messages call this window's period `t`."""
        return self.instance.period_name(self.period(t))

    def squadron_name(self, squadron: int) -> str:
        """Return the name of the squadron with this index."""
        return self.instance.squadrons[squadron].name

    def station_name(self, station: int) -> str:
        """Return what messages call the station with this index."""
        return self.instance.stations[station - 1].name if station else "the station"

    def can_fly(self, state: State, t: int | slice) -> Ints:
        """Return the most that each aircraft flies in period `t` (rule 2)."""
        return np.minimum(self.flight_cap[t], state.bank)

    def can_take(self, state: State, t: int | slice) -> Ints:
        """Return the most work that each aircraft takes in period `t`."""
        return state.work.clip(max=self.work_cap[t])

    def can_give_up(self, state: State) -> Ints:
        """Return the hours that each aircraft may enter with at the end of this period."""
        return np.where(state.periods_left <= 1 + self.early_periods, NO_LIMIT, self.early_hours)

    def next_work(self, state: State) -> Ints:
        """Return the size of each aircraft's next phase check, or of the one that it is in."""
        return self.checks.work_of(state.phase)

    def docked_in(self, state: State) -> Ints:
        """Return the station that each aircraft is in, or NO_STATION."""
        return self.checks.station[state.place, np.arange(self.size)]

    def advance(self, state: State, step: Schedule) -> State:
        """Return the state that one period's decisions lead to (rule 4)."""
        checks, everyone = self.checks, np.arange(self.size)
        hours_to, work = state.hours_to - step.flown, state.work - step.worked
        exits = (state.work > 0) & (work == 0)
        ends = exits | (state.periods_away == 1)
        renewed = checks.renewed_by(np.where(ends, state.place, NO_CHECK))
        runs_out = (state.hours > 0) & ((hours_to[PHASE_CHECK] == 0) | step.sent_in)
        hours_to[PHASE_CHECK, runs_out] = 0
        visit = check_of(step.leaves_for)
        # A visit that clears the phase check takes the place of it (rule 12).
        enters = runs_out & ~checks.renews[visit, PHASE_CHECK, everyone]
        begins = np.where(enters, PHASE_CHECK, visit)
        away = np.maximum(state.periods_away - 1, checks.periods[visit, everyone])
        stays = None
        if self.deployments and state.stays:
            stays = self.deployments.advance(state.stays, step.serves)
        return State(
            hours_to=np.where(renewed, checks.interval, hours_to),
            periods_to=np.where(renewed, checks.calendar, state.periods_to - 1),
            place=np.where(ends | (begins != NO_CHECK), begins, state.place),
            work=np.where(enters, self.next_work(state), work),
            periods_away=away,
            phase=state.phase + exits,
            has_entered=state.has_entered | (begins != NO_CHECK),
            stays=stays,
        )

    def opens(self, after: State) -> Flags:
        """Flag, by check and aircraft, what may begin where a period has just ended like this."""
        by_date = after.periods_to <= self.checks.early_periods
        return self.checks.applies & ((after.hours_to <= self.checks.early_hours) | by_date)

    def replay(self, schedule: Schedule) -> State:
        """Return the state at the start of each of a schedule's periods, and after the last."""
        states = [self.start]
        for t in range(len(schedule)):
            states.append(self.advance(states[-1], schedule[t]))
        return State.stacked(states)

    def window(self, first: int, stop: int, start: State) -> Self:
        """Return the periods from `first` up to `stop`, as a problem of its own."""
        return replace(
            self,
            offset=self.offset + first,
            start=start,
            deployments=self.deployments and self.deployments.window(first, stop),
            **{name: getattr(self, name)[first:stop] for name in _BY_PERIOD},
        )

    def after(self, done: Schedule | None) -> Self:
        """Return what is left to plan once the first periods are decided."""
        return self if done is None else self.window(len(done), self.periods, self.replay(done)[-1])

    def pinned(self, pins: Sequence[Pin]) -> Self:
        """Put a fleet that has no pins yet under these pins."""
        if not pins:
            return self
        index = {tail: aircraft for aircraft, tail in enumerate(self.tails)}
        hours = np.full(self.flight_cap.shape, UNPINNED)
        entry = np.zeros(self.flight_cap.shape, bool)
        visit = np.zeros(self.pinned_visit.shape, bool)
        names = [each.name for each in self.instance.visits]
        mission = np.full(self.flight_cap.shape, AT_HOME)
        missions = [each.name for each in self.instance.missions]
        for pin in pins:
            if pin.mission:
                mission[pin.period - 1, index[pin.tail]] = missions.index(pin.mission)
            elif pin.visit:
                visit[pin.period - 1, index[pin.tail], names.index(pin.visit)] = True
            elif pin.hours is None:
                entry[pin.period - 1, index[pin.tail]] = True
            else:
                hours[pin.period - 1, index[pin.tail]] = pin.hours
        return replace(
            self,
            pinned_hours=hours,
            pinned_entry=entry,
            barred_entry=_before_any(entry),
            pinned_visit=visit,
            barred_visit=_before_any(visit),
            pinned_mission=mission,
        )

    @classmethod
    def of(cls, instance: Instance) -> Self:
        """Turn an instance into arrays, without its pins."""
        aircraft = instance.aircraft
        sizes = [len(squadron.aircraft) for squadron in instance.squadrons]
        phases = [squadron.check for squadron in instance.squadrons]
        shape = instance.periods, len(aircraft)

        flight_cap = np.full(shape, instance.max_flight_hours)
        pace = np.repeat([check.max_work_per_period or NO_LIMIT for check in phases], sizes)
        work_cap = np.tile(pace, (instance.periods, 1))
        down = np.zeros((instance.periods + 1, len(aircraft)), bool)
        for index, one in enumerate(aircraft):
            for caps, limits in (
                (flight_cap, one.hour_limits),
                (flight_cap, one.home_limits),
                (work_cap, one.work_limits),
            ):
                for period, limit in limits.items():
                    caps[period - 1, index] = min(caps[period - 1, index], limit)
            for period in one.down:
                down[period - 1, index] = True
        flight_cap[down[:-1]] = 0
        flown_before = np.zeros(shape, np.int64)
        flown_before[0] = [one.flown_hours for one in aircraft]
        (least, most, full), (least_cut, _, full_cut) = _loads(instance)
        deployments = Deployments.of(instance) if instance.has_deployments else None
        checks, start = Checks.of(instance), State.first(instance)
        squadron = np.repeat(np.arange(len(sizes)), sizes)
        caps = np.minimum(flight_cap, most[:, squadron])
        binding = Binding.of(instance, checks, start, caps, deployments)
        no_visits = np.broadcast_to(False, (*shape, len(instance.visits)))
        no_hours = (0,) * instance.periods

        return cls(
            instance=instance,
            offset=0,
            start=replace(start, stays=first_stays(instance)) if binding.deployments else start,
            checks=checks,
            binding=binding,
            deployments=deployments if binding.deployments else None,
            tails=tuple(one.tail for one in aircraft),
            squadron=squadron,
            check_work=checks.sizes.min(axis=0),
            edges=np.cumsum([0, *sizes]),
            flight_cap=flight_cap,
            work_cap=work_cap,
            down=down[:-1],
            down_next=down[1:],
            pinned_hours=np.broadcast_to(np.int64(UNPINNED), shape),
            pinned_entry=np.zeros(shape, bool),
            barred_entry=np.zeros(shape, bool),
            pinned_visit=no_visits,
            barred_visit=no_visits,
            pinned_mission=np.broadcast_to(np.int64(AT_HOME), shape),
            flown_before=flown_before,
            least=least,
            full=full,
            most=most,
            least_cut=least_cut,
            full_cut=full_cut,
            all_docks=np.array([instance.docks, *(s.docks for s in instance.stations)]).T,
            all_hours=np.array(
                [instance.station_hours, *(s.hours or no_hours for s in instance.stations)]
            ).T,
        )


def _before_any(pinned: Flags) -> Flags:
    """Flag the periods, along the first axis, that have a pin after them and none of their own."""
    before: Flags = np.logical_or.accumulate(pinned[::-1], axis=0)[::-1] & ~pinned
    return before


def _loads(instance: Instance) -> tuple[Ints, Ints]:
    """Return each squadron's least, most and full load within its limits, and what those cut."""
    asked = np.array([list(map(instance.loads, s.required_hours)) for s in instance.squadrons]).T
    loads = asked.copy()
    for index, squadron in enumerate(instance.squadrons):
        for period, limit in squadron.hour_limits.items():
            loads[:, period - 1, index] = np.minimum(asked[:, period - 1, index], limit)
    return loads, asked - loads


_BY_PERIOD = (
    "flight_cap",
    "work_cap",
    "down",
    "down_next",
    "pinned_hours",
    "pinned_entry",
    "barred_entry",
    "pinned_visit",
    "barred_visit",
    "pinned_mission",
    "flown_before",
    "least",
    "full",
    "most",
    "least_cut",
    "full_cut",
    "all_docks",
    "all_hours",
)
