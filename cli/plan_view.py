"""A plan, and the changes between two versions, in the terminal."""

from collections.abc import Collection, Sequence
from datetime import date, tzinfo

from rich.table import Table
from rich.text import Text

from cli.terminal import console, say, table, text
from planner.calendar.workdays import day_text
from planner.days.versions import PlanVersion
from planner.model.instance import PHASE
from planner.model.plan import AircraftPlan, MissionPlan, Plan, ReservePlan, SquadronPlan
from planner.reports.diff import Change
from planner.reports.missions.own import own_cover
from planner.reports.quality import flyability_phrases, nearness, pin_cost, quality
from planner.reports.shortfall import shortfalls
from planner.units import to_hours
from planner.words import counted, local_time

MAX_AIRCRAFT_SHOWN = 200
MAX_EVENTS_SHOWN = 30
MAX_SLIVERS_SHOWN = 3
_COLUMN_WIDTH = 8
_LEGEND = (
    "Flight hours, and (hours of work). > enters the station, < leaves it, at the period's end."
)
_DAY_LEGEND = "Flight hours. In brackets, it spends some of that period in its phase check."
_MISSION_LEGEND = "* is on a mission, and its hours there are not in Flown."


def show_heading(version: PlanVersion, zone: tzinfo) -> None:
    """Say how good a plan is, who decided on it, and what its making ran into."""
    plan, periods, day = version.plan, version.instance.periods, version.basis.day
    span = f"{counted(periods, version.basis.period.length)} from {day_text(day, day)}"
    say(f"Plan {version.id}, for {span}: {quality(plan)}.", "bold")
    if (decision := version.decision) and decision.at:
        say(f"{decision.state.capitalize()} by {decision.who} on {local_time(decision.at, zone)}.")
    elif decision:
        say("It awaits approval, and is not in force.", "yellow")
    _show_pin_cost(plan)
    for event in (*plan.events, *version.date_events):
        if event.kind not in ("backtrack", "sliver", "evenness"):
            say(event.message)
    # Last and few: an overloaded wing has one for most aircraft, which would bury its shortfall.
    slivers = [event for event in plan.events if event.kind == "sliver"]
    for event in slivers[:MAX_SLIVERS_SHOWN]:
        say(event.message)
    if more := len(slivers[MAX_SLIVERS_SHOWN:]):
        say(f"`planner log` has {more} more like that.")


def show_making(version: PlanVersion, zone: tzinfo) -> None:
    """Give the solver's own figures for a plan, which come after all that an officer needs."""
    plan = version.plan
    made = f"Made on {local_time(version.made_at, zone)} by {plan.method} in {plan.seconds:.1f} s"
    say(f"{made}. Objective {plan.objective:,.1f}: {nearness(plan)}.", "dim")
    _show_flyability(plan, "dim")
    for event in plan.events:
        if event.kind == "evenness":
            say(event.message, "dim")


def show_schedule(version: PlanVersion, squadrons: Collection[str]) -> None:
    labels = [version.period(index + 1).label for index in range(version.instance.periods)]
    for squadron in version.plan.squadrons:
        if squadron.name in squadrons:
            _show_squadron(version.plan, squadron, labels, version.stamp(squadron.name))
            for short in shortfalls(version, squadron.name):
                say(short.alert.message, "yellow")
            _show_notes(version, [r for r in version.plan.aircraft if r.squadron == squadron.name])
    only = None if len(squadrons) == len(version.plan.squadrons) else next(iter(squadrons))
    missions, reserves = (
        own_cover(version, only) if only else (version.plan.missions, version.plan.reserves)
    )
    _show_cover(missions, reserves, labels)
    _show_legend(version.plan)


def show_solved(plan: Plan) -> None:
    """The plan of an instance file, with its verdict last, where a long one leaves it in sight."""
    if len(plan.aircraft) > MAX_AIRCRAFT_SHOWN:
        say(f"{len(plan.aircraft):,} aircraft are too many to list. --json has their hours.")
    else:
        for squadron in plan.squadrons:
            labels = [str(index + 1) for index in range(len(squadron.flown))]
            _show_squadron(plan, squadron, labels)
            for row in (row for row in plan.aircraft if row.squadron == squadron.name):
                for name, periods in row.stays_on_missions:
                    span = (
                        f"from period {periods[0]} to {periods[-1]}"
                        if periods[1:]
                        else f"in period {periods[0]}"
                    )
                    say(f"{row.tail} is on {name} {span}.")
        _show_cover(plan.missions, plan.reserves, labels)
        _show_legend(plan)
    say()
    for event in plan.events[:MAX_EVENTS_SHOWN]:
        say(f"{event.kind}: {event.message}")
    if more := len(plan.events[MAX_EVENTS_SHOWN:]):
        say(f"--json has {counted(more, 'more event')}.")
    _show_flyability(plan)
    _show_pin_cost(plan)
    bound = "" if plan.bound is None else f", bound {plan.bound:,.1f}"
    say(f"{plan.status.capitalize()}: {quality(plan)}.", "bold")
    say(f"Objective {plan.objective:,.1f}{bound}, by {plan.method} in {plan.seconds:.2f} s.")


def show_changes(changes: Sequence[Change], since: PlanVersion, news: Sequence[str] = ()) -> None:
    earlier = f"plan {since.id} of {day_text(since.basis.day, since.basis.day)}"
    say(f"Since {earlier}:" if changes else f"No induction or release has moved since {earlier}.")
    for change in changes:
        say(f"  {change.message}")
    if news:
        say(f"New on record since then: {'; '.join(news)}.")


def _show_legend(plan: Plan) -> None:
    say()
    is_by_days = any(row.on_missions for row in plan.aircraft)
    say(_DAY_LEGEND if is_by_days else _LEGEND)
    if plan.missions:
        say(_MISSION_LEGEND)


def _show_cover(
    missions: Sequence[MissionPlan], reserves: Sequence[ReservePlan], labels: Sequence[str]
) -> None:
    """Each mission's tails and each reserve's hours by period, with what they lack."""

    def cell(has: int, lacks: int) -> Text:
        return text(f"{has}/{has + lacks}", "bold red") if lacks else text(has or "-")

    counts = {each.name: list(map(cell, each.serving, each.missing)) for each in missions}
    hours = {
        each.name: [
            cell(has // 10, -(-lacks // 10))
            for has, lacks in zip(each.held, each.lacking, strict=True)
        ]
        for each in reserves
    }
    for title, rows in (("Aircraft on missions", counts), ("Hours in reserves", hours)):
        if rows:
            say()
            say(title, "bold")
            width = max(_COLUMN_WIDTH, *(len(each) + 1 for row in rows.values() for each in row))
            at_once = max(1, (console().width - max(map(len, rows)) - 1) // width)
            for first in range(0, len(labels), at_once):
                band = slice(first, first + at_once)
                lines = ([name, *cells[band]] for name, cells in rows.items())
                console().print(table(["", *labels[band]], lines, numbers=range(1, at_once + 1)))


def _show_flyability(plan: Plan, style: str = "") -> None:
    if plan.flyability:
        say(f"Flyability: {', '.join(flyability_phrases(plan.flyability))}.", style)


def _show_pin_cost(plan: Plan) -> None:
    if cost := pin_cost(plan):
        say(f"{cost.capitalize()}.")


def _show_squadron(
    plan: Plan, squadron: SquadronPlan, labels: Sequence[str], stamp: str | None = None
) -> None:
    """Its hours by tail and period, in as many tables as the width needs."""
    say()
    say(squadron.name, "bold")
    if stamp:
        say(stamp, "yellow")
    screen, rows = console(), [row for row in plan.aircraft if row.squadron == squadron.name]
    longest = max(len("Available"), *(len(row.tail) for row in plan.aircraft))
    at_once = max(1, (screen.width - longest - 1) // _COLUMN_WIDTH)
    for first in range(0, len(labels), at_once):
        screen.print(_schedule(squadron, rows, labels, range(len(labels))[first : first + at_once]))


def _schedule(
    squadron: SquadronPlan, rows: list[AircraftPlan], labels: Sequence[str], indexes: range
) -> Table:
    headers = ["Tail", *(labels[index] for index in indexes)]
    grid = table(
        headers,
        ([row.tail, *(_cell(row, index) for index in indexes)] for row in rows),
        numbers=range(1, len(headers)),
    )
    grid.add_section()
    totals: dict[str, Sequence[float]] = {
        "Flown": list(map(to_hours, squadron.flown)),
        "Short": list(map(to_hours, squadron.unflown)),
        "Available": squadron.available,
        "Bank": [round(tenths / 10) for tenths in squadron.bank],
    }
    for name, values in totals.items():
        if name != "Short" or any(values):
            grid.add_row(name, *(str(values[index]) for index in indexes), style="bold")
    return grid


def _day_cell(row: AircraftPlan, index: int) -> Text:
    """An aircraft's hours in a period of a plan by days, marked if it has a stay or a tour then."""
    hours = to_hours(row.flown[index]) or "-"
    mark = "*" if row.on_missions[index] else ""
    if row.worked[index]:
        return text(f"{mark}({hours})", "cyan")
    return text(f"{mark}{hours}", "magenta" if mark else "")


def _cell(row: AircraftPlan, index: int) -> Text:
    if row.on_missions:
        return _day_cell(row, index)
    if row.worked[index]:
        mark = "<" if index + 1 in row.exits else ""
        return text(f"{mark}({to_hours(row.worked[index]):.0f})", "cyan")
    mark = "*" if row.mission_in(index + 1) else ""
    if index + 1 in (*row.entries, *(visit.period for visit in row.visits)):
        return text(f">{mark}{to_hours(row.flown[index])}", "yellow")
    if mark:
        return text(f"{mark}{to_hours(row.flown[index])}", "magenta")
    return text(to_hours(row.flown[index]) or "-")


def _show_notes(version: PlanVersion, rows: list[AircraftPlan]) -> None:
    def on(day: date) -> str:
        return day_text(day, version.basis.day)

    for row in rows:
        aircraft = version.basis.aircraft[row.tail]
        last_day = version.period(version.instance.periods).last_day
        if aircraft.due and aircraft.available and aircraft.due <= last_day:
            say(f"{row.tail} is due for its check on {on(aircraft.due)}.")
        for stay in (stay for stay in version.stays if stay.tail == row.tail):
            until = f" through {on(stay.end)}" if stay.end else ""
            visit = "" if stay.check == PHASE else f" for {stay.check}"
            lost = f", and gives up {to_hours(stay.given_up)} h" if stay.given_up else ""
            say(f"{row.tail} is in {stay.place}{visit} from {on(stay.start)}{until}{lost}.")
        for tour in (tour for tour in version.tours if tour.tail == row.tail):
            until = f" through {on(tour.end)}" if tour.end else ""
            say(f"{row.tail} is on {tour.mission} from {on(tour.start)}{until}.")
        for period, why in row.idle.items():
            say(f"{row.tail} is idle in {version.period(period).name}: {why}.")
        for period, hours in () if version.basis.is_by_days else row.given_up.items():
            when = version.period(period).name
            say(f"{row.tail} gives up the {to_hours(hours)} h that it has left after {when}.")
