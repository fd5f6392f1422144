"""From counts to aircraft, and from there to hours and work."""

import numpy as np

from planner.model.fleet import Fleet
from planner.model.instance_file import instance_from_json
from planner.solvers.tails.even import evened
from planner.solvers.tails.network import ConvexCost, FlowRange, Network
from planner.solvers.tails.plans import plan_for, staggered
from planner.solvers.tails.rotation import Moves, Rotation, rotations
from planner.solvers.tails.work import plan_work
from tests.support.instances import aircraft_of, one_squadron


def fleet_of(data):
    return Fleet.of(instance_from_json(data))


def rotation(fleet, entries=(), exits=()):
    """From pairs of a period, counted from 0, and an aircraft."""
    flags = np.zeros((2, fleet.periods, fleet.size), bool)
    for kind, places in enumerate((entries, exits)):
        for place in places:
            flags[kind][place] = True
    return Rotation(*flags)


def test_the_fewest_hours_enter_first_and_the_least_work_leaves_first():
    fleet = fleet_of(one_squadron(90, 30, -80, -20))
    (found,) = rotations(fleet, [Moves([0, 1, 2, 3], [1, 0, 1], [1, 1, 0])], None)
    assert np.argwhere(found.entries).tolist() == [[0, 1], [2, 0]]
    assert np.argwhere(found.exits).tolist() == [[0, 3], [1, 2]]


def test_an_aircraft_whose_date_has_come_enters_before_one_with_fewer_hours():
    data = one_squadron(30, 200)
    aircraft_of(data)[1]["due_period"] = 1
    first = next(rotations(fleet_of(data), [Moves([0, 1], [1, 0, 0], [0, 1, 0])], None))
    assert np.argwhere(first.entries).tolist() == [[0, 1]]


def test_the_station_serves_the_nearest_exit_first_and_is_never_idle():
    fleet = fleet_of(one_squadron(-60, -90, 300, docks=2))
    worked, done = plan_work(fleet, rotation(fleet, exits=[(0, 1), (2, 0)]))
    assert worked.tolist() == [[100, 900, 0], [500, 0, 0], [0, 0, 0]]
    assert np.argwhere(done.exits).tolist() == [[0, 1], [1, 0]]


def test_an_exit_that_the_stations_hours_cannot_make_has_no_work_plan():
    fleet = fleet_of(one_squadron(-150, 300))
    assert plan_work(fleet, rotation(fleet, exits=[(0, 0)])) is None


def test_an_aircraft_is_flown_out_exactly_by_its_entry():
    fleet = fleet_of(one_squadron(70, 300))
    flown = plan_for(fleet, rotation(fleet, entries=[(1, 0)])).schedule.flown
    assert flown[:2, 0].sum() == 700 and flown.sum(axis=1).tolist() == [400] * 3


def test_an_entry_that_is_out_of_reach_names_its_squadron():
    fleet = fleet_of(one_squadron(70, 300))
    assert plan_for(fleet, rotation(fleet, entries=[(0, 0)])) == [0]


def test_staggering_draws_aircraft_with_equal_hours_apart_and_keeps_the_totals():
    fleet = fleet_of(one_squadron(290, 290))
    plan = staggered(fleet, plan_for(fleet, rotation(fleet)))
    assert sorted(plan.states.hours[-1].tolist()) == [1700, 2900]


def test_evening_gives_aircraft_that_lie_on_the_diagonal_equal_hours():
    fleet = fleet_of(one_squadron(160, 260, 360, required=[60] * 3) | {"rolling": True})
    flown = evened(fleet, plan_for(fleet, rotation(fleet))).schedule.flown
    assert np.abs(flown - 200).max() <= 5


def test_a_flow_takes_the_cheap_part_of_a_convex_cost_first():
    def one_period(*amounts):
        return np.array([amounts])

    network = Network(
        present=one_period(True, True),
        brings=one_period(10, 10),
        departs=one_period(False, False),
        used=FlowRange(one_period(0, 0), one_period(10, 10)),
        left=FlowRange(one_period(0, 0), one_period(10, 10)),
        totals=FlowRange(np.array([8]), np.array([8])),
    )
    # The first costs 1 up to 3 and then 9, and the second costs 5 throughout.
    used = ConvexCost(np.array([one_period(3, 3)]), np.array([one_period(1, 5), one_period(9, 5)]))
    free = ConvexCost.linear(one_period(0, 0)), ConvexCost.linear(np.array([0]))
    assert network.solve(used, *free).tolist() == [[3, 5]]
