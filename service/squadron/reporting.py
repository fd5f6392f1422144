"""What a squadron types in: its sorties, its faults, and corrections of what it has sent.

Another squadron's aircraft or entry is refused in the same words as one that does not exist.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import date
from typing import TypeAlias

from planner.errors import InputError, Place
from planner.ledger.entries import Downtime, Entry, Flight, Work, day_of
from planner.ledger.matching.rows import Row
from service.effect import Effect
from service.orders import Orders, Recording, record_order
from service.plain_receipt import PlainReceipt, plain_receipt
from service.squadron.own import own_state
from service.squadron.privacy import Privacy
from service.squadron.sending import FOR_THE_OFFICER, files_of, own_tails, was_its_own
from service.wing import Wing
from storage.database.ledger import Traced
from storage.database.store import Records
from storage.ingest.typed import record_typed, tick_on
from storage.ingest.undo import undo_import

# It changes the ledger, and returns its import with what is in doubt.
_Change: TypeAlias = Callable[["SquadronRecords"], tuple[int, Sequence[str]]]


class SquadronRecords:
    """These are the records as one squadron may touch them."""

    def __init__(self, records: Records, squadron: str) -> None:
        self.records, self.squadron = records, squadron
        self.roster = records.ledger.roster()
        self.files = files_of(records, squadron, self.roster)

    def check_tail(self, tail: str, day: date) -> None:
        """Raise InputError unless an aircraft was the squadron's on that day."""
        if not was_its_own(tail, day, self.squadron, self.roster):
            cause = f'"{tail}" is no aircraft of {self.squadron} on {day}.'
            raise InputError.at(Place(field="tail"), cause)

    def may_touch(self, entry: Entry, import_id: int) -> bool:
        """Whether an entry is a sortie or a downtime of its own, or work that it sent itself."""
        kinds = Flight | Downtime | Work if import_id in self.files else Flight | Downtime
        tail = getattr(entry, "tail", "")
        return isinstance(entry, kinds) and was_its_own(
            tail, day_of(entry), self.squadron, self.roster
        )

    def entry(self, entry_id: int) -> Traced:
        """Return one of its entries. Raises InputError for any other, or if it counts no more."""
        for old in self.records.ledger.with_ids([entry_id]):
            if self.may_touch(old.entry, old.import_id) and not old.reversed_by:
                return old
        raise InputError(f"{self.squadron} has no such record. It may have been changed meanwhile.")

    def check_import(self, import_id: int) -> None:
        """Raise InputError unless an import is its own file, or touched only its own entries."""
        ledger = self.records.ledger
        touched = [*ledger.added_by(import_id), *ledger.reversed_by(import_id)]
        if not (touched or import_id in self.files) or not all(
            self.may_touch(each.entry, each.import_id) for each in touched
        ):
            raise InputError(f"{self.squadron} has sent no such thing.")


class Reporting:
    """This records for one squadron. Each method only rehearses unless it is told to `keep`."""

    def __init__(self, wing: Wing, squadron: str) -> None:
        self._wing, self._squadron = wing, squadron

    def sorties(self, rows: Sequence[Row[Flight]], keep: bool) -> Recording:
        """Record sorties as new ones, whatever else their aircraft flew that day."""

        def change(own: SquadronRecords) -> tuple[int, Sequence[str]]:
            for row in rows:
                own.check_tail(row.entry.tail, row.entry.day)
            return record_typed(own.records, self._wing.occasion(), rows)

        return self._record(change, keep)

    def correction(self, entry_id: int, typed: Flight, keep: bool) -> Recording:
        """Put a sortie in the place of one on record."""

        def change(own: SquadronRecords) -> tuple[int, Sequence[str]]:
            old = own.entry(entry_id)
            if not isinstance(old.entry, Flight):
                raise InputError("That is no sortie. Take it back, and record it again.")
            own.check_tail(typed.tail, typed.day)
            new = _corrected(old.entry, typed)
            if (new, new.landings) == (old.entry, old.entry.landings):
                raise InputError("That is what is on record already.")
            row = Row(new, sheet=tick_on(old))
            return record_typed(own.records, self._wing.occasion(), [row], [old.recorded])

        return self._record(change, keep)

    def withdrawal(self, entry_id: int, keep: bool) -> Recording:
        """Take one row back."""

        def change(own: SquadronRecords) -> tuple[int, Sequence[str]]:
            old = own.entry(entry_id)
            number, _ = record_typed(own.records, self._wing.occasion(), replaced=[old.recorded])
            again = "If your log still has it, it counts again when the log is sent again."
            return number, [again] if old.row and not getattr(old.entry, "sortie_id", None) else []

        return self._record(change, keep)

    def undoing(self, import_id: int, keep: bool) -> Recording:
        """Take back a whole file, or all that one form recorded."""

        def change(own: SquadronRecords) -> tuple[int, Sequence[str]]:
            own.check_import(import_id)
            _, *notes = undo_import(own.records, import_id, self._wing.signature())
            return own.records.imports.newest_id() or 0, notes

        return self._record(change, keep)

    def fault(self, tail: str, day: date, last: date | None, reason: str, keep: bool) -> Recording:
        """Record that an aircraft is broken from `day`, and through `last` if that is known."""
        return self._order(tail, day, lambda orders: orders.down(tail, last, reason), keep)

    def repair(self, tail: str, day: date, keep: bool) -> Recording:
        """Record that a broken aircraft may fly again from `day`."""
        return self._order(tail, day, lambda orders: orders.up(tail), keep)

    def _order(self, tail: str, day: date, order: Callable[[Orders], str], keep: bool) -> Recording:
        with self._wing.store.reading() as records:
            SquadronRecords(records, self._squadron).check_tail(tail, day)
        recording = record_order(self._wing, day, order, keep=keep)
        return replace(recording, effect=self._own(recording.effect))

    def _record(self, change: _Change, keep: bool) -> Recording:
        wing, as_of = self._wing, self._wing.as_of()
        with wing.store.writing(keep=keep) as records:
            own, before = SquadronRecords(records, self._squadron), records.states.on(as_of)
            tails = own_tails(own.roster, self._squadron, as_of.day)
            privacy = Privacy(own.roster, self._squadron, tails)
            try:
                import_id, doubts = change(own)
            except InputError as error:
                # A refusal at the field of the tail names only the tail that was typed.
                if all(each.place.field == "tail" for each in error.refusals):
                    raise
                raise InputError(*privacy.screened(error.refusals, FOR_THE_OFFICER)) from None
            after, recorded = records.states.on(as_of), records.imports.get(import_id)
            plain = plain_receipt(records, import_id, as_of.day)
        assert recorded is not None
        [summary] = privacy.screened([recorded.summary], "a change to its earlier records")
        if privacy.names_another(plain.facts):
            plain = PlainReceipt("An earlier record is changed")
        effect = Effect(before, after, wing.rules, doubts=privacy.screened(doubts))
        return Recording(import_id, summary, self._own(effect), plain)

    def _own(self, effect: Effect) -> Effect:
        before, after = (own_state(each, self._squadron) for each in (effect.before, effect.after))
        return replace(effect, before=before, after=after, squadron=self._squadron)


def _corrected(old: Flight, typed: Flight) -> Flight:
    """Return a typed sortie with the id of the one that it corrects, and what else still holds."""
    # A form shows a take-off to the minute, and a length to the hundredth of an hour.
    is_same_time = (old.takeoff and old.takeoff // 60 * 60) == typed.takeoff
    is_same_length = round(old.duration / 36) * 36 == typed.duration
    if (old.day, old.tail) != (typed.day, typed.tail) or not is_same_time:
        return replace(typed, sortie_id=old.sortie_id, leg=old.leg)
    if is_same_length:
        return replace(old, landings=typed.landings)
    return replace(old, duration=typed.duration, landing=None, landings=typed.landings)
