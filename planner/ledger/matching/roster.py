"""The roster has the wing's missions, parts and aircraft, and where each was on a given day."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace
from datetime import date
from typing import TypeAlias

from planner.errors import InputError
from planner.ledger.aircraft import place_in_day
from planner.ledger.entries import (
    Balance,
    Deadline,
    Fitting,
    MissionOrder,
    Renaming,
    Retirement,
    Transfer,
    day_of,
)
from planner.ledger.matching.fittings import Fittings
from planner.words import one_of

Posting: TypeAlias = Balance | Transfer | Retirement | Deadline | Renaming


class Roster:
    def __init__(
        self,
        entries: Iterable[Posting],
        missions: Iterable[MissionOrder] = (),
        fittings: Iterable[Fitting] = (),
    ) -> None:
        self.fittings = Fittings(fittings)
        self.missions = {order.mission: order for order in missions}
        self.squadrons: set[str] = set()
        self._days: dict[str, list[date]] = defaultdict(list)
        # Beside each of those days: its squadron from then, and the day it was retired, if it is.
        self._standing: dict[str, list[tuple[str, date | None]]] = defaultdict(list)
        self._balances: dict[str, Balance] = {}
        self._due: dict[str, date] = {}
        self.ever_retired: set[str] = set()
        # The present tail of each aircraft that has had another, by that other.
        self.former_tails: dict[str, str] = {}
        for entry in sorted(entries, key=place_in_day):
            if isinstance(entry, Renaming):
                earlier = {entry.old_tail, entry.new_tail} - {entry.tail}
                self.former_tails |= dict.fromkeys(earlier, entry.tail)
            else:
                self._add(entry)
        self.tails = set(self._balances)

    def tail_named(self, name: str) -> str:
        """Return the present tail of the aircraft that has or had a name.

        Raises InputError if none.
        """
        tail = one_of({*self.tails, *self.former_tails}, name, "aircraft")
        return self.former_tails.get(tail, tail)

    def mission_named(self, name: str) -> MissionOrder:
        """Return the mission that a name means, in any case. Raises InputError if there is none."""
        if not self.missions:
            raise InputError.because(
                f'There is no mission "{name}".', "Ingest a missions table first."
            )
        return self.missions[one_of(self.missions, name, "mission")]

    def squadron_on(self, tail: str, day: date) -> str:
        """Return an aircraft's squadron on a day.

        Before it joined that is its first, and once it is retired its last.
        """
        return self._on(tail, day)[0]

    def retired_by(self, tail: str, day: date) -> date | None:
        """Return the day of an aircraft's retirement if it is retired on `day`, and else None."""
        return self._on(tail, day)[1]

    def joined_on(self, tail: str) -> date:
        return self._days[tail][0]

    def latest_balance(self, tail: str) -> Balance:
        return self._balances[tail]

    def fleet_row(self, tail: str) -> Balance:
        """Return an aircraft's latest balance, with its latest squadron and due date."""
        squadron = self.squadron_on(tail, date.max)
        return replace(self._balances[tail], squadron=squadron, due=self._due.get(tail))

    def _on(self, tail: str, day: date) -> tuple[str, date | None]:
        """Return an aircraft's squadron on a day, and when it was retired if it is by then."""
        return self._standing[tail][max(0, bisect_right(self._days[tail], day) - 1)]

    def _add(self, entry: Posting) -> None:
        """Extend an aircraft's history by one entry. Entries must come in the order of the fold."""
        standing = self._standing[entry.tail]
        squadron, retired = standing[-1] if standing else ("", None)
        if isinstance(entry, Balance):
            self._balances[entry.tail], retired = entry, None
        if isinstance(entry, Balance | Deadline) and entry.due:
            self._due[entry.tail] = entry.due
        if isinstance(entry, Retirement):
            self.ever_retired.add(entry.tail)
        if isinstance(entry, Balance | Transfer):
            self.squadrons.add(squadron := entry.squadron)
        standing.append((squadron, entry.day if isinstance(entry, Retirement) else retired))
        self._days[entry.tail].append(day_of(entry))
