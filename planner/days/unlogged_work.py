"""A station that keeps no work log is taken to be on plan, so that its releases do not slip."""

from collections import defaultdict
from collections.abc import Mapping
from datetime import date

from planner.calendar.periods import DAY, Period
from planner.days.versions import PlanVersion
from planner.ledger.rules import WingRules
from planner.ledger.state import WingState
from planner.units import SECONDS_PER_TENTH, Tenths, tenths_up


def presumed_work(
    in_docks: Mapping[str, date], state: WingState, rules: WingRules, held: PlanVersion
) -> dict[str, Tenths]:
    """Return the work left of each phase check under way on which no work is logged.

    That is what its station gives it from today to its planned last day. `in_docks` has the day on
    which each aircraft went in, since a station works on them in that order.
    """
    taken: dict[tuple[str, date], float] = defaultdict(float)
    presumed = {}
    for tail in sorted(in_docks, key=in_docks.__getitem__):
        aircraft = state.aircraft[tail]
        check, stay = rules.check_of(aircraft.squadron), held.next_stay(aircraft)
        left: float = tenths_up(aircraft.residual_work) or check.work_of(aircraft.phase)
        station = rules.programme.station_of(aircraft.squadron)
        is_on_plan = stay and in_docks[tail] == stay.start and not aircraft.last_worked_on
        last_day = max(stay.end, state.day) if stay and stay.end and is_on_plan else None
        reach = last_day or held.period(held.instance.periods).last_day
        days = (state.day + n * DAY for n in range((reach - state.day).days + 1))
        work = 0.0
        for day in rules.working_days.among(days):
            period = rules.period_of(day)
            hours = state.figures(period, station).duration / SECONDS_PER_TENTH
            free = _a_day(hours, period, rules) - taken[station, day]
            share = min(
                free, _a_day(check.max_work_per_period or hours, period, rules), left - work
            )
            # Nothing says how much of its last day a check takes.
            share /= 2 if day == last_day and share < left - work else 1
            taken[station, day] += share
            work += share
            if work >= left:
                break
        if last_day and in_docks[tail] < state.day:
            presumed[tail] = max(1, round(work))
    return presumed


def _a_day(amount: float, period: Period, rules: WingRules) -> float:
    """Return one working day's share of an amount for a whole period."""
    return amount / max(1, len(rules.working_days.among(period.days_from(period.start))))
