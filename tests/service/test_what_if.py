"""A what-if starts from the plan in force, and adopting it gives the plan that was shown."""

import pytest

from tests.support.missions import BALTIC, MISSIONS, on, tasked_wing
from tests.support.wing import MONTHS, small_wing

MARCH = on("03-01")
GULF = "--mission", "Gulf", "--aircraft", 2, "--mission-hours", 20, "--from", "2026-04"
GULF += "--to", "2026-06"


@pytest.fixture
def home(tmp_path):
    home = small_wing(tmp_path, periods=MONTHS[:9])
    home.ok("replan", *MARCH)
    return home


def starts(plan, tail):
    row = next(row for row in plan["aircraft"] if row["tail"] == tail)
    return [stay["start"] for stay in row["stays"]]


def pinned(home):
    return [(pin.tail, str(pin.on_day)) for pin in home.state("2026-03-01").pins]


@pytest.mark.parametrize("by_hand", [False, True])
def test_the_tails_named_for_a_deployment_are_those_that_go(tmp_path, monkeypatch, by_hand):
    home = tasked_wing(tmp_path, BALTIC)
    home.ok("replan", *MARCH)
    shown = home.json("whatif", *GULF, *MARCH)
    named = {each["tail"] for each in shown["missions"]["tried"][0]["tails"]}
    # Another search could end elsewhere, so there is none.
    monkeypatch.setattr("service.draft.solve_by_days", None)
    if by_hand:
        home.ingest(MISSIONS, "Gulf,2026-04,2026-06,2,20,,,", flags=MARCH)
        plan = home.json("replan", *MARCH)
    else:
        plan = home.json("adopt", shown["number"], *MARCH)
    tours = ((row["tail"], tour) for row in plan["aircraft"] for tour in row["tours"])
    assert {tail for tail, tour in tours if tour["mission"] == "Gulf"} == named != set()
    assert home.json("plan", *MARCH)["aircraft"] == shown["changed"]["aircraft"]


def test_a_what_if_keeps_the_published_days_that_its_change_leaves_alone(home):
    home.ok("pin", "201", "--on", "2026-06-09", *MARCH)
    home.ok("replan", *MARCH)
    home.ok("unpin", "201", *MARCH)
    shown = home.json("whatif", "--hours", "+1", "--squadron", "Red", "--from", 6, *MARCH)
    assert starts(shown["changed"], "201")[0] == "2026-06-09"


def test_adopting_records_the_figures_that_were_assumed_and_one_undo_takes_them_back(home):
    def figures():
        state, rules = home.state("2026-03-01"), home.situation("2026-03-01").rules
        months = [state.period + n for n in range(4)]
        return (
            [state.requirements["Red", month] / 3600 for month in months],
            [state.figures(month).duration / 3600 for month in months],
            [state.docks_open(month, rules) for month in months],
            [(each.tail, str(each.day), str(each.last_day)) for each in state.downtimes],
        )

    before = figures()
    docks = before[2][0]
    change = "--hours", "+10%", "--squadron", "Red", "--station-hours", "-50", "--docks", "+1"
    shown = home.json("whatif", *change, "--lose", "103", "--from", 2, "--to", 3, *MARCH)
    when = "in each month from April 2026 to May 2026"
    assert shown["assumed"][0] == f"Red must fly 44.0 h {when}, not 40.0 h."
    assert figures() == before
    adopted = home.json("adopt", shown["number"], *MARCH)
    assert figures() == (
        [40, 44, 44, 40],
        [200, 150, 150, 200],
        [docks, docks + 1, docks + 1, docks],
        [("103", "2026-04-01", "2026-05-31")],
    )
    assert "stale" not in {each["kind"] for each in home.json("status", *MARCH)["alerts"]}
    assert "is not kept" in home.refused("adopt", shown["number"], *MARCH)
    home.ok("undo", adopted["import_id"])
    assert figures() == before


def test_a_what_if_that_the_record_has_overtaken_is_planned_again_before_it_is_adopted(home):
    number = home.json("whatif", "--docks", "+1", *MARCH)["number"]
    home.ok("aircraft", "down", "102", "--from", "2026-04-01", "--to", "2026-04-30", *MARCH)
    assert f"planner whatif --again {number}" in home.refused("adopt", number, *MARCH)
    again = home.json("whatif", "--again", number, *MARCH)
    [row] = (
        row
        for row in home.json("adopt", again["number"], *MARCH)["aircraft"]
        if row["tail"] == "102"
    )
    assert row["flight_hours"][1] == 0


def test_only_the_latest_what_ifs_are_kept_and_no_number_comes_twice(home, monkeypatch):
    monkeypatch.setattr("storage.what_ifs.MOST_KEPT", 2)
    numbers = [home.json("whatif", "--docks", f"+{n}", *MARCH)["number"] for n in (1, 2, 3)]
    assert "is not kept" in home.refused("adopt", 1, *MARCH)
    home.ok("adopt", 3, *MARCH)
    weighed = home.json("whatif", "--weights", "1,9,1,1", *MARCH)["number"]
    assert [*numbers, weighed] == [1, 2, 3, 4]
    assert "are a setting" in home.refused("adopt", weighed, *MARCH)


def test_a_check_that_was_moved_can_be_moved_again(home):
    for day in ("2026-06-09", "2026-07-14", "2026-05-12"):
        said = home.ok("pin", "201", "--on", day, *MARCH)
        assert pinned(home) == [("201", day)]
        assert starts(home.json("replan", *MARCH), "201") == [day]
    assert "It is no longer pinned" in said


def test_a_refused_move_offers_a_day_that_holds(home, monkeypatch):
    # The answer needs no solver, so it comes at once.
    monkeypatch.setattr("planner.solvers.solve_by_days.work_on", None)
    # With 140 h left, at 50 h a month at most, it cannot be flown out by April.
    offer = home.refused("pin", "102", "--on", "2026-04-01", *MARCH).split("`")[-2]
    home.ok(*offer.split()[1:], *MARCH)
    [(_, day)] = pinned(home)
    assert day >= "2026-05" and starts(home.json("replan", *MARCH), "102") == [day]


def test_hours_that_the_fleet_cannot_fly_have_next_to_no_chance(home):
    # Three aircraft fly at most 50 h each.
    question = "whatif", "--hours", 400, "--squadron", "Red", "--from", 5, "--to", 5, *MARCH
    shown = home.json(*question)
    was, now = (
        next(s for s in shown[key]["outlook"]["squadrons"] if s["name"] == "Red")["periods"][4]
        for key in ("afresh", "changed")
    )
    assert (now["required_hours"], now["chance"]) == (400, 0) and was["chance"] > 0.3
    assert "under 5% in Jul" in home.ok(*question)
