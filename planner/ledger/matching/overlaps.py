"""Two downtimes of one aircraft may overlap: as two faults, or as a new end for the first."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import date

from planner.errors import Refusal
from planner.ledger.entries import Downtime
from planner.remedies import Command


@dataclass(frozen=True, slots=True)
class Overlap:
    """This is a new downtime, and one on record that shares some of its days."""

    new: Downtime
    old: Downtime

    @property
    def amended(self) -> Downtime | None:
        """Return the old downtime with the new one's end, or None if that changes nothing."""
        is_same = self.old.last_day == self.new.last_day
        return None if is_same else replace(self.old, last_day=self.new.last_day)

    @property
    def warning(self) -> Refusal:
        """Say that both count, and how to change the old one instead."""
        old, new = self.old, self.new
        cause = (
            f"This overlaps the downtime of {old.tail} from {old.day} {_until(old)}. Both count, "
            f"so it is down {_until(max(old, new, key=_end))}."
        )
        if not self.amended:
            return Refusal(cause)
        again = {"from": old.day, "to": new.last_day, "reason": old.reason or None}
        advice = f"If it is the same fault, record that one again from {old.day} {_until(new)}: "
        return Refusal(cause, (advice, Command("aircraft down", old.tail, **again), "."))


def overlaps(new: Downtime, others: Iterable[Downtime]) -> list[Overlap]:
    """Return a new downtime's overlaps with others, but for one that it replaces."""
    return [
        Overlap(new, old)
        for old in others
        if old.tail == new.tail and old.day != new.day
        if new.day <= _end(old) and old.day <= _end(new)
    ]


def _end(downtime: Downtime) -> date:
    """Return a downtime's last day, or the end of time if it has none."""
    return downtime.last_day or date.max


def _until(downtime: Downtime) -> str:
    """Say in words how long a downtime lasts."""
    return f"through {downtime.last_day}" if downtime.last_day else "until further notice"
