"""The officer fixes a tail to a sortie or a check to a day, and frees either again."""

from dataclasses import dataclass, replace
from datetime import date

from planner.calendar.periods import DAY
from planner.days.sorties.posed import ScheduleFacts, pose_schedule
from planner.errors import InputError
from planner.ledger.entries import CheckFix, SortieFix
from planner.ledger.line import MOST_DAYS
from planner.ledger.matching.owners import check_on
from planner.ledger.tasking import clock_text
from planner.model.instance import PHASE
from planner.model.sorties.problem import SortieProblem
from planner.remedies import Command, Option
from planner.words import listed, one_of
from service.schedules.facts import read_facts
from service.wing import Wing
from storage.ingest.fixes import record_fixes, standing_fixes
from storage.ingest.orders import Orders

_ABSENT = {"stay": "is in a dock", "down": "is down", "away": "is away"}


@dataclass(frozen=True, slots=True)
class FixRequest:
    """This asks for an aircraft to fly a sortie on a day, or to start a check on it."""

    tail: str
    day: date
    sortie: str | None = None
    # As HH:MM, where that day has several sorties of the name.
    start: str | None = None
    check: str | None = None


def fix(wing: Wing, request: FixRequest, as_of_day: date | None = None) -> str:
    """Record a fix, and return that in words. Raises InputError if it cannot hold."""
    if (request.sortie is None) == (request.check is None):
        raise InputError.asking("Give either ", Option("sortie"), " or ", Option("check"), ".")
    as_of = wing.as_of(as_of_day)
    last = as_of.day + (MOST_DAYS - 1) * DAY
    if not as_of.day <= request.day <= last:
        raise InputError(f"No schedule has {request.day}. Give a day from {as_of.day} to {last}.")
    with wing.store.writing() as records:
        tail = Orders(records, wing.signature(), as_of.day).in_service(request.tail)
        facts, standing = read_facts(records, as_of), standing_fixes(records, as_of.day)
        new: SortieFix | CheckFix
        if request.check is None:
            new, moved = _sortie_fix(facts, replace(request, tail=tail)), []
        else:
            check = facts.rules.programme.check_named(request.check)
            if check != PHASE:
                roster, programme = records.ledger.roster(), facts.rules.programme
                check = check_on(roster, programme, tail, check, as_of.day).name
            new = CheckFix(request.day, tail, check)
            moved = [old for old in standing if replace(old.entry, day=new.day) == new]
        if new in facts.fixes:
            raise InputError(f"{tail} is fixed to that already.")
        kept = [old.entry for old in standing if old not in moved]
        _refuse_if_unkept(replace(facts, fixes=[*kept, new]), new)
        return record_fixes(records, wing.signature(), [new], moved)


def free(
    wing: Wing,
    tail: str,
    day: date | None = None,
    name: str | None = None,
    as_of_day: date | None = None,
) -> str:
    """Free an aircraft's fixes: all, or those of one day or of one sortie's or check's name."""
    with wing.store.writing() as records:
        tail = records.ledger.roster().tail_named(tail)
        freed = [
            old
            for old in standing_fixes(records, wing.as_of(as_of_day).day)
            if old.entry.tail == tail and day in (None, old.entry.day)
            if name is None or _name_of(old.entry).casefold() == name.strip().casefold()
        ]
        if not freed:
            what = "" if name is None else f' to "{name}"'
            raise InputError(f"{tail} has no fix{what}{f' on {day}' if day else ''}.")
        return record_fixes(records, wing.signature(), [], freed)


def _name_of(fix: SortieFix | CheckFix) -> str:
    return fix.name if isinstance(fix, SortieFix) else fix.check


def _sortie_fix(facts: ScheduleFacts, request: FixRequest) -> SortieFix:
    """Find the one go of the aircraft's squadron that a request means."""
    day, squadron = (
        (request.day - facts.state.day).days,
        facts.state.aircraft[request.tail].squadron,
    )
    problem = pose_schedule(facts, day + 1).problem
    goes = [problem.goes[index] for index in problem.goes_on.get((squadron, day), ())]
    if not goes:
        raise InputError(f"{squadron} has no sorties on {request.day}.")
    name = one_of({go.name for go in goes}, request.sortie or "", f"{squadron} sortie")
    starts = {clock_text(go.start): go.start for go in goes if go.name == name}
    wanted = request.start and request.start.strip().replace(":", "").zfill(4)
    chosen = [start for text, start in starts.items() if wanted in (None, text.replace(":", ""))]
    if len(chosen) != 1:
        cause = f"On {request.day}, {name} starts at {listed(starts)}."
        raise InputError.because(cause, "Say which with ", Option("start"), ".")
    return SortieFix(request.day, request.tail, name, chosen[0] * 60)


def _refuse_if_unkept(facts: ScheduleFacts, new: SortieFix | CheckFix) -> None:
    posed = pose_schedule(facts, MOST_DAYS)
    why = dict(posed.dropped).get(new) or _conflict(posed.problem, new.tail, new.day)
    if why:
        remedy = ("Free the other with ", Command("free"), ".") if "fixed" in why else ()
        cause = f"{new.tail} cannot be fixed to {_name_of(new)} on {new.day}: {why}."
        raise InputError.because(cause, *remedy)


def _conflict(problem: SortieProblem, tail: str, since: date) -> str | None:
    """Say what rules out a go that an aircraft is fixed to, whatever else is scheduled."""
    aircraft = next(each for each in problem.aircraft if each.tail == tail)
    held = {day for job in aircraft.fixed_jobs for day in problem.days_held(job)}
    for index in sorted(aircraft.fixed_goes):
        go, others = problem.goes[index], [problem.goes[i] for i in aircraft.fixed_goes - {index}]
        if go.day in held:
            return f"it would be fixed to {go.name} during a check that is fixed or under way"
        if problem.date_of(go.day) != since:
            continue
        if lacks := [need for need in go.needs if need not in aircraft.has]:
            return f"it lacks {listed(lacks)}"
        if go.day in aircraft.absences:
            return f"it {_ABSENT[aircraft.absences[go.day]]} on that day"
        if any(problem.clash(go, other) for other in others):
            return "it is fixed to another sortie too near it"
        if (
            sum(index in each.fixed_goes | each.flown_goes for each in problem.aircraft)
            > go.aircraft
        ):
            return "all its places are fixed or flown"
    return None
