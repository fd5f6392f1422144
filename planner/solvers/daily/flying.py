"""Each day, every aircraft has a pace, and Sweep shares out the hours nearest to those."""

import math
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from planner.model.arrays import AT_HOME, NO_LIMIT, UNPINNED, Flags, Ints
from planner.model.daily.fleet import PHASE_CHECK
from planner.model.daily.horizon import running_total
from planner.model.daily.replay import DayReplay
from planner.model.daily.rules import is_open, mission_hours
from planner.solvers.afh.sweep import sweep
from planner.solvers.daily.bookings import Bookings
from planner.solvers.daily.pace import Pace
from planner.solvers.daily.parameters import SIZE
from planner.solvers.daily.timetable import DayTimetable, published_hours

# Sweep works in whole numbers, so it is given the paces in these parts of a tenth.
_PARTS = 16


@dataclass(frozen=True)
class Habit:
    """A habit says how to fly and send in the aircraft that a timetable gives no stay."""

    # Whose diagonal their hours are drawn toward. With none, they fly even shares.
    diagonal: Literal["squadron", "wing"] | None = "squadron"
    # The squadrons whose lowest aircraft are flown out as fast as they can be, and from which day.
    hurried: tuple[int, ...] = ()
    hurried_from: int = 0
    # The aircraft that fly toward their pinned stays at `rush` times the pace that those need.
    rushed: tuple[int, ...] = ()
    rush: float = 1
    # Whether an aircraft whose stays are as published flies its published hours too.
    keeps_hours: bool = False

    @property
    def looks_ahead(self) -> bool:
        """Whether an aircraft goes in on the last working day before its date, and not after it."""
        return self.diagonal is not None


class _Wishes(NamedTuple):
    """This is what is wanted of each aircraft today. Each step of the day changes its arrays."""

    # The hours that it would best fly, and those that it must.
    hours: np.ndarray
    floor: Ints
    # Whether it is to fly all that it has left.
    flies_out: Flags


class DailyFlying:
    """This shares out each day's hours among a replay's aircraft."""

    def __init__(
        self, replay: DayReplay, pace: Pace, serves: Ints, habit: Habit, timetable: DayTimetable
    ) -> None:
        """`serves` is the mission that each aircraft is meant to serve on each day."""
        self.replay, self.pace, self.habit = replay, pace, habit
        self.fleet = fleet = replay.fleet
        horizon, self._all = fleet.horizon, np.arange(fleet.size)
        is_home = serves == AT_HOME
        # By day and aircraft: whether it follows its published hours, and its share of the flying.
        self._follows, self._share = np.zeros_like(is_home), pace.share
        if habit.keeps_hours and fleet.problem.published:
            self._follow_published_hours(timetable, is_home)
        # These are running totals, by day and aircraft.
        self._share_before = running_total(self._share * is_home)
        self._days_before = running_total((fleet.day_cap > 0) & is_home)
        on_tours = np.pad(fleet.mission_hours, ((0, 0), (0, 1)))
        promised = np.take_along_axis(on_tours, serves, axis=1)
        self._tours_before = running_total(promised)
        promised[horizon.edges[:-1]] += np.maximum(0, fleet.pinned_hours)
        self._promised_before = running_total(promised)
        # By day and aircraft: the next day on which hours are promised to a tour or a pin.
        days = np.where(promised > 0, np.arange(fleet.days)[:, None], fleet.days)
        self._next_promise = np.minimum.accumulate(days[::-1])[::-1] if promised.any() else None
        self._flying_days_before = running_total(horizon.flies)

    def _follow_published_hours(self, timetable: DayTimetable, is_home: Flags) -> None:
        """Spread each period's published hours over the days on which an aircraft can fly them."""
        fleet, horizon = self.fleet, self.fleet.horizon
        can_fly = (fleet.day_cap > 0) & is_home & ~Bookings(fleet).docked(timetable.days)
        hours = published_hours(fleet, ((key[0], day) for key, day in timetable.days.items()))
        a_day = (hours / np.maximum(1, horizon.by_period(can_fly)))[horizon.period_of]
        self._follows = (a_day >= 0) & can_fly
        # A little is left of its even share, so that one with no hours can still be flown out.
        self._share = np.where(self._follows, np.maximum(a_day, self._share / 100), self._share)

    def today(self, slots: Ints, serves: Ints) -> Ints:
        """Share out today's hours by aircraft. `slots` are their next stays' days, by check."""
        fleet, day = self.fleet, self.replay.day
        hours = self._at_home(slots, serves) if fleet.horizon.flies[day] else 0 * serves
        return hours + mission_hours(self.replay, serves) if fleet.problem.missions else hours

    def _at_home(self, slots: Ints, serves: Ints) -> Ints:
        """Return each aircraft's hours at home today, with its squadron's day as their sum."""
        replay, fleet, day = self.replay, self.fleet, self.replay.day
        period, bank = fleet.horizon.period_of[day], replay.bank
        stop = fleet.horizon.edges[period + 1]
        flown = fleet.by_squadron(replay.flown_in_period)
        room = np.minimum(fleet.ceiling[day], fleet.most[period] - flown)
        days_left = self._flying_days_before[stop] - self._flying_days_before[day]
        total = np.clip(-((flown - fleet.full[period]) // days_left), 0, room)

        left = fleet.period_cap[period] - replay.flown_in_period
        free = bank - self._hours_kept(slots)
        cap = np.minimum(np.minimum(fleet.day_cap[day], left), free)
        cap *= (bank > fleet.spent) & (serves == AT_HOME)
        even = (total / np.maximum(1, fleet.by_squadron(cap > 0)))[fleet.squadron]
        wish, floor = self._by_habit(even, cap), np.zeros_like(cap)
        flies_out = np.maximum(wish, even) >= bank - fleet.spent
        wishes = _Wishes(wish, floor, flies_out)
        if slots.min() < NO_LIMIT:
            self._aim_at_stays(wishes, slots, even, left)
        if fleet.problem.pins:
            self._follow_pinned_hours(wishes, slots, left)
            self._rush_to_pins(wishes)
        if fleet.problem.reserves:
            wish -= 2 * even * self._holds_a_tight_reserve(slots, stop)

        # An aircraft is flown to zero or keeps a sortie, so that none is left with a scrap.
        # Where a whole day holds less than a sortie, its last hours are written off instead.
        sortie = (fleet.spent + 1) * (fleet.day_cap[day] > fleet.spent)
        keeping = np.clip(bank - sortie, 0, cap)
        flies_out |= (fleet.by_squadron(keeping) < total)[fleet.squadron]
        flies_out &= (cap == bank) & (cap > 0)
        floor = np.where(flies_out, bank, np.minimum(floor, keeping))
        if (fleet.by_squadron(floor) > room).any():
            floor = self._within(room, floor, keeping, slots)
        settled = fleet.by_squadron(floor)
        rest, scale = np.maximum(0, total - settled), np.full(len(total), _PARTS)
        excess = np.rint((wish - floor) * _PARTS).astype(np.int64)
        hours: Ints = floor + sweep(
            fleet.edges, excess, scale, np.maximum(0, keeping - floor), rest, rest
        )
        return hours

    def _by_habit(self, even: np.ndarray, cap: Ints) -> np.ndarray:
        """Give each aircraft an even share tilted toward the diagonal, or its most if hurried."""
        fleet, habit, bank = self.fleet, self.habit, self.replay.bank
        if habit.diagonal is None:
            return even.copy()
        # Mixed types share a flowchart by the part of its interval that each has left.
        part = np.minimum(1.5, bank / fleet.interval[:, PHASE_CHECK])
        chart = fleet.squadron * (habit.diagonal == "squadron")
        order = np.lexsort((part, chart))
        order = order[bank[order] > fleet.spent]
        lengths = np.bincount(chart[order], minlength=len(fleet.edges))
        place = np.arange(len(order)) + 0.5 - (lengths.cumsum() - lengths)[chart[order]]
        wish = even.copy()
        wish[order] *= 1 + SIZE.tilt * (part[order] - place / lengths[chart[order]])
        wish = np.where(self._follows[self.replay.day], self._share[self.replay.day], wish)
        if habit.hurried and self.replay.day >= habit.hurried_from:
            lowest = self._lowest_for_the_docks(part)
            wish[lowest] = 2 * cap[lowest]
        return wish

    def _lowest_for_the_docks(self, part: np.ndarray) -> list[int]:
        """Pick the hurried squadrons' lowest aircraft: one for each dock that none waits for."""
        replay, fleet = self.replay, self.fleet
        is_hurried = np.isin(fleet.squadron, self.habit.hurried)
        is_hurried &= ~replay.in_dock & (replay.life > replay.hours.min(axis=1))
        order = np.argsort(part, kind="stable")
        order, lowest = order[is_hurried[order]], []
        station = fleet.station[order, replay.hours[order].argmin(axis=1)]
        for each, docks in enumerate(fleet.docks[:, replay.day].tolist()):
            lowest += order[station == each][: docks + 1].tolist()
        return lowest

    def _aim_at_stays(self, wishes: _Wishes, slots: Ints, even: np.ndarray, left: Ints) -> None:
        """Pace each aircraft to reach its stays with nothing left. `left` is its period's room."""
        wish, floor, flies_out = wishes
        replay, fleet, day, everyone = self.replay, self.fleet, self.replay.day, self._all
        first = slots.argmin(axis=1)
        is_renewed = fleet.renews[everyone, first]
        is_renewed[everyone, first] = False
        aircraft, check = ((slots < NO_LIMIT) & ~is_renewed).nonzero()
        slot = np.maximum(slots[aircraft, check], day + 1)
        on_tours = self._tours_before[slot, aircraft] - self._tours_before[day, aircraft]
        hours = replay.hours[aircraft, check] - on_tours
        ahead = self._share_before[slot, aircraft] - self._share_before[day, aircraft]
        today = self._share[day, aircraft] / np.maximum(ahead, 1e-9)
        is_dated = self._opens_by_date(aircraft, check, slot)
        must = np.where(is_dated, 0, hours - fleet.allowance[aircraft, check])
        renewed = np.where(fleet.renews[aircraft, check], replay.hours[aircraft], NO_LIMIT)
        hours = renewed.min(axis=1) - on_tours
        haste = np.where(self._follows[day], self._share[day], SIZE.haste * even)[aircraft]
        paces = np.minimum(hours * today, np.where(is_dated, haste, np.inf))
        paces = np.where(hours > NO_LIMIT // 2, wish[aircraft], paces)
        wish[aircraft] = 0
        np.maximum.at(wish, aircraft, np.minimum(paces, 2 * fleet.day_cap[day, aircraft]))

        stop = np.minimum(slot, fleet.horizon.edges[fleet.horizon.period_of[day] + 1])
        in_period = np.minimum(left[aircraft], self.pace.most(aircraft, day + 1, stop))
        np.maximum.at(floor, aircraft, must - in_period - self.pace.most(aircraft, stop, slot))

        # Its last sortie waits for its last day, unless a check with no slot stops it sooner.
        slot = slots[everyone, first]
        is_aimed = fleet.renews[everyone, first, replay.hours.argmin(axis=1)] & (slot < NO_LIMIT)
        days = self._days_before[np.clip(slot, day, fleet.days), everyone] - self._days_before[day]
        flies_out[is_aimed] = ((days <= 1) & (wish >= replay.bank - fleet.spent))[is_aimed]

    def _opens_by_date(self, aircraft: Ints, check: Ints, slot: Ints) -> Flags:
        """Flag the stays that are near enough to their dates to begin with any hours left."""
        due = self.replay.due[aircraft, check]
        opens = np.full(len(due), NO_LIMIT)
        for each in (due < NO_LIMIT).nonzero()[0].tolist():
            opens[each] = self.fleet.opening_day(aircraft[each], check[each], due[each])
        return slot >= opens

    def _follow_pinned_hours(self, wishes: _Wishes, slots: Ints, left: Ints) -> None:
        """Spread what is `left` of each aircraft's pinned hours over its days before a stay."""
        wish, floor, flies_out = wishes
        fleet, day, bank = self.fleet, self.replay.day, self.replay.bank
        period = fleet.horizon.period_of[day]
        for aircraft in (fleet.pinned_hours[period] != UNPINNED).nonzero()[0].tolist():
            stop = min(fleet.horizon.edges[period + 1], slots[aircraft].min())
            before = self._days_before[:, aircraft]
            days = max(1, before[max(day, stop)] - before[day])
            # It flies at its most where the hours need a check in between.
            hours = -(-left[aircraft] // (1 if left[aircraft] > bank[aircraft] else days))
            wish[aircraft] = floor[aircraft] = max(hours, floor[aircraft])
            flies_out[aircraft] = hours >= bank[aircraft] - fleet.spent

    def _rush_to_pins(self, wishes: _Wishes) -> None:
        """Make each rushed aircraft fly ahead of its pace, until its pinned stay may begin."""
        replay, fleet, day = self.replay, self.fleet, self.replay.day
        for aircraft, check in fleet.pinned_days if self.habit.rushed else ():
            pinned = replay.pinned_day(aircraft, check)
            if (
                aircraft in self.habit.rushed
                and pinned
                and not is_open(replay, aircraft, check, pinned)
            ):
                must = replay.hours[aircraft, check] - fleet.allowance[aircraft, check]
                days = max(
                    1, self._days_before[pinned, aircraft] - self._days_before[day, aircraft]
                )
                hours = min(must, math.ceil(self.habit.rush * must / days))
                wishes.floor[aircraft] = max(wishes.floor[aircraft], hours)
                wishes.flies_out[aircraft] = hours >= replay.bank[aircraft] - fleet.spent

    def _hours_kept(self, slots: Ints) -> Ints:
        """Return the hours that each aircraft's tours and pins need before its next check."""
        fleet, day, bank = self.fleet, self.replay.day, self.replay.bank
        if self._next_promise is None or day + 1 == fleet.days:
            return 0 * bank
        everyone, before, promise = self._all, self._promised_before, self._next_promise[day + 1]
        stop = np.clip(slots.min(axis=1), day + 1, fleet.days)
        kept = before[stop, everyone] - before[day + 1]
        # With no stay in view, it may yet be flown out and checked before they are needed.
        in_time = np.maximum(day, promise - 2 * self.pace.check_days.astype(np.int64) - 7)
        is_checked_first = self._share_before[in_time, everyone] - self._share_before[day] > bank
        is_kept = (kept > 0) & (kept <= bank) & ~(is_checked_first & (stop == fleet.days))
        hours: Ints = np.minimum(bank, kept + fleet.spent + 1) * is_kept
        return hours

    def _holds_a_tight_reserve(self, slots: Ints, stop: int) -> Flags:
        """Say for each aircraft whether a reserve needs its hours, unless it is soon flown out."""
        replay, fleet, day = self.replay, self.fleet, self.replay.day
        gives = np.where(replay.in_dock, fleet.interval[:, PHASE_CHECK], replay.bank)
        to_fly = self._share_before[stop] - self._share_before[day]
        is_tight = (gives - to_fly) @ fleet.holds < fleet.reserve_hours
        goes_in = (slots.min(axis=1) <= stop + SIZE.shortest_window) | (replay.bank <= to_fly)
        holds: Flags = fleet.holds[:, is_tight].any(axis=1) & ~goes_in
        return holds

    def _within(self, room: Ints, floor: Ints, keeping: Ints, slots: Ints) -> Ints:
        """Keep those floors that each squadron has room for, the soonest stay's first."""
        room, granted = room.copy(), np.zeros_like(floor)
        for aircraft in np.lexsort((floor, slots.min(axis=1))).tolist():
            squadron = self.fleet.squadron[aircraft]
            fits = floor[aircraft] <= room[squadron]
            granted[aircraft] = floor[aircraft] if fits else min(keeping[aircraft], room[squadron])
            room[squadron] -= granted[aircraft]
        return granted
