"""Which limits can bind. A wing's one aircraft flies at most 3 × 40 h, and holds at most 300 h."""

import pytest

from planner.model.fleet import Fleet
from planner.model.instance_file import instance_from_json
from tests.support.instances import aircraft_of, one_squadron

OVERHAUL = {"name": "overhaul", "station": "", "periods": 1}
BALTIC = {"name": "Baltic", "aircraft": 1, "hours": 10, "last": 9}


def binding(aircraft=None, check=None, **fields):
    data = one_squadron(100, **fields)
    aircraft_of(data)[0] |= aircraft or {}
    data["check"] |= check or {}
    return Fleet.of(instance_from_json(data)).binding


@pytest.mark.parametrize(("life", "binds"), [(419.9, True), (420, False)])
def test_a_life_binds_if_it_can_come_to_be_less_than_the_bank(life, binds):
    assert binding({"life_hours": life}).one_check != binds


def test_the_hours_of_a_mission_bring_a_life_nearer():
    mission = BALTIC | {"first": 1, "hours": 90}
    assert binding({"life_hours": 500}, missions=[mission]).other_limits.all()


@pytest.mark.parametrize(
    ("left", "terms", "binds"),
    [
        ({"due_period": 4}, {}, False),
        ({"due_period": 3}, {}, True),
        ({"due_period": 5}, {"early_periods": 2}, True),
        ({"hours": 600}, {"early_hours": 479.9}, False),
        ({"hours": 600}, {"early_hours": 480}, True),
        ({"periods_left": 1}, {}, True),
    ],
)
def test_a_visit_binds_if_it_can_begin_or_is_under_way(left, terms, binds):
    found = binding({"visits": {"overhaul": left}}, visits=[OVERHAUL | terms])
    assert found.visits == ([0] if binds else [])


def test_a_visit_binds_if_a_phase_check_can_renew_it_to_a_nearer_date():
    far_off, visits = {"visits": {"overhaul": {}}}, [OVERHAUL | {"calendar_periods": 1}]
    assert binding(far_off, visits=visits).one_check
    assert not binding(far_off, {"clears": ["overhaul"]}, visits=visits).one_check


def test_a_visit_that_is_pinned_binds_so_that_the_pin_is_found_impossible():
    pins = [{"tail": "A", "period": 1, "visit": "overhaul"}]
    assert binding({"visits": {"overhaul": {}}}, visits=[OVERHAUL], pins=pins).visits == [0]


def test_deployments_bind_only_within_the_horizon():
    assert binding(missions=[BALTIC | {"first": 3}]).deployments
    assert not binding(missions=[BALTIC | {"first": 4}]).deployments
    assert binding({"due_period": 2}, overdue_hours=1).deployments
    assert not binding({"due_period": 3}, overdue_hours=1).deployments
