"""What the officer has changed since a plan was made, and so that plan does not know."""

from datetime import date

from planner.calendar.periods import Period
from planner.days.basis import Basis
from planner.ledger.aircraft import AircraftState
from planner.ledger.checks.programme import Programme
from planner.ledger.entries import Pinning
from planner.ledger.state import WingState
from planner.reports.missions.changes import mission_news


def news_since(basis: Basis, state: WingState) -> list[str]:
    """What has changed since a plan, such as "the pins". Logged hours do not count."""
    if basis.day > state.day:
        return []
    start, length = state.period.start, state.period.length

    def to_come(pins: tuple[Pinning, ...]) -> set[Pinning]:
        return {pin for pin in pins if pin.day >= start}

    not_over = {each for each in basis.downtimes if (each.last_day or date.max) >= state.day}
    changed = {
        "the fleet": basis.aircraft.keys() != state.aircraft.keys()
        or any(_was_set(then, state.aircraft[tail]) for tail, then in basis.aircraft.items()),
        "the due list": any(
            _was_restated(then, state.aircraft[tail], basis.programme)
            for tail, then in basis.aircraft.items()
            if tail in state.aircraft
        ),
        "downtime": not_over != set(state.downtimes),
        "the missions": bool(mission_news(basis, state.missions, state.day)),
        "the pins": to_come(basis.pins) != to_come(state.pins),
        "the requirements": any(
            state.requirements.get((r.squadron, Period.holding(r.day, length)), 0) != r.duration
            for r in basis.requirements
            if r.day >= start
        ),
        "the station": any(
            state.figures(Period.holding(capacity.day, length), capacity.station or "") != capacity
            for capacity in basis.all_figures
            if capacity.day >= start
        ),
    }
    return [what for what, is_new in changed.items() if is_new]


def is_same_interval(then: AircraftState, now: AircraftState) -> bool:
    """Whether its phase check has been neither done nor cleared between two states."""
    return (then.releases, then.released_on) == (now.releases, now.released_on)


def restated(then: AircraftState, now: AircraftState, programme: Programme) -> list[str]:
    """The visits and life limits whose figures were stated anew, and not renewed by doing them."""
    has_new_totals = (then.hours_before, then.landings_before) != (
        now.hours_before,
        now.landings_before,
    )
    names = []
    for check in programme.planned:
        before, after = then.record_of(check.name), now.record_of(check.name)
        by_totals = check.is_life or after.hours_are_total or after.landings_are_total
        was_done = after.is_renewed and after.done_on != before.done_on
        is_new = (before != after and not was_done) or (has_new_totals and by_totals)
        if is_new and check.applies_to(now.squadron):
            names.append(check.name)
    return names


def _was_restated(then: AircraftState, now: AircraftState, programme: Programme) -> bool:
    other_phase = then.phase != now.phase and then.releases == now.releases
    return other_phase or bool(restated(then, now, programme))


def _was_set(then: AircraftState, now: AircraftState) -> bool:
    """Whether it has another squadron, balance, capability or due date, other than by a release."""
    new_date = then.due != now.due and is_same_interval(then, now)
    return (
        new_date
        or then.capabilities != now.capabilities
        or (then.squadron, then.balance_on) != (now.squadron, now.balance_on)
    )
