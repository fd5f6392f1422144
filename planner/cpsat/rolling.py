"""A plan that will be made again gives up score for what lies past its horizon."""

import math

from planner.cpsat.aims import EarlyWork, Score
from planner.cpsat.search import ANY_GAIN, Goal, Keep, Search
from planner.cpsat.tails.plans import flown_while_it_can, staggered
from planner.cpsat.ties import TIE_EFFORT
from planner.model.fleet import Fleet, Ints
from planner.model.judge import Verdict
from planner.model.plan import Event
from planner.units import to_hours

# The share of the score that a busy station is worth. Any more, and by the default `min_gain` the
# next replan would take it back.
BUSY_STATION_WORTH = 0.01


def station_kept_busy(
    search: Search, score: Score, plan: Verdict, keep: Keep = ()
) -> tuple[Verdict, Keep]:
    """The plan to fly, and what later searches must keep.

    The score would leave station hours unused, for one more available aircraft. But where the
    station cannot replace the hours that are flown, it never makes those up.
    """
    fleet, work = search.fleet, EarlyWork()
    renewable = fleet.station_hours.sum() * (fleet.interval / fleet.check_work).mean()
    if not fleet.instance.rolling or renewable >= fleet.least.sum():
        return plan, keep

    effort, busy = TIE_EFFORT * plan.bank.size, plan
    # The first period's work is given, and the last one's is for a later plan to find.
    if _unused(fleet, plan)[1:-1].any():
        floor = score, math.ceil(score.value(plan) / (1 + BUSY_STATION_WORTH))
        goal = Goal(work, plan.shortfall, [*keep, floor], ANY_GAIN)
        busy = search.pursue(goal, effort, plan).plan or plan
    keep = [*keep, (work, work.value(busy))]
    if busy is not plan:
        busy = search.pursue(Goal(score, plan.shortfall, keep, ANY_GAIN), effort, busy).plan or busy
    return busy, keep


def busy_station_events(fleet: Fleet, busy: Verdict, best: Verdict) -> list[Event]:
    """What it cost, if anything."""
    sooner = (_unused(fleet, best) - _unused(fleet, busy)).cumsum()
    if (cost := _cost(busy, best)) <= 0 or sooner.max() <= 0:
        return []
    first = int((sooner > 0).argmax())
    message = (
        "The station cannot replace the hours that are flown, so it is kept busy: "
        f"{to_hours(int(sooner.max()))} h more of its time are used, from "
        f"{fleet.period_name(first)} on. That costs {cost:.2%} of the score."
    )
    return [Event("station", fleet.period(first), message)]


def shortfall_put_off(fleet: Fleet, plan: Verdict) -> tuple[Verdict, list[Event]]:
    """The plan to fly, and what that costs the score, if anything.

    The score would cut the flying now, to keep its lowest bank up. But hours not flown are lost for
    certain, while a shortfall near the horizon's end may never come.
    """
    if not (fleet.instance.rolling and plan.shortfall):
        return plan, []
    later = flown_while_it_can(fleet, plan)
    regained = (plan.short - later.short).sum(axis=1).cumsum()
    if regained.min() < 0 or regained.max() == 0:
        return plan, []
    first, cost = int((regained > 0).argmax()), _cost(later, plan)
    message = (
        f"{to_hours(int(regained.max()))} h of the shortfall are put off, from "
        f"{fleet.period_name(first)} on, since they may yet be flown. "
        f"That costs {cost:.1%} of the score."
    )
    return staggered(fleet, later), [Event("postponed", fleet.period(first), message)] * (cost > 0)


def _unused(fleet: Fleet, plan: Verdict) -> Ints:
    hours: Ints = fleet.station_hours - plan.schedule.worked.sum(axis=1)
    return hours


def _cost(plan: Verdict, best: Verdict) -> float:
    return (best.objective - plan.objective) / max(best.objective, 1)
