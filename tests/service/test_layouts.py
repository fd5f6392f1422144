"""A saved layout reads only the files that it was saved for, and can be changed."""

from service.night.intake import take_in
from service.wing import open_wing
from tests.support.night import drop, night_wing

HEAD = "Date,Tail,Hours"
OLD = '[tables.layouts.Old]\nheaders = ["Date", "Tail", "Hours"]\ntable = "flights"\n# Mine.\n'
OLD += 'units = { "Hours" = "h.mm" }'


def test_a_new_layout_is_for_exactly_its_headers_and_keeps_the_date_order(tmp_path):
    home = night_wing(tmp_path)
    home.ingest(HEAD, "13/03/2026,102,1.30", flags=["--unit", "Hours=h.mm", "--save-layout", "Ops"])
    home.ingest(HEAD, "02/04/2026,102,1.30")
    assert (home.hours("102", "2026-04-01"), home.hours("102")) == (138.5, 137)
    home.ingest(f"{HEAD},Pilot", "2026-03-02,201,1.50,Ann")
    assert home.hours("201") == 88.5
    decimal = home.write("blue.csv", HEAD, "2026-03-03,201,1.5")
    assert "look like decimal hours" in home.refused("ingest", decimal)


def test_a_layout_in_minutes_does_not_read_a_few_whole_hours(tmp_path):
    home = night_wing(tmp_path)
    flags = ["--unit", "Hours=minutes", "--save-layout", "Ops"]
    home.ingest(HEAD, "2026-03-02,102,90", flags=flags)
    whole = home.write("blue.csv", HEAD, "2026-03-03,201,2", "2026-03-03,202,3")
    assert "look like decimal hours" in home.refused("ingest", whole)


def test_a_layout_from_a_squadrons_folder_reads_only_that_squadrons_files(tmp_path):
    home = night_wing(tmp_path)
    drop(home, "Red/log.csv", HEAD, *(f"2026-03-0{n},102,1.{n}5" for n in (1, 3, 4)))
    take_in(open_wing(home.path), None)
    home.ok("accept", home.last_import(), "--unit", "Hours=h.mm", "--save-layout", "Red")
    drop(home, "Red/log.csv", HEAD, "2026-03-05,101,1.30")
    drop(home, "Blue/log.csv", HEAD, "2026-03-05,201,1.50")
    take_in(open_wing(home.path), None)
    home.ingest(HEAD, "2026-03-06,103,1.30")
    assert [home.hours(tail) for tail in ("101", "201", "103")] == [18.5, 88.5, 258.5]


def test_a_released_layout_matches_more_headers_but_never_a_work_log(tmp_path):
    home = night_wing(tmp_path, OLD)
    home.ingest(f"{HEAD},Pilot", "2026-03-02,102,1.30,Ann")
    assert home.hours("102") == 138.5
    assert "Read as work" in home.ingest(
        f"{HEAD},Event", "2026-03-02,203,8,", "2026-03-03,203,8,released"
    )
    by_mechanics = home.write("work.csv", f"{HEAD},Mechanic", "2026-03-04,203,8,Bo")
    assert "a record of work" in home.refused("ingest", by_mechanics)


def test_layouts_are_listed_amended_and_removed(tmp_path):
    home = night_wing(tmp_path, OLD)
    assert '"Hours" is in h.mm' in home.ok("layouts")
    home.ok("layouts", "amend", "old", "--unit", "Hours=minutes", "--squadron", "red", "--exact")
    [layout] = home.json("layouts")["layouts"]
    assert (layout["units"], layout["squadron"], layout["exact"]) == (
        {"Hours": "minutes"},
        "Red",
        True,
    )
    assert "# Mine." in (home.path / "planner.toml").read_text()
    home.ok("layouts", "remove", "Old")
    assert home.json("layouts") == {"layouts": []}
    assert "no saved layout" in home.refused("layouts", "remove", "Old")
