"""The objective: four measures of the worst period, weighed together."""

from typing import NamedTuple

from planner.model.instance import Instance
from planner.units import Tenths


class Measures(NamedTuple):
    """These are the four measures of the score. Each is the lowest that any period ends with."""

    wing_available: int
    wing_bank: Tenths
    squadron_available: int
    squadron_bank: Tenths


def unit_values(instance: Instance) -> tuple[float, float, float, float]:
    """Return what one aircraft or one tenth of each measure adds to the objective, in hours."""
    w1, w2, w3, w4 = instance.weights
    # An available aircraft is worth the hours that it holds on average.
    aircraft = instance.check.interval_hours / 20
    squadrons = len(instance.squadrons)
    return aircraft * w1, w2 / 10, squadrons * aircraft * w3, squadrons * w4 / 10


def objective(instance: Instance, measures: Measures) -> float:
    """Weigh the four measures together into the score, Z."""
    values = zip(unit_values(instance), measures, strict=True)
    return round(sum(value * measure for value, measure in values), 6)
