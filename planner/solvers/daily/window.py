"""One window's CP-SAT model picks a first day for each coming stay, and a tail for each tour.

It has no variables for hours. Sums over each squadron tell what can be flown, and each start's cost
tells how unevenly. The runner and the judge then find what really comes of the choice.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from planner.model.arrays import NO_LIMIT, Ints
from planner.model.daily.fleet import PHASE_CHECK
from planner.model.daily.hangar import DockTime
from planner.model.daily.judge import DayVerdict, unit_values
from planner.solvers.daily.choices import Choice, Choices, Sum
from planner.solvers.daily.itinerary import ComingStay, Itinerary
from planner.solvers.daily.legs import Legs
from planner.solvers.daily.parameters import PRICE, SIZE
from planner.solvers.daily.sight import Sight
from planner.solvers.daily.starts import Starts
from planner.solvers.daily.timetable import DayTimetable


@dataclass(frozen=True)
class Aims:
    """These are what one pass through the horizon seeks, beside flying the requirement evenly."""

    # What an hour of the objective is worth, in hours of uneven flying.
    score_weight: float
    # The stays that keep their days where they can, and those that move at a price.
    held: DayTimetable
    published: DayTimetable
    move_price: float = PRICE.move
    # What the price of a low bank is multiplied by.
    bank_weight: float = 1


class _PeriodEnds(NamedTuple):
    """This holds one squadron's measures as each period in sight ends."""

    available: list[Sum]
    banks: list[Sum]
    # The bank that it would have on its diagonal.
    diagonal: int


class WindowModel:
    """This is the CP-SAT model of one window, which is built as it is made."""

    def __init__(self, sight: Sight, aims: Aims) -> None:
        self.sight, self.aims, self.fleet = sight, aims, sight.replay.fleet
        self.choices = Choices()
        self._hangars = sight.replay.hangars.copy()
        self._times: dict[tuple[int, int, int, int], DockTime] = {}
        self.itineraries = [Itinerary(sight, each, aims.held) for each in range(self.fleet.size)]
        booked = self._book_held_stays()
        # By aircraft: its stays in order, each with the variables of its starts.
        self.stays = [
            [self._choice(stay, booked.get(stay.key)) for stay in each.stays]
            for each in self.itineraries
        ]
        self.legs = Legs(sight, self.choices, self.itineraries, self.stays)
        self.legs.prefer(aims.published, aims.held, aims.move_price)
        self._keep_stays_in_order()
        for station in range(len(self.fleet.problem.stations)):
            self._keep_within_station(station)
        squadrons = range(len(self.fleet.problem.squadrons))
        for squadron in squadrons:
            self._fly_the_requirement(squadron)
        self._keep_reserves()
        self._score([self._ends_of_periods(squadron) for squadron in squadrons])

    def solve(self, seconds: float) -> DayTimetable | None:
        """Return the best timetable that is found in time, if any is."""
        gap = SIZE.gap * self.sight.pace.usual_day * self.fleet.size
        if (solution := self.choices.minimise(seconds, gap)) is None:
            return None
        days = {}
        for choice in (choice for own in self.stays for choice in own):
            starts, row = choice.starts, choice.chosen(solution)
            # One that is not to begin within sight must make its hours last that long.
            if not starts.is_never[row] or starts.stay.usual < self.sight.end:
                days[starts.stay.key] = int(starts.first[row])
        return DayTimetable(days, self.legs.chosen(solution))

    def _book_held_stays(self) -> dict[tuple[int, int, int], DockTime]:
        """Pinned stays have their docks already. Published ones get theirs before any other."""
        stays = [stay for each in self.itineraries for stay in each.stays]
        booked = {}
        for stay in stays:
            if stay.pinned is not None:
                kept = self.sight.replay.kept.get((stay.pinned, stay.aircraft, stay.check))
                booked[stay.key] = kept or self._time(stay, stay.pinned)
        held = [(s.held, s) for s in stays if s.held is not None and s.pinned is None]
        for day, stay in sorted(held, key=lambda pair: pair[0]):
            time = self._hangars.time_for(stay.aircraft, stay.check, day, stay.size)
            if day == self.aims.held.days[stay.key] and self._hangars.has_room(time):
                self._hangars.book(time)
                booked[stay.key] = time
        self._times.clear()
        return booked

    def _time(self, stay: ComingStay, day: int) -> DockTime:
        """Return what a stay would take of its station from this day, beside those booked."""
        key = int(self.fleet.squadron[stay.aircraft]), stay.check, stay.size, day
        if key not in self._times:
            self._times[key] = self._hangars.time_for(stay.aircraft, stay.check, day, stay.size)
        return self._times[key]

    def _choice(self, stay: ComingStay, booked: DockTime | None) -> Choice:
        """Add the choice of a stay's first day. One that is `booked` has only that day."""
        if booked:
            return self.choices.among(Starts(self.sight, stay, [booked], is_booked=True), 0)
        sight, works = self.sight, self.fleet.horizon.works
        published = self.aims.published.days.get(stay.key)
        by_its_date = works[: max(0, stay.due + 1)].nonzero()[0][-1:].tolist()
        own = (
            stay.soonest,
            stay.usual + int(works[min(stay.usual, sight.end) :].argmax()),
            published,
        )
        days = {*sight.steps.tolist(), *by_its_date, *filter(None, own)}
        # A stay that is long overdue or very late may still be the best that the docks allow.
        days = {day for day in days if stay.soonest <= day < sight.end}
        times = [self._time(stay, day) for day in sorted(days)]
        starts = Starts(sight, stay, list(filter(self._hangars.has_room, times)), is_booked=False)
        costs = starts.costs()
        if published is not None:
            moved = np.abs(starts.first - min(published, sight.end))
            is_fixed = stay.key in self.aims.held.days or published <= sight.pace.last_fixed_day
            price = PRICE.forced_move if is_fixed else self.aims.move_price
            costs += price * sight.pace.usual_day * ((moved > 0) + moved / 30)
        return self.choices.among(starts, costs)

    def _keep_stays_in_order(self) -> None:
        """Make a stay begin after the one before it has ended, and its hours could be flown."""
        sight = self.sight
        for aircraft, own in enumerate(self.stays):
            clock = sight.most(aircraft, sight.replay.day, np.arange(self.fleet.days + 2))
            for earlier, later in pairwise(own):
                if later.starts.is_booked:
                    continue
                a, b = earlier.starts, later.starts
                gap = b.must_fly[:, None] > np.maximum(0, clock[b.first, None] - clock[a.resumes])
                clashes = (b.first[:, None] < a.resumes) | gap
                clashes[b.is_never] = False
                self.choices.forbid(later, earlier, clashes)

    def _keep_within_station(self, station: int) -> None:
        """Work may queue a little. So may aircraft, in the steps that last longer than a day."""
        sight, fleet, choices = self.sight, self.fleet, self.choices
        own = [
            choice
            for stays in self.stays
            for choice in stays
            if fleet.station[choice.starts.stay.aircraft, choice.starts.stay.check] == station
            if choice.starts.times and not choice.starts.is_booked
        ]
        if not own:
            return
        firsts, works = sight.steps[:-1], fleet.horizon.works[: sight.end]
        docks = np.add.reduceat(
            self._hangars.free_docks[station, : sight.end].clip(0) * works, firsts
        )
        is_long = firsts >= sight.stop
        used = choices.sums(own, [each.starts.dock_days() for each in own])
        price = PRICE.queue * sight.pace.usual_day
        choices.queue(used, docks, docks // 2 * is_long, price)
        phases = [each for each in own if each.starts.stay.check == PHASE_CHECK]
        if phases:
            free = self._hangars.free_hours[station].copy()
            for kept in (each for each in sight.replay.kept.values() if each.station == station):
                free[kept.first : kept.first + len(kept.work)] -= kept.work
            hours = np.add.reduceat(free[: sight.end].clip(0), firsts)
            hours = np.ceil(hours).astype(np.int64)
            longest = int(SIZE.longest_queue * max(each.starts.stay.size for each in phases))
            a_day = max(1.0, fleet.station_hours[station].max())
            done = choices.sums(phases, [each.starts.work() for each in phases])
            prices = price / a_day * np.diff(sight.steps) ** 0.5
            choices.queue(done, hours, longest + hours // 2 * is_long, prices)

    def _added(self, aircraft: Sequence[int], effect: Callable[[Starts], np.ndarray]) -> list[Sum]:
        """Sum an effect over the stays of these aircraft, for each period in sight."""
        own = [choice for each in aircraft for choice in self.stays[each]]
        effects = [effect(choice.starts) for choice in own]
        return self.choices.sums(own, effects, len(self.sight.periods))

    def _fly_the_requirement(self, squadron: int) -> None:
        """Charge for what a squadron lacks the hours or the aircraft to fly, or cannot fly out."""
        sight, fleet, choices = self.sight, self.fleet, self.choices
        members = list(range(fleet.size))[fleet.members(squadron)]
        trips, ends, most = self.itineraries, sight.edges[1:], sight.pace.most
        so_far, in_period = np.zeros((2, len(ends)), np.int64)
        for each in members:
            free_from = trips[each].free_from
            so_far += np.minimum(trips[each].bank, most(each, free_from, ends))
            in_period += most(each, np.maximum(free_from, sight.edges[:-1]), ends) * (
                bool(trips[each].stays) or trips[each].bank > fleet.spent
            )

        def hours_by(starts: Starts) -> Ints:
            trip = trips[starts.stay.aircraft]
            return starts.hours_by(trip.free_from, is_first=starts.stay is trip.stays[0])

        can_by = self._added(members, hours_by)
        can_in = self._added(members, lambda s: s.hours_in(trips[s.stay.aircraft].free_from))
        must_by = self._added(members, Starts.needs_by)
        ceiling = fleet.horizon.by_period(fleet.ceiling)[sight.periods, squadron]
        required = np.minimum(fleet.full[sight.periods, squadron], ceiling).tolist()
        unflown: Sum = 0
        for t, total in enumerate(np.cumsum(required).tolist()):
            # What falls short later may yet be flown, so it costs a little less.
            short = choices.slack(required[t], PRICE.unflown * (1 - t / (10 * len(ends))))
            unflown += short
            away, away_so_far, on_tours = self.legs.taken_from(members, t)
            choices.model.add(can_in[t] + int(in_period[t]) - away + short >= required[t])
            choices.model.add(can_by[t] + int(so_far[t]) - away_so_far + unflown >= total)
            surplus = choices.slack(NO_LIMIT // 100, PRICE.unflown / 4)
            choices.model.add(must_by[t] <= total + on_tours + surplus)

    def _ends_of_periods(self, squadron: int) -> _PeriodEnds:
        """Express a squadron's available aircraft, bank and diagonal as each period ends."""
        sight, fleet = self.sight, self.fleet
        members, ends = list(range(fleet.size))[fleet.members(squadron)], sight.edges[1:]
        is_back = np.array([self.itineraries[each].free_from for each in members])[:, None] <= ends
        banks = np.array([self.itineraries[each].bank for each in members], np.int64)
        flown = fleet.full[sight.periods, squadron].cumsum()
        is_up = (is_back & ~fleet.down[ends][:, members].T).sum(axis=0)
        out, added = self._added(members, lambda s: s.is_out * 1), self._added(members, Starts.bank)
        first = banks @ is_back - flown
        has_life = sight.replay.life[members] > fleet.spent
        return _PeriodEnds(
            [int(is_up[t]) - out[t] for t in range(len(ends))],
            [int(first[t]) + added[t] - self.legs.hours_by(members, t) for t in range(len(ends))],
            int(SIZE.diagonal_bank * fleet.interval[members, PHASE_CHECK] @ has_life),
        )

    def _keep_reserves(self) -> None:
        """Charge for each hour that a reserve would lack, if its aircraft flew even shares."""
        sight, fleet, ends = self.sight, self.fleet, self.sight.edges[1:]
        for reserve, floor in enumerate(fleet.reserve_hours.tolist()):
            holders = fleet.holds[:, reserve].nonzero()[0].tolist()
            first = np.zeros(len(ends))
            for each in holders:
                trip, shares = self.itineraries[each], sight.pace.share_before[:, each]
                flown = np.maximum(0, shares[ends] - shares[trip.free_from])
                left = trip.bank - (flown if trip.stays else np.minimum(flown, trip.bank))
                first += np.where(trip.free_from <= ends, left, fleet.interval[each, PHASE_CHECK])
            added = self._added(holders, lambda starts: starts.bank(for_a_reserve=True))
            for t in range(len(ends)):
                held = int(first[t]) + added[t] - self.legs.hours_by(holders, t)
                lacking = self.choices.slack(NO_LIMIT // 100, PRICE.reserve)
                self.choices.model.add(held + lacking >= floor)

    def _score(self, squadrons: Sequence[_PeriodEnds]) -> None:
        """Charge for a bank below the diagonal's, and for each measure that reaches a new low."""
        sight, fleet, choices, weight = self.sight, self.fleet, self.choices, self.aims.score_weight
        months = np.diff(sight.edges) / 30
        for _, own, diagonal in squadrons:
            for bank, length in zip(own, months.tolist(), strict=True):
                lack = choices.slack(
                    NO_LIMIT // 100, PRICE.low_bank * self.aims.bank_weight * length
                )
                choices.model.add(bank + lack >= diagonal)
        # Past the window's own days, a step is too coarse to tell who is out on one of them.
        decided = int(np.searchsorted(sight.edges, sight.stop))
        available = [each.available[:decided] for each in squadrons]
        banks = [each.banks for each in squadrons]
        series = (
            [sum(each) for each in zip(*available, strict=True)],
            [sum(each) for each in zip(*banks, strict=True)],
            [each for own in available for each in own],
            [each for own in banks for each in own],
        )
        for values, low, unit in zip(
            series, self._lows(squadrons), unit_values(fleet), strict=True
        ):
            if unit:
                fall = choices.slack(NO_LIMIT // 100, 10 * weight * unit)
                for value in values:
                    choices.model.add(value + fall >= low)

    def _lows(self, squadrons: Sequence[_PeriodEnds]) -> Sequence[int]:
        """Return how much of each measure is worth keeping, as only the worst period counts."""
        fleet, diagonals = self.fleet, [diagonal for *_, diagonal in squadrons]
        # Only a plan that is made for its score alone stocks more hours than the diagonal has.
        ample = 1 if fleet.problem.evenness_budget else 2
        sizes = np.diff(fleet.edges)
        lows = fleet.size, ample * sum(diagonals), int(sizes.min()), ample * min(diagonals)
        if not self.sight.replay.day:
            return lows
        return list(map(min, lows, DayVerdict(self.sight.replay).measures))
