"""What decides an aircraft's next check."""

from dataclasses import dataclass
from datetime import date
from typing import Literal, TypeAlias

from planner.calendar.periods import Period, periods_after
from planner.days.stay import Stay
from planner.model.instance import PHASE, Pin
from planner.reports.figures.standing import Standing
from planner.reports.figures.wing_view import WingView
from planner.snapshot.visits import planned_limits, time_to
from planner.units import SECONDS_PER_TENTH, to_hours
from planner.words import hours_text

Cause: TypeAlias = Literal["work", "pin", "date", "early", "hours"]


@dataclass(frozen=True, slots=True)
class NextCheck:
    # None where the plan does not say.
    decided_by: Cause | None
    message: str


def next_check(view: WingView, standing: Standing) -> NextCheck:
    aircraft, entry, due = standing.aircraft, standing.entry, standing.due
    left = hours_text(aircraft.residual_hours)
    if standing.condition == "grounded":
        return _under_way(view, standing)
    if standing.condition == "away":
        return _away(standing)
    if standing.stay and standing.stay.check != PHASE:
        return _visit(view, standing, standing.stay)
    if standing.condition == "overdue" and (limit_reached := _limit_reached(view, standing)):
        return limit_reached
    if standing.condition == "overdue":
        past = f"Its check fell due on {due}: it must not fly its last {left}."
        return NextCheck("date", f"{past} {_goes_in(view, standing)}.")
    if entry is None:
        limit = f"after another {left}" + (f" or on {due}, whichever is first" if due else "")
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
        return NextCheck("date", f"The calendar decides: it must not fly from {due}. {enters}.")
    if standing.given_up:
        return NextCheck(
            "early", f"The plan inducts it early, as check.early_hours allows. {enters}."
        )
    ahead_of = f", before its date of {due}" if due else ""
    return NextCheck("hours", f"Its hours decide: it flies its last {left}{ahead_of}. {enters}.")


def _opens_by_date(view: WingView, standing: Standing, due: date) -> bool:
    """Whether its next phase check begins near enough to its date to take any hours."""
    early = view.checks[standing.aircraft.squadron].early_periods
    opens = periods_after(due, -1 - early, view.period.length)
    return bool(standing.stay and standing.stay.start > opens)


def _away(standing: Standing) -> NextCheck:
    aircraft, stay = standing.aircraft, standing.stay
    state = f"It has been away for {aircraft.away} since {aircraft.away_since}."
    if aircraft.is_presumed_away:
        state = f"It leaves for {aircraft.away} on {aircraft.away_since}, as planned."
    back = f" It is in {stay.place} through {stay.end}." if stay and stay.end else ""
    return NextCheck("work", state + back)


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
            return NextCheck("date", f"{comes}: it is due on {left.day}. {goes}.")
        if check.name == stay.check and (hours := time_to(left, aircraft)) is not None:
            return NextCheck("hours", f"{comes}: it is due in {hours_text(hours)}. {goes}.")
    return NextCheck(None, f"{comes}. {goes}.")


def _limit_reached(view: WingView, standing: Standing) -> NextCheck | None:
    """A visit or a life limit that keeps it from flying, with no stay planned for that."""
    for check, left in planned_limits(standing.aircraft, view.programme):
        hours = time_to(left, standing.aircraft)
        if left.day and left.day <= view.day:
            return NextCheck("date", f"Its {check.name} fell due on {left.day}: it must not fly.")
        if hours is not None and hours < SECONDS_PER_TENTH:
            return NextCheck("hours", f"It has nothing left to its {check.name}: it must not fly.")
    return None


def _goes_in(view: WingView, standing: Standing) -> str:
    if (stay := standing.stay) is None:
        return "It waits for a dock"
    verb = "was to go" if standing.is_late(view) else "goes"
    return f"It {verb} into {stay.place} " + (
        f"from {stay.start} through {stay.end}" if stay.end else f"on {stay.start}"
    )


def _under_way(view: WingView, standing: Standing) -> NextCheck:
    aircraft, stay = standing.aircraft, standing.stay
    if aircraft.grounded:
        work = hours_text(aircraft.residual_work)
        state = f"It has been grounded since {aircraft.grounded_on}, and has {work} of work left."
    else:
        left = hours_text(aircraft.residual_hours)
        state = f"Its last {left} are not worth a delay, so it is planned as grounded."
    if stay and stay.start >= view.day:
        return NextCheck("work", f"{state} {_goes_in(view, standing)}.")
    if stay and stay.end:
        return NextCheck("work", f"{state} The plan releases it from {stay.place} on {stay.end}.")
    return NextCheck("work", f"{state} No release is planned yet.")


def _is_pinned(view: WingView, tail: str, entry: Period) -> bool:
    pins = view.version.instance.pins if view.version else ()
    return any(Pin(tail, number) in pins for number, each in view.ahead.items() if each == entry)
