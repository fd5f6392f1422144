"""Sweep: the flight hours that bring each squadron closest to its diagonal.

All squadrons are solved at once and in integers, so the result is exact. Targets are fractions
of a tenth, so each squadron's amounts are scaled by the denominator of its targets.
"""

import numpy as np

from planner.model.arrays import Ints


def sweep(edges: Ints, excess: Ints, scale: Ints, cap: Ints, least: Ints, most: Ints) -> Ints:
    """Minimise Σ (excess / scale − x)² with 0 ≤ x ≤ cap and least ≤ Σx ≤ most in each squadron.

    Squadron m is the aircraft from `edges[m]` up to `edges[m + 1]`. `excess` is how far each lies
    above its target. A squadron whose caps sum to less than `least` flies its caps.
    """
    squadron = np.repeat(np.arange(len(scale)), np.diff(edges))
    room = cap * scale[squadron]
    capacity = _sums(room, edges)
    unshifted = _sums(np.clip(excess, 0, room), edges)
    total = np.minimum(np.clip(unshifted, least * scale, most * scale), capacity)

    shift, divisor = _shift(squadron, excess, room, capacity, total)
    divisor, shift = divisor[squadron], shift[squadron]
    exact = np.clip(excess * divisor + shift, 0, room * divisor)
    hours, remainder = np.divmod(exact, divisor * scale[squadron])

    owed = (2 * total + scale) // (2 * scale) - _sums(hours, edges)
    largest_first = order_within(squadron, -remainder)
    place = np.arange(len(hours)) - edges[squadron]
    hours[largest_first] += place < owed[squadron]
    return hours


def order_within(group: Ints, key: Ints) -> Ints:
    """Sort indices by group, then by rising key, then by position."""
    lowest = key.min()
    return np.argsort(group * (key.max() - lowest + 1) + (key - lowest), kind="stable")


def _shift(
    squadron: Ints, excess: Ints, room: Ints, capacity: Ints, total: Ints
) -> tuple[Ints, Ints]:
    """Return the fraction s of each squadron for which Σ clip(excess + s, 0, room) is its total.

    That sum is piecewise linear in s: each aircraft starts to rise at one breakpoint and stops
    at another. Its slope is zero between squadrons, so one running sum serves them all.
    """
    breakpoints = np.concatenate([-excess, room - excess])
    order = order_within(np.concatenate([squadron, squadron]), breakpoints)
    at = breakpoints[order]
    slope = np.cumsum(np.where(order < len(excess), 1, -1))
    reached = np.concatenate([[0], np.cumsum(slope[:-1] * np.diff(at))])

    goal = np.cumsum(capacity) - capacity + total
    segment = np.maximum(np.searchsorted(reached, goal) - 1, 0)
    rising = np.maximum(slope[segment], 1)
    shift = at[segment] * rising + goal - reached[segment]
    # With nothing to fly, the search stops short of the squadron's own breakpoints.
    return np.where(total > 0, shift, -excess.max()), np.where(total > 0, rising, 1)


def _sums(amounts: Ints, edges: Ints) -> Ints:
    """Sum the amounts of each squadron, whose first aircraft are at the `edges`."""
    return np.diff(np.concatenate([[0], np.cumsum(amounts)])[edges])
