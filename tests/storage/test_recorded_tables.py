import pytest

from tests.support.wing import Home, small_wing

TABLES = "fleet", "requirements", "station", "flights", "work", "downtime"


@pytest.mark.parametrize("ending", ["csv", "xlsx"])
def test_every_table_reads_back_unchanged(tmp_path, monkeypatch, ending):
    home = small_wing(tmp_path)
    home.ok("aircraft", "add", "007", "Red", "--hours", 77.77, "--as-of", "2026-03-02")
    home.ok("aircraft", "move", "103", "Blue", "--as-of", "2026-03-02")
    home.ok(
        "aircraft", "set", "201", "--due", "2026-09-09", "--reason", "x", "--as-of", "2026-03-02"
    )
    home.ok("aircraft", "down", "202", "--from", "2026-04-01", "--reason", "=1+1")
    home.ingest("date,tail,hours,id", "2026-03-03,007,1:07:31,01", "2026-03-03,102,9,02")
    home.ingest("date,tail,hours,id", "2026-03-03,102,1.125,02")
    home.ingest("date,tail,takeoff,landing", "2026-03-04,102,23:30,00:41")
    home.ingest("date,tail,work_hours,event", "2026-03-04,203,7.5,released")
    files = [tmp_path / f"exported-{table}.{ending}" for table in TABLES]
    for table, file in zip(TABLES, files, strict=True):
        home.ok("export", table, file)

    again = home.json("ingest", *files)
    assert [table["added"] for file in again["files"] for table in file["tables"]] == [0] * 6
    expected = home.json("snapshot", "--as-of", "2026-03-16")

    monkeypatch.delenv("PLANNER_DATABASE_URL", raising=False)
    copy = Home(tmp_path / "copy")
    copy.ok("init", *files, "--config", home.path / "planner.toml")
    assert copy.json("snapshot", "--as-of", "2026-03-16") == expected
