"""A figure or a job that names a part's check is traced to the one part that it is of."""

from dataclasses import replace
from datetime import date
from typing import TypeVar

from planner.errors import InputError
from planner.ledger.checks.programme import NamedCheck, Programme, name_in_position
from planner.ledger.entries import CheckBalance, Fitting, Totals, Work
from planner.ledger.matching.fittings import Fittings, place_text
from planner.ledger.matching.roster import Roster
from planner.model.instance import PHASE
from planner.remedies import Command
from planner.words import listed

Stated = TypeVar("Stated", bound=Totals | CheckBalance)


def with_owner(entry: Stated, roster: Roster, programme: Programme, day: date) -> Stated:
    """Return a part's figures under its serial number alone, and an aircraft's as they are.

    Raises InputError where the serial number, the tail and the check do not fit one part.
    """
    fittings, tail, serial = roster.fittings, entry.tail, entry.serial
    if not serial and tail in fittings.serials and tail not in roster.tails:
        tail, serial = "", tail
    name = entry.check if isinstance(entry, CheckBalance) else ""
    check = programme.checks.get(programme.setting_of(name))
    if serial:
        serial = fittings.serial_named(serial)
        _refuse_unless_its_own(fittings, serial, name, check)
        place = fittings.place_on(serial, day)
        if tail and place and place.tail != tail:
            raise InputError(f"{serial} is {place_text(place)} on {day}, and not on {tail}.")
    elif check and check.part and tail in roster.tails:
        serial = part_meant(fittings, tail, check, name, day).serial
    else:
        return entry
    if isinstance(entry, CheckBalance) and check:
        entry = replace(entry, check=check.name)
    return replace(entry, tail="", serial=serial)


def on_its_aircraft(work: Work, roster: Roster, programme: Programme) -> Work:
    """Return work that names a part in place of a tail as work on the aircraft that it was on.

    Raises InputError if that part was on none, or does not have the check.
    """
    fittings, serial, name = roster.fittings, work.tail, programme.setting_of(work.check or PHASE)
    if serial in roster.tails or serial not in fittings.serials:
        return work
    _refuse_unless_its_own(fittings, serial, name, programme.checks.get(name))
    if not ((place := fittings.place_on(serial, work.day)) and place.tail):
        done = Command("part done", serial, name, as_of=work.day)
        cause = f"{serial} is on no aircraft on {work.day}."
        raise InputError.because(cause, "Record a check on the shelf with ", done, ".")
    return replace(work, tail=place.tail, check=name_in_position(name, place.position))


def check_on(roster: Roster, programme: Programme, tail: str, name: str, day: date) -> NamedCheck:
    """Return a check as an aircraft has it on a day: a part's is the one for that part's position.

    Raises InputError as `part_meant` does.
    """
    check = programme.checks[programme.setting_of(name)]
    if not check.part:
        return check
    position = part_meant(roster.fittings, tail, check, name, day).position
    return replace(check, name=name_in_position(check.name, position), position=position)


def part_meant(fittings: Fittings, tail: str, check: NamedCheck, name: str, day: date) -> Fitting:
    """Return where the part is that a check's name on an aircraft means, such as "wash (left)".

    Raises InputError if the aircraft has no such part on that day, or if two may be meant.
    """
    fitted = fittings.on(tail, check.part, day)
    if not fitted:
        raise InputError.because(
            f'"{check.setting}" is a part\'s, and {tail} has no {check.part} on record on {day}.',
            "Say which it has, with ",
            Command("part fit"),
            ".",
        )
    names = {name_in_position(check.setting, each.position): each for each in fitted}
    if name in names or (name == check.setting and len(fitted) == 1):
        return names.get(name, fitted[0])
    choices = listed(f'"{name}" for {each.serial}' for name, each in names.items())
    raise InputError.because(
        f'"{name}" could be of more than one {check.part} of {tail} on {day}.'
        if name == check.setting
        else f'{tail} has no "{name}" on {day}.',
        f"Say which: it has {choices}.",
    )


def _refuse_unless_its_own(
    fittings: Fittings, serial: str, name: str, check: NamedCheck | None
) -> None:
    """Refuse a part's row for a check of the airframe, or of another kind of part."""
    kind = fittings.kind_of(serial)
    if name and (check is None or check.part != kind):
        owner = f"each {check.part}" if check and check.part else "the airframe"
        raise InputError(f'"{name}" belongs to {owner}, and not to the {kind} {serial}.')
