"""The count model: aircraft that differ only in their residuals, modelled by how many move.

Each size of phase check has a queue for the flying before it and one for its work, and an exit
leads to the flying for the next size. It is a relaxation, so its bound is a true bound.
"""

from dataclasses import replace

import numpy as np
from ortools.sat.python.cp_model import CpModel

from planner.model.arrays import Ints
from planner.model.bound import first_bank, gives_hours
from planner.model.checks import PHASE_CHECK, VISITS
from planner.model.fleet import Fleet
from planner.solvers.cpsat.counts.expressions import Amount, RunningTotal, total
from planner.solvers.cpsat.counts.group import Group
from planner.solvers.cpsat.counts.pool_visits import PoolVisits
from planner.solvers.cpsat.counts.queue import Queue, at_least
from planner.units import Tenths


def add_pool(model: CpModel, fleet: Fleet, members: list[int]) -> Group:
    """Add the counts of these aircraft of one squadron to the model."""
    return _PoolBuilder(model, fleet, members).group()


class _PoolBuilder:
    """This adds a pool's queues, and then works out its available aircraft and its bank."""

    def __init__(self, model: CpModel, fleet: Fleet, members: list[int]) -> None:
        self.model, self.fleet, self.members = model, fleet, members
        self.periods, self.name = range(fleet.periods), f"pool{members[0]}"
        self.turns = range(fleet.checks.turns[members[0]] if fleet.binding.turns else 1)
        # By visit: those that can bind a member, and of those the ones that clear the phase check.
        self.own = np.asarray(fleet.binding.checks[VISITS, members].any(axis=1))
        self.clearing = self.own & fleet.checks.clears_phase
        self.visits = PoolVisits(model, fleet, members)
        self.flying, self.station = zip(*map(self._queues, self.turns), strict=True)
        self.grounded = int(np.count_nonzero(fleet.start.work[members]))

    def group(self) -> Group:
        """Add all of its variables and constraints, and return it as a group."""
        most_entries, most_exits = self._most_moves()
        entries, exits, flown, worked = self._go_round(most_entries, most_exits)
        self.visits.fly_toward_them(flown)
        grounded = [self.grounded + entries[t] - exits[t] for t in self.periods]
        if self.fleet.binding.other_limits[self.members].any():
            available = [self._most_available(t, grounded[t], entries) for t in self.periods]
            bank = self._most_bank(entries, exits, flown)
        else:
            stopped, spent = self._stopped_and_spent(entries, flown, most_entries)
            hours, interval = self.fleet.start.hours[self.members], self.flying[0].fresh
            up = len(self.members) - self.grounded
            available = [up + exits[t] - stopped[t] for t in self.periods]
            bank = [int(hours.sum()) + interval * exits[t] - spent[t] for t in self.periods]
        return Group(
            squadron=int(self.fleet.squadron[self.members[0]]),
            members=self.members,
            entries=entries,
            exits=exits,
            flown=[flown.during(t) for t in self.periods],
            worked=[worked.during(t) for t in self.periods],
            grounded=grounded,
            available=available,
            bank=bank,
            starts=self.visits.starts,
        )

    def _queues(self, turn: int) -> tuple[Queue, Queue]:
        """Return the flying and the work for one size of phase check."""
        fleet, start, members = self.fleet, self.fleet.start, np.array(self.members)
        is_back_fresh = start.away & fleet.checks.renewed_by(start.place)[PHASE_CHECK]
        among = members[(start.phase[members] % len(self.turns) == turn) & ~is_back_fresh[members]]
        size = int(fleet.checks.sizes[turn, members[0]])
        flying, station = queues(fleet, members, among, size, f"{self.name},turn{turn}")
        # One that leaves for a visit may have flown its last tenth.
        return replace(flying, minimum=0) if self.clearing.any() else flying, station

    def _most_moves(self) -> tuple[list[list[int]], list[list[int]]]:
        """Bound the running totals of entries and of exits, by turn and period."""
        docks = self.fleet.all_docks[:, self.fleet.station[self.members[0]]]
        back = [self.visits.most_back_fresh(t) for t in self.periods]
        entries: list[list[int]] = [[] for _ in self.turns]
        exits: list[list[int]] = [[] for _ in self.turns]
        for t in self.periods:
            for turn, station in enumerate(self.station):
                exits[turn].append(station.most_departures(t, entries[turn]))
            for turn, flying in enumerate(self.flying):
                arrivals = [out + fresh for out, fresh in zip(exits[turn - 1], back, strict=False)]
                room = exits[turn][t] + max(0, int(docks[t]) - len(self.station[turn].amounts))
                most = min(flying.most_departures(t, arrivals), room)
                entries[turn].append(max(most, entries[turn][-1] if t else 0))
        return entries, exits

    def _go_round(
        self, most_entries: list[list[int]], most_exits: list[list[int]]
    ) -> list[RunningTotal]:
        """Tie the queues in a ring. Return the entries, exits, flying and work of all turns."""
        model = self.model
        entries, exits = self._by_turn("entries", most_entries), self._by_turn("exits", most_exits)
        flown = self._by_turn("flown", [queue.supply for queue in self.flying])
        worked = self._by_turn("worked", [queue.supply for queue in self.station])
        most_back = [self.visits.most_back_fresh(t) for t in self.periods]
        back = self._by_turn("back", [most_back for _ in self.turns])
        for t in self.periods if most_back[-1] else ():
            model.add(total(each[t] for each in back) == self.visits.back(self.clearing, t))
        for turn, (flying, station) in enumerate(zip(self.flying, self.station, strict=True)):
            arrived = RunningTotal([exits[turn - 1][t] + back[turn][t] for t in self.periods])
            flying.constrain(model, arrived, entries[turn], flown[turn], most_entries[turn])
            station.constrain(model, entries[turn], exits[turn], worked[turn], most_exits[turn])
        return list(map(RunningTotal.summed, (entries, exits, flown, worked)))

    def _by_turn(self, what: str, highest: list[list[int]]) -> list[RunningTotal]:
        """Add a running total for each turn, each up to its highest values."""
        return [
            RunningTotal.rising(self.model, f"{what}[{self.name},turn{turn}]", most)
            for turn, most in enumerate(highest)
        ]

    def _stopped_and_spent(
        self, entries: RunningTotal, flown: RunningTotal, most_entries: list[list[int]]
    ) -> tuple[RunningTotal, RunningTotal]:
        """Return how many have stopped flying, and the hours that left the bank, flown or lost."""
        if not any(queue.loses for queue in self.flying):
            return entries, flown
        members = np.array(self.members)
        flying, _ = queues(self.fleet, members, members, self.station[0].fresh, self.name)
        return _with_losses(self.model, flying, entries, flown, np.sum(most_entries, 0).tolist())

    def _most_available(self, t: int, grounded: Amount, entries: RunningTotal) -> Amount:
        """Add a bound on the aircraft available as period `t` ends, where visits take some.

        One that is past a date may be grounded too, but cannot have been flown out just now.
        """
        model, size = self.model, len(self.members)
        available = model.new_int_var(0, size, f"available[{self.name},{t}]")
        here = size - self.visits.away(self.own, t)
        model.add(available <= here - grounded)
        model.add(available <= here - self.visits.overdue(t, t + 1))
        if not self.fleet.early_hours[self.members[0]]:
            model.add(available <= here - self.visits.overdue(t, t) - entries.during(t))
        return available

    def _most_bank(
        self, entries: RunningTotal, exits: RunningTotal, flown: RunningTotal
    ) -> list[Amount]:
        """Add a bound on the bank as each period ends, where visits or lives lower it too.

        Each check that gives hours is taken to give a whole interval, and whatever an aircraft had
        when it left for one has been spent.
        """
        model, fleet, members, giving = (
            self.model,
            self.fleet,
            self.members,
            gives_hours(self.fleet),
        )
        is_renewed = np.pad(giving, 1)[fleet.start.place] | (fleet.start.work > 0)
        first = sorted(first_bank(fleet)[members][~is_renewed[members]].tolist())
        interval, most = self.flying[0].fresh, len(members) * (fleet.periods + 1)
        stints = [min(hours, interval) for hours in first] + [interval] * (most - len(first))
        fullest = int(np.maximum(fleet.start.hours[members], interval).sum())
        tops = [fullest * (fleet.periods + 1)] * fleet.periods
        spent, banks = RunningTotal.rising(model, f"spent[{self.name}]", tops), []
        for t in self.periods:
            ended = entries[t] + self.visits.left(giving, t)
            model.add(spent[t] >= at_least(model, f"ended[{self.name},{t}]", stints, ended))
            model.add(spent.during(t) >= flown.during(t))
            given = interval * (exits[t] + self.visits.back(giving, t))
            banks.append(model.new_int_var(0, fullest, f"bank[{self.name},{t}]"))
            model.add(banks[-1] <= sum(first) + given - spent[t])
        return list(banks)


def queues(
    fleet: Fleet, members: Ints, among: Ints, check_work: Tenths, name: str
) -> tuple[Queue, Queue]:
    """Return a pool's flying and work for one size of check. Those `among` it start in them."""
    start, any_one = fleet.start, members[0]
    up, grounded = among[start.hours[among] > 0], among[start.work[among] > 0]
    station_hours = fleet.all_hours[:, fleet.station[any_one]]
    most = fleet.most[:, fleet.squadron[any_one]]
    left = start.periods_left[up] - np.arange(fleet.periods)[:, None]
    flying = Queue(
        name=name,
        amounts=start.hours[up],
        caps=np.minimum(fleet.flight_cap[:, up], most[:, None]) * (left > 0),
        excused=left <= 1,
        fresh=int(fleet.interval[any_one]),
        cap=max(1, int(min(fleet.flight_cap[:, members].max(), most.max()))),
        minimum=fleet.min_hours,
        forgiven=int(fleet.early_hours[any_one]),
        supply=np.cumsum(most).tolist(),
    )
    station = Queue(
        name=f"{name},station",
        amounts=start.work[grounded],
        caps=np.minimum(fleet.work_cap[:, grounded], station_hours[:, None]),
        excused=np.zeros((fleet.periods, len(grounded)), bool),
        fresh=check_work,
        cap=max(1, int(min(fleet.work_cap[:, members].max(), station_hours.max(), check_work))),
        minimum=fleet.min_work,
        forgiven=0,
        supply=np.cumsum(station_hours).tolist(),
    )
    return flying, station


def _with_losses(
    model: CpModel,
    flying: Queue,
    entries: RunningTotal,
    flown: RunningTotal,
    most_entries: list[int],
) -> tuple[RunningTotal, RunningTotal]:
    """Return how many have stopped flying, and the hours that left the bank, flown or lost.

    An aircraft stops when it enters or passes its date, and takes all its hours with it.
    """
    hours, interval = flying.amounts, flying.fresh
    most = np.array(most_entries) + flying.excused.sum(axis=1)
    stopped = RunningTotal.rising(model, f"stopped[{flying.name}]", most)
    most_spent = flying.supply + hours.max(initial=interval) * most
    spent = RunningTotal.rising(model, f"spent[{flying.name}]", most_spent)
    for t, past in enumerate(flying.excused):
        others: Amount = stopped[t] - int(past.sum())
        # One with more than an interval can be overtaken by one that has been through a check.
        smallest = np.sort(np.concatenate([hours[~past], np.full(most_entries[t], interval)]))
        model.add(others >= 0)
        # An entry before any of those past their date could make it was another aircraft's.
        could_enter = flying.can_depart[: t + 1, past].sum(axis=1).tolist()
        for earlier, count in enumerate(could_enter):
            if earlier == t or count < could_enter[earlier + 1]:
                model.add(others >= entries[earlier] - count)
        lost = at_least(
            model, f"lost[{flying.name},{t}]", smallest[: most_entries[t]].tolist(), others
        )
        model.add(spent[t] >= int(hours[past].sum()) + lost)
        model.add(spent.during(t) >= flown.during(t))
    return stopped, spent
