"""A problem by days as arrays. Every limit on flying and on the stations is worked out here.

Aircraft, squadrons, checks, stations, missions and reserves go by their index. Check 0 is the phase
check. Days are numbered as `Horizon` has them, periods count from 0, and amounts are tenths.
"""

from collections.abc import Iterable, Sequence
from datetime import date

import numpy as np

from planner.calendar.periods import DAY, periods_after
from planner.model.arrays import AT_HOME, NO_LIMIT, UNPINNED, Flags, Ints
from planner.model.daily.horizon import Horizon, running_total
from planner.model.daily.problem import (
    DayCheck,
    DayLimit,
    DayMission,
    DayProblem,
    DayReserve,
    HoursPin,
    StayPin,
    TourSpan,
)
from planner.model.evenness import SCRAP

PHASE_CHECK = 0
# An aircraft that is ordered on a mission sits out a downtime of up to so many days there.
LONGEST_DOWNTIME_AWAY = 7
# Keeps a product such as 0.95 × 60 from rounding a whole tenth the wrong way.
_MARGIN = 1e-6


class DayFleet:
    """This holds a problem by days in the arrays that the judge and the methods read."""

    def __init__(self, problem: DayProblem) -> None:
        self.problem, self.horizon = problem, Horizon(problem)
        self.days, self.aircraft = self.horizon.days, problem.aircraft
        self.tails = [each.tail for each in self.aircraft]
        self.size, self.index = len(self.tails), {t: a for a, t in enumerate(self.tails)}
        sizes = [len(squadron.aircraft) for squadron in problem.squadrons]
        # By aircraft: its squadron. And each squadron's first aircraft, then one past the last.
        self.squadron: Ints = np.repeat(np.arange(len(sizes)), sizes)
        self.edges: Ints = np.cumsum([0, *sizes])
        self._membership = np.eye(len(sizes), dtype=np.int64)[self.squadron]
        # An aircraft with no more than this left is at its limit: that is not worth a sortie.
        self.spent = min(problem.write_off_hours, max(SCRAP, problem.min_residual_hours) - 1)
        self._opening_days: dict[tuple[int, int], int] = {}
        self._read_checks()
        self._read_stations()
        self._read_requirement()
        self._read_missions()
        self._read_pins()
        self._read_flying_limits()

    def check(self, aircraft: int, check: int) -> DayCheck:
        """Return a check as this aircraft's squadron has it."""
        found: DayCheck = self.problem.squadrons[self.squadron[aircraft]].checks[check]
        return found

    def members(self, squadron: int) -> slice:
        """Return the indexes of a squadron's aircraft."""
        return slice(self.edges[squadron], self.edges[squadron + 1])

    def by_squadron(self, amounts: np.ndarray) -> np.ndarray:
        """Sums over the last axis, which runs over aircraft."""
        sums: np.ndarray = amounts @ self._membership
        return sums

    def work_of(self, aircraft: int, checks_done: int) -> int:
        """The work of an aircraft's phase check, after so many others in this plan."""
        own, sizes = self.aircraft[aircraft], self.check(aircraft, PHASE_CHECK).sizes
        return (0 if checks_done else own.work) or sizes[(own.phase - 1 + checks_done) % len(sizes)]

    def opening_day(self, aircraft: int, check: int, due: int) -> int:
        """The first day on which a check that is due on day `due` may begin with any hours left."""
        if due > NO_LIMIT // 2:
            return NO_LIMIT
        key = self.check(aircraft, check).early_periods, due
        if key not in self._opening_days:
            due_on, length = self.horizon.date_of(due), self.problem.first_period.length
            early = periods_after(due_on, -1 - key[0], length) + DAY
            opens = min(early, self.problem.working_days.last_by(due_on))
            self._opening_days[key] = self.horizon.number(opens)
        return self._opening_days[key]

    def next_due(self, aircraft: int, check: int, ended: int, was_due: int) -> int:
        """The day on which a check falls due again, after a stay that renews it has ended."""
        before = None if was_due > NO_LIMIT // 2 else self.horizon.date_of(was_due)
        due = self.check(aircraft, check).next_due(self.horizon.date_of(ended), before)
        return self.horizon.number(due)

    def least_stay_end(self, mission: int, first: int) -> int:
        """The last day of the shortest tour that begins on day `first`."""
        order, period = self.problem.missions[mission], self.horizon.period_at(first)
        last = period.last_day
        if order.least_periods > 1:
            begins = self.horizon.date_of(first)
            last = periods_after(begins, order.least_periods, period.length) - DAY
        return min(self.horizon.number(min(last, order.last)), self.days - 1)

    def _read_checks(self) -> None:
        """Work out each aircraft's limits and intervals, and what each of its checks renews."""
        checks = [squadron.checks for squadron in self.problem.squadrons]
        self.check_names = names = [check.name for check in checks[0]]
        stations = [station.name for station in self.problem.stations]
        none = DayLimit(None, None, None)
        limits = [[each.limits.get(name, none) for name in names] for each in self.aircraft]
        # These are by aircraft and check.
        self.applies: Flags = np.array([[n in a.limits for n in names] for a in self.aircraft])
        self.first_hours = _or_no_limit([limit.hours for limit in row] for row in limits)
        self.interval = _or_no_limit([limit.interval for limit in row] for row in limits)
        self.first_due: Ints = np.array([[self.horizon.number(x.due) for x in r] for r in limits])
        station = np.array([[stations.index(check.station) for check in row] for row in checks])
        self.station: Ints = station[self.squadron]
        early = np.array([[check.early_hours for check in row] for row in checks])
        self.allowance: Ints = np.maximum(early, self.problem.write_off_hours)[self.squadron]
        # By aircraft, check, and the check whose limits that renews.
        renews = np.array([[[n in check.renews for n in names] for check in row] for row in checks])
        self.renews: Flags = renews[self.squadron] & self.applies[:, None]
        self.life = _or_no_limit([[each.life for each in self.aircraft]])[0]

    def _read_stations(self) -> None:
        """Work out the docks and the hours that each station has on each day."""
        horizon, stations = self.horizon, self.problem.stations
        period_of = np.append(horizon.period_of, self.problem.periods)
        share = horizon.works[:-1] / np.maximum(1, horizon.working_days_in)[horizon.period_of]
        hours = np.array([each.hours or (0,) * self.problem.periods for each in stations])
        # By station and day. The docks have one more day, for what runs past the plan.
        self.docks: Ints = np.array([each.docks for each in stations])[:, period_of]
        self.station_hours = hours[:, horizon.period_of] * share
        # By squadron and day: the most work on one of its aircraft.
        paces = [each.checks[PHASE_CHECK].pace or NO_LIMIT for each in self.problem.squadrons]
        self.pace = np.outer(paces, share)

    def _read_requirement(self) -> None:
        """Work out what each squadron must and may fly, in each period and on each day."""
        problem, horizon = self.problem, self.horizon
        required = 10 * np.array([each.required_hours for each in problem.squadrons], float).T
        flown = np.zeros_like(required)
        flown[0] = [10 * each.flown_hours for each in problem.squadrons]
        usual = required / horizon.flying_days_in[:, None]
        own = np.array([each.hours_per_day or 0 for each in problem.squadrons])
        busy = np.maximum(np.floor(problem.catch_up * usual + _MARGIN), np.ceil(usual - _MARGIN))
        a_day = np.where(own, own, busy).astype(np.int64)
        # By day and squadron: the most that it flies at home.
        self.ceiling: Ints = a_day[horizon.period_of] * horizon.flies[:, None]
        shares = np.array([each.first_share for each in problem.squadrons])
        required[0] = np.where(shares < 1, np.rint(required[0] * shares), required[0])

        def left_of(share: float, margin: float) -> np.ndarray:
            left: np.ndarray = np.maximum(0, share * required - flown + margin)
            return left

        # By period and squadron: the ends of its band, its requirement, and what a plan aims at.
        lower, upper = problem.tolerance
        self.least: Ints = np.ceil(left_of(lower, -_MARGIN)).astype(np.int64)
        self.most: Ints = np.maximum(self.least, left_of(upper, _MARGIN).astype(np.int64))
        whole = np.ceil(left_of(1, -_MARGIN)).astype(np.int64)
        self.required: Ints = whole.clip(self.least, self.most)
        self.full: Ints = self.required.copy()
        # The last hours of the present period are no dip, where its days cannot hold them.
        self.full[0] = horizon.by_period(self.ceiling)[0].clip(self.least[0], self.full[0])
        # What the squadrons' days cannot hold, of their requirements and of their bands' low ends.
        self.out_of_reach, self.short_of_days = (
            int(np.maximum(0, hours - horizon.by_period(self.ceiling)).sum())
            for hours in (self.full, self.least)
        )

    def _read_missions(self) -> None:
        """Work out what each mission wants on each day, and who suits it or holds a reserve."""
        problem, horizon = self.problem, self.horizon
        # By day and mission: the aircraft that it wants, and what each of them flies.
        self.wanted: Ints = np.zeros((self.days, len(problem.missions)), np.int64)
        self.mission_hours: Ints = np.zeros_like(self.wanted)
        in_period = horizon.days_in[horizon.period_of]
        past = in_period - (horizon.edges[1:][horizon.period_of] - np.arange(self.days))
        for index, mission in enumerate(problem.missions):
            days = horizon.span(mission.first, mission.last)
            before, through = (np.rint(mission.hours * (past + n) / in_period) for n in (0, 1))
            self.wanted[days, index] = mission.aircraft
            self.mission_hours[days, index] = (through - before)[days]
        self.mission_hours_before: Ints = running_total(self.mission_hours)
        self.mission_index = {each.name: index for index, each in enumerate(problem.missions)}
        # By aircraft and mission, and by aircraft and reserve.
        self.suits, self.holds = self._among(problem.missions), self._among(problem.reserves)
        self.reserve_hours: Ints = np.array([each.hours for each in problem.reserves], np.int64)

    def _among(self, demands: Sequence[DayMission | DayReserve]) -> Flags:
        """Flag the aircraft that suit each of these missions, or count for each reserve."""
        rows = [[tail in each.tails for each in demands] for tail in self.tails]
        return np.array(rows, bool).reshape(self.size, len(demands))

    def _read_pins(self) -> None:
        """Work out the pinned days and hours, and the missions that aircraft are ordered on."""
        horizon, pins = self.horizon, self.problem.pins
        # By aircraft and check: the first days of its pinned stays, in order.
        self.pinned_days: dict[tuple[int, int], list[int]] = {}
        for pin in sorted((pin for pin in pins if isinstance(pin, StayPin)), key=_day_of):
            place = self.index[pin.tail], self.check_names.index(pin.check)
            self.pinned_days.setdefault(place, []).append(horizon.start_number(pin.day))
        self.pinned_hours: Ints = np.full((self.problem.periods, self.size), UNPINNED)
        for each in pins:
            if isinstance(each, HoursPin):
                self.pinned_hours[each.period - 1, self.index[each.tail]] = each.hours
        # By day and aircraft: the mission that a pin or the record puts it on.
        on_record = (each.tour for each in self.aircraft if each.tour)
        self.ordered = self.missions_by_day([*on_record, *_tours_among(pins)])

    def missions_by_day(self, tours: Iterable[TourSpan]) -> Ints:
        """By day and aircraft: the mission of these tours, on the days that it can be served."""
        missions = np.full((self.days, self.size), AT_HOME)
        for tour in tours:
            aircraft, mission = self.index.get(tour.tail), self.mission_index.get(tour.mission)
            if aircraft is not None and mission is not None and self.suits[aircraft, mission]:
                days = self.horizon.span(tour.first, tour.last)
                missions[days, aircraft] = np.where(self.wanted[days, mission], mission, AT_HOME)
        return missions

    def _read_flying_limits(self) -> None:
        """Work out when each aircraft is down, and the most that it flies in a day and a period."""
        problem, horizon = self.problem, self.horizon
        # By day and aircraft, with one more day, since the last period ends as that one begins.
        self.down: Flags = np.zeros((self.days + 1, self.size), bool)
        for index, each in enumerate(self.aircraft):
            for first, last in each.down:
                days = slice(max(0, horizon.number(first)), max(0, horizon.number(last) + 1))
                self.down[days, index] = True
                if (last - first).days >= LONGEST_DOWNTIME_AWAY:
                    self.ordered[days, index] = AT_HOME
        # By day and aircraft, and by period and aircraft: the most that it flies at home.
        a_day = np.minimum(problem.max_hours_per_day, self.ceiling)[:, self.squadron]
        self.day_cap: Ints = a_day * ~self.down[:-1]
        self.flown_before: Ints = np.array([each.flown for each in self.aircraft])
        caps = np.full(self.pinned_hours.shape, problem.max_flight_hours)
        caps[0] = np.maximum(0, caps[0] - self.flown_before)
        is_pinned = self.pinned_hours != UNPINNED
        self.period_cap: Ints = np.where(is_pinned, np.minimum(caps, self.pinned_hours), caps)


def _or_no_limit(rows: Iterable[Sequence[int | None]]) -> Ints:
    """Make an array of these rows, with NO_LIMIT in place of None."""
    return np.array([[NO_LIMIT if each is None else each for each in row] for row in rows])


def _tours_among(pins: Iterable[object]) -> list[TourSpan]:
    """Pick out the pins that put an aircraft on a mission."""
    return [pin for pin in pins if isinstance(pin, TourSpan)]


def _day_of(pin: StayPin) -> date:
    """Return the day that a stay is pinned for."""
    return pin.day
