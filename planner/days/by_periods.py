"""The live wing as an instance by periods, with the published plan as such an instance has it."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from planner.days.bookings import entry_period
from planner.days.held import is_followed
from planner.days.stay import Stay
from planner.days.versions import PlanVersion, hours_left
from planner.ledger.missions import why_unsuited
from planner.ledger.rules import WingRules
from planner.ledger.state import WingState
from planner.model.instance import (
    PHASE,
    Aircraft,
    Instance,
    Pin,
    PlannedVisit,
    Published,
    PublishedAircraft,
)
from planner.model.plan import AircraftPlan
from planner.snapshot.instance import next_instance


def instance_holding(state: WingState, rules: WingRules, held: PlanVersion | None) -> Instance:
    """What `planner snapshot` prints. Raises InputError if today cannot be planned."""
    instance = next_instance(state, rules)
    if held is None or held.basis.period > state.period or not is_followed(held, state):
        return instance
    reach = min(held.instance.periods - state.period.since(held.basis.period), instance.periods)
    fleet = {aircraft.tail: aircraft for aircraft in instance.aircraft}
    rows = {
        row.tail: _still_to_come(row, fleet[row.tail], held, state, reach)
        for row in held.plan.aircraft
        if row.tail in fleet
    }
    pinned = {pin.tail for pin in instance.pins if pin.is_departure}
    fixed = tuple(
        Pin(tail, period, visit=visit)
        for tail, row in rows.items()
        for visit, period in (*((None, entry) for entry in row.entries), *row.visits)
        # An aircraft enters at the end of its period.
        if ((state.period + (period - 1)).last_day - state.day).days < rules.fixed_days
        and tail not in pinned
    )
    fixed += tuple(_fixed_tours(rows, instance, state, rules.fixed_days))
    return replace(instance, published=Published(reach, rows, rules.min_gain), fixed_entries=fixed)


def _fixed_tours(
    rows: Mapping[str, PublishedAircraft], instance: Instance, state: WingState, days: int
) -> Iterator[Pin]:
    """A mission's published tails, for each period in which it has a day within so many."""
    barred = {each.tail: each.down | each.stays_home for each in instance.aircraft}
    pins = {(pin.tail, pin.period): pin.mission for pin in instance.pins if not pin.is_departure}
    for mission in instance.missions:
        order = state.missions[mission.name]
        for number in range(mission.first, min(mission.last, instance.periods) + 1):
            if (max(order.day, (state.period + (number - 1)).start) - state.day).days > days:
                break
            tails = [
                tail
                for tail, row in rows.items()
                if row.missions[number - 1 : number] == (mission.name,)
                if (tail, number) not in pins and number not in barred[tail]
                if not why_unsuited(state.aircraft[tail], order)
            ]
            pinned = sum(key[1] == number and name == mission.name for key, name in pins.items())
            # With more than it now wants, the solver must be free to choose who stays at home.
            if len(tails) + pinned <= mission.aircraft:
                yield from (Pin(tail, number, mission=mission.name) for tail in tails)


def _still_to_come(
    row: AircraftPlan, aircraft: Aircraft, held: PlanVersion, state: WingState, reach: int
) -> PublishedAircraft:
    """Return what is left of an aircraft's published plan, in the instance's periods."""
    elapsed, now = state.period.since(held.basis.period), state.aircraft[row.tail]
    stays = held.stays_to_come(now)
    moves = list(_moves([stay for stay in stays if stay.check == PHASE], aircraft, held, elapsed))
    leaves = [
        PlannedVisit(stay.check, max(1, entry_period(stay, held.basis) - elapsed))
        for stay in stays
        if stay.check in aircraft.visits and (not now.away or stay != held.coming_stay(now))
    ]
    missions = row.missions[elapsed:][:reach]
    return PublishedAircraft(
        entries=tuple(period for period, enters in moves if enters and period <= reach),
        exits=tuple(period for period, enters in moves if not enters and period <= reach),
        flight_hours=hours_left(row, held.basis, state.period, state.flown_by_tail[row.tail])[
            :reach
        ],
        visits=tuple(visit for visit in leaves if visit.period <= reach),
        missions=missions if any(missions) else (),
    )


def _moves(
    stays: Sequence[Stay], aircraft: Aircraft, held: PlanVersion, elapsed: int
) -> Iterator[tuple[int, bool]]:
    """The period of each entry and exit, and whether it enters. By periods, each takes its own."""
    period = 0
    for turn, stay in enumerate(stays):
        if turn or not aircraft.residual_work:
            yield (period := max(period + 1, entry_period(stay, held.basis) - elapsed)), True
        if stay.end:
            yield (period := max(period + 1, held.basis.number_of(stay.end) - elapsed)), False
