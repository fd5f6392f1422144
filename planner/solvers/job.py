"""What the worker is asked, and what it answers. Nothing here imports CP-SAT."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal

from planner.model.instance import Instance, Pin
from planner.model.judge import Rank
from planner.model.plan import Event, PinCost
from planner.model.schedule import Schedule
from planner.solvers.bounds import Bounds


@dataclass(frozen=True, slots=True)
class Job:
    """A job is what the worker is asked to do, and in how many seconds."""

    instance: Instance
    # A method, or only a search for any flyable plan.
    task: Literal["auto", "cpsat", "hsh", "flyable"]
    seconds: float
    # Window lengths; the last repeats. Empty leaves the choice to the method.
    windows: tuple[int, ...] = ()
    # Seconds that are gone already. Effort goes by the whole limit, so that runs repeat exactly.
    spent: float = 0


@dataclass(frozen=True, slots=True)
class Findings:
    """This is all that is known so far. Each message is complete, so only the last one matters."""

    # The pins and fixed entries in force, which the bounds hold under.
    pins: tuple[Pin, ...] = ()
    schedule: Schedule | None = None
    method: str = ""
    # Events that are true only of this schedule.
    remarks: Sequence[Event] = ()
    # The windows solved so far, while a split is under way.
    first_periods: Schedule | None = None
    bounds: Bounds = field(default_factory=Bounds)
    events: tuple[Event, ...] = ()
    pin_cost: PinCost | None = None
    # No other plan needs a look: this one is proven, or was kept for the sake of holding still.
    settled: bool = False
    # The rank of the best plan found, where the one handed over gave some up to be flown.
    best_rank: Rank | None = None
    finished: bool = False
    failure: str = ""
