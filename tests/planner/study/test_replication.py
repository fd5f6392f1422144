import pytest

from benchmarks.generator import generate
from planner.model.instance_file import instance_from_json
from planner.study.future import extended
from planner.study.noise import Noise
from planner.study.replication import Policy, Replication
from planner.study.simulation import Trial, simulate
from planner.study.summary import wing_available, wing_bank
from tests.support.instances import aircraft_of, one_squadron, solved, tiny


def lived(data, method, periods, noise=0.0, seed=1):
    instance = instance_from_json(data)
    future = extended(instance, periods + instance.periods, instance.periods)
    policy = Policy(method, instance.periods, 10)
    run = Replication.start(future, policy, Noise(noise, (seed, 0)))
    for _ in range(periods):
        run = run.advanced()
    return run.lived


def test_with_no_noise_a_heuristic_flies_exactly_its_plan():
    plan = solved(data := generate("steady-3x8x12-1") | {"rolling": True}, "afh2")
    assert not plan.events
    periods = lived(data, "afh2", 12)
    assert [period.available for period in periods] == wing_available(plan)
    assert [period.bank_hours for period in periods] == wing_bank(plan)


def test_noise_stays_within_its_share_and_follows_the_seed():
    data = one_squadron(300, required=[40])
    banks = [lived(data, "afh1", 1, 0.15, seed)[0].bank_hours for seed in (1, 2, 3, 1)]
    assert banks == pytest.approx([260] * 4, abs=6)
    assert banks[0] == banks[3] != banks[1]


def test_downtime_dates_and_the_requirement_arrive_in_their_periods():
    data = one_squadron(300, 300, required=[10, 60], docks=0)
    aircraft_of(data)[0]["down"], aircraft_of(data)[1]["due_period"] = [2], 3
    periods = lived(data, "afh1", 4)
    assert [period.available for period in periods] == [1, 2, 1, 1]
    assert [period.hours_short for period in periods] == [0, 10, 0, 10]


@pytest.mark.long
@pytest.mark.parametrize("method", ["auto", "afh1"])
def test_fleets_under_every_rule_can_be_flown_with_noise(method):
    for seed in range(8):
        data = tiny(seed, real_fleet=True, pins=True)
        size = len(aircraft_of(data))
        assert all(0 <= p.usable <= p.available <= size for p in lived(data, method, 6, 0.3))


@pytest.mark.long
@pytest.mark.soak
def test_auto_keeps_a_small_fleet_better_than_the_heuristics():
    instance = instance_from_json(generate("steady-3x4x10-1"))
    policies = [Policy(method, 10, 10) for method in ("auto", "afh1", "afh2")]
    auto, *others = (
        record.mean for record in simulate(instance, 10, policies, Trial(24, 2, 0.15, 1))
    )
    for other in others:
        assert auto.hours_short <= other.hours_short
        assert auto.bank_hours > other.bank_hours
        assert auto.usable > other.usable


def test_a_mission_is_lacking_aircraft_only_in_its_own_periods():
    mission = {"name": "Gulf", "first": 2, "last": 3, "aircraft": 2, "hours": 15, "needs": ["pod"]}
    data = generate("steady-3x8x12-1") | {"missions": [mission | {"least_periods": 2}]}
    fullest = max(aircraft_of(data), key=lambda each: each.get("residual_hours", 0))
    fullest["capabilities"] = ["pod"]
    assert [period.hours_short for period in lived(data, "afh1", 5)] == [0, 15, 15, 0, 0]
