"""What each release promised. Its folder was written by that release: never edit or remake it."""

import json
import os
import re
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

import planner
from planner.solvers.progress import Progress
from service.settings.wing import read_settings
from tests.releases.record import commands, keys_of, live_through, routes
from tests.releases.stories import STORIES
from tests.support.wing import Home

pytestmark = pytest.mark.release

ROOT = Path(__file__).parents[2]
# Sentences, alerts and the pace of flying are worked out afresh, and may get better.
WORKED_OUT = {"alerts", "message", "quality", "required_hours_so_far", "daemon"}


@pytest.fixture(params=STORIES)
def release(request):
    return Path(__file__).with_name(request.param)


def promised(release: Path, name: str):
    return json.loads((release / f"{name}.json").read_bytes())


@pytest.fixture
def home(release, tmp_path):
    (home := Home(tmp_path)).path.mkdir()
    (home.path / "planner.toml").write_text(STORIES[release.name].settings, "utf-8")
    shutil.copytree(release / "refused", home.path / "inbox" / "refused")
    with closing(sqlite3.connect(file := home.path / "planner.db")) as database:
        database.executescript((release / "planner.sql").read_text("utf-8"))
    if "PLANNER_DATABASE_URL" in os.environ:
        home.ok("restore", file)
    return home


def differences(now, then, path=""):
    """Keys may have been added since."""
    if isinstance(then, dict) and isinstance(now, dict):
        for key in then.keys() - WORKED_OUT:
            yield from differences(now.get(key, "missing"), then[key], f"{path}.{key}")
    elif isinstance(then, list) and isinstance(now, list) and len(now) == len(then):
        for pair in zip(now, then, strict=True):
            yield from differences(*pair, path)
    elif now != then:
        yield path, now, then


def test_its_home_gives_the_same_hours_plans_and_history(release, home):
    for line, then in promised(release, "readings").items():
        assert list(differences(json.loads(home.ok(*line.split())), then)) == [], line


def test_its_home_still_holds_its_refused_file_and_plans_on(home):
    [held] = home.json("inbox")["held"]
    Path(held["path"]).write_text("date,tail,hours\n2026-01-19,B21,1.5\n", "utf-8")
    before = home.hours("B21")
    home.ok("accept", held["import_id"])
    assert home.hours("B21") == before - 1.5
    assert home.json("replan", "--as-of", "2026-01-21")["id"] == 3


def test_its_commands_take_the_same_flags_and_arguments(release):
    today = commands()
    for name, then in promised(release, "commands").items():
        now = today[name]
        assert set(then["flags"]) <= set(now["flags"]), name
        assert set(now["required_flags"]) <= set(then["required_flags"]), name
        assert now["required_arguments"] <= then["required_arguments"], name
        assert then["arguments"] <= now["arguments"], name


def test_its_json_keys_and_library_names_are_all_there(release, tmp_path):
    answers = live_through(STORIES[release.name], ROOT / "config" / "example-wing", tmp_path)
    for line, keys in promised(release, "keys").items():
        # What the pins cost is null where the time limit leaves no time to work it out.
        missing = set(keys) - keys_of(answers[line])
        assert {key for key in missing if ".pin_cost." not in key} == set(), line

    assert set(promised(release, "names")) <= set(planner.__all__)
    instance = planner.read_instance(tmp_path / "instance.json")
    plan = planner.solve(instance, method="auto", time_limit=2, on_progress=print)
    assert planner.solve(instance, "hsh", 2, window=[2, 2]).objective <= plan.bound
    assert isinstance(instance, planner.Instance) and isinstance(plan, planner.Plan)
    for name in ("status", "method", "objective", "bound", "shortfall_hours", "shortfall_bound"):
        assert getattr(plan, name) == pytest.approx(plan.to_json()[name], abs=0.01)
    assert {"gap", "seconds", "events"} <= set(dir(plan))
    assert {"kind", "period", "message"} <= set(dir(planner.Event("pin", 1, "")))
    assert {"objective", "shortfall_hours", "bound", "seconds_left"} <= set(dir(Progress))
    with pytest.raises(ValueError, match="missing") as refusal:
        planner.read_instance(tmp_path / "missing.json")
    assert isinstance(refusal.value, planner.InputError) and len(refusal.value.problems) == 1


def test_its_settings_are_read_with_every_key_in_use(release, tmp_path):
    defaults = (release / "defaults.toml").read_text("utf-8")
    (file := tmp_path / "planner.toml").write_text(
        re.sub(r"(?m)^# ?(?=\[|\w+ = |\"[^\"]+\" = )", "", defaults), "utf-8"
    )
    settings = read_settings(file)
    assert settings.mail.host and settings.webhook.url and settings.squadrons


def test_the_routes_of_the_api_are_all_there():
    assert set(promised(Path(__file__).with_name("81b863e"), "routes")) <= set(routes())


def test_the_first_plan_after_the_upgrade_says_why_its_dates_moved(release, home):
    plan = home.json("replan", "--as-of", "2026-01-20")
    assert any("now planned by days" in event["message"] for event in plan["events"])
    moves = [change for change in home.json("diff")["changes"] if change["check"]]
    assert moves and all("now planned by days" in change["why"] for change in moves)
