"""The plan gives each aircraft hours by period. Its pace spreads those over the schedule's days."""

from collections.abc import Mapping, Sequence
from itertools import accumulate

from planner.calendar.periods import DAY
from planner.days.versions import PlanVersion, hours_left
from planner.ledger.aircraft import AircraftState
from planner.ledger.rules import WingRules
from planner.ledger.state import WingState
from planner.model.instance import PHASE
from planner.model.sorties.problem import MINUTES_PER_TENTH, Absence, Go


def paces(
    state: WingState,
    rules: WingRules,
    version: PlanVersion,
    goes: Sequence[Go],
    absences: Mapping[str, Mapping[int, Absence]],
    days: int,
) -> dict[str, tuple[int, ...]]:
    """Return each tail's minutes through each day, scaled so that they add up to the goes.

    `absences` must reach to the end of the period that holds the schedule's last day.
    """
    rows, found = {row.tail: row for row in version.plan.aircraft}, {}
    for squadron, members in state.squadrons.items():
        asked = [0] * days
        for go in (go for go in goes if go.squadron == squadron):
            asked[go.day] += go.minutes * go.aircraft
        weights = _weights(state, rules, asked)
        daily = {}
        for aircraft in members:
            row, flown = rows.get(aircraft.tail), state.flown_by_tail[aircraft.tail]
            is_planned = row and state.period >= version.basis.period
            planned = (
                hours_left(row, version.basis, state.period, flown) if row and is_planned else ()
            )
            away = absences[aircraft.tail]
            daily[aircraft.tail] = _spread(state, version, aircraft, planned, weights, away)[:days]
        if not any(map(any, daily.values())):
            daily = {t: [asked[d] * (d not in absences[t]) for d in range(days)] for t in daily}
        scale = sum(asked) / (sum(map(sum, daily.values())) or 1)
        for tail, minutes in daily.items():
            found[tail] = tuple(round(scale * so_far) for so_far in accumulate(minutes))
    return found


def days_of_whole_periods(state: WingState, rules: WingRules, days: int) -> int:
    """Return the days from today through the end of the period that holds a schedule's last."""
    return (rules.period_of(state.day + (days - 1) * DAY).last_day - state.day).days + 1


def _weights(state: WingState, rules: WingRules, asked: list[int]) -> list[float]:
    """Weigh each day by the flying asked for, and one past the schedule as a usual flying day."""
    usual = sum(asked) / (sum(map(bool, asked)) or 1)
    later = range(len(asked), days_of_whole_periods(state, rules, len(asked)))
    return [*asked, *(usual * (state.day + day * DAY in rules.flying_days) for day in later)]


def _spread(
    state: WingState,
    version: PlanVersion,
    aircraft: AircraftState,
    planned: Sequence[int],
    weights: list[float],
    absences: Mapping[int, Absence],
) -> list[float]:
    """Spread an aircraft's planned tenths over its days, with what it has left before its stay."""
    minutes = [0.0] * len(weights)
    stay = version.next_stay(aircraft, PHASE)
    first_in = (stay.start - state.day).days if stay else len(weights)
    to_stay = max(
        0, aircraft.residual_hours // 60 - (stay.given_up if stay else 0) * MINUTES_PER_TENTH
    )
    for offset, tenths in enumerate(planned):
        dates = (state.period + offset).days_from(state.day)
        days = [day for each in dates if (day := (each - state.day).days) < len(weights)]
        if not days:
            break
        at_home = 1 - sum(absences.get(day) == "away" for day in days) / len(days)
        left = tenths * MINUTES_PER_TENTH * at_home
        present = [day for day in days if day not in absences and weights[day]]
        before, after = [d for d in present if d < first_in], [d for d in present if d >= first_in]
        early = (min(left, to_stay) if after else left) if before else 0
        to_stay = max(0, to_stay - round(early))
        for part, amount in ((before, early), (after, left - early)):
            whole = sum(weights[day] for day in part)
            for day in part:
                minutes[day] = amount * weights[day] / whole
    return minutes
