"""The fold holds every aircraft and every part, and hands each entry to the one that it moves."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import date

from planner.ledger import named_checks
from planner.ledger.aircraft import AircraftState
from planner.ledger.entries import CheckBalance, Fitting, History, Totals
from planner.ledger.fold import apply
from planner.ledger.part import PartState
from planner.ledger.rules import WingRules


@dataclass(frozen=True, slots=True)
class Checkpoint:
    """A checkpoint has every aircraft and part after all entries before `day`.

    It saves folding those again.
    """

    day: date = date.min
    aircraft: tuple[AircraftState, ...] = ()
    # The other parts are with their aircraft.
    shelf: tuple[PartState, ...] = ()


BEGINNING = Checkpoint()


class FoldedFleet(dict[str, AircraftState]):
    """This holds the aircraft being folded, by tail, and makes a blank one for a new tail."""

    def __init__(self, start: Checkpoint, rules: WingRules) -> None:
        super().__init__((aircraft.tail, aircraft.copy()) for aircraft in start.aircraft)
        self._rules = rules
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

    def apply(self, entry: History) -> None:
        """Move an aircraft or a part by one entry. They must come in `place_in_day` order."""
        if isinstance(entry, Fitting):
            self._move(self.part(entry.serial), entry)
        elif isinstance(entry, Totals | CheckBalance) and entry.serial:
            part = self.part(entry.serial)
            named_checks.state_part(part, entry, self._rules, is_counted=self._is_counted(part))
        else:
            apply(self[entry.tail], entry, self._rules)

    def checkpoint(self, day: date) -> Checkpoint:
        """Return a copy of it all, for a day before which every entry has been applied."""
        shelf = (replace(part) for part in self._parts.values() if not part.tail)
        return Checkpoint(day, tuple(each.copy() for each in self.values()), tuple(shelf))

    def _is_counted(self, part: PartState) -> bool:
        """Whether the records have started of a part, and of its aircraft or else of the wing."""
        holders = [self[part.tail]] if part.tail else self.values()
        return bool(part.kind) and any(aircraft.squadron for aircraft in holders)

    def _move(self, part: PartState, fitting: Fitting) -> None:
        """Take a part from where it is, and put it on an aircraft or on the shelf."""
        place = fitting.part, fitting.tail, fitting.position
        part.set_totals(fitting.total_hours, fitting.total_landings)
        if place == (part.kind, part.tail, part.position):
            return
        if part.tail:
            before = self[part.tail]
            before.parts = tuple(each for each in before.parts if each is not part)
        (part.kind, part.tail, part.position), part.since = place, fitting.day
        if part.tail:
            aircraft = self[part.tail]
            fitted = sorted((*aircraft.parts, part), key=lambda each: (each.kind, each.position))
            aircraft.parts = tuple(fitted)
            named_checks.note_change(aircraft, part, fitting.day, self._rules)
