"""What decides an aircraft's next check."""

from dataclasses import dataclass
from datetime import date
from typing import Literal, TypeAlias

from planner.calendar.periods import Period, periods_after
from planner.days.stay import Stay
from planner.days.stays_now import StayNow
from planner.model.instance import PHASE, Pin
from planner.reports.figures.standing import Standing, last_day_text
from planner.reports.figures.wing_view import WingView
from planner.snapshot.visits import planned_limits, time_to
from planner.units import SECONDS_PER_TENTH, to_hours
from planner.words import hours_text, some

Cause: TypeAlias = Literal["work", "pin", "date", "early", "hours"]


@dataclass(frozen=True, slots=True)
class NextCheck:
    # None where the plan does not say.
    decided_by: Cause | None
    message: str


def next_check(view: WingView, standing: Standing) -> NextCheck:
    """Say in a sentence or two what decides an aircraft's next check, and when that is."""
    aircraft = standing.aircraft
    if standing.condition == "grounded":
        return _under_way(view, standing)
    if standing.condition == "away":
        return _away(view, standing)
    if view.banks[aircraft.tail] and (overdue := view.overdue[aircraft.tail]):
        names = some([check.name for check, _ in overdue])
        following = _by_the_plan(view, standing)
        past = f"It is overdue for {names}, and must not fly."
        return NextCheck(following.decided_by, f"{past} {following.message}")
    return _by_the_plan(view, standing)


def _by_the_plan(view: WingView, standing: Standing) -> NextCheck:
    """Say what decides the next stay of an aircraft that is in no dock."""
    aircraft, entry, due = standing.aircraft, standing.entry, standing.due
    left, day = hours_text(aircraft.residual_hours), due and view.day_text(due)
    is_at_a_limit = not view.banks[aircraft.tail]
    if standing.stay and standing.stay.check != PHASE:
        return _visit(view, standing, standing.stay)
    if is_at_a_limit and (limit_reached := _limit_reached(view, standing)):
        return limit_reached
    if is_at_a_limit:
        past = f"Its check fell due on {day}: it must not fly its last {left}."
        return NextCheck("date", f"{past} {_goes_in(view, standing)}.")
    if entry is None:
        limit = f"after another {left}" + (f" or on {day}, whichever is first" if due else "")
        if standing.to_fly is None:
            return NextCheck(None, f"Its check is due {limit}. No plan covers it yet.")
        end = max(view.ahead.values()).name
        return NextCheck(
            None, f"Its check is due {limit}. Up to {end} the plan does not induct it."
        )

    enters = _goes_in(view, standing)
    if standing.given_up:
        enters += f", and gives up {to_hours(standing.given_up)} h"
    if _is_pinned(view, aircraft.tail, entry):
        return NextCheck("pin", f"A pin decides. {enters}.")
    if due and (
        due <= entry.last_day or (standing.given_up and _opens_by_date(view, standing, due))
    ):
        return NextCheck("date", f"The calendar decides: it must not fly from {day}. {enters}.")
    if standing.given_up:
        return NextCheck("early", f"The plan inducts it early, as the settings allow. {enters}.")
    ahead_of = f", before its date of {day}" if due else ""
    return NextCheck("hours", f"Its hours decide: it flies its last {left}{ahead_of}. {enters}.")


def _opens_by_date(view: WingView, standing: Standing, due: date) -> bool:
    """Whether its next phase check begins near enough to its date to take any hours."""
    early = view.checks[standing.aircraft.squadron].early_periods
    opens = periods_after(due, -1 - early, view.period.length)
    return bool(standing.stay and standing.stay.start > opens)


def _away(view: WingView, standing: Standing) -> NextCheck:
    aircraft, stay = standing.aircraft, standing.stay
    since = view.day_text(aircraft.away_since or view.day)
    state = f"It has been away for {aircraft.away} since {since}."
    if aircraft.is_presumed_away:
        state = f"It is taken to have left for {aircraft.away} on {since}, as planned."
    return NextCheck("work", f"{state} {_comes_out(view, stay)}.")


def _visit(view: WingView, standing: Standing, stay: Stay) -> NextCheck:
    comes = f"Its {stay.check} comes next"
    goes = _goes_in(view, standing)
    pins = view.version.instance.pins if view.version else ()
    if any((pin.tail, pin.visit) == (stay.tail, stay.check) for pin in pins):
        return NextCheck("pin", f"{comes}, and a pin decides when. {goes}.")
    aircraft = standing.aircraft
    for check, left in planned_limits(aircraft, view.programme):
        opens = left.day and periods_after(left.day, -1 - check.early_periods, view.period.length)
        if check.name == stay.check and opens and opens < stay.start:
            return NextCheck(
                "date", f"{comes}: it is due on {view.day_text(left.day or opens)}. {goes}."
            )
        if check.name == stay.check and (hours := time_to(left, aircraft)) is not None:
            return NextCheck("hours", f"{comes}: it is due in {hours_text(hours)}. {goes}.")
    return NextCheck(None, f"{comes}. {goes}.")


def _limit_reached(view: WingView, standing: Standing) -> NextCheck | None:
    """A visit or a life limit that keeps it from flying, with no stay planned for that."""
    for check, left in planned_limits(standing.aircraft, view.programme):
        hours = time_to(left, standing.aircraft)
        if left.day and left.day <= view.day:
            fell_due = f"Its {check.name} fell due on {view.day_text(left.day)}"
            return NextCheck("date", f"{fell_due}: it must not fly.")
        if hours is not None and hours < SECONDS_PER_TENTH:
            return NextCheck("hours", f"It has nothing left to its {check.name}: it must not fly.")
    return None


def _goes_in(view: WingView, standing: Standing) -> str:
    if (stay := standing.stay) is None:
        return "It waits for a dock"
    verb, first = "was to go" if standing.is_late else "goes", view.day_text(stay.start)
    days = f"from {first} through {view.day_text(stay.end)}" if stay.end else f"on {first}"
    return f"It {verb} into {stay.place} {days}"


def _comes_out(view: WingView, stay: StayNow | None) -> str:
    if stay is None or stay.end is None:
        return "No release is planned yet"
    if stay.progress == "overrun":
        return f"It was due out of {stay.place} on {view.day_text(stay.end)}"
    return f"It is in {stay.place} through {last_day_text(stay, view)}"


def _under_way(view: WingView, standing: Standing) -> NextCheck:
    aircraft, stay = standing.aircraft, standing.stay
    if aircraft.grounded:
        since, work = aircraft.grounded_on or view.day, hours_text(aircraft.residual_work)
        state = f"It has been grounded since {view.day_text(since)}, and has {work} of work left."
    else:
        left = hours_text(aircraft.residual_hours)
        state = f"Its last {left} are not worth a delay, so it is planned as grounded."
    then = _goes_in(view, standing) if stay and not stay.has_begun else _comes_out(view, stay)
    return NextCheck("work", f"{state} {then}.")


def _is_pinned(view: WingView, tail: str, entry: Period) -> bool:
    pins = view.version.instance.pins if view.version else ()
    return any(Pin(tail, number) in pins for number, each in view.ahead.items() if each == entry)
