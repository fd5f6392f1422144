"""The daily schedule has the same words in the terminal, on a page and in a workbook."""

from collections.abc import Iterator

from planner.calendar.workdays import day_words
from planner.days.schedule import DailySchedule, ScheduledCheck, ScheduledSortie
from planner.reports.schedule.grid import SquadronWeek
from planner.words import counted, hours_text, listed


def week_words(week: SquadronWeek) -> str:
    """Name a week by its first day and its last."""
    return " to ".join(dict.fromkeys(day_words(week.days[place].day) for place in (0, -1)))


def schedule_title(schedule: DailySchedule) -> str:
    span = f"{day_words(schedule.as_of)} to {day_words(schedule.last_day)} {schedule.last_day.year}"
    return f"Schedule {schedule.id}, {span}, under plan {schedule.plan}"


def cover_text(schedule: DailySchedule) -> str:
    """Say how many of a schedule's sorties have a tail, and what else it lacks or holds."""
    parts = schedule.squadrons
    sorties, uncovered = sum(len(p.sorties) for p in parts), sum(len(p.uncovered) for p in parts)
    missing = sum(part.spares_missing(day) for part in parts for day in schedule.dates)
    words = [f"{sorties - uncovered:,} of {counted(sorties, 'sortie')} covered"]
    words += [f"{counted(missing, 'spare')} missing"] if missing else []
    words.append(f"{counted(sum(len(part.checks) for part in parts), 'check')} on the line")
    return f"{', '.join(words)}."


def go_text(sortie: ScheduledSortie) -> str:
    """Describe a go as in "Hoist at 09:00, 2.0 h, needs hoist"."""
    needs = f", needs {listed(sortie.needs)}" if sortie.needs else ""
    return f"{sortie.name} at {sortie.start}, {hours_text(sortie.duration)}{needs}"


def job_days(check: ScheduledCheck) -> str:
    """Say how long a check on the line takes."""
    days = counted(check.line_days, "working day") if check.line_days else "before the first sortie"
    return f"{days}, fixed" if check.is_fixed else days


def gaps(week: SquadronWeek) -> Iterator[str]:
    """Yield a sentence for each go of a week that lacks a tail, and one for its missing spares."""
    for day in week.days:
        for line in day.goes:
            if line.uncovered:
                go = f"{day_words(day.day)}, {line.sortie.name} at {line.sortie.start}"
                yield f"{go} lacks {line.uncovered} of {line.asked}: {line.why}."
    if short := [day_words(day.day) for day in week.days if day.spares_missing]:
        yield f"Short of spares on {listed(short)}."


def footnotes(week: SquadronWeek) -> Iterator[str]:
    """Yield the sentences that explain a week's grid."""
    if week.legend:
        yield f"{'; '.join(map(go_text, week.legend))}."
    if any(line.sortie.is_made_up for day in week.days for line in day.goes):
        yield "Where there is no tasking, the sorties are made up from the requirement."
    marks = [mark for day in week.days for own in day.marks.values() for mark in own]
    if quick := sorted({mark.words.rstrip("*") for mark in marks if mark.kind == "quick"}):
        yield f"Checks done before the day's first sortie: {listed(quick)}."
    if any(mark.words.endswith("*") for mark in marks):
        yield "* is fixed by hand."
    if any(each.unknown for each in week.part.tails):
        yield "A check marked unknown is not on record, so the schedule cannot keep to it."


def unknown_text(checks: tuple[str, ...]) -> str:
    """Name the checks whose state is unknown, to stand beside a tail."""
    return f"unknown: {', '.join(checks)}" if checks else ""
