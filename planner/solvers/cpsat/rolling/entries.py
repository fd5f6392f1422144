"""The entries and exits of a rolling plan: nearly the best score, and a fleet that flies evenly."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import pairwise

import numpy as np
from ortools.sat.python.cp_model import CpModel

from planner.model.arrays import Ints
from planner.model.bound import most_exits, unrenewed_bank
from planner.model.changes import NEAR_PERIODS
from planner.model.fleet import Fleet
from planner.model.judge import Verdict
from planner.model.unflown import ALL_FLOWN
from planner.solvers.cpsat.counts.expressions import Amount, total
from planner.solvers.cpsat.counts.wing import WingModel
from planner.solvers.cpsat.objectives import LateShortfall, Objective, Score
from planner.solvers.cpsat.rolling.entry_costs import EntryCosts
from planner.solvers.cpsat.search import ANY_GAIN, Floors, Goal, Search
from planner.solvers.parameters import EFFORT

# Costs, beside 1 for an hour of uneven flying as entry_costs.py counts it, and 1 for a point of Z.
DIAGONAL_COST = 8
IDLE_STATION_COST = 2
EARLY_SHORTFALL_COST = 3
SHORT_QUEUE_COST = 2
EXCESS_FLYING_COST = 3
# For a whole period in a dock.
GROUNDED_COST = 50
# The work that should wait for a hard-pressed station, as a share of its hours in the period.
WORK_IN_HAND = 1.3
# A station is overloaded if it cannot give back this share of the hours that are flown.
OVERLOAD = 0.96
# Unused station hours are worth more than the budget from this share of a period's on.
NOTABLE_IDLING = 0.4
# The search ends this near to its bound, as a share of the score.
NEAR_ENOUGH = 0.003


def busy_entries(search: Search, score: Score, plan: Verdict) -> Verdict:
    """Return the plan or, if it soon leaves an overloaded station idle, one that does not.

    That comes before the budget for evenness: those hours are flying that is lost past the horizon.
    """
    fleet = search.fleet
    notable = NOTABLE_IDLING * fleet.station_hours.mean()

    def unused(plan: Verdict) -> int:
        # Nothing that a plan decides can add work to its first period.
        return int((fleet.station_hours - plan.schedule.worked.sum(axis=1))[1:NEAR_PERIODS].sum())

    if _renewable(fleet) >= OVERLOAD * int(fleet.full.sum()) or unused(plan) < notable:
        return plan
    busy = _best(search, score, _station_costs(fleet), plan, ())
    return busy if unused(plan) - unused(busy) >= notable else plan


def flyable_entries(
    search: Search,
    score: Score,
    entry_costs: EntryCosts,
    plan: Verdict,
    least_score: int,
    floors: Floors = (),
) -> Verdict:
    """Find the best plan to fly among those that fly as much, and reach the `least_score`."""
    fleet = search.fleet
    costs: list[Objective] = [entry_costs.even_flying, EndOnDiagonal(fleet), Thrift(fleet)]
    if hours_are_scarce(fleet):
        costs += _station_costs(fleet)
    return _best(search, score, costs, plan, [*floors, (score, least_score)])


def _station_costs(fleet: Fleet) -> list[Objective]:
    """List the objectives that keep a hard-pressed station busy."""
    return [BusyStation.of(fleet), WorkInHand(fleet)]


def _best(
    search: Search, score: Score, costs: list[Objective], plan: Verdict, floors: Floors
) -> Verdict:
    """Maximise the score plus these objectives, among plans that fly as much as `plan`."""
    if plan.unflown.total:
        costs = [*costs, Sum([(EARLY_SHORTFALL_COST, LateShortfall())])]
    tenth = Fraction(0.1 / score.unit).limit_denominator(20) or Fraction(1, 20)
    objective = Sum([(tenth.denominator, score), *((tenth.numerator, each) for each in costs)])
    near = math.ceil(NEAR_ENOUGH * tenth.denominator * score.value(plan))
    goal = Goal(objective, plan.unflown, floors, ANY_GAIN, near_enough=near)
    return search.solve(goal, EFFORT.rolling_entries * plan.bank.size, plan).plan or plan


def _renewable(fleet: Fleet) -> float:
    """Return the flight hours that stations that never rest give back."""
    checks = (squadron.check for squadron in fleet.instance.squadrons for _ in squadron.aircraft)
    usual_work = np.array([np.mean(check.sizes) for check in checks])
    hours = fleet.all_hours[:, np.unique(fleet.station)].sum()
    return float(hours * (fleet.interval / usual_work).mean())


def hours_are_scarce(fleet: Fleet) -> bool:
    """Say whether a station that never rests would leave the bank lower than now, or than ideal."""
    lacking = max(0, fleet.interval.sum() / 2 - fleet.start.hours.sum())
    return bool(_renewable(fleet) < fleet.full.sum() + lacking)


@dataclass(frozen=True)
class Sum:
    """This adds objectives up, each with its weight."""

    parts: Sequence[tuple[int, Objective]]

    def build(self, model: CpModel, wing: WingModel) -> Amount:
        """Weigh the expressions of all parts."""
        return total(weight * objective.build(model, wing) for weight, objective in self.parts)

    def value(self, plan: Verdict) -> int:
        """Weigh the values of all parts."""
        return sum(weight * objective.value(plan) for weight, objective in self.parts)


@dataclass(frozen=True)
class BusyStation:
    """This rewards the station's work, the more the sooner: unused hours are never made up."""

    worth: Ints

    @classmethod
    def of(cls, fleet: Fleet) -> "BusyStation":
        """Set the worth of an hour's work in each period of this fleet."""
        falling = np.linspace(2, 0.5, fleet.periods) if fleet.periods > 1 else np.ones(1)
        return cls(np.rint(IDLE_STATION_COST * falling).astype(np.int64))

    def build(self, model: CpModel, wing: WingModel) -> Amount:
        """Weigh the model's work by its period."""
        return total(int(self.worth[t]) * g.worked[t] for t in wing.periods for g in wing.everyone)

    def value(self, plan: Verdict) -> int:
        """Weigh the plan's work by its period."""
        return int(plan.schedule.worked.sum(axis=1) @ self.worth)


@dataclass(frozen=True)
class WorkInHand:
    """This rewards work that waits as each near period begins, up to a margin over its hours.

    With none to spare, the station stands idle whenever a check goes faster than planned.
    """

    fleet: Fleet

    def build(self, model: CpModel, wing: WingModel) -> Amount:
        """Add a variable for the waiting work that counts in each near period, and weigh them."""
        fleet, counted = self.fleet, []
        for t, wanted in enumerate(self._wanted()):
            brought = (int(fleet.check_work[g.members[0]]) * g.entries[t] for g in wing.everyone)
            done = total(hours for group in wing.everyone for hours in group.worked[: t + 1])
            counted.append(model.new_int_var(0, wanted, f"work_in_hand[{t}]"))
            model.add(counted[-1] <= int(fleet.start.work.sum()) + total(brought) - done)
        return SHORT_QUEUE_COST * total(counted)

    def value(self, plan: Verdict) -> int:
        """Weigh the plan's waiting work, as far as it counts."""
        waiting = plan.states.work[1:].sum(axis=1).tolist()
        return SHORT_QUEUE_COST * sum(map(min, waiting, self._wanted()))

    def _wanted(self) -> list[int]:
        """List the work that should wait as each near period begins."""
        return [
            int(WORK_IN_HAND * hours) for hours in self.fleet.station_hours[1 : NEAR_PERIODS + 1]
        ]


@dataclass(frozen=True)
class Thrift:
    """This is minus the cost of flying above the requirement, and of each period in a dock."""

    fleet: Fleet

    def build(self, model: CpModel, wing: WingModel) -> Amount:
        """Charge the model's excess hours and periods in a dock."""
        flown = total(hours for group in wing.everyone for hours in group.flown)
        unflown = total(map(total, [*wing.short, *wing.dips]))
        excess = flown + unflown - int(self.fleet.full.sum())
        return -EXCESS_FLYING_COST * excess - GROUNDED_COST * wing.summed_grounded

    def value(self, plan: Verdict) -> int:
        """Charge the plan's excess hours and periods in a dock."""
        excess = plan.schedule.flown.sum() + plan.unflown.total - self.fleet.full.sum()
        grounded = np.count_nonzero(plan.states.work[1:])
        return int(-EXCESS_FLYING_COST * excess - GROUNDED_COST * grounded)


@dataclass(frozen=True)
class EndOnDiagonal:
    """This is minus the cost of each squadron's last bank lying off that of its diagonal.

    Above it, checks were done that the flying did not need. Below it, the next plan starts short.
    """

    fleet: Fleet

    def build(self, model: CpModel, wing: WingModel) -> Amount:
        """Add a convex cost for each squadron, by its exits and those in a dock at the end."""
        costs: list[Amount] = []
        last = self.fleet.periods - 1
        for squadron, by_steps in self._costs.items():
            steps = sum(2 * g.exits[last] + g.grounded[last] for g in wing.squadrons[squadron])
            if isinstance(steps, int):
                costs.append(self._cost(squadron, steps))
                continue
            costs.append(cost := model.new_int_var(0, max(by_steps), f"off_diagonal[{squadron}]"))
            for step, (here, there) in enumerate(pairwise(by_steps)):
                model.add(cost >= here + (there - here) * (steps - step))
        return -total(costs)

    def value(self, plan: Verdict) -> int:
        """Sum minus each squadron's cost in the plan."""
        steps = self.fleet.by_squadron(2 * plan.exits.sum(axis=0) + (plan.states.work[-1] > 0))
        return -sum(self._cost(squadron, steps[squadron]) for squadron in self._costs)

    def _cost(self, squadron: int, steps: int) -> int:
        """Return a squadron's cost for having gained so many half intervals."""
        by_steps = self._costs[squadron]
        return by_steps[min(steps, len(by_steps) - 1)]

    @cached_property
    def _costs(self) -> dict[int, list[int]]:
        """List each squadron's cost by half intervals gained: two for an exit, one in a dock."""
        fleet, costs = self.fleet, {}
        for squadron, bank in enumerate(unrenewed_bank(fleet, ALL_FLOWN)[-1].tolist()):
            if own := fleet.members(squadron):
                size, interval = len(own), int(fleet.interval[own[0]])
                exits = min(most_exits(fleet, np.array(own))[-1], size * (fleet.periods + 1) // 2)
                gaps = bank + interval / 2 * (np.arange(2 * exits + size + 1) - (size + 1))
                by_steps = DIAGONAL_COST * gaps**2 / (size * interval)
                costs[squadron] = np.rint(by_steps).astype(np.int64).tolist()
        return costs
