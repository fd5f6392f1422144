"""The settings of the checks are kept, each time that they are seen to change."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from datetime import date

from pydantic import TypeAdapter
from sqlmodel import Session, col, select

from planner.ledger.checks.editions import Edition, in_force, new_editions
from planner.ledger.entries import Holiday, Work
from planner.ledger.rules import WingRules
from planner.model.instance import PHASE
from storage.database.ledger import Ledger
from storage.database.schema import EditionRow

_EDITION = TypeAdapter(Edition)


class Editions:
    def __init__(self, session: Session, ledger: Ledger) -> None:
        self._session, self._ledger = session, ledger

    def in_force(self) -> tuple[Edition, ...]:
        stored = self._session.exec(select(EditionRow.edition).order_by(col(EditionRow.id)))
        editions = map(_EDITION.validate_json, stored.all())
        return in_force(_under(lambda tail: self._ledger.names.present(tail), e) for e in editions)

    def applied_to(self, rules: WingRules) -> WingRules:
        """Return the settings' rules with what the database adds: editions, holidays and parts."""
        holidays = [holiday.day for holiday in self._ledger.entries([Holiday])]
        programme = rules.programme
        if programme.part_checks:
            programme = programme.with_parts(self._ledger.slots())
        return replace(rules.with_holidays(holidays), editions=self.in_force(), programme=programme)

    def unrecorded(self, rules: WingRules, today: date) -> list[Edition]:
        """Return the edits of checks that `rules` hold and the database does not yet."""
        return list(new_editions(self.in_force(), rules.present_terms, rules.checks_since, today))

    def record(self, rules: WingRules, today: date) -> list[Edition]:
        """Keep the edits that `rules` hold. Returns those that change what a check gives."""
        before = {(each.subject, each.terms, each.day) for each in self.in_force()}
        edits = self.unrecorded(rules, today)
        news = [edit for edit in edits if (edit.subject, edit.terms, edit.day) not in before]
        for edit in edits:
            if edit in news and edit.day == today != edit.since:
                edit = replace(edit, already_released=self._renewed(edit.check, rules, today))
            self.add([edit])
        return news

    def add(self, editions: Iterable[Edition]) -> None:
        """Keep editions, each of which overrules the earlier ones from its own day on."""
        for edition in editions:
            stored = _under(self._ledger.names.stored, edition)
            self._session.add(EditionRow(edition=_EDITION.dump_json(stored).decode()))
        self._session.flush()

    def _renewed(self, check: str, rules: WingRules, day: date) -> frozenset[str]:
        """Return the aircraft on which a check is on record as done or cleared that day."""
        roster, tails = self._ledger.roster(), set()
        for work in self._ledger.entries([Work], day, day):
            if work.event in ("released", "done"):
                done = rules.programme.setting_of(work.check or PHASE)
                squadron = roster.squadron_on(work.tail, day)
                if check in (done, *rules.cleared_on(done, squadron, work.tail, day)):
                    tails.add(work.tail)
        return frozenset(tails)


def _under(name: Callable[[str], str], edition: Edition) -> Edition:
    """Return an edition with each of its tails passed through `name`."""
    if not edition.already_released:
        return edition
    return replace(edition, already_released=frozenset(map(name, edition.already_released)))
