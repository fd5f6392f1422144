import json

import pytest

from tests.support.instances import aircraft_of, one_squadron
from tests.support.wing import MONTHS, Home, small_wing

MARCH = "--as-of", "2026-03-01"


@pytest.fixture
def wing(tmp_path):
    home = small_wing(tmp_path, periods=MONTHS[:8])
    home.ok("replan", *MARCH)
    return home


def flown(plan, squadron):
    return next(row["flight_hours"] for row in plan["squadrons"] if row["name"] == squadron)


def test_a_change_holds_in_its_periods_and_squadron_only_and_nothing_is_stored(wing):
    before = wing.json("log")
    flags = "--hours", "70", "--squadron", "red", "--from", "2026-04", "--to", "May 2026", *MARCH
    found = wing.json("whatif", *flags)
    assert [hours > 60 for hours in flown(found["changed"], "Red")] == [0, 1, 1, 0, 0, 0]
    assert max(flown(found["changed"], "Blue")) < 60
    assert found["plan"]["objective"] == found["afresh"]["objective"]
    assert found["changed"]["objective"] < found["afresh"]["objective"]
    assert f"{found['changed']['objective']:,.1f}" in wing.ok("whatif", *flags)
    assert wing.json("log") == before


def test_a_lost_aircraft_is_gone_or_down_for_the_periods_given(wing):
    def rows(*flags):
        changed = wing.json("whatif", "--lose", "103", *flags, *MARCH)["changed"]
        return [row["flight_hours"] for row in changed["aircraft"] if row["tail"] == "103"]

    assert rows() == []
    assert rows("--to", "3")[0][:3] == [0, 0, 0]


def test_the_most_flying_and_the_ideals_are_what_the_fleet_allows(tmp_path):
    home = Home(tmp_path)
    file = home.write("wing.json", json.dumps(one_squadron(20, 200, required=[40, 40])))
    found = home.json("whatif", file, "--most-flying", "--ideals")
    # B flies 50 h in each period and A its 20 h, so 60 h of each 40.
    assert found["most_flying"] == {"percent": 150, "hours": 120, "proven": True}
    # A stays on a sliver; or it enters at once, which leaves 180 h until its check is done.
    assert found["ideals"]["wing_available"] == {"value": 2, "proven": True}
    assert found["ideals"]["wing_bank"] == {"value": 180, "proven": True}
    weighed = home.json("whatif", file, "--weights", "1,100,1,100")["changed"]
    assert weighed["measures"]["wing_bank"]["value"] == 180


def test_an_impossible_question_is_refused_and_says_why(wing):
    for flags, message in (
        (["--hours", "+5", "--squadron", "Rad"], 'no squadron "Rad". Did you mean "Red"?'),
        (["--hours", "+5", "--from", "2031-01"], "is outside the horizon, which is March 2026 to"),
        (["--hours", "+5", "--from", "3", "--to", "2"], "comes after --to"),
        (["--docks", "-9"], "the docks in March 2026 from"),
        (["--docks", "1.5"], "is not a whole number of docks"),
        (["--station-hours", "-101%"], "which is below zero"),
        (["--hours", "lots"], "is not an amount"),
        (["--lose", "999"], 'no aircraft "999"'),
        (["--weights", "1,0,1,1"], "is not four numbers above zero"),
        (["--docks", "+1", "--squadron", "Red"], "the station is shared"),
        ([], "Name a change"),
    ):
        assert message in wing.refused("whatif", *flags, *MARCH), flags


@pytest.mark.usefixtures("compiled_annealing")
def test_the_docks_of_another_station_can_be_changed(tmp_path):
    data = one_squadron(100, 200, 300, required=[40] * 4)
    for aircraft in aircraft_of(data)[:2]:
        aircraft["visits"] = {"overhaul": {"due_period": 1}}
    data["stations"] = {"Depot": {"docks": 1}}
    data["visits"] = [{"name": "overhaul", "station": "Depot", "periods": 2, "clears": ["phase"]}]
    home, path = Home(tmp_path), tmp_path / "wing.json"
    path.write_text(json.dumps(data), "utf-8")
    changed = home.json("whatif", path, "--docks", "0", "--station", "depot")["changed"]
    assert not any(row["visits"] for row in changed["aircraft"])
    assert "no hours" in home.run("whatif", path, "--station-hours", "+1", "--station", "Depot").err
