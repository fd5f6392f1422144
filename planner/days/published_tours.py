"""What a replan holds on to of the published tours, and which of them are too near to change."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import partial
from itertools import takewhile
from operator import eq

from planner.days.basis import Basis
from planner.ledger.missions import why_unsuited
from planner.ledger.state import WingState
from planner.model.instance import Instance, Pin, PublishedAircraft


def with_stand_ins(
    rows: Mapping[str, PublishedAircraft], basis: Basis, state: WingState
) -> dict[str, PublishedAircraft]:
    """A replan must not hold on to a tour that was cut short, or that another has taken."""
    rows = dict(rows)
    for name, order in state.missions.items():
        fleet = [state.aircraft[tail] for tail in rows]
        planned = [each for each in fleet if rows[each.tail].missions[:1] == (name,)]
        there = [each for each in fleet if each.mission == name and not each.is_presumed_home]
        stand_ins = [each for each in there if each not in planned]
        absent = [each for each in planned if each not in there]
        # Those that have come back give way first, and then those of a stand-in's own squadron.
        squadrons = {each.squadron for each in stand_ins}
        absent.sort(
            key=lambda a: (basis.aircraft[a.tail].mission != name, a.squadron not in squadrons)
        )
        surplus = len(planned) + len(stand_ins) - order.aircraft
        for place, aircraft in enumerate(absent):
            if place < surplus or basis.aircraft[aircraft.tail].mission == name:
                row = rows[aircraft.tail]
                length = len(list(takewhile(partial(eq, name), row.missions)))
                rows[aircraft.tail] = replace(
                    row, missions=(None,) * length + row.missions[length:]
                )
                if stand_ins:
                    tail = stand_ins.pop().tail
                    rows[tail] = _sent(rows[tail], name, length)
    return rows


def fixed_tours(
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


def _sent(row: PublishedAircraft, mission: str, periods: int) -> PublishedAircraft:
    """For so many periods, or up to its own next check or tour."""
    later = [number for number, name in enumerate(row.missions) if name and number]
    periods = min([periods, *later, *row.entries, *(visit.period for visit in row.visits)])
    own = row.missions or (None,) * len(row.flight_hours)
    return replace(row, missions=(mission,) * periods + own[periods:])
