"""Moving a check: which earlier pins the move takes the place of, and where else it could go."""

from bisect import bisect_left
from dataclasses import replace
from datetime import date

from planner.calendar.periods import DAY, Period
from planner.calendar.workdays import day_text
from planner.errors import InputError
from planner.ledger.entries import Pinning
from planner.model.instance import PHASE
from planner.remedies import Command
from planner.snapshot.horizon import planned_periods
from planner.snapshot.pins import pinned_start, pins_to_meet, why_overtaken
from service.new_pin import CheckedPin, checked_pins, pin_for_day
from service.situation import Situation


class MovedCheck:
    """This is one aircraft's phase check, or its visit with this name."""

    def __init__(
        self, situation: Situation, tail: str, visit: str | None, *, is_the_next: bool
    ) -> None:
        self._situation, self._tail, self._visit = situation, tail, visit
        self._is_the_next = is_the_next
        self._state, self._rules = state, rules = situation.state, situation.rules
        self._periods = planned_periods(state, rules)
        version, aircraft = situation.baseline, state.aircraft[tail]
        stays = version.stays_to_come(aircraft) if version else []
        own = [stay.start for stay in stays if stay.check == (visit or PHASE)]
        is_in = aircraft.away == visit if visit else aircraft.in_station
        # The first days of its stays that the plan in force has, and that have not begun.
        self._planned = own[bool(is_in) :]
        pins = [p for p in state.pins if (p.tail, p.check, p.is_departure) == (tail, visit, True)]
        self._overtaken = [pin for pin in pins if why_overtaken(pin, state, rules.programme)]
        self._to_meet = [p for p in pins_to_meet(state, rules, len(self._periods)) if p in pins]

    def checked(self, when: date | Period, seconds: float) -> CheckedPin:
        """Return the pin for a day or for a period's end, or refuse it with a day that holds."""
        try:
            return self._to(when, seconds)
        except InputError as error:
            refusal, today = error.refusals[0], self._situation.state.day
            refused = (when + 1).start if isinstance(when, Period) else when
            day = self._day_near(refused) if refused >= today else None
            if day is None:
                raise
            other = Command("pin", self._tail, on=day, check=self._visit)
            gap = " " if refusal.remedy else ""
            offer = f"{gap}The nearest day found to hold is {day_text(day, today)}: ", other, "."
            raise InputError(replace(refusal, remedy=(*refusal.remedy, *offer))) from None

    def _holds(self, day: date) -> bool:
        """Whether a quick method keeps a pin on this day."""
        try:
            return self._to(day, None).warning is None
        except InputError:
            return False

    def _to(self, when: date | Period, seconds: float | None) -> CheckedPin:
        situation, tail, visit = self._situation, self._tail, self._visit
        if isinstance(when, Period):
            new = Pinning(when.start, tail, check=visit)
        else:
            state, rules = situation.state, situation.rules
            new = pin_for_day(tail, when, state, rules, situation.baseline, visit)
        freed = self._replaced_by(new)
        try:
            return checked_pins([new], freed, situation, seconds)
        except InputError:
            # Two pins of one check that cannot both hold are for the same stay.
            if (own := self._nearest_pin(new, freed)) is None:
                raise
            return checked_pins([new], [*freed, own], situation, seconds)

    def _replaced_by(self, new: Pinning) -> list[Pinning]:
        """Return its pins that events have overtaken, and those for the same stay as a new one.

        A pin is for the planned stay that is nearest to it, unless it is said to be for the next.
        """
        if not self._planned:
            return self._overtaken + self._to_meet[: self._is_the_next]
        stay = self._planned[0] if self._is_the_next else self._stay_near(self._start(new))
        same = [pin for pin in self._to_meet if self._stay_near(self._start(pin)) == stay]
        return self._overtaken + same

    def _nearest_pin(self, new: Pinning, freed: list[Pinning]) -> Pinning | None:
        """Return its pin that is nearest to a new one, apart from those that are freed already."""
        others = (pin for pin in self._to_meet if pin not in freed)
        return min(others, key=lambda p: abs(self._start(p) - self._start(new)), default=None)

    def _day_near(self, refused: date) -> date | None:
        """Find a working day that holds, near one that does not, in a few tries.

        The days beside it come first. Then the way to its planned day is halved again and again.
        """
        works, today = self._rules.working_days, self._state.day
        refused = min(max(refused, today - DAY), self._periods[-1].last_day + DAY)
        for day in (works.first_from(refused + DAY), works.last_by(refused - DAY)):
            if day >= today and self._holds(day):
                return day
        goal = max(today, self._stay_near(refused) or self._periods[-1].last_day)
        step = DAY if goal > refused else -DAY
        days = works.among([refused + step * n for n in range(1, abs((goal - refused).days) + 1)])
        index = bisect_left(days, True, key=self._holds)
        return days[index] if index < len(days) else None

    def _start(self, pin: Pinning) -> date:
        return pinned_start(pin, self._rules.period)

    def _stay_near(self, day: date) -> date | None:
        return min(self._planned, key=lambda start: abs(start - day), default=None)
