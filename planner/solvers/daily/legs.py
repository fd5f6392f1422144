"""A window's model divides missions into *legs*: some days on which they keep their tails."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from ortools.sat.python import cp_model

from planner.model.arrays import AT_HOME, NO_LIMIT, Ints
from planner.solvers.daily.cheapest import Solution
from planner.solvers.daily.choices import Choice, Choices, Sum
from planner.solvers.daily.itinerary import Itinerary
from planner.solvers.daily.parameters import PRICE
from planner.solvers.daily.sight import Sight
from planner.solvers.daily.timetable import DayTimetable


class Leg(NamedTuple):
    """This is the days from `first` up to `stop`, on which a mission keeps the same aircraft."""

    mission: int
    first: int
    stop: int
    # What each of its aircraft flies.
    hours: int


class Legs:
    """This adds to a window's model the choice of aircraft for every leg in sight."""

    def __init__(
        self,
        sight: Sight,
        choices: Choices,
        itineraries: Sequence[Itinerary],
        stays: Sequence[Sequence[Choice]],
    ) -> None:
        self.sight, self.choices, self.fleet = sight, choices, sight.replay.fleet
        # By aircraft and leg: whether it serves, for the legs that it could.
        self.serves: dict[int, dict[Leg, cp_model.IntVar]] = defaultdict(dict)
        for mission in range(len(self.fleet.problem.missions)):
            legs = list(self._legs_of(mission))
            for leg in legs:
                self._cover(leg, itineraries)
            for aircraft in self.fleet.suits[:, mission].nonzero()[0].tolist():
                self._keep_least_stays(aircraft, legs)
        for aircraft, own in enumerate(stays):
            self._keep_apart(aircraft, own)
            self._keep_within_hours(itineraries[aircraft], own)

    def prefer(self, published: DayTimetable, held: DayTimetable, price: float) -> None:
        """Reward each leg that an aircraft serves as it was published."""
        pace = self.sight.pace
        for aircraft, own in self.serves.items():
            for leg, serves in own.items():
                if published.serves[leg.first, aircraft] == leg.mission:
                    is_held = held.serves[leg.first, aircraft] == leg.mission
                    is_fixed = is_held or leg.first <= pace.last_fixed_day
                    reward = PRICE.forced_move if is_fixed else price
                    self.choices.priced(serves, -reward * pace.usual_day)

    def chosen(self, solution: Solution) -> Ints:
        """Read each aircraft's mission on each day from a solution."""
        missions = np.full((self.fleet.days, self.fleet.size), AT_HOME)
        for aircraft, own in self.serves.items():
            for leg in (leg for leg, serves in own.items() if solution[serves.index]):
                missions[leg.first : leg.stop, aircraft] = leg.mission
        return missions

    def hours_by(self, aircraft: Sequence[int], t: int) -> Sum:
        """Express what these aircraft fly on missions by the end of the t-th period in sight."""
        return sum(leg.hours * serves for _, leg, serves in self._served(aircraft, t))

    def taken_from(self, aircraft: Sequence[int], t: int) -> tuple[Sum, Sum, Sum]:
        """Express what tours take off flying at home in a period and by its end, and `hours_by`."""
        begins, ends = self.sight.edges[t : t + 2].tolist()
        most = self.sight.pace.most
        in_period: Sum = 0
        so_far: Sum = 0
        for each, leg, serves in self._served(aircraft, t):
            if leg.first >= begins:
                around = most(each, begins, leg.first) + most(each, leg.stop, ends)
                in_period += max(0, int(most(each, begins, ends) - around)) * serves
            so_far += min(leg.hours, self.fleet.problem.max_flight_hours) * serves
        return in_period, so_far, self.hours_by(aircraft, t)

    def _served(self, aircraft: Sequence[int], t: int) -> list[tuple[int, Leg, cp_model.IntVar]]:
        """List the legs that these aircraft could serve through the t-th period in sight."""
        own = ((each, *pair) for each in aircraft for pair in self.serves.get(each, {}).items())
        return [row for row in own if row[1].stop <= self.sight.edges[t + 1]]

    def _legs_of(self, mission: int) -> Iterator[Leg]:
        """Tails change as a period ends, and where an order or the published plan has them do."""
        fleet, sight = self.fleet, self.sight
        is_on = fleet.wanted[:, mission] > 0
        known = np.hstack(
            [is_on[:, None], fleet.ordered == mission, sight.pace.published == mission]
        )
        changes = np.flatnonzero(np.diff(known, axis=0).any(axis=1)) + 1
        inside = changes[(changes > sight.replay.day) & (changes < sight.end)]
        before = fleet.mission_hours_before[:, mission]
        for first, stop in pairwise(sorted({*sight.edges.tolist(), *inside.tolist()})):
            if is_on[first]:
                yield Leg(mission, first, stop, int(before[stop] - before[first]))

    def _cover(self, leg: Leg, itineraries: Sequence[Itinerary]) -> None:
        """Fill a leg, first with the aircraft that are ordered there or owe it a least stay."""
        fleet, replay, days = self.fleet, self.sight.replay, slice(leg.first, leg.stop)
        wanted, price, tails = int(fleet.wanted[leg.first, leg.mission]), PRICE.unflown, []
        for aircraft in fleet.suits[:, leg.mission].nonzero()[0].tolist():
            orders = fleet.ordered[days, aircraft]
            is_owed = replay.serving[aircraft] == leg.mission
            is_bound = orders[0] == leg.mission or (
                is_owed and replay.least_stay_end[aircraft] >= leg.first
            )
            is_free = (orders == AT_HOME).all() and not fleet.down[days, aircraft].any()
            if (is_bound or is_free) and itineraries[aircraft].free_from <= leg.first:
                reward = 10 * price * max(leg.hours, 10) * is_bound
                tails.append(self.choices.flag(-reward, leg.first))
                self.serves[aircraft][leg] = tails[-1]
        missing = self.choices.slack(wanted, 1.2 * price * max(1, leg.hours))
        extra = self.choices.slack(fleet.size, 4 * price * max(leg.hours, 10))
        self.choices.model.add(sum(tails) + missing - extra == wanted)

    def _keep_least_stays(self, aircraft: int, legs: Sequence[Leg]) -> None:
        """Charge for each tour that an aircraft begins, and hold it to its least stay."""
        own, replay, choices = self.serves[aircraft], self.sight.replay, self.choices
        for index, leg in enumerate(legs):
            goes_on = leg.first == replay.day and replay.serving[aircraft] == leg.mission
            if leg not in own or goes_on or self.fleet.ordered[leg.first, aircraft] == leg.mission:
                continue
            begins = choices.slack(1, PRICE.tour * self.sight.pace.usual_day)
            before = own.get(legs[index - 1], 0) if index else 0
            choices.model.add(own[leg] - before <= begins)
            last = self.fleet.least_stay_end(leg.mission, leg.first)
            for later in (each for each in legs[index + 1 :] if each.first <= last):
                choices.model.add(begins <= own.get(later, 0))

    def _keep_apart(self, aircraft: int, stays: Sequence[Choice]) -> None:
        """Keep an aircraft to one mission at a time, and to none while it is in a dock."""
        own, model = self.serves.get(aircraft, {}), self.choices.model
        for day in {leg.first for leg in own}:
            model.add(sum(each for leg, each in own.items() if leg.first <= day < leg.stop) <= 1)
        for days in {(leg.first, leg.stop) for leg in own}:
            serves = sum(each for leg, each in own.items() if (leg.first, leg.stop) == days)
            for stay in stays:
                if (is_away := stay.starts.is_away(*days)).any():
                    model.add(serves + self.choices.sums([stay], [is_away[:, None]])[0] <= 1)

    def _keep_within_hours(self, trip: Itinerary, stays: Sequence[Choice]) -> None:
        """Keep an aircraft's tours and pinned hours within what it has and its stays give."""
        fleet, sight, aircraft = self.fleet, self.sight, trip.aircraft
        own = self.serves.get(aircraft, {})
        pinned = np.maximum(0, fleet.pinned_hours[sight.periods, aircraft])
        spans = {(leg.first, leg.stop) for leg in own}
        spans |= {
            (int(sight.edges[t + 1]) - 5, int(sight.edges[t + 1])) for t in pinned.nonzero()[0]
        }
        for first, stop in sorted(spans):
            gains = [each.starts.stay.next_bank * (each.starts.last < first) for each in stays]
            [gained] = self.choices.sums(stays, [gain[:, None] for gain in gains], 1)
            on_tours = sum(leg.hours * each for leg, each in own.items() if leg.stop <= stop)
            by_pins = int(pinned[sight.edges[1:] <= stop].sum())
            lacking = self.choices.slack(NO_LIMIT // 100, 10 * PRICE.unflown) if by_pins else 0
            self.choices.model.add(on_tours + by_pins <= trip.bank + gained + lacking)
