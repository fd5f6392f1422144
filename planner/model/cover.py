"""How far a plan covers the missions and the reserves, and who waits past a date."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from planner.model.arrays import Flags, Ints
from planner.model.deployments import Deployments
from planner.model.fleet import Fleet
from planner.model.schedule import Schedule, State
from planner.units import Tenths


@dataclass(frozen=True, slots=True)
class Cover:
    """This is what a plan gives the missions and the reserves, and what they lack."""

    # Tails, by period and mission.
    serving: Ints
    missing: Ints
    # Tails beyond those that it wants.
    surplus: Ints
    # Hours, by period and reserve.
    held: Ints
    lacking: Ints
    # By period and aircraft: it is past a date, and in no station.
    overdue: Flags
    # What these add to the shortfall.
    by_cause: dict[str, Tenths]

    @classmethod
    def of(cls, fleet: Fleet, deployments: Deployments, before: State, schedule: Schedule) -> Self:
        """Measure a schedule's cover. `before` is the state at the start of each period."""
        serving = deployments.serving(schedule.serves)
        missing = np.maximum(0, deployments.wanted - serving)
        gives = np.where(before.in_a_station, fleet.interval, before.bank - schedule.flown)
        held = gives @ deployments.holds
        lacking = np.maximum(0, deployments.floor - held)
        overdue = (before.dates_left <= 0) & ~before.in_a_station
        by_cause = {
            "missions": int((missing * deployments.weight).sum()),
            "reserves": int(lacking.sum()),
            "overdue": int(overdue.sum()) * deployments.overdue_weight,
        }
        surplus = np.maximum(0, serving - deployments.wanted)
        return cls(serving, missing, surplus, held, lacking, overdue, by_cause)
