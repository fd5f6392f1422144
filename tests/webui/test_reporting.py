"""A squadron's clerk reports by forms. 102 starts with 140 h, and 103 with 260 h."""

import re
from datetime import UTC, datetime, timedelta
from html import unescape

import pytest

from tests.support.browser import CHROMIUM, chromium
from tests.support.night import FLIGHTS
from tests.support.scheduled import scheduled_wing
from tests.support.web import served, words

TODAY = datetime.now(UTC).date()


@pytest.fixture
def red(server):
    return server.person("Red ops", "squadron", "Red")


def type_sortie(clerk, tail="102", hours="1.5", day=TODAY, **more):
    form = clerk.get("/report/sortie")
    return clerk.fill_in(form, "/report/sortie", tail=tail, hours=hours, day=str(day), **more)


def rows_sent(clerk) -> list[str]:
    return re.findall(r'name="entry" value="(\d+)"', clerk.get("/report/sent").text)


def test_a_sortie_counts_once_though_tapped_twice_and_logged_and_its_twin_counts_too(home, red):
    form, typed = red.get("/report/sortie"), {"tail": "102", "hours": "1:30", "day": str(TODAY)}
    red.fill_in(form, "/report/sortie", **typed)
    assert "was counted once" in words(red.fill_in(form, "/report/sortie", **typed))
    assert home.hours("102") == 138.5

    question = type_sortie(red)
    assert "102 has a sortie of 1.5 h" in words(question) and home.hours("102") == 138.5
    red.confirm(question)
    red.confirm(question)
    assert home.hours("102") == 137

    times = ("08:10", "11:00", "15:00")
    home.ingest(f"{FLIGHTS},takeoff", *(f"{TODAY},102,1.5,{time}" for time in times))
    assert home.hours("102") == 135.5


def test_a_sortie_that_cannot_be_is_refused_by_its_field_and_a_long_one_is_asked_about(home, red):
    page = type_sortie(red, hours="90")
    assert re.search(r'name="hours" value="90".*?class="error">[^<]*at most 24 h', page.text, re.S)
    assert "is in the future" in words(type_sortie(red, day=TODAY + timedelta(2)))
    assert "sortie of 15.0 h is very long" in words(type_sortie(red, hours="15"))
    assert 'name="hours" value="15"' in red.get("/report/sortie").text
    type_sortie(red, takeoff="08:00")
    assert "cannot fly both at once" in words(type_sortie(red, hours="1", takeoff="08:30"))
    assert home.hours("102") == 138.5


def test_a_row_of_a_file_is_corrected_and_taken_back_and_each_can_be_undone(home, red):
    log = f"{FLIGHTS},id", f"{TODAY},102,4,A1", f"{TODAY},103,2,A2"
    red.submit(f"{red.upload(*log).url.path}/record")
    form = red.get("/report/sortie", params={"entry": rows_sent(red)[1]})
    question = red.fill_in(form, "/report/correct", tail="102", hours="1.4", day=str(TODAY))
    assert "136.0 h" in words(question) and "138.6 h" in words(question)
    red.confirm(question)
    home.ingest(*log)
    assert (home.hours("102"), home.hours("103")) == (138.6, 258)

    done = red.confirm(red.submit("/report/take-back", entry=rows_sent(red)[1]))
    assert home.hours("103") == 260
    red.confirm(red.fill_in(done, "/report/undo"))
    assert home.hours("103") == 258


def test_a_fault_lasts_until_the_day_before_its_estimate_or_until_it_is_back(home, red):
    since, expected = TODAY - timedelta(2), TODAY + timedelta(5)
    fault = {"tail": "102", "day": str(since), "reason": "hydraulic leak"}
    assert "Nobody has said when" in words(red.submit("/report/broken", **fault))
    page = red.submit("/report/broken", **fault, expected=str(expected))
    [down] = home.state().downtimes
    assert (down.day, down.last_day) == (since, TODAY + timedelta(4))
    assert "No aircraft of Red is on record as broken" in words(red.fill_in(page, "/report/back"))
    assert not home.state().downtimes


def test_a_squadron_sees_and_touches_only_its_own_and_the_officer_any(home, server, red):
    officer = server.officer()
    blue = {"tail": "201", "hours": "2", "day": str(TODAY)}
    officer.submit("/report/sortie?squadron=Blue", **blue)
    number, before = home.last_import(), home.json("log")
    [entry] = re.findall(r'"entry" value="(\d+)"', officer.get("/report/sent?squadron=Blue").text)
    assert home.hours("201") == 88 and not rows_sent(red)

    assert red.submit("/report/sortie?squadron=Blue", **blue).status_code == 403
    assert red.get("/report/sortie", params={"entry": entry}).status_code == 404
    for form in ("sortie", "broken", "back"):
        page = red.submit(f"/report/{form}", **blue, back="/report/sent")
        assert '"201" is no aircraft of Red' in words(page)
    for form in ("correct", "take-back", "undo"):
        fields = blue | {"tail": "102", "entry": entry, "number": number, "confirmed": "true"}
        page = words(red.submit(f"/report/{form}", **fields, back="/report/sent"))
        assert "Nothing was changed" in page and "201" not in page and "Blue" not in page
    assert "Nothing was changed" in words(red.submit("/report/undo", number=1, confirmed="true"))
    assert home.json("log") == before


def test_the_schedule_is_ticked_off_with_the_tail_and_the_hours_that_flew(tmp_path):
    home = scheduled_wing(tmp_path, ",daily,Red,Early,08:30,1,1,,,", ",daily,Red,Late,15:00,2,1,,,")
    home.ok("replan")
    home.ok("reschedule", "--days", 2, "--time-limit", 1)
    before = home.hours("103")
    with served(home.path) as server:
        red = server.person("Red ops", "squadron", "Red")
        fault = {"day": str(TODAY - timedelta(3)), "expected": str(TODAY)}
        red.submit("/report/broken", tail="102", **fault)
        home.ok("reschedule", "--days", 2, "--time-limit", 1)
        assert "102 is back" in words(red.submit("/report/back", tail="102"))
        assert "out of date" not in words(red.get("/schedule"))
        form = red.get("/report/schedule")
        late = unescape(re.search(r'name="flown2" value="([^"]*)"', form.text)[1])
        ticked = {"flown2": late, "tail2": "103", "hours2": "1.8", "tail1": "101", "hours1": "1"}
        page = red.fill_in(form, "/report/schedule", **ticked)
        assert "Flown 15:00 Late : 103, 1.8 h" in words(page) and 'name="flown1"' in page.text
        assert "ticked off or rescheduled" in words(red.fill_in(page, "/report/schedule", **ticked))
        schedule = words(red.get("/schedule"))
        assert re.search("Today.*15:00 Late 103 flew 1.8 h.*Tomorrow", words(red.get("/")))
        # The same tail and hours in another sortie of the schedule are no slip.
        early = unescape(re.search(r'name="flown1" value="([^"]*)"', form.text)[1])
        red.fill_in(page, "/report/schedule", flown1=early, tail1="103", hours1="1.8")
    assert "15:00 Late 103 flew 1.8 h" in schedule and "Late: flew 1.8 h" in schedule
    home.ingest(f"{FLIGHTS},takeoff", f"{TODAY},103,1.8,17:45")
    assert home.hours("103") == pytest.approx(before - 3.6)


# Each control that is less than 44 px high, and whatever is off the screen or must be scrolled to.
_OUT_OF_REACH = """() => [...document.querySelectorAll("a, button, summary, select, .wide, .tick")]
  .filter((each) => each.checkVisibility() && !each.closest("svg, .skip"))
  .filter((each) => {
    const box = each.getBoundingClientRect();
    if (each.matches(".wide")) return each.scrollWidth > box.width + 1;
    return box.height < 43.5 || box.right > innerWidth;
  })
  .map((each) => each.textContent.trim().slice(0, 40))"""


@pytest.mark.long
@pytest.mark.skipif(CHROMIUM is None, reason="It needs Chromium.")
def test_on_a_phone_every_control_of_a_clerks_pages_is_on_the_screen_and_44_px_high(tmp_path):
    home = scheduled_wing(tmp_path, ",daily,Red,Early,08:30,1,2,,,")
    home.ok("replan")
    home.ok("reschedule", "--days", 4, "--time-limit", 1)
    home.ok("aircraft", "down", "103", "--from", TODAY + timedelta(1), "--reason", "leak")
    with served(home.path) as server, chromium() as browser:
        page = browser.new_page(viewport={"width": 390, "height": 800})
        page.goto(f"{server.url}/sign-in?token={server.grant('Red ops', 'squadron', 'Red')}")
        page.get_by_role("link", name="Report", exact=True).click()
        page.locator("[name=hours1]").fill("1.2")
        page.get_by_role("button", name="Record them").dblclick()
        page.get_by_role("button", name="Undo").wait_for()
        assert page.evaluate(_OUT_OF_REACH) == []
        reports = (f"/report/{name}" for name in ("sortie", "broken", "back", "sent"))
        for path in ("/", "/schedule", "/due", *reports):
            page.goto(server.url + path)
            assert page.evaluate(_OUT_OF_REACH) == [], path
    assert home.state().flown_by_squadron["Red"] == 1.2 * 3600


@pytest.mark.parametrize("role", ["squadron", "officer"])
def test_an_aircraft_that_was_expected_today_is_asked_about_until_one_press_says_yes(
    home, server, red, role
):
    client, asked = red if role == "squadron" else server.officer(), "was expected back today"
    fault = {"day": str(TODAY - timedelta(3)), "expected": str(TODAY), "reason": "leak"}
    for tail in ("102", "103"):
        red.submit("/report/broken", tail=tail, **fault)
    assert "Is 102 back?" in words(red.get("/report/back"))
    type_sortie(red, tail="103")
    first = client.get("/")
    assert f"102 {asked}" in words(first) and f"103 {asked}" not in words(first)
    assert "102" not in words(server.person("Blue ops", "squadron", "Blue").get("/"))

    no = unescape(re.search(r'href="([^"]*)">give a new estimate', first.text)[1])
    assert f'value="{fault["day"]}"' in client.get(no).text and '"leak"' in client.get(no).text
    yes = unescape(re.search(r'formaction="([^"]*)">Say that it is', first.text)[1])
    assert "102 is back." in words(client.submit(yes, back="/"))
    assert asked not in words(client.get("/")) and not home.state().downtimes


def test_a_clerk_is_told_what_happened_in_plain_words(red):
    told = words(type_sortie(red, hours="3:10"))
    assert "102 flew 3.17 h on" in told and "136.8 h left" in told
    question = red.submit("/report/take-back", entry=rows_sent(red)[0])
    assert "This takes back: 102 flew" in words(question)
    broken = words(red.submit("/report/broken", tail="103"))
    assert "103 is down from" in broken and "Give an estimate ." in broken
    pages = told, broken, words(red.confirm(question)), words(red.get("/report/sent"))
    assert not any(re.search(r"\bimport\b|\brows?\b|cancelled", each) for each in pages)
