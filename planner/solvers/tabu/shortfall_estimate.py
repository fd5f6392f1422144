"""A squadron's shortfall, estimated from its entries and exits alone.

An aircraft's *stint* runs from its exit to its next entry. A span of periods gets at most the
stint's hours, and at most its caps while they overlap ("can fly"). It must take whatever the rest
of the stint cannot ("must fly"). Those are the flow's cuts, as far as single spans describe them.
"""

import numpy as np

from planner.model.arrays import Ints
from planner.model.fleet import Fleet
from planner.solvers.tabu.timetable import Timetable


def estimated_shortfall(fleet: Fleet, squadron: int, timetable: Timetable) -> tuple[Ints, Ints]:
    """Estimate each order's shortfall, and the hours by which an entry is out of reach.

    In a rolling plan an early shortfall weighs more than a late one, as `weighed` counts them.
    """
    periods, own = fleet.periods, fleet.members(squadron)
    entries, exits = timetable.dates(squadron, periods)
    first = np.sort(fleet.start.hours[own])
    first = first[first > 0]
    none = np.zeros((len(exits), len(first)), np.int64)
    entries, exits = np.hstack([entries, none + periods]), np.hstack([none - 1, exits])

    # Time is measured in the hours that one aircraft can have flown by then.
    clock = _running(fleet.flight_cap[:, own].max(axis=1))
    start, stop = (clock[np.minimum(when + 1, periods), None] for when in (exits, entries))
    hours = np.full((exits.shape[1], 1), fleet.interval[own[0]])
    hours[: len(first), 0] = first
    begin, end = np.triu_indices(periods + 1)
    overlap = np.maximum(0, np.minimum(stop, clock[end]) - np.maximum(start, clock[begin]))
    slack = stop - start - hours * (entries < periods)[..., None]

    least, most = _running(fleet.full[:, squadron]), _running(fleet.most[:, squadron])
    short = np.zeros((periods + 1, periods + 1, len(exits)), np.int64)
    short[begin, end] = (least[end] - least[begin] - np.minimum(hours, overlap).sum(axis=1)).T
    excess = np.maximum(0, overlap - slack).sum(axis=1) - (most[end] - most[begin])
    so_far = _most_in_separate_spans(np.maximum(0, short))[1:]
    return weighed(so_far) if fleet.instance.rolling else so_far[-1], excess.max(axis=1)


def weighed(so_far: Ints) -> Ints:
    """Weigh running totals along the first axis: an hour counts thrice now, and once at the end."""
    hours: Ints = so_far[-1] + 2 * so_far.sum(axis=0) // len(so_far)
    return hours


def _most_in_separate_spans(short: Ints) -> Ints:
    """Find, up to each period, the most shortfall that spans which do not overlap add up to."""
    so_far = np.zeros(short.shape[1:], np.int64)
    for end in range(1, len(short)):
        so_far[end] = (so_far[:end] + short[:end, end]).max(axis=0)
    return so_far


def _running(amounts: Ints) -> Ints:
    """Return running totals that begin with zero."""
    return np.concatenate([[0], np.cumsum(amounts)])
