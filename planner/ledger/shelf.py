"""The parts on the shelf are shared out among the fitted ones that will need changing."""

import math
from collections import defaultdict
from collections.abc import Iterable
from datetime import date

from planner.ledger.aircraft import AircraftState
from planner.ledger.checks.programme import Programme
from planner.ledger.left import Left, is_reached, own_left
from planner.ledger.part import PartState, Spare


def share_out_spares(
    fleet: Iterable[AircraftState], shelf: Iterable[PartState], programme: Programme, day: date
) -> None:
    """Give the parts with the least life left the spares with the most, if those have more."""
    fitted, spares = defaultdict(list), defaultdict(list)
    for part in shelf:
        if is_serviceable(part, programme, day):
            spares[part.kind].append(part)
    for part in (part for aircraft in fleet for part in aircraft.parts if part.kind in spares):
        fitted[part.kind].append(part)

    def life(part: PartState) -> tuple[bool, float, float, date, str]:
        hours, landings, last, _ = _life_left(part, programme)
        is_sound = not is_reached(Left(hours, landings, last), day)
        return is_sound, _or_endless(hours), _or_endless(landings), last or date.max, part.serial

    for kind, parts in fitted.items():
        best_first = sorted(spares[kind], key=life, reverse=True)
        for part, spare in zip(sorted(parts, key=life), best_first, strict=False):
            if life(spare)[:-1] <= life(part)[:-1]:
                break
            left = _life_left(spare, programme)
            part.spare = Spare(spare.serial, left.hours, left.landings)


def is_serviceable(part: PartState, programme: Programme, day: date) -> bool:
    """Whether a part has no status, and has reached no limit of any check that is on record."""
    lefts = (own_left(part, check) for check in programme.part_checks.get(part.kind, ()))
    return not part.status and not any(left and is_reached(left, day) for left in lefts)


def _life_left(part: PartState, programme: Programme) -> Left:
    """Return the nearest of a part's life limits that are known, in each measure."""
    checks = programme.part_checks.get(part.kind, ())
    lefts = [left for check in checks if check.is_life and (left := own_left(part, check))]
    return Left(
        min((left.hours for left in lefts if left.hours is not None), default=None),
        min((left.landings for left in lefts if left.landings is not None), default=None),
        min((left.day for left in lefts if left.day), default=None),
    )


def _or_endless(amount: int | None) -> float:
    return math.inf if amount is None else amount
