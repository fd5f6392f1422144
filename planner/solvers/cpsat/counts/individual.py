"""The variables of one aircraft, as the rules and the wing's constraints see them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TypeAlias

from ortools.sat.python.cp_model import CpModel, IntVar

from planner.model.fleet import Fleet
from planner.solvers.cpsat.counts.expressions import Amount
from planner.solvers.cpsat.counts.group import Group
from planner.solvers.cpsat.counts.residual import Residual


@dataclass(frozen=True, slots=True)
class AircraftVariables:
    """These are what a rule may constrain of one aircraft. Lists run over periods."""

    fleet: Fleet
    index: int
    enters: list[IntVar]
    exits: list[IntVar]
    # At the start of each period, and after the last: it is not in its phase check, and it is past
    # that check's date.
    up: list[IntVar]
    overdue: list[Amount]
    # Whether it can be overdue at all within the horizon.
    is_dated: bool
    # Whether the phase check's hours end with each period: by an entry, or a visit that clears it.
    stops: Sequence[Amount]
    # Whether it may give up any hours as each period ends.
    may_lose_all: list[Amount]
    hours: Residual
    work: Residual
    # By visit and period. They are zero for a visit that cannot bind it.
    leaves_for: Sequence[Sequence[Amount]]


@dataclass(frozen=True, slots=True)
class Individual(Group):
    """This is a group of one aircraft, which is modelled exactly."""

    variables: AircraftVariables
    # At the start of each period: whether it is away on a visit, whether it is past each of its
    # dates, and its hours to each limit. The phase check's come first.
    away: Sequence[Amount]
    overdue: Sequence[Sequence[Amount]]
    left: Sequence[Sequence[Amount]]


# Adds a rule's constraints for one aircraft in one period.
AircraftConstraint: TypeAlias = Callable[[CpModel, AircraftVariables, int], None]
