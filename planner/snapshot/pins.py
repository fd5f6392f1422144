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
from planner.model.instance import Pin
from planner.snapshot.visits import planned_limits
from planner.units import SECONDS_PER_TENTH, Seconds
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


def open_pins(state: WingState, rules: WingRules, periods: int) -> Iterator[Pin]:
    """The pins that the plan has still to meet. Pinned hours leave out those already flown."""
    for pin in state.pins:
        period = rules.period_of(pin.day).since(state.period) + 1
        is_overtaken = why_overtaken(pin, state, rules.programme)
        if not 1 <= period <= periods or is_overtaken or _is_met(pin, state):
            continue
        if pin.duration is None:
            yield Pin(pin.tail, period, visit=pin.check, mission=pin.mission)
        else:
            flown = state.flown_by_tail[pin.tail] if period == 1 else 0
            yield Pin(pin.tail, period, max(0, pin.duration - flown) // SECONDS_PER_TENTH)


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
