"""What the worker is asked, and what it answers. Nothing here imports CP-SAT."""

import math
from dataclasses import dataclass
from typing import Literal

from planner.model.fleet import Schedule
from planner.model.instance import Instance, Pin
from planner.model.plan import Event, PinCost
from planner.units import Tenths


@dataclass(frozen=True, slots=True)
class Job:
    instance: Instance
    # "pins" only looks for pins that cannot hold together.
    task: Literal["auto", "cpsat", "hsh", "pins"]
    seconds: float
    # Window lengths; the last repeats. Empty leaves the choice to the method.
    windows: tuple[int, ...] = ()


@dataclass(frozen=True, slots=True)
class Bounds:
    """No plan has less shortfall. None with at most `allowed` shortfall has a higher objective."""

    shortfall: Tenths = 0
    objective: float = math.inf
    allowed: Tenths = 0

    def __and__(self, other: "Bounds") -> "Bounds":
        """Both together. Of two bounds on the objective, the one that covers more plans is kept."""
        known = [bounds for bounds in (self, other) if math.isfinite(bounds.objective)]
        kept = min(known, key=lambda bounds: (-bounds.allowed, bounds.objective), default=self)
        return Bounds(max(self.shortfall, other.shortfall), kept.objective, kept.allowed)


@dataclass(frozen=True, slots=True)
class Findings:
    """All that is known so far. Each message is complete, so the last one is all that matters."""

    # The pins and fixed entries in force, which the bounds hold under.
    pins: tuple[Pin, ...] = ()
    conflict: tuple[Pin, ...] = ()
    schedule: Schedule | None = None
    method: str = ""
    # The windows solved so far, while a split is under way.
    first_periods: Schedule | None = None
    bounds: Bounds = Bounds()
    events: tuple[Event, ...] = ()
    pin_cost: PinCost | None = None
    # No other plan needs a look: this one is proven, or was kept for the sake of holding still.
    settled: bool = False
    finished: bool = False
    failure: str = ""
