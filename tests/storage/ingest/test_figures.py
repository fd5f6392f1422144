import pytest

from tests.support.wing import FLEET, small_wing

DATED = "tail,squadron,residual_hours,date"


@pytest.fixture
def home(tmp_path):
    return small_wing(tmp_path)


def snapshot(home):
    return home.json("snapshot", "--as-of", "2026-04-01")


def test_a_fleet_table_sent_again_resets_nothing_and_adds_a_new_tail(home):
    home.ingest("date,tail,hours", "2026-03-02,102,5")
    home.ingest(FLEET + "104,Red,300,", flags=["--as-of", "2026-03-10"])
    assert (home.hours("102"), home.hours("104")) == (135, 300)
    assert "104" not in home.state("2026-03-09").aircraft


def test_a_dated_row_is_the_balance_at_the_start_of_its_day(home):
    home.ingest("date,tail,hours", "2026-03-09,102,5", "2026-03-10,102,2")
    home.ingest(DATED, "102,Red,100,2026-03-10")
    assert (home.hours("102", "2026-03-10"), home.hours("102")) == (100, 98)


def test_an_old_fleet_table_takes_back_a_correction_only_with_replace(home):
    home.ingest(DATED, "102,Red,100,2026-03-10")
    home.ingest(DATED, "102,Red,90,2026-03-10")
    home.ingest(DATED, "102,Red,100,2026-03-10")
    assert home.hours("102") == 90
    home.ingest(DATED, "102,Red,100,2026-03-10", flags=["--replace"])
    assert home.hours("102") == 100


def test_the_latest_requirement_holds_even_if_it_was_seen_before(home):
    for hours in (55, 40, 55):
        home.ingest("squadron,period,hours", f"red,2026-04-17,{hours}")
        assert snapshot(home)["squadrons"][1]["required_hours"][:2] == [hours, 40]


def test_new_station_hours_leave_a_closed_dock_closed(home):
    home.ingest("period,hours,docks", "2026-05,200,1")
    home.ingest("period,hours", "2026-05,150")
    instance = snapshot(home)
    assert (instance["station_hours"][1], instance["docks"][:3]) == (150, [3, 1, 3])


def test_weekly_figures_do_not_pass_for_a_month(home):
    weeks = home.write(
        "weeks.csv", "squadron,period,hours", "Red,2026-04-06,10", "Red,2026-04-13,10"
    )
    assert "row 3" in home.refused("ingest", weeks)


def test_a_requirement_for_an_unknown_squadron_is_refused(home):
    table = home.write("typo.csv", "squadron,period,hours", "Bleu,2026-04,10")
    assert 'Did you mean "Blue"?' in home.refused("ingest", table)


def test_a_downtime_table_closes_an_open_downtime(home):
    home.ingest("tail,from,to", "102,2026-04-01,")
    # With no end it is planned as a usual repair, which takes no whole period.
    assert "down" not in snapshot(home)["squadrons"][1]["aircraft"][1]
    home.ingest("tail,from,to", "102,2026-04-01,2026-05-31")
    assert snapshot(home)["squadrons"][1]["aircraft"][1]["down"] == [1, 2]
