"""One aircraft lives through a schedule day by day. Every rule about one aircraft is here."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Literal, NamedTuple

from planner.model.sorties.problem import (
    Absence,
    Duties,
    LineAircraft,
    LineJob,
    Need,
    SortieProblem,
)


class Objection(NamedTuple):
    """This is why an aircraft cannot fly, with the name of the check or the go in its way."""

    kind: Absence | Literal["unfit", "in_check", "turn", "long_day", "limit", "flies"]
    name: str = ""


class TailWalk:
    """A walk holds one aircraft's limits on its present day, with the duties taken so far."""

    def __init__(self, problem: SortieProblem, aircraft: LineAircraft) -> None:
        self.problem, self.aircraft, self.day = problem, aircraft, 0
        # For each allowance, before the sorties that the walk has given it today.
        self.left = [each.left for each in aircraft.allowances]
        self.today, self.yesterday = sorted(aircraft.flown_goes), list[int]()
        self.used, self.minutes_so_far = Need(), 0
        self.goes, self.spare_days, self.jobs = set(self.today), set[int](), set[LineJob]()
        # The last day of each job under way.
        self.under_way: dict[LineJob, int] = {}
        for job in sorted(aircraft.fixed_jobs):
            if job.start < 0:
                self.begin(job)

    @property
    def duties(self) -> Duties:
        return Duties(frozenset(self.goes), frozenset(self.spare_days), frozenset(self.jobs))

    @property
    def has_flown_today(self) -> bool:
        """Whether the record has a flight of the walk's present day."""
        return self.day == 0 and self.aircraft.flown_minutes > 0

    def begin(self, job: LineJob) -> None:
        """Start a job. A quick check renews its limits at once."""
        self.jobs.add(job)
        if self.problem.checks[job.check].line_days:
            self.under_way[job] = self.problem.last_day(job)
        else:
            self._renew(self.problem.checks[job.check].renews)

    def fly(self, index: int) -> None:
        """Give it one of today's goes."""
        go = self.problem.goes[index]
        self.today.append(index)
        self.goes.add(index)
        self.used = Need(self.used.minutes + go.minutes, self.used.landings + go.landings)
        self.minutes_so_far += go.minutes

    def end_day(self) -> None:
        """Renew what ends today, take the day off every limit, and move on to the next."""
        for job in [job for job, last in self.under_way.items() if last <= self.day]:
            del self.under_way[job]
            self._renew(self.problem.checks[job.check].renews)
        self._renew(self.aircraft.renewals.get(self.day, ()))
        for place, allowance in enumerate(self.aircraft.allowances):
            self.left[place] -= getattr(self.used, allowance.unit)
        self.day, self.yesterday, self.today, self.used = self.day + 1, self.today, [], Need()

    def stops(self, need: Need) -> list[str]:
        """Return the checks that so much flying today would overrun, each once."""
        limits = zip(self.aircraft.allowances, self.left, strict=True)
        overrun = (each.check for each, left in limits if left < getattr(need, each.unit))
        return list(dict.fromkeys(overrun))

    def need_with(self, index: int) -> Need:
        """Return what today's flying would take with one more go."""
        go = self.problem.goes[index]
        return Need(self.used.minutes + go.minutes, self.used.landings + go.landings)

    def grounding(self) -> Objection | None:
        """Return what keeps it from flying at all today, apart from its limits."""
        if absence := self.aircraft.absences.get(self.day):
            return Objection(absence)
        if self.under_way:
            return Objection("in_check", max(self.under_way, key=self.under_way.__getitem__).check)
        return None

    def objection(self, index: int, *, may_check: bool = False) -> Objection | None:
        """Return why it cannot fly one more go today. With `may_check`, quick checks are free."""
        problem, go = self.problem, self.problem.goes[index]
        is_fit = go.squadron == self.aircraft.squadron and set(go.needs) <= set(self.aircraft.has)
        if not is_fit:
            return Objection("unfit")
        if grounding := self.grounding():
            return grounding
        for other in (*self.today, *self.yesterday):
            if problem.clash(problem.goes[other], go):
                return Objection("turn", problem.goes[other].name)
        need = self.need_with(index)
        if need.minutes + self.has_flown_today * self.aircraft.flown_minutes > problem.most_minutes:
            return Objection("long_day")
        return self.limit(need, may_check=may_check)

    def objection_as_spare(self, *, may_check: bool = False) -> Objection | None:
        """Return why it cannot be a spare today. With `may_check`, quick checks are free."""
        need = self.problem.spare_needs.get((self.aircraft.squadron, self.day))
        if need is None:
            return Objection("unfit")
        if self.today or self.has_flown_today:
            return Objection("flies")
        return self.grounding() or self.limit(need, may_check=may_check)

    def may_begin(self, check: str) -> bool:
        """Whether a check may start today, leaving aside the slots that other aircraft hold."""
        if check not in self.aircraft.checks or self.has_flown_today:
            return False
        return may_start(self.problem, self.aircraft, LineJob(self.day, check))

    def do_quick_checks(self, need: Need) -> None:
        """Do the quick checks that so much flying would overrun, those that clear most first."""
        checks = self.problem.checks
        while quick := [name for name in self.stops(need) if self._is_curable(name, need)]:
            self.begin(LineJob(self.day, max(quick, key=lambda name: len(checks[name].renews))))

    def follow(self, duties: Duties) -> Iterator[tuple[list[LineJob], list[int]]]:
        """Yield each day's jobs and goes still to fly, for the caller to take, and end the day."""
        jobs, goes = defaultdict(list), defaultdict(list)
        for job in sorted(duties.jobs):
            jobs[job.start].append(job)
        for index in sorted(duties.goes - self.aircraft.flown_goes):
            goes[self.problem.goes[index].day].append(index)
        while self.day < self.problem.days:
            yield jobs[self.day], goes[self.day]
            self.end_day()

    def limit(self, need: Need, *, may_check: bool) -> Objection | None:
        """Return the first check that stops so much flying today."""
        for name in self.stops(need):
            if not (may_check and self._is_curable(name, need)):
                return Objection("limit", name)
        return None

    def _is_curable(self, name: str, need: Need) -> bool:
        """Whether a check is a quick one that, done this morning, allows so much flying."""
        check = self.problem.checks.get(name)
        if check is None or check.line_days or LineJob(self.day, name) in self.jobs:
            return False
        return self.may_begin(name) and all(
            self._renewed(place) >= getattr(need, allowance.unit)
            for place, allowance in enumerate(self.aircraft.allowances)
            if allowance.check == name
        )

    def _renew(self, checks: tuple[str, ...]) -> None:
        for place, allowance in enumerate(self.aircraft.allowances if checks else ()):
            if allowance.check in checks:
                self.left[place] = self._renewed(place)

    def _renewed(self, place: int) -> int:
        allowance, overrun = self.aircraft.allowances[place], -self.left[place]
        is_repaid = allowance.repays_overrun and 0 < overrun < allowance.interval
        return allowance.interval - overrun * is_repaid


def may_start(problem: SortieProblem, aircraft: LineAircraft, job: LineJob) -> bool:
    """Whether a job keeps to the line's working days, with its aircraft at home throughout."""
    if problem.checks[job.check].line_days and job.start not in problem.line_places:
        return False
    days = range(job.start, problem.last_day(job) + 1)
    return all(aircraft.absences.get(day) != "away" for day in days)


def with_quick_checks(problem: SortieProblem, aircraft: LineAircraft, duties: Duties) -> Duties:
    """Return the duties with each quick check added on the last day that their flying allows."""
    walk = TailWalk(problem, aircraft)
    for jobs, goes in walk.follow(duties):
        for job in jobs:
            walk.begin(job)
        for index in goes:
            walk.fly(index)
        spare_need = problem.spare_needs.get((aircraft.squadron, walk.day))
        if spare_need and not walk.grounding():
            # On an idle aircraft this does the checks whose dates have come.
            walk.do_quick_checks(spare_need if walk.day in duties.spare_days else walk.used)
    return Duties(duties.goes, duties.spare_days, frozenset(walk.jobs))
