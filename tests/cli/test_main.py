import os
import subprocess
import sys
from datetime import date

import pytest

from planner.calendar.periods import Period
from planner.errors import InputError
from service.parsing import parse_period
from tests.support.wing import FLEET, Home, small_wing


def in_a_process(home, code, *arguments, **environment):
    command = [sys.executable, "-c", code, "--home", home.path, *arguments]
    return subprocess.run(command, capture_output=True, env=os.environ | environment, check=True)


def test_a_folder_with_no_wing_says_how_to_start_one(tmp_path):
    outcome = Home(tmp_path).run("snapshot")
    assert (outcome.code, "planner init" in outcome.err) == (2, True)
    assert list(tmp_path.iterdir()) == []


def test_markup_and_escape_codes_are_shown_as_text(tmp_path):
    home = small_wing(tmp_path)
    shown = home.ok("aircraft", "add", "[bold]9", "Red", "--hours", 9, "--reason", "\x1b[2J:bell:")
    assert "[bold]9" in shown
    assert "\\x1b[2J:bell:" in shown
    assert "\x1b" not in shown + home.ok("log")


def test_a_console_without_unicode_stops_nothing(tmp_path):
    home = small_wing(tmp_path, fleet=FLEET + "Ω1,Red,50,")
    log = home.write("log.csv", "date,tail,hours", "2026-03-02,Ω1,1")
    code = "import sys, cli.main; sys.exit(cli.main.main())"
    assert b"49.0 h" in in_a_process(home, code, "ingest", log, PYTHONIOENCODING="ascii").stdout


def test_ctrl_c_while_the_libraries_load_shows_no_traceback(tmp_path):
    code = """
import signal, sys, cli.__main__
def interrupt(event, details):
    if event == "import" and details[0] == "typer":
        signal.default_int_handler(signal.SIGINT, None)
sys.addaudithook(interrupt)
print(cli.__main__.run())
"""
    outcome = in_a_process(Home(tmp_path), code, "status")
    assert (outcome.stdout.strip(), outcome.stderr) == (b"1", b"")


def test_reading_a_wing_loads_no_solver_and_no_migration_tool(tmp_path):
    code = "import sys, cli.main; assert cli.main.main() == 0; print(*sys.modules, file=sys.stderr)"
    loaded = set(in_a_process(small_wing(tmp_path), code, "snapshot").stderr.decode().split())
    assert "sqlmodel" in loaded
    assert not loaded & {"alembic", "numpy", "ortools", "python_calamine", "xlsxwriter"}


@pytest.mark.parametrize("given", ["2026-05", "may 2026", "2026-05-31", "3"])
def test_a_period_is_known_by_its_name_its_number_or_a_date_in_it(given):
    assert parse_period(given, Period(date(2026, 3, 1), "month")).name == "May 2026"


def test_a_month_is_not_taken_for_its_first_week():
    first = Period(date(2026, 3, 2), "week")
    assert parse_period("2026-w19", first).start == date(2026, 5, 4)
    with pytest.raises(InputError, match="is not a week"):
        parse_period("2026-05", first)
