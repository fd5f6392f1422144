"""Plans by days for wings that mix every feature, replayed by other arithmetic."""

from copy import deepcopy
from datetime import date
from random import Random

import pytest

from tests.support.day_oracle import DayOracle
from tests.support.live_wings import DAY, random_wing, started
from tests.support.long import long_after


def replanned(home, wing, method):
    return home.json("replan", "--method", method, "--time-limit", 3, "--as-of", wing.start)


@pytest.mark.parametrize("seed", long_after(8, range(24), soak_after=14))
def test_the_heuristics_plans_can_be_lived_day_by_day(tmp_path, seed):
    wing = random_wing(seed)
    plan = replanned(started(wing, tmp_path), wing, "afh2" if seed % 2 else "afh1")
    assert list(DayOracle(wing, plan).faults()) == []


@pytest.mark.parametrize("seed", long_after(3, range(25, 35), soak_after=6))
def test_the_solvers_plans_can_be_lived_and_lie_within_their_bounds(tmp_path, seed):
    wing = random_wing(seed)
    plan = replanned(started(wing, tmp_path), wing, "auto")
    assert list(DayOracle(wing, plan).faults()) == []
    assert "solver" not in {event["kind"] for event in plan["events"]}
    assert plan["objective"] <= plan["bound"] and plan["shortfall_bound"] <= plan["shortfall_hours"]


@pytest.mark.parametrize("seed", long_after(2, range(40, 48), soak_after=4))
def test_every_pin_that_is_accepted_is_kept(tmp_path, seed):
    wing, random = random_wing(seed), Random(seed)
    wing.settings["solver"] = {"time_limit": 1}
    home, pinned = started(wing, tmp_path), {}
    for tail in sorted(wing.squadron, key=lambda tail: wing.limits[tail, "phase"][0])[1:4]:
        number = random.randrange(1, len(wing.periods))
        if home.run("pin", tail, wing.periods[number], "--as-of", wing.start).code == 0:
            pinned[tail] = number + 1
    plan = replanned(home, wing, "auto")
    assert list(DayOracle(wing, plan, has_pins=True).faults()) == []
    entries = {row["tail"]: row["entries"][:1] for row in plan["aircraft"] if row["tail"] in pinned}
    assert entries == {tail: [number] for tail, number in pinned.items()}


def test_the_oracle_finds_what_is_wrong_with_a_spoilt_plan(tmp_path):
    # Its wing plans by months, and has checks that take several days and end within the plan.
    wing = random_wing(4)
    plan = replanned(started(wing, tmp_path), wing, "afh1")

    def faults_with(change):
        spoilt = deepcopy(plan)
        row = next(r for r in spoilt["aircraft"] if any(s["check"] == "phase" for s in r["stays"]))
        change(row, next(stay for stay in row["stays"] if stay["check"] == "phase"))
        return " ".join(DayOracle(wing, spoilt).faults())

    def a_month_sooner(_, stay):
        stay["start"] = str(max(wing.start + DAY, date.fromisoformat(stay["start"]) - 28 * DAY))

    assert "cannot fly" in faults_with(lambda row, stay: row["stays"].remove(stay))
    assert "cannot do" in faults_with(lambda _, stay: stay.update(end=stay["start"]))
    assert faults_with(a_month_sooner)
