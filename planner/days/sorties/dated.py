"""A solution of the daily schedule's problem gets its dates, tails and reasons, by squadron."""

from collections import defaultdict
from collections.abc import Iterator

from planner.days.schedule import (
    ScheduledCheck,
    ScheduledSortie,
    ScheduledSpare,
    ScheduledTail,
    SquadronSchedule,
)
from planner.days.sorties.posed import PosedSchedule
from planner.days.sorties.why_not import why_uncovered, why_unfixed
from planner.ledger.entries import CheckFix
from planner.ledger.state import natural
from planner.ledger.tasking import clock_text
from planner.model.sorties.judge import SortieVerdict
from planner.model.sorties.obstacles import obstacles


def squadron_schedules(
    posed: PosedSchedule, verdict: SortieVerdict
) -> tuple[SquadronSchedule, ...]:
    """Return each squadron's part of a schedule, made only of its own aircraft and goes."""
    dating = _Dating(posed, verdict)
    return tuple(map(dating.part, sorted(posed.problem.members, key=natural)))


class _Dating:
    def __init__(self, posed: PosedSchedule, verdict: SortieVerdict) -> None:
        self.posed, self.problem, self.verdict = posed, posed.problem, verdict
        self.fliers: dict[int, list[int]] = defaultdict(list)
        wanting = {go for go, seats in enumerate(verdict.open_seats) if seats}
        for index, duties in enumerate(verdict.duties):
            wanting |= self.problem.aircraft[index].fixed_goes - duties.goes
            for go in duties.goes:
                self.fliers[go].append(index)
        self.obstacles = obstacles(self.problem, verdict, sorted(wanting))

    def part(self, squadron: str) -> SquadronSchedule:
        problem, members = self.problem, self.problem.members[squadron]
        goes = [index for index, go in enumerate(problem.goes) if go.squadron == squadron]
        spares = (
            ScheduledSpare(problem.date_of(day), problem.aircraft[index].tail)
            for index in members
            for day in self.verdict.duties[index].spare_days
        )
        checks = (check for index in members for check in self._checks(index))
        return SquadronSchedule(
            squadron,
            tails=tuple(map(self._tail, members)),
            sorties=tuple(sortie for go in goes for sortie in self._sorties(go)),
            spares=tuple(sorted(spares, key=lambda spare: spare.day)),
            checks=tuple(sorted(checks, key=lambda check: check.start)),
            spares_wanted=problem.spares[squadron],
            notes=tuple(note for index in members for note in self._notes(index)),
        )

    def _tail(self, index: int) -> ScheduledTail:
        problem, aircraft = self.problem, self.problem.aircraft[index]
        absences = sorted(each for each in aircraft.absences.items() if each[0] < problem.days)
        dated = tuple((problem.date_of(day), absence) for day, absence in absences)
        return ScheduledTail(aircraft.tail, dated, self.posed.unknown[aircraft.tail])

    def _sorties(self, index: int) -> Iterator[ScheduledSortie]:
        problem, go, seats = self.problem, self.problem.goes[index], self.verdict.open_seats[index]
        why = seats and why_uncovered(problem, self.verdict.duties, go, self.obstacles[index])
        for flier in [*map(problem.aircraft.__getitem__, self.fliers[index]), *[None] * seats]:
            yield ScheduledSortie(
                day=problem.date_of(go.day),
                name=go.name,
                start=clock_text(go.start),
                duration=go.duration,
                landings=go.landings,
                tail=flier.tail if flier else None,
                why=None if flier else str(why),
                needs=go.needs,
                priority=go.priority,
                is_made_up=go.is_made_up,
                is_flown=flier is not None and index in flier.flown_goes,
                is_fixed=flier is not None and index in flier.fixed_goes,
            )

    def _checks(self, index: int) -> Iterator[ScheduledCheck]:
        problem, aircraft = self.problem, self.problem.aircraft[index]
        for job in sorted(self.verdict.duties[index].jobs):
            days = problem.date_of(job.start), problem.date_of(problem.last_day(job))
            is_fixed = job.start >= 0 and job in aircraft.fixed_jobs
            line_days = problem.checks[job.check].line_days
            part = self.posed.parts.get((aircraft.tail, job.check), (None, ""))
            yield ScheduledCheck(aircraft.tail, job.check, *days, line_days, is_fixed, *part)

    def _notes(self, index: int) -> Iterator[str]:
        """Yield a sentence for each of an aircraft's fixes that the schedule does not keep."""
        problem, aircraft = self.problem, self.problem.aircraft[index]
        for fix, why in self.posed.dropped:
            if fix.tail == aircraft.tail:
                what = fix.check if isinstance(fix, CheckFix) else fix.name
                yield f"The fix of {fix.tail} to {what} on {fix.day} is not kept: {why}."
        for lost in sorted(aircraft.fixed_goes - self.verdict.duties[index].goes):
            go, why = problem.goes[lost], why_unfixed(problem, self.obstacles[lost][index])
            day = problem.date_of(go.day)
            yield f"The fix of {aircraft.tail} to {go.name} on {day} is not kept: {why}."
