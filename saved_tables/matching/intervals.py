"""What a due list leaves of a check is held against its interval, which few checks can exceed.

That also tells whose hours a part's check is due at, since trackers give the part's or the
airframe's under the same header.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from datetime import date
from functools import cache
from typing import Any, NamedTuple

from planner.calendar.periods import DAY, AsOf
from planner.calendar.workdays import day_text
from planner.ledger.checks.programme import NamedCheck
from planner.ledger.checks.records import date_after
from planner.ledger.entries import CheckBalance, Totals
from planner.ledger.matching.rows import Row
from planner.units import SECONDS_PER_TENTH
from planner.words import counted, hours_text
from saved_tables.matching.batch import Batch
from saved_tables.structure.headers import parse_heading
from saved_tables.structure.limit_headers import AIRFRAME_WORDS, PART_WORDS

_MOST_WARNINGS = 5


class _Measure(NamedTuple):
    """This is hours or landings, with the fields of a due table that give it."""

    name: str
    fields: tuple[str, str]
    # How many of a row's units make one of the settings'.
    scale: int

    def given(self, balance: CheckBalance) -> tuple[int | None, int | None, int | None]:
        """Return what a row says is left, what it is due at, and what it was last done at."""
        names = f"{self.name}_left", f"due_at_{self.name}", f"done_at_{self.name}"
        left, due_at, done_at = (getattr(balance, name) for name in names)
        return left, due_at, done_at

    def interval(self, check: NamedCheck) -> int:
        return int(getattr(check.terms, self.name) or 0) * self.scale

    def tolerance(self, check: NamedCheck) -> int:
        return int(getattr(check.terms, f"tolerance_{self.name}")) * self.scale

    def due_at(self, balance: CheckBalance, check: NamedCheck) -> int | None:
        """Return the total at which a row makes its check due, unless it gives what is left."""
        left, due_at, done_at = self.given(balance)
        if due_at is None and done_at is not None and self.interval(check):
            due_at = done_at + self.interval(check)
        return due_at if left is None else None

    def most_left(self, check: NamedCheck, total: int | None) -> int:
        """Return the most that can be left of a check, on an owner with that total."""
        spent = (total or 0) if check.is_life else 0
        return self.interval(check) + self.tolerance(check) - spent

    def text(self, amount: int) -> str:
        return hours_text(amount) if self.name == "hours" else f"{amount:,} landings"


_COUNTS = (
    _Measure("hours", ("due_at", "done_at"), SECONDS_PER_TENTH),
    _Measure("landings", ("due_at_landings", "done_at_landings"), 1),
)


class Intervals:
    """This holds the rows of one due list against the intervals of their checks."""

    def __init__(
        self, batch: Batch, listed: Iterable[Row[CheckBalance]], totals: Iterable[Row[Totals]]
    ) -> None:
        """`listed` has the rows as they were written, before each was traced to its part."""
        self._batch, self._checks = batch, batch.records.rules.programme.checks
        self._listed = {(row.sheet, row.number): row.entry for row in listed}
        self._stated = {(r.entry.tail, r.entry.serial, r.entry.day): r.entry for r in totals}
        self._state_on = cache(lambda day: batch.records.states.on(AsOf(day)))

    def by_their_own_counts(self, rows: Iterable[Row[CheckBalance]]) -> list[Row[CheckBalance]]:
        """Turn each part's limit that is in its airframe's total into what is left of it."""
        settled = []
        for row in rows:
            for count in _COUNTS if row.entry.serial else ():
                row = self._by_its_own_count(row, count)
            settled.append(row)
        return settled

    def warn_of_too_much_left(self, rows: Sequence[Row[CheckBalance]]) -> None:
        """Warn of the rows that leave more than a whole interval, as only a first one may."""
        doubts = [(row, excess) for row in rows for excess in self._excesses(row.entry)]
        for row, excess in doubts[:_MOST_WARNINGS]:
            whose = f'"{row.entry.check}" of {row.entry.serial or row.entry.tail}'
            self._batch.warn(row, f"{whose} {excess}. Check the figure, and whose count it is in.")
        if rest := doubts[_MOST_WARNINGS:]:
            more = counted(len(rest), "more limit")
            self._batch.warn(rest[0][0], f"from here on, the same goes for {more}.")

    def _by_its_own_count(self, row: Row[CheckBalance], count: _Measure) -> Row[CheckBalance]:
        """Settle whose total a part's check is due at, and refuse the row if nothing shows it."""
        batch, balance, check = self._batch, row.entry, self._checks[row.entry.check]
        if (due_at := count.due_at(balance, check)) is None:
            return row
        serial, listed = balance.serial or "", self._listed[row.sheet, row.number]
        place = batch.fittings.place_on(serial, balance.day or batch.as_of.day)
        said = self._header_words(row, count)
        is_its_life = check.is_life and due_at == count.interval(check)
        if not (place and place.tail) or is_its_life or said & PART_WORDS:
            return row
        tail = place.tail
        own = self._total(count, "", serial, balance.day)
        airframe = self._total(count, tail, None, balance.day)
        if airframe is None or airframe == own:
            return row
        by_airframe = f"{count.text(due_at - airframe)} by the total of {tail}"
        if said.isdisjoint(AIRFRAME_WORDS):
            interval, most = count.interval(check), count.most_left(check, own)
            # A check may well be a little overdue, but hardly by a whole interval.
            least = -count.tolerance(check) - interval // 10
            if own is None or not listed.tail or not least <= due_at - airframe <= most:
                return row
            by_own = f"{count.text(due_at - own)} by that of {serial}"
            both = f'"{check.name}" is due at {count.text(due_at)}, which leaves {by_airframe}'
            if -interval <= due_at - own <= most:
                if listed.serial and (tail, None, balance.day) not in self._stated:
                    batch.warn(row, f"{both}, but was read as {by_own}, which the row names.")
                else:
                    headers = f'"due at airframe {count.name}" or "due at part {count.name}"'
                    advice = f"Give what is left, or say whose it is in the header: {headers}."
                    batch.refuse(row, None, f"{both}, or {by_own}.", advice)
                return row
            batch.warn(row, f"{both}. It was read so, since {by_own} cannot be.")
        figures: dict[str, Any] = {f"{side}_at_{count.name}": None for side in ("due", "done")}
        figures[f"{count.name}_left"] = due_at - airframe
        return row._replace(entry=replace(balance, **figures))

    def _header_words(self, row: Row[CheckBalance], count: _Measure) -> set[str]:
        """Return the words over the total that a row's check is due at, or else was done at."""
        reading = self._batch.table_of(row).reading
        field = count.fields[count.given(row.entry)[1] is None]
        headers = (c.header for c in (reading.columns if reading else ()) if c.field == field)
        return {word for header in headers for word in parse_heading(header).words}

    def _total(
        self, count: _Measure, tail: str, serial: str | None, day: date | None
    ) -> int | None:
        """Return an aircraft's or a part's total on a row's day, by the list or by the ledger."""
        attribute = f"total_{count.name}"
        stated: int | None = getattr(self._stated.get((tail, serial, day)), attribute, None)
        if day and stated is not None:
            return stated
        state = self._state_on(day or self._batch.as_of.day)
        owner = state.parts.get(serial) if serial else state.aircraft.get(tail)
        known: int | None = getattr(owner.usage, attribute) if owner else None
        if known is None and stated is None:
            return getattr(self._stated.get((tail, serial, None)), attribute, None)
        return stated if known is None else known

    def _excesses(self, balance: CheckBalance) -> Iterator[str]:
        """Say of each limit of a row that it lies further off than its check allows, if it does."""
        check = self._checks.get(balance.check) or self._phase_check(balance)
        for count in (count for count in _COUNTS if count.interval(check)):
            left, due_at, total = count.given(balance)[0], count.due_at(balance, check), None
            if check.is_life or due_at is not None:
                total = self._total(count, balance.tail, balance.serial, balance.day)
            if due_at is not None and total is not None:
                left = due_at - total
            most = count.most_left(check, total)
            if left is not None and left > most + count.scale:
                whole = "its life allows" if check.is_life else "its whole interval"
                allowed = count.text(most - count.tolerance(check))
                yield f"has {count.text(left)} left, which is more than {whole}, {allowed}"
        day, today = balance.day or self._batch.as_of.day, self._batch.today
        latest = date_after(day + check.terms.tolerance_days * DAY, check.terms)
        if balance.due and latest and balance.due > latest + DAY:
            yield f"is due on {day_text(balance.due, today)}, more than its whole interval away"

    def _phase_check(self, balance: CheckBalance) -> NamedCheck:
        """Return the phase check of a row's aircraft, with its interval in hours."""
        batch, rules = self._batch, self._batch.records.rules
        squadron = batch.roster.squadron_on(balance.tail, balance.day or batch.as_of.day)
        terms = rules.programme.phase_terms(squadron)
        return NamedCheck(
            balance.check, replace(terms, hours=rules.check_of(squadron).interval_hours)
        )
