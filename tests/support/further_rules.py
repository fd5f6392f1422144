"""Two rules that are added by the recipe in docs/architecture.md: one on checks, one on flying."""

import numpy as np

from planner.model import rules as judged
from planner.solvers.cpsat import rules as modelled
from planner.solvers.cpsat.counts.expressions import total
from planner.solvers.cpsat.rules.rule import Rule

# In tenths: the most that any aircraft flies in two periods running.
MOST_IN_TWO_PERIODS = 700


def one_departure_at_a_time(replay):
    began = replay.after.in_a_station & (replay.after.place != replay.before.place)
    for t in np.flatnonzero(began.sum(axis=1) > 1):
        yield t, "two aircraft go in at once"


def limit_departures(wing):
    moves = [each for group in wing.everyone for each in (group.entries, *group.starts)]
    for t in wing.periods:
        wing.model.add(total(each.during(t) for each in moves) <= 1)


def no_two_hard_periods(replay):
    flown = replay.schedule.flown
    before = np.vstack([0 * flown[:1], flown[:-1]])
    return replay.aircraft_faults(before + flown > MOST_IN_TWO_PERIODS, "has had no rest")


def limit_two_periods(model, aircraft, t):
    model.add(total(aircraft.hours.used[max(0, t - 1) : t + 1]) <= MOST_IN_TWO_PERIODS)


def add_both():
    judged.FURTHER.extend([one_departure_at_a_time, no_two_hard_periods])
    modelled.RULES.append(Rule(on_wing=[limit_departures]))
    modelled.RULES.append(
        Rule(singles_out=lambda fleet: np.ones(fleet.size, bool), on_aircraft=[limit_two_periods])
    )


def remove_both():
    del judged.FURTHER[-2:], modelled.RULES[-2:]
