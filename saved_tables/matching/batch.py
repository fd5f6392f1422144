"""One file's tables of one kind are matched together, and share these checks against the wing."""

import json
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import replace
from datetime import date, tzinfo
from functools import cache, cached_property
from typing import Any, TypeVar

from planner.calendar.periods import AsOf
from planner.errors import Advice, InputError, Refusal, as_data
from planner.ledger.entries import Downtime, Entry, Flight, History, Work
from planner.ledger.matching.owners import Stated, check_on, on_its_aircraft, with_owner
from planner.ledger.matching.rows import Logged, Recorded, Row, Ruling
from planner.remedies import InTerminal, Option, RemedyPart
from planner.reports.wording import describe
from planner.words import listed, no_such, reads_like
from saved_tables.matching.on_record import OnRecord
from saved_tables.table import Table

E = TypeVar("E", bound=Entry)
OfAircraft = TypeVar("OfAircraft", bound=History | Downtime)


class Batch:
    """A batch holds one file's tables of one kind, with the records to match them against."""

    def __init__(
        self,
        tables: Sequence[Table],
        records: OnRecord,
        *,
        as_of: AsOf,
        today: date,
        zone: tzinfo,
        ruling: Ruling,
        events: Sequence[Work],
        files: set[int],
        corrected: Sequence[Recorded[Entry]] | None = None,
    ) -> None:
        self.records, self.zone, self.ruling = records, zone, ruling
        # Undated balances take the day of `as_of`. Nothing can have happened after `today`.
        self.as_of, self.today = as_of, today
        # The earlier imports that are files, and so can be corrected.
        self.files = files
        # For a file that takes the place of an import: the entries which that had sent.
        self.corrected = corrected
        self.is_log = tables[0].kind.rows.is_log
        # The inductions and releases of all the files that go in together.
        self.events = events
        self.roster = records.ledger.roster()
        self.fittings = self.roster.fittings
        self.notes: list[str] = []
        self.warnings = [warning for table in tables for warning in table.warnings]
        # Rows that change nothing, though they repeat no entry of the ledger.
        self.passed_over = 0
        self._tables = tables
        self._by_sheet = {table.source.sheet: table for table in tables}
        self._no_such_tail = cache(self._unknown)

    @cached_property
    def sources(self) -> Mapping[int, str]:
        """Return the name of each import's file or command, by the import's id."""
        return self.records.imports.sources()

    @property
    def overrules_corrections(self) -> bool:
        """Whether its rows count even where they repeat what a correction has replaced."""
        return self.ruling == "replace" or self.corrected is not None

    @property
    def rows_set_aside(self) -> int:
        """Return how many rows the reader passed over."""
        readings = (table.reading for table in self._tables if table.reading)
        return sum(len(group.rows) for reading in readings for group in reading.passed_over)

    def rows(self, kind: type[E]) -> list[Row[E]]:
        """Return the rows with one class of entry, each under its aircraft's present tail."""
        rows: list[Row[E]] = [
            Row(entry, number, table.source.sheet)
            for table in self._tables
            for number, entry in table.rows
            if isinstance(entry, kind)
        ]
        return list(map(self._by_present_tail, rows)) if self.roster.former_tails else rows

    def not_flown(self) -> list[Row[Flight]]:
        """Return the sorties that the tables mark as not flown."""
        return [
            self._by_present_tail(Row(flight, number, table.source.sheet))
            for table in self._tables
            for number, flight in table.not_flown
        ]

    def _unknown(self, tail: str, may_be_a_visitor: bool) -> Refusal:
        """Make the refusal of a tail that the wing lacks, with advice if it may be a visitor's."""
        cause = no_such("aircraft", tail, self.roster.tails)
        if not may_be_a_visitor or any(reads_like(tail, known) for known in self.roster.tails):
            return Refusal(cause)
        listing = f"other_tails = [{json.dumps(tail, ensure_ascii=False)}]"
        edit = InTerminal(f", or put {listing} under [tables] in planner.toml")
        skip = Option("other-tail", tail)
        return Refusal(cause, ("If it is not the wing's, give ", skip, edit, "."))

    def _by_present_tail(self, row: Row[E]) -> Row[E]:
        """Give a row its aircraft's present tail, since a late log may use a former one."""
        entry: Any = row.entry
        present = self.roster.former_tails.get(getattr(entry, "tail", ""))
        return row._replace(entry=replace(entry, tail=present)) if present else row

    def refuse(
        self, row: Row[Entry], attribute: str | None, cause: str, *remedy: RemedyPart
    ) -> None:
        """Refuse a row, at the cell that gave an attribute of its entry if one is named."""
        self._by_sheet[row.sheet].refuse(row.number or 0, attribute, cause, *remedy)

    def warn(self, row: Row[Entry], doubt: str | Refusal) -> None:
        place, said = self._by_sheet[row.sheet].source.place(row.number or 0), as_data(doubt)
        self.warnings.append(Advice(f"{place}: {said.cause}", *said.remedy))

    def table_of(self, row: Row[Entry]) -> Table:
        """Return the table that a row was read from."""
        return self._by_sheet[row.sheet]

    def header_of(self, row: Row[Entry], attribute: str) -> str | None:
        """Return the header of the column that gave an attribute of a row's entry."""
        return self._by_sheet[row.sheet].headers.get(attribute)

    def place_of(self, row: Row[Entry], seen_from: Row[Entry]) -> str:
        """Name a row in a message about another, with its sheet only if that differs."""
        sheet = f' of sheet "{row.sheet}"' if row.sheet != seen_from.sheet else ""
        return f"row {row.number}{sheet}"

    def said(self, entry: Entry) -> str:
        """Put an entry into words, without its day and its aircraft."""
        return describe(entry, self.records.rules.period)

    def traced(self, old: Recorded[Logged], beside: Logged | None = None) -> str:
        """Put an entry and its file into words, with its tail and day if `beside` has others."""
        entry = old.entry
        is_elsewhere = beside and (beside.tail, beside.day) != (entry.tail, entry.day)
        whose = f" for {entry.tail} on {entry.day}" if is_elsewhere else ""
        return f'"{self.said(entry)}"{whose} from {self.sources[old.import_id]}'

    def in_service(
        self, rows: Iterable[Row[OfAircraft]], *, may_have_visitors: bool = False
    ) -> list[Row[OfAircraft]]:
        """Return the rows of aircraft in service, and refuse those of unknown or retired ones."""
        good, retiring = [], self.roster.ever_retired
        for row in rows:
            tail, day = row.entry.tail, row.entry.day or self.as_of.day
            if not tail:
                # It is of a part, wherever that is.
                good.append(row)
            elif tail not in self.roster.tails:
                unknown = self._no_such_tail(tail, may_have_visitors)
                self.refuse(row, "tail", unknown.cause, *unknown.remedy)
            elif tail in retiring and (retired := self.roster.retired_by(tail, day)):
                self.refuse(row, "tail", f'"{tail}" was retired on {retired}.')
            else:
                good.append(row)
        return good

    def with_owners(self, rows: Iterable[Row[Stated]]) -> list[Row[Stated]]:
        """Put each part's figures under its serial number, and refuse any that fit no one part."""
        roster, programme, day = self.roster, self.records.rules.programme, self.as_of.day
        return self._traced(rows, lambda each: with_owner(each, roster, programme, each.day or day))

    def on_their_aircraft(self, rows: Iterable[Row[Work]]) -> list[Row[Work]]:
        """Put work that names a part under the aircraft that it was on, or else refuse it."""
        programme = self.records.rules.programme
        return self._traced(rows, lambda work: on_its_aircraft(work, self.roster, programme))

    def _traced(self, rows: Iterable[Row[E]], trace: Callable[[E], E]) -> list[Row[E]]:
        """Pass each row's entry through `trace`, and refuse the row if that raises InputError."""
        good = []
        for row in rows:
            try:
                good.append(row._replace(entry=trace(row.entry)))
            except InputError as error:
                self.refuse(row, None, error.refusals[0].cause, *error.refusals[0].remedy)
        return good

    def check_applies(self, row: Row[Entry], tail: str, name: str | None, day: date) -> bool:
        """Whether an aircraft has a check, on that day or now. If not, the row is refused."""
        programme = self.records.rules.programme
        if not (name and tail and programme.setting_of(name) in programme.checks):
            return True
        try:
            check = check_on(self.roster, programme, tail, name, day)
        except InputError as error:
            self.refuse(row, "check", error.refusals[0].cause, *error.refusals[0].remedy)
            return False
        squadrons = [self.roster.squadron_on(tail, each) for each in (day, date.max)]
        if any(map(check.applies_to, squadrons)):
            return True
        whose = f'"{name}" is only for {listed(check.squadrons)}'
        can_be_added = any(new.name == check.setting for new in self.table_of(row).new_checks)
        add = ("If it has that check too, give ", Option("add-checks"), ".") if can_be_added else ()
        self.refuse(row, "check", f"{whose}, and {tail} is in {squadrons[0]}.", *add)
        return False

    def happened(self, rows: Iterable[Row[E]]) -> list[Row[E]]:
        """Return the rows that are not dated in the future, and refuse the others."""
        good, today = [], self.today
        for row in rows:
            if (row.entry.day or today) > today:
                self.refuse(row, "day", f"{row.entry.day} is in the future: today is {today}.")
            else:
                good.append(row)
        return good

    def once_each(
        self, rows: Iterable[Row[E]], key: Callable[[E], Hashable], what: Callable[[E], str]
    ) -> list[Row[E]]:
        """Return the first row for each key. A later one is dropped if equal, and else refused."""
        first: dict[Hashable, Row[E]] = {}
        for row in rows:
            earlier = first.setdefault(key(row.entry), row)
            if earlier is not row and earlier.entry == row.entry:
                self.passed_over += 1
            elif earlier is not row:
                place = self.place_of(earlier, row)
                self.refuse(
                    row, None, f"{what(row.entry)} is also in {place}.", "Keep one of them."
                )
        return list(first.values())
