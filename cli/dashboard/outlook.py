"""The night's outlook on the dashboard."""

from rich.table import Table

from cli.dashboard.look import QUIET, WARNING, Look, labelled
from cli.terminal import text
from planner.reports.outlook.night import NightOutlook
from planner.reports.outlook.wording import POOR_CHANCE, chance_of_text, chance_text, summary_text


def outlook_lines(night: NightOutlook, squadron: str | None, look: Look) -> Table:
    """Lay out each squadron's sentence. One that is out of date is dimmed."""
    rows = []
    for each in night.outlook.squadrons:
        if squadron in (None, each.name):
            now = each.periods[0]
            chance = f" Chance {chance_text(now.chance)}." if now.required_hours else ""
            style = (WARNING if now.chance < POOR_CHANCE else "") if night.is_current else QUIET
            words = text(summary_text(each) + chance, style)
            rows.append((text(each.name, look.colour(each.name)), words))
    rows.append((text(""), text(chance_of_text(night.outlook), QUIET)))
    if night.note:
        rows.append((text(""), text(night.note, WARNING)))
    return labelled(rows)
