"""A least-cost flow finds the best hours for a plan's stays and tours.

Hours run from a squadron's period to its days, from there to a *piece*, which is one aircraft's
days of one period between two of its stays or tours, and on to the *spell* between those.
"""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from ortools.graph.python.min_cost_flow import SimpleMinCostFlow

from planner.model.arrays import AT_HOME, UNPINNED, Flags, Ints
from planner.model.daily.evenness import day_shares
from planner.model.daily.judge import DayVerdict, judge_days
from planner.model.daily.replay import DayReplay
from planner.model.evenness import IDLE_SHARE, SCRAP
from planner.solvers.daily.timetable import published_hours

# What a tenth is worth, in thousandths of the cost of being a whole share off an aircraft's pace.
SHORT, DIP, EARLIER, IDLE, SURPLUS = 4_000_000, 1_000_000, 500, 20_000, 6_000
# The same for a squadron's day, up to each of these multiples of its usual one.
BUSY_DAYS = (1, 0), (1.25, 50), (100, 300)
# The distances from an aircraft's pace, in even shares, at which the cost of a tenth rises.
STEPS = np.array([-3, -0.6, -0.3, -0.12, -0.04, 0, 0.04, 0.12, 0.3, 0.6, 1.2, 3])
SOURCE = 0


def with_best_hours(plan: DayVerdict) -> DayVerdict:
    """Return the plan with the hours that fly most, soonest and most evenly for its days."""
    fleet = plan.fleet
    for is_settled in (np.zeros(fleet.size, bool), fleet.holds.sum(axis=1) > 0):
        flown = _BestHours(plan, is_settled).best()
        found = judge_days(fleet, plan.replay.plan._replace(flown=flown))
        # The flow knows no reserves. Where it drains one, that one's aircraft keep their hours.
        if found.faults <= plan.faults:
            return found
    return plan


class _Spell(NamedTuple):
    """A spell is an aircraft's days at home from one stay or tour to the next."""

    days: slice
    least: int
    most: int


class _Network:
    """This is a circulation whose arcs may have a least flow."""

    def __init__(self) -> None:
        self._flow, self._nodes = SimpleMinCostFlow(), 1
        self._forced: list[tuple[Ints, Ints, Ints]] = []

    def nodes(self, count: int) -> Ints:
        """Add so many nodes, and return their numbers."""
        self._nodes += count
        return np.arange(self._nodes - count, self._nodes)

    def arcs(self, *figures: Ints | int, least: Ints | int = 0) -> Ints:
        """Add arcs by tail, head, most flow and cost, and return their numbers."""
        tails, heads, most, costs, forced = map(np.ravel, np.broadcast_arrays(*figures, least))
        self._forced.append((tails, heads, forced))
        add = self._flow.add_arcs_with_capacity_and_unit_cost
        numbers: Ints = add(tails, heads, most - forced, costs)
        return numbers

    def flows(self, arcs: Ints) -> Ints:
        """Solve, and return what these arcs carry above their least."""
        supplies = np.zeros(self._nodes, np.int64)
        for tails, heads, forced in self._forced:
            np.add.at(supplies, heads, forced)
            np.subtract.at(supplies, tails, forced)
        self._flow.set_nodes_supplies(np.arange(self._nodes), supplies)
        status = self._flow.solve()
        assert status == self._flow.OPTIMAL, "the plan's own hours are one such flow"
        flows: Ints = self._flow.flows(arcs)
        return flows


class _BestHours:
    """This is the flow of hours for one plan's stays and tours."""

    def __init__(self, plan: DayVerdict, is_settled: Flags) -> None:
        """An aircraft that `is_settled` keeps its hours in each piece."""
        self.plan, self.replay, self.fleet = plan, plan.replay, plan.fleet
        self.is_settled, self.network = is_settled, _Network()
        replay = plan.replay
        is_home = replay.serves == AT_HOME
        self.flown = replay.flown * is_home
        self.cap = self.fleet.day_cap * (is_home & ~(replay.docked | replay.past_due)[:-1])
        # By day and aircraft: its spell, and the least that it flies.
        self.spell_of, self.least = np.zeros_like(self.cap), np.zeros_like(self.cap)
        self.spells: list[_Spell] = []
        for aircraft in range(self.fleet.size):
            for spell in _spells(replay, aircraft):
                self.spell_of[spell.days, aircraft] = len(self.spells)
                self.spells.append(spell)
                self._keep_last_sortie(spell, aircraft)

    def best(self) -> Ints:
        """Return each aircraft's best hours on each day, with those on missions."""
        fleet, network = self.fleet, self.network
        day, aircraft = self.cap.nonzero()
        flown: Ints = self.replay.flown - self.flown + self.least
        if not day.size:
            return flown
        period = fleet.horizon.period_of[day]
        key = self.spell_of[day, aircraft] * fleet.problem.periods + period
        _, first, piece = np.unique(key, return_index=True, return_inverse=True)
        pieces = network.nodes(len(first))
        tails = self._squadron_days()[day, fleet.squadron[aircraft]]
        place = day, aircraft
        arcs = network.arcs(tails, pieces[piece], self.cap[place], 0, least=self.least[place])
        amounts = self.flown, self.cap, day_shares(self.plan) * (self.cap > 0)
        sums = (np.bincount(piece, each[place]) for each in amounts)
        self._pieces(pieces, day[first], aircraft[first], *sums)
        flown[place] += network.flows(arcs)
        return flown

    def _keep_last_sortie(self, spell: _Spell, aircraft: int) -> None:
        """Keep a flown-out aircraft's last sortie on its day, or it would wait with a dock free."""
        hours, banks = self.flown[spell.days, aircraft], self.replay.banks[spell.days, aircraft]
        for day in ((hours > 0) & (spell.most == hours.sum())).nonzero()[0][-1:].tolist():
            is_last = banks[day] - hours[day] <= self.fleet.spent
            kept = min(hours[day], self.fleet.spent + 1) * is_last
            self.least[spell.days.start + day, aircraft] = kept

    def _squadron_days(self) -> Ints:
        """Add each squadron's periods and days. Returns the nodes by day and squadron."""
        fleet, network, horizon = self.fleet, self.network, self.fleet.horizon
        periods = network.nodes(fleet.full.size).reshape(fleet.full.shape)
        sooner = EARLIER * np.arange(len(periods))[::-1, None]
        network.arcs(SOURCE, periods, fleet.least, -SHORT - sooner)
        network.arcs(SOURCE, periods, fleet.full - fleet.least, -DIP - sooner)
        network.arcs(SOURCE, periods, fleet.most - fleet.full, SURPLUS)
        days = network.nodes(fleet.ceiling.size).reshape(fleet.ceiling.shape)
        usual = fleet.full / np.maximum(1, horizon.by_period(horizon.flies))[:, None]
        below: Ints | int = 0
        for multiple, cost in BUSY_DAYS:
            level = np.minimum(np.ceil(multiple * usual[horizon.period_of]), fleet.ceiling)
            up_to = fleet.ceiling if cost == BUSY_DAYS[-1][1] else level.astype(np.int64)
            network.arcs(periods[horizon.period_of], days, up_to - below, cost)
            below = up_to
        return days

    def _pieces(
        self,
        pieces: Ints,
        day: Ints,
        aircraft: Ints,
        flown: np.ndarray,
        day_caps: np.ndarray,
        share: np.ndarray,
    ) -> None:
        """Join the pieces to their spells. Each argument has one value for each piece."""
        fleet, network = self.fleet, self.network
        spell, place = self.spell_of[day, aircraft], (fleet.horizon.period_of[day], aircraft)
        spells = network.nodes(len(self.spells))
        _, least, most = zip(*self.spells, strict=True)
        network.arcs(spells, SOURCE, np.array(most), 0, least=np.array(least))

        def part_of_period(amounts: np.ndarray) -> np.ndarray:
            whole = np.zeros(fleet.period_cap.shape)
            np.add.at(whole, place, amounts)
            part: np.ndarray = amounts / np.maximum(whole[place], 1e-9)
            return part

        unused = (fleet.period_cap - self.plan.at_home)[place]
        cap = (flown + unused * part_of_period(day_caps - flown)).astype(np.int64)
        is_settled = self.is_settled[aircraft] | (fleet.pinned_hours[place] != UNPINNED)
        settled = flown.astype(np.int64) * is_settled
        network.arcs(pieces, spells[spell], settled, 0, least=settled)
        cap *= ~is_settled

        shares = np.maximum(np.bincount(spell, share), 1e-9)
        pace = share * (np.bincount(spell, flown) / shares)[spell]
        starts = ((each, first) for first, each, _ in self.replay.plan.starts)
        published = published_hours(fleet, starts)[place]
        pace = np.where(
            published < 0, pace, np.minimum(published * part_of_period(share), 3 * share)
        )
        wanted = fleet.problem.min_flight_hours - fleet.flown_before[aircraft] * (place[0] == 0)
        busy = np.maximum(IDLE_SHARE * share + 1, np.minimum(wanted * part_of_period(share), share))
        busy = np.minimum(cap, np.ceil(np.maximum(busy, np.minimum(SCRAP, share)))).astype(np.int64)
        network.arcs(pieces, spells[spell], busy, -IDLE)
        levels = np.rint(pace + share * STEPS[1:-1, None]).astype(np.int64).clip(busy, cap)
        costs = (500 * (STEPS[:-1] + STEPS[1:])).astype(np.int64)[:, None]
        network.arcs(pieces, spells[spell], np.diff([busy, *levels, cap], axis=0), costs)


def _spells(replay: DayReplay, aircraft: int) -> Iterator[_Spell]:
    """List an aircraft's spells. All but the last must fly enough for what follows them.

    None is given more unless a sortie is left of every limit, since it would then need a check.
    """
    fleet, serves, flown = replay.fleet, replay.serves[:, aircraft], replay.flown[:, aircraft]
    checks = {stay.time.first: stay.check for stay in replay.stays if stay.aircraft == aircraft}
    tours = (np.diff(serves).nonzero()[0] + 1).tolist()
    edges = sorted({0, *checks, *tours, fleet.days})
    # By spell and limit, the life last: which interval it is in. And what is left of each interval.
    left = [*fleet.first_hours[aircraft].tolist(), int(fleet.life[aircraft])]
    intervals, in_force = [], list(range(len(left)))
    for first, stop in pairwise(edges):
        for check in fleet.renews[aircraft, checks[first]].nonzero()[0] if first in checks else ():
            in_force[check] = len(left)
            left.append(int(fleet.interval[aircraft, check]))
        intervals.append(list(in_force))
        for each in in_force:
            left[each] -= int(flown[first:stop].sum())
    for first, stop, own in zip(edges, edges[1:], intervals, strict=False):
        hours = int(flown[first:stop].sum()) * bool(serves[first] == AT_HOME)
        more = max(0, min(left[each] for each in own) - fleet.spent - 1)
        more *= bool(serves[first] == AT_HOME and not replay.docked[stop - 1, aircraft])
        for each in own:
            left[each] -= more
        is_last = stop == fleet.days and stop not in checks
        yield _Spell(slice(first, stop), 0 if is_last else hours, hours + more)
