"""What the worker does with a job: plan it, or answer a question about it."""

import math
import time
from collections.abc import Callable

from planner.model.fleet import Fleet
from planner.model.judge import Verdict, judge
from planner.model.plan import PinCost
from planner.model.unflown import ALL_FLOWN, Unflown
from planner.solvers.bounds import Bounds
from planner.solvers.cpsat.pins import PinCheck
from planner.solvers.cpsat.search import ANY_GAIN, Goal, Search
from planner.solvers.cpsat.stability import published_again
from planner.solvers.job import Findings, Job
from planner.solvers.job_state import JobState
from planner.solvers.parameters import EFFORT_SHARE, THRESHOLD, TIME
from planner.solvers.portfolio import approach_for
from planner.solvers.portfolio.state import Portfolio
from planner.solvers.starts import flyable_start
from planner.solvers.tails.plans import best_of
from planner.units import to_hours


def run(job: Job, send: Callable[[Findings], None]) -> None:
    """Do a job, and send its findings as they grow. The last message says that it is finished."""
    state = JobState(job, send)
    if job.task == "flyable":
        _find_any_plan_with_no_shortfall(state)
    else:
        _plan(state)
    state.report(finished=True)


def _plan(state: JobState) -> None:
    """Settle the pins, take the method's steps, finish the best plan, and price the pins."""
    job, instance = state.job, state.job.instance
    pinned = _settle_pins(state)
    published = published_again(state.fleet)
    state.report_plan(published, "cpsat")

    finishing = TIME.finishing
    if job.seconds < THRESHOLD.short_limit or instance.rolling:
        finishing = TIME.long_finishing
    # Holding on to a published plan and pricing the pins each take as long again.
    share = (1 - finishing) / (1 + bool(instance.published) + bool(instance.pins))
    search = Search(state.fleet, min(state.deadline, time.monotonic() + state.seconds * share))
    portfolio = Portfolio(state, search, state.effort * share, best_of([pinned, published]))
    approach = approach_for(state.fleet)
    approach.run_steps(portfolio)
    if portfolio.best:
        search.deadline = state.deadline - state.seconds * TIME.last_flows
        approach.finish(portfolio, portfolio.best)
        if instance.pins and state.fits_one_model:
            _price_pins(state, portfolio.best)


def _find_any_plan_with_no_shortfall(state: JobState) -> None:
    """Report a plan that has no shortfall, or a bound that proves that there is none."""
    plan = best_of(
        [_settle_pins(state), flyable_start(state.fleet, state.deadline, state.effort / 2)]
    )
    if not plan or plan.shortfall or plan.broken_pins:
        goal = Goal(state.score, ALL_FLOWN, slack=ANY_GAIN, first=True)
        outcome = Search(state.fleet, state.deadline).solve(goal, math.inf)
        if not (plan := outcome.plan):
            state.report(bounds=Bounds(Unflown(int(outcome.proven))))
            return
    state.report(schedule=plan.schedule)


def _settle_pins(state: JobState) -> Verdict | None:
    """Put the fleet under the pins that can hold. Return a plan that keeps them, if it met one."""
    deadline = state.deadline - state.seconds * (1 - TIME.pins)
    check = PinCheck(state.fleet, deadline, state.effort * EFFORT_SHARE.pin_trial)
    pins, plan = check.settle()
    if pins or check.events:
        state.fleet = state.fleet.pinned(pins)
        state.report(check.events, pins=pins)
    return plan


def _price_pins(state: JobState, pinned: Verdict) -> None:
    """Report how much better a plan without the officer's pins is."""
    instance = state.job.instance
    fleet = Fleet.of(instance).pinned([p for p in state.findings.pins if p not in instance.pins])
    start, effort = judge(fleet, pinned.schedule), state.effort * EFFORT_SHARE.pin_cost
    found = approach_for(fleet).improve(state, fleet, start, effort)
    free = best_of([start, found]) or start
    cost, unflown = free.objective - pinned.objective, pinned.unflown.total - free.unflown.total
    state.report(pin_cost=PinCost(round(cost, 6), to_hours(unflown)))
