from datetime import date

from icalendar import Calendar

from tests.support.night import FLIGHTS, drop, night, night_wing


def events(home, summary):
    calendar = Calendar.from_ical((home.path / "outbox" / "station" / "latest.ics").read_bytes())
    found = calendar.walk("VEVENT")
    assert len({event["uid"] for event in found}) == len(found)
    return [event for event in found if event["summary"] == summary]


def test_an_induction_that_moves_keeps_its_event(tmp_path):
    home = night_wing(tmp_path)
    night(home, "2026-03-02")
    [before] = events(home, "Induction of 201")
    drop(home, "log.csv", FLIGHTS, *(f"2026-03-{day:02},201,9" for day in range(2, 11)))
    night(home, "2026-03-11")
    after = events(home, "Induction of 201")[0]
    assert date(2026, 3, 31) <= after.start < before.start
    assert (after["uid"], after["status"]) == (before["uid"], "CONFIRMED")
    assert after["sequence"] > before["sequence"]


def test_an_event_that_is_called_off_is_cancelled_and_one_that_took_place_is_not(tmp_path):
    home = night_wing(tmp_path)
    night(home, "2026-03-02")
    [planned] = events(home, "Induction of 101")
    assert events(home, "Release of 203")
    home.ok("aircraft", "retire", "101", "--as-of", "2026-03-03")
    drop(home, "work.csv", "date,tail,work_hours,event", "2026-03-02,203,100,released")
    night(home, "2026-03-03")
    [cancelled] = events(home, "Induction of 101")
    assert (cancelled["uid"], cancelled["status"]) == (planned["uid"], "CANCELLED")
    assert events(home, "Release of 203") == []


def test_a_calendar_with_no_events_still_has_a_component(tmp_path):
    fleet = "tail,squadron,residual_hours\n101,Red,290\n201,Blue,290"
    home = night_wing(tmp_path, fleet=fleet, required=1)
    night(home, "2026-03-02")
    content = (home.path / "outbox" / "station" / "latest.ics").read_bytes()
    assert [part.name for part in Calendar.from_ical(content).walk()] == [
        "VCALENDAR",
        "VTIMEZONE",
        "STANDARD",
    ]
    assert b"DTSTART:19700101T000000\r\nTZOFFSETFROM:+0000\r\nTZOFFSETTO:+0000" in content
