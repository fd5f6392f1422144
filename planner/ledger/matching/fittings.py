"""The fittings say where each part was on any day, and whether two were ever in one place."""

import re
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator
from datetime import date
from itertools import groupby
from operator import attrgetter
from typing import NamedTuple

from planner.errors import InputError
from planner.ledger.entries import Fitting
from planner.words import one_of

_day = attrgetter("day")
_SIDES = {
    **dict.fromkeys(("l", "lh", "l/h"), "left"),
    **dict.fromkeys(("r", "rh", "r/h"), "right"),
}


class PartClash(NamedTuple):
    """These two fittings cannot both be true. `later` begins on or after the day of `earlier`."""

    earlier: Fitting
    later: Fitting

    def __str__(self) -> str:
        earlier, later = self
        if earlier.serial != later.serial:
            both = f"{earlier.serial} and {later.serial} would both be"
            return f"{both} {slot_text(later)} on {later.day}"
        if earlier.part != later.part:
            return f'{later.serial} would be of two kinds, "{earlier.part}" and "{later.part}"'
        places = f"{place_text(earlier)} and {place_text(later)}"
        return f"{later.serial} would be both {places} on {later.day}"

    @property
    def advice(self) -> str:
        """Say how to put it right."""
        if self.earlier.serial == self.later.serial:
            return "Correct one of the two."
        return "Put one on the shelf by that day, or give each a position of its own."


class Fittings:
    """This holds the history of every part's place."""

    def __init__(self, fittings: Iterable[Fitting] = ()) -> None:
        self.in_order = sorted(fittings, key=_day)
        self._by_serial: dict[str, list[Fitting]] = {}
        self._by_tail: dict[str, set[str]] = defaultdict(set)
        for fitting in self.in_order:
            self._by_serial.setdefault(fitting.serial, []).append(fitting)
            self._by_tail[fitting.tail].add(fitting.serial)
        self.serials = set(self._by_serial)

    def serial_named(self, name: str) -> str:
        """Return the serial number that a name means. Raises InputError if no part has it."""
        if not self.serials:
            raise InputError(f'There is no part "{name}": none is on record yet.')
        return one_of(self.serials, name, "part")

    def kind_of(self, serial: str) -> str:
        return self._by_serial[serial][0].part

    def of(self, serial: str) -> list[Fitting]:
        """Return a part's fittings, oldest first."""
        return self._by_serial.get(serial, [])

    def place_on(self, serial: str, day: date) -> Fitting | None:
        """Return the fitting that holds for a part on a day, or None before its records start."""
        index = bisect_right(self.of(serial), day, key=_day)
        return self.of(serial)[index - 1] if index else None

    def on(self, tail: str, kind: str, day: date) -> list[Fitting]:
        """Return the fittings of the parts of one kind that an aircraft has on a day."""
        places = (self.place_on(serial, day) for serial in self._by_tail.get(tail, ()))
        own = (each for each in places if each and (each.tail, each.part) == (tail, kind))
        return sorted(own, key=attrgetter("position"))

    def clashes(self) -> Iterator[PartClash]:
        """Yield each time that a part is in two places or of two kinds, or shares a position."""
        latest: dict[str, Fitting] = {}
        holders: dict[tuple[str, str, str], dict[str, Fitting]] = defaultdict(dict)
        for _, together in groupby(self.in_order, _day):
            of_day = list(together)
            for fitting in of_day:
                if before := latest.get(fitting.serial):
                    del holders[before.slot][before.serial]
                    is_elsewhere = before.day == fitting.day and before.slot != fitting.slot
                    if is_elsewhere or before.part != fitting.part:
                        yield PartClash(before, fitting)
                latest[fitting.serial] = holders[fitting.slot][fitting.serial] = fitting
            # Only once the whole day is in, so that two parts may change places.
            for fitting in of_day:
                first = next(iter(holders[fitting.slot].values()), fitting)
                if fitting.tail and latest[fitting.serial] is fitting is not first:
                    yield PartClash(first, fitting)


def position_of(text: str) -> str:
    """Return the one spelling of a position, so that "No. 1" is "1" and "LH" is "left"."""
    name = " ".join(re.sub(r"[()]", " ", text).lower().split())
    name = re.sub(r"^(?:#|no\.?|nr\.?) ?(?=\d)", "", name)
    return _SIDES.get(name, name)


def place_text(fitting: Fitting) -> str:
    """Say where a fitting puts its part, such as "on 501 (left)" or "on the shelf"."""
    position = f" ({fitting.position})" if fitting.position else ""
    shelf = {"": "on the shelf", "unserviceable": "on the shelf, unserviceable"}.get(fitting.status)
    return f"on {fitting.tail}{position}" if fitting.tail else shelf or fitting.status


def slot_text(fitting: Fitting) -> str:
    """Name the place that a fitting fills, such as "the engine of 501 (left)"."""
    return f"the {fitting.part} of {place_text(fitting).removeprefix('on ')}"
