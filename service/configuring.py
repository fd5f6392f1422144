"""Changing a live wing's settings: what an edit would do, and making it count."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from typing import Any, NamedTuple

from planner.calendar.workdays import day_text
from planner.ledger.aircraft import AircraftState
from planner.ledger.checks.editions import CheckScope, Edition
from planner.ledger.checks.programme import NamedCheck
from planner.ledger.left import left_of
from planner.ledger.rules import WingRules
from planner.model.instance import PHASE
from planner.reports.wording import usage_text
from service.effect import Effect
from service.settings.changes import SettingChange, changes_between
from service.settings.described import Edits
from service.settings.mending import mended_editions
from service.settings.settings_file import SettingsDraft, SettingsFile
from service.settings.wing import Settings
from service.wing import Wing
from storage.database.store import Records

_UNKNOWN = "not known yet"


class LimitChange(NamedTuple):
    """What an aircraft has left until a named check, before and after, in words."""

    tail: str
    check: str
    before: str
    after: str

    @property
    def is_unknown(self) -> bool:
        """Whether the aircraft is left with a check of which nothing says when it falls due."""
        return self.after.endswith(_UNKNOWN)


@dataclass(frozen=True, slots=True)
class Reconfiguration:
    """What some edits do to the settings, and to the aircraft today."""

    draft: SettingsDraft
    changes: list[SettingChange]
    effect: Effect
    limits: list[LimitChange]
    # The day from which a check that is done gives something else, if one does.
    counts_from: date | None


def change_settings(
    wing: Wing,
    edits: Edits,
    *,
    seen: str | None = None,
    is_correction: bool = False,
    keep: bool = True,
) -> Reconfiguration:
    """Edit the settings, and put on record who did. Without `keep` it is a dry run.

    A correction says that a check's old figures were never right, so it holds for the past too.
    Raises InputError for a bad edit, or if the settings are not the version that was `seen`.
    """
    file, as_of = SettingsFile.of(wing.home), wing.as_of()
    draft = file.draft(edits, seen)
    if not is_correction and (dates := _dates_of_earlier_edits(draft)):
        draft = file.draft({**edits, **dates}, draft.based_on)
    changes = list(changes_between(draft.before, draft.after, as_of.day))
    edited = Wing(wing.home, draft.after, wing.who)
    with edited.store.writing(keep=keep) as records:
        old = Records(records.session, draft.before.rules)
        before, editions = old.states.on(as_of), list[Edition]()
        if is_correction:
            editions += mended_editions(old.rules.editions, old.rules, edited.rules)
            records.editions.add(editions)
        editions += records.editions.record(edited.rules, as_of.day)
        after = Records(records.session, edited.rules).states.on(as_of)
        if changes:
            what = "Settings, corrected for the past too" if is_correction else "Settings"
            number = records.imports.add(wing.signature(), "settings", what)
            records.imports.sum_up(number, ". ".join(map(str, changes)))
        if keep:
            file.save(draft)
    if keep and editions:
        # Again, for checkpoints that follow the new editions.
        with edited.store.writing():
            pass
    effect = Effect(before, after, edited.rules)
    days = [each.day for each in editions if _is_news(each, old.rules, edited.rules)]
    limits = list(_limit_changes(effect, draft, as_of.day))
    return Reconfiguration(draft, changes, effect, limits, min(days, default=None))


def _is_news(edition: Edition, old: WingRules, new: WingRules) -> bool:
    """Whether an edition gives a check other terms or another first day than it had."""
    if edition.check != PHASE:
        return edition.check in old.programme.checks
    both = (rules.present_terms for rules in (old, new))
    before, after = (terms.get(edition.subject, terms[CheckScope()]) for terms in both)
    return before != after or old.checks_since != new.checks_since


def removal(settings: Settings, section: tuple[str, ...]) -> Edits:
    """Return the edits that remove a check, a station or the like. No check renews it any more."""
    edits: dict[tuple[str, ...], object] = {section: None}
    name = section[-1]
    for path, check in _check_sections(settings) if section[0] == "checks" else ():
        if name in (check["clears"] or ()) and path != section:
            edits[*path, "clears"] = [each for each in check["clears"] if each != name]
    return edits


def _dates_of_earlier_edits(draft: SettingsDraft) -> Edits:
    """Return the edits that take from each changed check the date that an earlier edit left."""
    before = dict(_check_sections(draft.before))
    return {
        (*path, "since"): None
        for path, new in _check_sections(draft.after)
        if (old := before.get(path, new)) != new and new["since"] and old["since"] == new["since"]
    }


def _check_sections(settings: Settings) -> Iterator[tuple[tuple[str, ...], dict[str, Any]]]:
    yield ("check",), settings.check.model_dump()
    for name, squadron in settings.squadrons.items():
        yield ("squadrons", name, "check"), squadron.check.model_dump()
    for name, check in settings.checks.items():
        yield ("checks", name), check.model_dump()


def _limit_changes(effect: Effect, draft: SettingsDraft, today: date) -> Iterator[LimitChange]:
    old, new = draft.before.programme, draft.after.programme
    for tail, aircraft in effect.after.aircraft.items():
        earlier = effect.before.aircraft.get(tail, aircraft)
        had = {check.name: check for check in old.checks_of(earlier.squadron)}
        has = {check.name: check for check in new.checks_of(aircraft.squadron)}
        for name in {**had, **has}:
            if had.get(name) != has.get(name) or earlier.record_of(name) != aircraft.record_of(
                name
            ):
                before = _left_words(earlier, had.get(name), today)
                if before != (after := _left_words(aircraft, has.get(name), today)):
                    yield LimitChange(tail, name, before, after)


def _left_words(aircraft: AircraftState, check: NamedCheck | None, today: date) -> str:
    if check is None or (left := left_of(aircraft, check)) is None:
        return "no such check" if check is None else "done"
    parts = [f"{usage} left"] if (usage := usage_text(left.hours, left.landings)) else []
    parts += [f"due {day_text(left.day, today)}"] if left.day else []
    parts += [_UNKNOWN] if left.unknown else []
    return ", ".join(parts)
