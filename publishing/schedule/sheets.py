"""A daily schedule is a table for scripts, and a workbook for people."""

from collections.abc import Sequence

from planner.calendar.workdays import day_words
from planner.days.schedule import DailySchedule
from planner.reports.schedule.grid import day_of, line_jobs
from planner.reports.schedule.wording import job_days, schedule_title, unknown_text
from planner.words import in_hours
from saved_tables.writing import Rows, csv_bytes, xlsx_bytes


def schedule_csv(schedule: DailySchedule, for_the_line: bool) -> bytes:
    """Write a row for each sortie or, for the line, for each job."""
    headers, *rows = _jobs(schedule) if for_the_line else _sorties(schedule)
    return csv_bytes([[str(header).lower() for header in headers], *rows])


def schedule_workbook(
    schedule: DailySchedule, for_the_line: bool, warnings: Sequence[str]
) -> bytes:
    """Write the grid, the sorties, the spares and the jobs or, for the line, only the jobs."""
    if for_the_line:
        return xlsx_bytes({"Line": [*_jobs(schedule), *((each,) for each in warnings)]})
    spares = ((s.day, part.name, s.tail) for part in schedule.squadrons for s in part.spares)
    return xlsx_bytes(
        {
            "Schedule": _grid(schedule, warnings),
            "Sorties": _sorties(schedule),
            "Spares": [("Date", "Squadron", "Tail"), *spares],
            "Line": _jobs(schedule),
        }
    )


def _grid(schedule: DailySchedule, warnings: Sequence[str]) -> Rows:
    yield "Tail", "Squadron", "Note", *map(day_words, schedule.dates)
    # These stand above the figures, where nobody can miss them.
    yield from ((warning,) for warning in warnings)
    for part in schedule.squadrons:
        days = [day_of(part, day) for day in schedule.dates]
        for each in part.tails:
            cells = (", ".join(mark.words for mark in day.marks[each.tail]) or None for day in days)
            yield each.tail, part.name, unknown_text(each.unknown) or None, *cells
        if part.uncovered:
            counts = (sum(line.uncovered for line in day.goes) or None for day in days)
            yield "No tail", part.name, None, *counts
        yield from ((note,) for note in part.notes)
    yield ()
    yield (schedule_title(schedule),)


def _sorties(schedule: DailySchedule) -> Rows:
    yield "Date", "Squadron", "Name", "Start", "Hours", "Tail", "Why"
    for part in schedule.squadrons:
        for s in part.sorties:
            yield s.day, part.name, s.name, s.start, in_hours(s.duration), s.tail, s.why


def _jobs(schedule: DailySchedule) -> Rows:
    yield "Start", "End", "Tail", "Squadron", "Check", "Takes"
    for squadron, check in line_jobs(schedule, schedule.as_of):
        yield check.start, check.end, check.tail, squadron, check.check, job_days(check)
