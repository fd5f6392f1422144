"""A what-if on the live wing is a proposal: the entries that the ledger would hold if it were true.

So the plan that is shown for it is the one that a replan makes once it is adopted.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date
from typing import Self

from planner.ledger.entries import (
    Capacity,
    Downtime,
    MissionOrder,
    Pinning,
    Requirement,
    Retirement,
)
from planner.ledger.rules import WingRules
from planner.ledger.state import WingState
from planner.model.daily.problem import DayProblem, DayStation
from planner.units import SECONDS_PER_HOUR, SECONDS_PER_TENTH

REASON = "from a what-if"


@dataclass(frozen=True, slots=True)
class Proposal:
    """This is kept with its what-if, so a new field needs a default."""

    # A few words to know it by, and then all that it assumes, in sentences.
    title: str = ""
    assumed: tuple[str, ...] = ()
    requirements: tuple[Requirement, ...] = ()
    station: tuple[Capacity, ...] = ()
    downtimes: tuple[Downtime, ...] = ()
    retirements: tuple[Retirement, ...] = ()
    missions: tuple[MissionOrder, ...] = ()
    pins: tuple[Pinning, ...] = ()
    # The pins on record that it takes off.
    freed: tuple[Pinning, ...] = ()
    # These are a setting and no entry, so a proposal that has them cannot be adopted.
    weights: tuple[float, float, float, float] | None = None

    @property
    def changes_nothing(self) -> bool:
        return replace(self, title="", assumed=()) == Proposal()

    @property
    def can_be_adopted(self) -> bool:
        return not (self.changes_nothing or self.weights)

    @property
    def tails(self) -> set[str]:
        """Return the aircraft that it names."""
        named: list[Downtime | Retirement | Pinning] = [
            *self.downtimes,
            *self.retirements,
            *self.pins,
        ]
        return {each.tail for each in named}

    def on(self, today: date) -> Self:
        """Return it as it would be asked on a later day, so that it puts no loss in the past."""
        return replace(
            self,
            downtimes=tuple(replace(each, day=max(each.day, today)) for each in self.downtimes),
            retirements=tuple(replace(each, day=today) for each in self.retirements),
        )


def proposal_between(
    before: DayProblem, after: DayProblem, state: WingState, rules: WingRules
) -> Proposal:
    """Return the entries that turn the wing's problem into a scenario's. It has no words yet."""
    remaining = {each.tail: each for each in after.aircraft}
    gone = [each.tail for each in before.aircraft if each.tail not in remaining]
    downtimes = [
        Downtime(max(first, state.day), each.tail, last, REASON)
        for each in before.aircraft
        if each.tail in remaining
        for first, last in remaining[each.tail].down[len(each.down) :]
    ]
    stations = zip(before.stations, after.stations, strict=True)
    return Proposal(
        requirements=tuple(_requirements(before, after, state)),
        station=tuple(row for pair in stations for row in _station_rows(*pair, state, rules)),
        downtimes=tuple(downtimes),
        retirements=tuple(Retirement(state.day, tail, REASON) for tail in gone),
        freed=tuple(pin for pin in state.pins if pin.tail in gone),
        weights=None if after.weights == before.weights else after.weights,
    )


def _requirements(before: DayProblem, after: DayProblem, state: WingState) -> Iterator[Requirement]:
    """Yield each requirement that differs, for its whole period and to a tenth of an hour."""
    for old, new in zip(before.squadrons, after.squadrons, strict=True):
        for offset, hours in enumerate(new.required_hours):
            if abs(hours - old.required_hours[offset]) > 1e-9:
                late = None if offset else state.late_starts.get(new.name)
                whole = hours * SECONDS_PER_HOUR / (late.share if late and late.share else 1)
                duration = round(whole / SECONDS_PER_TENTH) * SECONDS_PER_TENTH
                yield Requirement((state.period + offset).start, new.name, duration)


def _station_rows(
    before: DayStation, after: DayStation, state: WingState, rules: WingRules
) -> list[Capacity]:
    """Return the rows of the station table that give a station its other hours and docks."""
    name, changed = after.name, state
    for offset, (old, new) in enumerate(zip(before.hours, after.hours, strict=True)):
        if new != old:
            row = changed.figures(state.period + offset, name)
            changed = _with_row(changed, replace(row, duration=new * SECONDS_PER_TENTH), rules)
    # A period opens with the docks that the one before it ends with. The first row of a table
    # stands for its own opening too, so the latest period is settled first.
    for offset, docks in reversed(list(enumerate(after.docks))):
        period = state.period + offset
        if changed.docks_open(period, rules, name) != docks:
            closed = changed.figures(period, name).closed_docks or 0
            row = changed.figures(period + -1, name)
            changed = _with_row(changed, replace(row, docks=docks + closed), rules)
    periods = (state.period + offset for offset in range(-1, len(after.docks)))
    return [
        changed.figures(period, name)
        for period in periods
        if changed.capacity(period, name) != state.capacity(period, name)
    ]


def _with_row(state: WingState, row: Capacity, rules: WingRules) -> WingState:
    """Return the wing with a row of the station table in the place of that period's."""
    period = rules.period_of(row.day)
    if row.station:
        return replace(state, other_stations={**state.other_stations, (row.station, period): row})
    return replace(state, station={**state.station, period: row})
