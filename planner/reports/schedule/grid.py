"""A squadron's schedule is a grid of tails by days, one week at a time."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import date
from itertools import groupby
from typing import NamedTuple

from planner.days.schedule import DailySchedule, ScheduledCheck, ScheduledSortie, SquadronSchedule
from planner.units import Seconds

_ABSENCES = {"stay": "dock", "down": "down", "away": "away", "overdue": "overdue"}


class GridMark(NamedTuple):
    """This is one thing that a tail does on a day."""

    # It is "sortie", "spare", "check", "quick" for a check before the flying, "absent", or
    # "unfit" for a tail that is absent though it has a duty.
    kind: str
    words: str


@dataclass(frozen=True, slots=True)
class GoLine:
    """This is one go on one day, with the tails that fly it."""

    # Any one of its sorties, which all ask for the same.
    sortie: ScheduledSortie
    tails: list[str]
    uncovered: int
    why: str | None

    @property
    def asked(self) -> int:
        return len(self.tails) + self.uncovered


@dataclass(frozen=True, slots=True)
class SquadronDay:
    """This is all that a squadron does on one day."""

    day: date
    goes: list[GoLine]
    spares: list[str]
    spares_missing: int
    checks: list[ScheduledCheck]
    # By tail.
    marks: dict[str, list[GridMark]]


@dataclass(frozen=True, slots=True)
class SquadronWeek:
    """A week has those of its days on which a squadron flies, or a check starts or ends."""

    part: SquadronSchedule
    days: list[SquadronDay]

    def flying(self, tail: str) -> Seconds:
        """Return what a tail flies in this week."""
        lines = (line for day in self.days for line in day.goes)
        return sum(line.sortie.duration for line in lines if tail in line.tails)

    @property
    def printed_lines(self) -> int:
        """Estimate the lines that it takes on paper, from the characters that a cell holds."""
        width = 100 // len(self.days)
        cells = ([day.marks[each.tail] for day in self.days] for each in self.part.tails)
        longest = (max(sum(len(m.words) + 2 for m in cell) for cell in row) for row in cells)
        lines = zip(longest, self.part.tails, strict=True)
        gaps = sum(line.uncovered > 0 for day in self.days for line in day.goes)
        return 2 * gaps + sum(max(1 + size // width, 1 + len(t.unknown)) for size, t in lines)

    @property
    def legend(self) -> list[ScheduledSortie]:
        """Return one sortie for each different go of the week, by its start."""
        sorties = (line.sortie for day in self.days for line in day.goes)
        kinds = {(s.start, s.name, s.duration, s.needs): s for s in sorties}
        return [kinds[key] for key in sorted(kinds)]


def weeks_of(schedule: DailySchedule, part: SquadronSchedule, first: date) -> list[SquadronWeek]:
    """Return a squadron's weeks, from Monday to Sunday, without the days before `first`."""
    busy = {sortie.day for sortie in part.sorties}
    busy |= {day for check in part.checks for day in (check.start, check.end)}
    dates = [day for day in schedule.dates if day >= first and day in busy]
    by_week = groupby(dates, lambda day: day.isocalendar()[:2])
    return [SquadronWeek(part, [day_of(part, day) for day in days]) for _, days in by_week]


def day_of(part: SquadronSchedule, day: date) -> SquadronDay:
    """Gather what a squadron does on a day."""
    sorties = [sortie for sortie in part.sorties if sortie.day == day]
    goes = [_line(list(go)) for _, go in groupby(sorties, lambda s: (s.start, s.name))]
    spares = [spare.tail for spare in part.spares if spare.day == day]
    checks = [check for check in part.checks if check.start <= day <= check.end]
    marks: dict[str, list[GridMark]] = defaultdict(list)
    for each in part.tails:
        marks[each.tail] += [GridMark("absent", _ABSENCES[a]) for d, a in each.absences if d == day]
    for check in checks:
        kind = "check" if check.line_days else "quick"
        marks[check.tail].append(GridMark(kind, check.check + "*" * check.is_fixed))
    names = [line.sortie.name for line in goes]
    for sortie in sorties:
        name = f"{sortie.name} {sortie.start}" if names.count(sortie.name) > 1 else sortie.name
        if sortie.tail:
            marks[sortie.tail].append(GridMark("sortie", name + "*" * sortie.is_fixed))
    for tail in spares:
        marks[tail].append(GridMark("spare", "spare"))
    for tail in {*spares, *(sortie.tail for sortie in sorties if sortie.tail)}:
        marks[tail] = [m._replace(kind="unfit") if m.kind == "absent" else m for m in marks[tail]]
    return SquadronDay(day, goes, spares, part.spares_missing(day), checks, dict(marks))


def line_jobs(schedule: DailySchedule, first: date) -> list[tuple[str, ScheduledCheck]]:
    """Return the line's jobs that are not over before `first`, by day, each with its squadron."""
    jobs = [(p.name, check) for p in schedule.squadrons for check in p.checks if check.end >= first]
    return sorted(jobs, key=lambda job: (job[1].start, -job[1].line_days))


def _line(sorties: list[ScheduledSortie]) -> GoLine:
    tails = [sortie.tail for sortie in sorties if sortie.tail]
    return GoLine(sorties[0], tails, len(sorties) - len(tails), sorties[-1].why)
