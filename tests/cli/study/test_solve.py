import json

import pytest

from benchmarks.generator import generate
from tests.support.instances import aircraft_of, one_squadron
from tests.support.wing import Home, small_wing


@pytest.fixture
def home(tmp_path):
    return Home(tmp_path)


def test_solve_prints_the_plan_and_needs_no_home(home):
    file = home.write("wing.json", json.dumps(generate("steady-3x4x10-1")))
    plan, shown = home.json("solve", file), home.ok("solve", file)
    assert plan["status"] == "optimal"
    assert f"Optimal: best possible.\nObjective {plan['objective']:,.1f}" in shown
    assert all(row["tail"] in shown for row in plan["aircraft"])
    assert not home.path.exists()


def test_a_backtrack_and_a_fallback_show_in_the_json(home):
    file = home.write("rush.json", json.dumps(one_squadron(30, 60, required=[30, 5, 90])))
    events = home.json("solve", file, "--method", "hsh", "--window", "1")["events"]
    assert "backtrack" in {event["kind"] for event in events}
    file = home.write("large.json", json.dumps(generate("steady-20x20x24-1")))
    events = home.json("solve", file, "--time-limit", "0.001")["events"]
    assert "fallback" in {event["kind"] for event in events}


def test_names_are_shown_as_text(home):
    data = one_squadron(100)
    data["squadrons"][0]["name"], aircraft_of(data)[0]["tail"] = "[red]x[/red]", "\x1b[2J"
    shown = home.ok("solve", home.write("wing.json", json.dumps(data)), "--method", "afh1")
    assert "[red]x[/red]" in shown
    assert "\x1b" not in shown


@pytest.mark.parametrize(
    ("docks", "flags", "message"),
    [
        (-1, [], "wing.json, docks: should be greater than or equal to 0"),
        (1, ["--window", "0"], "is not a number of periods"),
        (1, ["--method", "afh1", "--window", "3"], "afh1 has no windows"),
        (1, ["--time-limit", "nan"], "is not a number of seconds"),
    ],
)
def test_bad_input_is_refused_with_its_place_and_cause(home, docks, flags, message):
    file = home.write("wing.json", json.dumps(one_squadron(100, docks=docks)))
    outcome = home.run("solve", file, *flags)
    assert (outcome.code, outcome.out) == (2, "")
    assert message in outcome.err


def test_a_live_wings_fallback_and_backtracks_are_in_its_log(tmp_path):
    home = small_wing(tmp_path, required=110)
    plan = home.json("replan", "--method", "auto", "--time-limit", "0.001", "--as-of", "2026-03-01")
    shown = home.ok("log")
    for kind in ("fallback", "backtrack"):
        message = next(event["message"] for event in plan["events"] if event["kind"] == kind)
        assert f"{kind}: {message}" in shown
