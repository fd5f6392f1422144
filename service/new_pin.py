"""Whether a pin can hold, before it is recorded."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import partial
from typing import TypeAlias

from planner.calendar.periods import DAY, Period
from planner.calendar.workdays import day_text
from planner.days.held import tonights_problem
from planner.days.versions import PlanVersion
from planner.errors import InputError
from planner.ledger.entries import MissionOrder, Pinning
from planner.ledger.left import left_of
from planner.ledger.missions import runs_in
from planner.ledger.rules import WingRules
from planner.ledger.state import WingState
from planner.model.daily.broken_pins import why_broken
from planner.model.daily.judge import DayVerdict
from planner.model.daily.problem import DayProblem
from planner.model.instance import PHASE
from planner.remedies import Command, Option
from planner.reports.wording import pins_text
from planner.snapshot.horizon import planned_periods
from planner.snapshot.pins import pin_runs, why_overtaken
from planner.solvers.solve_by_days import fewest_faults, pins_out_of_reach
from planner.words import listed
from service.situation import Situation

QUICK_SECONDS = 2
# Tail, period, and whether it pins an entry. A new pin replaces the one in its place.
Place: TypeAlias = tuple[str, int, bool]


@dataclass(frozen=True, slots=True)
class CheckedPin:
    """This is what a request would record, and the pins on record that it would take off."""

    wanted: list[Pinning]
    freed: list[Pinning]
    # That it could not be checked, and why.
    warning: str | None = None


def pin_for_day(
    tail: str,
    day: date,
    state: WingState,
    rules: WingRules,
    version: PlanVersion | None,
    visit: str | None = None,
) -> Pinning:
    """The pin for an induction on `day`. Raises InputError if that day is impossible."""
    words = partial(day_text, today=state.day)
    does = f"leave for {visit}" if visit else "enter"
    refused, aircraft = f"{tail} cannot be pinned to {does} on {words(day)}", state.aircraft[tail]
    if day < state.day:
        induct = Command("aircraft induct", tail, check=visit, as_of=day)
        raise InputError.because(f"{refused}: that is past.", "Record it with ", induct, ".")
    if day not in rules.working_days:
        raise InputError(f"{refused}: the station does not work then.")
    due = aircraft.due if aircraft.available else None
    if visit:
        left = left_of(aircraft, rules.programme.checks[visit])
        due = left.day if left and aircraft.away != visit else None
    if due and state.day <= due < day:
        raise InputError(f"{refused}: its {visit or 'check'} is due on {words(due)}.")
    station = rules.programme.station_for(visit or PHASE, aircraft.squadron)
    stays = map(version.coming_stay, state.aircraft.values()) if version else ()
    others = [stay for stay in stays if stay and stay.tail != tail and stay.station == station]
    begun = [stay for stay in others if stay.start <= state.day and stay.covers(day)]
    if day in state.period and len(begun) >= state.docks_open(state.period, rules, station):
        frees = min((stay.end for stay in begun if stay.end), default=None)
        advice = f" The first is taken through {words(frees)}." if frees else ""
        raise InputError(f"{refused}: no dock is free then.{advice}")
    last_flown = max(state.day, rules.flying_days.last_by(day - DAY))
    return Pinning(rules.period_of(last_flown).start, tail, None, day, visit)


def pins_for_mission(
    tail: str,
    order: MissionOrder,
    first: Period | None,
    last: Period | None,
    state: WingState,
    rules: WingRules,
) -> list[Pinning]:
    """One for each period. By default they run for as much of the mission as the plan reaches."""
    planned = planned_periods(state, rules)
    running = [period for period in planned if runs_in(order, period, state.day)]
    if not running:
        cause = "it does not run within the plan" if order.aircraft else "it is cancelled"
        raise InputError(f"{tail} cannot be pinned to serve {order.mission}: {cause}.")
    first, last = first or running[0], last or running[-1]
    if last < first:
        raise InputError.asking(Option("to"), f": {last.name} is before {first.name}.")
    for period in (first, last):
        if period not in running:
            span = f"the plan has it from {running[0].name} to {running[-1].name}"
            raise InputError(
                f"{tail} cannot be pinned to serve {order.mission} in {period.name}: {span}."
            )
    return [Pinning(p.start, tail, mission=order.mission) for p in running if first <= p <= last]


def checked_pins(
    wanted: list[Pinning], freed: list[Pinning], situation: Situation, seconds: float | None
) -> CheckedPin:
    """Raise InputError unless the wanted pins hold beside those on record, less the freed ones.

    With no `seconds` for the solver, only a quick method is tried.
    """
    state, freed = situation.state, [pin for pin in freed if pin not in wanted]
    state = replace(state, pins=tuple(pin for pin in state.pins if pin not in freed))
    try:
        _check_pin(wanted, replace(situation, state=state), seconds)
    except OSError as error:
        # The heuristics follow pins too, so a wing with no solver can still have them.
        warning = f"Warning: it was not checked that this pin can hold. {error}"
        return CheckedPin(wanted, freed, warning)
    return CheckedPin(wanted, freed)


def _check_pin(wanted: Sequence[Pinning], situation: Situation, seconds: float | None) -> None:
    """Raise InputError unless a plan is found that keeps one of `pin_runs`, and the pins before it.

    Raises OSError if that takes the solver, and it fails.
    """
    state, rules = situation.state, situation.rules

    def place_of(pin: Pinning) -> Place:
        return pin.tail, rules.period_of(pin.day).since(state.period) + 1, pin.is_departure

    def problem_with(pins: Iterable[Pinning]) -> DayProblem:
        problem = tonights_problem(replace(state, pins=tuple(pins)), rules, situation.baseline)
        return replace(problem, published=None)

    places = set(map(place_of, wanted))
    others = [pin for pin in state.pins if place_of(pin) not in places]
    problem, refused = problem_with(wanted), f"{wanted[0].tail} cannot be "
    refused += pins_text(wanted, rules.period)
    for pin in wanted:
        if not 1 <= place_of(pin)[1] <= problem.periods:
            span = f"{problem.period_name(1)} to {problem.period_name(problem.periods)}"
            raise InputError(f"{refused}: the plan runs from {span}.")
        if cause := why_overtaken(pin, state, rules.programme) or _while_deployed(pin, state):
            raise InputError(f"{refused}: {cause}.")

    def broken_with(pins: Sequence[Pinning], time_limit: float | None) -> DayVerdict:
        return fewest_faults(
            problem_with(pins),
            time_limit or QUICK_SECONDS,
            lambda plan: not plan.broken_pins,
            is_quick=time_limit is None,
        )

    # No search would help, and the quick method's plan shows why.
    seconds = None if pins_out_of_reach(problem) else seconds
    if not (plan := broken_with([*others, *wanted], seconds)).broken_pins:
        return
    if (alone := broken_with(wanted, seconds) if others else plan).broken_pins:
        raise InputError(f"{refused}: {why_broken(alone, alone.broken_pins[0])}.")
    # Events have overtaken those that break without it, which is no fault of this pin.
    before = len(broken_with(others, seconds).broken_pins)
    if len(plan.broken_pins) > before:
        runs = pin_runs(others, rules.period)

        def is_in_the_way(run: Sequence[Pinning]) -> bool:
            rest = [pin for pin in (*others, *wanted) if pin not in run]
            return len(broken_with(rest, None).broken_pins) <= before

        runs = list(filter(is_in_the_way, runs)) or runs
        in_the_way = listed(f"{run[0].tail} {pins_text(run, rules.period)}" for run in runs)
        unpin = Command("unpin", runs[0][0].tail)
        raise InputError.because(f"{refused} with {in_the_way}.", "Free one with ", unpin, ".")


def _while_deployed(pin: Pinning, state: WingState) -> str | None:
    aircraft = state.aircraft[pin.tail]
    is_out = aircraft.mission and not aircraft.is_presumed_home
    if is_out and pin.duration is not None and pin.day == state.period.start:
        return f"it is deployed on {aircraft.mission}, and flies that mission's hours"
    return None
