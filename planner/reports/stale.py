"""Whether the plan in force still rests on the facts."""

from collections.abc import Iterator, Sequence

from planner.days.basis import DailyLimits
from planner.days.bookings import entry_period
from planner.days.held import missed_inductions
from planner.days.stay import Stay
from planner.days.versions import PlanVersion, hours_left
from planner.ledger.checks.programme import Programme
from planner.ledger.rules import WingRules
from planner.ledger.state import WingState
from planner.model.instance import PHASE
from planner.reports.missions.changes import moved_off_plan
from planner.reports.news import news_since
from planner.snapshot.visits import planned_check, planned_visits
from planner.units import SECONDS_PER_TENTH
from planner.words import counted, listed, some

# An aircraft may be grounded so many days before its stay with no alert.
EARLY_DAYS = 7


def why_stale(
    version: PlanVersion, state: WingState, rules: WingRules, undone: Sequence[str] = ()
) -> list[str]:
    """The reasons that a plan is out of date. `undone` are its imports since taken back."""
    if version.basis.day > state.day:
        return []
    causes = [f"{each} was undone" for each in undone]
    if (age := state.period.since(version.basis.period)) > 1 or age >= version.instance.periods:
        causes.append(f"it is {counted(age, state.period.length)} old")
        if missed := [tail for tail, age in missed_inductions(version, state).items() if age]:
            causes.append(f"{some(missed)} did not enter as planned")
        return causes
    news = news_since(version.basis, state)
    if _settings_differ(version, rules):
        news.append("the settings")
    if news:
        causes.append(f"there is a change to {listed(news)}")
    if tails := list(moved_off_plan(version, state)):
        causes.append(f"{some(tails)} deployed or came back other than as planned")
    return causes or list(_in_hours(version, state, rules))


def _in_hours(version: PlanVersion, state: WingState, rules: WingRules) -> Iterator[str]:
    """Name the aircraft whose log was corrected, or that lack their planned hours."""
    corrected, spent = [], []
    for row in version.plan.aircraft:
        then, now = version.basis.aircraft[row.tail], state.aircraft[row.tail]
        left = hours_left(row, version.basis, state.period, state.flown_by_tail[row.tail])
        if now.flown < then.flown or now.releases < then.releases:
            corrected.append(row.tail)
        elif then.available and not then.away:
            stay = version.next_stay(now, now.away or PHASE)
            is_in = now.away or (now.grounded and now.in_phase_check)
            is_early = is_in and not (stay and _is_near(stay, state, version))
            lacking = left[0] * SECONDS_PER_TENTH - now.residual_hours
            is_short = lacking > rules.write_off_hours * SECONDS_PER_TENTH
            if is_early or (is_short and not version.is_checked_within(now, state.period)):
                spent.append(row.tail)
    if corrected:
        yield f"the log of {some(corrected)} was corrected"
    if spent:
        yield f"{some(spent)} can no longer fly as planned"


def _is_near(stay: Stay, state: WingState, version: PlanVersion) -> bool:
    """Whether an aircraft that is grounded today is no more than a little early for this stay."""
    if version.basis.is_by_days:
        return (stay.start - state.day).days <= EARLY_DAYS
    return version.period(entry_period(stay, version.basis)) <= state.period


def planning_settings(programme: Programme) -> object:
    """What a plan depends on of a programme, to compare with another's."""
    return programme.planned, programme.stations, programme.squadron_stations


def _settings_differ(version: PlanVersion, rules: WingRules) -> bool:
    instance, basis = version.instance, version.basis
    shared = (
        "max_flight_hours",
        "min_flight_hours",
        "min_residual_hours",
        "tolerance",
        "overdue_hours",
    )
    return (
        any(getattr(instance, name) != getattr(rules, name) for name in shared)
        or any(each.check != planned_check(rules, each.name) for each in instance.squadrons)
        or instance.visits != planned_visits(rules, [each.name for each in instance.squadrons])
        or planning_settings(basis.programme) != planning_settings(rules.programme)
        or basis.reserves != rules.reserves
        or basis.daily_limits not in (None, DailyLimits.of(rules))
        or basis.usual_docks not in (None, rules.docks)
        or (basis.working_days, basis.flying_days) != (rules.working_days, rules.flying_days)
    )
