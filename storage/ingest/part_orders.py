"""The officer's commands about parts become entries of the ledger, each as one import."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from typing import TypeAlias

from planner.calendar.periods import AsOf
from planner.errors import InputError
from planner.ledger.checks.programme import NamedCheck, kind_of_part, name_in_position
from planner.ledger.entries import CheckBalance, Fitting, PartStatus, Totals, Work
from planner.ledger.matching.fittings import Fittings, place_text, position_of, slot_text
from planner.ledger.matching.pairing import subject
from planner.ledger.matching.rows import Recorded, Row
from planner.remedies import Command, Option
from planner.reports.wording import describe
from planner.units import Seconds
from planner.words import listed, one_of
from saved_tables.matching.due import merged
from saved_tables.values.names import LONGEST_NAME
from storage.database.imports import Signature
from storage.database.store import Records
from storage.ingest.orders import MAX_REASON_LENGTH, Orders, checked_text, refuse_other_limits

PartOrder: TypeAlias = Fitting | Totals | CheckBalance | Work
# A part's hours and landings since new, where they are given.
PartTotals: TypeAlias = tuple[Seconds | None, int | None]
NO_TOTALS: PartTotals = None, None
STATUSES: dict[str, PartStatus] = {
    "serviceable": "",
    "unserviceable": "unserviceable",
    "scrapped": "scrapped",
}


class PartOrders:
    """This records orders about parts from the start of `day`.

    It raises InputError if the ledger contradicts one, on that day or on any later one.
    """

    def __init__(self, records: Records, signature: Signature, day: date) -> None:
        if day > (today := signature.at.date()):
            raise InputError(f"{day} is in the future: today is {today}.")
        self._records, self._signature, self._day = records, signature, day
        self._roster = records.ledger.roster()
        self._fittings = self._roster.fittings
        # What was recorded, and the import that holds it.
        self.entries: Sequence[PartOrder] = ()
        self.import_id = 0

    def add(self, name: str, kind: str, totals: PartTotals = NO_TOTALS, reason: str = "") -> None:
        """Put a part that is new to the wing on the shelf."""
        if (serial := self._spelling(name)) in self._fittings.serials:
            remedy = "To put it on the shelf, use ", Command("part remove", serial), "."
            raise InputError.because(f"{serial} is on record already.", *remedy)
        self._move("part add", Fitting(self._day, "", serial, _kind(kind), "", *totals, reason))

    def fit(
        self,
        name: str,
        tail_name: str | None,
        *,
        kind: str | None = None,
        position: str | None = None,
        instead_of: str | None = None,
        totals: PartTotals = NO_TOTALS,
        reason: str = "",
    ) -> None:
        """Fit a part from the shelf, or a new one. The one that it goes `instead_of` comes off."""
        serial, old = self._spelling(name), self._fitted(instead_of) if instead_of else None
        place = self._fittings.place_on(serial, self._day)
        if place and place.tail:
            remove, swap = Command("part remove", serial), Command("part swap", serial)
            cause = f"{serial} is {place_text(place)} on {self._day}."
            raise InputError.because(cause, "Use ", remove, " first, or ", swap, ".")
        self._refuse_if_unfit(place)
        if not (tail_name := tail_name or (old.tail if old else None)):
            raise InputError.asking("Give the tail that it goes on, or ", Option("instead-of"), ".")
        tail = Orders(self._records, self._signature, self._day).in_service(tail_name)
        if old and old.tail != tail:
            raise InputError(
                f"{old.serial} is {place_text(old)} on {self._day}, and not on {tail}."
            )
        known = self._fittings.of(serial)
        if not (kind := kind or (known[0].part if known else old.part if old else None)):
            raise InputError.because(
                f"{serial} is new.", "Give its kind with ", Option("kind"), "."
            )
        where = position_of(_name(position, "A position")) if position else old and old.position
        new = Fitting(self._day, tail, serial, _kind(kind), where or "", *totals, reason)
        if old and old.part != new.part:
            raise InputError(
                f"{serial} is no {old.part}, so it cannot take the place of {old.serial}."
            )
        if old is None:
            self._refuse_if_taken(new)
        self._move("part fit", *([self._shelved(old, reason)] if old else []), new)

    def remove(self, name: str, reason: str = "") -> None:
        """Take a part off its aircraft, and put it on the shelf."""
        self._move("part remove", self._shelved(self._fitted(name), reason))

    def mark(self, name: str, word: str, reason: str = "") -> None:
        """Record a part as serviceable, unserviceable or scrapped. It is then on no aircraft."""
        status = STATUSES[one_of(STATUSES, word, "status")]
        if (place := self._place(name)).status == status:
            raise InputError(f"{place.serial} is {status or 'serviceable'} already on {self._day}.")
        self._move("part mark", replace(self._shelved(place, reason), status=status))

    def swap(self, name: str, other_name: str, reason: str = "") -> None:
        """Have two parts of one kind change places. One of them may be on the shelf."""
        one, other = self._place(name), self._place(other_name)
        if one.serial == other.serial:
            raise InputError(f"{one.serial} cannot change places with itself.")
        if one.part != other.part:
            kinds = (
                f'{one.serial} is of the kind "{one.part}", and {other.serial} of "{other.part}"'
            )
            raise InputError(f"{kinds}, so they cannot change places.")
        if not (one.tail or other.tail):
            raise InputError(f"{one.serial} and {other.serial} are both on the shelf.")
        self._refuse_if_unfit(one)
        self._refuse_if_unfit(other)
        for tail in filter(None, (one.tail, other.tail)):
            Orders(self._records, self._signature, self._day).in_service(tail)
        moves = (
            Fitting(self._day, to.tail, part.serial, part.part, to.position, reason=reason)
            for part, to in ((one, other), (other, one))
        )
        self._move("part swap", *moves)

    def done(self, name: str, check_name: str) -> None:
        """Record that a part's check was done, on its aircraft or on the shelf."""
        place = self._place(name)
        check, day = self._check(place, check_name), self._day
        if check.is_life:
            extend = Command("part set", place.serial, check=check.name)
            cause = f'"{check.name}" is a life limit, which is never done.'
            raise InputError.because(cause, "To extend it, use ", extend, ".")
        part = self._records.states.on(AsOf(day, whole_day=True)).parts[place.serial]
        if part.record_of(check.name).was_renewed_on(day):
            raise InputError(
                f'"{check.name}" is on record already as done on {part.serial} on {day}.'
            )
        programme = self._records.rules.programme
        if place.tail and not self._roster.retired_by(place.tail, day):
            on_aircraft = name_in_position(check.name, place.position)
            self._record("part done", [Work(day, place.tail, 0, "done", on_aircraft)])
        else:
            # With no aircraft to do it on, it and what it clears are each stated as last done.
            own = {each.name for each in programme.part_checks[place.part]}
            names = (each for each in programme.renewed_by(check.name, ()) if each in own)
            rows = [CheckBalance(day, "", each, done_on=day, serial=part.serial) for each in names]
            self._record("part done", rows)

    def set_figures(
        self,
        name: str,
        totals: PartTotals,
        check_name: str | None,
        left: tuple[Seconds | None, int | None, date | None],
        reason: str,
    ) -> None:
        """Set a part's totals since new, or the hours, landings or date left of one check."""
        place, day = self._place(name), self._day
        if not reason.strip():
            raise InputError.asking(Option("reason"), " must say where the figure comes from.")
        figures: list[Totals | CheckBalance] = []
        if totals != NO_TOTALS:
            figures.append(Totals(day, "", *totals, reason, place.serial))
        if check_name is not None:
            refuse_other_limits(check := self._check(place, check_name), *left)
            figures.append(
                CheckBalance(day, "", check.name, *left, reason=reason, serial=place.serial)
            )
        elif left != (None, None, None):
            raise InputError.asking("Say which check that is left of, with ", Option("check"), ".")
        if not figures:
            hours, landings = Option("total-hours"), Option("total-landings")
            raise InputError.asking("Give ", hours, ", ", landings, " or ", Option("check"), ".")
        self._record("part set", list(map(self._completed, figures)))

    def _spelling(self, name: str) -> str:
        """Return a serial number as it is on record, or tidied if it is new."""
        name = _name(name, "A serial number")
        if name.casefold() in map(str.casefold, (*self._roster.tails, *self._roster.former_tails)):
            raise InputError(f'"{name}" is the tail of an aircraft, so no part can have it.')
        alike = (each for each in self._fittings.serials if each.casefold() == name.casefold())
        return name if name in self._fittings.serials else next(alike, name)

    def _place(self, name: str) -> Fitting:
        """Return where a part is that day. Raises InputError unless it is on record by then."""
        serial = self._fittings.serial_named(name)
        if place := self._fittings.place_on(serial, self._day):
            return place
        first = self._fittings.of(serial)[0].day
        raise InputError(f"The records of {serial} start on {first}, after {self._day}.")

    def _fitted(self, name: str) -> Fitting:
        if not (place := self._place(name)).tail:
            raise InputError(f"{place.serial} is on the shelf on {self._day}.")
        return place

    def _shelved(self, place: Fitting, reason: str) -> Fitting:
        return Fitting(self._day, "", place.serial, place.part, reason=reason)

    def _check(self, place: Fitting, name: str) -> NamedCheck:
        checks = self._records.rules.programme.part_checks.get(place.part, ())
        by_name = {check.name: check for check in checks}
        return by_name[one_of(by_name, name, f"{place.part} check")]

    def _refuse_if_unfit(self, place: Fitting | None) -> None:
        """Refuse to fit a part that is on record as unserviceable or scrapped."""
        if place and place.status:
            mark = Command("part mark", place.serial, "serviceable")
            cause = f"{place.serial} is {place.status} on {self._day}."
            raise InputError.because(cause, "If it is fit again, say so with ", mark, ".")

    def _refuse_if_taken(self, new: Fitting) -> None:
        """Refuse a position that is taken that day, or none where the others have one."""
        others = self._fittings.on(new.tail, new.part, self._day)
        if others and not new.position and all(other.position for other in others):
            has = listed(f"{other.serial} ({other.position})" for other in others)
            raise InputError.because(
                f"{new.tail} has {has} on {self._day}.",
                *("Give the one that comes off with ", Option("instead-of"), ", or a free "),
                *(Option("position"), "."),
            )
        for other in others:
            if other.slot == new.slot:
                raise InputError.because(
                    f"{other.serial} is {slot_text(other)} on {self._day}.",
                    "To take that off, give ",
                    Option("instead-of", other.serial),
                    ". For a second one, give ",
                    Option("position"),
                    ".",
                )

    def _move(self, command: str, *moves: Fitting) -> None:
        """Record fittings in place of their parts' for that day, unless any two would clash."""
        moved = {move.serial: move for move in moves}
        kept = []
        for old in self._fittings.in_order:
            if old.day == self._day and old.serial in moved:
                moved[old.serial] = moved[old.serial].completed_by(replace(old, reason=""))
            else:
                kept.append(old)
        if clash := next(Fittings([*kept, *moved.values()]).clashes(), None):
            raise InputError.because(f"{clash}.", clash.advice)
        self._record(command, list(moved.values()))

    def _completed(self, figures: Totals | CheckBalance) -> Totals | CheckBalance:
        """Return a part's figures with any of that day's on record that they omit."""
        for old in self._replaced_by(figures):
            assert isinstance(old.entry, Totals | CheckBalance)
            figures = merged(figures, old.entry)
        return figures

    def _replaced_by(self, entry: PartOrder) -> list[Recorded[PartOrder]]:
        """Return that day's entries about the same part and check. Work replaces none."""
        same_day = self._records.ledger.standing(type(entry), self._day, self._day)
        alike = [old for old in same_day if subject(old.entry) == subject(entry)]
        return [] if isinstance(entry, Work) else alike

    def _record(self, command: str, entries: Sequence[PartOrder]) -> None:
        """Write entries as one import, in place of that day's about the same things."""
        records, cancelled = self._records, [o for e in entries for o in self._replaced_by(e)]
        phrases = []
        for entry in entries:
            checked_text(getattr(entry, "reason", ""), "A reason", MAX_REASON_LENGTH)
            whose = f"{entry.tail} on" if isinstance(entry, Work) else f"{entry.serial} from"
            phrases.append(f"{whose} {self._day}: {describe(entry, records.rules.period)}")
        self.entries, self.import_id = (
            entries,
            records.imports.add(self._signature, "command", command),
        )
        records.ledger.append(self.import_id, map(Row, entries), cancelled)
        records.imports.sum_up(self.import_id, "; ".join(phrases))


def _name(text: str, what: str) -> str:
    if name := checked_text(" ".join(text.split()), what, LONGEST_NAME):
        return name
    raise InputError(f"{what} cannot be blank.")


def _kind(text: str) -> str:
    return kind_of_part(_name(text, "A kind of part"))
