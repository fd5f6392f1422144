import json
import os
from datetime import date

import pytest

from cli.demo import story
from cli.main import main
from service.settings.wing import read_settings
from tests.support.long import long_after
from tests.support.wing import Home

ALERTS = {"due_soon", "check_due"}


@pytest.fixture
def new_database():
    """The demo is always in SQLite."""


@pytest.mark.long
def test_the_demo_ends_on_a_dashboard_with_a_date_a_downtime_and_a_pin(
    tmp_path, monkeypatch, capsys
):
    kept = tmp_path / "planner-demo" / "notes.txt"
    kept.parent.mkdir()
    kept.write_text("mine")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PLANNER_DATABASE_URL", real := f"sqlite:///{tmp_path / 'real.db'}")
    assert main(["demo"]) == 0
    screen = capsys.readouterr().out
    for fact in (
        "304 is due for its check",
        "205 down",
        "206 pinned to enter",
        "Depot 1",
        "Baltic",
        "ejection seat",
    ):
        assert fact in screen
    # It touches neither a folder that is in use nor a real wing's database.
    assert list(kept.parent.iterdir()) == [kept] and not (tmp_path / "real.db").exists()
    assert os.environ.pop("PLANNER_DATABASE_URL") == real
    assert main(["--home", "planner-demo-2", "status", "--json"]) == 0
    assert {each["kind"] for each in json.loads(capsys.readouterr().out)["alerts"]} == ALERTS


@pytest.mark.parametrize(
    "day", long_after(1, ["2026-01-01", "2026-05-31", "2096-02-29"], soak_after=1)
)
def test_the_demo_tells_the_same_story_on_any_date(tmp_path, monkeypatch, day):
    home = Home(tmp_path)
    # The story does not depend on the method, so the quickest will do.
    quick = home.write("quick.toml", story.CONFIG.read_text("utf-8"), 'method = "afh1"')
    monkeypatch.setattr(story, "CONFIG", quick)
    home.ok("demo", home.path, "--as-of", day)
    status = home.json("status", "--as-of", day)
    left = {a["tail"]: a["residual_hours"] - a["residual_work"] for a in status["aircraft"]}
    assert left == {tail: hours for each in story.FLEET.values() for tail, hours in each.items()}
    assert {alert["kind"] for alert in status["alerts"]} == ALERTS
    assert status["plan"]["shortfall_hours"] == 0


def test_no_table_of_the_demo_is_empty_on_any_day_of_the_week(tmp_path):
    rules = read_settings(story.CONFIG).rules
    for day in (date(2026, 3, number) for number in range(1, 8)):
        list(story.story(tmp_path, rules, day))
        assert all(len(path.read_text().splitlines()) > 1 for path in tmp_path.glob("*.csv"))


def test_a_file_is_no_place_for_the_demo(tmp_path):
    home = Home(tmp_path)
    outcome = home.run("demo", home.write("notes.txt", "mine"))
    assert outcome.code == 2 and "is a file" in outcome.err


@pytest.mark.long
@pytest.mark.soak
def test_no_tail_of_the_demo_is_rushed_or_parked(tmp_path):
    home = Home(tmp_path)
    home.ok("demo", home.path, "--as-of", "2026-03-16")
    plan = home.json("plan")
    assert plan["flyability"]["idle"] == plan["flyability"]["scraps"] == 0
    assert plan["flyability"]["swing"] <= 0.1
    assert max(hours for row in plan["aircraft"] for hours in row["flight_hours"]) < 40
