"""A move is blamed only on what was shown to force it."""

import shutil

import pytest

from tests.support.wing import Home, small_wing

MARCH_2 = "--as-of", "2026-03-02"
# One dock, and a check of ten working days. Each aircraft flies about 30 h a month.
ONE_DOCK = "[check]\ninterval_hours = 300\nwork_hours = 100\n[station]\ndocks = 1"
FLEET = """tail,squadron,residual_hours
101,Red,30
102,Red,130
103,Red,280
201,Blue,55
202,Blue,190
203,Blue,290
"""


@pytest.fixture(scope="module")
def planned(tmp_path_factory):
    options = {"wing": "horizon = 5", "required": 90, "station": 210, "fleet": FLEET}
    home = small_wing(tmp_path_factory.mktemp("causes"), ONE_DOCK, **options)
    home.ok("replan", *MARCH_2)
    return home


@pytest.fixture
def home(planned, tmp_path):
    shutil.copytree(planned.path, tmp_path / "home")
    return Home(tmp_path)


def replanned(home, *flags, day=MARCH_2):
    """Replan, and return by tail why its stay has moved."""
    home.ok("replan", *day)
    return reasons(home, *flags, *day)


def reasons(home, *flags):
    changes = home.json("diff", *flags)["changes"]
    return {each["tail"]: each["why"] for each in changes if each["kind"] != "hours"}


def hard_landing(home, until):
    home.ok("aircraft", "down", "101", "--to", until, "--reason", "hard landing", *MARCH_2)


def test_an_aircraft_that_is_down_past_its_day_is_moved_by_that_downtime(home):
    hard_landing(home, "2026-05-31")
    assert replanned(home)["101"] == "down through 31 May (hard landing)"


def test_a_downtime_that_forces_nothing_is_not_blamed_for_a_pins_moves(home):
    home.ok("aircraft", "down", "203", "--to", "2026-03-03", "--reason", "tyre", *MARCH_2)
    day = home.json("plan", *MARCH_2)["aircraft"][3]["stays"][0]["start"]
    home.ok("pin", "101", day, *MARCH_2)
    moved = replanned(home)
    assert moved["101"] == "it is pinned to that day"
    assert moved["201"].startswith("to fit in with 101, pinned to ")
    assert not any("tyre" in why for why in moved.values())
    assert "tyre" in home.ok("diff", *MARCH_2).partition("New on record")[2]
    assert "tyre" not in home.ok("diff", "--squadron", "Red", *MARCH_2)

    assert reasons(home, "--squadron", "Blue", *MARCH_2)["201"] == (
        "to fit in with the rest of the wing"
    )
    home.ok("aircraft", "rename", "101", "111", *MARCH_2)
    assert reasons(home, *MARCH_2)["201"].startswith("to fit in with 111, ")


def test_a_new_pin_is_not_blamed_for_what_an_earlier_downtime_moved(home):
    hard_landing(home, "2026-05-31")
    replanned(home)
    home.ok("pin", "203", "2026-03", "--hours", "20", *MARCH_2)
    assert replanned(home) == {}
    assert reasons(home, "1", "3", *MARCH_2)["101"] == "the cause is not known"


def test_an_aircraft_that_flies_out_early_is_moved_by_its_own_flying(home):
    home.ingest("date,tail,hours", *(f"2026-03-0{day},101,7.5" for day in range(2, 6)))
    why = replanned(home, day=("--as-of", "2026-03-06"))["101"]
    assert why.startswith("flew 2") and why.endswith(" h over plan")


def test_a_closed_hangar_is_the_cause_of_the_stays_that_it_turns_away(home):
    rows = (f"2026-0{month},210,1" for month in (3, 4))
    home.ingest("period,hours,closed docks", *rows, name="station.csv")
    why = "the hours or docks of the station have changed, from March 2026"
    assert replanned(home)["101"] == why


GEARBOX = """
[checks.overhaul]
part = "gearbox"
hours = 500
landings = 500
duration_days = 3
"""


@pytest.fixture
def with_a_gearbox(tmp_path):
    """103's gearbox has 40 h and 40 landings left, and its plan has the overhaul."""
    options = {"wing": "horizon = 3", "required": 90, "fleet": FLEET}
    home = small_wing(tmp_path, ONE_DOCK + GEARBOX, **options)
    header = "serial,part,tail,date,total hours,total landings"
    home.ingest(header, "G1,gearbox,103,2026-03-01,0,0", "G2,gearbox,,2026-03-01,0,0", name="p.csv")
    rows = "G1,overhaul,2026-03-01,40,40", "G2,overhaul,2026-03-01,500,500"
    home.ingest("serial,check,date,hours left,landings left", *rows, name="due.csv")
    home.ok("replan", *MARCH_2)
    return home


def test_a_check_that_landings_bring_forward_is_not_blamed_on_hours(with_a_gearbox):
    with_a_gearbox.ingest("date,tail,hours,landings", "2026-03-02,103,1,40")
    assert replanned(with_a_gearbox, day=("--as-of", "2026-03-06"))["103"] == "made 40 landings"


def test_a_check_that_leaves_with_its_part_says_so(with_a_gearbox):
    day = "--as-of", "2026-03-03"
    with_a_gearbox.ok("part", "swap", "G1", "G2", *day)
    assert replanned(with_a_gearbox, day=day)["103"] == "its gearbox has been changed"


def test_the_moves_that_fly_a_surge_name_that_surge(home):
    home.ingest("squadron,period,hours", "Red,2026-03,170", "Red,2026-04,170", name="more.csv")
    moved = replanned(home)
    surge = "the requirement of Red for March 2026 to April 2026 has risen by 160.0 h"
    assert moved and all(why.startswith(surge) for why in moved.values())


def test_an_early_induction_explains_its_lost_hours_and_the_release_behind_it(tmp_path):
    """101 and 201 go in within days of each other, and share the station's hours."""
    fleet = FLEET.replace("201,Blue,55", "201,Blue,31")
    options = {"wing": "horizon = 4", "required": 90, "station": 210, "fleet": fleet}
    home = small_wing(tmp_path, ONE_DOCK.replace("docks = 1", "docks = 2"), **options)
    stays = [
        (s["start"], r["tail"])
        for r in home.json("replan", *MARCH_2)["aircraft"]
        for s in r["stays"]
    ]
    (_, first), (_, second) = sorted(stays)[:2]
    home.ok("aircraft", "induct", first, *MARCH_2)
    home.ok("replan", "--as-of", "2026-03-03")
    changes = home.json("diff", "--as-of", "2026-03-03")["changes"]
    why = {(each["tail"], each["kind"] == "hours"): each["why"] for each in changes}
    assert why[first, True] == "it is in a dock for more of that time"
    assert why[second, False] == f"less of the work on {first} stands ahead of it"
