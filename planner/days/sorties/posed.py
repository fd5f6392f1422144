"""The daily schedule's problem is posed from the record, the plan and the last schedule."""

import hashlib
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import count, islice

from planner.calendar.periods import DAY
from planner.days.schedule import DailySchedule
from planner.days.sorties.absences import absences_of, renewals_of
from planner.days.sorties.carried import with_fixes, with_flown, with_published
from planner.days.sorties.pace import days_of_whole_periods, paces
from planner.days.versions import PlanVersion
from planner.ledger.entries import CheckFix, Flight, SortieFix, TaskedGo
from planner.ledger.left import left_of
from planner.ledger.missions import lacking
from planner.ledger.rules import WingRules
from planner.ledger.state import WingState
from planner.model.sorties.problem import MINUTES_PER_TENTH, Go, LineAircraft, Need, SortieProblem
from planner.snapshot.allowances import allowances_of, line_checks, unknown_checks
from planner.snapshot.goes import goes_of


@dataclass(frozen=True, slots=True)
class ScheduleFacts:
    """A daily schedule is made from these facts."""

    state: WingState
    rules: WingRules
    version: PlanVersion
    tasking: Sequence[TaskedGo]
    # Oldest first.
    fixes: Sequence[SortieFix | CheckFix] = ()
    # Those of the last weeks, and today's so far.
    flights: Sequence[Flight] = ()
    published: DailySchedule | None = None


@dataclass(frozen=True, slots=True)
class PosedSchedule:
    """This is the problem to solve, with what its schedule must tell beside the solution."""

    problem: SortieProblem
    # The fixes that cannot hold, each with the reason.
    dropped: list[tuple[SortieFix | CheckFix, str]]
    # By tail, the checks whose state is not on record.
    unknown: dict[str, tuple[str, ...]]
    # By tail and check: the serial number and the position of the part that it belongs to.
    parts: dict[tuple[str, str], tuple[str, str]]

    @property
    def digest(self) -> str:
        """Return a hash of the facts, whatever was published. Equal facts have equal hashes."""
        fleet = [
            (replace(each, fixed_jobs=frozenset()), sorted(each.fixed_jobs))
            for each in self.problem.aircraft
        ]
        rest = replace(self.problem, aircraft=(), published=(), published_days=0)
        facts = rest, fleet, self.dropped, self.unknown, *self.parts.items()
        return hashlib.sha256(repr(facts).encode()).hexdigest()[:20]


def pose_schedule(facts: ScheduleFacts, days: int) -> PosedSchedule:
    """Pose the problem of so many days from the day of the facts."""
    state, rules = facts.state, facts.rules
    goes = goes_of(state, rules, facts.tasking, facts.flights, days)
    squadrons = sorted({*state.squadrons, *(go.squadron for go in goes)})
    checks = line_checks(rules)
    longest = max((check.line_days for check in checks.values()), default=0)
    problem = SortieProblem(
        today=state.day,
        days=days,
        goes=goes,
        aircraft=_fleet(facts, goes, days),
        checks=checks,
        line_calendar=_line_calendar(facts, days, longest),
        slots=len(state.aircraft) if rules.line.slots is None else rules.line.slots,
        most_minutes=rules.max_hours_per_day * MINUTES_PER_TENTH,
        turn_minutes={name: rules.line.day_of(name).turn_minutes for name in squadrons},
        spares={name: rules.line.day_of(name).spares for name in squadrons},
    )
    if facts.published:
        problem = with_published(problem, state, facts.published)
    problem, dropped = with_fixes(with_flown(problem, facts.flights), state, facts.fixes)
    unknown = {tail: unknown_checks(each, rules) for tail, each in state.aircraft.items()}
    parts = {
        (tail, check.name): (part.serial, part.position)
        for tail, aircraft in state.aircraft.items()
        for part in aircraft.parts
        for check in rules.programme.checks_at(aircraft.squadron, part.kind, part.position)
    }
    return PosedSchedule(problem, dropped, unknown, parts)


def _fleet(facts: ScheduleFacts, goes: Sequence[Go], days: int) -> tuple[LineAircraft, ...]:
    state, rules, version = facts.state, facts.rules, facts.version
    reach = days_of_whole_periods(state, rules, days)
    absences = {
        t: absences_of(each, state, rules.programme, version, reach)
        for t, each in state.aircraft.items()
    }
    pace = paces(state, rules, version, goes, absences, days)
    needs = sorted({need for go in goes for need in go.needs})
    # A limit with more left than any aircraft could use is left out. A wing may have hundreds.
    landings = _most_landings(goes)
    most = Need(rules.max_hours_per_day * MINUTES_PER_TENTH * (days + 2), landings, days + 1)
    fleet = []
    for tail, aircraft in state.aircraft.items():
        starts = ((stay.start - state.day).days for stay in version.stays_to_come(aircraft))
        checks = rules.programme.checks_of(aircraft.squadron)
        fleet.append(
            LineAircraft(
                tail,
                aircraft.squadron,
                allowances=tuple(
                    a
                    for a in allowances_of(aircraft, rules, state.day)
                    if min(a.left, a.interval) <= getattr(most, a.unit)
                ),
                checks=tuple(c.name for c in checks if c.is_on_the_line and left_of(aircraft, c)),
                has=tuple(need for need in needs if not lacking(aircraft, [need])),
                absences=absences[tail],
                renewals=renewals_of(aircraft, state, rules, version, days),
                pace=pace[tail],
                milestones=tuple(sorted({days - 1, *(d - 1 for d in starts if 0 < d < days)})),
            )
        )
    return tuple(fleet)


def _most_landings(goes: Sequence[Go]) -> int:
    """Return the landings of one aircraft that flew every go of its squadron, and two more."""
    by_squadron = Counter[str]()
    for go in goes:
        by_squadron[go.squadron] += go.landings
    return max(by_squadron.values(), default=0) + 2 * max((g.landings for g in goes), default=0)


def _line_calendar(facts: ScheduleFacts, days: int, longest: int) -> tuple[int, ...]:
    """List the line's working days in a schedule, with `longest` more before it and after it."""

    def works(day: int) -> bool:
        return facts.state.day + day * DAY in facts.rules.line.working_days

    before = islice(filter(works, count(-1, -1)), longest)
    after = islice(filter(works, count(days)), longest)
    return tuple(sorted([*before, *filter(works, range(days)), *after]))
