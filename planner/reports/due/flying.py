"""The flying that is expected of each aircraft: its plan, and past that an even share."""

import math
from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date

from planner.calendar.periods import Period
from planner.days.stay import Stay
from planner.ledger.aircraft import AircraftState
from planner.ledger.entries import MissionOrder
from planner.ledger.missions import days_of, hours_in
from planner.reports.figures.wing_view import WingView
from planner.units import SECONDS_PER_HOUR, SECONDS_PER_TENTH, Seconds, Tenths

# Nothing is forecast further ahead than this.
MOST_YEARS = 100
# With fewer hours on record, an aircraft's own landings per hour say too little.
_TELLING = 10 * SECONDS_PER_HOUR
_ROUNDING = 1e-6


class WingFlying:
    """What the forecasts of all aircraft share. Periods are counted from the present one, as 0."""

    def __init__(self, view: WingView) -> None:
        self.view = view
        self._sizes = Counter(aircraft.squadron for aircraft in view.aircraft.values())
        self._flown, self._landings = Counter[str](), Counter[str]()
        for aircraft in view.aircraft.values():
            self._flown[aircraft.squadron] += aircraft.flown
            self._landings[aircraft.squadron] += aircraft.landings
        self._figures: dict[str, list[tuple[int, Seconds]]] = {name: [] for name in self._sizes}
        for (name, period), required in sorted(view.requirements.items()):
            if name in self._figures:
                self._figures[name].append((period.since(view.period), required))
        self._days: dict[int, list[date]] = {}

    def of(self, aircraft: AircraftState) -> "AircraftFlying":
        view, tail = self.view, aircraft.tail
        return AircraftFlying(self, aircraft, view.hours_of(tail), view.stays_of(tail))

    def days(self, offset: int) -> list[date]:
        """The flying days of a whole period."""
        if offset not in self._days:
            period: Period = self.view.period + offset
            whole = period.days_from(period.start)
            self._days[offset] = self.view.flying_days.among(whole) or whole
        return self._days[offset]

    def share(self, squadron: str, offset: int) -> float:
        """One aircraft's part of the period's requirement or, failing that, of the last before."""
        figures = self._figures[squadron]
        index = bisect_right(figures, (offset, math.inf))
        return figures[index - 1][1] / self._sizes[squadron] if index else 0

    def last_figure(self, squadron: str) -> int:
        figures = self._figures[squadron]
        return figures[-1][0] if figures else 0

    def time_per_landing(self, aircraft: AircraftState) -> float | None:
        """As the aircraft has flown so far, or else its squadron. None with nothing to go by."""
        flown, landings = aircraft.flown, aircraft.landings
        if flown < _TELLING or not landings:
            flown, landings = self._flown[aircraft.squadron], self._landings[aircraft.squadron]
        return flown / landings if flown and landings else None


class AircraftFlying:
    """A period's hours are spread evenly over its flying days, or over its days on a mission.

    A plan by days says what is flown before the next stay, so those days have their own pace.
    """

    def __init__(
        self,
        wing: WingFlying,
        aircraft: AircraftState,
        planned: Sequence[Tenths],
        stays: Sequence[Stay],
    ) -> None:
        self._wing, self._squadron, self._planned = wing, aircraft.squadron, planned
        self.stays, self.time_per_landing = stays, wing.time_per_landing(aircraft)
        view = wing.view
        downtimes = [each for each in view.downtimes if each.tail == aircraft.tail]
        # A plan counts on a usual repair for one that is down until further notice.
        assumed = view.usual_repairs.get(aircraft.tail, date.max) if planned else date.max
        self._absences = [(each.day, each.last_day or assumed) for each in downtimes]
        self._absences += [(stay.start, stay.end) for stay in stays if stay.end]
        self._tours = list(_tours(aircraft, view, is_planned=bool(planned)))
        # From this period on, every one is like the last.
        spans = [*self._absences, *((tour.day, tour.end) for tour in self._tours)]
        changes = [day for span in spans for day in span if day != date.max]
        latest = Period.holding(max([view.day, *changes]), view.period.length).since(view.period)
        self._most = MOST_YEARS * (12 if view.period.length == "month" else 52)
        self._steady = min(
            self._most, 1 + max(len(planned), wing.last_figure(self._squadron), latest)
        )
        # For each period worked out so far: its days, and all that is flown by its end.
        self._days: list[list[date]] = []
        self._totals: list[float] = []
        # By period, where it is not even: the share of its hours that is flown by each of its days.
        self._shares: dict[int, list[float]] = {}
        self._before_stay = _before_next_stay(aircraft, view) if planned else None

    def flown_through(self, day: date) -> float:
        """At least what is flown from now through a day, in seconds."""
        view = self._wing.view
        offset = Period.holding(day, view.period.length).since(view.period)
        if offset > self._steady:
            return math.inf
        while len(self._totals) <= offset:
            self._add_period()
        days, before = self._days[offset], self._totals[offset - 1] if offset else 0
        passed = bisect_right(days, day)
        share = passed / len(days) if days else 0
        if passed and offset in self._shares:
            share = self._shares[offset][passed - 1]
        return before + share * (self._totals[offset] - before) + _ROUNDING

    def day_of(self, amount: float) -> date | None:
        """The day on which so many more seconds have been flown, if that day comes."""
        totals, amount = self._totals, amount - _ROUNDING
        while len(totals) <= self._steady and (not totals or totals[-1] < amount):
            self._add_period()
        offset = bisect_left(totals, amount)
        if offset < len(totals):
            before = totals[offset - 1] if offset else 0
            days, share = self._days[offset], (amount - before) / (totals[offset] - before)
            if offset in self._shares:
                return days[min(len(days) - 1, bisect_left(self._shares[offset], share))]
            return _day_at(days, share)
        usual = totals[-1] - totals[-2]
        if not usual:
            return None
        whole, part = divmod((amount - totals[-1]) / usual, 1)
        offset += int(whole)
        return _day_at(self._wing.days(offset), part) if offset <= self._most else None

    def _add_period(self) -> None:
        offset, wing = len(self._totals), self._wing
        whole = wing.days(offset)
        days = to_come = whole if offset else [day for day in whole if day >= wing.view.day]
        for first, last in self._absences:
            if first <= whole[-1] and last >= whole[0]:
                days = [day for day in days if not first <= day <= last]
        out, flown_there = self._deployed_in(offset)
        if offset < len(self._planned):
            flown: float = self._planned[offset] * SECONDS_PER_TENTH
            days = sorted({*out, *days}) if flown > flown_there + SECONDS_PER_TENTH else out or days
            days = days or to_come or [wing.view.day]
            self._pace_up_to_the_stay(offset, days, flown)
        else:
            at_home = [day for day in days if day not in out] if out else days
            flown = flown_there + wing.share(self._squadron, offset) * len(at_home) / len(whole)
            days = sorted([*at_home, *out]) if out else days
        self._days.append(days)
        self._totals.append(flown + (self._totals[-1] if offset else 0))

    def _pace_up_to_the_stay(self, offset: int, days: Sequence[date], flown: float) -> None:
        """Give a period its uneven shares, if the next stay lies between two of its days."""
        if self._before_stay and flown:
            start, amount = self._before_stay
            if 0 < (before := bisect_left(days, start)) < len(days):
                part = min(1, max(0, amount - (self._totals[-1] if offset else 0)) / flown)
                after = len(days) - before
                self._shares[offset] = [
                    *(part * (day + 1) / before for day in range(before)),
                    *(part + (1 - part) * (day + 1) / after for day in range(after)),
                ]

    def _deployed_in(self, offset: int) -> tuple[list[date], Seconds]:
        """Its days on missions in a period, and what it flies on them."""
        view, days, flown = self._wing.view, [], 0
        for tour in self._tours:
            days += days_of(tour, view.period + offset, view.day)
            flown += hours_in(tour, view.period + offset, view.day) * SECONDS_PER_TENTH
        return days, flown


def _before_next_stay(aircraft: AircraftState, view: WingView) -> tuple[date, Seconds] | None:
    """The first day of an aircraft's next phase check, and what a plan by days has it fly first."""
    version = view.version
    stay = version.next_stay(aircraft) if version and version.basis.is_by_days else None
    if stay is None or aircraft.in_phase_check:
        return None
    return stay.start, aircraft.residual_hours - stay.given_up * SECONDS_PER_TENTH


def _tours(aircraft: AircraftState, view: WingView, *, is_planned: bool) -> Iterator[MissionOrder]:
    """Each mission that it is expected on, cut down to its own days there."""
    for tour in view.tours_of(aircraft.tail) if is_planned else ():
        order = view.missions[tour.mission]
        yield replace(order, day=tour.start, last_day=tour.end or order.last_day)
    out = aircraft.deployment
    if out and not is_planned and out.mission in view.missions:
        order = view.missions[out.mission]
        yield replace(order, day=out.day, last_day=out.last_day or order.last_day)


def _day_at(days: Sequence[date], share: float) -> date:
    return days[min(len(days), max(1, math.ceil(share * len(days)))) - 1]
