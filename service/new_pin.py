"""Whether a pin can hold, before it is recorded."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import date
from itertools import accumulate
from typing import TypeAlias

from planner.calendar.periods import DAY, Period
from planner.days.versions import PlanVersion
from planner.errors import InputError
from planner.ledger.entries import MissionOrder, Pinning
from planner.ledger.left import left_of
from planner.ledger.missions import runs_in
from planner.ledger.rules import WingRules
from planner.ledger.state import WingState
from planner.model.instance import PHASE, Aircraft, Instance, Pin
from planner.reports.wording import pins_text
from planner.snapshot.horizon import planned_periods
from planner.snapshot.instance import next_instance
from planner.snapshot.pins import pin_runs, why_overtaken
from planner.units import to_hours
from planner.words import listed

# Tail, period, and whether it pins an entry. A new pin replaces the one in its place.
Place: TypeAlias = tuple[str, int, bool]


def pin_for_day(
    tail: str,
    day: date,
    state: WingState,
    rules: WingRules,
    version: PlanVersion | None,
    visit: str | None = None,
) -> Pinning:
    """The pin for an induction on `day`. Raises InputError if that day is impossible."""
    does = f"leave for {visit}" if visit else "enter"
    refused, aircraft = f"{tail} cannot be pinned to {does} on {day}", state.aircraft[tail]
    if day < state.day:
        raise InputError(f"{refused}: that is past. Record it with `planner aircraft induct`.")
    if day not in rules.working_days:
        following = rules.working_days.first_from(day)
        raise InputError(f"{refused}: the station does not work then. It next does on {following}.")
    due = aircraft.due if aircraft.available else None
    if visit:
        left = left_of(aircraft, rules.programme.checks[visit])
        due = left.day if left and aircraft.away != visit else None
    if due and state.day <= due < day:
        raise InputError(f"{refused}: its {visit or 'check'} is due on {due}.")
    station = rules.programme.station_for(visit or PHASE, aircraft.squadron)
    stays = map(version.coming_stay, state.aircraft.values()) if version else ()
    others = [stay for stay in stays if stay and stay.tail != tail and stay.station == station]
    begun = [stay for stay in others if stay.start <= state.day and stay.covers(day)]
    if day in state.period and len(begun) >= state.docks_open(state.period, rules, station):
        frees = min((stay.end for stay in begun if stay.end), default=None)
        advice = f" The first is taken through {frees}." if frees else ""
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
        raise InputError(f"--to: {last.name} is before {first.name}.")
    for period in (first, last):
        if period not in running:
            span = f"the plan has it from {running[0].name} to {running[-1].name}"
            raise InputError(
                f"{tail} cannot be pinned to serve {order.mission} in {period.name}: {span}."
            )
    return [Pinning(p.start, tail, mission=order.mission) for p in running if first <= p <= last]


def check_pin(
    wanted: Sequence[Pinning],
    state: WingState,
    rules: WingRules,
    find_conflict: Callable[[Instance], Sequence[Pin]],
) -> None:
    """Raise InputError if one of `pin_runs` cannot hold, naming any pins in its way."""

    def place_of(pin: Pinning) -> Place:
        return pin.tail, rules.period_of(pin.day).since(state.period) + 1, pin.is_departure

    pins = {place_of(pin): pin for pin in (*state.pins, *wanted)}
    instance = next_instance(replace(state, pins=tuple(pins.values())), rules)
    refused = f"{wanted[0].tail} cannot be {pins_text(wanted, rules.period)}"
    for pin in wanted:
        if not 1 <= place_of(pin)[1] <= instance.periods:
            span = f"{instance.period_name(1)} to {instance.period_name(instance.periods)}"
            raise InputError(f"{refused}: the plan runs from {span}.")
        cause = why_overtaken(pin, state, rules.programme) or _while_deployed(pin, state)
        if cause := cause or _plain_cause(place_of(pin), instance):
            raise InputError(f"{refused}: {cause}.")
    places = set(map(place_of, wanted))
    if wanted[0].mission and (cause := _runs_out(wanted[0].mission, sorted(places), instance)):
        raise InputError(f"{refused}: {cause}.")
    conflict = _conflict_with(places, instance, find_conflict)
    others = [pins[place] for place in conflict if place in pins and place not in places]
    if runs := pin_runs(others, rules.period):
        in_the_way = listed(f"{run[0].tail} {pins_text(run, rules.period)}" for run in runs)
        raise InputError(f"{refused} with {in_the_way}. Free one with `planner unpin`.")
    if deployed := sorted({place[0] for place in conflict if place not in pins}):
        are = "are" if deployed[1:] else "is"
        raise InputError(f"{refused} while {listed(deployed)} {are} on record as deployed.")
    if conflict:
        raise InputError(f"{refused}: no plan within the rules can do that.")


def _while_deployed(pin: Pinning, state: WingState) -> str | None:
    aircraft = state.aircraft[pin.tail]
    is_out = aircraft.mission and not aircraft.is_presumed_home
    if is_out and pin.duration is not None and pin.day == state.period.start:
        return f"it is deployed on {aircraft.mission}, and flies that mission's hours"
    return None


def _plain_cause(place: Place, instance: Instance) -> str | None:
    """Why a pin cannot be flown, where it takes no solver to see."""
    tail, period, _ = place
    pin = next((pin for pin in instance.pins if _place(pin) == place), Pin(tail, period))
    aircraft = next(each for each in instance.aircraft if each.tail == tail)
    if pin.visit:
        return _too_soon(aircraft, pin.visit, period, instance)
    if pin.mission and period in aircraft.down | aircraft.stays_home:
        return f"a downtime, a visit or a due date takes some of {instance.period_name(period)}"
    if not pin.hours:
        return None
    if period in aircraft.down:
        return "it is down then"
    most = aircraft.most_at_home(period, instance.max_flight_hours)
    more = " more" if period == 1 else ""
    return f"it may fly at most {to_hours(most)} h{more} then" if pin.hours > most else None


def _runs_out(name: str, places: Sequence[Place], instance: Instance) -> str | None:
    """Why an aircraft lacks the hours for periods in a row on a mission, with no check between."""
    tail, first, _ = places[0]
    mission = next(each for each in instance.missions if each.name == name)
    squadron, aircraft = next(
        (s, a) for s in instance.squadrons for a in s.aircraft if a.tail == tail
    )
    most, whose = aircraft.residual_hours, "it has"
    is_in_a_dock = not most or any(visit.periods_left for visit in aircraft.visits.values())
    # An induction at the end of period 1 leaves it ready for period 3 at the soonest.
    if (first > 2 or is_in_a_dock) and squadron.check.interval_hours > most:
        most, whose = squadron.check.interval_hours, "a check gives"
    periods = [period for _, period, _ in places]
    totals = list(accumulate(map(mission.hours_in, periods)))
    if totals[-1] <= most:
        return None
    cause = f"that takes {to_hours(totals[-1])} h, and {whose} {to_hours(most)} h"
    if reach := sum(total <= most for total in totals):
        return f"{cause}, which last through {instance.period_name(periods[reach - 1])}"
    return cause


def _too_soon(aircraft: Aircraft, name: str, period: int, instance: Instance) -> str | None:
    """Why a visit cannot have come near enough by the end of a period, however hard it flies."""
    visit, left = next(each for each in instance.visits if each.name == name), aircraft.visits[name]
    if away := [other for other, each in aircraft.visits.items() if each.periods_left > period]:
        return f"it is away for {away[0]} then"
    by_date = left.due_period is not None and period >= left.due_period - visit.early_periods
    most = period * instance.max_flight_hours
    by_hours = left.hours is not None and left.hours - most <= visit.early_hours
    if by_date or by_hours or left.periods_left:
        return None
    return f"its {name} is not near enough by then, as early_hours and early_periods have it"


def _place(pin: Pin) -> Place:
    return pin.tail, pin.period, pin.is_departure


def _conflict_with(
    wanted: set[Place], instance: Instance, find_conflict: Callable[[Instance], Sequence[Pin]]
) -> list[Place]:
    while conflict := find_conflict(instance):
        places = list(map(_place, conflict))
        if wanted.intersection(places):
            return places
        # Events have overtaken those, which is no fault of this pin.
        instance = replace(instance, pins=tuple(p for p in instance.pins if p != conflict[-1]))
    return []
