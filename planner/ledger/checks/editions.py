"""Editions keep what a check gave on each day, so that an edit of the settings rewrites no past
release.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from typing import NamedTuple

from planner.ledger.checks.programme import CheckTerms, Overrun
from planner.ledger.checks.records import next_due
from planner.model.instance import PHASE, Check
from planner.units import SECONDS_PER_TENTH, Seconds, Tenths

# Stands for a squadron's name in the editions of the wing's own check, and of a named one.
WHOLE_WING = ""


class CheckScope(NamedTuple):
    """This names the section of the settings that an edition is of."""

    check: str = PHASE
    squadron: str = WHOLE_WING


@dataclass(frozen=True, slots=True)
class Terms:
    """These are the settings of a phase check that move an aircraft's hours in the ledger."""

    interval_hours: Tenths
    work_hours: Tenths
    calendar_periods: int | None
    later_work_hours: tuple[Tenths, ...] = ()
    clears: tuple[str, ...] = ()
    overrun: Overrun = field(default_factory=Overrun)

    @classmethod
    def of(cls, check: Check, overrun: Overrun) -> "Terms":
        """Take the terms of a phase check from its settings."""
        intervals = check.interval_hours, check.work_hours, check.calendar_periods
        return cls(*intervals, check.later_work_hours, check.clears, overrun)

    @property
    def sizes(self) -> tuple[Tenths, ...]:
        """Return the work of each phase check, in turn."""
        return self.work_hours, *self.later_work_hours

    def interval_after(self, late: Seconds) -> Seconds:
        """Return the hours that it gives when it is done so far past its limit, or short of it."""
        interval = self.interval_hours * SECONDS_PER_TENTH
        tolerance = self.overrun.tolerance_hours * SECONDS_PER_TENTH
        return interval - next_due(late, interval, tolerance, self.overrun.next_from or "done")


@dataclass(frozen=True, slots=True)
class Edition:
    """An edition holds the terms of a phase check or of a named check, from a day on."""

    squadron: str
    # None where a squadron has gone back to the wing's check.
    terms: Terms | CheckTerms | None
    day: date
    seen_on: date
    # The date that the settings gave, whether or not it was used.
    since: date | None = None
    # Aircraft whose release on `day` was on record before the edit was seen.
    already_released: frozenset[str] = frozenset()
    check: str = PHASE

    @property
    def subject(self) -> CheckScope:
        """Return the check and the squadron that this edition is for."""
        return CheckScope(self.check, self.squadron)

    def applies(self, tail: str, day: date) -> bool:
        """Whether this edition had begun for an aircraft that left its check on `day`."""
        return self.day < day or (self.day == day and tail not in self.already_released)


def terms_on(
    editions: Sequence[Edition], subject: CheckScope, tail: str, day: date
) -> Terms | CheckTerms | None:
    """Return a check's terms for one aircraft on a day. `editions` come oldest first."""
    check, squadron = subject
    for edition in reversed(editions):
        if edition.check == check and edition.squadron == squadron and edition.applies(tail, day):
            return edition.terms
    return None


def in_force(recorded: Iterable[Edition]) -> tuple[Edition, ...]:
    """Return the editions that count. One that repeats the last one's terms redates it."""
    kept: list[Edition] = []
    latest: dict[CheckScope, Edition] = {}
    for edition in recorded:
        last = latest.get(edition.subject)
        if last and last.terms == edition.terms:
            kept.remove(last)
        kept.append(edition)
        latest[edition.subject] = edition
    return tuple(kept)


def new_editions(
    editions: Sequence[Edition],
    present: Mapping[CheckScope, Terms | CheckTerms],
    since: Mapping[CheckScope, date],
    today: date,
) -> Iterator[Edition]:
    """Yield an edition for each check whose `present` terms or date `editions` do not have yet.

    A named check that has left the settings keeps its last terms, for the days when it was done.
    """
    phase_checks = (edition.subject for edition in editions if edition.check == PHASE)
    latest = {edition.subject: edition for edition in editions}
    for subject in sorted({*present, *phase_checks}):
        terms, last, stated = present.get(subject), latest.get(subject), since.get(subject)
        edition = Edition(
            subject.squadron, terms, stated or today, today, stated, check=subject.check
        )
        if not editions or (last is None and subject.check != PHASE):
            yield replace(edition, day=date.min)
        elif last is None:
            # It may have taken over the date of an earlier edit of the wing's check.
            wing = latest.get(CheckScope())
            is_stale = wing and wing.since == stated and wing.seen_on < today
            yield replace(edition, day=today) if is_stale else edition
        elif last.terms != terms:
            # A date that was left in the file belongs to the earlier edit.
            is_stale = last.since == stated and last.seen_on < today
            yield replace(edition, day=today) if is_stale else edition
        elif last.since != stated:
            is_redated = stated and last.day != date.min
            yield edition if is_redated else replace(last, since=stated)
