"""One aircraft's plan, period by period."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from planner.calendar.periods import Period
from planner.days.hours_now import work_to_do
from planner.days.versions import PlanVersion
from planner.model.arrays import NO_VISIT
from planner.model.fleet import Fleet
from planner.model.instance import PHASE
from planner.model.plan import AircraftPlan
from planner.model.schedule import Schedule
from planner.reports.figures.moves import Move, moves_of
from planner.reports.figures.standing import standing_of
from planner.reports.figures.wing_view import WingView
from planner.units import SECONDS_PER_TENTH, Tenths, to_hours


@dataclass(frozen=True, slots=True)
class PlannedPeriod:
    """One period of an aircraft's plan, with the residuals that it ends with."""

    period: Period
    flown: Tenths
    worked: Tenths
    residual_hours: Tenths
    residual_work: Tenths
    # For people, such as "enters on 2 Nov", and the same for scripts, such as "enters".
    notes: tuple[str, ...]
    script_notes: tuple[str, ...]


def aircraft_plan(view: WingView, tail: str) -> Iterator[PlannedPeriod]:
    """The periods of its plan that are not over, with the hours that are still to fly."""
    version, ahead = view.version, view.ahead
    if version is None or tail not in view.hours:
        return
    row, first = view.hours[tail].row, standing_of(view, view.aircraft[tail]).first
    cuts = {cut.period: cut for cut in view.hours[tail].cuts}
    start = next(each for each in version.instance.aircraft if each.tail == tail)
    is_on_time = all(stay.progress not in ("late", "overrun") for stay in view.stays_of(tail))
    is_as_made = is_on_time and not cuts and view.aircraft[tail] == version.basis.aircraft[tail]
    residuals = dict(
        enumerate(_residuals(version, tail)) if is_as_made else _residuals_now(view, row)
    )
    visits = [each for each in version.bookings(row) if each.check != PHASE]
    moves = sorted(moves_of(view, tail), key=lambda move: (move.check != PHASE, move.day))
    is_dated, due = version.basis.aircraft[tail].available, version.basis.aircraft[tail].due
    # The instance also pins an aircraft to the mission that it is on.
    chosen = {version.basis.number_of(p.day) for p in version.basis.pins if p.tail == tail}
    pinned = chosen & {pin.period for pin in version.instance.pins if pin.tail == tail}
    for number, (flown, worked) in enumerate(zip(row.flown, row.worked, strict=True), 1):
        cut = cuts.get(version.period(number))
        own = {_move_name(m): _move_text(m, view) for m in moves if m.period == ahead.get(number)}
        for_people = own | ({f"due on {due}": f"due on {view.day_text(due)}"} if due else {})
        notes = {
            first: bool(first) and ahead.get(number) == view.period,
            f"cut from {to_hours(cut.planned if cut else 0)} h": cut is not None,
            f"on {row.mission_in(number)}": row.mission_in(number) is not None,
            "down": number in start.down or bool(cut and cut.cause == "down"),
            f"due on {due}": is_dated
            and number == start.due_period
            and not any(entry < number for entry in row.entries),
            "enters": "enters" in own,
            f"gives up {to_hours(row.given_up.get(number, 0))} h": number in row.given_up,
            **dict.fromkeys(own, True),
            "away": any(each.entry < number < (each.exit or number + 1) for each in visits),
            "pinned": number in pinned,
            f"idle: {row.idle.get(number)}": number in row.idle,
        }
        if number in ahead:
            that_hold = tuple(note for note, holds in notes.items() if holds)
            said = tuple(for_people.get(note, note) for note in that_hold)
            yield PlannedPeriod(ahead[number], flown, worked, *residuals[number], said, that_hold)


def _move_name(move: Move) -> str:
    """Such as "enters", or "back from overhaul"."""
    if move.check == PHASE:
        return "enters" if move.event == "induction" else "released"
    return f"{'leaves for' if move.event == 'induction' else 'back from'} {move.check}"


def _move_text(move: Move, view: WingView) -> str:
    """Such as "enters on 2 Nov", which a period may count though the day is in the next."""
    if move.stay is None:
        return _move_name(move)
    missed = "was to go in" if move.event == "induction" else "was due out"
    return f"{missed if move.day < view.day else _move_name(move)} on {view.day_text(move.day)}"


def _residuals_now(
    view: WingView, row: AircraftPlan
) -> Iterator[tuple[int, tuple[Tenths, Tenths]]]:
    """Carry an aircraft's hours and work from the record through what is left of its plan."""
    aircraft, check = view.aircraft[row.tail], view.checks[row.squadron]
    left = aircraft.residual_hours // SECONDS_PER_TENTH if aircraft.available else 0
    renewing = [
        stay
        for stay in view.stays_of(row.tail)
        if PHASE in view.programme.renewed_by(stay.check, check.clears)
    ]
    worked = 0
    for number, period in view.ahead.items():
        flown, worked, work = row.flown[number - 1], worked + row.worked[number - 1], 0
        while renewing and renewing[0].start <= period.last_day:
            stay, end = renewing[0], renewing[0].soonest_end(view.day)
            later = stay.number - aircraft.releases - 1
            whole = work_to_do(aircraft, check, later) if stay.check == PHASE else 0
            if end is None or end > period.last_day:
                left, flown, work = 0, 0, max(0, whole - worked)
                break
            flown -= min(flown, max(0, left - stay.given_up))
            left, worked = check.interval_hours, max(0, worked - whole)
            renewing.pop(0)
        left = max(0, left - flown)
        yield number, (left, work)


def _residuals(version: PlanVersion, tail: str) -> list[tuple[Tenths, Tenths]]:
    """Its hours and work left at the start and after each period, by the judge's own replay."""
    by_tail = {row.tail: row for row in version.plan.aircraft}
    if version.basis.is_by_days:
        return [(0, 0), *zip(by_tail[tail].hours_left, by_tail[tail].work_left, strict=True)]
    fleet = Fleet.of(version.instance)
    rows, numbers = [by_tail[each] for each in fleet.tails], range(1, fleet.periods + 1)
    names = [visit.name for visit in version.instance.visits]
    leaves_for = np.full((fleet.periods, len(rows)), NO_VISIT)
    for column, row in enumerate(rows):
        for name, number in row.visits:
            leaves_for[number - 1, column] = names.index(name)
    schedule = Schedule(
        flown=np.array([row.flown for row in rows]).T,
        worked=np.array([row.worked for row in rows]).T,
        sent_in=np.array([[number in row.entries for row in rows] for number in numbers]),
        visits=leaves_for if names else None,
    )
    states, index = fleet.replay(schedule), fleet.tails.index(tail)
    return list(zip(states.hours[:, index].tolist(), states.work[:, index].tolist(), strict=True))
