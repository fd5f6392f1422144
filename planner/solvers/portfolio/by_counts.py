"""The steps for a wing where only one check binds: counts give both the plan and the bound."""

import math
import time
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from functools import partial

from planner.model.arrays import NO_LIMIT
from planner.model.changes import choose
from planner.model.fleet import Fleet
from planner.model.judge import Verdict, unless_refused
from planner.model.plan import OPTIMALITY_GAP, Event
from planner.model.schedule import Schedule
from planner.solvers.bounds import Bounds
from planner.solvers.cpsat.engine import REPORT_INTERVAL
from planner.solvers.cpsat.linear.search import LinearSearch
from planner.solvers.cpsat.model import poolable
from planner.solvers.cpsat.objectives import LeastShortfall, LeastUnflown
from planner.solvers.cpsat.optimise import optimise
from planner.solvers.cpsat.parts import SearchInParts
from planner.solvers.cpsat.search import Goal, Search
from planner.solvers.finishing.by_counts import CountRefiner
from planner.solvers.finishing.steps import spread
from planner.solvers.hsh.neighbourhoods import improve
from planner.solvers.hsh.splitting import HorizonSplitting, usual_window
from planner.solvers.job_state import JobState
from planner.solvers.parameters import EFFORT, EFFORT_SHARE, THRESHOLD
from planner.solvers.portfolio.overload import latest_shortfall
from planner.solvers.portfolio.state import Portfolio
from planner.solvers.tabu.search import best_orders
from planner.solvers.tails.plans import best_of, warm_start


def start_from_afh1(portfolio: Portfolio) -> None:
    """Report AFH1's entries as a plan to fall back on, unless a proof would come sooner."""
    state = portfolio.state
    if state.size > THRESHOLD.small_model:
        portfolio.offer(warm_start(state.fleet), "afh1")
        state.report_plan(portfolio.best, portfolio.method)


def try_for_a_quick_proof(portfolio: Portfolio) -> None:
    """Solve the whole horizon as one model, if a proof looks within reach."""
    state, effort = portfolio.state, portfolio.effort * EFFORT_SHARE.quick_proof
    if _has_many_apart(state.fleet):
        effort = min(effort, EFFORT.proof_with_many_apart)
    if portfolio.as_one_model and EFFORT.proof * state.size**2 <= portfolio.effort:
        solve_as_one(portfolio, effort, if_quick=True)


def dive_if_the_plan_falls_short(portfolio: Portfolio) -> None:
    """Dive before any windows if hours go unflown, since windows then go back again and again."""
    if portfolio.best and portfolio.best.unflown.total:
        dive(portfolio)


def dive(portfolio: Portfolio) -> None:
    """Dive on the stint model, once at most.

    Once at most. A small model is left to CP-SAT, which also proves what the LP cannot.
    """
    state = portfolio.state
    is_large = state.size > THRESHOLD.small_model or _has_many_apart(state.fleet)
    if portfolio.as_one_model and is_large and not (portfolio.has_dived or portfolio.is_proven):
        portfolio.has_dived = True
        search = LinearSearch(state.fleet, portfolio.search.deadline)
        solve_as_one(portfolio, portfolio.effort * EFFORT_SHARE.diving, search=search)


def _has_many_apart(fleet: Fleet) -> bool:
    """Say whether CP-SAT models so many aircraft one by one that it seldom finds a proof."""
    return int((~poolable(fleet)).sum()) * fleet.periods > THRESHOLD.many_apart


def search_the_order_of_checks(portfolio: Portfolio) -> None:
    """Seek a better order of checks by tabu search, unless the least shortfall is proven."""
    state = portfolio.state
    if portfolio.as_one_model and not state.bounds.prove_unflown(portfolio.best):
        effort = portfolio.effort * EFFORT_SHARE.order_of_checks
        portfolio.ordered = best_orders(state.fleet, effort, portfolio.search.deadline)
        portfolio.offer(best_of(portfolio.ordered), "cpsat")
        state.report_plan(portfolio.best, portfolio.method)


def split_the_horizon(portfolio: Portfolio) -> None:
    """Solve window after window, looking some periods past the end of each."""
    if portfolio.windows_may_help:
        portfolio.offer(_solve_in_windows(portfolio, _lookahead(portfolio.state.fleet)), "hsh")


def split_again_and_bound_a_large_wing(portfolio: Portfolio) -> None:
    """Split a large wing's horizon again, while the other core bounds its score."""
    if not ((plan := portfolio.best) and _is_large_and_open(portfolio)):
        return
    with ThreadPoolExecutor(1) as other_core:
        bounds = other_core.submit(_bound_by_the_first_periods, portfolio, plan)
        _split_again_for_the_bank(portfolio, plan)
        portfolio.state.report_bounds(bounds.result())


def _bound_by_the_first_periods(portfolio: Portfolio, plan: Verdict) -> Bounds:
    """Bound the score by that of the first periods alone, which no whole plan beats."""
    state, fleet = portfolio.state, portfolio.state.fleet
    periods = THRESHOLD.largest_model // fleet.squadrons
    if periods <= usual_window(fleet):
        return Bounds()
    search = LinearSearch(fleet.window(0, periods, fleet.start), portfolio.search.deadline)
    effort = portfolio.effort * EFFORT_SHARE.diving
    bound = search.bound(Goal(state.score, plan.unflown), effort, plan) * state.score.unit
    return Bounds(objectives={plan.unflown: round(bound, 6)})


def _split_again_for_the_bank(portfolio: Portfolio, plan: Verdict) -> None:
    """Split again, with no window keeping more aircraft available than the worst period has.

    Now that the worst period is known, they can send those in.
    """
    state = portfolio.state
    if plan.available[0].sum() > plan.measures.wing_available:
        ceiling = plan.measures._replace(wing_bank=NO_LIMIT, squadron_bank=NO_LIMIT)
        fleet, deadline = state.fleet, portfolio.search.deadline
        # There is a whole plan to fall back on, so no window is reported.
        again = HorizonSplitting(fleet, deadline, portfolio.effort, _lookahead(fleet), _ignore)
        if schedule := again.run(portfolio.windows, ceiling):
            portfolio.offer(unless_refused(fleet, schedule), "hsh")
            state.report_plan(portfolio.best, portfolio.method, is_spread=True)


def _is_large_and_open(portfolio: Portfolio) -> bool:
    """Say whether the wing is too large for one model, unproven, and has time for more steps."""
    state, fleet = portfolio.state, portfolio.state.fleet
    # Evening out the hours of such a fleet takes all the time that there is.
    needs_the_time = fleet.instance.rolling and fleet.size * fleet.periods > THRESHOLD.large_fleet
    return not (state.fits_one_model or portfolio.is_proven or needs_the_time)


def _ignore(*_: object) -> None:
    """Take a window's report, and do nothing with it."""


def _lookahead(fleet: Fleet) -> int:
    """Return how many periods `auto` looks past the end of each window."""
    return 2 * usual_window(fleet) // 3


def split_the_horizon_as_published(portfolio: Portfolio) -> None:
    """Solve window after window as the paper does, with no look past their ends."""
    portfolio.best, portfolio.method = _solve_in_windows(portfolio, lookahead=0), "hsh"


def improve_window_by_window(portfolio: Portfolio) -> None:
    """Free the best plan's entries one window at a time, for its shortfall and then its score."""
    state, plan = portfolio.state, portfolio.best
    if not (plan and state.fits_one_model and portfolio.windows_may_help):
        return
    improved = partial(
        improve,
        portfolio.search,
        length=portfolio.windows[-1],
        effort=portfolio.effort * EFFORT_SHARE.each_neighbourhood,
        on_plan=partial(state.report_plan, method="hsh"),
    )
    least = state.bounds.unflown
    plan = improved(LeastShortfall(), plan, enough=-least.shortfall, may_dip=True)
    if plan.unflown.dip:
        plan = improved(LeastUnflown(), plan, enough=-least.total)
    enough = state.bounds.objective(plan.unflown) / (1 + OPTIMALITY_GAP) / state.score.unit
    portfolio.offer(improved(state.score, plan, enough=enough), "hsh")


def spend_the_time_left_on_one_model(portfolio: Portfolio) -> None:
    """Solve the whole horizon as one model until the deadline, unless the plan is proven."""
    state = portfolio.state
    if (state.fits_one_model or state.job.task == "cpsat") and not portfolio.is_proven:
        solve_as_one(portfolio, math.inf)


def solve_as_one(
    portfolio: Portfolio, effort: float, *, if_quick: bool = False, search: Search | None = None
) -> None:
    """Optimise the whole horizon from the best plan, and report plans and bounds as they come."""
    state, start = portfolio.state, portfolio.best
    # A solve that is over in a moment need not spread the hours of plans along the way.
    slow = time.monotonic() + REPORT_INTERVAL

    def report(plan: Verdict | None, bounds: Bounds) -> None:
        state.report_bounds(bounds)
        if plan is not start and time.monotonic() >= slow:
            state.report_plan(plan, "cpsat")

    optimum = optimise(
        search or portfolio.search,
        state.score,
        effort,
        start,
        slack=OPTIMALITY_GAP / 2,
        if_quick=if_quick,
        report=report,
    )
    report(optimum.plan, optimum.bounds)
    portfolio.offer(optimum.plan, "cpsat")


def _solve_in_windows(portfolio: Portfolio, lookahead: int) -> Verdict | None:
    """Split the horizon, report each window as it is solved, and return the whole plan."""
    state = portfolio.state

    def report(decided: Schedule | None, bounds: Bounds, events: Sequence[Event]) -> None:
        state.report(events, first_periods=decided, bounds=state.bounds & bounds)

    deadline = portfolio.search.deadline
    splitting = HorizonSplitting(state.fleet, deadline, portfolio.effort, lookahead, report)
    if not (schedule := splitting.run(portfolio.windows)):
        return None
    state.findings = replace(state.findings, first_periods=None)
    plan = unless_refused(state.fleet, schedule)
    state.report_plan(plan, "hsh", is_spread=True)
    return plan


def improve_once(state: JobState, fleet: Fleet, start: Verdict, effort: float) -> Verdict | None:
    """Solve the whole horizon of this fleet as one model, from the given plan."""
    return optimise(Search(fleet, state.deadline), state.score, effort, start).plan


def finish(portfolio: Portfolio, best: Verdict) -> None:
    """Turn the best plan into the one to publish, in parts if the wing is large, and report it."""
    state, search, instance = portfolio.state, portfolio.search, portfolio.state.job.instance
    if not (state.fits_one_model or instance.rolling):
        # It is too large to search for the fewest changes: any plan already reported must do.
        if not instance.published:
            portfolio.report_final(best)
        return
    if not state.fits_one_model:
        search = SearchInParts(state.fleet, search.deadline - _report_evened(portfolio, best))
        if time.monotonic() >= search.deadline:
            return
    if instance.rolling and best.shortfall and not state.bounds.prove_unflown(best):
        best = latest_shortfall(state.fleet, best, portfolio.ordered)
    effort = state.effort * EFFORT_SHARE.stability
    portfolio.publish(CountRefiner(search, state.score, effort, state.deadline), best)


def _report_evened(portfolio: Portfolio, best: Verdict) -> float:
    """Report a large wing's plan with even hours, and return the seconds to keep for another."""
    state, started = portfolio.state, time.monotonic()
    plans = [state.reported or best, best]
    plan = spread(state.fleet, plans[choose(state.fleet, plans)])
    state.report(
        schedule=plan.schedule,
        method=state.findings.method or portfolio.method,
        best_rank=best.rank,
    )
    return THRESHOLD.evening_reserve * (time.monotonic() - started)
