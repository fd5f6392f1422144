"""The fold holds every aircraft and every part, and hands each entry to the one that it moves."""

from bisect import bisect_left
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from typing import NamedTuple

from planner.calendar.periods import Period
from planner.ledger import named_checks
from planner.ledger.aircraft import AircraftState, place_in_day
from planner.ledger.entries import (
    Balance,
    CheckBalance,
    Deployment,
    Fitting,
    Flight,
    History,
    Totals,
    day_of,
)
from planner.ledger.fold import apply
from planner.ledger.part import PartState
from planner.ledger.rules import WingRules
from planner.units import Seconds


class FlownSortie(NamedTuple):
    """This is a sortie, with the squadron and the deployment that its aircraft had on its day."""

    day: date
    tail: str
    duration: Seconds
    squadron: str
    deployment: Deployment | None


@dataclass(frozen=True, slots=True)
class Checkpoint:
    """A checkpoint has the fold at the start of `day`: after its balances, before its flights.

    It saves folding the earlier entries again.
    """

    day: date = date.min
    aircraft: tuple[AircraftState, ...] = ()
    # The other parts are with their aircraft.
    shelf: tuple[PartState, ...] = ()
    # These two are as in `FoldedFleet`. The sorties are those of the period that holds `day`.
    opened: Mapping[str, date] = field(default_factory=dict)
    sorties: tuple[FlownSortie, ...] = ()


BEGINNING = Checkpoint()


class FoldedFleet(dict[str, AircraftState]):
    """This holds the aircraft being folded, by tail, and makes a blank one for a new tail."""

    def __init__(self, start: Checkpoint, rules: WingRules) -> None:
        super().__init__((aircraft.tail, aircraft.copy()) for aircraft in start.aircraft)
        self._rules, self._start = rules, (start.day, 0)
        # By tail: the day of its first balance.
        self.opened = dict(start.opened)
        self._sorties = list(start.sorties)
        # By serial number. A part that is fitted is the very one that its aircraft holds.
        self._parts = {part.serial: replace(part) for part in start.shelf}
        self._parts |= {part.serial: part for each in self.values() for part in each.parts}

    def __missing__(self, tail: str) -> AircraftState:
        return self.setdefault(tail, AircraftState(tail))

    @property
    def parts(self) -> Mapping[str, PartState]:
        """Return the parts whose records have started, by serial number."""
        return {serial: part for serial, part in self._parts.items() if part.kind}

    def part(self, serial: str) -> PartState:
        """Return the part with a serial number, which is blank if it is new."""
        return self._parts.setdefault(serial, PartState(serial))

    def to_come(self, history: Iterable[History]) -> list[History]:
        """Put entries in the order of the fold, less any that its checkpoint has already."""
        in_order = sorted(history, key=place_in_day)
        return in_order[bisect_left(in_order, self._start, key=place_in_day) :]

    def sorties_in(self, period: Period) -> list[FlownSortie]:
        """Return the sorties so far of the period that the fold has reached."""
        return [sortie for sortie in self._sorties if sortie.day >= period.start]

    def apply(self, entry: History) -> None:
        """Move an aircraft or a part by one entry. They must come in `place_in_day` order."""
        if isinstance(entry, Fitting):
            self._move(self.part(entry.serial), entry)
        elif isinstance(entry, Totals | CheckBalance) and entry.serial:
            part = self.part(entry.serial)
            named_checks.state_part(part, entry, self._rules, is_counted=self._is_counted(part))
        else:
            apply(aircraft := self[entry.tail], entry, self._rules)
            if isinstance(entry, Flight):
                whose = aircraft.squadron, aircraft.deployment
                self._sorties.append(FlownSortie(entry.day, entry.tail, entry.duration, *whose))
            elif isinstance(entry, Balance):
                self.opened.setdefault(entry.tail, day_of(entry))

    def checkpoint(self, day: date) -> Checkpoint:
        """Return a copy of it all, for the day whose start the fold has reached."""
        shelf = (replace(part) for part in self._parts.values() if not part.tail)
        self._sorties = self.sorties_in(self._rules.period_of(day))
        aircraft = tuple(each.copy() for each in self.values())
        return Checkpoint(day, aircraft, tuple(shelf), dict(self.opened), tuple(self._sorties))

    def _is_counted(self, part: PartState) -> bool:
        """Whether the records have started of a part, and of its aircraft or else of the wing."""
        holders = [self[part.tail]] if part.tail else self.values()
        return bool(part.kind) and any(aircraft.squadron for aircraft in holders)

    def _move(self, part: PartState, fitting: Fitting) -> None:
        """Take a part from where it is, and put it on an aircraft or on the shelf."""
        place = fitting.part, fitting.tail, fitting.position
        part.set_totals(fitting.total_hours, fitting.total_landings)
        part.status = fitting.status
        if not part.kind and fitting.total_hours == 0:
            part.came_new = True
            part.set_totals(None, fitting.total_landings or 0)
        if place == (part.kind, part.tail, part.position):
            return
        if part.tail:
            before = self[part.tail]
            named_checks.note_removal(before, part, fitting.day, self._rules)
            before.count_move(part.kind, fitting.day, 1)
            before.parts = tuple(each for each in before.parts if each is not part)
        (part.kind, part.tail, part.position), part.since = place, fitting.day
        if part.tail:
            aircraft = self[part.tail]
            fitted = sorted((*aircraft.parts, part), key=lambda each: (each.kind, each.position))
            aircraft.parts = tuple(fitted)
            aircraft.count_move(part.kind, fitting.day, -1)
            named_checks.note_change(aircraft, part, fitting.day, self._rules)
