"""A daily schedule becomes these files, in the outbox and as downloads."""

import json
from collections.abc import Sequence
from datetime import tzinfo
from functools import cache

from jinja2 import Environment, PackageLoader

from planner.calendar.workdays import day_words
from planner.days.schedule import DailySchedule
from planner.reports.schedule import grid, wording
from planner.words import listed
from publishing.pages.render import environment
from publishing.schedule.calendar import schedule_calendar
from publishing.schedule.sheets import schedule_csv, schedule_workbook

# The templates of the printed schedule and of the browser's call these by name.
TEMPLATE_HELPERS = {
    each.__name__: each
    for each in (
        *(grid.day_of, grid.line_jobs, grid.weeks_of),
        *(wording.cover_text, day_words, wording.footnotes, wording.gaps),
        *(wording.job_days, wording.schedule_title, wording.unknown_text, wording.week_words),
    )
}


def schedule_file(
    schedule: DailySchedule,
    ending: str,
    zone: tzinfo,
    for_the_line: bool = False,
    outdated: Sequence[str] = (),
) -> bytes:
    """Write a schedule, or only the line's jobs, as the kind of file that has this ending."""
    warnings = [f"This schedule is out of date: {listed(outdated)}."] if outdated else []
    if ending == "html":
        page = _templates().get_template("schedule_sheets.html")
        return page.render(schedule=schedule, is_line=for_the_line, warnings=warnings).encode()
    if ending == "xlsx":
        return schedule_workbook(schedule, for_the_line, warnings)
    if ending == "csv":
        return schedule_csv(schedule, for_the_line)
    if ending == "ics":
        return schedule_calendar(schedule, zone, for_the_line)
    data = schedule.to_json() | {"out_of_date": list(outdated)}
    keys = ("id", "as_of", "plan", "days", "checks", "out_of_date") if for_the_line else data
    return json.dumps({key: data[key] for key in keys}).encode()


@cache
def _templates() -> Environment:
    templates = environment(PackageLoader("publishing.pages"))
    templates.globals |= TEMPLATE_HELPERS
    return templates
