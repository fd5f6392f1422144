"""Hours or work as a least-cost flow, once it is known when each aircraft enters and exits.

Each aircraft has a node for each period that it spends flying (or in a dock). Its residual flows
from one of its nodes to the next, and what it uses up flows to that period's own node.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from ortools.graph.python.min_cost_flow import SimpleMinCostFlow

from planner.model.arrays import Flags, Ints


@dataclass(frozen=True, slots=True)
class FlowRange:
    """A range gives the lowest and the highest flow of each link."""

    low: Ints
    high: Ints


@dataclass(frozen=True, slots=True)
class ConvexCost:
    """This is a convex cost. Along the first axis, each rate holds up to the next break, if any."""

    breaks: Ints
    rates: Ints

    @classmethod
    def linear(cls, rate: Ints) -> "ConvexCost":
        """Make a cost with one rate for any flow."""
        return cls(np.zeros((0, *rate.shape), np.int64), rate[None])

    @classmethod
    def through(cls, points: Ints, cost: Callable[[Ints], NDArray[np.float64]]) -> "ConvexCost":
        """Straighten a convex function between the points along the first axis."""
        points = np.sort(points, axis=0)
        # A piece of no width carries no flow, so its rate does not matter.
        rates = np.diff(cost(points), axis=0) / np.maximum(1, np.diff(points, axis=0))
        return cls(points[1:-1], np.rint(rates).astype(np.int64))


@dataclass(frozen=True, slots=True)
class Network:
    """This is one flow problem. Arrays run over periods and aircraft, or totals over periods."""

    present: Flags
    # What it brings at the start of the period, and whether it departs at the end.
    brings: Ints
    departs: Flags
    used: FlowRange
    left: FlowRange
    totals: FlowRange
    # A limit on the running sum of the totals.
    most_so_far: Ints | None = None

    def solve(
        self, used_cost: ConvexCost, left_cost: ConvexCost, total_cost: ConvexCost
    ) -> Ints | None:
        """Return what each aircraft uses up in each period, or None if no flow fits."""
        present = self.present
        periods, cells = len(present), int(present.sum())
        sink = cells + periods * (1 if self.most_so_far is None else 2)
        node = np.full((periods + 1, present.shape[1]), sink)
        node[:-1][present] = np.arange(cells)
        following = np.where(self.departs, sink, node[1:])[present]

        flow = _Flow(np.concatenate([self.brings[present], np.zeros(sink + 1 - cells, np.int64)]))
        flow.supply[sink] = -flow.supply.sum()
        cell, period = np.arange(cells), cells + np.nonzero(present)[0]
        flow.connect(cell, period, self.used, used_cost, present)
        flow.connect(cell, following, self.left, left_cost, present)
        every, total = np.ones(periods, bool), cells + np.arange(periods)
        if self.most_so_far is None:
            flow.connect(total, np.full(periods, sink), self.totals, total_cost, every)
        else:
            # A chain of one more node a period, whose last link ends in the sink.
            so_far, nothing = total + periods, np.zeros(periods, np.int64)
            flow.connect(total, so_far, self.totals, total_cost, every)
            limit = FlowRange(nothing, self.most_so_far)
            flow.connect(so_far, so_far + 1, limit, ConvexCost.linear(nothing), every)
        if (amounts := flow.solve()) is None:
            return None
        used = np.zeros(present.shape, np.int64)
        used[present] = amounts
        return used


class _Flow:
    """This adds lower bounds and convex costs to OR-Tools' flow solver."""

    def __init__(self, supply: Ints) -> None:
        self.supply = supply
        self._solver = SimpleMinCostFlow()
        self._links: list[tuple[Ints, Ints, Ints]] = []
        self._possible = True

    def connect(
        self, tails: Ints, heads: Ints, bounds: FlowRange, cost: ConvexCost, where: Flags
    ) -> None:
        """Link each tail node to its head, with the bounds and cost of the flagged cells."""
        low, high = bounds.low[where], bounds.high[where]
        self._possible &= bool((low <= high).all())
        np.subtract.at(self.supply, tails, low)
        np.add.at(self.supply, heads, low)
        widths = np.diff(np.vstack([low, np.clip(cost.breaks[:, where], low, high), high]), axis=0)
        _, link = pieces = np.nonzero(widths > 0)
        arcs = self._solver.add_arcs_with_capacity_and_unit_cost(
            tails[link], heads[link], widths[pieces], cost.rates[:, where][pieces]
        )
        self._links.append((low, link, arcs))

    def solve(self) -> Ints | None:
        """Return the flow on the links that were connected first, or None if no flow fits."""
        self._solver.set_nodes_supplies(np.arange(len(self.supply)), self.supply)
        if not self._possible or self._solver.solve() != SimpleMinCostFlow.OPTIMAL:
            return None
        low, link, arcs = self._links[0]
        np.add.at(low, link, self._solver.flows(arcs))
        return low
