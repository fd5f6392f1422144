"""A file takes the place of an import through the browser and the API."""

from tests.support.night import FLIGHTS
from tests.support.web import words

KEPT, DROPPED = "2026-03-02,102,1", "2026-03-09,102,2"


def test_a_clerk_is_offered_the_correction_and_may_correct_only_their_own(home, server):
    red, blue = (server.person(name, "squadron", name) for name in ("Red", "Blue"))
    file = {"file": ("log.csv", f"{FLIGHTS}\n{KEPT}\n{DROPPED}")}
    number = red.api("POST", "ingest", files=file).json()["files"][0]["import_id"]
    other = {"file": ("log.csv", f"{FLIGHTS}\n2026-03-02,201,1")}
    refused = blue.api("POST", "ingest", files=other, data={"corrects": number})
    assert refused.status_code == 422 and "has sent no file" in refused.text

    review = red.upload(FLIGHTS, KEPT)
    assert f"Correct import {number}" in words(review) and "--corrects" not in review.text
    shown = red.get(review.url.path, params={"corrects": number})
    assert "Removed 102 on 9 Mar 2026: flew 2.0 h" in words(shown)
    red.submit(f"{review.url.path}/record", corrects=number)
    assert home.hours("102") == 139
    red.api("POST", "ingest", files=file, data={"corrects": number})
    assert home.hours("102") == 137


def test_a_clerks_layout_is_their_squadrons_and_the_officer_amends_and_removes_it(home, server):
    red, officer = server.person("Red", "squadron", "Red"), server.officer()
    path = red.upload(FLIGHTS, "2026-03-02,102,1.30").url.path
    red.submit(f"{path}/record", header="hours", field="", unit="h.mm", save_as="ops")
    assert "For the files of Red with exactly" in words(officer.get("/layouts"))
    officer.submit("/layouts/amend", name="Red: ops", squadron="Red", date_order="mdy")
    [layout] = officer.api("GET", "layouts").json()["layouts"]
    assert (layout["date_order"], layout["units"]) == ("mdy", {"hours": "h.mm"})
    assert "No layout is saved" in words(officer.submit("/layouts/remove", name="Red: ops"))


def test_a_downtime_that_overlaps_offers_to_end_the_first(server):
    officer = server.officer()
    officer.submit("/aircraft/down", tail="102", day="2026-03-02", last="2026-04-28")
    page = officer.submit("/aircraft/down", tail="102", day="2026-03-05", last="2026-03-13")
    assert "If it is the same fault, record that one again from 2 Mar" in words(page)
    assert "/aircraft/down?tail=102&amp;day=2026-03-02&amp;last=2026-03-13" in page.text
