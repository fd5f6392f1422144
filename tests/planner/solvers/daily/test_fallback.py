"""With no solver, a plan keeps every pin that can hold, and moves only what it must."""

import time
from dataclasses import replace
from datetime import date

import pytest

from planner.model.daily.fleet import DayFleet
from planner.model.daily.problem import StayPin
from planner.solvers.daily import heuristics, splitting
from planner.solvers.daily.effort import Effort
from planner.solvers.daily.pace import Pace
from planner.solvers.daily.timetable import DayTimetable
from planner.solvers.daily.window import Aims
from planner.solvers.solve_by_days import solve_by_days
from tests.support.wing import small_wing

MARCH_1 = "2026-03-01"
DEPOT = """
[check]
interval_hours = 100
work_hours = 100
[stations.Depot]
docks = 1
[checks.overhaul]
hours = 1000
station = "Depot"
duration_days = 30
"""


@pytest.fixture(scope="module")
def near_an_overhaul(tmp_path_factory):
    """101 must fly 40 h, have a phase check of two weeks, and fly 90 h more to reach the depot."""
    fleet = "tail,squadron,residual_hours\n101,Red,40\n102,Red,100\n103,Red,100\n201,Blue,100"
    folder = tmp_path_factory.mktemp("depot")
    home = small_wing(folder, DEPOT, wing="horizon = 5", required=60, fleet=fleet)
    home.ingest("tail,check,date,hours left", f"101,overhaul,{MARCH_1},130", name="due.csv")
    return home.situation(MARCH_1).problem()


def pin_events(problem, *pins):
    dated = solve_by_days(replace(problem, pins=pins), "afh1")
    return dated, [event.message for event in dated.plan.events if event.kind == "pin"]


def test_a_pinned_overhaul_is_kept_though_a_phase_check_comes_first(near_an_overhaul):
    dated, broken = pin_events(near_an_overhaul, StayPin("101", "overhaul", date(2026, 5, 25)))
    assert broken == []
    assert [s.start for s in dated.stays if s.check == "overhaul"] == [date(2026, 5, 25)]


def test_a_pin_that_cannot_hold_is_not_blamed_on_an_empty_depot(near_an_overhaul):
    _, (broken,) = pin_events(near_an_overhaul, StayPin("101", "overhaul", date(2026, 3, 16)))
    assert "since on that day it still has" in broken and "dock" not in broken


@pytest.fixture(scope="module")
def one_down(tmp_path_factory):
    """150 aircraft have a plan, and then the next that is to go in is down for two months."""
    rows = (f"{n},{('Red', 'Blue')[n % 2]},{12 + 1.9 * n:.1f}" for n in range(150))
    fleet = "\n".join(["tail,squadron,residual_hours", *rows])
    options = {"wing": "horizon = 6", "required": 1900, "station": 6000, "fleet": fleet}
    config = "[check]\nwork_hours = 200\n[station]\ndocks = 20"
    home = small_wing(tmp_path_factory.mktemp("large"), config, **options)
    home.ok("replan", "--as-of", MARCH_1)
    home.ok("aircraft", "down", "0", "--to", "2026-04-30", "--as-of", MARCH_1)
    return home.situation(MARCH_1).problem()


def moved_tails(problem, starts):
    published = problem.published.stays.items()
    assert len(published) > 70
    return {tail for (tail, _), days in published for day in days if (tail, day) not in starts}


def test_one_downtime_among_150_aircraft_moves_only_that_aircrafts_check(one_down):
    dated = solve_by_days(one_down, "afh1")
    assert moved_tails(one_down, {(stay.tail, stay.start) for stay in dated.stays}) == {"0"}


def test_windows_that_get_no_time_keep_the_published_days(one_down, monkeypatch):
    fleet = DayFleet(one_down)
    published = DayTimetable.published(fleet)
    # The first window answers with the published days of its own month, and no other answers.
    answers = [published.without(range(fleet.size), 31)]
    monkeypatch.setattr(splitting.WindowModel, "__init__", lambda *_: None)
    monkeypatch.setattr(splitting.WindowModel, "solve", lambda *_: (answers or [None]).pop())
    aims = Aims(1, published, published)
    plan = splitting.DaySplitting(Pace(fleet), aims, time.monotonic() + 600).run().plan
    starts = {(fleet.tails[a], fleet.horizon.date_of(day)) for day, a, _ in plan.replay.plan.starts}
    assert len(moved_tails(one_down, starts)) < 5


def test_past_its_time_limit_a_ten_year_plan_is_lived_through_only_once(tmp_path, monkeypatch):
    months = [f"{2026 + n // 12}-{n % 12 + 1:02}" for n in range(2, 122)]
    home = small_wing(tmp_path, wing="horizon = 120", periods=months, station=1)
    pace, runs = Pace(DayFleet(home.situation(MARCH_1).problem())), []
    lived = heuristics.lived
    monkeypatch.setattr(heuristics, "lived", lambda *given: runs.append(given) or lived(*given))
    (attempt,) = heuristics.by_heuristic(pace, "afh1", Effort(deadline=0))
    assert attempt.plan.unflown.total and len(runs) == 1
