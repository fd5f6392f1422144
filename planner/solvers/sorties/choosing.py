"""Each next window is drawn by chance, and most often around what the schedule still lacks."""

from collections.abc import Iterator
from itertools import cycle
from random import Random
from typing import NamedTuple

from planner.model.sorties.judge import SortieVerdict
from planner.model.sorties.problem import HELD_DAYS, SortieProblem
from planner.solvers.sorties.window import SortieWindow


class WindowShape(NamedTuple):
    """This is how many aircraft of one squadron a window has, its days and its effort."""

    aircraft: int
    days: int
    # In CP-SAT's deterministic time.
    effort: float
    # These aircraft are of another squadron, with which the first shares the line's slots.
    others: int = 0


# Small windows mend most for their time. The large ones move several checks at once.
_SHAPES = (
    WindowShape(8, 5, 0.02),
    WindowShape(4, 14, 0.02),
    WindowShape(3, 35, 0.02),
    WindowShape(4, 10, 0.03, others=3),
    WindowShape(7, 14, 0.12),
    WindowShape(4, 14, 0.02),
    WindowShape(8, 5, 0.02),
    WindowShape(3, 35, 0.02),
    WindowShape(5, 10, 0.03),
    WindowShape(12, 7, 0.08),
)
# This share of the windows is put around a trouble, while there is one.
_AIMED = 0.7
# A window's aircraft are drawn by a number from 0 to 1, less up to this for the promising ones.
_FAVOUR = 0.6
_FAR_OFF_PACE = 600


class WindowChooser:
    """A chooser gives the same windows for the same schedules, so that a search repeats."""

    def __init__(self, problem: SortieProblem) -> None:
        self._problem, self._random, self._shapes = problem, Random(0), cycle(_SHAPES)

    def next(self, now: SortieVerdict) -> SortieWindow:
        """Draw the next window at random, more often than not around a day that is in trouble."""
        problem, random, shape = self._problem, self._random, next(self._shapes)
        troubles = list(self._troubles(now))
        is_aimed = bool(troubles) and random.random() < _AIMED
        squadron, day = random.choice(troubles if is_aimed else list(problem.goes_on))
        before = random.randrange(shape.days // 3, shape.days)
        first = max(0, min(day - before, problem.days - shape.days))
        days = range(first, min(problem.days, first + shape.days))

        def rank(index: int) -> float:
            if all(each in problem.aircraft[index].absences for each in days):
                return 2
            promise = self._could_help(now, index, day) if is_aimed else self._off_pace(now, index)
            return random.random() - _FAVOUR * promise

        chosen = sorted(problem.members[squadron], key=rank)[: shape.aircraft]
        chosen += self._rivals(now, squadron, day)[: shape.others] if shape.others else []
        return SortieWindow(sorted(chosen), days, shape.effort)

    def _troubles(self, now: SortieVerdict) -> Iterator[tuple[str, int]]:
        """Yield the squadron and day of each open go, missing spare and held sortie that moved."""
        problem = self._problem
        goes = [go for go, seats in enumerate(now.open_seats) if seats]
        for index, (aircraft, duties) in enumerate(zip(problem.aircraft, now.duties, strict=True)):
            goes += sorted(aircraft.fixed_goes - duties.goes)
            goes += sorted(self._moved(now, index))
        yield from ((problem.goes[go].squadron, problem.goes[go].day) for go in goes)
        yield from (key for key, missing in now.missing_spares.items() if missing)

    def _moved(self, now: SortieVerdict, index: int) -> list[int]:
        """Return the goes of the held days that an aircraft has lost, though it is there."""
        problem = self._problem
        lost = problem.published[index].goes - now.duties[index].goes if problem.published else ()
        absences = problem.aircraft[index].absences
        return [
            g for g in lost if (day := problem.goes[g].day) <= HELD_DAYS and day not in absences
        ]

    def _could_help(self, now: SortieVerdict, index: int, day: int) -> bool:
        """Whether an aircraft is there but does not fly on a day, or has lost a go of its own."""
        problem, aircraft = self._problem, self._problem.aircraft[index]
        if aircraft.fixed_goes - now.duties[index].goes or self._moved(now, index):
            return True
        flies = any(problem.goes[go].day == day for go in now.duties[index].goes)
        return not (flies or day in aircraft.absences)

    def _off_pace(self, now: SortieVerdict, index: int) -> float:
        """Return how far an aircraft is from the plan's hours, from 0 to 1."""
        minutes = sum(self._problem.goes[go].minutes for go in now.duties[index].goes)
        return min(1, abs(minutes - self._problem.aircraft[index].pace[-1]) / _FAR_OFF_PACE)

    def _rivals(self, now: SortieVerdict, squadron: str, day: int) -> list[int]:
        """Return another squadron's aircraft, led by one whose check is near a day."""
        problem, random = self._problem, self._random

        def distance(index: int) -> float:
            jobs = (job for job in now.duties[index].jobs if problem.checks[job.check].line_days)
            return min((abs(job.start - day) for job in jobs), default=99) + 4 * random.random()

        others = [i for i, each in enumerate(problem.aircraft) if each.squadron != squadron]
        if not others:
            return []
        holder = min(others, key=distance)
        members = problem.members[problem.aircraft[holder].squadron]
        return sorted(members, key=lambda index: random.random() - (index == holder))
