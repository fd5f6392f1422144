"""The officer's pins, as they stand after what has happened since they were made."""

from collections.abc import Iterable, Iterator, Mapping
from datetime import date
from typing import Protocol

from planner.calendar.periods import Period, PeriodLength
from planner.ledger.aircraft import AircraftState
from planner.ledger.checks.programme import Programme
from planner.ledger.entries import MissionOrder, Pinning, day_of
from planner.ledger.missions import runs_in, why_unsuited
from planner.ledger.rules import WingRules
from planner.ledger.state import WingState
from planner.model.daily.problem import DayPin, HoursPin, StayPin, TourSpan
from planner.model.instance import PHASE, Pin
from planner.snapshot.visits import planned_limits
from planner.units import SECONDS_PER_TENTH, Seconds, Tenths
from planner.words import hours_text


class Events(Protocol):
    """What has happened so far: to the live wing, or by the day of a stored plan."""

    @property
    def day(self) -> date: ...
    @property
    def period(self) -> Period: ...
    @property
    def aircraft(self) -> Mapping[str, AircraftState]: ...
    @property
    def flown_by_tail(self) -> Mapping[str, Seconds]: ...
    @property
    def missions(self) -> Mapping[str, MissionOrder]: ...


def pins_to_meet(state: WingState, rules: WingRules, periods: int) -> Iterator[Pinning]:
    """The pins within so many periods that events have neither met nor overtaken."""
    for pin in state.pins:
        is_settled = why_overtaken(pin, state, rules.programme) or _is_met(pin, state)
        if 1 <= _number(pin, state) <= periods and not is_settled:
            yield pin


def day_pin(pin: Pinning, state: WingState, rules: WingRules) -> DayPin:
    """A pin as a plan by days keeps it. Pinned hours leave out those already flown."""
    period = rules.period_of(pin.day)
    if pin.mission:
        return TourSpan(pin.tail, pin.mission, period.start, period.last_day)
    if pin.duration is not None:
        return HoursPin(pin.tail, _number(pin, state), _hours_left(pin, pin.duration, state))
    day = rules.working_days.first_from(pinned_start(pin, state.period.length))
    return StayPin(pin.tail, pin.check or PHASE, max(day, rules.working_days.first_from(state.day)))


def pinned_start(pin: Pinning, length: PeriodLength) -> date:
    """The day from which a pinned stay is to begin: its own, or the first after its period."""
    return pin.on_day or (Period(pin.day, length) + 1).start


def period_pins(state: WingState, rules: WingRules, periods: int) -> Iterator[Pin]:
    """The pins to meet, as an instance by periods has them."""
    for pin in pins_to_meet(state, rules, periods):
        hours = None if pin.duration is None else _hours_left(pin, pin.duration, state)
        yield Pin(pin.tail, _number(pin, state), hours, pin.check, pin.mission)


def _number(pin: Pinning, state: WingState) -> int:
    """Return the plan's number for the period that a pin is for."""
    return Period.holding(pin.day, state.period.length).since(state.period) + 1


def _hours_left(pin: Pinning, pinned: Seconds, state: WingState) -> Tenths:
    """Return pinned hours, less those that the aircraft has flown of the present period."""
    flown = state.flown_by_tail[pin.tail] if _number(pin, state) == 1 else 0
    return max(0, pinned - flown) // SECONDS_PER_TENTH


def why_overtaken(pin: Pinning, state: Events, programme: Programme) -> str | None:
    """The event that has made a pin impossible, if any. Subtler cases need the solver."""
    aircraft, over = state.aircraft.get(pin.tail), pin.day < state.period.start
    if aircraft is None:
        return None if over else "it is not in service"
    if _is_met(pin, state):
        return None
    if pin.mission:
        return _why_it_cannot_serve(pin, aircraft, state)
    if pin.check:
        visits = (check.name for check, _ in planned_limits(aircraft, programme) if check.is_visit)
        if pin.check not in (aircraft.away, *visits):
            return f"it has no {pin.check} to come on record"
    if pin.day > state.period.start:
        return None
    if pin.duration is None:
        if pin.check and aircraft.away == pin.check:
            return f"it left on {aircraft.away_since}"
        if not pin.check and aircraft.grounded and aircraft.in_phase_check:
            return f"it was grounded on {aircraft.grounded_on}"
        missed = pin.on_day < state.day if pin.on_day else over
        return "it did not enter" if missed else None
    if over:
        return None
    flown = state.flown_by_tail.get(pin.tail, 0)
    if flown >= pin.duration + SECONDS_PER_TENTH:
        return f"it has flown {hours_text(flown)}"
    if not aircraft.available and flown + SECONDS_PER_TENTH <= pin.duration:
        return f"it is grounded, after {hours_text(flown)}"
    if aircraft.away and flown + SECONDS_PER_TENTH <= pin.duration:
        return f"it is away for {aircraft.away}, after {hours_text(flown)}"
    return None


def _why_it_cannot_serve(pin: Pinning, aircraft: AircraftState, state: Events) -> str | None:
    """Say what has made a pin to a mission impossible, if anything has."""
    order = state.missions.get(pin.mission or "")
    if order is None or not order.aircraft:
        return f"{pin.mission} is {'cancelled' if order else 'over, or no longer on record'}"
    if not runs_in(order, Period(pin.day, state.period.length), state.day):
        return f"{pin.mission} does not run then"
    if pin.day == state.period.start:
        if aircraft.away or not aircraft.available:
            return f"it is away for {aircraft.away}" if aircraft.away else "it is grounded"
        if aircraft.mission not in (None, pin.mission):
            return f"it is deployed on {aircraft.mission}"
    return why_unsuited(aircraft, order)


def pin_runs(pins: Iterable[Pinning], length: PeriodLength) -> list[list[Pinning]]:
    """Each pin by itself, but together those of one aircraft and mission for periods in a row."""
    runs: list[list[Pinning]] = []
    latest: dict[tuple[str, str | None], list[Pinning]] = {}
    for pin in sorted(pins, key=day_of):
        run = latest.get((pin.tail, pin.mission))
        if run and pin.mission and (Period(run[-1].day, length) + 1).start == pin.day:
            run.append(pin)
        else:
            runs.append([pin])
            latest[pin.tail, pin.mission] = runs[-1]
    return runs


def _is_met(pin: Pinning, state: Events) -> bool:
    """Whether a pinned induction has taken place, or the time of a pin is past."""
    if pin.mission:
        has_ended = pin.day == state.period.start and pin.mission not in state.missions
        return has_ended or pin.day < state.period.start
    if pin.duration is not None or pin.day > state.period.start:
        return False
    aircraft = state.aircraft[pin.tail]
    is_long_past = pin.day < (state.period + -1).start
    if pin.check:
        is_away = aircraft.away == pin.check
        since = aircraft.away_since if is_away else aircraft.record_of(pin.check).done_on
        return is_long_past or (since or date.min) >= pin.day
    entered = aircraft.grounded_on is not None and aircraft.grounded_on >= pin.day
    on_a_sliver = not aircraft.available and not aircraft.grounded
    return entered or on_a_sliver or is_long_past
