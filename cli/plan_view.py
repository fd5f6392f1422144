"""A plan version, and its changes, in the terminal."""

from collections.abc import Collection, Sequence
from datetime import tzinfo

from rich.table import Table
from rich.text import Text

from cli.terminal import console, local_time, say, table, text
from planner.ledger.diff import Change
from planner.ledger.versions import PlanVersion
from planner.ledger.words import counted, pin_cost, quality
from planner.model.plan import AircraftPlan, SquadronPlan
from planner.units import to_hours

_COLUMN_WIDTH = 8


def show_heading(version: PlanVersion, zone: tzinfo) -> None:
    plan, periods = version.plan, version.instance.periods
    span = f"{counted(periods, version.basis.period.length)} from {version.basis.day}"
    say(f"Plan {version.id}: {span}, {quality(plan)}.", "bold")
    made = f"Made on {local_time(version.made_at, zone)} by {plan.method} in {plan.seconds:.1f} s"
    say(f"{made}. Objective {plan.objective:,.1f}.")
    if cost := pin_cost(plan):
        say(f"{cost.capitalize()}.")
    for event in plan.events:
        if event.kind != "backtrack":
            say(event.message)


def show_schedule(version: PlanVersion, squadrons: Collection[str]) -> None:
    """Each squadron's hours by tail and period, in as many tables as the width needs."""
    screen = console()
    longest = max(len("Available"), *(len(row.tail) for row in version.plan.aircraft))
    at_once = max(1, (screen.width - longest - 1) // _COLUMN_WIDTH)
    for squadron in version.plan.squadrons:
        if squadron.name not in squadrons:
            continue
        say()
        say(squadron.name, "bold")
        if stamp := version.stamp(squadron.name):
            say(stamp, "yellow")
        rows = [row for row in version.plan.aircraft if row.squadron == squadron.name]
        for first in range(0, version.instance.periods, at_once):
            indexes = range(first, min(first + at_once, version.instance.periods))
            screen.print(_schedule(version, squadron, rows, indexes))
        _show_notes(version, rows)
    say()
    say(
        "Flight hours, and (hours of work). > enters the station, < leaves it, at the period's end."
    )


def show_changes(changes: Sequence[Change], since: PlanVersion) -> None:
    earlier = f"plan {since.id} of {since.basis.day}"
    say(f"Since {earlier}:" if changes else f"No induction or release has moved since {earlier}.")
    for change in changes:
        say(f"  {change.message}")


def _schedule(
    version: PlanVersion, squadron: SquadronPlan, rows: list[AircraftPlan], indexes: range
) -> Table:
    headers = ["Tail", *(version.period(index + 1).label for index in indexes)]
    grid = table(
        headers,
        ([row.tail, *(_cell(row, index) for index in indexes)] for row in rows),
        numbers=range(1, len(headers)),
    )
    grid.add_section()
    totals: dict[str, Sequence[float]] = {
        "Flown": list(map(to_hours, squadron.flown)),
        "Short": list(map(to_hours, squadron.shortfall)),
        "Available": squadron.available,
        "Bank": [tenths // 10 for tenths in squadron.bank],
    }
    for name, values in totals.items():
        if name != "Short" or any(values):
            grid.add_row(name, *(str(values[index]) for index in indexes), style="bold")
    return grid


def _cell(row: AircraftPlan, index: int) -> Text:
    if row.worked[index]:
        mark = "<" if index + 1 in row.exits else ""
        return text(f"{mark}({to_hours(row.worked[index]):.0f})", "cyan")
    if index + 1 in row.entries:
        return text(f">{to_hours(row.flown[index])}", "yellow")
    return text(to_hours(row.flown[index]) or "-")


def _show_notes(version: PlanVersion, rows: list[AircraftPlan]) -> None:
    for row in rows:
        aircraft = version.basis.aircraft[row.tail]
        last_day = version.period(version.instance.periods).last_day
        if aircraft.due and aircraft.available and aircraft.due <= last_day:
            say(f"{row.tail} is due for its check on {aircraft.due}.")
        for period, hours in row.given_up.items():
            when = version.period(period).name
            say(f"{row.tail} enters in {when} and gives up {to_hours(hours)} h.")
