"""Rules 13 and 14: who may serve a mission, what it flies there, and how long it stays."""

from collections.abc import Iterator

import numpy as np

from planner.model.arrays import AT_HOME
from planner.model.rules.replay import Fault, Replay

EVERY_PERIOD = slice(None)


def served_by_able_aircraft(replay: Replay) -> Iterator[Fault]:
    """Yield a fault for each aircraft that cannot serve its mission, or flies other hours.

    A mission's hours are not held to `max_flight_hours`, but to every other limit.
    """
    if deployments := replay.fleet.deployments:
        schedule = replay.schedule
        able = deployments.can_serve(EVERY_PERIOD, schedule.serves, replay.before.bank)
        other_hours = schedule.flown != deployments.hours_of(EVERY_PERIOD, schedule.serves)
        yield from replay.aircraft_faults(schedule.deployed & ~able, "cannot serve its mission")
        yield from replay.aircraft_faults(
            schedule.deployed & other_hours, "does not fly its mission's hours"
        )


def no_stay_cut_short(replay: Replay) -> Iterator[Fault]:
    """Yield a fault for each aircraft that leaves a mission before its least stay is over.

    A stay that began before the plan need not use the last hours, which may find no dock.
    """
    fleet, before = replay.fleet, replay.before
    if fleet.deployments and before.stays:
        bank = np.minimum(before.bank, before.hours - fleet.min_hours)
        for mission in fleet.deployments.bound_to(EVERY_PERIOD, before.stays, bank):
            leaves = (mission != AT_HOME) & (mission != replay.schedule.serves)
            yield from replay.aircraft_faults(leaves, "leaves its mission too soon")
