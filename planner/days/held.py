"""Tonight's problem, with what it holds on to of the plan that the squadrons have."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from datetime import date

from planner.calendar.periods import DAY
from planner.days.stay import Stay
from planner.days.unlogged_work import presumed_work
from planner.days.versions import PlanVersion, hours_left
from planner.ledger.aircraft import AircraftState
from planner.ledger.rules import WingRules
from planner.ledger.state import WingState
from planner.model.daily.problem import DayAircraft, DayProblem, HeldPlan, TourSpan, UnderWay
from planner.model.instance import PHASE
from planner.snapshot.by_days import day_problem
from planner.units import Tenths

# A check's last day is an estimate, so a smaller shift of it is no change of plan.
NOTABLE_DAYS = 5


def tonights_problem(state: WingState, rules: WingRules, held: PlanVersion | None) -> DayProblem:
    """The problem that a replan solves. Raises InputError if today cannot be planned."""
    problem = day_problem(state, rules)
    held = held if held and held.basis.day <= state.day else None

    went_in = {t: _in_its_dock_since(each, state, held) for t, each in state.aircraft.items()}
    in_docks = {tail: day for tail, day in went_in.items() if day}
    presumed = presumed_work(in_docks, state, rules, held) if held else {}

    def as_held(aircraft: DayAircraft) -> DayAircraft:
        aircraft = replace(aircraft, work=presumed.get(aircraft.tail, aircraft.work))
        since = went_in[aircraft.tail]
        under_way = UnderWay(PHASE, since) if since else aircraft.under_way
        return replace(aircraft, under_way=under_way, tour=_relieved(aircraft.tour, state, held))

    squadrons = (replace(s, aircraft=tuple(map(as_held, s.aircraft))) for s in problem.squadrons)
    problem = replace(problem, squadrons=tuple(squadrons))
    if held is None or not is_followed(held, state):
        return problem
    return replace(problem, published=_still_to_come(held, problem, state, rules))


def is_followed(version: PlanVersion, state: WingState) -> bool:
    """Whether a plan reaches today, with no induction so overdue that nobody flies to it."""
    has_ended = state.period.since(version.basis.period) >= version.instance.periods
    missed = missed_inductions(version, state).values()
    return not has_ended and all(periods <= 1 for periods in missed)


def missed_inductions(version: PlanVersion, state: WingState) -> dict[str, int]:
    """The aircraft that did not enter as planned, with how many periods ago that was."""
    missed = {}
    for aircraft in state.aircraft.values():
        stay = None if aircraft.in_phase_check else version.next_stay(aircraft)
        if stay and stay.start < state.day:
            last_day_out = version.basis.working_days.last_by(stay.start - DAY)
            missed[aircraft.tail] = state.period.since(version.basis.period_of(last_day_out))
    return missed


def due_by(
    version: PlanVersion, planned: Sequence[Tenths], day: date, counts: Callable[[date], bool]
) -> Tenths:
    """Return a plan's amounts by period up to a day, spread evenly over the days that count."""
    due = 0
    for number, amount in enumerate(planned, 1):
        ahead = version.period(number).days_from(version.basis.day)
        if ahead[0] >= day:
            break
        days = list(filter(counts, ahead)) or ahead
        due += amount * sum(each < day for each in days) // len(days)
    return due


def _in_its_dock_since(
    aircraft: AircraftState, state: WingState, held: PlanVersion | None
) -> date | None:
    """The first day of the phase check that it is in: as planned, or else when it was grounded.

    One that is grounded is taken to have gone in on its planned day, with no induction on record.
    """
    stay = held.next_stay(aircraft) if held and aircraft.in_phase_check else None
    planned = stay.start if stay and stay.start <= state.day else None
    if aircraft.away or not (aircraft.in_station or (planned and planned < state.day)):
        return None
    grounded = aircraft.grounded_on if aircraft.grounded and aircraft.grounded_on else state.day
    return max(aircraft.inducted_on or grounded, planned or grounded)


def _relieved(tour: TourSpan | None, state: WingState, held: PlanVersion | None) -> TourSpan | None:
    """A tour with no end on record is kept to only until its published relief."""
    deployment = tour and state.aircraft[tour.tail].deployment
    if not (tour and held and deployment) or deployment.last_day:
        return tour
    own = (each for each in held.tours if (each.tail, each.mission) == (tour.tail, tour.mission))
    ends = (each.end for each in own if each.end and each.covers(state.day))
    return replace(tour, last=min([tour.last, *ends]))


def _still_to_come(
    held: PlanVersion, problem: DayProblem, state: WingState, rules: WingRules
) -> HeldPlan:
    """Return what is left of the held plan or, if that went by periods, its nearest part."""
    fixed_through = state.day + rules.fixed_days * DAY
    days: dict[tuple[str, str], tuple[date, ...]] = defaultdict(tuple)
    for stay in _not_begun(held, problem, state):
        days[stay.tail, stay.check] += (stay.start,)
    last_day = held.period(held.instance.periods).last_day
    rows = held.plan.aircraft if held.basis.is_by_days else ()
    return HeldPlan(
        stays=dict(days),
        tours=tuple(_tours_to_come(held, state, last_day)),
        hours={
            row.tail: hours_left(row, held.basis, state.period, state.flown_by_tail[row.tail])
            for row in rows
            if not row.missions
        },
        last_day=last_day if held.basis.is_by_days else min(last_day, fixed_through),
        fixed_through=fixed_through,
        min_gain=rules.min_gain,
    )


def _not_begun(held: PlanVersion, problem: DayProblem, state: WingState) -> Iterator[Stay]:
    """Yield the held plan's stays that no aircraft is in or has been released from."""
    for aircraft in problem.aircraft:
        now, inside = state.aircraft[aircraft.tail], aircraft.under_way
        begun = inside and (now.tail, inside.check, now.times_done(inside.check) + 1)
        yield from (stay for stay in held.stays_to_come(now) if stay.key != begun)


def _tours_to_come(held: PlanVersion, state: WingState, last_day: date) -> Iterator[TourSpan]:
    """A tour is over once its aircraft has come back from it, or another has gone in its place."""
    planned = {(tour.tail, tour.mission) for tour in held.tours if tour.covers(state.day)}
    stand_ins = [
        (each.mission, each.tail)
        for each in state.aircraft.values()
        if each.mission and not each.is_presumed_home and (each.tail, each.mission) not in planned
    ]
    for tour in held.tours:
        now, tail = state.aircraft.get(tour.tail), tour.tail
        if now is None or (tour.end or last_day) < state.day:
            continue
        if tour.covers(state.day) and now.mission != tour.mission:
            stand_in = next((each for each in stand_ins if each[0] == tour.mission), None)
            if stand_in:
                stand_ins.remove(stand_in)
                tail = stand_in[1]
            elif held.basis.aircraft[tail].mission == tour.mission:
                continue
        yield TourSpan(tail, tour.mission, tour.start, tour.end or last_day)
