"""The clerk's rule flies the tails that are furthest behind, and checks one once it is stopped."""

from collections import Counter

from planner.model.sorties.judge import SortieJudge, SortieVerdict
from planner.model.sorties.problem import HELD_DAYS, Assignment, Duties, LineJob, Need
from planner.model.sorties.walk import TailWalk

# A clerk who goes by pace compares each tail with where the plan has it so many days ahead.
_DAYS_AHEAD = 4


def by_the_clerk(judge: SortieJudge) -> SortieVerdict:
    """Return the clerk's schedule, which holds to the published one unless that costs more."""
    return _cheapest(judge, [_Clerk(judge, days, by_pace=False) for days in _days_to_hold(judge)])


def best_start(judge: SortieJudge, clerks: SortieVerdict) -> SortieVerdict:
    """Return the clerk's schedule or, if it is cheaper, that of a clerk who goes by pace."""
    paced = _cheapest(judge, [_Clerk(judge, days, by_pace=True) for days in _days_to_hold(judge)])
    return min(clerks, paced, key=lambda verdict: verdict.cost)


def _days_to_hold(judge: SortieJudge) -> list[int]:
    """List the numbers of published days that the clerk tries keeping as they were."""
    published = judge.problem.published_days
    return sorted({0, min(published, HELD_DAYS + 1), published})


def _cheapest(judge: SortieJudge, clerks: "list[_Clerk]") -> SortieVerdict:
    """Judge each clerk's schedule, and return the one that costs least."""
    return min((judge.verdict(each.schedule()) for each in clerks), key=lambda each: each.cost)


class _Clerk:
    """A clerk fills one day after another, and first takes what was published for `held` days."""

    def __init__(self, judge: SortieJudge, held: int, *, by_pace: bool) -> None:
        self.judge, self.problem, self.held, self.by_pace = judge, judge.problem, held, by_pace
        problem = self.problem
        self.walks = [TailWalk(problem, each) for each in problem.aircraft]
        self.slot_days = [problem.slot_days(each, each.fixed_jobs) for each in problem.aircraft]
        self.on_line = Counter(day for days in self.slot_days for day in days)
        self.taken = Counter(go for each in problem.aircraft for go in each.flown_goes)

    def schedule(self) -> Assignment:
        """Walk through the days, giving out checks, then sorties, then spares."""
        problem = self.problem
        for day in range(problem.days):
            self._start_checks(day)
            for squadron, members in problem.members.items():
                if goes := problem.goes_on.get((squadron, day)):
                    self._fill_goes(goes, members)
                    self._name_spares(squadron, members, day)
            for walk in self.walks:
                walk.end_day()
        return tuple(walk.duties for walk in self.walks)

    def _wishes(self, index: int) -> Duties:
        """Return what was published for an aircraft, while today is among the days to hold."""
        return self.problem.published[index] if self.walks[index].day < self.held else Duties()

    def _start_checks(self, day: int) -> None:
        """Begin a day's checks: those fixed by hand first, and then those that were published."""
        problem = self.problem
        for index, walk in enumerate(self.walks):
            for job in sorted(walk.aircraft.fixed_jobs):
                if job.start == day:
                    walk.begin(job)
            for job in sorted(self._wishes(index).jobs - walk.jobs):
                if job.start == day and problem.checks[job.check].line_days:
                    self._try_job(index, job)
        for index, walk in enumerate(self.walks):
            wished = (problem.goes[go].day for go in self._wishes(index).goes)
            if walk.grounding() or day in wished or day in self._wishes(index).spare_days:
                continue
            reserve = problem.reserves[walk.aircraft.squadron]
            stops = walk.stops(Need(max(1, reserve.minutes // 2), max(1, reserve.landings // 2)))
            long = [
                problem.checks[n]
                for n in stops
                if n in problem.checks
                if problem.checks[n].line_days
            ]
            if long:
                check = max(long, key=lambda each: (each.line_days, len(each.renews)))
                self._try_job(index, LineJob(day, check.name))

    def _try_job(self, index: int, job: LineJob) -> None:
        """Start a job if its aircraft may, is fixed to no go meanwhile, and a slot is free."""
        problem, walk = self.problem, self.walks[index]
        if not walk.may_begin(job.check):
            return
        if any(problem.goes[go].day in problem.days_held(job) for go in walk.aircraft.fixed_goes):
            return
        days = problem.slot_days(walk.aircraft, frozenset([job])) - self.slot_days[index]
        if all(self.on_line[day] < self.judge.slots_on(day) for day in days):
            walk.begin(job)
            self.slot_days[index] |= days
            self.on_line.update(days)

    def _fill_goes(self, goes: list[int], members: list[int]) -> None:
        """Fill a day's goes: with fixed tails, then published ones, and then by priority."""
        for go in goes:
            self._seat(go, [i for i in members if go in self.walks[i].aircraft.fixed_goes])
        for go in goes:
            self._seat(go, [i for i in members if go in self._wishes(i).goes])
        asked = self.problem.goes
        for go in sorted(goes, key=lambda go: (asked[go].priority, -len(asked[go].needs))):
            self._seat(go, sorted(members, key=self._claim, reverse=True))

    def _seat(self, go: int, candidates: list[int]) -> None:
        """Put the candidates that can fly a go on it, in order, until it is full."""
        for walk in map(self.walks.__getitem__, candidates):
            if self.taken[go] >= self.problem.goes[go].aircraft:
                return
            if not walk.objection(go, may_check=True):
                walk.do_quick_checks(walk.need_with(go))
                walk.fly(go)
                self.taken[go] += 1

    def _claim(self, index: int) -> tuple[bool, int]:
        """Rank an aircraft for a sortie: one that flies today anyway, then the furthest behind."""
        walk = self.walks[index]
        pace = walk.aircraft.pace
        day = min(walk.day + _DAYS_AHEAD, len(pace) - 1) if self.by_pace else -1
        return bool(walk.today), pace[day] - walk.minutes_so_far

    def _name_spares(self, squadron: str, members: list[int], day: int) -> None:
        """Name a squadron's spares for a day, first those that were published as spares."""
        able = [i for i in members if not self.walks[i].objection_as_spare(may_check=True)]
        need = self.problem.spare_needs[squadron, day]
        able.sort(key=lambda i: (day not in self._wishes(i).spare_days, self.walks[i].stops(need)))
        for index in able[: self.problem.spares[squadron]]:
            self.walks[index].do_quick_checks(need)
            self.walks[index].spare_days.add(day)
