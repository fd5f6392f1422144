"""`explain TAIL` names what decides an aircraft's next stay."""

import pytest

from tests.support.by_days import MARCH_1
from tests.support.wing import small_wing

OVERHAUL = """
[stations.Depot]
docks = 1

[checks.overhaul]
hours = 1000
months = 60
station = "Depot"
duration_days = 20
"""
TAILS = "101", "102", "103", "201", "202", "203"


def depot_wing(tmp_path, hours=900, due="2030-01-01"):
    """102 has so much left to its overhaul, and the others are far from theirs."""
    home = small_wing(tmp_path, OVERHAUL, wing="horizon = 4")
    left = dict.fromkeys(TAILS, "900,2030-01-01") | {"102": f"{hours},{due}"}
    rows = (f"{tail},overhaul,2026-03-01,{figures}" for tail, figures in left.items())
    home.ingest("tail,check,date,hours left,due date", *rows, name="due.csv")
    return home


def next_check(home, tail="102", day="2026-03-01"):
    found = home.json("explain", tail, "--as-of", day)["next_check"]
    return found["decided_by"], found["message"]


def replanned(home):
    home.ok("replan", "--method", "afh1", *MARCH_1)
    return home


@pytest.mark.parametrize(
    ("left", "cause", "words"),
    [
        ({"hours": 10}, "hours", "Its overhaul comes next: it is due in 10.0 h."),
        ({"due": "2026-04-10"}, "date", "Its overhaul comes next: it is due on 10 Apr."),
    ],
)
def test_a_visit_is_decided_by_its_nearest_limit(tmp_path, left, cause, words):
    decided_by, message = next_check(replanned(depot_wing(tmp_path, **left)))
    assert decided_by == cause and message.startswith(f"{words} It goes into Depot")


def test_a_pin_decides_a_visit(tmp_path):
    home = depot_wing(tmp_path, due="2026-04-10")
    home.ok("pin", "102", "--on", "2026-04-01", "--check", "overhaul", *MARCH_1)
    decided_by, message = next_check(replanned(home))
    assert decided_by == "pin" and "from 1 Apr" in message


@pytest.mark.parametrize(
    ("left", "found"),
    [
        ({"hours": 0}, ("hours", "It has nothing left to its overhaul: it must not fly.")),
        ({"due": "2026-02-20"}, ("date", "Its overhaul fell due on 20 Feb: it must not fly.")),
    ],
)
def test_with_no_plan_a_limit_that_is_reached_is_named(tmp_path, left, found):
    assert next_check(depot_wing(tmp_path, **left)) == found


def test_an_aircraft_that_is_away_is_told_its_last_day_there(tmp_path):
    home = depot_wing(tmp_path, hours=0)
    home.ok("aircraft", "induct", "102", "--check", "overhaul", "--as-of", "2026-03-02")
    home.ok("replan", "--method", "afh1", "--as-of", "2026-03-03")
    decided_by, message = next_check(home, day="2026-03-03")
    assert decided_by == "work" and "away for overhaul since 2 Mar" in message
    assert message.endswith("through 21 Mar.")


def test_rows_that_do_not_fit_a_visit_raise_alerts(tmp_path):
    home = depot_wing(tmp_path)
    work = "2026-03-02,101,overhaul,released", "2026-03-02,102,overhaul,inducted"
    home.ingest("date,tail,check,event", *work, name="work.csv")
    home.ingest("date,tail,hours", "2026-03-04,102,1")
    alerts = home.json("status", "--as-of", "2026-03-05")["alerts"]
    found = {(alert["kind"], alert["tail"]) for alert in alerts}
    assert found >= {("no_induction", "101"), ("no_release", "102")}
