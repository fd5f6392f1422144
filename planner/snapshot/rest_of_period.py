"""What a squadron can still fly of the present period, in the flying days that are left."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from functools import lru_cache

from planner.calendar.periods import Period
from planner.calendar.workdays import Workdays
from planner.ledger.aircraft import AircraftState
from planner.ledger.missions import last_day_out
from planner.ledger.rules import WingRules
from planner.ledger.state import WingState
from planner.model.instance import PHASE
from planner.snapshot.visits import bank, expected_back, last_day_away, planned_limits
from planner.units import SECONDS_PER_TENTH, Seconds, Tenths, tenths_up


@dataclass(frozen=True, slots=True)
class RestOfPeriod:
    """This is what one squadron has flown of the present period, and what it still can."""

    # Of the whole period, or of its days since the squadron's record began.
    required: Seconds
    flown: Seconds
    flying_days: int
    # The most that the squadron flies in those days.
    ceiling: Tenths
    # The same, or less where its aircraft have not the hours, even after a check.
    reach: Tenths
    lower_tolerance: float

    @property
    def remaining(self) -> Seconds:
        return max(0, self.required - self.flown)

    @property
    def out_of_reach(self) -> Seconds:
        return max(0, self.remaining - self.reach * SECONDS_PER_TENTH)

    @property
    def is_behind(self) -> bool:
        """Whether the period will end below the band's low end, whatever is flown."""
        best = self.flown + (self.reach + 1) * SECONDS_PER_TENTH
        return bool(self.out_of_reach) and best <= self.lower_tolerance * self.required


def rest_of_period(squadron: str, state: WingState, rules: WingRules) -> RestOfPeriod:
    """Work out what a squadron can still fly in the flying days that are left."""
    required = state.requirements.get((squadron, state.period), 0)
    whole = flying_days(state.period, state.period.start, rules)
    left = [day for day in whole if day >= state.day]
    own = [aircraft for aircraft in state.aircraft.values() if aircraft.squadron == squadron]
    # With no requirement there is no usual day, and the band allows no flying.
    usual_day = required / SECONDS_PER_TENTH / len(whole)
    a_day = rules.squadron_hours_per_day.get(squadron, rules.catch_up * usual_day)
    ceiling = int(a_day * len(left) + 1e-6)
    able = 0
    for each in own:
        if able < ceiling:
            hours = bank(each, rules.programme, state.day) // SECONDS_PER_TENTH
            most = most_to_fly(each, state.period, state, rules)
            if each.deployment and not each.is_presumed_home:
                last_day = last_day_out(each.deployment, state.missions)
                most = most * sum(day > last_day for day in left) // max(1, len(left))
            renewed = _days_after_a_check(each, left, state, rules) * rules.max_hours_per_day
            able += min(hours + renewed, most)
    asked, flown = state.asked(squadron), state.flown_by_squadron[squadron]
    return RestOfPeriod(asked, flown, len(left), ceiling, min(ceiling, able), rules.tolerance[0])


def _days_after_a_check(
    aircraft: AircraftState, days: Sequence[date], state: WingState, rules: WingRules
) -> int:
    """How many of these days an aircraft would have left, were its next stay to begin today."""
    programme, check = rules.programme, rules.check_of(aircraft.squadron)
    if (back := expected_back(aircraft, programme, state.day)) is None:
        working = rules.working_days.among(state.period.days_from(state.period.start))
        figures = state.figures(state.period, programme.station_of(aircraft.squadron))
        pace = min(figures.duration / SECONDS_PER_TENTH, check.max_work_per_period or math.inf)
        work = aircraft.residual_work / SECONDS_PER_TENTH or check.work_of(aircraft.phase)
        needed = math.ceil(work * len(working) / pace) if pace else len(working) + 1
        ends = [day for day in working if day >= state.day][needed - 1 : needed]
        if bank(aircraft, programme, state.day) < aircraft.residual_hours:
            ends += [last_day_away(visit, state.day) for visit in programme.visits.values()]
        back = min(ends, default=date.max)
    return sum(day > back for day in days)


def flying_days(period: Period, first: date, rules: WingRules) -> list[date]:
    """A period's flying days from `first` on. If it has none at all, every day counts."""
    return list(_flying_days(period, first, rules.flying_days))


@lru_cache(maxsize=512)
def _flying_days(period: Period, first: date, workdays: Workdays) -> tuple[date, ...]:
    whole = period.days_from(period.start)
    return tuple(day for day in workdays.among(whole) or whole if day >= first)


def most_to_fly(
    aircraft: AircraftState, period: Period, state: WingState, rules: WingRules
) -> Tenths:
    """The most that an aircraft can fly in the rest of a period, on the days it may fly."""
    days, most = flying_days(period, state.day, rules), rules.max_flight_hours
    if period == state.period:
        unflown = most - tenths_up(state.flown_by_tail[aircraft.tail])
        most = max(0, min(unflown, rules.max_hours_per_day * len(days)))
    return most * len(days_fit(aircraft, days, period, state, rules)) // max(1, len(days))


def days_fit(
    aircraft: AircraftState,
    days: Sequence[date],
    period: Period,
    state: WingState,
    rules: WingRules,
) -> Sequence[date]:
    """Pick out the days of a period on which an aircraft is not down, away or stopped by a date."""
    up = days_up(aircraft.tail, days, state)
    if last_day := expected_back(aircraft, rules.programme, state.day):
        up = [day for day in up if day > last_day]
    if stop := next((day for day in _stops(aircraft, state, rules) if day in period), None):
        up = [day for day in up if day < stop]
    return up


def days_up(tail: str, days: Sequence[date], state: WingState) -> Sequence[date]:
    """Pick out the days on which an aircraft is not down."""
    for downtime in state.downtimes:
        if downtime.tail == tail:
            days = [d for d in days if not downtime.day <= d <= state.planned_end(downtime)]
    return days


def _stops(aircraft: AircraftState, state: WingState, rules: WingRules) -> list[date]:
    """The days from which an aircraft must not fly, but for those that its stay will renew."""
    programme = rules.programme
    dates = {check.name: left.day for check, left in planned_limits(aircraft, programme)}
    dates[PHASE] = aircraft.due if aircraft.available else None
    if inside := aircraft.away or (PHASE if aircraft.in_phase_check else None):
        renewed = inside, *programme.cleared_by(inside, rules.check_of(aircraft.squadron).clears)
        dates = {name: day for name, day in dates.items() if name not in renewed}
    pins = (p for p in state.pins if p.tail == aircraft.tail and (p.check or PHASE) != inside)
    pinned = [pin.on_day for pin in pins if pin.on_day and pin.on_day >= state.day]
    return sorted([*pinned, *filter(None, dates.values())])
