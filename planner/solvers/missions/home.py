"""Which wings a roster can describe, and how their flying at home is written as missions."""

import math
from dataclasses import replace

import numpy as np

from planner.model.fleet import Fleet
from planner.model.instance import Mission
from planner.solvers.parameters import ROSTERS


def suits_a_roster(fleet: Fleet) -> bool:
    """Say whether missions prevail, and all else that binds is a phase check of fixed length."""
    instance, binding, deployments = fleet.instance, fleet.binding, fleet.deployments
    if not deployments or binding.other_limits.any() or binding.turns or binding.stations:
        return False
    on_missions = (deployments.wanted * deployments.hours).sum()
    return bool(
        on_missions >= ROSTERS.least_mission_share * (on_missions + fleet.full.sum())
        and not (instance.pins or instance.fixed_entries or fleet.offset)
        and not ((fleet.start.hours > 0) & (fleet.start.hours < fleet.min_hours)).any()
        and _no_check_waits(fleet)
    )


def _no_check_waits(fleet: Fleet) -> bool:
    """Say whether the station works on every aircraft at its full pace, however many are in."""
    pace, work = np.maximum(1, fleet.work_cap.max(axis=0)), fleet.start.work
    most_docked = max(fleet.docks.max(), np.count_nonzero(work))
    most_work = np.minimum(pace, np.maximum(work, fleet.check_work)).max()
    last_work = np.concatenate([work % pace, fleet.check_work % pace])
    return bool(
        (fleet.work_cap == pace).all()
        and most_docked * most_work <= fleet.station_hours.min()
        and not ((last_work > 0) & (last_work < fleet.min_work)).any()
    )


def with_home_flying_as_missions(fleet: Fleet) -> Fleet:
    """Return a stand-in wing in which each squadron's requirement is a mission for its own tails.

    Those missions come after the true ones. A wing with no flying at home is its own stand-in.
    """
    if not fleet.most.any():
        return fleet
    instance = fleet.instance
    at_home = [_as_a_mission(fleet, m) for m in range(fleet.squadrons) if fleet.full[:, m].any()]
    squadrons = (replace(s, required_hours=(0,) * fleet.periods) for s in instance.squadrons)
    missions = (*instance.missions, *at_home)
    return Fleet.of(
        replace(instance, squadrons=tuple(squadrons), missions=missions, published=None)
    )


def _as_a_mission(fleet: Fleet, squadron: int) -> Mission:
    """Split a squadron's requirement equally among the fewest tails that can fly it."""
    load = fleet.full[:, squadron]
    tails = math.ceil(load.max() / fleet.instance.max_flight_hours)
    hours = {t + 1: math.ceil(load[t] / tails) for t in np.flatnonzero(load).tolist()}
    own = (fleet.squadron_name(squadron),)
    # No mission of an instance has an empty name.
    return Mission("", min(hours), max(hours), tails, 0, squadrons=own, period_hours=hours)
