"""One run of a simulation of the live wing: plan by days, live through a period, and plan again."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from typing import TypeAlias, TypeVar

import numpy as np

from planner.calendar.periods import DAY
from planner.model.arrays import AT_HOME, NO_LIMIT, Flags, Ints
from planner.model.daily.fleet import PHASE_CHECK, DayFleet
from planner.model.daily.judge import DayVerdict
from planner.model.daily.problem import (
    DayAircraft,
    DayPin,
    DayProblem,
    HeldPlan,
    HoursPin,
    StayPin,
    TourSpan,
    UnderWay,
)
from planner.model.daily.replay import DayPlan, DayReplay
from planner.model.daily.result import DatedPlan
from planner.model.daily.rules import mission_hours
from planner.model.slivers import SLIVER
from planner.solvers.daily.flying import Habit
from planner.solvers.daily.pace import Pace
from planner.solvers.daily.runner import Runner
from planner.solvers.daily.timetable import DayTimetable
from planner.solvers.solve_by_days import solve_by_days
from planner.study.mishaps import Mishaps
from planner.study.noise import Noise
from planner.study.replication import PeriodResult, Policy
from planner.study.summary import shortfall_by_period
from planner.units import to_hours

T = TypeVar("T")
# By aircraft: the first and last day of each repair.
Repairs: TypeAlias = dict[int, list[tuple[date, date]]]


@dataclass(frozen=True, slots=True)
class DayReplication:
    # The wing as the next period begins, with all the periods that the run will come to see.
    future: DayProblem
    policy: Policy
    noise: Noise
    # With none, nothing breaks and the squadrons fly all that they are planned to.
    mishaps: Mishaps | None = None
    lived: tuple[PeriodResult, ...] = ()
    # Why the solver failed, for each plan that is a fallback for that reason.
    failures: tuple[str, ...] = ()
    # How many phase checks have ended, which decides the luck of the next.
    checks_done: int = 0

    def advanced(self) -> "DayReplication":
        """The run after one more plan, and the first period of that."""
        policy, problem = self.policy, _first_periods(self.future, self.policy.horizon)
        dated = solve_by_days(problem, policy.method, policy.time_limit)
        plan, (replay, broken) = dated.plan, self._live_through(DayFleet(problem), dated.decisions)
        verdict, fleet = DayVerdict(replay), replay.fleet
        is_up = (replay.bank > fleet.spent) & ~fleet.down[replay.day]
        at_home = (replay.flown * (replay.serves == AT_HOME)).sum(axis=0)
        lived = PeriodResult(
            hours_short=to_hours(
                shortfall_by_period(problem, plan)[0] + verdict.uncovered["overdue"]
            ),
            available=int(is_up.sum()),
            usable=int((is_up & (replay.bank >= SLIVER)).sum()),
            bank_hours=to_hours(int(replay.bank.sum())),
            dip_hours=to_hours(sum(squadron.dip[0] for squadron in plan.squadrons)),
            idle=sum(1 in row.idle for row in plan.aircraft),
            missed=float((fleet.by_squadron(at_home) < fleet.least[0]).mean()),
        )
        future = self._one_period_on(replay, broken)
        if policy.min_gain is not None:
            future = replace(future, published=_held(dated, replay, policy.min_gain))
        causes = [event.message for event in plan.events if event.kind == "solver"]
        ended = sum(s.check == PHASE_CHECK and s.time.last < replay.day for s in replay.stays)
        return replace(
            self,
            future=future,
            lived=(*self.lived, lived),
            failures=(*self.failures, *causes[:1]),
            checks_done=self.checks_done + ended,
        )

    def _overrun(self, turn: int) -> float:
        return self.noise.overrun(self.checks_done + turn)

    def _live_through(self, fleet: DayFleet, plan: DayPlan) -> tuple[DayReplay, Repairs]:
        """Keep to the plan's days as far as can be, with flying and work that stray from it."""
        replay, stop = DayReplay(fleet, self._overrun), int(fleet.horizon.edges[1])
        runner = Runner(replay, Pace(fleet), DayTimetable.of(plan, replay.begun), Habit())
        planned = (plan.flown * (plan.serves == AT_HOME))[:stop].cumsum(axis=0)
        strayed = self.noise.flown(len(self.lived), planned[-1]) / np.maximum(1, planned[-1])
        # An aircraft that is expected at a station flies its hours out.
        strayed[[aircraft for day, aircraft, _ in plan.starts if day <= stop + 3]] = 1
        random, broken = self.noise.of_mishaps(len(self.lived)), Repairs()
        goals = np.rint(planned * strayed).astype(np.int64)
        totals = self._totals(fleet, fleet.by_squadron(goals), random)
        for day in range(stop):
            serves = runner.begin_day()
            at_home = _covering(replay, serves == AT_HOME, goals, totals[day])
            flown = np.where(serves == AT_HOME, at_home, mission_hours(replay, serves))
            replay.end_day(flown, serves)
            for aircraft, days in self._breaks(fleet, flown, random):
                out = slice(day + 1, day + 1 + days)
                fleet.down[out, aircraft], fleet.day_cap[out, aircraft] = True, 0
                repair = fleet.horizon.date_of(day + 1), fleet.horizon.date_of(day + days)
                broken.setdefault(aircraft, []).append(repair)
        return replay, broken

    def _totals(self, fleet: DayFleet, goals: Ints, random: np.random.Generator) -> Ints:
        """Cut these running totals, by day and squadron, to what the outlook has it fly."""
        if self.mishaps is None:
            return goals
        squadrons = fleet.problem.squadrons
        required, flown = 10 * np.array([(s.required_hours[0], s.flown_hours) for s in squadrons]).T
        to_fly = self.mishaps.flown(len(self.lived), random) * required - flown
        totals: Ints = np.rint(goals * (to_fly / np.maximum(1, goals[-1])).clip(0, 1)).astype(
            np.int64
        )
        return totals

    def _breaks(
        self, fleet: DayFleet, flown: Ints, random: np.random.Generator
    ) -> list[tuple[int, int]]:
        """List the aircraft that a day's flying breaks, each with the days of its repair."""
        if self.mishaps is None:
            return []
        rates, draws = self.mishaps.rates(self.noise.of_rates()), random.random((2, fleet.size))
        [aircraft] = (draws[0] < -np.expm1(-rates[fleet.squadron] * flown / 10)).nonzero()
        days = self.mishaps.repair_days(draws[1, aircraft])
        return list(zip(aircraft.tolist(), days.tolist(), strict=True))

    def _one_period_on(self, replay: DayReplay, broken: Repairs) -> DayProblem:
        future, today = self.future, replay.fleet.horizon.date_of(replay.day)
        squadrons = (
            replace(
                each,
                required_hours=each.required_hours[1:],
                aircraft=tuple(self._as_it_stands(replay, own, broken) for own in each.aircraft),
                flown_hours=0,
            )
            for each in future.squadrons
        )
        pins = (_a_period_later(pin, today) for pin in future.pins)
        return replace(
            future,
            today=today,
            first_period=future.first_period + 1,
            periods=future.periods - 1,
            squadrons=tuple(squadrons),
            stations=tuple(
                replace(s, docks=s.docks[1:], hours=s.hours[1:]) for s in future.stations
            ),
            pins=tuple(pin for pin in pins if pin),
        )

    def _as_it_stands(
        self, replay: DayReplay, aircraft: DayAircraft, broken: Repairs
    ) -> DayAircraft:
        fleet, horizon, index = (
            replay.fleet,
            replay.fleet.horizon,
            replay.fleet.index[aircraft.tail],
        )
        limits = {}
        for name, limit in aircraft.limits.items():
            place = index, fleet.check_names.index(name)
            due = _or_none(replay.due[place])
            due_on = None if due is None else horizon.date_of(due)
            limits[name] = limit._replace(hours=_or_none(replay.hours[place]), due=due_on)
        begun, under_way = int(replay.begun[index, PHASE_CHECK]), None
        work = 0 if begun else aircraft.work
        if replay.in_dock[index]:
            stay = next(each for each in reversed(replay.stays) if each.aircraft == index)
            began = aircraft.under_way if stay.was_under_way else None
            name = fleet.check_names[stay.check]
            under_way = began or UnderWay(name, horizon.date_of(stay.time.first))
            if stay.check == PHASE_CHECK:
                begun -= 1
                turn = [s is stay for s in replay.stays if s.check == PHASE_CHECK].index(True)
                done = stay.time.work[: replay.day - stay.time.first].sum() / self._overrun(turn)
                work = max(1, round(fleet.work_of(index, begun) - done))
        return replace(
            aircraft,
            limits=limits,
            life=_or_none(replay.life[index]),
            phase=aircraft.phase + begun,
            work=work,
            under_way=under_way,
            flown=0,
            down=(*aircraft.down, *broken.get(index, ())),
            tour=_tour_so_far(replay, aircraft),
        )


def _covering(replay: DayReplay, is_home: Flags, goals: Ints, totals: Ints) -> Ints:
    """Return each aircraft's hours at home today, toward its own goal and its squadron's total.

    `goals` are running totals by day and aircraft. Those with hours to spare cover for the others.
    """
    fleet, flown = replay.fleet, replay.flown_in_period
    most = np.minimum(replay.bank, fleet.day_cap[replay.day]) * is_home
    own = (goals[replay.day] - flown).clip(0, most)
    unplanned = np.minimum(replay.bank - (goals[-1] - flown), fleet.period_cap[0] - goals[-1])
    spare = unplanned.clip(0, most - own)
    wanted = (totals - fleet.by_squadron(flown)).clip(0, None)
    hours: Ints = np.zeros_like(own)
    for squadron, left in enumerate(wanted):
        members = fleet.members(squadron)
        for offered in own[members], spare[members]:
            taken = min(left, offered.sum())
            running = np.rint(offered.cumsum() * taken / max(1, offered.sum())).astype(np.int64)
            hours[members] += np.diff(running, prepend=0)
            left -= taken
    return hours


def extended_by_days(problem: DayProblem, periods: int, cycle: int) -> DayProblem:
    """Lengthen a problem to this many periods, by repeating its last `cycle` periods."""
    known = problem.periods

    def longer(figures: Sequence[T], count: int = periods) -> tuple[T, ...]:
        later = (figures[known - cycle + t % cycle] for t in range(count - known))
        return (*figures[:known], *later)

    return replace(
        problem,
        periods=max(known, periods),
        squadrons=tuple(
            replace(s, required_hours=longer(s.required_hours)) for s in problem.squadrons
        ),
        stations=tuple(
            replace(
                s, docks=longer(s.docks, max(known, periods) + 1), hours=s.hours and longer(s.hours)
            )
            for s in problem.stations
        ),
    )


def _first_periods(future: DayProblem, periods: int) -> DayProblem:
    last_day = future.period(periods).last_day

    def is_within(pin: DayPin) -> bool:
        if isinstance(pin, HoursPin):
            return pin.period <= periods
        return (pin.day if isinstance(pin, StayPin) else pin.first) <= last_day

    return replace(
        future,
        periods=periods,
        squadrons=tuple(
            replace(s, required_hours=s.required_hours[:periods]) for s in future.squadrons
        ),
        stations=tuple(
            replace(s, docks=s.docks[: periods + 1], hours=s.hours[:periods])
            for s in future.stations
        ),
        pins=tuple(filter(is_within, future.pins)),
    )


def _a_period_later(pin: DayPin, today: date) -> DayPin | None:
    """A pin as the next period has it, unless it is past."""
    if isinstance(pin, HoursPin):
        return pin._replace(period=pin.period - 1) if pin.period > 1 else None
    return pin if (pin.day if isinstance(pin, StayPin) else pin.last) >= today else None


def _tour_so_far(replay: DayReplay, aircraft: DayAircraft) -> TourSpan | None:
    """The tour that it is on, to which only its record and its least stay now hold it."""
    fleet, index = replay.fleet, replay.fleet.index[aircraft.tail]
    if (mission := replay.serving[index]) == AT_HOME:
        return None
    [elsewhere] = (replay.serves[: replay.day, index] != mission).nonzero()
    if aircraft.tour and not elsewhere.size:
        return aircraft.tour
    first = fleet.horizon.date_of(elsewhere.max(initial=-1) + 1)
    return TourSpan(aircraft.tail, fleet.problem.missions[mission].name, first, first)


def _held(dated: DatedPlan, replay: DayReplay, min_gain: float) -> HeldPlan:
    """What is left of a plan after the days that were lived, as the next replan holds on to it."""
    fleet, days = replay.fleet, defaultdict[tuple[str, str], tuple[date, ...]](tuple)
    for stay in dated.stays:
        days[stay.tail, stay.check] += (stay.start,)
    begun = {(t, c): replay.begun[fleet.index[t], fleet.check_names.index(c)] for t, c in days}
    return HeldPlan(
        stays={place: own[begun[place] :] for place, own in days.items()},
        tours=dated.tours,
        hours={row.tail: row.flown[1:] for row in dated.plan.aircraft if not row.missions},
        last_day=fleet.problem.last_day,
        fixed_through=fleet.problem.today - DAY,
        min_gain=min_gain,
    )


def _or_none(amount: int) -> int | None:
    return None if amount > NO_LIMIT // 2 else int(amount)
