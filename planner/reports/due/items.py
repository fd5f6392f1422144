"""Each check of each aircraft and part: what is left of it, when it falls due, and why."""

import math
from collections.abc import Iterable, Iterator
from datetime import date
from typing import Literal, NamedTuple, TypeAlias

from planner.calendar.periods import DAY
from planner.days.stay import Stay
from planner.ledger.aircraft import AircraftState
from planner.ledger.checks.programme import CheckTerms, Limit, NamedCheck, name_in_position
from planner.ledger.left import (
    Left,
    checks_by_owner,
    checks_in_reach,
    is_overdue,
    is_reached,
    own_left,
)
from planner.ledger.part import PartState
from planner.model.instance import PHASE
from planner.model.plan import Json
from planner.reports.due.flying import WingFlying
from planner.reports.due.scheduled import ExpectedFlying
from planner.reports.figures.wing_view import WingView
from planner.units import SECONDS_PER_TENTH, Seconds
from planner.words import in_hours

CheckKind: TypeAlias = Literal["phase", "line", "visit", "life"]
# "due" has reached a limit, and "overdue" is past its tolerance too.
DueState: TypeAlias = Literal["overdue", "due", "under_way", "unknown", "ahead"]

# More seconds than any limit has.
_ENDLESS = 10**12


class DueItem(NamedTuple):
    # These two are empty for a part on the shelf.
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
    # The part that the check belongs to.
    part: PartState | None = None

    @property
    def title(self) -> str:
        """Name the check for people, with its part, as in "wash of E-12 (left)"."""
        if self.part is None:
            return self.check.name
        return name_in_position(f"{self.check.setting} of {self.part.serial}", self.part.position)

    @property
    def is_change(self) -> bool:
        """Whether it is the life limit of a fitted part, which asks for a change of part."""
        return self.check.is_life and self.part is not None and bool(self.tail)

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
        left, part = self.left, self.part
        return {
            "tail": self.tail or None,
            "check": self.check.setting,
            "hours_left": None if left.hours is None else in_hours(left.hours),
            "landings_left": left.landings,
            "due_date": left.day and left.day.isoformat(),
            "forecast_date": self.forecast_date and self.forecast_date.isoformat(),
            "decided_by": self.decided_by,
            "squadron": self.squadron or None,
            "kind": self.kind,
            "state": self.state,
            "unknown": list(left.unknown),
            "last_done": self.last_done and self.last_done.isoformat(),
            "stay": self.stay and self.stay.to_json(),
            "could_be_done_in": self.dock_stay and self.dock_stay.to_json(),
            "scheduled_for": self.scheduled_for and self.scheduled_for.isoformat(),
            "serial": part.serial if part else None,
            "part": part.kind if part else None,
            "position": (part.position or None) if part else None,
            "change_days": self.check.days_taken if self.is_change else None,
            "spare": part.spare.serial if self.is_change and part and part.spare else None,
        }


def due_items(
    view: WingView,
    squadron: str | None = None,
    within: int | None = None,
    tail: str | None = None,
    *,
    of_parts: bool = False,
) -> list[DueItem]:
    """Soonest first. `within` days hides no item that is unknown or has no forecast.

    `of_parts` leaves out the airframes' own checks.
    """
    flying = WingFlying(view)
    members = [each for each in view.members(squadron) if tail in (None, each.tail)]
    items = [item for each in members for item in _Aircraft(each, flying).items(of_parts)]
    if within is not None:
        last = view.day + within * DAY
        items = [item for item in items if item.left.unknown or _is_within(item, last)]
    return soonest_first(items)


def shelf_items(view: WingView, shelf: Iterable[PartState], within: int | None) -> list[DueItem]:
    """List the checks of parts on the shelf, where only a date can bring one due.

    `within` days keeps those that are due by then, and leaves out a part whose life is over.
    """
    items = []
    for part in shelf:
        checks = view.programme.part_checks.get(part.kind, ())
        own = [
            _on_the_shelf(part, c, left, view.day) for c in checks if (left := own_left(part, c))
        ]
        if within is None:
            items += own
        elif not any(item.check.is_life and is_reached(item.left, view.day) for item in own):
            items += (i for i in own if (i.forecast_date or date.max) <= view.day + within * DAY)
    return soonest_first(items)


def _on_the_shelf(part: PartState, check: NamedCheck, left: Left, today: date) -> DueItem:
    state, done_on = _state(left, check.terms, today), part.record_of(check.name).done_on
    forecast: tuple[date | None, Limit | None] = left.day, "date" if left.day else None
    if is_reached(left, today) and not (left.day and left.day <= today):
        forecast = today, "hours" if is_reached(left._replace(landings=None), today) else "landings"
    return DueItem("", "", check, left, state, *forecast, done_on, None, None, part=part)


def _is_within(item: DueItem, last: date) -> bool:
    """Whether a check falls due by a day, has its own stay by then, or has no forecast."""
    is_planned = item.stay and item.stay.check == item.check.name and item.stay.start <= last
    return bool(is_planned) or (item.forecast_date or last) <= last


def near_items(view: WingView, squadron: str | None, days: int, long_days: int) -> list[DueItem]:
    """The named checks that are unknown, fit in a stay that begins within `days`, or fall due.

    That is within `days` for a check on the line, and within `long_days` for any other. The rest
    are passed over before they are forecast, which keeps a large wing's `status` quick.
    """
    if not view.programme.checks:
        return []
    flying, last_days = WingFlying(view), (view.day + days * DAY, view.day + long_days * DAY)
    members = (_Aircraft(each, flying) for each in view.members(squadron))
    return soonest_first([item for each in members for item in each.near_items(*last_days)])


def with_phase_checks(items: list[DueItem], view: WingView, squadron: str | None) -> list[DueItem]:
    """Some named checks together with each aircraft's phase check, soonest first."""
    flying = WingFlying(view)
    phases = (_Aircraft(each, flying).phase_item() for each in view.members(squadron))
    return soonest_first([*items, *phases])


def soonest_first(items: list[DueItem]) -> list[DueItem]:
    return sorted(items, key=lambda item: (item.forecast_date or date.max, item.state != "overdue"))


class _Aircraft:
    def __init__(self, aircraft: AircraftState, wing: WingFlying) -> None:
        self._aircraft, self._view = aircraft, wing.view
        self._flying = ExpectedFlying(wing, aircraft)
        phase_clears = self._view.checks[aircraft.squadron].clears
        # By check: the first stay that renews it.
        self._renewing: dict[str, Stay] = {}
        for stay in self._flying.stays:
            for name in self._view.programme.renewed_by(stay.check, phase_clears):
                self._renewing.setdefault(name, stay)

    def items(self, of_parts: bool) -> Iterator[DueItem]:
        if not of_parts:
            yield self.phase_item()
        for owner, checks in checks_by_owner(self._aircraft, self._view.programme):
            for check in () if of_parts and owner is self._aircraft else checks:
                if left := own_left(owner, check):
                    yield self._item(check, left)

    def phase_item(self) -> DueItem:
        terms = self._view.programme.phase_terms(self._aircraft.squadron)
        return self._item(NamedCheck(PHASE, terms), self._phase_left())

    def near_items(self, line_day: date, long_day: date) -> Iterator[DueItem]:
        aircraft, reach = self._aircraft, self._reach(line_day)
        line, long = ((day, *self._flying_through(day)) for day in (reach, long_day))
        for owner, checks in checks_by_owner(aircraft, self._view.programme):
            for is_short, (day, flown, landings) in (True, line), (False, long):
                # A change of part needs as much notice as a visit, wherever it is done.
                alike = (c for c in checks if is_short == (c.station is None and not c.is_life))
                for check in checks_in_reach(owner, alike, owner.usage.plus(flown, landings), day):
                    item = self._item(check, left) if (left := own_left(owner, check)) else None
                    if item and _is_near(item, line_day if is_short else long_day):
                        yield item

    def _flying_through(self, day: date) -> tuple[Seconds, int]:
        """Return at least the seconds and the landings that it flies from now through a day."""
        flown = min(self._flying.flown_through(day), _ENDLESS) + SECONDS_PER_TENTH
        return math.ceil(flown), self._flying.landings_in(flown)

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
        aircraft, is_phase = self._aircraft, check.name == PHASE
        part = aircraft.part_at(check.part, check.position) if check.part else None
        forecast_date, decided_by = self._forecast(left)
        stay = self._renewing.get(check.name)
        is_under_way = aircraft.in_station if is_phase else aircraft.away == check.name
        if is_under_way:
            since = (aircraft.grounded_on if is_phase else aircraft.away_since) or self._view.day
            forecast_date = min(since, forecast_date or since)
        elif forecast_date and decided_by != "date" and stay and self._is_flown_out(check, stay):
            # A few hours left over at its stay must not be counted on through that.
            forecast_date = min(forecast_date, max(stay.start - DAY, self._view.day))
        return DueItem(
            tail=aircraft.tail,
            squadron=aircraft.squadron,
            check=check,
            left=left,
            state="under_way" if is_under_way else _state(left, check.terms, self._view.day),
            forecast_date=forecast_date,
            decided_by=decided_by,
            last_done=aircraft.released_on
            if is_phase
            else (part or aircraft).record_of(check.setting).done_on,
            stay=stay,
            dock_stay=None if is_phase else self._dock_stay(check, forecast_date, stay),
            scheduled_for=self._flying.scheduled_day(check.name),
            part=part,
        )

    def _is_flown_out(self, check: NamedCheck, stay: Stay) -> bool:
        """Whether the plan has an aircraft fly its last hours to a check before this stay."""
        limits = self._view.version.basis.daily_limits if self._view.version else None
        is_to_come = stay.check == check.name and stay.start >= self._view.day
        return bool(limits and is_to_come and stay.given_up <= limits.write_off_hours)

    def _forecast(self, left: Left) -> tuple[date | None, Limit | None]:
        """The first limit that is reached. A check with only one is decided by that."""
        if left.day is None and left.hours is None and left.landings is None:
            return None, None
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


def _is_near(item: DueItem, last_day: date) -> bool:
    """Whether a check is unknown, or falls due or could be done in a stay by a day."""
    if item.state != "ahead":
        return True
    return (item.dock_stay.start if item.dock_stay else item.forecast_date or date.max) <= last_day


def _state(left: Left, terms: CheckTerms, today: date) -> DueState:
    if is_overdue(left, terms, today):
        return "overdue"
    if is_reached(left, today):
        return "due"
    return "unknown" if left.unknown else "ahead"
