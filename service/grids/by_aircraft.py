"""The sheet with a line for each aircraft, or each part: where it stands with one check."""

import hashlib
from collections.abc import Iterable, Mapping
from contextlib import suppress
from datetime import date

from planner.calendar.periods import AsOf
from planner.calendar.workdays import day_text
from planner.ledger.checks.programme import NamedCheck
from planner.ledger.checks.records import date_after
from planner.ledger.entries import CheckBalance, Entry
from planner.ledger.left import own_left
from planner.ledger.owner import CheckOwner
from planner.ledger.state import WingState, natural
from service.grids.sheet import (
    CellTexts,
    SheetChoice,
    SheetColumn,
    SheetLine,
    TypedRow,
    TypedRows,
    TypedSheet,
    hours_cell,
    refuse_emptied,
)
from storage.database.store import Records

_ON_A_PAGE = 25
_DONE = SheetColumn("last done date", "Last done", "date")
_HOURS = SheetColumn("hours left", "Hours left", "hours")
_LANDINGS = SheetColumn("landings left", "Landings left", "number")
_DUE = SheetColumn("due date", "Due on", "date")
_PHRASES = {
    _DONE: "last done on {}",
    _HOURS: "{} h left",
    _LANDINGS: "{} landings left",
    _DUE: "due on {}",
}


class DueSheet(TypedSheet):
    kind, title = "due", "Where checks stand"
    about = (
        "When each aircraft last had a check, or what it has left. Hours and landings are those "
        "at the start of today, and a last-done date gives the due date."
    )
    turns = "Previous", "Next"

    def __init__(self, records: Records, today: date, choice: SheetChoice) -> None:
        super().__init__(records, today, choice)
        state, checks = records.states.on(AsOf(today)), records.rules.programme.own_checks
        self.tabs, self.columns, self.lines = list(checks), [], []
        self.has_earlier = self.has_later = False
        if not checks:
            return
        lacking = (name for name, check in checks.items() if _first_unknown(state, check) >= 0)
        self.tab = choice.of if choice.of in checks else next(lacking, self.tabs[0])
        self._check = check = checks[self.tab]
        self.line_heading, self.columns = check.part.capitalize() or "Tail", _columns_for(check)
        owners = _owners(state, check)
        if not (choice.of or choice.page):
            self.page = max(0, _first_unknown(state, check)) // _ON_A_PAGE
        start = max(0, self.page) * _ON_A_PAGE
        self.has_earlier, self.has_later = start > 0, start + _ON_A_PAGE < len(owners)
        self._stated = [
            s for s in records.ledger.standing(CheckBalance) if s.entry.check == self.tab
        ]
        self.lines = [self._line(*each) for each in [*owners.items()][start : start + _ON_A_PAGE]]

    def _line(self, name: str, owner: CheckOwner) -> SheetLine:
        left, done_on = own_left(owner, self._check), owner.record_of(self.tab).done_on
        hours, landings, due = left[:3] if left else (None, None, None)
        # The row that gave its last-done date, which another date corrects.
        recorded = [
            each
            for each in self._stated
            if (each.entry.serial or each.entry.tail) == name
            if each.entry.is_only_last_done and each.entry.done_on == done_on
        ]
        key = hashlib.sha256(name.encode()).hexdigest()[:10]
        return SheetLine(key, _texts(done_on, hours, landings, due), recorded, name)

    def typed_rows(self, texts: CellTexts) -> TypedRows:
        refuse_emptied(self, texts, "Type the right one.")
        typed = TypedRows()
        for line in (line for line in self.lines if self.is_changed(line, texts)):
            cells = {column.header: line.cell(column.header) for column in self.columns}
            new = {h: texts[c] * (texts[c] != line.texts.get(h, "")) for h, c in cells.items()}
            if new.get(_DONE.header):
                typed.dropped += line.recorded
                if line.texts.get(_DUE.header) and _DUE.header in new:
                    # Or else the date on record, if it was stated since, would stay.
                    new[_DUE.header] = new[_DUE.header] or self._due_after(new[_DONE.header])
            owner = {"tail": "", "serial": line.label} if self._check.part else {"tail": line.label}
            typed.rows.append(
                TypedRow({**owner, "check": self.tab, "date": str(self.today), **new}, cells)
            )
        return typed

    def _due_after(self, done_on: str) -> str:
        # The table's reader refuses what is no date.
        with suppress(ValueError, OverflowError):
            return str(date_after(date.fromisoformat(done_on), self._check.terms) or "")
        return ""

    def words(self, entries: Iterable[Entry]) -> dict[str, str]:
        return {
            f"{e.serial or e.tail}, {e.check}": self._said(
                _texts(e.done_on, e.hours_left, e.landings_left, e.due)
            )
            for e in entries
            if isinstance(e, CheckBalance)
        }

    def words_before(self, what: str) -> str | None:
        lines = (line for line in self.lines if what == f"{line.label}, {self.tab}")
        return next((self._said(line.texts) or "unknown" for line in lines), None)

    def _said(self, texts: Mapping[str, str]) -> str:
        return ", ".join(
            phrase.format(
                day_text(date.fromisoformat(text), self.today) if column.holds == "date" else text
            )
            for column, phrase in _PHRASES.items()
            if (text := texts[column.header])
        )


def _owners(state: WingState, check: NamedCheck) -> dict[str, CheckOwner]:
    """Return the aircraft or the parts that have a check, by tail or by serial."""
    owners: dict[str, CheckOwner]
    if check.part:
        owners = {part.serial: part for part in state.parts.values() if part.kind == check.part}
    else:
        fleets = (fleet for name, fleet in state.squadrons.items() if check.applies_to(name))
        owners = {each.tail: each for fleet in fleets for each in fleet}
    return {name: owners[name] for name in sorted(owners, key=natural)}


def _first_unknown(state: WingState, check: NamedCheck) -> int:
    """Return the place of the first owner that lacks a limit of a check, or -1 if none does."""
    lefts = (own_left(owner, check) for owner in _owners(state, check).values())
    return next((place for place, left in enumerate(lefts) if left and left.unknown), -1)


def _columns_for(check: NamedCheck) -> list[SheetColumn]:
    """Return a column for each limit of a check. One that is done once may have any."""
    limits = check.terms.limits or ("hours", "landings", "date")
    by_limit = {"hours": _HOURS, "landings": _LANDINGS, "date": _DUE}
    has_last = not check.is_life and "date" in limits
    return [_DONE] * has_last + [by_limit[limit] for limit in limits]


def _texts(
    done_on: date | None, hours: int | None, landings: int | None, due: date | None
) -> dict[str, str]:
    figures = done_on, None if hours is None else hours_cell(hours), landings, due
    return {c.header: "" if f is None else str(f) for c, f in zip(_PHRASES, figures, strict=True)}
