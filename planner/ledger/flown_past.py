"""A sortie that took an aircraft past a limit stays on record, even once the check is done."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import date

from planner.ledger.aircraft import AircraftState, FlownPast
from planner.ledger.checks.programme import CheckTerms, NamedCheck, Programme, name_in_position
from planner.ledger.left import Left, is_overdue, own_left, record_for
from planner.ledger.part import PartState
from planner.model.instance import PHASE


def flown_past_limits(
    aircraft: AircraftState, programme: Programme, overdue: Iterable[tuple[NamedCheck, Left]]
) -> list[FlownPast]:
    """Return the latest time that each check was flown past its tolerance, done since or not.

    `overdue` are the aircraft's `overdue_checks`.
    """
    latest = {each.check: each for each in aircraft.flown_past}
    open_ones = [past_phase_check(aircraft, programme.phase_terms(aircraft.squadron))]
    for check, _ in overdue:
        part = aircraft.part_at(check.part, check.position) if check.part else None
        open_ones.append(past_named_check(part or aircraft, check))
    return list((latest | {each.check: each for each in open_ones if each}).values())


def past_phase_check(aircraft: AircraftState, terms: CheckTerms) -> FlownPast | None:
    """Return an aircraft's latest sortie, if that was past the limits of its phase check."""
    flown_on = aircraft.last_flown_on
    since = max(aircraft.balance_on or date.max, aircraft.released_on or date.min)
    left = Left(-aircraft.past_its_limit, None, aircraft.due)
    if flown_on and flown_on >= since and is_overdue(left, terms, flown_on):
        return FlownPast(PHASE, flown_on, None)
    return None


def past_named_check(owner: AircraftState | PartState, check: NamedCheck) -> FlownPast | None:
    """Return an owner's latest sortie, if that was past the limits of one of its checks.

    Figures that were overdue as they were stated are no sortie.
    """
    flown_on, left = owner.last_flown_on, own_left(owner, check)
    if not (flown_on and left and is_overdue(left, check.terms, flown_on)):
        return None
    record, found = record_for(owner, check), FlownPast(check.name, flown_on, None)
    is_by_totals = record.hours_are_total or record.landings_are_total
    since = [owner.record_of(check.setting).overdue_as_stated_on, is_by_totals and owner.stated_on]
    if isinstance(owner, PartState):
        name = name_in_position(check.setting, owner.position)
        found = FlownPast(name, flown_on, None, owner.serial)
        since.append(owner.since)
    return None if any(day and day > flown_on for day in since) else found


def keep_flown_past(aircraft: AircraftState, found: FlownPast | None, done_on: date) -> None:
    """Keep a sortie past a limit that is about to be renewed. That day's own came afterwards."""
    if found and found.flown_on < done_on:
        others = (each for each in aircraft.flown_past if each.check != found.check)
        aircraft.flown_past = (*others, replace(found, done_on=done_on))
