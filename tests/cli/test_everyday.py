"""The plan of a live wing through ordinary mishaps, as its squadrons see it."""

from datetime import date

from python_calamine import CalamineWorkbook

from tests.support.wing import small_wing

AUTO = '[solver]\nmethod = "auto"'


def on(day):
    return "--as-of", f"2026-{day}"


def planned(tmp_path, config="", **options):
    home = small_wing(tmp_path, f"{config}\n{AUTO}", wing="horizon = 8", **options)
    return home, home.json("replan", *on("03-01"))


def row_of(plan, tail):
    return next(row for row in plan["aircraft"] if row["tail"] == tail)


def entries(plan):
    return {row["tail"]: row["entries"] for row in plan["aircraft"]}


def alerts(home, day):
    return {each["kind"]: each["message"] for each in home.json("status", *on(day))["alerts"]}


def test_every_month_is_planned_in_full(tmp_path):
    _, plan = planned(tmp_path)
    assert {hours for row in plan["squadrons"] for hours in row["flight_hours"]} == {40}


def test_a_squadron_that_is_behind_is_not_told_to_make_it_up_on_the_last_weekend(tmp_path):
    home, _ = planned(tmp_path, required=66)
    home.ingest("date,tail,hours", "2026-05-05,102,6", "2026-05-06,103,5")
    # 29 May is the last of its 21 flying days, and twice a usual day is 6.2 h.
    for day, most in (("05-29", 6.2), ("05-30", 0)):
        red = next(r for r in home.json("replan", *on(day))["squadrons"] if r["name"] == "Red")
        assert red["flight_hours"][0] == most
        assert red["shortfall_hours"][0] > 40
        assert "out of reach" in alerts(home, day)["behind"]


def test_behind_is_raised_as_soon_as_the_months_hours_are_out_of_reach(tmp_path):
    home, _ = planned(tmp_path, required=44)
    # At 4 h a day, 95% of 44 h take 11 flying days, and from 17 March there are 11.
    assert "behind" not in alerts(home, "03-17")
    assert "behind" in alerts(home, "03-18")


def test_half_an_hour_off_plan_moves_no_induction(tmp_path):
    fleet = "tail,squadron,residual_hours\n101,Red,12\n102,Red,150\n201,Blue,140\n202,Blue,280"
    home, before = planned(tmp_path, fleet=fleet)
    assert row_of(before, "101")["entries"][0] == 1
    start = row_of(before, "101")["stays"][0]["start"]
    home.ingest("date,tail,hours", "2026-03-02,101,5.5", "2026-03-03,101,6")
    after = home.json("replan", "--as-of", start)
    assert row_of(after, "101")["stays"][0]["start"] == start


def test_after_an_undo_the_plan_is_stale_and_its_moves_come_back(tmp_path):
    home, before = planned(tmp_path)
    home.ingest("date,tail,hours", *(f"2026-03-0{day},201,11" for day in range(2, 10)))
    mistake = home.last_import()
    assert entries(home.json("replan", *on("03-10"))) != entries(before)
    home.ok("undo", mistake)
    assert "was undone" in alerts(home, "03-10")["stale"]
    assert entries(home.json("replan", *on("03-10"))) == entries(before)
    assert "stale" not in alerts(home, "03-10")


def test_a_plan_that_is_months_old_is_stale_and_lists_nothing_under_this_month(tmp_path):
    home, _ = planned(tmp_path)
    assert "5 months old" in alerts(home, "08-10")["stale"]
    assert "Enters in August" not in home.ok("status", *on("08-10"))


def test_a_pin_fixes_the_day_and_a_day_off_is_refused(tmp_path):
    home, _ = planned(tmp_path)
    home.ok("pin", "101", "--on", "2026-05-12", *on("03-01"))
    assert row_of(home.json("replan", *on("03-01")), "101")["stays"][0]["start"] == "2026-05-12"
    assert "planner pin 102 --on 2026-09-14" in home.refused(
        "pin", "102", "--on", "2026-09-12", *on("03-01")
    )


def test_closed_docks_are_entered_for_the_month_that_they_are_closed_in(tmp_path):
    home, _ = planned(tmp_path)
    home.ingest("period,hours,closed docks", "2026-06,200,3", name="station-june.csv")
    stays = [s for row in home.json("replan", *on("03-01"))["aircraft"] for s in row["stays"]]
    assert stays and all(s["start"] > "2026-06-30" or s["end"] < "2026-06-01" for s in stays)


def test_a_squadrons_workbook_is_enough_to_work_from(tmp_path):
    home, _ = planned(tmp_path)
    home.ok("aircraft", "set", "102", "--due", "2026-11-20", "--reason", "card", *on("03-01"))
    home.ok("aircraft", "down", "103", "--from", "2026-05-04", "--to", "2026-05-08")
    home.ingest("date,tail,hours", "2026-03-10,102,7.5")
    home.ok("replan", *on("04-01"))
    book = CalamineWorkbook.from_path(next(home.path.glob("outbox/**/Red/latest.xlsx")))
    sheets = {name: book.get_sheet_by_name(name).to_python() for name in book.sheet_names}
    _, _, second, third = (
        dict(zip(sheets["Aircraft"][0], r, strict=True)) for r in sheets["Aircraft"]
    )
    assert (second["Hours left"], second["Due date"]) == (132.5, date(2026, 11, 20))
    assert third["Downtime"] == "down from 4 May through 8 May"
    by_label = {row[0]: row[2:] for row in sheets["Flight hours"]}
    assert by_label["Total"] == by_label["Required"] == [40] * 8
    assert sheets["This year"][1] == ["Red", "March 2026", 40, 7.5, 0, -32.5]
