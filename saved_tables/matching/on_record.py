"""A table may ask these questions of the wing's records. `storage` answers them."""

from collections.abc import Callable, Collection, Mapping, Sequence
from datetime import date
from typing import Protocol, TypeVar

from planner.calendar.periods import AsOf
from planner.ledger.entries import Entry, Flight, Work, day_of
from planner.ledger.matching.roster import Roster
from planner.ledger.matching.rows import Recorded
from planner.ledger.rules import WingRules
from planner.ledger.state import WingState

E = TypeVar("E", bound=Entry)


class RecordedEntries(Protocol):
    """These are the entries of the ledger, for reading only."""

    def standing(
        self, kind: type[E], first: date | None = None, last: date | None = None
    ) -> list[Recorded[E]]:
        """Return the entries of one kind that count, in the order in which they were recorded."""

    def corrected(self, kind: type[E]) -> list[Recorded[E]]:
        """Return the entries of one kind that a correction has replaced."""

    def entries(self, kinds: Sequence[type[E]], first: date = ..., last: date = ...) -> list[E]:
        """Return the entries of these kinds that count, without their ids."""

    def flights_like(self, first: date, last: date, ids: Collection[str]) -> list[Recorded[Flight]]:
        """Return at least the flights of these days, and those of any day under these ids."""

    def events(self, done: Collection[str] = ()) -> list[Work]:
        """Return every induction and release, and the days on which the checks named were done."""

    def roster(self) -> Roster:
        """Return the wing's aircraft, squadrons and missions."""


class RecordedStates(Protocol):
    """This gives the state of the wing on any day."""

    def on(self, as_of: AsOf) -> WingState:
        """Return the state that the entries give at that moment."""


class RecordedImports(Protocol):
    """These are the files and commands that the entries came from."""

    def sources(self) -> Mapping[int, str]:
        """Return the name of each import's file or command, by the import's id."""


class OnRecord(Protocol):
    """This is all that a table is matched with, and exported from."""

    @property
    def ledger(self) -> RecordedEntries: ...

    @property
    def states(self) -> RecordedStates: ...

    @property
    def imports(self) -> RecordedImports: ...

    @property
    def rules(self) -> WingRules: ...


def in_date_order(kind: type[Entry]) -> Callable[[OnRecord], list[Entry]]:
    """Make the `recorded` of a table that holds every entry of one kind, earliest first."""
    return lambda records: sorted(records.ledger.entries([kind]), key=day_of)
