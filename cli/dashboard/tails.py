"""The dashboard's tables: a squadron's aircraft, and each squadron's worst period."""

from rich.table import Table
from rich.text import Text

from cli.dashboard.look import QUIET, URGENT, WARNING, Look
from cli.terminal import text
from planner.ledger.figures.forecast import forecast
from planner.ledger.figures.prospects import Prospect, prospects
from planner.ledger.figures.scene import Scene
from planner.ledger.words import hours_text
from planner.units import to_hours

_CONDITIONS = {"available": "", "down": WARNING, "overdue": URGENT, "grounded": QUIET}


def tails(scene: Scene, squadron: str, look: Look) -> Table:
    fleet = prospects(scene, squadron)
    dated = any(each.aircraft.due for each in fleet)
    grid = _table("Tail", "State", ">Left", ">Flown", ">To fly", "Check", *["Due by"] * dated)
    for each in fleet:
        due = [text(each.aircraft.due if each.aircraft.available and each.aircraft.due else "")]
        grid.add_row(
            text(each.aircraft.tail, f"bold {look.colour(squadron)}"), *_row(each), *due * dated
        )
    return grid


def _row(prospect: Prospect) -> list[Text]:
    aircraft = prospect.aircraft
    left = text(hours_text(aircraft.residual_hours))
    if aircraft.grounded:
        left = text(f"work {hours_text(aircraft.residual_work)}", QUIET)
    return [
        text(prospect.condition, _CONDITIONS[prospect.condition]),
        left,
        text(hours_text(prospect.flown)) if prospect.flown else text("-", QUIET),
        text(f"{to_hours(prospect.to_fly)} h", "bold") if prospect.to_fly else text("-", QUIET),
        text(prospect.next_move),
    ]


def worst_periods(scene: Scene, look: Look) -> Table:
    grid = _table("At its lowest", ">Available", "", ">Bank", "")
    for name in scene.names(None):
        if ahead := forecast(scene, name):
            grid.add_row(
                text(name, look.colour(name)),
                text(ahead.available.lowest),
                text(ahead.available.worst.label, QUIET),
                text(f"{ahead.bank.lowest:,.0f} h"),
                text(ahead.bank.worst.label, QUIET),
            )
    return grid


def _table(*headers: str) -> Table:
    """A header that starts with ">" is of a column of figures."""
    grid = Table(box=None, pad_edge=False, padding=(0, 2, 0, 0), header_style=QUIET)
    for header in headers:
        justify = "right" if header.startswith(">") else "left"
        grid.add_column(header.removeprefix(">"), justify=justify, overflow="fold")
    return grid
