"""Entries move the totals and the named checks of an aircraft or a part, and an aircraft's visits.

A part keeps the limits of its own checks. Its aircraft keeps only when, and how often, each was
done in that position, which numbers its stays whatever part is there.
"""

from dataclasses import replace
from datetime import date
from typing import NamedTuple

from planner.ledger.aircraft import AircraftState
from planner.ledger.checks.programme import NamedCheck, name_in_position
from planner.ledger.checks.records import renewed, stated
from planner.ledger.entries import CheckBalance, Totals, Work, day_of
from planner.ledger.flown_past import keep_flown_past, past_named_check
from planner.ledger.left import Left, is_overdue, record_for
from planner.ledger.part import PartState
from planner.ledger.rules import WingRules


class OwnedCheck(NamedTuple):
    """This is a check of the settings on one aircraft, with the part that it belongs to, if any."""

    name: str
    part: PartState | None = None

    @property
    def on_aircraft(self) -> str:
        """Return the name by which the aircraft knows it, such as "wash (left)"."""
        return name_in_position(self.name, self.part.position) if self.part else self.name

    def is_on_a_twin_of(self, part: PartState | None) -> bool:
        """Whether it belongs to another part of the kind of `part`, such as a second engine."""
        return bool(part and self.part and self.part is not part and self.part.kind == part.kind)


def owned_checks(aircraft: AircraftState, name: str, rules: WingRules) -> list[OwnedCheck]:
    """Return a check of the settings once for the aircraft, or once for each part that has it."""
    check = rules.programme.checks.get(name)
    parts = (part for part in aircraft.parts if check and part.kind == check.part)
    return [OwnedCheck(name, part) for part in parts] or [OwnedCheck(name)]


def check_meant(aircraft: AircraftState, name: str, rules: WingRules) -> OwnedCheck:
    """Return the check that an entry of an aircraft names, with or without a position."""
    in_settings = rules.programme.setting_of(name)
    choices = owned_checks(aircraft, in_settings, rules) if aircraft.parts else []
    if len(choices) == 1 and name == in_settings:
        return choices[0]
    return next((each for each in choices if each.on_aircraft == name), OwnedCheck(name))


def state(aircraft: AircraftState, figures: Totals | CheckBalance, rules: WingRules) -> None:
    """Apply an aircraft's totals, or its row of the due table for a named check."""
    check = check_meant(aircraft, getattr(figures, "check", ""), rules)
    if isinstance(figures, CheckBalance) and figures.is_only_last_done:
        # Such a row is recorded under the day on which the check was done.
        aircraft.stated_on = figures.day
        renew(aircraft, check, day_of(figures), rules)
    else:
        _set_figures(check.part or aircraft, check.name, figures, rules)


def state_part(
    part: PartState, figures: Totals | CheckBalance, rules: WingRules, *, is_counted: bool
) -> None:
    """Apply a part's totals or its due row. `is_counted` is as in `_start_interval`."""
    if isinstance(figures, CheckBalance) and figures.is_only_last_done:
        _start_interval(part, figures.check, day_of(figures), rules, is_counted=is_counted)
    else:
        _set_figures(part, getattr(figures, "check", ""), figures, rules)


def record_work(aircraft: AircraftState, check: OwnedCheck, work: Work, rules: WingRules) -> bool:
    """Apply an event of a named check, and return whether it is now done.

    Hours of work move nothing.
    """
    day, name = work.day, check.on_aircraft
    # The release comes first in a day. With an induction on that day, it ends a whole visit.
    was_released_today = (aircraft.stray_visit, aircraft.stray_visit_on) == (name, day)
    if (
        work.event == "done"
        or (work.event == "released" and aircraft.away == name)
        or (work.event == "inducted" and was_released_today)
    ):
        _count_as_done(aircraft, name)
        renew(aircraft, check, day, rules)
        if aircraft.stray_visit == name:
            aircraft.stray_visit = aircraft.stray_visit_on = None
        return True
    if aircraft.record_of(name).was_renewed_on(day):
        return False
    if work.event == "released":
        # A release logged twice must not hand back the hours flown in between.
        aircraft.stray_visit, aircraft.stray_visit_on = name, day
    elif work.event == "inducted" and aircraft.away != name:
        aircraft.away, aircraft.away_since = name, day
    return False


def renew(aircraft: AircraftState, check: OwnedCheck, day: date, rules: WingRules) -> None:
    """Start a named check's next interval on `day`, and end any visit for it."""
    if (named := rules.programme.checks.get(check.name)) and not named.is_life:
        as_then = _as_on(day, named, aircraft.tail, rules)
        keep_flown_past(aircraft, past_named_check(check.part or aircraft, as_then), day)
    _start_interval(
        check.part or aircraft, check.name, day, rules, is_counted=bool(aircraft.squadron)
    )
    if check.part or aircraft.away == check.name:
        _finish(aircraft, check.on_aircraft, day)


def note_removal(aircraft: AircraftState, part: PartState, day: date, rules: WingRules) -> None:
    """Keep with an aircraft the sorties that it flew past the limits of a part that comes off."""
    for check in rules.programme.part_checks.get(part.kind, ()):
        found = past_named_check(part, _as_on(day, check, part.tail, rules))
        keep_flown_past(aircraft, found and replace(found, is_taken_off=True), day)


def note_change(aircraft: AircraftState, part: PartState, day: date, rules: WingRules) -> None:
    """Count a part's fitting as the change that a life limit asks for, or as the end of a visit."""
    for check in rules.programme.part_checks.get(part.kind, ()):
        name = name_in_position(check.name, part.position)
        if check.is_life or aircraft.away == name:
            _count_as_done(aircraft, name)
            _finish(aircraft, name, day)


def _as_on(day: date, check: NamedCheck, tail: str, rules: WingRules) -> NamedCheck:
    """Return a check with the terms that it had on a day. A life limit is always as it is now."""
    terms = check.terms if check.is_life else rules.check_terms_on(check.name, tail, day)
    return check if terms == check.terms else replace(check, terms=terms)


def _set_figures(
    owner: AircraftState | PartState, name: str, figures: Totals | CheckBalance, rules: WingRules
) -> None:
    """Set totals, or the limits of the check that the settings call `name`."""
    owner.stated_on = figures.day
    if isinstance(figures, Totals):
        owner.set_totals(figures.total_hours, figures.total_landings)
    else:
        terms = rules.check_terms_on(name, owner.tail, day_of(figures))
        record, usage = stated(owner.record_of(name), figures, terms, owner.usage), owner.usage
        left = Left(record.hours_left(usage), record.landings_left(usage), record.day)
        overdue_on = figures.day if is_overdue(left, terms, day_of(figures)) else None
        if overdue_on != record.overdue_as_stated_on:
            record = replace(record, overdue_as_stated_on=overdue_on)
        owner.keep(name, record)


def _start_interval(
    owner: AircraftState | PartState, name: str, day: date, rules: WingRules, *, is_counted: bool
) -> None:
    """Give a check its next limits, unless it is a life limit, which nothing renews.

    That day's flights come off them, since nothing says that they came first. Unless the owner's
    flying `is_counted` by the ledger from that day on, only the date is known.
    """
    if not rules.programme.is_life(name):
        terms = rules.check_terms_on(name, owner.tail, day)
        usage = owner.usage_before(day) if is_counted else None
        record, check = owner.record_of(name), rules.programme.checks.get(name)
        if check and check.part:
            record = record_for(owner, check)
        owner.keep(name, renewed(record, terms, day, usage))


def _count_as_done(aircraft: AircraftState, name: str) -> None:
    record = aircraft.record_of(name)
    aircraft.keep(name, replace(record, times_done=record.times_done + 1))


def _finish(aircraft: AircraftState, name: str, day: date) -> None:
    """Note the day on which an aircraft had a check, and bring it back from any visit for it."""
    aircraft.keep(name, replace(aircraft.record_of(name), done_on=day, is_renewed=True))
    if aircraft.away == name:
        aircraft.away = aircraft.away_since = None
