"""A new schedule starts from what was published, what has been flown today, and what is fixed."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from datetime import date

from planner.calendar.periods import DAY
from planner.days.schedule import DailySchedule, ScheduledCheck
from planner.ledger.aircraft import AircraftState
from planner.ledger.entries import CheckFix, Flight, SortieFix
from planner.ledger.state import WingState
from planner.ledger.tasking import clock_text
from planner.model.sorties.problem import HELD_DAYS, Duties, LineAircraft, LineJob, SortieProblem
from planner.model.sorties.walk import may_start

# A logged take-off is taken for a go only if it is within so many minutes of that go's start.
_NEAR_MINUTES = 120


def with_published(
    problem: SortieProblem, state: WingState, schedule: DailySchedule
) -> SortieProblem:
    """Add what is left of the last schedule. Its checks that have begun are taken as under way."""
    indexes, today = _go_indexes(problem), problem.today
    goes, spares, checks = defaultdict(set), defaultdict(set), defaultdict(list)
    for part in schedule.squadrons:
        for sortie in part.sorties:
            key = part.name, (sortie.day - today).days, sortie.name, sortie.start
            if sortie.tail and key in indexes:
                goes[part.name, sortie.tail].add(indexes[key])
        for spare in part.spares:
            if (part.name, day := (spare.day - today).days) in problem.goes_on:
                spares[part.name, spare.tail].add(day)
        for check in part.checks:
            checks[check.tail].append(check)
    fleet, published = [], []
    for aircraft in problem.aircraft:
        key_of_tail, record = (aircraft.squadron, aircraft.tail), state.aircraft[aircraft.tail]
        to_do = _not_done_early(checks[aircraft.tail], record, schedule.as_of)
        open_checks = [each for each in to_do if _is_open(each, record, problem)]
        jobs = {LineJob((each.start - today).days, each.check) for each in open_checks}
        jobs = {job for job in jobs if _stands(problem, aircraft, job)}
        fleet.append(replace(aircraft, fixed_jobs=frozenset(j for j in jobs if j.start < 0)))
        own = goes[key_of_tail], spares[key_of_tail]
        published.append(Duties(frozenset(own[0]), frozenset(own[1]), frozenset(jobs)))
    days = min(problem.days, max(0, (schedule.last_day - today).days + 1))
    return replace(problem, aircraft=tuple(fleet), published=tuple(published), published_days=days)


def with_flown(problem: SortieProblem, flights: Iterable[Flight]) -> SortieProblem:
    """Put each of today's logged flights in the go that it most likely was, if that has room."""
    places = {aircraft.tail: place for place, aircraft in enumerate(problem.aircraft)}
    todays = [f for f in flights if f.day == problem.today and f.duration and f.tail in places]
    flown, seconds, taken = defaultdict[int, set[int]](set), Counter[int](), Counter[int]()
    pairs = []
    for number, flight in enumerate(todays):
        place = places[flight.tail]
        seconds[place] += flight.duration
        published = problem.published[place].goes if problem.published else frozenset()
        for index in problem.goes_on.get((problem.aircraft[place].squadron, 0), ()):
            go = problem.goes[index]
            gap = 0 if flight.takeoff is None else abs(flight.takeoff // 60 - go.start)
            is_own = index in published
            if gap <= _NEAR_MINUTES and set(go.needs) <= set(problem.aircraft[place].has):
                pairs.append(((not is_own, gap, go.start), number, place, index))
    matched: set[int] = set()
    for _, number, place, index in sorted(pairs):
        has_room = taken[index] < problem.goes[index].aircraft and index not in flown[place]
        if number not in matched and has_room:
            matched.add(number)
            flown[place].add(index)
            taken[index] += 1
    fleet = (
        replace(each, flown_goes=frozenset(flown[place]), flown_minutes=-(-seconds[place] // 60))
        for place, each in enumerate(problem.aircraft)
    )
    return replace(problem, aircraft=tuple(fleet))


def with_fixes(
    problem: SortieProblem, state: WingState, fixes: Sequence[SortieFix | CheckFix]
) -> tuple[SortieProblem, list[tuple[SortieFix | CheckFix, str]]]:
    """Add the officer's fixes, oldest first. Also return those that cannot hold, each with why."""
    indexes, fleet = _go_indexes(problem), {each.tail: each for each in problem.aircraft}
    dropped: list[tuple[SortieFix | CheckFix, str]] = []
    for fix in fixes:
        day, aircraft = (fix.day - problem.today).days, fleet.get(fix.tail)
        if aircraft is None or not 0 <= day < problem.days:
            continue
        if isinstance(fix, SortieFix):
            key = aircraft.squadron, day, fix.name, clock_text(fix.takeoff // 60)
            if key in indexes:
                fleet[fix.tail] = replace(aircraft, fixed_goes=aircraft.fixed_goes | {indexes[key]})
            else:
                dropped.append((fix, "its squadron has no such sortie at the time that was fixed"))
        elif state.aircraft[fix.tail].record_of(fix.check).done_on != fix.day:
            job = LineJob(day, fix.check)
            if why := _why_not_fixed(problem, list(fleet.values()), aircraft, job):
                dropped.append((fix, why))
            else:
                fleet[fix.tail] = replace(aircraft, fixed_jobs=aircraft.fixed_jobs | {job})
    return replace(problem, aircraft=tuple(fleet.values())), dropped


def _why_not_fixed(
    problem: SortieProblem, fleet: list[LineAircraft], aircraft: LineAircraft, job: LineJob
) -> str | None:
    if job.check not in aircraft.checks:
        return "it has no such check to do on the line"
    if problem.checks[job.check].line_days and job.start not in problem.line_places:
        return "the line does not work on that day"
    if not may_start(problem, aircraft, job):
        return "it is away then"
    if job.start == 0 and aircraft.flown_minutes:
        return "it has flown today"
    others = (each for each in fleet if each is not aircraft)
    held = Counter(day for each in others for day in problem.slot_days(each, each.fixed_jobs))
    if any(held[day] >= problem.slots for day in problem.slot_days(aircraft, frozenset([job]))):
        return "checks that are fixed or under way hold every slot"
    return None


def _go_indexes(problem: SortieProblem) -> dict[tuple[str, int, str, str], int]:
    return {
        (go.squadron, go.day, go.name, clock_text(go.start)): index
        for index, go in enumerate(problem.goes)
    }


def _not_done_early(
    checks: Iterable[ScheduledCheck], record: AircraftState, made_for: date
) -> Iterator[ScheduledCheck]:
    """Yield a schedule's jobs, less the first of each check that was done since it was made."""
    seen = set()
    for job in sorted(checks, key=lambda each: each.start):
        done_on = record.record_of(job.check).done_on or date.min
        if job.check in seen or done_on < made_for:
            yield job
        seen.add(job.check)


def _is_open(check: ScheduledCheck, record: AircraftState, problem: SortieProblem) -> bool:
    """Whether a published check is still to come or under way, as far as the record tells."""
    done_on = record.record_of(check.check).done_on or date.min
    was_done = done_on >= check.start - HELD_DAYS * DAY
    has_flown_since = (record.last_flown_on or date.min) >= check.start
    return check.end >= problem.today and not (was_done or has_flown_since)


def _stands(problem: SortieProblem, aircraft: LineAircraft, job: LineJob) -> bool:
    """Whether a published job still suits the settings, and has a day left in the schedule."""
    is_possible = job.check in aircraft.checks and job.start < problem.days
    return is_possible and may_start(problem, aircraft, job) and problem.last_day(job) >= 0
