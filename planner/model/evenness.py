"""What even flying means, and how near a plan comes to it."""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from planner.model.arrays import Flags, Ints
from planner.model.fleet import Fleet
from planner.model.judge import Verdict
from planner.model.plan import Flyability
from planner.units import Tenths

Floats: TypeAlias = NDArray[np.float64]

# Less than this is not worth a sortie, unless it is an aircraft's last before its check.
SCRAP: Tenths = 10
# An aircraft is idle with less than this part of an even share.
IDLE_SHARE = 0.1


def serviceable(fleet: Fleet, plan: Verdict) -> Flags:
    """Flag, by period and aircraft, those with hours that are not down, deployed or at a limit."""
    before = plan.states[:-1]
    may_fly = (before.hours > 0) & (before.other_limits_allow > 0)
    return may_fly & ~fleet.down & ~plan.schedule.deployed


def even_shares(fleet: Fleet, totals: Ints, sharing: Flags) -> Floats:
    """Split each squadron's total among those `sharing` it, and return each aircraft's share."""
    shares: Floats = totals / np.maximum(1, fleet.by_squadron(sharing))
    return shares[:, fleet.squadron]


def least_to_fly(fleet: Fleet, shares: Floats) -> Floats:
    """Return the hours that keep an aircraft from being idle, and meet the wing's least."""
    wanted = np.minimum(fleet.instance.min_flight_hours - fleet.flown_before, shares)
    least: Floats = np.maximum(np.maximum(IDLE_SHARE * shares, wanted), SCRAP)
    return least * (shares > 0)


def idle_periods(fleet: Fleet, plan: Verdict) -> Flags:
    """Flag, by period and aircraft, the serviceable that stay out of a dock and hardly fly."""
    shares, staying = _shares_and_stayers(fleet, plan)
    return staying & (plan.schedule.flown < IDLE_SHARE * shares)


def flyability(fleet: Fleet, plan: Verdict) -> Flyability:
    """Measure how fully and how evenly a plan flies, as docs/model.md defines it."""
    flown = plan.schedule.flown_at_home
    shares, staying = _shares_and_stayers(fleet, plan)
    both = staying[1:] & staying[:-1]
    swings = np.abs(np.diff(flown - shares, axis=0))[both] / shares[1:][both]
    required = 10 * sum(sum(squadron.required_hours) for squadron in fleet.instance.squadrons)
    first, last = (state.hours * ~state.away for state in (plan.states[0], plan.states[-1]))
    return Flyability(
        flown=_rounded(flown.sum() / required if required else 1),
        idle=_rounded(idle_periods(fleet, plan).sum() / max(1, staying.sum())),
        scraps=int((staying & (flown > 0) & (flown < SCRAP)).sum()),
        swing=_rounded(swings.sum() / max(1, swings.size)),
        stagger_before=_rounded(_stagger(fleet, first)),
        stagger=_rounded(_stagger(fleet, last)),
        surplus=_rounded(2 * last.sum() / fleet.interval.sum()),
    )


def _shares_and_stayers(fleet: Fleet, plan: Verdict) -> tuple[Floats, Flags]:
    """Return the even shares, and flag the aircraft and periods that are measured against them.

    An aircraft's last period before its check is not measured, nor one with no flying.
    """
    up = serviceable(fleet, plan)
    shares = even_shares(fleet, fleet.by_squadron(plan.schedule.flown_at_home), up)
    return shares, up & ~plan.departures & (shares > 0)


def _stagger(fleet: Fleet, hours: Ints) -> float:
    """Return the root mean square distance from the diagonals, as a share of the interval."""
    order = np.lexsort((hours, fleet.squadron))
    order = order[hours[order] > 0]
    squadron, sizes = fleet.squadron[order], fleet.by_squadron(hours > 0)
    place = np.arange(1, len(order) + 1) - (np.cumsum(sizes) - sizes)[squadron]
    distance = hours[order] / fleet.interval[order] - place / sizes[squadron]
    return float(np.sqrt((distance**2).sum() / max(1, len(order))))


def _rounded(measure: float) -> float:
    """Round a measure to the three places that a plan reports."""
    return round(float(measure), 3)
