import re
import subprocess
import sys
from datetime import datetime
from pathlib import Path
from typing import get_args

from planner.reports.alert import AlertKind
from tests.support.wing import small_wing

ROOT = Path(__file__).parents[3]
ON_THE_DAY = ("--as-of", "2026-03-16")
LOADED = """
import sys
from cli.main import main
code = main(["--home", sys.argv[1], "status", "--as-of", "2026-03-16"])
print(*sys.modules, file=sys.stderr)
sys.exit(code)
"""


def test_before_the_first_plan_the_json_has_hours_to_a_hundredth_and_nulls(tmp_path):
    home = small_wing(tmp_path)
    home.ingest("date,tail,hours", "2026-03-12,101,1:20")
    home.ingest("date,tail,hours", *(f"2026-03-{day:02},201,13" for day in range(6, 13)))
    status = home.json("status", *ON_THE_DAY)
    keys = "tail", "squadron", "residual_hours", "residual_work", "overflown_hours"
    assert [tuple(row[key] for key in keys) for row in status["aircraft"]] == [
        ("201", "Blue", 0, 320, 1),
        ("202", "Blue", 210, 0, 0),
        ("203", "Blue", 0, 100, 0),
        ("101", "Red", 18.67, 0, 0),
        ("102", "Red", 140, 0, 0),
        ("103", "Red", 260, 0, 0),
    ]
    (alert,) = (each for each in status["alerts"] if each["kind"] != "behind")
    assert (alert["kind"], alert["squadron"], alert["tail"]) == ("overflown", "Blue", "201")
    assert "1.0 h" in alert["message"]
    assert status["plan"] is None and status["last_run"] is None


def test_the_json_names_the_plan_in_force_and_when_it_was_made(tmp_path):
    home = small_wing(tmp_path)
    plan = home.json("replan", *ON_THE_DAY)
    status = home.json("status", "--squadron", "Red", *ON_THE_DAY)
    for key in ("id", "status", "method", "objective", "bound"):
        assert status["plan"][key] == plan[key]
    assert datetime.fromisoformat(status["last_run"]) >= datetime.fromisoformat(plan["made_at"])
    assert {row["tail"]: row["hours_to_fly"] for row in status["aircraft"]} == {
        row["tail"]: row["flight_hours"][0] for row in plan["aircraft"] if row["squadron"] == "Red"
    }


def test_json_cannot_be_watched(tmp_path):
    assert "not both" in small_wing(tmp_path).refused("status", "--watch", "--json")


def test_status_loads_no_solver_nor_any_other_heavy_library(tmp_path):
    home = small_wing(tmp_path)
    home.ok("replan", *ON_THE_DAY)
    command = [sys.executable, "-c", LOADED, home.path]
    loaded = subprocess.run(command, cwd=ROOT, capture_output=True, check=True).stderr.decode()
    heavy = {"ortools", "numpy", "alembic", "jinja2", "apscheduler", "xlsxwriter", "icalendar"}
    assert "sqlmodel" in loaded.split() and not heavy & set(loaded.split())


def test_the_manual_has_every_alert_kind_and_every_key(tmp_path):
    home = small_wing(tmp_path)
    home.ok("replan", *ON_THE_DAY)
    status, why = home.json("status", *ON_THE_DAY), home.json("explain", "101", *ON_THE_DAY)
    lists = [status[key][0] for key in ("alerts", "squadrons", "aircraft")]
    parts = (
        status,
        status["plan"],
        *lists,
        why,
        why["next_check"],
        why["plan"][0],
        why["entries"][0],
    )
    pages = [(ROOT / "docs" / name).read_text("utf-8") for name in ("dashboard.md", "json.md")]
    quoted = re.findall(r"`([^`]+)`", "".join(pages))
    assert set(get_args(AlertKind)).union(*parts) <= set(re.findall(r"\w+", " ".join(quoted)))
