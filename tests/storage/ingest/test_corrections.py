"""Logs that are sent again with a change, and what no aircraft can do across files."""

import pytest

from tests.support.wing import HOUR, small_wing

PLAIN, IDS, TIMED = "date,tail,hours", "date,tail,hours,id", "date,tail,takeoff,landing"
METERS, FLEET = "date,tail,tach start,tach end", "tail,squadron,date"
D, E = "2026-03-02", "2026-03-03"
REPLACE = ["--replace"]


@pytest.fixture
def home(tmp_path):
    return small_wing(tmp_path)


def refusal(home, *lines, name="log.csv", flags=()):
    return home.refused("ingest", home.write(name, *lines), *flags)


def flown(home):
    aircraft = home.state().aircraft
    return {tail: each.flown / HOUR for tail, each in aircraft.items() if each.flown}


def alerts(home, kind):
    return [alert.message for alert in home.situation().alerts if alert.kind == kind]


def test_a_corrected_tail_replaces_its_own_files_row_and_no_other_logs(home):
    home.ingest(PLAIN, f"{D},102,1.5", f"{D},101,1", f"{E},101,2")
    home.ingest(PLAIN, f"{D},201,1.5")
    home.ingest(PLAIN, f"{D},101,0.5", name="late.csv", flags=["--add"])
    corrected = PLAIN, f"{D},103,1.5", f"{E},101,2"
    assert "use --replace" in refusal(home, *corrected)
    for _ in range(2):
        home.ingest(*corrected, flags=REPLACE)
        assert flown(home) == {"101": 2.5, "103": 1.5, "201": 1.5}


@pytest.mark.parametrize(("tail", "times"), [("103", "09:00,10:30"), ("102", "14:00,15:30")])
def test_a_correction_sent_without_the_flag_warns_and_is_mended_by_it(home, tail, times):
    home.ingest(TIMED, f"{D},102,09:00,10:30")
    assert "Warning" not in home.ingest(TIMED, f"{D},201,09:00,10:30")
    assert "--corrects 4" in home.ingest(TIMED, f"{D},{tail},{times}")
    assert sum(flown(home).values()) == 4.5
    for _ in range(2):
        home.ingest(TIMED, f"{D},{tail},{times}", flags=REPLACE)
        assert flown(home) == {tail: 1.5, "201": 1.5}


def test_a_corrected_tail_under_another_name_is_refused_with_the_import_to_correct(home):
    home.ingest(PLAIN, f"{D},102,1.5", name="monday.csv")
    assert "--corrects 4" in refusal(home, PLAIN, f"{D},103,1.5", flags=REPLACE)
    home.ingest(PLAIN, f"{D},103,1.5", name="monday.csv", flags=REPLACE)
    assert flown(home) == {"103": 1.5}


def test_a_namesake_that_may_be_another_squadrons_log_is_never_replaced(home):
    home.ingest(PLAIN, f"{D},102,1.5")
    earlier = home.last_import()
    assert f"--corrects {earlier}" in refusal(home, PLAIN, f"{D},202,1.5", flags=REPLACE)
    home.ingest(PLAIN, f"{D},202,2", flags=REPLACE)
    assert flown(home) == {"102": 1.5, "202": 2}


def test_work_on_a_corrected_tail_moves_too(home):
    home.ingest("date,tail,event", f"{D},102,inducted")
    home.ingest("date,tail,event", f"{D},103,inducted", flags=REPLACE)
    assert (home.hours("102"), home.hours("103")) == (140, 0)


@pytest.mark.parametrize("times", ["09:05,10:35", "14:00,15:30"])
def test_a_corrected_take_off_counts_once(home, times):
    home.ingest(TIMED, f"{D},102,09:00,10:30", f"{E},102,09:00,10:00")
    corrected = TIMED, f"{D},102,{times}", f"{E},102,09:00,10:00"
    assert "--replace" in refusal(home, *corrected)
    home.ingest(*corrected, flags=REPLACE)
    assert flown(home) == {"102": 2.5}


def test_an_aircraft_is_in_one_place_over_midnight_and_whatever_the_flag(home):
    home.ingest(TIMED, f"{D},102,23:00,01:00", name="night.csv")
    assert "both at once" in refusal(home, TIMED, f"{E},102,00:30,01:30", flags=["--add"])
    home.ingest(TIMED, f"{E},102,01:00,02:00")
    assert flown(home) == {"102": 3}


def test_one_sortie_in_two_zones_counts_once_and_an_export_keeps_its_zone(home):
    home.ingest(TIMED, f"{D},102,23:00Z,00:30Z", name="utc.csv")
    assert "1 already known" in home.ingest(TIMED, f"{E},102,01:00+02:00,02:30+02:00")
    home.ok("export", "flights", export := home.files / "new" / "flights.csv")
    assert "23:00:00Z" in export.read_text("utf-8")
    assert "0 recorded" in home.ok("ingest", export)


def test_ids_that_start_again_each_month_move_nothing(home):
    home.ingest(IDS, f"{D},102,1.5,1", f"{E},102,2,2")
    april = IDS, "2026-04-06,103,1,1", "2026-04-07,102,1,2"
    assert '--column "id=ignore"' in refusal(home, *april)
    home.ingest(*april, flags=["--add"])
    assert "0 recorded" in home.ingest(*april, flags=["--column", "id=ignore"])
    home.ingest(IDS, f"{D},102,1.5,1", "2026-02-03,102,3,2")
    assert flown(home) == {"102": 5.5, "103": 1}


def test_legs_are_sent_and_corrected_one_by_one(home):
    for leg, hours in (1, 1), (2, 1), (2, 1.5):
        home.ingest(f"{IDS},leg", f"{D},102,{hours},S1,{leg}")
    assert flown(home) == {"102": 2.5}
    home.ok("export", "flights", export := home.files / "flights.csv")
    assert "2 already known" in home.ok("ingest", export)


def test_a_sortie_that_is_cancelled_after_all_is_taken_back(home):
    home.ingest(IDS, f"{D},102,1,S1", f"{D},103,2,")
    home.ingest(f"{IDS},status", f"{D},102,1,S1,cancelled")
    assert "--replace" in refusal(home, f"{PLAIN},status", f"{D},103,2,cancelled")
    home.ingest(f"{PLAIN},status", f"{D},103,2,cancelled", flags=REPLACE)
    assert flown(home) == {}


def test_a_gap_in_a_meter_raises_an_alert_until_something_explains_it(home):
    home.ingest(METERS, f"{D},102,402.0,403.0", f"{D},102,400.0,401.8")
    assert alerts(home, "meter_gap") == []
    home.ingest(METERS, "2026-04-09,102,409.0,410.0", name="april.csv")
    assert "6.0 h" in alerts(home, "meter_gap")[0]
    home.ingest(PLAIN, "2026-03-20,102,5.8", name="late.csv")
    assert alerts(home, "meter_gap") == []
    home.ingest(METERS, "2026-04-12,102,420.0,421.0", name="april.csv")
    home.ok("aircraft", "set", "102", "--hours", 119, "--reason", "logbook")
    assert alerts(home, "meter_gap") == []


def test_a_meter_does_not_run_through_the_same_readings_twice(home):
    home.ingest(METERS, f"{D},102,400.0,401.5", name="monday.csv")
    assert "same readings" in refusal(home, METERS, f"{E},102,400.0,401.5")
    home.ingest(METERS, f"{E},102,400.0,401.5", flags=REPLACE)
    assert flown(home) == {"102": 1.5}


def test_an_unlikely_sortie_counts_with_a_warning(home):
    home.ok("aircraft", "down", "103", "--from", D, "--to", E)
    rows = f"{D},102,11", f"{E},103,1", f"{D},203,1", "2026-03-04,103,1"
    [file] = home.json("ingest", home.write("log.csv", PLAIN, *rows))["files"]
    for warning, cause in zip(file["warnings"], ["very long", "down", "in a dock"], strict=True):
        assert cause in warning
    assert "3 warnings" in home.json("log")["imports"][0]["summary"]


def test_a_fleet_table_may_give_totals_or_an_overflight(home):
    totals = f"{FLEET},Airframe hours,Next inspection due"
    home.ingest(totals, f"102,Red,{D},3200.5,3250", f"103,Red,{D},812:30,810")
    home.ingest(f"{FLEET},Hours left,Next due date", f"101,Red,{D},-1.5,2027-01-31")
    aircraft = home.state().aircraft
    assert (home.hours("102"), str(aircraft["101"].due)) == (49.5, "2027-01-31")
    assert [aircraft[tail].overflown / HOUR for tail in ("101", "103")] == [1.5, 2.5]
    assert "leaves 49.5 h" in refusal(home, f"{totals},Hours left", f"102,Red,{E},3200.5,3250,60")
    home.ok("export", "fleet", export := home.files / "out.csv")
    assert "0 recorded" in home.ok("ingest", export)


def test_a_log_that_shows_when_the_check_is_due_is_still_a_log(home):
    home.ingest(f"{FLEET},Flight hours,Inspection due", f"102,Red,{D},1.5,3250")
    assert home.hours("102") == 138.5


def test_a_near_miss_of_a_squadron_is_that_squadron_or_is_refused(home):
    fleet = f"{FLEET},residual hours"
    spellings = "12 Sqn", "12 Sqn.", "No. 12 Squadron", "13 Sqn", "red."
    home.ingest(fleet, *(f"30{n},{name},{D},50" for n, name in enumerate(spellings)))
    assert list(home.state().squadrons) == ["12 Sqn", "13 Sqn", "Blue", "Red"]
    assert '[squadrons."Bleu"]' in refusal(home, fleet, f"400,Bleu,{D},50")
    with (home.path / "planner.toml").open("a", encoding="utf-8") as settings:
        settings.write('[squadrons."Bleu"]\n')
    home.ingest(fleet, f"400,Bleu,{D},50")
    assert "Bleu" in home.state().squadrons
