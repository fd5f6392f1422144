"""A squadron modelled by its stints: for dates, early entries and downtime, which a pool blurs.

It is a relaxation, as a pool is. Its hours are tied to its stints by cuts of the flow in
tails/network.py, each of which holds however the hours are shared out.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from ortools.sat.python.cp_model import CpModel

from planner.model.fleet import Fleet
from planner.solvers.cpsat.counts.expressions import Amount, RunningTotal, total
from planner.solvers.cpsat.counts.group import Group
from planner.solvers.cpsat.counts.pool import queues
from planner.solvers.cpsat.counts.stints import Endings, Stint, first_stint, later_stint
from planner.solvers.parameters import DIVING


@dataclass(frozen=True, slots=True)
class Circuit:
    """A circuit is aircraft that are alike after their next check, or one that is like none."""

    members: list[int]
    entries: RunningTotal
    exits: RunningTotal
    worked: RunningTotal
    stints: list[Stint]
    # As each period ends: how many are outside the station and in date.
    flying: list[Amount]


@dataclass(frozen=True, slots=True)
class StintSquadron(Group):
    """This is a squadron as a group, with its circuits and how hard their stints are flown."""

    circuits: list[Circuit]
    haste: Amount


def add_stint_squadron(model: CpModel, fleet: Fleet, alike: list[list[int]]) -> StintSquadron:
    """Add a squadron to the model by its stints. `alike` has the members of each circuit."""
    circuits = [_circuit(model, fleet, members) for members in alike]
    members, periods = sorted(one for each in alike for one in each), range(fleet.periods)
    name, most = f"stints{members[0]}", len(members) * fleet.periods
    entries = RunningTotal.joint(model, f"entries[{name}]", [c.entries for c in circuits], most)
    exits = RunningTotal.joint(model, f"exits[{name}]", [c.exits for c in circuits], most)
    hours = _Hours(model, fleet, members, circuits)
    first_bank, interval = int(fleet.start.hours[members].sum()), int(fleet.interval[members[0]])
    bank = [first_bank + interval * exits[t] - hours.flown[t] - hours.lost[t] for t in periods]
    hours.fly_in_time()
    hours.lose_what_is_allowed()
    hours.fly_within_the_caps(circuits, bank)
    grounded = int(np.count_nonzero(fleet.start.work[members]))
    return StintSquadron(
        squadron=int(fleet.squadron[members[0]]),
        members=members,
        entries=entries,
        exits=exits,
        flown=[hours.flown.during(t) for t in periods],
        worked=[total(each.worked.during(t) for each in circuits) for t in periods],
        grounded=[grounded + entries[t] - exits[t] for t in periods],
        available=[
            total(each.flying[t] for each in circuits if not fleet.down_next[t, each.members[0]])
            for t in periods
        ],
        bank=bank,
        circuits=circuits,
        haste=hours.endings.haste(),
    )


def _circuit(model: CpModel, fleet: Fleet, members: list[int]) -> Circuit:
    """Add the stints of these aircraft, and tie their ends to the entries."""
    name, periods = f"circuit{members[0]}", range(fleet.periods)
    entries, exits, worked = _through_the_station(model, fleet, members, name)
    up = [one for one in members if fleet.start.hours[one]]
    stints = [first_stint(model, fleet, one) for one in up]
    stints += [
        later_stint(model, fleet, members, t, exits.during(t))
        for t in periods
        if not isinstance(exits[t], int)
    ]
    endings = Endings(fleet, stints, int(fleet.early_hours[members[0]]))
    stopped = entries
    if endings.is_early.all():
        for t in periods:
            model.add(entries.during(t) == endings.total(endings.period == t))
    else:
        # Those past their date may wait for a dock.
        ended = [endings.total(endings.period == t) for t in periods]
        stopped = RunningTotal.summing(model, f"stopped[{name}]", ended, len(members))
        for t in periods:
            model.add(entries[t] <= stopped[t])
            model.add(entries.during(t) >= endings.total((endings.period == t) & endings.is_early))
    for t in periods:
        if fleet.pinned_entry[t, members[0]] or fleet.barred_entry[t, members[0]]:
            model.add(entries.during(t) == int(fleet.pinned_entry[t, members[0]]))
    flying = [len(up) + exits[t] - stopped[t] for t in periods]
    return Circuit(members, entries, exits, worked, stints, flying)


def _through_the_station(
    model: CpModel, fleet: Fleet, members: list[int], name: str
) -> tuple[RunningTotal, RunningTotal, RunningTotal]:
    """Add a circuit's entries, exits and work.

    A check that has overrun counts as a whole one, which only helps.
    """
    everyone, check = np.array(members), int(fleet.check_work[members[0]])
    _, station = queues(fleet, everyone, everyone, check, name)
    least = int(station.amounts.min(initial=min(check, station.minimum)))
    station = replace(station, amounts=np.minimum(station.amounts, check), minimum=least)
    up = len(members) - len(station.amounts)
    most_entries: list[int] = []
    most_exits: list[int] = []
    for t in range(fleet.periods):
        most_exits.append(station.most_departures(t, most_entries))
        most_entries.append(up + (most_exits[t - 1] if t else 0))
    entries = RunningTotal.of_variables(model, f"entries[{name}]", most_entries)
    exits = RunningTotal.rising(model, f"exits[{name}]", most_exits)
    worked = RunningTotal.rising(model, f"worked[{name}]", station.supply)
    station.constrain(model, entries, exits, worked, most_exits)
    return entries, exits, worked


class _Hours:
    """These are the running totals of a squadron's hours that are flown, and that are lost."""

    def __init__(
        self, model: CpModel, fleet: Fleet, members: list[int], circuits: Sequence[Circuit]
    ) -> None:
        self.model, self.fleet, self.periods = model, fleet, range(fleet.periods)
        self.name, any_one = f"stints{members[0]}", members[0]
        self.stints = [stint for circuit in circuits for stint in circuit.stints]
        self.endings = ends = Endings(fleet, self.stints, int(fleet.early_hours[any_one]))
        most = fleet.most[:, fleet.squadron[any_one]]
        self.flown = RunningTotal.of_variables(model, f"flown[{self.name}]", np.cumsum(most))
        # The most that can leave the bank in one period, and how far ahead its losses are followed.
        self.top = len(members) * int(ends.hours.max(initial=0))
        cap = max(1, min(fleet.instance.max_flight_hours, int(most.max())))
        self.span = min(DIVING.loss_span, -(-int(fleet.interval[any_one]) // cap))
        self.loses = bool((ends.owed < ends.hours).any())
        most_lost = np.cumsum([self.top * self.loses] * fleet.periods)
        self.lost = RunningTotal.of_variables(model, f"lost[{self.name}]", most_lost)

    def fly_in_time(self) -> None:
        """Make a stint have flown by each period, or lose as it ends, what it cannot fly later."""
        model, ends = self.model, self.endings
        by_period = [ends.total(ends.hours * (ends.period == t)) for t in self.periods]
        gone = RunningTotal.summing(model, f"gone[{self.name}]", by_period, self.top)
        for t in range(-1, len(self.periods)):
            is_open = (ends.period > t) & (ends.first <= t + 1)
            later = ends.can_fly_after(t)
            owed = np.maximum(0, ends.owed - later) * is_open
            spent = np.maximum(0, ends.hours - later) * is_open
            for last in range(t, min(t + self.span, len(self.periods))):
                if last == t or (spent > owed)[ends.period == last].any():
                    coming = ends.total(np.where(ends.period <= last, spent, owed))
                    model.add(self.flown[t] + self.lost[last] >= gone[t] + coming)

    def lose_what_is_allowed(self) -> None:
        """Make a stint lose what it cannot have flown, and nothing that it owes."""
        ends = self.endings
        beyond_reach = np.maximum(0, ends.hours - ends.can_fly_after(-1))
        for t in self.periods if self.loses else ():
            now = ends.period == t
            self.model.add(self.lost.during(t) >= ends.total(beyond_reach * now))
            self.model.add(self.lost.during(t) <= ends.total((ends.hours - ends.owed) * now))

    def fly_within_the_caps(self, circuits: Sequence[Circuit], bank: list[Amount]) -> None:
        """Hold the flying to the caps, both in each period and since each stint began."""
        fleet, model = self.fleet, self.model
        least = min([fleet.min_hours, *(stint.hours for stint in self.stints)])
        for t in self.periods:
            if t:
                caps = (int(fleet.flight_cap[t, each.members].max()) for each in circuits)
                most = (cap * each.flying[t - 1] for cap, each in zip(caps, circuits, strict=True))
                model.add(self.flown.during(t) <= total(most))
            left = (
                kept * (stint.count - total(n for end, n in stint.ends.items() if end <= t))
                for stint in self.stints
                if stint.first <= t + 1 <= stint.due
                if (kept := stint.hours - int(stint.reach[t + 1]) - least) > 0
            )
            model.add(bank[t] >= total([*left, *(least * each.flying[t] for each in circuits)]))
