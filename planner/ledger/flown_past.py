"""A sortie past a limit and its tolerance stays on record when the check is done."""

from dataclasses import dataclass
from datetime import date


@dataclass(frozen=True, slots=True)
class FlownPast:
    """An aircraft flew when one of its checks was overdue."""

    check: str
    # Its last sortie before the check.
    flown_on: date
    # None until the check is done or cleared.
    done_on: date | None = None


def with_latest(kept: tuple[FlownPast, ...], new: FlownPast) -> tuple[FlownPast, ...]:
    """Add one to those that an aircraft keeps, in place of any earlier one of that check."""
    return *(each for each in kept if each.check != new.check), new
