"""The steps for a wing where several limits bind: annealing for the plan, counts for the bound."""

import math
import time

from planner.model.arrays import AT_HOME
from planner.model.fleet import Fleet
from planner.model.judge import Verdict
from planner.model.plan import OPTIMALITY_GAP
from planner.model.unflown import Unflown
from planner.solvers.bounds import Bounds
from planner.solvers.cpsat.objectives import LeastShortfall
from planner.solvers.cpsat.search import Goal
from planner.solvers.job_state import JobState
from planner.solvers.missions.home import suits_a_roster, with_home_flying_as_missions
from planner.solvers.parameters import ANNEALING, EFFORT_SHARE, ROSTERS
from planner.solvers.portfolio.by_counts import solve_as_one
from planner.solvers.portfolio.state import Portfolio
from planner.solvers.starts import annealed
from planner.solvers.tails.plans import warm_start

# Runs that start from the best plan begin this hot, in turn.
HEATS = 1, 0.6


def start_from_afh1(portfolio: Portfolio) -> None:
    """Report AFH1's plan to fall back on, and the shortfall that no aircraft could cover."""
    if deployments := portfolio.state.fleet.deployments:
        portfolio.state.report_bounds(Bounds(Unflown(deployments.unavoidable)))
    portfolio.offer(warm_start(portfolio.state.fleet), "afh1")
    portfolio.state.report_plan(portfolio.best, portfolio.method)


def solve_a_tiny_wing_exactly(portfolio: Portfolio) -> None:
    """Try for a quick proof with the exact model, if the wing is tiny."""
    if _cells(portfolio) <= ANNEALING.tiny:
        solve_as_one(portfolio, portfolio.effort * EFFORT_SHARE.first_annealing, if_quick=True)


def anneal_the_roster_if_missions_prevail(portfolio: Portfolio) -> None:
    """Search for the least shortfall as a roster, where missions are nearly all the flying."""
    state, fleet = portfolio.state, portfolio.state.fleet
    if not suits_a_roster(fleet) or state.bounds.prove_unflown(portfolio.best):
        return
    from planner.solvers.missions.search import RosterSearch

    stand_in, deadline = with_home_flying_as_missions(fleet), portfolio.search.deadline
    if not (start := portfolio.best if stand_in is fleet else warm_start(stand_in)):
        return
    if stand_in is not fleet:
        deadline -= state.seconds * ROSTERS.time_kept_for_home_flying
    elif not (fleet.instance.rolling or fleet.instance.published):
        # No hours are left to share out, so it may have the time that is kept for that.
        deadline = state.deadline - state.seconds * ROSTERS.time_kept
    search = RosterSearch(stand_in, deadline)
    for plan in search.better_plans(start, portfolio.effort, state.bounds.unflown.shortfall):
        flown = plan if stand_in is fleet else _flown_at_home(portfolio, stand_in, plan)
        portfolio.offer(flown, "annealing")
        state.report_plan(portfolio.best, portfolio.method)


def _flown_at_home(portfolio: Portfolio, stand_in: Fleet, roster: Verdict) -> Verdict | None:
    """Turn a roster in which flying at home stands as missions into a plan of the true wing."""
    from planner.solvers.annealing.problem import decisions_in
    from planner.solvers.annealing.search import Annealing, AnnealingGoal

    fleet, decisions = portfolio.state.fleet, decisions_in(roster, stand_in)
    decisions.serves[decisions.serves >= len(fleet.instance.missions)] = AT_HOME
    annealing = Annealing(fleet, portfolio.search.deadline)
    moves = annealing.moves_for(portfolio.effort * EFFORT_SHARE.settling_a_roster)
    return annealing.run(decisions, AnnealingGoal(), moves, heat=0)


def anneal_briefly(portfolio: Portfolio) -> None:
    """Anneal once with little effort, so that the bound has a good plan to start from."""
    if not portfolio.is_proven:
        _anneal(portfolio, portfolio.effort * EFFORT_SHARE.first_annealing, heat=1)


def bound_by_counts(portfolio: Portfolio) -> None:
    """Bound the shortfall if there is one, and the score among plans that fly as much."""
    state, search, plan = portfolio.state, portfolio.search, portfolio.best
    if not plan or plan.broken_pins or portfolio.is_proven:
        return
    if state.fleet.deployments and _cells(portfolio) > ANNEALING.largest_bound:
        return
    effort = portfolio.effort * EFFORT_SHARE.count_bound
    if plan.shortfall > state.bounds.unflown.shortfall:
        effort /= 2
        bound = search.bound(Goal(LeastShortfall(), None), effort, plan)
        state.report_bounds(Bounds(Unflown(round(max(0, -bound)))))
    goal = Goal(state.score, plan.unflown, slack=OPTIMALITY_GAP / 2)
    bound = round(search.bound(goal, effort, plan) * state.score.unit, 6)
    state.report(bounds=state.bounds & Bounds(objectives={plan.unflown: bound}))


def anneal_again_and_again(portfolio: Portfolio) -> None:
    """Anneal from the best plan until it is near its bound, or runs find nothing more."""
    effort = portfolio.effort * (1 - EFFORT_SHARE.first_annealing - EFFORT_SHARE.count_bound)
    in_vain = runs = 0
    is_rolling = portfolio.state.fleet.instance.rolling
    patience = ANNEALING.patience_at_night if is_rolling else ANNEALING.patience
    while in_vain < patience and not _is_near_enough(portfolio):
        if effort < portfolio.effort * EFFORT_SHARE.each_neighbourhood:
            break
        before = portfolio.best
        effort -= _anneal(portfolio, effort, HEATS[runs % len(HEATS)])
        in_vain, runs = in_vain + 1 if portfolio.best is before else 0, runs + 1


def bound_again_if_more_is_flown(portfolio: Portfolio) -> None:
    """Bound the score anew if the best plan flies more than the last bound allowed for."""
    if portfolio.best and portfolio.best.unflown not in portfolio.state.bounds.objectives:
        bound_by_counts(portfolio)


def solve_a_small_wing_exactly(portfolio: Portfolio) -> None:
    """Spend the time left on the exact model of a small wing, unless the plan is rolling.

    Nobody waits all night for the last half of a percent.
    """
    is_settled = portfolio.is_proven or portfolio.state.fleet.instance.rolling
    if not is_settled and _cells(portfolio) <= ANNEALING.exact:
        solve_as_one(portfolio, math.inf)


def improve_once(state: JobState, fleet: Fleet, start: Verdict, effort: float) -> Verdict | None:
    """Anneal this fleet once, from the given plan."""
    return annealed(fleet, start, state.deadline, effort)


def finish(portfolio: Portfolio, best: Verdict) -> None:
    """Turn the best plan into the one to publish, and report it."""
    from planner.solvers.finishing.by_annealing import AnnealingRefiner

    state = portfolio.state
    effort = state.effort * EFFORT_SHARE.stability
    portfolio.publish(AnnealingRefiner(state.fleet, effort, portfolio.search.deadline), best)


def _anneal(portfolio: Portfolio, effort: float, heat: float) -> float:
    """Anneal once from the best plan, and return the effort spent."""
    # Numba takes a moment to load, which a wing with one check is spared.
    from planner.solvers.annealing.problem import decisions_in
    from planner.solvers.annealing.search import Annealing, AnnealingGoal

    state, start = portfolio.state, portfolio.best
    if not start or time.monotonic() >= portfolio.search.deadline:
        return math.inf
    portfolio.runs += 1
    annealing = Annealing(state.fleet, portfolio.search.deadline, seed=portfolio.runs)
    moves = annealing.moves_for(effort)
    if found := annealing.run(decisions_in(start, state.fleet), AnnealingGoal(), moves, heat):
        portfolio.offer(found, "annealing")
        state.report_plan(portfolio.best, portfolio.method)
    return annealing.effort_of(moves)


def _is_near_enough(portfolio: Portfolio) -> bool:
    """Say whether the best plan flies all that can be, and scores nearly its bound."""
    plan, bounds = portfolio.best, portfolio.state.bounds
    if not (plan and bounds.prove_unflown(plan)):
        return False
    return bounds.objective(plan.unflown) <= plan.objective * (1 + ANNEALING.near_enough)


def _cells(portfolio: Portfolio) -> int:
    """Return the wing's aircraft times its periods."""
    return portfolio.state.fleet.size * portfolio.state.fleet.periods
