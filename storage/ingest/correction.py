"""A correction takes the place of an import, whole.

That import's rows are taken back, the file is matched with what is left, and the rows that it has
unchanged are left as they were.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable
from dataclasses import fields, replace
from datetime import date

from planner.errors import Advice, Place, RefusalError
from planner.ledger.entries import Balance, CheckBalance, Entry, Equipment, Totals, day_of
from planner.ledger.matching.pairing import subject
from planner.ledger.matching.rows import Changes, Logged, Recorded
from planner.remedies import Command, RemedyPart
from planner.words import listed, some
from saved_tables.kinds import all_kinds
from saved_tables.table import Table
from storage.database.imports import Import
from storage.database.ledger import Traced
from storage.database.sendings import Sendings
from storage.database.store import Records
from storage.ingest.dependants import clash_of_parts, orphans
from storage.ingest.read_file import ReadFile
from storage.ingest.restoring import restore_replaced


class Correction:
    """This puts one file in the place of an import. Making it takes that import's rows back."""

    def __init__(
        self, records: Records, sendings: Sendings, file: ReadFile, import_id: int, target_id: int
    ) -> None:
        self._records, self._sendings, self._file, self._id = records, sendings, file, import_id
        self.target = self._latest_version(target_id)
        self._refuse_other_tables()
        ids = sendings.entries_of(self.target.id)
        sent = records.ledger.with_ids(ids)
        senders = sendings.senders_of([old.recorded for old in sent])
        # The imports whose place it takes: that one, and any other sending of the very same file.
        self.versions = {self.target.id} | self._twins(ids, senders)
        # The entries that it sent and that counted until now.
        self.sent = [old.recorded for old in sent if not old.reversed_by]
        self._shared = [old for old in self.sent if senders[old.id] - self.versions]
        # By id. An entry leaves this once the file is found to have it unchanged.
        self.taken_back = {old.id: old for old in self.sent if senders[old.id] <= self.versions}
        # The day of its undated rows.
        self.day = sendings.day_of(self.target.id) or _usual_day(sent)
        # By kind of table, the entries of rows that a later import has changed, and that stay so.
        self.overtaken: defaultdict[str, list[int]] = defaultdict(list)
        for table in file.tables:
            self._date_as_before(table, sent)
            self._pass_over_overtaken(table, [old for old in sent if old.reversed_by])

        records.ledger.append(import_id, cancelled=self.taken_back.values())
        # A table of figures may complete the figure that it replaces, so it must find that there.
        self.restored = restore_replaced(
            records, sendings, self.versions, import_id, lambda entry: not isinstance(entry, Logged)
        )

    def keep_unchanged(self, changes: Changes) -> None:
        """Count as known the rows that were only taken back, and leave their entries standing."""
        waiting = defaultdict(list)
        for old in self.taken_back.values():
            waiting[_in_full(old.entry)].append(old)
        added, unchanged = [], []
        for row in changes.added:
            if same := waiting.get(_in_full(row.entry)):
                changes.known.append((row, same[-1]))
                unchanged.append(self.taken_back.pop(same.pop().id))
            else:
                added.append(row)
        reversed_ids, restored_ids = (
            {o.id for o in each} for each in (changes.reversed, self.restored)
        )
        again = reversed_ids & restored_ids
        self.restored = [old for old in self.restored if old.id not in again]
        changes.added, changes.reversed = added, [o for o in changes.reversed if o.id not in again]
        self._records.ledger.retract(self._id, {old.id for old in unchanged} | again)

    def finish(self) -> None:
        """Restore the logged entries that it had replaced, and refuse to leave any orphaned."""
        cancelled = {subject(flight) for t in self._file.tables for _, flight in t.not_flown}
        self.restored += restore_replaced(
            self._records,
            self._sendings,
            self.versions,
            self._id,
            lambda entry: isinstance(entry, Logged) and subject(entry) not in cancelled,
        )
        found = list(orphans(self._records, (old.entry for old in self.taken_back.values())))
        if found and not self._file.all_refusals:
            names = some(sorted({name for name, _ in found}))
            imports = some([f"import {each}" for each in sorted({o.import_id for _, o in found})])
            raise self._refusal(
                f"it lacks {names}, of which more is on record, in {imports}.",
                "Put that back or undo those first. An aircraft that has left is retired, and one "
                "with a wrong tail renamed.",
            )
        if not self._file.all_refusals and (clash := clash_of_parts(self._records)):
            raise self._refusal(f"without the rows that it lacks, {clash}.", clash.advice)

    def left_to_others(self, spoken_for: set[int]) -> list[Recorded[Entry]]:
        """Return the rows that the file lacks, and that stay since another import sent them too."""
        return [old for old in self._shared if old.id not in spoken_for]

    def doubts_of_target(self) -> list[str]:
        """Warn if the file shares no name, aircraft or day with the import: a wrong number?"""
        new = [entry for table in self._file.tables for _, entry in table.rows]
        old = [each.entry for each in self.sent]
        is_namesake = self._file.name.casefold() == self.target.source.casefold()
        if is_namesake or not (new and old) or not _marks(new).isdisjoint(_marks(old)):
            return []
        cause = (
            f"This file has nothing in common with {self.target.source} (import {self.target.id}), "
            "whose rows it takes back."
        )
        return [Advice(cause, "If that is the wrong import, run ", Command("undo", self._id), ".")]

    def unchecked_repeats(self) -> list[str]:
        """Warn of files that an earlier release recorded, which may have sent a removed row too."""
        origins = {old.import_id for old in self.taken_back.values()}
        files = {e.id: e for origin in origins for e in self._records.imports.repeating(origin)}
        return [
            f"{each.source} (import {each.id}) may have held some of the rows that were taken "
            "back. If they are right, ingest it again."
            for each in files.values()
            if not self._sendings.is_kept(each.id) and each.id not in self.versions
        ]

    def _latest_version(self, import_id: int) -> Import:
        """Return an import or, once others have taken its whole place, the last of those."""
        found, sendings = self._records.imports.get(import_id), self._sendings
        if found is None or import_id == self._id:
            raise self._refusal(f"there is no import {import_id}.", Command("log"), " lists them.")
        what = f"import {import_id} ({found.source})"
        if found.kind == "refused":
            raise self._refusal(
                f"{what} was refused, so it has no rows.", "Send this as a new file."
            )
        if found.kind == "command":
            undo = Command("undo", str(import_id))
            raise self._refusal(f"{what} is no file.", "Take it back with ", undo, ".")
        if found.kind == "undo" or found.undone_by:
            state = "was undone" if found.undone_by else "is an undo"
            raise self._refusal(f"{what} {state}, so it has no rows.", "Send this as a new file.")
        later = sendings.later_versions(import_id)
        if later and not sendings.entries_of(import_id):
            return self._latest_version(later[-1])
        return found

    def _refuse_other_tables(self) -> None:
        """Refuse a file that cannot be a version of the import, by the tables that each has."""
        summary, kinds = self.target.summary, self._file.kinds
        had = [kind for kind in all_kinds() if re.search(rf"(^|; ){kind.name}: \d", summary)]
        # One log may have been misread as another.
        are_logs = all(kind.rows.is_log for kind in (*had, *kinds))
        is_unrelated = kinds.isdisjoint(had) and not are_logs
        lacking = [k.name for k in had if k not in kinds and (k.is_needed_to_start or is_unrelated)]
        if lacking and kinds:
            raise self._refusal(
                f"it has no table of {listed(lacking)}, as {self.target.source} (import "
                f"{self.target.id}) has.",
                "Check the import's number, and send the whole of the corrected file.",
            )

    def _twins(self, ids: set[int], senders: dict[int, set[int]]) -> set[int]:
        """Return the imports of the same name that sent exactly the same entries."""
        sources = self._records.imports.sources()
        with_all = set.intersection(*senders.values()) if senders else set()
        namesakes = (each for each in with_all if sources[each] == self.target.source)
        return {each for each in namesakes if self._sendings.entries_of(each) == ids}

    def _date_as_before(self, table: Table, sent: list[Traced]) -> None:
        """Give an aircraft's undated balance and capabilities the day that they had before."""
        days = {
            (type(old.entry), old.entry.tail): old.entry.day
            for old in sent
            if isinstance(old.entry, Balance | Equipment)
        }
        for index, (number, entry) in enumerate(table.rows if days else ()):
            if isinstance(entry, Balance | Equipment) and entry.day is None:
                table.rows[index] = number, replace(entry, day=days.get((type(entry), entry.tail)))

    def _pass_over_overtaken(self, table: Table, overtaken: list[Traced]) -> None:
        """Drop the unchanged rows whose entries a later import has replaced, so that it holds."""
        waiting, rows = defaultdict(list), []
        for old in overtaken:
            waiting[old.entry].append(old.id)
        for number, entry in table.rows:
            recorded = entry
            if table.kind.rows.is_by_period:
                recorded = replace(entry, day=self._records.rules.period_of(day_of(entry)).start)
            if same := waiting.get(recorded):
                self.overtaken[table.kind.name].append(same.pop())
            else:
                rows.append((number, entry))
        table.rows = rows

    def _refusal(self, cause: str, *remedy: RemedyPart) -> RefusalError:
        return RefusalError.at(Place(self._file.name), cause, *remedy)


def _in_full(entry: Entry) -> Hashable:
    """Return every value of an entry, with the evidence that comparing two entries leaves out."""
    return type(entry).__name__, *(getattr(entry, field.name) for field in fields(entry))


def _marks(entries: Iterable[Entry]) -> set[Hashable]:
    """Return the aircraft, squadrons and days that some entries name."""
    names = "tail", "squadron", "day", "serial"
    return {getattr(entry, name, None) for entry in entries for name in names} - {None, ""}


def _usual_day(sent: list[Traced]) -> date | None:
    """Return the day of most of the entries that could have come from undated rows."""
    stated = (old.entry for old in sent if isinstance(old.entry, Balance | Totals | CheckBalance))
    return next((day for day, _ in Counter(map(day_of, stated)).most_common(1)), None)
