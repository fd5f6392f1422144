"""Each check of each aircraft: what is left of it, when it falls due, and what decides that."""

import math
from collections.abc import Iterator
from datetime import date
from typing import Literal, NamedTuple, TypeAlias

from planner.calendar.periods import DAY
from planner.days.stay import Stay
from planner.ledger.aircraft import AircraftState
from planner.ledger.checks.programme import CheckTerms, Limit, NamedCheck
from planner.ledger.checks.records import Usage
from planner.ledger.left import Left, left_of, record_for
from planner.model.instance import PHASE
from planner.model.plan import Json
from planner.reports.due.flying import WingFlying
from planner.reports.due.scheduled import ExpectedFlying
from planner.reports.figures.wing_view import WingView
from planner.units import SECONDS_PER_TENTH
from planner.words import in_hours

CheckKind: TypeAlias = Literal["phase", "line", "visit", "life"]
# "due" has reached a limit, and "overdue" is past its tolerance too.
DueState: TypeAlias = Literal["overdue", "due", "under_way", "unknown", "ahead"]

# More seconds than any limit has.
_ENDLESS = 10**12
_PHASE_CHECK = NamedCheck(PHASE, CheckTerms())


class DueItem(NamedTuple):
    tail: str
    squadron: str
    check: NamedCheck
    left: Left
    state: DueState
    # By the limits that are known. None where no flying is expected that would bring it due.
    forecast_date: date | None
    decided_by: Limit | None
    last_done: date | None
    # The planned stay that does it or clears it.
    stay: Stay | None
    # For a check on the line: a stay in which it could be done, since it falls due about then.
    dock_stay: Stay | None
    # For a check on the line: its first day in the daily schedule.
    scheduled_for: date | None = None

    @property
    def kind(self) -> CheckKind:
        if self.check.name == PHASE:
            return "phase"
        return "life" if self.check.is_life else "visit" if self.check.is_visit else "line"

    @property
    def is_covered(self) -> bool:
        """Whether a planned stay deals with it in time."""
        return self.stay is not None and self.stay.start <= (self.forecast_date or date.max)

    def to_json(self) -> Json:
        left = self.left
        return {
            "tail": self.tail,
            "check": self.check.name,
            "hours_left": None if left.hours is None else in_hours(left.hours),
            "landings_left": left.landings,
            "due_date": left.day and left.day.isoformat(),
            "forecast_date": self.forecast_date and self.forecast_date.isoformat(),
            "decided_by": self.decided_by,
            "squadron": self.squadron,
            "kind": self.kind,
            "state": self.state,
            "unknown": list(left.unknown),
            "last_done": self.last_done and self.last_done.isoformat(),
            "stay": self.stay and self.stay.to_json(),
            "could_be_done_in": self.dock_stay and self.dock_stay.to_json(),
            "scheduled_for": self.scheduled_for and self.scheduled_for.isoformat(),
        }


def due_items(
    view: WingView, squadron: str | None = None, within: int | None = None, tail: str | None = None
) -> list[DueItem]:
    """Soonest first. `within` days hides no item that is unknown or has no forecast."""
    flying = WingFlying(view)
    members = [each for each in view.members(squadron) if tail in (None, each.tail)]
    items = [item for each in members for item in _Aircraft(each, flying).items()]
    if within is not None:
        last = view.day + within * DAY
        items = [i for i in items if i.left.unknown or (i.forecast_date or last) <= last]
    return _soonest_first(items)


def near_items(view: WingView, squadron: str | None, days: int, long_days: int) -> list[DueItem]:
    """The named checks that are unknown, fit in a stay that begins within `days`, or fall due.

    That is within `days` for a check on the line, and within `long_days` for any other. The rest
    are passed over before they are forecast, which keeps a large wing's `status` quick.
    """
    if not view.programme.checks:
        return []
    flying, last_days = WingFlying(view), (view.day + days * DAY, view.day + long_days * DAY)
    members = (_Aircraft(each, flying) for each in view.members(squadron))
    return _soonest_first([item for each in members for item in each.near_items(*last_days)])


def with_phase_checks(items: list[DueItem], view: WingView, squadron: str | None) -> list[DueItem]:
    """Some named checks together with each aircraft's phase check, soonest first."""
    flying = WingFlying(view)
    phases = (next(_Aircraft(each, flying).items()) for each in view.members(squadron))
    return _soonest_first([*items, *phases])


def _soonest_first(items: list[DueItem]) -> list[DueItem]:
    return sorted(items, key=lambda item: (item.forecast_date or date.max, item.state != "overdue"))


class _Aircraft:
    def __init__(self, aircraft: AircraftState, wing: WingFlying) -> None:
        self._aircraft, self._view = aircraft, wing.view
        self._flying = ExpectedFlying(wing, aircraft)
        phase_clears = self._view.checks[aircraft.squadron].clears
        # By check: the first stay that renews it.
        self._renewing: dict[str, Stay] = {}
        for stay in self._flying.stays:
            for name in (stay.check, *self._view.programme.cleared_by(stay.check, phase_clears)):
                self._renewing.setdefault(name, stay)

    def items(self) -> Iterator[DueItem]:
        yield self._item(_PHASE_CHECK, self._phase_left())
        aircraft = self._aircraft
        for check in self._view.programme.checks_of(aircraft.squadron):
            if left := left_of(aircraft, check):
                yield self._item(check, left)

    def near_items(self, line_day: date, long_day: date) -> Iterator[DueItem]:
        aircraft, reach = self._aircraft, self._reach(line_day)
        line, long = ((day, self._usage_through(day)) for day in (reach, long_day))
        for check in self._view.programme.checks_of(aircraft.squadron):
            last_day, (day, usage_then) = (
                (line_day, line) if check.is_on_the_line else (long_day, long)
            )
            if not check.part and record_for(aircraft, check).is_beyond(
                check.terms, usage_then, day
            ):
                continue
            if (left := left_of(aircraft, check)) is None:
                continue
            item = self._item(check, left)
            first_day = item.dock_stay.start if item.dock_stay else item.forecast_date
            if left.unknown or (first_day or date.max) <= last_day or item.state != "ahead":
                yield item

    def _usage_through(self, day: date) -> Usage:
        """At least what its hours and landings will be by the end of a day."""
        flown = min(self._flying.flown_through(day), _ENDLESS) + SECONDS_PER_TENTH
        return self._aircraft.usage.plus(math.ceil(flown), self._flying.landings_in(flown))

    def _reach(self, last: date) -> date:
        window = self._view.programme.dock_window_days * DAY
        ends = (stay.end + window for stay in self._flying.stays if stay.end and stay.start <= last)
        return max([last, *ends])

    def _phase_left(self) -> Left:
        aircraft = self._aircraft
        is_dated = self._view.checks[aircraft.squadron].calendar_periods
        lacks_date = is_dated and not aircraft.due and aircraft.available
        hours = aircraft.residual_hours - aircraft.overflown
        return Left(hours, None, aircraft.due, ("date",) if lacks_date else ())

    def _item(self, check: NamedCheck, left: Left) -> DueItem:
        aircraft, is_phase = self._aircraft, check is _PHASE_CHECK
        forecast_date, decided_by = self._forecast(left)
        stay = self._renewing.get(check.name)
        is_under_way = aircraft.in_station if is_phase else aircraft.away == check.name
        if is_under_way:
            since = (aircraft.grounded_on if is_phase else aircraft.away_since) or self._view.day
            forecast_date = min(since, forecast_date or since)
        return DueItem(
            tail=aircraft.tail,
            squadron=aircraft.squadron,
            check=check,
            left=left,
            state="under_way" if is_under_way else _state(left, check.terms, self._view.day),
            forecast_date=forecast_date,
            decided_by=decided_by,
            last_done=aircraft.released_on if is_phase else aircraft.record_of(check.name).done_on,
            stay=stay,
            dock_stay=None if is_phase else self._dock_stay(check, forecast_date, stay),
            scheduled_for=self._flying.scheduled_day(check.name),
        )

    def _forecast(self, left: Left) -> tuple[date | None, Limit | None]:
        """The first limit that is reached. A check with only one is decided by that."""
        days: dict[Limit, date | None] = {}
        if left.day:
            days["date"] = left.day
        if left.hours is not None:
            # Plans are in whole tenths, so the odd minutes are never flown.
            days["hours"] = self._flying.day_of(left.hours - left.hours % SECONDS_PER_TENTH)
        if left.landings is not None:
            days["landings"] = self._flying.day_of_landings(left.landings)
        first = min(days, key=lambda limit: days[limit] or date.max, default=None)
        if first is None or (days[first] is None and len(days) > 1):
            return None, None
        return days[first], first

    def _dock_stay(self, check: NamedCheck, due: date | None, renewing: Stay | None) -> Stay | None:
        if due is None or not check.is_on_the_line or (renewing and renewing.start <= due):
            return None
        window = self._view.programme.dock_window_days * DAY
        interval = check.terms.days
        for stay in self._flying.stays:
            if not stay.end or stay.end < self._view.day:
                continue
            # A check that comes round often is not worth doing more than half its interval early.
            reach = min(window, interval // 2 * DAY) if interval else window
            if stay.start <= max(due, self._view.day) and due <= stay.end + reach:
                return stay
        return None


def _state(left: Left, terms: CheckTerms, today: date) -> DueState:
    hours = left.hours
    if (
        (hours is not None and hours < -terms.tolerance_hours * SECONDS_PER_TENTH)
        or (left.landings is not None and left.landings < -terms.tolerance_landings)
        or (left.day and (today - left.day).days >= terms.tolerance_days)
    ):
        return "overdue"
    if (
        (hours is not None and hours < SECONDS_PER_TENTH)
        or (left.landings is not None and left.landings <= 0)
        or (left.day and left.day <= today)
    ):
        return "due"
    return "unknown" if left.unknown else "ahead"
