import numpy as np
import pytest

from planner.model.fleet import Fleet
from planner.model.instance_file import instance_from_json
from planner.model.judge import RuleError, judge
from planner.model.schedule import Schedule
from tests.support.instances import aircraft_of, one_squadron


def verdict(data, flown, worked=None, sent_in=None):
    """Of a single period, with amounts in hours."""
    nothing = [0] * len(flown)
    amounts = (np.rint(np.array([x or nothing]) * 10).astype(np.int64) for x in (flown, worked))
    schedule = Schedule(*amounts, np.array([sent_in or nothing], bool))
    return judge(Fleet.of(instance_from_json(data)), schedule)


def wing(first=None, **fields):
    data = one_squadron(30, 200, -60, required=[70], station_hours=[50], docks=2) | fields
    aircraft_of(data)[0].update(first or {})
    return data


def test_the_score_weighs_availability_and_bank_as_the_period_ends():
    found = verdict(wing(), [30, 35, 0], [0, 0, 50])
    assert found.measures == (1, 1650, 1, 1650)
    assert found.objective == (150 * 1 + 165) / 2
    assert found.shortfall == 50
    assert found.entries.tolist() == [[True, False, False]]


def test_an_aircraft_past_its_date_counts_in_neither_measure():
    assert verdict(wing({"due_period": 1}), [20, 50, 0], [0, 0, 50]).measures[:2] == (1, 1500)


def test_a_fleet_may_start_above_its_docks():
    assert verdict(wing(docks=0), [20, 50, 0], [0, 0, 50]).shortfall == 0


@pytest.mark.parametrize(
    ("data", "flown", "worked", "fault"),
    [
        (wing(), [30.1, 0, 0], [0, 0, 50], "A cannot fly its hours"),
        (wing(), [0, 50.1, 0], [0, 0, 50], "B cannot fly its hours"),
        (wing(), [0, 0, 1], [0, 0, 50], "C cannot fly its hours"),
        (wing({"down": [1]}), [1, 0, 0], [0, 0, 50], "A cannot fly its hours"),
        (wing({"due_period": 0}), [1, 0, 0], [0, 0, 50], "A cannot fly its hours"),
        (wing({"hour_limits": {"1": 2}}), [2.1, 0, 0], [0, 0, 50], "A cannot fly its hours"),
        (wing(), [20.1, 50, 0], [0, 0, 50], "Red flies above its band"),
        (wing(), [0, 0, 0], [1, 0, 49], "A cannot take its work"),
        (wing(), [0, 0, 0], [0, 0, 50.1], "works more than its hours"),
        (wing(), [0, 0, 0], [0, 0, 49.9], "idles while work waits"),
        (wing(docks=1), [30, 0, 0], [0, 0, 50], "more aircraft are grounded than there are docks"),
        (wing(min_residual_hours=5), [26, 0, 0], [0, 0, 50], "A is left below the least hours"),
        (wing(min_residual_work=11), [0, 0, 0], [0, 0, 50], "C is left below the least work"),
    ],
)
def test_each_broken_rule_is_caught(data, flown, worked, fault):
    with pytest.raises(RuleError, match=fault):
        verdict(data, flown, worked)


def test_an_aircraft_enters_early_only_within_its_allowance():
    data = wing(check={"interval_hours": 300, "work_hours": 100, "early_hours": 10})
    assert verdict(data, [20, 50, 0], [0, 0, 50], [1, 0, 0]).measures.wing_bank == 1500
    with pytest.raises(RuleError, match="A enters with too many hours left"):
        verdict(data, [19.9, 50, 0], [0, 0, 50], [1, 0, 0])
