"""The terminal shows a schedule as a grid for each squadron and week, then the line's jobs."""

from datetime import date

from rich.table import Table
from rich.text import Text

from cli.terminal import console, say, table, text
from planner.calendar.workdays import day_words
from planner.days.schedule import DailySchedule
from planner.reports.schedule.grid import GridMark, SquadronWeek, line_jobs, weeks_of
from planner.reports.schedule.wording import (
    cover_text,
    footnotes,
    gaps,
    job_days,
    schedule_title,
    unknown_text,
)
from planner.words import in_hours

_STYLES = {
    "spare": "green",
    "check": "bold yellow",
    "quick": "yellow",
    "absent": "dim",
    "unfit": "bold red",
}
# A summary names so many of the gaps, and leaves the rest to the whole schedule.
_MOST_GAPS = 8
# With fewer characters than this for each day, a cell has one mark to a line.
_ROOMY_COLUMN = 13


def show_summary(schedule: DailySchedule) -> None:
    """Print what a new schedule covers, and its first gaps."""
    _show_heading(schedule)
    lines = [
        f"{part.name}: {gap}"
        for part in schedule.squadrons
        for week in weeks_of(schedule, part, schedule.as_of)
        for gap in gaps(week)
    ]
    for line in lines[:_MOST_GAPS]:
        say(line, "yellow")
    say(f"`planner schedule` shows it in full{', with more gaps' if lines[_MOST_GAPS:] else ''}.")


def show_grids(schedule: DailySchedule, today: date) -> None:
    """Print each squadron's weeks from today on."""
    _show_heading(schedule)
    for part in schedule.squadrons:
        for week in weeks_of(schedule, part, today):
            say()
            say(part.name, "bold")
            console().print(_grid(week))
            for line in gaps(week):
                console().print(text(line, "yellow"))
            console().print(text(" ".join(footnotes(week)), "dim"))


def show_jobs(schedule: DailySchedule, today: date) -> None:
    """Print the line's jobs that are not over."""
    rows = [
        (day_words(job.start), job.tail, job.check, day_words(job.end), job_days(job), squadron)
        for squadron, job in line_jobs(schedule, today)
    ]
    say("The line's jobs" if rows else "No check on the line is scheduled.", "bold")
    if rows:
        console().print(table(("From", "Tail", "Check", "Through", "Takes", "Squadron"), rows))


def _show_heading(schedule: DailySchedule) -> None:
    say(f"{schedule_title(schedule)}.", "bold")
    say(cover_text(schedule))
    for note in (note for part in schedule.squadrons for note in part.notes):
        say(note, "yellow")


def _grid(week: SquadronWeek) -> Table:
    rows: list[list[object]] = []
    is_narrow = console().width < _ROOMY_COLUMN * (len(week.days) + 1)
    for each in week.part.tails:
        tail = text(each.tail, "bold")
        if each.unknown:
            tail += text(f" {unknown_text(each.unknown)}", "not bold yellow")
        hours = f"{in_hours(flying):.1f}" if (flying := week.flying(each.tail)) else ""
        rows.append([tail, *(_cell(day.marks[each.tail], is_narrow) for day in week.days), hours])
    covered = []
    for day in week.days:
        asked, lacking = sum(go.asked for go in day.goes), sum(go.uncovered for go in day.goes)
        covered.append(text(f"{asked - lacking}/{asked}" * bool(asked), "red" * bool(lacking)))
    headers = "Tail", *(day_words(day.day) for day in week.days), "Hours"
    return table(headers, [*rows, ["Covered", *covered, ""]], numbers=[len(headers) - 1])


def _cell(marks: list[GridMark], is_narrow: bool) -> Text:
    words = [text(mark.words, _STYLES.get(mark.kind, "")) for mark in marks]
    return Text("\n" if is_narrow else ", ").join(words) if words else text("-", "dim")
