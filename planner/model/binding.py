"""Which of a wing's limits can shape a plan within its horizon.

The judge applies every limit. The solvers model only those that can bind, so a life that no tail
can reach, or a visit that never falls due, costs them nothing. Each test errs toward "it binds".
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from planner.model.arrays import NO_LIMIT, Flags, Ints
from planner.model.checks import PHASE_CHECK, VISITS, Checks
from planner.model.deployments import Deployments
from planner.model.instance import Instance
from planner.model.schedule import State


@dataclass(frozen=True)
class Binding:
    """This says what can bind in one instance. Nothing else can in any window of it."""

    # By check and aircraft: the check can be done, or can lower the aircraft's bank.
    checks: Flags
    # Phase checks differ by their turn, are done in several stations, or open before their date.
    turns: bool
    stations: bool
    early_dates: bool
    # A mission can be served, a reserve can lack hours, or an aircraft can be charged as overdue.
    deployments: bool

    @cached_property
    def other_limits(self) -> Flags:
        """Flag the aircraft that a visit or a life limit can bind."""
        return np.asarray(self.checks[PHASE_CHECK + 1 :].any(axis=0))

    @cached_property
    def visits(self) -> list[int]:
        """Return the indexes of the visits that can bind any aircraft."""
        visits: list[int] = np.flatnonzero(self.checks[VISITS].any(axis=1)).tolist()
        return visits

    @cached_property
    def one_check(self) -> bool:
        """Say whether only one phase check in one station binds, so that counts give a plan."""
        wing_wide = self.turns or self.stations or self.early_dates or self.deployments
        return not (wing_wide or self.other_limits.any())

    @classmethod
    def of(
        cls,
        instance: Instance,
        checks: Checks,
        start: State,
        home_caps: Ints,
        deployments: Deployments | None,
    ) -> Self:
        """Find what can bind. `home_caps` is the most that each aircraft flies in each period."""
        caps = np.maximum(home_caps, deployments.most_hours) if deployments else home_caps
        # What another check renews may come back with less than it starts with.
        by_another = (checks.renews & checks.applies[:, None]).sum(axis=0) > 1
        by_another[PHASE_CHECK] = True
        hours = np.minimum(start.hours_to, np.where(by_another, checks.interval, NO_LIMIT))
        periods = np.minimum(start.periods_to, np.where(by_another, checks.calendar, NO_LIMIT))
        least_left = hours - caps.sum(axis=0)
        fullest_bank = np.maximum(start.hours, checks.interval[PHASE_CHECK])
        opens_by_date = periods - checks.early_periods <= instance.periods
        binds = (least_left < fullest_bank) | (least_left <= checks.early_hours) | opens_by_date
        binds |= start.place == np.arange(len(binds))[:, None]
        binds[PHASE_CHECK] = True
        binds[VISITS] |= _visits_ordered(instance)
        return cls(
            checks=binds,
            turns=bool((checks.sizes != checks.sizes[0]).any()),
            stations=len(np.unique(checks.station[PHASE_CHECK])) > 1,
            early_dates=bool((opens_by_date & (checks.early_periods > 0))[PHASE_CHECK].any()),
            deployments=bool(
                deployments
                and (
                    deployments.is_on.any()
                    or deployments.floor.any()
                    or (deployments.overdue_weight and (periods < instance.periods).any())
                    or any(pin.mission for pin in (*instance.pins, *instance.fixed_entries))
                )
            ),
        )


def _visits_ordered(instance: Instance) -> Flags:
    """Flag, by visit and aircraft, the visits that a pin or the published plan asks for."""
    asked = {(pin.visit, pin.tail) for pin in (*instance.pins, *instance.fixed_entries)}
    for tail, row in instance.published.aircraft.items() if instance.published else ():
        asked |= {(name, tail) for name, period in row.visits if period <= instance.periods}
    aircraft = instance.aircraft
    rows = [
        [visit.name in one.visits and (visit.name, one.tail) in asked for one in aircraft]
        for visit in instance.visits
    ]
    return np.array(rows, bool).reshape(len(rows), len(aircraft))
