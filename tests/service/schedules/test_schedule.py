import json
import runpy
from collections import Counter
from datetime import date, timedelta
from pathlib import Path

import pytest
from icalendar import Calendar

from benchmarks.schedule import flown
from benchmarks.tasked_wing import KINDS
from service.schedules.making import reschedule
from tests.support.night import at, configure, night
from tests.support.scheduled import AS_OF, MONDAY, TASKING, scheduled_wing, tails_on
from tests.support.shared import SHARED, needs_shared
from tests.support.wing import Home

EARLY, HOIST = ",Mon-Fri,Red,Early,08:30,1,2,,,", ",Mon-Fri,Red,Hoist,09:00,2,1,,hoist,"


def alerts(home, kind: str, day: str = MONDAY) -> list[str]:
    found = home.json("status", "--as-of", day)["alerts"]
    return [alert["message"] for alert in found if alert["kind"] == kind]


def test_with_no_tasking_the_sorties_come_to_the_requirement(tmp_path):
    home = scheduled_wing(tmp_path, config="[squadrons.Blue]\nsortie_hours = 2")
    schedule = home.json("reschedule", "--days", 30, *AS_OF)
    lengths = Counter((each["squadron"], each["hours"]) for each in schedule["sorties"])
    assert lengths == {("Red", 1.5): 27, ("Blue", 2): 20}
    assert all(each["made_up"] and each["tail"] for each in schedule["sorties"])
    assert schedule["unknown"] == [{"tail": "202", "checks": ["tyres"]}]
    assert "unknown" in home.ok("schedule", "--squadron", "blue", *AS_OF)
    assert alerts(home, "tasking") == []


def test_a_tasking_that_misses_the_requirement_raises_an_alert(tmp_path):
    home = scheduled_wing(tmp_path, HOIST)
    said = "The tasking of Red for March 2026 comes to 44.0 h, and its requirement is 40.0 h."
    [alert] = alerts(home, "tasking")
    assert alert.startswith(said)


def test_a_sortie_with_no_tail_says_what_would_cover_it(tmp_path):
    home = scheduled_wing(tmp_path, HOIST, hours_left={"101": 5})
    schedule = home.json("reschedule", "--days", 5, *AS_OF)
    whys = {s["date"]: s["why"] for s in schedule["sorties"] if not s["tail"]}
    assert list(whys) == ["2026-03-04", "2026-03-05"]
    cause = "no hoist aircraft is free: 101's 50 h check would have to start by Tue 3 Mar"
    assert whys["2026-03-05"] == cause
    assert cause in " ".join(home.ok("schedule", *AS_OF).split())


def why_on(home, day: str) -> str:
    sorties = home.json("reschedule", "--days", 4, *AS_OF)["sorties"]
    return next(each["why"] for each in sorties if each["date"] == day and not each["tail"])


def test_a_slot_is_blamed_only_where_others_hold_the_line(tmp_path):
    home = scheduled_wing(tmp_path, HOIST, hours_left={"101": 1})
    home.ok("fix", "201", "--on", MONDAY, "--check", "50 h", *AS_OF)
    assert why_on(home, "2026-03-04").endswith("101's 50 h check needs a slot by Mon 2 Mar")


def test_a_check_is_not_offered_for_a_day_on_which_its_aircraft_has_flown(tmp_path):
    home = scheduled_wing(tmp_path, HOIST, hours_left={"101": 3})
    home.ingest("date,tail,hours", f"{MONDAY},101,2")
    red = reschedule(at(home, f"{MONDAY} 12:00"), pytest.fail, days=3).of_squadron("Red").to_json()
    assert "cannot be done in time" in red["sorties"][-1]["why"]


def test_a_repair_is_not_offered_alone_where_a_check_is_due_too(tmp_path):
    home = scheduled_wing(tmp_path, HOIST, hours_left={"101": 1})
    home.ingest("tail,from", f"101,{MONDAY}", name="down.csv")
    assert why_on(home, MONDAY).endswith("101 back from repair, and its 50 h check done")


def test_a_go_that_outnumbers_its_squadron_says_so(tmp_path):
    home = scheduled_wing(tmp_path, EARLY, HOIST, hours_left={"102": 0})
    said = home.ingest(TASKING, f"{MONDAY},,Red,Exercise,06:00,1,4,,,", name="more.csv")
    said = " ".join(said.split())
    assert "4 aircraft are asked for, and Red has 3" in said
    assert "its weekly Early and Hoist are not flown" in said
    assert why_on(home, MONDAY).endswith("and the squadron has only 3 aircraft")


def test_a_check_that_has_begun_goes_on_and_the_due_list_follows_the_schedule(tmp_path):
    home = scheduled_wing(tmp_path, HOIST, hours_left={"101": 1})
    first = home.json("reschedule", *AS_OF)["checks"][0]
    assert (first["tail"], first["start"], first["end"]) == ("101", MONDAY, "2026-03-03")
    item = home.json("due", "--tail", "101", *AS_OF)["items"][0]
    assert (item["forecast_date"], item["scheduled_for"]) == ("2026-03-04", MONDAY)
    assert home.json("reschedule", "--as-of", "2026-03-03")["checks"][0] == first


def test_only_news_that_departs_from_the_schedule_makes_it_out_of_date(tmp_path):
    home = scheduled_wing(tmp_path, EARLY)
    one, other = tails_on(home.json("reschedule", *AS_OF), MONDAY, "Early")
    home.ingest("date,tail,hours", f"{MONDAY},{one},1")
    assert alerts(home, "schedule") == []
    home.ingest("date,tail,hours", f"2026-03-01,{other},3", name="late.csv")
    home.ingest("tail,from", f"{one},2026-03-03", name="down.csv")
    tuesday = "--as-of", "2026-03-03"
    causes = [f"the log of {other} differs from it", f"{one} went down"]
    assert home.json("schedule", *tuesday)["out_of_date"] == causes
    assert home.json("schedule", "--squadron", "Blue", *tuesday)["out_of_date"] == []
    mended = home.json("reschedule", *tuesday)
    assert other in tails_on(mended, "2026-03-03", "Early")
    assert one not in {each["tail"] for each in mended["sorties"] + mended["spares"]}
    assert alerts(home, "schedule", "2026-03-03") == []
    configure(home, "slots = 1", "slots = 2")
    assert "the settings have changed" in alerts(home, "schedule", "2026-03-03")[0]


def test_what_has_been_flown_today_stays_as_flown(tmp_path):
    home = scheduled_wing(tmp_path, EARLY)
    (spare,) = [s["tail"] for s in home.json("reschedule", *AS_OF)["spares"] if s["date"] == MONDAY]
    home.ingest("date,tail,takeoff,hours", f"{MONDAY},{spare},08:40,1.2")
    home.ingest("tail,from", f"{spare},{MONDAY}", name="down.csv")
    red = reschedule(at(home, f"{MONDAY} 12:00"), pytest.fail).of_squadron("Red").to_json()
    assert [(s["date"], s["flown"]) for s in red["sorties"] if s["tail"] == spare] == [
        (MONDAY, True)
    ]


def test_a_fix_holds_until_it_is_freed_or_says_why_it_cannot(tmp_path):
    home = scheduled_wing(tmp_path, ",Mon-Fri,Red,Early,08:30,1,1,,,", HOIST)
    home.ok("fix", "103", "--on", "2026-03-04", "--sortie", "early", *AS_OF)
    home.ok("fix", "102", "--on", "2026-03-05", "--check", "50 h", *AS_OF)
    home.ok("fix", "102", "--on", "2026-03-06", "--check", "50 h", *AS_OF)
    for order, words in {
        ("102", "2026-03-04", "--sortie", "Early"): "all its places are fixed",
        ("102", "2026-03-04", "--sortie", "Hoist"): "it lacks hoist",
        ("102", "2026-03-09", "--sortie", "Early"): "during a check that is fixed",
        ("102", "2026-03-04", "--sortie", "Erly"): 'Did you mean "Early"?',
        ("201", "2026-03-07", "--check", "50 h"): "the line does not work on that day",
        ("201", "2026-03-09", "--check", "50 h"): "hold every slot",
        ("201", "2026-03-09", "--check", "phase"): "no such check to do on the line",
        ("201", "2026-03-01", "--check", "50 h"): "No schedule has 2026-03-01",
    }.items():
        assert words in home.refused("fix", order[0], "--on", *order[1:], *AS_OF)
    schedule = home.json("reschedule", *AS_OF)
    assert tails_on(schedule, "2026-03-04", "Early") == ["103"]
    fixed = [(c["tail"], c["start"], c["end"]) for c in schedule["checks"] if c["fixed"]]
    assert fixed == [("102", "2026-03-06", "2026-03-09")]
    home.ingest("tail,from", "103,2026-03-03")
    home.ok("free", "102", *AS_OF)
    schedule = home.json("reschedule", *AS_OF)
    assert schedule["notes"] == ["The fix of 103 to Early on 2026-03-04 is not kept: it is down."]
    assert schedule["checks"] == []
    assert "102 has no fix" in home.refused("free", "102", *AS_OF)


def test_each_night_a_squadron_gets_its_own_schedule_and_the_line_its_jobs(tmp_path):
    home = scheduled_wing(tmp_path, ",Mon,Red,=<b>Go,08:30,1,1,,hoist,", hours_left={"101": 0.5})
    assert night(home, MONDAY)
    files = {p.suffix: p.read_bytes() for p in home.path.glob("outbox/squadrons/Red/schedule.*")}
    assert files.keys() == {".html", ".xlsx", ".csv", ".ics", ".json"}
    assert not any(b"Blue" in content for content in files.values())
    assert json.loads(files[".json"]) == home.json("schedule", "--squadron", "Red", *AS_OF)
    assert b"=&lt;b&gt;Go" in files[".html"] and b",'=<b>Go," in files[".csv"]
    events = {
        str(e["summary"]): e["dtstart"].dt for e in Calendar.from_ical(files[".ics"]).walk("vevent")
    }
    assert str(events["=<b>Go: 101"]) == "2026-03-09 08:30:00+00:00"
    jobs = (home.path / "outbox/line/schedule.csv").read_text().splitlines()
    assert jobs[1:] == ["2026-03-02,2026-03-03,101,Red,50 h,2 working days"]


def test_a_schedule_outlives_a_renaming_and_a_restore(tmp_path):
    home = scheduled_wing(tmp_path, HOIST)
    home.ok("reschedule", *AS_OF)
    home.ok("backup", tmp_path / "kept.db")
    home.ok("aircraft", "rename", "101", "901", *AS_OF)
    assert tails_on(home.json("schedule", *AS_OF), MONDAY, "Hoist") == ["901"]
    home.ok("restore", tmp_path / "kept.db", "--replace")
    assert tails_on(home.json("schedule", *AS_OF), MONDAY, "Hoist") == ["101"]
    assert home.json("reschedule", *AS_OF)["id"] == 2


def test_the_flight_schools_example_gives_its_inspections_their_days(tmp_path):
    home, weeks = Home(tmp_path), [date(2026, 3, 2) + timedelta(7 * n) for n in range(16)]
    example = Path(__file__).parents[3] / "config" / "programmes" / "flight-school.toml"
    config = home.write("school.toml", example.read_text("utf-8"), "[solver]", 'method = "afh1"')
    due = "A,50 h,4", "A,100 h,54", "B,50 h,9", "B,100 h,9"
    tables = (
        home.write("fleet.csv", "tail,squadron,residual hours", "A,School,300", "B,School,400"),
        home.write("asked.csv", "squadron,period,hours", *(f"School,{w},30" for w in weeks)),
        home.write("station.csv", "period,hours", *(f"{week},60" for week in weeks)),
        home.write("due.csv", "tail,check,hours left", *due),
    )
    home.ok("init", *tables, "--config", config, *AS_OF)
    home.ok("replan", *AS_OF)
    jobs = {
        (c["tail"], c["check"], c["line_days"]) for c in home.json("reschedule", *AS_OF)["checks"]
    }
    assert jobs == {("A", "50 h", 1), ("B", "100 h", 2)}


@pytest.mark.long
@needs_shared
def test_an_outside_wing_beats_its_clerk_by_the_outside_referee_and_repeats(tmp_path):
    home, folder, as_of = Home(tmp_path), SHARED / "days" / "bunched", ("--as-of", "2027-02-01")
    home.ok("init", *folder.glob("*.csv"), "--config", folder / "planner.toml", *as_of)
    referee = runpy.run_path(str(SHARED / "tools" / "schedule_referee.py"))
    wing = referee["Wing"](folder)
    wing.follow(home.json("replan", "--method", "afh1", *as_of))
    schedule = home.json("reschedule", *as_of)
    ours, clerks = (referee["judge"](wing, s, 14) for s in (schedule, referee["clerk"](wing, 14)))
    assert schedule["method"] == "cpsat" and ours["violations"] == []
    assert ours["uncovered"] <= clerks["uncovered"] / 2 and clerks["uncovered"]
    again = home.json("reschedule", *as_of)
    assert all(again[key] == schedule[key] for key in ("sorties", "spares", "checks"))


@pytest.mark.long
def test_a_wing_flown_day_by_day_overruns_no_limit_that_it_knew_of():
    count = flown(KINDS["helicopter"], 1, 12, "afh1", seed=1)
    assert count["sorties"] == 60 and count["checks"] and not count["known overruns"]
