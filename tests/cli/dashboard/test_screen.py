import io
import re
from dataclasses import replace
from datetime import UTC, date, datetime, timedelta

import pytest
from rich.cells import cell_len
from rich.console import Console

from cli.dashboard import watch
from cli.dashboard.screen import Dashboard
from cli.dashboard.today import ago
from planner.errors import InputError
from service.status import read_status
from service.wing import open_wing
from tests.support.eventful import DAY, HTML, MARKUP, ON_THE_DAY, eventful_wing, hostile_wing
from tests.support.wing import small_wing

FIRST = ("--as-of", "2026-03-01")
PAPER_SYMBOLS = r"\b(Z|z[1-4]|w[1-4]|[XYG](max|min)?|S|B|C|L|U)\b|λ"


def dashboard_of(home, day=DAY, squadron=None):
    return Dashboard(read_status(open_wing(home.path), date.fromisoformat(day), squadron))


def drawn(shown, width=80, encoding="utf-8", **options):
    file = io.TextIOWrapper(io.BytesIO(), encoding, newline="")
    options = {"force_terminal": False, "height": 200, "_environ": {}} | options
    Console(file=file, width=width, legacy_windows=False, **options).print(shown)
    file.seek(0)
    return file.read()


def words(screen):
    return " ".join(screen.split())


@pytest.fixture
def new_database():
    """Tests here share a wing, which stays in its own SQLite file."""


@pytest.fixture(scope="module")
def eventful(tmp_path_factory):
    return eventful_wing(tmp_path_factory.mktemp("eventful"))


@pytest.fixture(scope="module")
def dashboard(eventful):
    return dashboard_of(eventful)


@pytest.fixture(scope="module")
def large(tmp_path_factory):
    rows = [f"A{n:03},{('Red', 'Blue')[n % 2]},{2 * n}," for n in range(1, 151)]
    fleet = "\n".join(["tail,squadron,residual_hours,residual_work", *rows])
    folder = tmp_path_factory.mktemp("large")
    home = small_wing(folder, "[station]\ndocks = 15", required=900, station=2000, fleet=fleet)
    home.ok("replan", *FIRST)
    return dashboard_of(home, "2026-03-01")


def test_alerts_come_first_then_the_squadrons_the_docks_the_plan_and_the_charts(dashboard):
    screen = drawn(dashboard)
    order = ["201 is due", "Available", "In the docks", "Next in", "Plan ", "Flowchart", "Forecast"]
    places = [screen.index(each) for each in (*order, "\nDocks ", "Limits")]
    assert places == sorted(places)


def test_a_squadron_shows_its_aircraft_its_bank_and_its_flying_so_far(dashboard):
    red = next(line for line in drawn(dashboard).splitlines() if line.startswith("Red"))
    # 103 is down. 17.5 + 136 + 260 h against 100 + 200 + 300, and 10 of 22 days of 30 h.
    assert re.findall(r"[\d.]+", red) == ["2", "3", "414", "600", "6.5", "13.6"]


@pytest.mark.parametrize(
    "fact",
    [
        "201 is due for its check on 20 Apr, in 35 days.",
        "Not flying 103 down",
        "103 down from 14 Mar through 10 Apr (hail)",
        "101 pinned to enter on the first working day after April 2026",
        "102 pinned to fly 12.0 h in April 2026",
        "the pins cost",
        "101*",
        "Given up 201 enters on",
        "down to 2 in August 2026",
        "Red: every 300 h, 320 h of work over 2+ months",
        "Blue: every 200 h or 24 months, up to 5 h early, 150 h of work",
    ],
)
def test_each_real_fleet_rule_is_on_the_dashboard(dashboard, fact):
    assert fact in words(drawn(dashboard))


@pytest.mark.parametrize("width", [60, 80, 110, 160, 240])
def test_the_dashboard_fits_any_window_with_six_aircraft_or_150(dashboard, large, width):
    for shown in (dashboard, large):
        lines = drawn(shown, width).splitlines()
        assert max(map(cell_len, lines)) == min(width, 160)
        assert not any(line.endswith(" ") or "…" in line for line in lines)


def test_the_answer_fits_the_first_screen_with_150_aircraft(large):
    assert "Nightly run" in "".join(drawn(large).splitlines()[:24])


def test_no_symbol_of_the_paper_is_on_screen(eventful):
    for squadron in (None, "Blue"):
        assert not re.search(PAPER_SYMBOLS, drawn(dashboard_of(eventful, squadron=squadron)))


@pytest.mark.parametrize("encoding", ["ascii", "cp437", "cp1252"])
def test_a_console_without_unicode_gets_the_same_figures_in_ascii(dashboard, encoding):
    screen = drawn(dashboard, encoding=encoding)
    assert screen.isascii()
    assert re.findall(r"\d+", screen) == re.findall(r"\d+", drawn(dashboard))


def test_colour_adds_nothing_that_a_pipe_or_no_color_lacks(dashboard):
    terminal = {"force_terminal": True, "color_system": "standard"}
    coloured = drawn(dashboard, **terminal)
    colourless = drawn(dashboard, _environ={"NO_COLOR": "1"}, **terminal)
    colours = r"\x1b\[(\d+;)*3\d"
    assert re.search(colours, coloured) and not re.search(colours, colourless)
    assert re.sub(r"\x1b\[[\d;]*m", "", coloured) == drawn(dashboard)


def test_a_window_too_short_for_the_dashboard_ends_on_its_answer(dashboard):
    # 201's date is near, and each squadron is behind.
    assert (
        "3 alerts: scroll up" in drawn(dashboard, force_terminal=True, height=24).splitlines()[-1]
    )
    assert "scroll up" not in drawn(dashboard, height=24)


def test_the_forecast_marks_the_plans_worst_month(eventful, dashboard):
    squadrons = eventful.json("plan")["squadrons"]
    available = [sum(month) for month in zip(*(s["available"] for s in squadrons), strict=True)]
    lines = drawn(dashboard).splitlines()
    at = next(number for number, line in enumerate(lines) if line.startswith("Avail."))
    figures = list(re.finditer(r"\d+", lines[at]))
    assert [int(each[0]) for each in figures] == available
    assert figures[available.index(min(available))].start() == lines[at + 1].index("▲")


def test_a_squadrons_view_has_each_of_its_tails_and_none_of_anothers_alerts(eventful):
    screen = words(eventful.ok("status", "--squadron", "red", *ON_THE_DAY))
    assert "101 available 17.5 h 2.5 h" in screen and "103 down 260.0 h - -" in screen
    assert "Red is behind" in screen and "Blue is behind" not in screen
    assert "201 is due" not in screen


def test_an_unknown_squadron_is_refused_with_the_nearest(eventful):
    assert 'Did you mean "Blue"?' in eventful.refused("status", "--squadron", "Bleu")


def test_markup_html_and_escape_codes_in_names_stay_text(tmp_path):
    home = hostile_wing(tmp_path)
    screen = home.ok("status", *FIRST) + home.ok("status", "--squadron", MARKUP, *FIRST)
    for name in (MARKUP, HTML, "[i]1", "<b>2", ":smile:", r"\x1b[31mhail"):
        assert name in screen
    assert "\x1b" not in screen


def test_a_wing_is_calm_only_while_its_plan_knows_of_every_order(tmp_path):
    home = small_wing(tmp_path)
    before = words(home.ok("status", *FIRST))
    assert "no plan for today" in before and "Flowchart" in before and "Forecast" not in before
    home.ok("replan", *FIRST)
    assert "Nothing needs a decision today" in home.ok("status", *FIRST)
    home.ok("aircraft", "down", "103", "--from", "2026-03-01")
    after = words(home.ok("status", *FIRST))
    assert "Plan 1 is out of date: 103 is down; 103 can fly none of its" in after


def test_only_a_daemon_that_runs_promises_a_next_run(dashboard):
    def nightly(**fields):
        status = dashboard.status
        daemon = replace(status.situation.daemon, heartbeat=status.now, **fields)
        situation = replace(status.situation, daemon=daemon)
        screen = drawn(Dashboard(replace(status, situation=situation)))
        return words(screen.partition("Nightly run")[2].partition("Outlook")[0])

    tonight = datetime(2026, 3, 17, 2, 30, tzinfo=UTC)
    assert re.search("heartbeat just now · next 17 Mar( 2026)? 02:30$", nightly(next_run=tonight))
    assert nightly(next_run=tonight, stopped=True) == "daemon stopped"


def test_a_wing_with_nothing_to_fly_has_a_queue_and_no_bars(tmp_path):
    fleet = "tail,squadron,residual_work\n101,Red,5\n201,Blue,5\n202,Blue,9"
    home = small_wing(tmp_path, "[station]\ndocks = 1", station=0, required=0, fleet=fleet)
    home.ok("replan", *FIRST)
    screen = drawn(dashboard_of(home, "2026-03-01"))
    assert "1 of 1 taken, 2 waiting" in screen and not re.search("[▁-█]", screen)


def test_a_plan_that_has_run_out_says_so(eventful):
    assert "it has run out" in eventful.ok("status", "--as-of", "2026-10-01")


def test_a_shortfall_is_an_urgent_alert_and_the_plans_quality(tmp_path):
    home = small_wing(tmp_path, required=200)
    plan = home.json("replan", *FIRST)
    short = 2 * 12 * 200 - sum(sum(row["flight_hours"]) for row in plan["squadrons"])
    screen = words(home.ok("status", *FIRST))
    assert "!! Red is " in screen and f"Plan {short:,.1f} h short of the requirement" in screen


def test_many_alerts_that_can_wait_are_counted_and_urgent_ones_never_are(tmp_path):
    dates = ["2026-03-01"] * 5 + ["2026-04-01"] * 5
    rows = (f"{n},{('Red', 'Blue')[n % 2]},100,{due}" for n, due in enumerate(dates, 10))
    home = small_wing(tmp_path, fleet="\n".join(["tail,squadron,residual_hours,due", *rows]))
    screen = home.ok("status", *FIRST)
    assert (screen.count("must not fly"), screen.count("is due for")) == (5, 2)
    assert "3 more like these" in screen


def test_a_wing_that_plans_by_the_week_is_shown_in_weeks(tmp_path):
    weeks = [f"2026-W{week:02}" for week in range(9, 40)]
    wing = 'period = "week"\nhorizon = 26'
    home = small_wing(tmp_path, wing=wing, periods=weeks, required=10, station=60)
    home.ok("replan", "--as-of", "2026-03-04")
    screen = drawn(dashboard_of(home, "2026-03-04"))
    assert "W10, day 3 of 7" in screen and "month" not in screen
    forecast = screen.partition("Forecast")[2].partition("Fewest")[0]
    assert re.findall(r"W(\d\d)", forecast) == [str(week) for week in range(10, 36)]


@pytest.mark.parametrize(
    ("minutes", "said"),
    [(0, "just now"), (1, "1 minute ago"), (1500, "25 hours ago"), (4400, "3 days ago")],
)
def test_a_plans_age_is_in_plain_words(minutes, said):
    now = datetime(2026, 3, 16, tzinfo=UTC)
    assert ago(now - timedelta(minutes=minutes), now) == said


def test_watching_prints_each_change_and_outlives_a_fault(monkeypatch):
    monkeypatch.setattr(watch, "SECONDS_BETWEEN_READINGS", 0)
    readings = iter(["one", "one", InputError("bad key"), "two", KeyboardInterrupt()])

    def read():
        if isinstance(reading := next(readings), BaseException):
            raise reading
        return reading

    screen = Console(file=io.StringIO(), force_terminal=False)
    watch.watch(read, screen)
    assert words(screen.file.getvalue()) == "one The wing cannot be read just now: bad key two"


def test_a_live_window_keeps_the_top_and_says_what_it_leaves_out(dashboard):
    whole, window = drawn(dashboard).splitlines(), drawn(watch.Window(dashboard), height=24)
    *shown, last = window.splitlines()
    assert [line.rstrip() for line in shown] == whole[:23]
    assert f"{len(whole) - 23} more lines" in last
