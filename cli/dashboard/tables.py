"""The dashboard's tables: a squadron's aircraft, and each squadron's worst period."""

from rich.table import Table
from rich.text import Text

from cli.dashboard.look import QUIET, URGENT, WARNING, Look, columns
from cli.terminal import text
from planner.reports.figures.forecast import forecast
from planner.reports.figures.standing import Standing, standings
from planner.reports.figures.wing_view import WingView
from planner.units import to_hours
from planner.words import hours_text

CONDITION_STYLES = {
    "available": "",
    "down": WARNING,
    "overdue": URGENT,
    "grounded": QUIET,
    "away": QUIET,
}


def tails(view: WingView, squadron: str, look: Look) -> Table:
    fleet = standings(view, squadron)
    dated = any(each.due for each in fleet)
    headers = ["Tail", "State", ">Left", ">Flown", ">To fly", "Check"]
    tours = [each.next_tour(view) for each in fleet]
    headers += ["Due by"] if dated else []
    grid = columns(*headers, "Mission") if any(tours) else columns(*headers)
    for each, tour in zip(fleet, tours, strict=True):
        tail = text(each.aircraft.tail, f"bold {look.colour(squadron)}")
        due = [text(view.day_text(each.due) if each.due else "")] if dated else []
        grid.add_row(tail, *_cells(each, view), *due, *([text(tour)] if any(tours) else []))
    return grid


def _cells(standing: Standing, view: WingView) -> list[Text]:
    return [
        text(standing.state, CONDITION_STYLES[standing.condition]),
        text(standing.left, QUIET if standing.aircraft.grounded else ""),
        text(hours_text(standing.flown)) if standing.flown else text("-", QUIET),
        text(f"{to_hours(standing.to_fly)} h", "bold") if standing.to_fly else text("-", QUIET),
        Text("\n").join(
            filter(None, [text(standing.first, WARNING), text(standing.next_move(view))])
        ),
    ]


def worst_periods(view: WingView, look: Look) -> Table:
    grid = columns("", ">Fewest available", ">Lowest bank")
    for name in view.names(None):
        if ahead := forecast(view, name):
            lows = (
                Text.assemble(f"{low.lowest:,.0f}{unit}", (f" in {view.when(low.worst)}", QUIET))
                for low, unit in ((ahead.available, ""), (ahead.bank, " h"))
            )
            grid.add_row(text(name, look.colour(name)), *lows)
    return grid
