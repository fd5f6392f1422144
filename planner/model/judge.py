"""The one judge: it replays a schedule against the rules, and scores it."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from planner.model.fleet import UNPINNED, Flags, Fleet, Ints, Schedule, State
from planner.model.objective import Measures, objective
from planner.units import Tenths


class RuleError(Exception):
    """A method broke a rule. That is a bug, and its plan goes no further."""


@dataclass(frozen=True, slots=True)
class Verdict:
    """A schedule that obeys the rules, and what comes of it."""

    schedule: Schedule
    # At the start of each period, and after the last.
    states: list[State]
    # By period and aircraft.
    entries: Flags
    exits: Flags
    # By period and squadron.
    short: Ints
    available: Ints
    bank: Ints
    measures: Measures
    objective: float
    broken_pins: int

    @property
    def shortfall(self) -> Tenths:
        return int(self.short.sum())

    @property
    def rank(self) -> tuple[int, int, float]:
        """Higher is better."""
        return -self.broken_pins, -self.shortfall, self.objective


def judge(fleet: Fleet, schedule: Schedule) -> Verdict:
    """Raises RuleError unless every rule holds in every period."""
    if schedule.flown.shape != (fleet.periods, fleet.size):
        raise RuleError("the plan does not cover each aircraft in each period")
    states = [fleet.start]
    for t in range(fleet.periods):
        states.append(fleet.advance(states[-1], schedule[t]))
        for fault in _faults(fleet, t, states[-2], schedule[t], states[-1]):
            raise RuleError(f"{fleet.period_name(t)}: {fault}")

    grounded = np.array([state.work > 0 for state in states])
    in_date = np.array([state.in_date for state in states[1:]])
    entries = grounded[1:] & ~grounded[:-1]
    available = fleet.by_squadron(in_date & ~fleet.down_next)
    bank = fleet.by_squadron(np.array([state.hours for state in states[1:]]) * in_date)
    measures = Measures(
        int(available.sum(axis=1).min()),
        int(bank.sum(axis=1).min()),
        int(available.min()),
        int(bank.min()),
    )
    off_pin = (fleet.pinned_hours != UNPINNED) & (fleet.pinned_hours != schedule.flown)
    off_pin |= np.where(entries, fleet.barred_entry, fleet.pinned_entry)
    return Verdict(
        schedule=schedule,
        states=states,
        entries=entries,
        exits=grounded[:-1] & ~grounded[1:],
        short=np.maximum(0, fleet.least - fleet.by_squadron(schedule.flown)),
        available=available,
        bank=bank,
        measures=measures,
        objective=objective(fleet.instance, measures),
        broken_pins=int(off_pin.sum()),
    )


def overfills_docks(fleet: Fleet, t: int, work: Ints, has_entered: Flags) -> bool:
    """Rule 7, given the residual work that period `t` ends with."""
    grounded = work > 0
    return bool(grounded.sum() > fleet.docks[t] and (grounded & has_entered).any())


def _faults(fleet: Fleet, t: int, before: State, step: Schedule, after: State) -> Iterator[str]:
    can_take = fleet.can_take(before, t)
    given_up = (before.hours - step.flown) * step.sent_in
    for fault, broken in (
        ("cannot fly its hours", (step.flown < 0) | (step.flown > fleet.can_fly(before, t))),
        ("cannot take its work", (step.worked < 0) | (step.worked > can_take)),
        ("enters with too many hours left", given_up > fleet.can_give_up(before)),
        ("is left below the least hours", _cut_below(step.flown, after.hours, fleet.min_hours)),
        ("is left below the least work", _cut_below(step.worked, after.work, fleet.min_work)),
    ):
        if broken.any():
            yield f"{fleet.tails[broken.argmax()]} {fault}"
    if (above := fleet.by_squadron(step.flown) > fleet.most[t]).any():
        yield f"{fleet.squadron_name(int(above.argmax()))} flies above its tolerance"
    worked = step.worked.sum()
    if worked > fleet.station_hours[t]:
        yield "the station works more than its hours"
    idle = min(fleet.station_hours[t], can_take.sum()) - worked
    if idle >= max(1, fleet.instance.min_residual_work * np.count_nonzero(after.work)):
        yield "the station idles while work waits"
    if overfills_docks(fleet, t, after.work, after.has_entered):
        yield "more aircraft are grounded than there are docks"


def _cut_below(taken: Ints, left: Ints, minimum: Tenths) -> Flags:
    """Rule 8."""
    return (taken > 0) & (left > 0) & (left < minimum)
