"""A record says when a named check falls due for its owner. Doing it or stating it moves that."""

from dataclasses import dataclass, replace
from datetime import date
from typing import NamedTuple

from planner.calendar.periods import DAY, months_after
from planner.ledger.checks.programme import CheckTerms, NextFrom
from planner.ledger.entries import CheckBalance
from planner.units import SECONDS_PER_TENTH, Seconds


class Usage(NamedTuple):
    """This is an aircraft's hours and landings: as the ledger has counted them, and since new."""

    flown: Seconds
    landings: int
    total_hours: Seconds | None
    total_landings: int | None

    def plus(self, flown: Seconds, landings: int) -> "Usage":
        """Return the usage after so much more flying."""
        return Usage(
            self.flown + flown,
            self.landings + landings,
            _less(self.total_hours, -flown),
            _less(self.total_landings, -landings),
        )


@dataclass(frozen=True, slots=True)
class CheckRecord:
    """A record holds the counts at which a check falls due, so that a flight need not touch it.

    None is a limit that is not on record. Plans are stored with it, so a new field needs a default.
    """

    hours: Seconds | None = None
    landings: int | None = None
    # The first day on which the aircraft must not fly without it.
    day: date | None = None
    # Whether those are totals since new, which move with a correction of the aircraft's totals.
    hours_are_total: bool = False
    landings_are_total: bool = False
    # When it was last done or cleared, and whether an entry of that day has renewed it.
    done_on: date | None = None
    is_renewed: bool = False
    # How often it was done in its own right, which numbers a visit's stays.
    times_done: int = 0
    # The day of a row that gave it as overdue already, which no earlier sortie is to blame for.
    overdue_as_stated_on: date | None = None

    def hours_left(self, usage: Usage) -> Seconds | None:
        return _less(self.hours, usage.total_hours if self.hours_are_total else usage.flown)

    def landings_left(self, usage: Usage) -> int | None:
        count = usage.total_landings if self.landings_are_total else usage.landings
        return _less(self.landings, count)

    def is_beyond(self, terms: CheckTerms, usage: Usage, day: date) -> bool:
        """Whether each of its intervals is on record, and ends after that usage and that day."""
        if terms.hours and (self.hours_left(usage) or 0) <= 0:
            return False
        if terms.landings and (self.landings_left(usage) or 0) <= 0:
            return False
        if terms.days or terms.months:
            return self.day is not None and self.day > day
        return bool(terms.hours or terms.landings)

    @property
    def has_limit(self) -> bool:
        return (self.hours, self.landings, self.day) != (None, None, None)

    def was_renewed_on(self, day: date) -> bool:
        return self.is_renewed and self.done_on == day


NO_RECORD = CheckRecord()


def next_due(late: int | None, interval: int, tolerance: int, next_from: NextFrom) -> int:
    """Return how much of the next interval is spent when a check is done `late` past its limit.

    `late` is below zero for a check that is done early, and so may the result be.
    """
    if late is None or next_from == "done" or late >= interval:
        return 0
    if next_from == "due" and tolerance:
        return late if abs(late) <= tolerance else 0
    return max(0, late)


def renewed(record: CheckRecord, terms: CheckTerms, day: date, usage: Usage | None) -> CheckRecord:
    """Return a check's record after it is done or cleared on `day`.

    `usage` is None before the aircraft's records start.
    """
    if record.was_renewed_on(day):
        return record
    hours = landings = None
    if usage and terms.hours:
        interval, slack = terms.hours * SECONDS_PER_TENTH, terms.tolerance_hours * SECONDS_PER_TENTH
        late = _less(0, record.hours_left(usage))
        hours = usage.flown + interval - next_due(late, interval, slack, terms.next_from)
    if usage and terms.landings:
        late = _less(0, record.landings_left(usage))
        spent = next_due(late, terms.landings, terms.tolerance_landings, terms.next_from)
        landings = usage.landings + terms.landings - spent
    due = _next_date(record, terms, day)
    return CheckRecord(
        hours, landings, due, done_on=day, is_renewed=True, times_done=record.times_done
    )


def stated(
    record: CheckRecord, balance: CheckBalance, terms: CheckTerms, usage: Usage
) -> CheckRecord:
    """Return a check's record after a row of the due table.

    A limit that the row omits stays as it was.
    """
    interval = terms.hours and terms.hours * SECONDS_PER_TENTH
    # Whether the row tells again of the completion that is on record. None where no dates show it.
    is_again = balance.done_on <= record.done_on if balance.done_on and record.done_on else None
    after_hours = _due_after(
        balance.done_at_hours,
        _less(usage.total_hours, _less(0, record.hours_left(usage))),
        (interval, terms.tolerance_hours * SECONDS_PER_TENTH, terms.next_from),
        is_again,
    )
    after_landings = _due_after(
        balance.done_at_landings,
        _less(usage.total_landings, _less(0, record.landings_left(usage))),
        (terms.landings, terms.tolerance_landings, terms.next_from),
        is_again,
    )
    hours = _mark(usage.flown, balance.hours_left, balance.due_at_hours, after_hours)
    landings = _mark(usage.landings, balance.landings_left, balance.due_at_landings, after_landings)
    due = balance.due
    if balance.done_on and not due:
        is_as_before = balance.done_on == record.done_on and terms.next_from != "done"
        due = (is_as_before and record.day) or _next_date(record, terms, balance.done_on)
    if hours:
        record = replace(record, hours=hours[0], hours_are_total=hours[1])
    if landings:
        record = replace(record, landings=landings[0], landings_are_total=landings[1])
    if balance.done_on:
        record = replace(record, done_on=balance.done_on, is_renewed=False)
    return replace(record, day=due) if due else record


def date_after(day: date, terms: CheckTerms) -> date | None:
    """Return when a check that counts from `day` falls due by date, if it does."""
    dates = [day + terms.days * DAY] if terms.days else []
    if terms.months:
        dates.append(months_after(day, terms.months, month_end=terms.month_end))
    return min(dates, default=None)


def nominal_date(due: date, terms: CheckTerms) -> date:
    """Return the day that a tolerance and an overrun count from.

    That is the due date, or the last day of the month for a limit that runs through it.
    """
    return due - DAY if terms.month_end and due.day == 1 else due


def last_day_allowed(due: date, terms: CheckTerms) -> date:
    """Return the last day on which an aircraft may fly: the eve of its date, or its tolerance's."""
    if terms.tolerance_days:
        return nominal_date(due, terms) + terms.tolerance_days * DAY
    return due - DAY


def _next_date(record: CheckRecord, terms: CheckTerms, day: date) -> date | None:
    """Return when a check that is done on `day` next falls due by date, if it does."""
    due = date_after(day, terms)
    if due and record.day:
        late, interval = (day - nominal_date(record.day, terms)).days, (due - day).days
        spent = next_due(late, interval, terms.tolerance_days, terms.next_from)
        due = date_after(day - spent * DAY, terms)
    return due


def _due_after(
    done_at: int | None,
    due_at: int | None,
    rule: tuple[int | None, int, NextFrom],
    is_again: bool | None,
) -> int | None:
    """Return the total at which a check is next due, if it was done at one and was due at another.

    `rule` is its interval, its tolerance and its `next_from`. A row that `is_again` tells of the
    completion that `due_at` already counts from.
    """
    interval, tolerance, next_from = rule
    if done_at is None or not interval:
        return None
    late = _less(done_at, due_at)
    if late is not None and (2 * late < -interval if is_again is None else is_again):
        late += interval
    return done_at + interval - next_due(late, interval, tolerance, next_from)


def _mark(
    count: int, left: int | None, due_at: int | None, after_done: int | None
) -> tuple[int, bool] | None:
    """Return the count at which a check is due, and whether that is a total since new."""
    if left is not None:
        return count + left, False
    total = after_done if due_at is None else due_at
    return None if total is None else (total, True)


def _less(amount: int | None, taken: int | None) -> int | None:
    """Subtract `taken` from `amount`, or return None if either is not known."""
    return None if amount is None or taken is None else amount - taken
