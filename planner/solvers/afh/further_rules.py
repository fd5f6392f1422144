"""How the heuristics keep a rule that they know nothing of: by asking the judge, period by period.

Such a rule forbids something, so doing less always keeps it. Where the judge refuses a period, each
aircraft keeps as much of its part as it may, and the period is decided again within those limits.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from planner.model.arrays import AT_HOME, NO_LIMIT, NO_VISIT, Flags, Ints
from planner.model.fleet import Fleet
from planner.model.judge import RuleError, apply_rules
from planner.model.rules.replay import Replay
from planner.model.schedule import Schedule, State
from planner.units import Tenths

# How often a period is decided, before what is allowed of the last try is taken as it is.
TRIES = 4


@dataclass(frozen=True, slots=True)
class Allowance:
    """This says what each aircraft may do in one period, as far as the judge has shown."""

    may_depart: Flags
    may_serve: Flags
    most_at_home: Ints

    @classmethod
    def anything(cls, fleet: Fleet) -> Self:
        """Return the allowance that holds nothing back."""
        return cls(
            np.ones(fleet.size, bool), np.ones(fleet.size, bool), np.full(fleet.size, NO_LIMIT)
        )


class _Part(NamedTuple):
    """A part is one aircraft's decisions in a period. With only hours given, it stays at home."""

    flown: Tenths
    sent_in: bool = False
    visit: int = NO_VISIT
    mission: int = AT_HOME


class JudgedPeriod:
    """This is the period after the `earlier` decisions, which led through these `states`."""

    def __init__(self, fleet: Fleet, earlier: Sequence[Schedule], states: Sequence[State]) -> None:
        self.fleet, self.earlier, self.states = fleet, earlier, states
        self.t, self.state = len(earlier), states[-1]
        self._so_far = fleet.window(0, self.t + 1, fleet.start)

    def decided(self, decide: Callable[[Allowance], Schedule]) -> Schedule:
        """Return decisions that the judge accepts, as near as can be to what `decide` wants."""
        allowance = Allowance.anything(self.fleet)
        for _ in range(TRIES):
            if self._is_accepted(step := decide(allowance)):
                return step
            # Those with the nearest dates keep their part first.
            order = np.lexsort((self.state.dates_left, ~self.fleet.pinned_entry[self.t]))
            kept = self._add(self._bare(step), step, order.tolist(), allowance)
        return kept

    def _is_accepted(self, step: Schedule) -> bool:
        """Say whether every rule holds to the end of this period, with these decisions in it."""
        states = State.stacked([*self.states, self.fleet.advance(self.state, step)])
        schedule = Schedule.joined([*self.earlier, step])
        try:
            apply_rules(Replay(self._so_far, states[:-1], schedule, states[1:]))
        except RuleError:
            return False
        return True

    def _bare(self, step: Schedule) -> Schedule:
        """Strip a period down to the stations' work, and the stays that may not be cut short."""
        fleet, state, is_bound = self.fleet, self.state, np.zeros(self.fleet.size, bool)
        if fleet.deployments and state.stays:
            for mission in fleet.deployments.bound_to(self.t, state.stays, state.bank):
                is_bound |= mission != AT_HOME
        missions = np.where(is_bound, step.serves, AT_HOME)
        flown = step.flown * (missions != AT_HOME)
        return Schedule(flown, step.worked, np.zeros(fleet.size, bool), None, missions)

    def _add(
        self, kept: Schedule, wanted: Schedule, aircraft: list[int], allowance: Allowance
    ) -> Schedule:
        """Add to `kept` what the judge accepts of these aircraft's parts, and note the rest."""
        if self._is_accepted(whole := _with_parts(kept, {a: _part(wanted, a) for a in aircraft})):
            return whole
        if half := len(aircraft) // 2:
            kept = self._add(kept, wanted, aircraft[:half], allowance)
            return self._add(kept, wanted, aircraft[half:], allowance)
        (one,), asked = aircraft, _part(wanted, aircraft[0])
        allowance.may_depart[one] = False
        for part in self._lesser_parts(one, asked):
            allowance.may_serve[one] &= part.mission == asked.mission
            if self._is_accepted(less := _with_parts(kept, {one: part})):
                return less
        return self._with_most_hours(kept, one, part.flown, allowance)

    def _lesser_parts(self, aircraft: int, asked: _Part) -> Iterator[_Part]:
        """Yield an aircraft's part with no departure, and then with no mission either."""
        if asked.mission != AT_HOME:
            yield _Part(asked.flown, mission=asked.mission)
            yield _Part(0)
        else:
            most = max(0, int(self.state.hours[aircraft]) - self.fleet.min_hours)
            yield _Part(min(asked.flown, most))

    def _with_most_hours(
        self, kept: Schedule, aircraft: int, refused: Tenths, allowance: Allowance
    ) -> Schedule:
        """Give an aircraft the most hours at home, below those `refused`, that are accepted."""
        accepted = 0
        while refused - accepted > 1:
            hours = (accepted + refused) // 2
            if self._is_accepted(trial := _with_parts(kept, {aircraft: _Part(hours)})):
                kept, accepted = trial, hours
            else:
                refused = hours
        allowance.most_at_home[aircraft] = accepted
        return kept


def _part(step: Schedule, aircraft: int) -> _Part:
    """Pick one aircraft's decisions out of a period's."""
    visit, mission = int(step.leaves_for[aircraft]), int(step.serves[aircraft])
    return _Part(int(step.flown[aircraft]), bool(step.sent_in[aircraft]), visit, mission)


def _with_parts(step: Schedule, parts: dict[int, _Part]) -> Schedule:
    """Copy a period's decisions, with those of the given aircraft replaced."""
    flown, sent_in = step.flown.copy(), step.sent_in.copy()
    visits, missions = step.leaves_for.copy(), step.serves.copy()
    for aircraft, part in parts.items():
        flown[aircraft], sent_in[aircraft], visits[aircraft], missions[aircraft] = part
    return Schedule(flown, step.worked, sent_in, visits, missions)
