"""What a rolling plan gives up of its score, and for what."""

from planner.model.changes import NEAR_PERIODS
from planner.model.fleet import Fleet
from planner.model.judge import Verdict
from planner.model.plan import OPTIMALITY_GAP, Event
from planner.units import to_hours


def evenness_events(fleet: Fleet, plan: Verdict, best: Verdict) -> list[Event]:
    """Say what it cost to choose the even `plan` over the `best`, if anything."""
    if (cost := _cost(plan, best)) <= OPTIMALITY_GAP:
        return []
    message = f"Flying evenly, and ending on the diagonal, costs {cost:.2%} of the score."
    return [Event("evenness", fleet.period(0), message)]


def station_events(fleet: Fleet, busy: Verdict, best: Verdict) -> list[Event]:
    """Say what it cost to keep the station `busy`, if anything."""
    if (cost := _cost(busy, best)) <= OPTIMALITY_GAP:
        return []
    more = int((busy.schedule.worked - best.schedule.worked)[:NEAR_PERIODS].sum())
    message = (
        f"The station cannot replace the hours that are flown, so {to_hours(more)} h more of its "
        f"time are used in the next periods. That costs {cost:.2%} of the score."
    )
    return [Event("station", fleet.period(0), message)]


def postponed_events(fleet: Fleet, later: Verdict, plan: Verdict) -> list[Event]:
    """Say what it cost to fly `later` in place of the `plan`, if anything.

    The score would cut the flying now, to keep its lowest bank up. But hours not flown are lost for
    certain, while a shortfall near the horizon's end may never come.
    """
    regained = (plan.short + plan.dip - later.short - later.dip).sum(axis=1).cumsum()
    first, cost = int((regained > 0).argmax()), _cost(later, plan)
    message = (
        f"{to_hours(int(regained.max()))} h of the shortfall are put off, from "
        f"{fleet.period_name(first)} on, since they may yet be flown. "
        f"That costs {cost:.1%} of the score."
    )
    return [Event("postponed", fleet.period(first), message)] if cost > 0 else []


def _cost(plan: Verdict, best: Verdict) -> float:
    """Return the share of the `best` score that a plan gives up."""
    return (best.objective - plan.objective) / max(best.objective, 1)
