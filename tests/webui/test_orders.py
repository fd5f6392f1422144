"""The officer's orders by form. 102 starts with 140 h, and 203 with 100 h of work."""

import re
from datetime import UTC, datetime, timedelta

import pytest

from tests.support.missions import MISSIONS
from tests.support.night import night_wing
from tests.support.scheduled import scheduled_wing
from tests.support.web import served, words
from tests.support.wing import HOUR


@pytest.fixture
def home(tmp_path):
    return night_wing(tmp_path, "[checks.oil]\nhours = 50")


@pytest.fixture
def officer(server):
    return server.officer()


def test_no_check_is_done_by_default_and_hours_come_back_only_once_that_is_seen(home, officer):
    form = officer.get("/aircraft/done?tail=102")
    assert re.search(r'<option value="" selected>Choose', form.text)
    assert "Check: fill it in" in words(officer.fill_in(form, "/aircraft/done", check=""))
    assert "oil unknown 50.0 h left" in words(officer.fill_in(form, "/aircraft/done", check="oil"))

    question = officer.fill_in(form, "/aircraft/done", check="phase")
    assert re.search("140.0 h.*300.0 h", words(question)) and home.hours("102") == 140
    undo = re.search(r'href="(/undo/\d+)">Undo', officer.confirm(question).text)[1]
    assert home.hours("102") == 300
    officer.submit(undo)
    assert home.hours("102") == 140


def test_an_extension_of_5000_hours_is_doubted_and_one_of_a_tenth_is_not(home, officer):
    doubt = "An extension of 5000.0 h is 1,667% of the 300.0 h between checks."
    assert doubt in words(officer.submit("/aircraft/extend", tail="102", hours="5000", reason="HQ"))
    assert doubt in home.ok("aircraft", "extend", "102", "--hours", 5000, "--reason", "HQ")
    assert "Warning" not in home.ok("aircraft", "extend", "103", "--hours", 30, "--reason", "HQ")


def test_an_aircraft_is_added_worked_on_moved_renamed_and_retired(home, officer):
    def order(name, **fields):
        return words(officer.submit(f"/aircraft/{name}", confirmed="true", **fields))

    order("add", tail="104", squadron="Red", hours="77", day="2026-03-02")
    order("move", tail="104", squadron="Blue", day="2026-03-03")
    order("rename", tail="104", new="204", day="2026-03-04")
    order("totals", tail="204", total_hours="1200", reason="logbook")
    order("work", tail="203", hours="8", day="2026-03-02")
    assert "not in its phase check" in order("work", tail="102", hours="8")
    assert "Bring it back" in order("retire", tail="101")
    home.ingest("date,tail,work hours", "2026-03-02,203,8")
    fleet = home.state().aircraft
    assert (fleet["204"].squadron, home.hours("204"), "101" in fleet) == ("Blue", 77, False)
    assert (fleet["204"].hours_before, fleet["203"].residual_work) == (1200 * HOUR, 92 * HOUR)


def test_an_induction_says_first_that_the_hours_left_are_lost(officer):
    question = words(officer.submit("/aircraft/induct", tail="102"))
    assert "102 still has 140.0 h to fly. Those hours are lost" in question


def test_retiring_an_aircraft_that_is_planned_for_a_mission_says_so_first(tmp_path):
    (tmp_path / "other").mkdir()
    home = scheduled_wing(tmp_path / "other")
    home.ingest(MISSIONS, f"Gulf,{datetime.now(UTC).date() + timedelta(2)},,1,5,,,Red")
    home.ok("replan")
    [first, *_] = home.situation().view.tours
    with served(home.path) as server:
        question = server.officer().submit("/aircraft/retire", tail=first.tail)
    assert f"The plan has {first.tail} on Gulf" in words(question)


def test_a_new_aircraft_is_asked_for_its_other_checks_and_an_undo_says_what_went(home, officer):
    form = officer.submit("/aircraft/add", tail="104", squadron="Red", hours="77")
    assert "104 is in Red with 77.0 h left" in words(form) and "oil unknown" in words(form)
    done = officer.confirm(officer.fill_in(form, "/aircraft/set-check", hours="12", reason="book"))
    assert "oil unknown 12.0 h left" in words(done)
    done = officer.submit("/aircraft/extend", tail="102", hours="5", reason="HQ", confirmed="true")
    undone = officer.submit(re.search(r'href="(/undo/\d+)">Undo', done.text)[1])
    assert "Taken back: 102 may fly 5.0 h more before its phase check." in words(undone)
