"""Why a plan leaves the published one, in words."""

import numpy as np

from planner.model.changes import (
    change_weights,
    least_worth_keeping,
    published_departures,
    published_missions,
    published_moves,
    taken_off_missions,
)
from planner.model.fleet import Fleet
from planner.model.judge import Verdict
from planner.model.plan import Event, entries_move, missions_change
from planner.units import to_hours


def stability_event(fleet: Fleet, plan: Verdict, fresh: Verdict, reason: str) -> Event:
    """Make the event that says from when a plan leaves the published one, or that it is kept."""
    differ = plan.departures_by_check(fleet) != published_departures(fleet)
    moved = np.flatnonzero(differ.any(axis=(1, 2)) & (change_weights(fleet) > 0))
    if moved.size:
        return entries_move(fleet.period(moved[0]), fleet.period_name(moved[0]), reason)
    taken_off = np.argwhere(taken_off_missions(fleet, plan) & (change_weights(fleet) > 0)[:, None])
    for t, _ in taken_off[:1].tolist():
        return missions_change(fleet.period(t), fleet.period_name(t), reason)
    gain = max(0, fresh.objective - plan.objective) / max(plan.objective, 1)
    why = f"the best other plan found gains {gain:.2%}"
    if plan.objective < least_worth_keeping(fleet, fresh.objective):
        why = "they score within min_gain of the least that evenness_budget allows a new plan"
    return Event("stability", fleet.period(0), f"The published entries are kept: {why}.")


def why_forced(fleet: Fleet, again: Verdict | None, fresh: Verdict) -> str:
    """Say why the published entries will not do, whatever their score.

    `again` is the published plan with tonight's hours, if it can be flown, and `fresh` is a plan
    that knows of no earlier one.
    """
    entries = published_moves(fleet)[0]
    caps = fleet.flight_cap
    if fleet.deployments:
        caps = np.maximum(caps, fleet.deployments.hours_of(slice(None), published_missions(fleet)))
    unflown = fleet.start.hours - np.cumsum(caps, axis=0)
    by_date = (
        np.arange(1, fleet.periods + 1)[:, None] >= fleet.start.periods_left - fleet.early_periods
    )
    first = entries & (np.cumsum(entries, axis=0) == 1)
    for t, aircraft in np.argwhere(first & ~by_date & (unflown > fleet.early_hours)):
        tail, hours = fleet.tails[aircraft], to_hours(int(fleet.start.hours[aircraft]))
        return f"{tail} cannot fly its last {hours} h by the end of {fleet.period_name(t)}"
    if not again and taken_off_missions(fleet, fresh).any():
        return "the published checks and missions can no longer all be flown"
    if not again:
        return "the published entries and exits can no longer all be made"
    if again.broken_pins:
        return "a pin needs it"
    if again.cover and fresh.cover and again.cover.missing.sum() > fresh.cover.missing.sum():
        return "a mission needs it"
    if again.shortfall > fresh.shortfall:
        return "that avoids a shortfall"
    if again.unflown > fresh.unflown:
        regained = to_hours(again.unflown.dip - fresh.unflown.dip)
        return f"that flies {regained} h more of the requirement"
    if (again.entries != entries).any():
        return "some published entries have been overtaken"
    return "an aircraft would otherwise stand idle"
