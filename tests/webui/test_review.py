"""Under review, a refused file is mended by pressing what its refusal offers."""

import re
from html import unescape

from tests.support.night import FLIGHTS, drop, night
from tests.support.web import words


def press(client, page, label):
    links = re.findall(r'<a class="step" href="([^"]*)">([^<]*)</a>', page.text)
    address = next(address for address, text in links if label in unescape(text))
    return client.get(unescape(address))


def record(client, page, **typed):
    form = re.search(r'(?s)action="([^"]*/record)"(.*?)</form>', page.text)
    hidden = re.findall(r'type="hidden" name="([^"]*)" value="([^"]*)"', form[2])
    fields = {name: [unescape(v) for n, v in hidden if n == name] for name, _ in hidden}
    return client.post(form[1], data=fields | typed, follow_redirects=True)


def test_a_clerk_says_what_a_status_means_passes_over_a_visitor_and_is_remembered(home, server):
    red = server.person("Red", "squadron", "Red")
    rows = "02/03/2026,102,1.5,OK", "03/03/2026,102,2,WX", "03/03/2026,G-ABCD,1,OK"
    page = red.upload(f"{FLIGHTS},status", *rows)
    for label in ("“WX” means not flown", "02/03/2026 is 2 March", "Pass over G-ABCD"):
        assert "--" not in words(page) and "planner.toml" not in words(page)
        page = press(red, page, label)
    record(red, page, save_as="ops")
    assert home.hours("102") == 138.5

    page = red.upload(f"{FLIGHTS},status", "04/03/2026,102,1,MX", "04/03/2026,G-ABCD,1,WX")
    page = press(red, page, "“MX” means flown")
    assert "Remember this in “ops”" in words(page)
    record(red, page, save_as="ops")
    [layout] = home.json("layouts")["layouts"]
    assert layout["states"] == {"WX": "not_flown", "MX": "flown"}
    assert (layout["other_tails"], home.hours("102")) == (["G-ABCD"], 137.5)


def test_the_reading_of_a_held_file_is_remembered_for_the_next_night(home, server):
    drop(home, "one.csv", f"{FLIGHTS},status", "2026-03-02,102,1.5,OK", "2026-03-03,102,2,WX")
    night(home, "2026-03-04")
    officer, [held] = server.officer(), home.json("inbox")["held"]
    page = press(officer, officer.get(f"/held/{held['import_id']}"), "“WX” means not flown")
    record(officer, page, save_as="ops")
    drop(home, "two.csv", f"{FLIGHTS},status", "2026-03-04,102,1,OK", "2026-03-05,102,2,WX")
    night(home, "2026-03-06")
    assert (home.json("inbox")["held"], home.hours("102")) == ([], 137.5)


def test_the_officer_sees_a_due_lists_new_checks_before_they_are_added(home, server):
    officer = server.officer()
    rows = (
        "Tail,Date,Item,Interval,Remaining",
        "101,2026-03-02,Oil,50 h,12",
        "101,2026-03-02,ELT,1 year,40 days",
    )
    page = officer.upload(*rows)
    offered = re.findall(
        r"<option[^>]*>([^<]*)", re.search(r'(?s)name="field".*?</select>', page.text)[0]
    )
    assert len(offered) < 20 and "hours left" in offered and "take-off time" not in offered
    page = press(officer, page, "Add the new checks")
    assert '"Oil": every 50 h, for Red "ELT": every 12 months, for Red' in words(page)
    assert "Oil" not in (home.path / "planner.toml").read_text()
    assert "Added 2 checks to the settings" in words(record(officer, page))
    assert "ELT" in words(officer.get("/due"))

    file = {"file": ("more.csv", f"{rows[0]}\n102,2026-03-02,Hook,6 months,9 days")}
    answer = officer.api("POST", "ingest", files=file, data={"add_checks": "true"}).json()
    assert answer["new_checks"] == [
        {"name": "Hook", "settings": {"months": 6, "squadrons": ["Red"]}}
    ]
