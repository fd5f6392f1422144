"""The alert that a squadron will miss this period's hours, raised while it can still act."""

from collections.abc import Iterator
from datetime import date

from planner.calendar.periods import DAY
from planner.calendar.workdays import day_text
from planner.ledger.rules import WingRules
from planner.ledger.state import WingState
from planner.remedies import Command, Remedy
from planner.reports.alert import Alert
from planner.reports.outlook.night import NightOutlook
from planner.reports.outlook.wording import POOR_CHANCE, chance_text, figure, summary_text
from planner.snapshot.rest_of_period import flying_days, rest_of_period
from planner.units import SECONDS_PER_HOUR
from planner.words import counted, in_hours

# By its pace, a squadron is behind when each day that is left needs so many times a usual day.
STEEP_PACE = 1.25
_REMEDY: Remedy = (
    "Send any late log, or fly more: see ",
    Command("outlook"),
    ". Or move hours to a later period with ",
    Command("ingest", table="requirements"),
    ".",
)


def behind_alerts(
    state: WingState, rules: WingRules, night: NightOutlook | None
) -> Iterator[Alert]:
    """Alert on hours that are out of reach, or unlikely by the outlook or else by the pace."""
    for name in state.squadrons:
        what = _out_of_reach(name, state, rules) or _by_the_outlook(name, state, rules, night)
        if not (what or (night and night.is_current)):
            what = _by_its_pace(name, state, rules)
        if what:
            yield Alert("behind", what, name, remedy=_REMEDY)


def _by_the_outlook(
    name: str, state: WingState, rules: WingRules, night: NightOutlook | None
) -> str | None:
    """Say that a squadron's chance is poor, or was and it has not flown the pace needed since."""
    own = night and night.outlook.of(name)
    if not (night and own) or own.average_per_day is None or own.periods[0].chance >= POOR_CHANCE:
        return None
    odds = f"its chance of making {state.period.name}"
    chance, made_on = chance_text(own.periods[0].chance), night.outlook.day
    if night.is_current:
        return f"{name} is behind: {odds} is {chance}. {summary_text(own)}"
    days = sum(day <= state.day for day in flying_days(state.period, made_on, rules))
    since = in_hours(state.flown_by_squadron[name]) - own.flown_hours - own.unlogged_hours
    is_asked_as_much = in_hours(state.asked(name)) >= own.periods[0].required_hours
    if is_asked_as_much and since < (own.needed_per_day or 0) * max(1, days - 1):
        return (
            f"{name} is behind: on {day_text(made_on, state.day)} {odds} was {chance}, "
            "and its log shows no recovery since."
        )
    return None


def _out_of_reach(name: str, state: WingState, rules: WingRules) -> str | None:
    """Say that a squadron will end below its band whatever it flies, if it will."""
    if not (rest := rest_of_period(name, state, rules)).is_behind:
        return None
    # The plan's own alert says by how much it is short.
    return (
        f"{name} has {figure(in_hours(rest.remaining))} h left to fly in {state.period.name}, "
        f"which is out of reach in its {counted(rest.flying_days, 'flying day')}."
    )


def _by_its_pace(name: str, state: WingState, rules: WingRules) -> str | None:
    """Say that a squadron needs a much steeper pace than usual to reach its band, if it does.

    The days since its last flight count as usual ones, since its log may be late.
    """
    late = state.late_starts.get(name)
    days = flying_days(state.period, late.day if late else state.period.start, rules)
    last_flown = max(each.last_flown_on or date.min for each in state.squadrons[name])
    logged = sum(day <= last_flown for day in days)
    left = sum(day >= max(state.day, last_flown + DAY) for day in days)
    if not (logged and left):
        return None
    required, flown = (
        s / SECONDS_PER_HOUR for s in (state.asked(name), state.flown_by_squadron[name])
    )
    usual = required / len(days)
    unlogged = usual * (len(days) - logged - left)
    if rules.tolerance[0] * required - flown - unlogged <= STEEP_PACE * usual * left:
        return None
    lacks = " even if the days not yet logged were usual ones" if unlogged else ""
    return (
        f"{name} is behind in {state.period.name}, with {figure(flown)} h of {figure(required)} "
        f"flown. It has averaged {figure(flown / logged)} h a day, and needs "
        f"{figure((required - flown - unlogged) / left)}{lacks}."
    )
