"""The missions as a table of `status`."""

from collections.abc import Sequence

from rich.table import Table
from rich.text import Text

from cli.dashboard.look import QUIET, URGENT, Look, columns
from cli.terminal import text
from planner.reports.figures.deployments import MissionStanding
from planner.reports.figures.wing_view import WingView
from planner.words import hours_text


def missions_table(missions: Sequence[MissionStanding], view: WingView, look: Look) -> Table:
    each_flies = f">Each, a {view.period.length}"
    grid = columns("Mission", "Days", ">Aircraft", each_flies, "There now", "In the plan")
    for each in missions:
        tails = (text(a.tail, f"bold {look.colour(a.squadron)}") for a in each.deployed)
        grid.add_row(
            text(each.order.mission, "bold"),
            text(each.days(view)),
            text(each.order.aircraft),
            text(hours_text(each.order.duration)),
            Text(", ").join(tails) or text("-", QUIET),
            text(each.cover(view), URGENT if each.is_short else ""),
        )
    return grid
