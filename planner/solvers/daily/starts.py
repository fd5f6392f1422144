"""A stay could begin on many days, each with its cost and its effect on the squadron."""

from functools import cached_property

import numpy as np

from planner.model.arrays import NO_LIMIT, Flags, Ints
from planner.model.daily.evenness import STARVED_SHARE
from planner.model.daily.fleet import PHASE_CHECK
from planner.model.daily.hangar import DockTime
from planner.model.evenness import SCRAP
from planner.solvers.daily.itinerary import ComingStay
from planner.solvers.daily.parameters import PRICE, SIZE
from planner.solvers.daily.sight import Sight


class Starts:
    """This holds one stay's possible first days, a row for each, with a column for each period.

    Unless the stay is booked, its last row is for not beginning within sight.
    """

    def __init__(
        self, sight: Sight, stay: ComingStay, times: list[DockTime], *, is_booked: bool
    ) -> None:
        self.sight, self.stay, self.times, self.is_booked = sight, stay, times, is_booked
        self.fleet, aircraft = sight.replay.fleet, stay.aircraft
        never = [] if is_booked else [(sight.end, sight.end)]
        self.first, self.last = np.array([*((t.first, t.last) for t in times), *never]).T
        self.is_never: Flags = np.arange(len(self.first)) == len(times)
        # It flies up to this day, and from that one again.
        self.stops: Ints = np.clip(
            stay.due, stay.flies_from, np.maximum(self.first, stay.flies_from)
        )
        self.resumes: Ints = self.last + 1
        usual = sight.usual_before[:, aircraft]
        # Since the window began: its even shares up to the stay.
        self.even = np.maximum(0, usual[self.stops] - stay.missed)
        is_dated = (self.first >= stay.opens) | self.is_never
        has_hours = stay.hours < NO_LIMIT // 2
        haste = np.where(self.is_never | (not has_hours), 1, SIZE.haste)
        wanted = np.where(is_dated, haste * self.even - stay.flown_before, NO_LIMIT)
        most = np.minimum(stay.bank, sight.most(aircraft, stay.flies_from, self.stops))
        # Since the stay before: what it flies, and what it has to for this stay to begin.
        self.flown: Ints = np.clip(wanted, 0, most).astype(np.int64)
        allowance = self.fleet.allowance[aircraft, stay.check]
        self.must_fly: Ints = np.where(is_dated, 0, max(0, stay.hours - allowance))
        self._ends = sight.edges[1:]

    def costs(self) -> np.ndarray:
        """Price each start in tenths of an hour, at the prices of parameters.py."""
        stay, sight, even = self.stay, self.sight, self.even
        flown, a_day = stay.flown_before + self.flown, sight.pace.usual_day
        costs: np.ndarray = (flown - even) ** 2 / np.maximum(even, np.maximum(SCRAP, flown / 4))
        costs += PRICE.starved * np.maximum(0, STARVED_SHARE * even - flown)
        costs += PRICE.overdue * a_day * np.maximum(0, self.first - stay.due)
        is_dated = self.first >= stay.opens
        if stay.hours < NO_LIMIT // 2:
            lost = stay.hours - self.flown
            # Against the latest start, so that it costs nothing to do what the date asks.
            lost = lost - lost[is_dated].min(initial=lost.max()) * is_dated * (stay.due > sight.end)
            price = np.where(is_dated, 2 * (SIZE.haste - 1), PRICE.given_up)
            costs += price * lost * (~self.is_never | (stay.due <= sight.end))
        if stay.due < NO_LIMIT // 2:
            early = np.maximum(0, min(stay.due, stay.usual) - self.first) * ~self.is_never
            costs += PRICE.early * a_day * early
        return costs

    @cached_property
    def has_ended(self) -> Flags:
        """Flag, for each start and period, whether the stay is over as that period ends."""
        ended: Flags = self.last[:, None] < self._ends
        return ended

    @cached_property
    def is_out(self) -> Flags:
        """Say whether the aircraft is in its dock, or waits for one, as each period ends."""
        is_spent = self.is_never & (self.flown >= self.stay.bank)
        stops = np.where(is_spent, self.first - 1, np.minimum(self.first, self.stay.due - 1))
        out: Flags = (stops[:, None] < self._ends) & ~self.has_ended
        return out

    def bank(self, *, for_a_reserve: bool = False) -> Ints:
        """Return what the stay has added to the aircraft's bank as each period ends."""
        stay = self.stay
        gives = stay.next_bank * self.has_ended
        if for_a_reserve:
            is_inside = (self.first[:, None] < self._ends) & ~self.has_ended
            gives += self.fleet.interval[stay.aircraft, PHASE_CHECK] * is_inside
        added: Ints = gives - (stay.bank - self.flown)[:, None] * (self.is_out | self.has_ended)
        return added

    def hours_by(self, free_from: int, *, is_first: bool) -> Ints:
        """Return what the stay adds to the most that its aircraft can fly by each period's end."""
        stay, aircraft, most = self.stay, self.stay.aircraft, self.sight.pace.most
        whole = most(aircraft, free_from, self._ends)
        after = np.minimum(stay.next_bank, most(aircraft, self.resumes[:, None], self._ends))
        if not is_first:
            return np.minimum(after, np.maximum(0, whole - stay.flown_before - stay.bank))
        before = most(aircraft, free_from, np.minimum(self.stops[:, None], self._ends))
        hours: Ints = np.minimum(np.minimum(before, stay.bank) + after, whole)
        return hours - np.minimum(stay.bank, whole)

    def hours_in(self, free_from: int) -> Ints:
        """Return what the stay's days take off each period's most flying, as a negative figure."""
        aircraft, most = self.stay.aircraft, self.sight.pace.most
        begins = np.maximum(free_from, self.sight.edges[:-1])
        before = most(aircraft, begins, np.minimum(self.stops[:, None], self._ends))
        after = most(aircraft, np.maximum(begins, self.resumes[:, None]), self._ends)
        return np.minimum(0, before + after - most(aircraft, begins, self._ends))

    def needs_by(self) -> Ints:
        """Return the hours that must be flown since the stay before, by each period's end."""
        later = self.sight.most(self.stay.aircraft, self._ends, self.first[:, None])
        hours: Ints = np.maximum(0, self.must_fly[:, None] - later)
        return hours

    def is_away(self, first: int, stop: int) -> Flags:
        """Whether the aircraft is in its dock, or past its date, on any of these days."""
        away: Flags = (np.minimum(self.first, self.stay.due) < stop) & (self.last >= first)
        return away

    def dock_days(self) -> Ints:
        """Count the working days of each step on which the stay holds a dock."""
        steps, before = self.sight.steps, self.sight.pace.working_days_before
        first = np.clip(self.first[:, None], steps[:-1], steps[1:])
        days: Ints = before[np.clip(self.resumes[:, None], first, steps[1:])] - before[first]
        return days

    def work(self) -> Ints:
        """Return the station's hours that the stay takes in each step."""
        steps = self.sight.steps
        work = np.zeros((len(self.first), len(steps) - 1))
        for row, time in enumerate(self.times):
            done = np.concatenate([[0], time.work.cumsum()])
            work[row] = np.diff(done[np.clip(steps - time.first, 0, len(time.work))])
        return work.astype(np.int64)
