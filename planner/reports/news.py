"""What has happened since a plan was made, in words, for those whom it concerns."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date
from typing import Self

from planner.calendar.periods import Period
from planner.calendar.workdays import day_text
from planner.days.basis import Basis
from planner.days.versions import PlanVersion
from planner.ledger.aircraft import AircraftState
from planner.ledger.checks.programme import NamedCheck, Programme
from planner.ledger.entries import Downtime
from planner.ledger.owner import CheckOwner
from planner.ledger.state import WingState
from planner.reports.missions.changes import mission_news, moved_off_plan
from planner.words import some


@dataclass(frozen=True, slots=True)
class News:
    """One thing that a plan did not know."""

    # A clause, such as "206 is down: hydraulic leak".
    words: str
    # The squadrons that are told of it, beside the wing. None is all of them.
    squadrons: tuple[str, ...] | None
    # Where it is about one aircraft.
    tail: str | None = None
    # Whether the plan has hours that cannot be flown for it.
    rules_out: bool = False

    @classmethod
    def of(cls, aircraft: AircraftState, what: str, *, rules_out: bool = False) -> Self:
        """Make the news of one aircraft, which its own squadron is told."""
        return cls(f"{aircraft.tail} {what}", (aircraft.squadron,), aircraft.tail, rules_out)

    def concerns(self, squadron: str | None) -> bool:
        """Whether a squadron is told of it. None is the wing, which is told of everything."""
        return squadron is None or self.squadrons is None or squadron in self.squadrons


def orders_since(version: PlanVersion, state: WingState) -> Iterator[News]:
    """Yield what has been ordered or stated since a plan. Logged hours and stays do not count."""
    basis = version.basis
    yield from _in_downtime(basis, state)
    yield from _in_fleet(version, state)
    for name, words in mission_news(basis, state.missions, state.day).items():
        yield News(words, tuple({t.squadron for t in version.tours if t.mission == name}))
    for tail in moved_off_plan(version, state):
        aircraft = state.aircraft[tail]
        what = f"has deployed on {aircraft.mission}" if aircraft.mission else "has come back"
        yield News.of(aircraft, f"{what}, other than as planned")
    yield from _in_pins(basis, state)
    yield from _in_tables(basis, state)


def _downtime_words(downtime: Downtime, today: date) -> str:
    """Word a downtime to follow a tail, as in "is down through 9 May: hydraulic leak"."""
    first = "is down" if downtime.day <= today else f"is down from {day_text(downtime.day, today)}"
    last = f" through {day_text(downtime.last_day, today)}" if downtime.last_day else ""
    reason = f": {downtime.reason.rstrip('.')}" if downtime.reason else ""
    return f"{first}{last}{reason}"


def _in_downtime(basis: Basis, state: WingState) -> Iterator[News]:
    new = [each for each in state.downtimes if each not in basis.downtimes]
    for each in new:
        yield News.of(state.aircraft[each.tail], _downtime_words(each, state.day))
    still_down = {each.tail for each in state.downtimes if each not in new and not each.last_day}
    for each in basis.usual_repairs:
        if each.tail in still_down and each.last_day and each.last_day < state.day:
            assumed = f"the plan had it repaired by {day_text(each.last_day, state.day)}"
            yield News.of(state.aircraft[each.tail], f"is still down, though {assumed}")
    for each in basis.downtimes:
        is_gone = each not in state.downtimes and (each.last_day or date.max) >= state.day
        aircraft = state.aircraft.get(each.tail)
        if is_gone and aircraft and all(other.tail != each.tail for other in new):
            called_off = f"will not be down from {day_text(each.day, state.day)} after all"
            what = called_off if each.day > state.day else "is back from its downtime"
            yield News.of(aircraft, what)


def _in_fleet(version: PlanVersion, state: WingState) -> Iterator[News]:
    basis = version.basis
    past = state.period.since(basis.period)
    for row in version.plan.aircraft:
        then, now = basis.aircraft[row.tail], state.aircraft.get(row.tail)
        if now is None or now.squadron != then.squadron:
            what = f"has left {then.squadron if now else 'the wing'}"
            yield News.of(then, what, rules_out=any(row.flown[past:]))
            continue
        if fitted := _fitted_since(then, now, basis.programme):
            yield News.of(now, f"has had a change of {some(fitted)}")
        if stated := list(_stated_anew(then, now, basis.programme)):
            yield News.of(now, f"has a new figure for {some(stated)}")
    for tail, now in state.aircraft.items():
        if tail not in basis.aircraft or basis.aircraft[tail].squadron != now.squadron:
            yield News.of(now, f"has joined {now.squadron}")


def _fitted_since(then: AircraftState, now: AircraftState, programme: Programme) -> list[str]:
    """Name the kinds of part that were changed, of those whose limits a plan keeps to."""
    before, after = ({(p.kind, p.position, p.serial) for p in each.parts} for each in (then, now))
    planned = {check.part for check in programme.planned}
    return sorted({kind for kind, _, _ in before ^ after} & planned)


def _stated_anew(then: AircraftState, now: AircraftState, programme: Programme) -> Iterator[str]:
    """Name what was stated anew of an aircraft, other than by a release."""
    is_same = is_same_interval(then, now)
    if then.balance_on != now.balance_on or (is_same and then.extended != now.extended):
        yield "its hours"
    if then.due != now.due and is_same:
        yield "its due date"
    if then.phase != now.phase and then.releases == now.releases:
        yield "its next phase"
    if then.capabilities != now.capabilities:
        yield "its capabilities"
    yield from restated(then, now, programme)


def _in_pins(basis: Basis, state: WingState) -> Iterator[News]:
    then, now = (
        {p for p in pins if p.day >= state.period.start} for pins in (basis.pins, state.pins)
    )
    pinned = {pin.tail for pin in now - then}
    for tail in sorted({pin.tail for pin in now ^ then} & state.aircraft.keys()):
        what = "has a new pin" if tail in pinned else "was freed of a pin"
        yield News.of(state.aircraft[tail], what)


def _in_tables(basis: Basis, state: WingState) -> Iterator[News]:
    required, figures = defaultdict(list), defaultdict(list)
    for each in basis.requirements:
        period = basis.period_of(each.day)
        if state.requirements.get((each.squadron, period), 0) != each.duration:
            required[each.squadron].append(period)
    for capacity in basis.all_figures:
        period = basis.period_of(capacity.day)
        if state.figures(period, capacity.station or "") != capacity:
            figures[capacity.station].append(period)
    for name, periods in required.items():
        if when := _to_come(periods, state.period):
            yield News(f"{name} has a new requirement for {when}", (name,))
    for station, periods in figures.items():
        if when := _to_come(periods, state.period):
            yield News(f"{station or 'the station'} has new hours or docks for {when}", None)


def _to_come(periods: Iterable[Period], present: Period) -> str:
    """Name those of some periods that are not over, if there are any."""
    names = [period.name for period in periods if period >= present]
    return some(names, 2) if names else ""


def is_same_interval(then: AircraftState, now: AircraftState) -> bool:
    """Whether its phase check has been neither done nor cleared between two states."""
    return (then.releases, then.released_on) == (now.releases, now.released_on)


def _owners(
    check: NamedCheck, then: AircraftState, now: AircraftState
) -> tuple[CheckOwner, CheckOwner] | None:
    """Return what a check belongs to in two states, or None if that is another part by now."""
    if not check.part:
        return then, now
    old, new = (each.part_at(check.part, check.position) for each in (then, now))
    return (old, new) if old and new and old.serial == new.serial else None


def restated(then: AircraftState, now: AircraftState, programme: Programme) -> list[str]:
    """The visits and life limits whose figures were stated anew, and not renewed by doing them."""
    names = []
    for check in programme.planned:
        if (owners := _owners(check, then, now)) is None:
            continue
        old, new = owners
        before, after = old.record_of(check.setting), new.record_of(check.setting)
        has_new_totals = (old.hours_before, old.landings_before) != (
            new.hours_before,
            new.landings_before,
        )
        by_totals = check.is_life or after.hours_are_total or after.landings_are_total
        was_done = after.is_renewed and after.done_on != before.done_on
        is_new = (before != after and not was_done) or (has_new_totals and by_totals)
        if is_new and check.applies_to(now.squadron):
            names.append(check.name)
    return names
