"""Which aircraft the wing has had, and whose each was on a given day."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable
from datetime import date

from planner.ledger.aircraft import place_in_day
from planner.ledger.entries import Balance, Retirement, Transfer, day_of


class Roster:
    def __init__(self, entries: Iterable[Balance | Transfer | Retirement]) -> None:
        self._changes: dict[str, list[Balance | Transfer | Retirement]] = defaultdict(list)
        self.squadrons: set[str] = set()
        self.tails: set[str] = set()
        for entry in sorted(entries, key=place_in_day):
            self._changes[entry.tail].append(entry)
            if isinstance(entry, Balance):
                self.tails.add(entry.tail)
            if not isinstance(entry, Retirement):
                self.squadrons.add(entry.squadron)

    def squadron_on(self, tail: str, day: date) -> str:
        """Before its first balance, the squadron that it joined; once retired, its last."""
        changes = self._until(tail, day) or self._changes[tail][:1]
        return next(c.squadron for c in reversed(changes) if not isinstance(c, Retirement))

    def retired_by(self, tail: str, day: date) -> date | None:
        """The day of its retirement, if it is retired on `day`."""
        changes = self._until(tail, day)
        return changes[-1].day if changes and isinstance(changes[-1], Retirement) else None

    def joined_on(self, tail: str) -> date:
        return day_of(self._changes[tail][0])

    def latest_balance(self, tail: str) -> Balance:
        return next(c for c in reversed(self._changes[tail]) if isinstance(c, Balance))

    def _until(self, tail: str, day: date) -> list[Balance | Transfer | Retirement]:
        changes = self._changes[tail]
        return changes[: bisect_right(changes, day, key=day_of)]
