"""An itinerary lists the checks that an aircraft comes to in a window, if it flies as usual."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from planner.model.arrays import NO_LIMIT, Ints
from planner.model.daily.fleet import PHASE_CHECK
from planner.solvers.daily.parameters import SIZE
from planner.solvers.daily.sight import Sight
from planner.solvers.daily.timetable import DayTimetable


@dataclass
class ComingStay:
    """A window chooses this stay's day. Its hours are as they stand after the stay before it."""

    aircraft: int
    check: int
    # How many stays for that check the plan has begun before it, and its work or its days.
    turn: int
    size: int
    # To this check, to any limit before it, and to any limit after it.
    hours: int
    bank: int
    next_bank: int
    # The day from which a date that it renews grounds the aircraft, and from which it is open.
    due: int
    opens: int
    # The soonest day that the aircraft flies from, and the soonest and the usual day of this stay.
    flies_from: int
    soonest: int
    usual: int
    # Since the window began: what the aircraft has flown, and the even shares that it has missed.
    flown_before: int
    missed: float
    # The day that it must keep, by a pin or else by the published plan.
    pinned: int | None
    held: int | None

    @property
    def key(self) -> tuple[int, int, int]:
        """Return the stay's key in a timetable."""
        return self.aircraft, self.check, self.turn


class Itinerary:
    """This follows one aircraft from the day on which it is next out of a dock."""

    def __init__(self, sight: Sight, aircraft: int, held: DayTimetable) -> None:
        self.sight, self.aircraft, self._held = sight, aircraft, held
        self.fleet, replay = sight.replay.fleet, sight.replay
        self._usual = sight.usual_before[:, aircraft]
        self._hours, self._due = replay.hours[aircraft].copy(), replay.due[aircraft].copy()
        self._begun, self._life = replay.begun[aircraft].copy(), int(replay.life[aircraft])
        self._flown, self.free_from = 0, replay.day
        if replay.in_dock[aircraft]:
            stay = next(each for each in reversed(replay.stays) if each.aircraft == aircraft)
            self._renew(stay.check, stay.time.last)
            self.free_from = min(self.fleet.days, stay.time.last + 1)
        self._soonest = self._day = self.free_from
        self._missed = float(self._usual[self.free_from])
        self.bank = self._bank
        self.stays = list(self._stays())

    @property
    def _bank(self) -> int:
        """Return the hours that the aircraft has to its nearest limit, after the stays so far."""
        return min(int(self._hours.min()), self._life)

    def _stays(self) -> Iterator[ComingStay]:
        """Yield the aircraft's stays in order, for as long as one could begin within sight."""
        windows = -(-(self.sight.stop - self.sight.replay.day) // SIZE.longest_window)
        for _ in range(SIZE.most_stays * windows):
            if self._soonest >= self.sight.end or not (stay := self._next_stay()):
                return
            yield stay

    def _next_stay(self) -> ComingStay | None:
        """Return the aircraft's next stay, which it is then taken to have had on the usual day."""
        fleet, aircraft, sight = self.fleet, self.aircraft, self.sight
        check, usual = self._next_check()
        hours, bank, turn = int(self._hours[check]), self._bank, int(self._begun[check])
        due = int(self._due[fleet.renews[aircraft, check]].min())
        opens = fleet.opening_day(aircraft, check, int(self._due[check]))
        days = np.arange(self._soonest, sight.end)
        flown = np.minimum(bank, sight.most(aircraft, self._soonest, np.minimum(days, due)))
        is_open = (days >= opens) | (hours - flown <= fleet.allowance[aircraft, check])
        days = days[is_open & fleet.horizon.works[days]]
        pinned = self._pinned(check)
        is_worn_out = self._life <= min(hours, self._flown_by(usual)) + fleet.spent
        if pinned is None and (is_worn_out or not days.size):
            return None
        soonest = int(days[0]) if pinned is None else pinned
        held = self._held.days.get((aircraft, check, turn))
        if held is not None:
            held = max(held, soonest)
        usual = max(soonest, usual if held is None else held) if pinned is None else pinned
        size = fleet.check(aircraft, check).duration_days or fleet.work_of(aircraft, turn)
        before = self._soonest, soonest, usual, self._flown, self._missed, pinned, held
        self._go_through(check, size, soonest, min(usual, fleet.days), due)
        return ComingStay(aircraft, check, turn, size, hours, bank, self._bank, due, opens, *before)

    def _next_check(self) -> tuple[int, int]:
        """Return the check whose limit comes first, or a visit that renews it, and that day."""
        fleet, aircraft = self.fleet, self.aircraft
        checks: Ints = fleet.applies[aircraft].nonzero()[0]
        flown_out = np.searchsorted(self._usual, self._usual[self._day] + self._hours - fleet.spent)
        days = np.maximum(self._day, np.minimum(flown_out, self._due))
        for each in checks.tolist():
            if (day := self._pinned(each)) is None:
                day = self._held.days.get((aircraft, each, int(self._begun[each])), NO_LIMIT)
            if self._is_open(each, day, self._bank):
                days[each] = min(days[each], day)
        check = min(checks.tolist(), key=lambda each: (days[each], self._hours[each], -each))
        day = int(days[check])
        is_published = (aircraft, check, int(self._begun[check])) in self._held.days
        for larger in checks[fleet.renews[aircraft, checks, check]].tolist()[::-1]:
            if larger != check and self._pinned(check) is None:
                begins = self._day_in_place_of(check, larger, day)
                if begins is not None and not (is_published and day < days[larger]):
                    return larger, begins
        return check, day

    def _day_in_place_of(self, check: int, visit: int, day: int) -> int | None:
        """Return the day for a visit that saves a check due on `day`, if it is near enough.

        It is if the aircraft flies hardly less by making its hours last than by having that check.
        """
        fleet, aircraft, usual = self.fleet, self.aircraft, self._usual
        held = self._held.days.get((aircraft, visit, int(self._begun[visit])))
        opens = fleet.opening_day(aircraft, visit, int(self._due[visit]))
        soonest = day if self._is_open(visit, day, self._bank) else opens
        begins = next(each for each in (self._pinned(visit), held, soonest) if each is not None)
        if begins > min(fleet.days, self._due[check]) or not self._is_open(
            visit, begins, self._bank
        ):
            return None
        in_dock = int(self.sight.pace.check_days[aircraft]) * (check == PHASE_CHECK)
        lost = usual[begins] - usual[min(begins, day + in_dock)]
        return begins if lost <= SIZE.eked_share * fleet.interval[aircraft, check] else None

    def _is_open(self, check: int, day: int, flown: int) -> bool:
        """Say whether a check may begin on a day, once so many more hours are flown."""
        fleet, aircraft = self.fleet, self.aircraft
        by_hours = self._hours[check] - flown <= fleet.allowance[aircraft, check]
        return bool(by_hours or day >= fleet.opening_day(aircraft, check, int(self._due[check])))

    def _pinned(self, check: int) -> int | None:
        """Return the day that is pinned for the aircraft's next stay for a check, if any."""
        replay, aircraft = self.sight.replay, self.aircraft
        is_grounded = replay.pinned_day(aircraft, check) is None
        if is_grounded and self._begun[check] == replay.begun[aircraft, check]:
            return None
        days = self.fleet.pinned_days.get((aircraft, check), ())
        return next((day for day in days if day >= self._soonest), None)

    def _flown_by(self, day: int) -> int:
        """Return what the aircraft flies at even shares, from its last stay up to this day."""
        return max(0, int(self._usual[min(day, self.fleet.days)] - self._usual[self._day]))

    def _go_through(self, check: int, size: int, soonest: int, usual: int, due: int) -> None:
        """Take it as flown to its stay and released: on the soonest day, and on the usual one."""
        fleet, aircraft, hangars = self.fleet, self.aircraft, self.sight.replay.hangars
        by_date = usual >= fleet.opening_day(aircraft, check, int(self._due[check]))
        flown = min(self._bank, self._flown_by(min(usual, due)) if by_date else NO_LIMIT)
        self._hours -= flown
        self._life, self._flown = self._life - flown, self._flown + flown
        first, last = (hangars.time_for(aircraft, check, d, size).last for d in (soonest, usual))
        self._renew(check, last)
        self._begun[check] += 1
        self._soonest, self._day = min(fleet.days, first + 1), min(fleet.days, last + 1)
        self._missed += self._usual[self._day] - self._usual[usual]

    def _renew(self, check: int, day: int) -> None:
        """Renew every limit that a check renews, as of the day on which its stay ends."""
        fleet, aircraft = self.fleet, self.aircraft
        for each in fleet.renews[aircraft, check].nonzero()[0].tolist():
            self._hours[each] = fleet.interval[aircraft, each]
            self._due[each] = fleet.next_due(aircraft, each, day, int(self._due[each]))
