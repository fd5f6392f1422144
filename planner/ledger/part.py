"""A part, such as an engine, takes the flying of whichever aircraft it is fitted to."""

from dataclasses import dataclass
from datetime import date

from planner.ledger.entries import PartStatus
from planner.ledger.owner import CheckOwner
from planner.units import Seconds


@dataclass(frozen=True, slots=True)
class Spare:
    """This is a part on the shelf, with the flying left to its nearest life limit, if known."""

    serial: str
    hours: Seconds | None = None
    landings: int | None = None


@dataclass(frozen=True, slots=True)
class PartGap:
    """An aircraft has had so many more parts of a kind taken off than put on."""

    count: int
    # The day of the latest such move.
    since: date


@dataclass(slots=True)
class PartState(CheckOwner):
    """This is one part's state. Plans are stored with it, so a new field needs a default."""

    serial: str
    # Empty until its first fitting.
    kind: str = ""
    # Empty on the shelf.
    tail: str = ""
    # Empty where its aircraft has only one place for it.
    position: str = ""
    # The day from which it has been there.
    since: date | None = None
    status: PartStatus = ""
    # Whether it had no hours as its records started, so that its checks count from new.
    came_new: bool = False
    # Set by no entry: the part on the shelf that could take its place at the end of its life.
    spare: Spare | None = None
