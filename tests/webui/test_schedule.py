from datetime import UTC, datetime, timedelta

import pytest

from service.access import derive
from tests.support.scheduled import scheduled_wing
from tests.support.web import words


@pytest.fixture
def home(tmp_path):
    rows = ",daily,Red,Early,08:30,1,1,,,", ",daily,Blue,Secret,09:00,1,1,,,"
    home = scheduled_wing(tmp_path, *rows)
    home.ok("replan")
    return home


def test_a_squadron_sees_only_its_own_schedule(home, server):
    red = server.person("Red ops", "squadron", "Red")
    assert "No schedule has been made yet" in words(red.get("/schedule"))
    home.ok("reschedule")
    home.ok("aircraft", "down", "201")
    key = derive(red.cookies[server.site.cookie_name], "calendar")
    paths = ["/schedule", f"/calendar/{key}.ics"]
    paths += [f"/schedule/download/{ending}" for ending in ("html", "csv", "ics", "json")]
    for answer in [*map(red.get, paths), red.api("GET", "schedule")]:
        assert "Early" in answer.text, answer.url
        assert not any(word in answer.text for word in ("Blue", "Secret", "went down"))
    assert red.get("/schedule?squadron=Blue").status_code == 403
    assert "201 went down" in words(server.officer().get("/schedule"))


@pytest.mark.long
def test_the_officer_fixes_a_tail_reschedules_and_frees_it(home, server):
    officer, day = server.officer(), str(datetime.now(UTC).date() + timedelta(2))
    home.ok("reschedule")
    fields = {"tail": "103", "day": day, "back": "/schedule"}
    assert "no Red sortie" in words(officer.submit("/schedule/fix", duty="08:30 Late", **fields))
    assert "out of date" in words(officer.submit("/schedule/fix", duty="08:30 Early", **fields))
    page = words(officer.finish(officer.submit("/reschedule")))
    assert "Early*" in page and "out of date" not in page
    assert "cancelled 103" in words(officer.submit("/schedule/free", name="Early", **fields))
    assert officer.api("POST", "free", params={"tail": "103"}).status_code == 422
