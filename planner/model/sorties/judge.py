"""One judge replays every daily schedule, refuses any that breaks a rule, and prices the rest."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from planner.model.judge import RuleError
from planner.model.sorties import costs
from planner.model.sorties.problem import Assignment, Duties, LineAircraft, LineJob, SortieProblem
from planner.model.sorties.walk import TailWalk

# The judge forgets the aircraft that it has replayed once it holds so many.
_MOST_REMEMBERED = 5_000


@dataclass(frozen=True, slots=True)
class SortieVerdict:
    """This is a schedule that obeys the rules, with its cost and what it leaves open."""

    duties: Assignment
    cost: int
    # For each go, its sorties that have no tail.
    open_seats: list[int]
    # By squadron and day.
    missing_spares: dict[tuple[str, int], int]
    # By day, the aircraft that hold a slot.
    on_line: Counter[int]
    # For each aircraft, the part of the cost that is its own.
    own_costs: list[int]

    @property
    def uncovered(self) -> int:
        return sum(self.open_seats)


class _Replayed(NamedTuple):
    cost: int
    slot_days: set[int]


class SortieJudge:
    """A judge remembers the aircraft that it has replayed, so a small change is judged quickly."""

    def __init__(self, problem: SortieProblem) -> None:
        self.problem = problem
        self.prices = costs.uncovered_prices(problem)
        self.fix_price = costs.broken_fix_price(self.prices)
        self._fixed_on_line = Counter(
            day for each in problem.aircraft for day in problem.slot_days(each, each.fixed_jobs)
        )
        self._replayed: dict[tuple[int, Duties], _Replayed] = {}

    def slots_on(self, day: int) -> int:
        """Return the line's slots on a day. Jobs under way keep theirs if the number is cut."""
        return max(self.problem.slots, self._fixed_on_line[day])

    def verdict(self, duties: Assignment) -> SortieVerdict:
        """Judge a schedule. Raises RuleError, with the first rule that it breaks."""
        problem = self.problem
        if len(self._replayed) > _MOST_REMEMBERED:
            self._replayed.clear()
        open_seats = [go.aircraft for go in problem.goes]
        missing = {key: problem.spares[key[0]] for key in problem.goes_on}
        on_line, own_costs = Counter[int](), []
        for index, (aircraft, own) in enumerate(zip(problem.aircraft, duties, strict=True)):
            if (replayed := self._replayed.get((index, own))) is None:
                replayed = self._replayed[index, own] = self._replay(index, own)
            own_costs.append(replayed.cost)
            on_line.update(replayed.slot_days)
            for go in own.goes:
                open_seats[go] -= 1
            for day in own.spare_days:
                missing[aircraft.squadron, day] -= 1
        if min([*open_seats, *missing.values()], default=0) < 0:
            raise RuleError("it has more tails or spares than were asked for")
        for day, count in on_line.items():
            if count > self.slots_on(day):
                raise RuleError(f"{count} aircraft are on the line on {problem.date_of(day)}")
        cost = sum(seats * price for seats, price in zip(open_seats, self.prices, strict=True))
        cost += costs.MISSING_SPARE * sum(missing.values()) + sum(own_costs)
        return SortieVerdict(duties, cost, open_seats, missing, on_line, own_costs)

    def cheaper(self, verdict: SortieVerdict, index: int, own: Duties) -> SortieVerdict:
        """Return a schedule with other duties for one aircraft, if that is sound and costs less."""
        try:
            # Most faults are the aircraft's own, which are far quicker to find.
            self._replayed[index, own] = self._replay(index, own)
            found = self.verdict((*verdict.duties[:index], own, *verdict.duties[index + 1 :]))
        except RuleError:
            return verdict
        return found if found.cost < verdict.cost else verdict

    def _replay(self, index: int, duties: Duties) -> _Replayed:
        problem, aircraft = self.problem, self.problem.aircraft[index]
        walk, cost = TailWalk(problem, aircraft), 0
        for jobs, goes in walk.follow(duties):
            if fault := next(filter(None, _take_day(walk, duties, jobs, goes)), None):
                raise RuleError(f"{aircraft.tail} on {problem.date_of(walk.day)}: {fault}")
            if walk.day in aircraft.milestones:
                cost += costs.OFF_PACE * abs(walk.minutes_so_far - aircraft.pace[walk.day])
        if walk.duties != duties or not aircraft.fixed_jobs <= duties.jobs:
            raise RuleError(f"{aircraft.tail} lacks what is flown or fixed, or has other days")
        slot_days = problem.slot_days(aircraft, duties.jobs)
        cost += costs.LINE_DAY * len(slot_days & problem.line_places.keys())
        long_jobs = (job for job in duties.jobs if problem.checks[job.check].line_days)
        cost += sum(costs.job_price(problem, aircraft, job) for job in long_jobs)
        cost += self.fix_price * len(aircraft.fixed_goes - duties.goes)
        cost += self._imminent(aircraft, walk) + self._changes(index, duties)
        return _Replayed(cost, slot_days)

    def _imminent(self, aircraft: LineAircraft, walk: TailWalk) -> int:
        """Price the longest check that an aircraft is about to need, and has not begun."""
        problem = self.problem
        begun = {name for job in walk.under_way for name in problem.checks[job.check].renews}
        names = set(walk.stops(problem.reserves[aircraft.squadron])) - begun
        return max((costs.imminent_price(problem, name) for name in names), default=0)

    def _changes(self, index: int, duties: Duties) -> int:
        """Price what an aircraft's duties change of the published ones."""
        problem = self.problem
        if not problem.published:
            return 0
        before = problem.published[index]
        days = [problem.goes[go].day for go in before.goes - duties.goes]
        moved = before.jobs ^ duties.jobs
        days += [job.start for job in moved if problem.checks[job.check].line_days]
        spares = sum(map(costs.spare_change_price, before.spare_days - duties.spare_days))
        return spares + sum(costs.change_price(problem, day) for day in days)


def _take_day(
    walk: TailWalk, duties: Duties, jobs: list[LineJob], goes: list[int]
) -> Iterator[str]:
    """Give a walk one day's duties, and yield each rule that they break."""
    for job in jobs:
        if not walk.may_begin(job.check):
            yield f"{job.check} cannot start"
        walk.begin(job)
    for index in goes:
        if objection := walk.objection(index):
            yield f"it cannot fly {walk.problem.goes[index].name} ({' '.join(objection).strip()})"
        walk.fly(index)
    if walk.day in duties.spare_days:
        if objection := walk.objection_as_spare():
            yield f"it cannot be a spare ({' '.join(objection).strip()})"
        walk.spare_days.add(walk.day)
