"""What a rule adds to the model."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from planner.model.arrays import Flags
from planner.model.fleet import Fleet
from planner.solvers.cpsat.counts.individual import AircraftConstraint
from planner.solvers.cpsat.counts.wing import WingModel


@dataclass(frozen=True)
class Rule:
    """This is what one rule adds to the model. Each part is optional."""

    # The aircraft for which counts cannot describe it. They get variables of their own.
    singles_out: Callable[[Fleet], Flags] | None = None
    # Constraints on each period of each aircraft that has such variables.
    on_aircraft: Sequence[AircraftConstraint] = ()
    # Constraints on all groups together.
    on_wing: Sequence[Callable[[WingModel], None]] = ()
