"""The finishing steps by CP-SAT on counts, for a wing where only one check binds."""

import math

from planner.model.judge import Verdict
from planner.model.plan import OPTIMALITY_GAP, Event
from planner.solvers.cpsat.objectives import Score
from planner.solvers.cpsat.rolling.entries import busy_entries, flyable_entries
from planner.solvers.cpsat.rolling.entry_costs import EntryCosts
from planner.solvers.cpsat.search import Goal, Search
from planner.solvers.cpsat.stability import hold_still
from planner.solvers.cpsat.ties import break_ties
from planner.solvers.finishing.events import postponed_events, station_events
from planner.solvers.finishing.steps import Refiner, least_share
from planner.solvers.tails.even import WASTE_COSTS, evened
from planner.solvers.tails.plans import without_slivers


class CountRefiner(Refiner):
    """This finishes a plan by CP-SAT, with the `effort` for each solve that holds it still."""

    def __init__(self, search: Search, score: Score, effort: float, deadline: float) -> None:
        self.fleet, self._search, self._score = search.fleet, search, score
        self._effort, self._deadline = effort, deadline
        # What earlier steps leave for the later ones.
        self._least_score, self._held_periods = 0, 0
        self._costs: EntryCosts | None = None

    def flying_first(self, best: Verdict, *, moves_entries: bool) -> tuple[Verdict, list[Event]]:
        """Put any shortfall off, and keep an overloaded station busy. Say what each cost."""
        fleet, search = self.fleet, self._search
        search.postpones = True
        plan = later = search.as_flown(best)
        if moves_entries and fleet.instance.evenness_budget:
            plan = busy_entries(search, self._score, later)
        self._least_score = math.ceil(self._score.value(plan) * least_share(fleet))
        return plan, [*postponed_events(fleet, later, best), *station_events(fleet, plan, later)]

    def most_even(self, plan: Verdict) -> Verdict:
        """Move entries so that the tails fly evenly, within the budget."""
        self._costs = EntryCosts(self.fleet, plan)
        return flyable_entries(self._search, self._score, self._costs, plan, self._least_score)

    def held_still(self, fresh: Verdict) -> tuple[Verdict, str]:
        """Settle the entries nearest to the published ones, and improve what that leaves open."""
        search, score, costs = self._search, self._score, self._costs
        held = hold_still(search, score, fresh, self._effort, costs.no_parking if costs else None)
        plan, self._held_periods = held.plan, held.periods
        if held.complete:
            return plan, held.reason
        if costs:
            plan = flyable_entries(search, score, costs, plan, held.least_score, held.floors)
        else:
            goal = Goal(score, plan.unflown, held.floors, OPTIMALITY_GAP)
            plan = search.solve(goal, self._effort, plan).plan or plan
            plan = break_ties(search, score, plan, held.floors)
        return plan, held.reason

    def ties_broken(self, plan: Verdict) -> Verdict:
        """Prefer the latest shortfall, and then the most bank."""
        return break_ties(self._search, self._score, plan)

    def shared_out(self, plan: Verdict) -> Verdict:
        """Share out the hours. Within the budget, one that is due by date need not be flown out."""
        fleet, score = self.fleet, self._score
        if not fleet.instance.rolling:
            return without_slivers(fleet, plan, self._deadline, self._held_periods)
        tries = (evened(fleet, plan, waste_cost) for waste_cost in WASTE_COSTS)
        enough = min(self._least_score, score.value(plan))
        within_budget = (each for each in tries if score.value(each) >= enough)
        return next(within_budget, None) or evened(fleet, plan)
