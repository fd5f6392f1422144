import shutil
import subprocess
import sys
from datetime import UTC, date, datetime, timedelta

import pytest

from tests.support.flown import flown_wing, log, present, weekdays
from tests.support.wing import Home, small_wing

# June 2026 has 22 weekdays, of which 10 are gone. March to May have 65.
DAY = "2026-06-15"
ON_THE_DAY = "--as-of", DAY
BREAKS = "102,2026-04-06,2026-04-08", "202,2026-05-04,2026-05-10", "103,2026-06-11,2026-07-10"


@pytest.fixture
def new_database():
    """Tests here copy one wing, which stays in its own SQLite file."""


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    home = flown_wing(tmp_path_factory.mktemp("flown"), "2026-06-12")
    home.ingest("tail,from,to", *BREAKS, name="downtime.csv")
    return home


@pytest.fixture(scope="module")
def outlook(original):
    return original.json("outlook", *ON_THE_DAY)


@pytest.fixture
def home(original, tmp_path):
    shutil.copytree(original.path, tmp_path / "home")
    return Home(tmp_path)


def alerts(home, kind, day=DAY):
    found = home.json("status", "--as-of", day)["alerts"]
    return {each["squadron"]: each["message"] for each in found if each["kind"] == kind}


def test_the_history_is_a_plain_count_and_one_loaded_at_once_is_not_thereby_planned(outlook):
    history, hours = outlook["history"], 75 * (4 + 3) + 1
    assert (history["days"], history["hours"], history["breaks"]) == (31 + 30 + 31 + 14, hours, 3)
    assert history["breaks_per_100_hours"] == pytest.approx(300 / hours, abs=0.001)
    assert history["mean_repair_days"] == pytest.approx((3 + 7 + 30) / 3, abs=0.01)


def test_a_squadron_that_always_flies_under_is_expected_to_go_on_so(outlook):
    red, blue = present(outlook, "Red"), present(outlook, "Blue")
    assert [p["period"] for p in outlook["squadrons"][0]["periods"]] == [
        f"{month} 2026" for month in ("June", "July", "August")
    ]
    assert blue["hours"]["low"] < 22 * 3 < blue["hours"]["high"] < 22 * 3.3
    assert red["hours"]["low"] < 22 * 4 < red["hours"]["high"]
    assert (blue["required_hours"], blue["chance"]) == (88, 0)
    assert red["chance"] > 0.8


def test_a_downtime_that_has_begun_keeps_its_end(outlook):
    [red] = (each for each in outlook["squadrons"] if each["name"] == "Red")
    assert [period["fit"]["high"] for period in red["periods"]] == [2, 3, 3]


def test_it_is_said_as_an_officer_would(original):
    said = original.ok("outlook", "--squadron", "blue", "--periods", 1, *ON_THE_DAY)
    assert "Likely 66 h of 88, between 6" in said
    assert f"You need {(88 - 30) / 12:.1f} h a day, and have averaged 3." in said
    assert "Red" not in said
    assert "July" not in said


def test_nothing_dated_from_the_day_on_is_used(home, outlook):
    home.ingest("date,tail,hours", *log(weekdays(DAY, "2026-07-31"), "101", 7), name="later.csv")
    home.ingest("tail,from,to", f"201,{DAY},2026-08-31", "101,2026-08-03,", name="later-down.csv")
    home.ok("aircraft", "induct", "202", *ON_THE_DAY)
    assert home.json("outlook", *ON_THE_DAY) == outlook
    home.ok("replan", *ON_THE_DAY)
    assert home.json("outlook", *ON_THE_DAY) == outlook


def test_corrected_and_undone_rows_are_not_learnt_from(home, outlook):
    home.ingest("date,tail,hours", "2026-05-02,102,6", name="slip.csv")
    home.ok("undo", home.last_import())
    home.ingest("tail,from,to", "201,2026-05-02,2026-05-03", name="slip-down.csv")
    home.ok("undo", home.last_import())
    assert home.json("outlook", *ON_THE_DAY) == outlook
    home.ingest("tail,from,to", "103,2026-06-11,2026-06-12", name="mended.csv")
    history = home.json("outlook", *ON_THE_DAY)["history"]
    assert (history["breaks"], history["mean_repair_days"]) == (3, (3 + 7 + 2) / 3)


def test_downtime_that_was_booked_ahead_is_no_breakage_even_once_it_is_amended(home, monkeypatch):
    with monkeypatch.context() as earlier:
        earlier.setattr("service.wing.Wing.now", lambda _: datetime(2026, 5, 15, tzinfo=UTC))
        home.ok("aircraft", "down", "203", "--from", "2026-05-18")
    home.ok("aircraft", "up", "203", "--as-of", "2026-05-25")
    assert home.json("outlook", *ON_THE_DAY)["history"]["breaks"] == 3


def test_a_log_that_is_four_days_late_is_not_four_days_of_no_flying(original):
    late = original.json("outlook", "--as-of", "2026-06-19")
    assert present(late, "Red")["hours"]["likely"] == pytest.approx(88, abs=3)
    assert [each["days_unlogged"] for each in late["squadrons"]] == [4, 4]
    assert "Red" not in alerts(original, "behind", "2026-06-19")


def test_with_no_record_the_settings_decide_and_the_range_is_wide(tmp_path, outlook):
    home = flown_wing(tmp_path, "2026-02-28", "[outlook]\nflown_share = 0.5")
    found = home.json("outlook", "--as-of", "2026-03-01")
    assert set(found["history"]["assumed"].values()) == {1}
    hours, learnt = present(found, "Red")["hours"], outlook["squadrons"][0]["periods"][1]["hours"]
    assert hours["likely"] == pytest.approx(44, abs=5)
    assert hours["high"] - hours["low"] > 1.5 * (learnt["high"] - learnt["low"])
    assert "nothing to score" in home.ok("outlook", "--backtest", "--as-of", "2026-03-20")
    assert "begins on" in home.refused("outlook", "--as-of", "2026-02-01")
    assert '"Red"' in home.refused("outlook", "--squadron", "Redd")


def test_behind_is_raised_while_the_hours_are_still_within_reach(tmp_path):
    home = small_wing(tmp_path, required=90)
    days = weekdays("2026-09-01", "2026-09-18")
    slow = (f"{day},102,{2 if turn else 1}" for turn, day in enumerate(days))
    home.ingest("date,tail,hours", *slow, *log(days, "202", 4))
    assert list(alerts(home, "behind", "2026-09-21")) == ["Red"]
    assert (
        f"27 h of 90 flown. It has averaged {27 / 14:.1f} h a day, and needs {63 / 8:.1f}"
        in (alerts(home, "behind", "2026-09-21")["Red"])
    )


def test_status_shows_the_nights_outlook_and_says_when_it_is_out_of_date(home):
    assert home.json("status", *ON_THE_DAY)["outlook"] is None
    home.ok("replan", "--as-of", "2026-06-02")
    # By its pace alone, one day at 3 h would raise nothing.
    assert "under 5%" in alerts(home, "behind", "2026-06-02")["Blue"]
    home.ok("pin", "101", "2026-08", "--hours", 5, *ON_THE_DAY)
    stored = home.json("status", "--as-of", "2026-06-02")["outlook"]
    assert stored["current"]
    assert (likely := present(stored, "Blue")["hours"]["likely"]) == pytest.approx(66, abs=1.5)
    assert f"Likely {likely:.0f} h of 88" in home.ok("status", "--as-of", "2026-06-02")
    assert "out of date: it was made on 2 Jun" in home.ok("status", "--as-of", "2026-06-03")
    assert "was under 5%" in alerts(home, "behind", "2026-06-03")["Blue"]
    assert home.json("status", "--as-of", "2026-07-01")["outlook"] is None
    settings = home.path / "planner.toml"
    settings.write_text(f"{settings.read_text('utf-8')}\n[outlook]\nrepair_days = 9\n", "utf-8")
    assert "settings have changed" in home.ok("status", "--as-of", "2026-06-02")
    home.ingest("date,tail,hours", "2026-05-30,202,1", name="late.csv")
    assert "the record has changed" in home.ok("status", "--as-of", "2026-06-02")


def test_an_aircraft_with_no_estimate_is_planned_as_back_but_gets_no_sortie(tmp_path, monkeypatch):
    monkeypatch.setattr("service.wing.Wing.now", lambda _: datetime(2026, 3, 2, 9, tzinfo=UTC))
    home, day = small_wing(tmp_path, "[outlook]\nrepair_days = 5"), "2026-03-02"
    said = home.ok("aircraft", "down", "103", "--from", day)
    assert "assumes a usual repair, through 6 Mar" in said
    home.ok("replan", "--as-of", day)
    [row] = (
        each for each in home.json("plan", "--as-of", day)["aircraft"] if each["tail"] == "103"
    )
    assert all(row["flight_hours"][:2])
    sorties = home.json("reschedule", "--as-of", day, "--time-limit", 1)["sorties"]
    assert {each["tail"] for each in sorties if each["squadron"] == "Red"} - {None} == {
        "101",
        "102",
    }
    [red] = home.json("outlook", "--squadron", "Red", "--as-of", "2026-03-03")["squadrons"]
    [back] = (each["last_day"] for each in red["returns"] if each["tail"] == "103")
    assert back["low"] < "2026-03-06" <= back["likely"] <= "2026-03-08" < back["high"]


def test_a_release_is_expected_as_late_as_the_last_ones_were(tmp_path):
    # A check of 40 h, at 8 h a day, should take a week. Each of these took two.
    config = "[check]\nwork_hours = 40\nmax_work_per_period = 40"
    home = Home(tmp_path)
    mondays = [date(2026, 3, 2) + timedelta(weeks=n) for n in range(40)]
    home.ok(
        "init",
        home.write("fleet.csv", "tail,squadron,residual_hours", "101,Red,100", "102,Red,200"),
        home.write("needs.csv", "squadron,period,hours", *(f"Red,{day},5" for day in mondays)),
        home.write("station.csv", "period,hours", *(f"{day},200" for day in mondays)),
        *("--config", home.write("given.toml", '[wing]\nperiod = "week"', config)),
        *("--as-of", mondays[0]),
    )
    rows = [f"{day},101,inducted\n{day + timedelta(11)},101,released" for day in mondays[:30:3]]
    home.ingest("date,tail,event", *rows, f"{mondays[30]},101,inducted")
    found = home.json("outlook", "--as-of", mondays[30] + timedelta(2))
    assert (found["history"]["checks"], found["history"]["check_overrun"]) == (10, 1)
    [red] = found["squadrons"]
    assert red["returns"][0]["last_day"]["likely"] == str(mondays[30] + timedelta(11))
    assert [period["fit"]["likely"] for period in red["periods"]] == [1, 2, 2]


def test_the_backtest_scores_each_past_month_from_four_days(original):
    found = original.json("outlook", "--backtest", "--squadron", "Blue", *ON_THE_DAY)
    cases = found["cases"]
    assert (found["periods"], found["forecasts"]) == (3, 12)
    assert {each["period"]: each["flown"] for each in cases} == {
        "March 2026": 22 * 3,
        "April 2026": 22 * 3,
        "May 2026": 21 * 3 + 0.5,
    }
    ends = [(each["hours"]["low"], each["flown"], each["hours"]["high"]) for each in cases]
    scores = [high - low + 10 * (max(0, low - y) + max(0, y - high)) for low, y, high in ends]
    assert found["coverage"] == pytest.approx(sum(a <= y <= b for a, y, b in ends) / 12, abs=0.001)
    assert found["interval_score"] == pytest.approx(sum(scores) / 12, abs=0.001)
    # By 5 March it had flown 3.5, 2.5 and 3.5 h, of 22 days.
    assert cases[0]["straight_line"] == pytest.approx(9.5 / 3 * 22, abs=0.05)


def test_the_simulation_misses_the_hours_that_no_plan_knows_it_will(original):
    flags = "--periods", 1, "--runs", 1, "--noise", 0, "--method", "afh1"
    [method] = original.json("simulate", *flags, *ON_THE_DAY)["methods"]
    assert (method["mean"]["shortfall_chance"], method["mean"]["miss_chance"]) == (0, 0.5)


def test_the_outlook_loads_no_solver(original):
    code = (
        "import sys; from cli.main import main; assert not main(sys.argv[1:]);"
        "assert not {'ortools', 'numba'} & set(sys.modules)"
    )
    arguments = "--home", original.path, "outlook", "--periods", "1", *ON_THE_DAY
    subprocess.run([sys.executable, "-c", code, *arguments], check=True, capture_output=True)


def test_two_sorties_on_a_new_wings_first_days_do_not_halve_its_next_months(tmp_path):
    home = flown_wing(tmp_path, "2026-02-28")
    home.ingest("date,tail,hours", "2026-03-04,201,1.5", "2026-03-05,201,1.5")
    flags = "--squadron", "Blue", "--as-of", "2026-03-06"
    [blue] = home.json("outlook", *flags)["squadrons"]
    assert blue["periods"][1]["hours"]["likely"] > 0.85 * 88
    assert "2 earlier days with no log" in home.ok("outlook", *flags)
