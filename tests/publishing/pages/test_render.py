import re
from contextlib import contextmanager

import pytest

from tests.support.browser import CHROMIUM, chromium
from tests.support.eventful import HTML, MARKUP, ON_THE_DAY, eventful_wing, hostile_wing
from tests.support.wing import small_wing

pytestmark = pytest.mark.skipif(CHROMIUM is None, reason="Chromium is not on the PATH")
A4_POINTS = (595, 842)


@pytest.fixture(scope="module")
def browser():
    with chromium() as launched:
        yield launched


@pytest.fixture
def new_database():
    """Tests here share a wing, which stays in its own SQLite file."""


@pytest.fixture(scope="module")
def eventful(tmp_path_factory):
    return eventful_wing(tmp_path_factory.mktemp("eventful"))


@contextmanager
def opened(browser, path, width=1000):
    """The page, which must neither complain nor ask for anything but itself."""
    page, noise = browser.new_page(offline=True, viewport={"width": width, "height": 800}), []
    for event in ("console", "pageerror", "dialog"):
        page.on(event, lambda happened: noise.append(happened))
    page.on("request", lambda request: noise.append(request.url))
    page.goto(path.as_uri())
    yield page
    page.close()
    assert noise == [path.as_uri()]


def latest(home, squadron=None):
    folder = f"squadrons/{squadron}" if squadron else "wing"
    return home.path / "outbox" / folder / "latest.html"


def texts(page, selector):
    return [" ".join(each.split()) for each in page.locator(selector).all_text_contents()]


@pytest.mark.long
@pytest.mark.parametrize("squadron", [None, "Red", "Blue"])
def test_a_page_has_the_plans_own_figures(browser, eventful, squadron):
    plan = eventful.json("plan")
    rows = [row for row in plan["aircraft"] if squadron in (None, row["squadron"])]
    totals = [each for each in plan["squadrons"] if squadron in (None, each["name"])]
    with opened(browser, latest(eventful, squadron)) as page:
        to_fly = zip(texts(page, ".tails tbody th"), texts(page, ".tails tbody .key"), strict=True)
        assert dict(to_fly) == {
            row["tail"]: f"{row['flight_hours'][0]} h" if row["flight_hours"][0] else "–"
            for row in rows
        }
        points = [point.split(": ")[1] for point in texts(page, "#forecast circle title")]
        assert [float(point.removesuffix(" h").replace(",", "")) for point in points] == [
            pytest.approx(sum(month), abs=0.501)
            for key in ("available", "bank_hours")
            for month in zip(*(each[key] for each in totals), strict=True)
        ]
        assert page.locator("#forecast circle.worst").count() == 2
        assert len(texts(page, "#flowchart rect")) == sum(row["tail"] != "203" for row in rows)
        slots = {label.rstrip("*") for label in texts(page, ".slot:not(.other)")}
        assert slots == {row["tail"] for row in rows if any(row["work_hours"])}


def test_the_wings_page_shows_each_real_fleet_rule(browser, eventful):
    with opened(browser, latest(eventful)) as page:
        assert texts(page, ".warning p") == ["201 is due for its check on 20 Apr, in 35 days."]
        (limits,) = texts(page, "#limits")
        for fact in (
            "(hail)",
            "pins cost",
            "201 enters on",
            "down to 2 in August",
            "2+ months",
        ):
            assert fact in limits
        assert "101*" in texts(page, ".slot") and "closed" in texts(page, ".closed")


@pytest.mark.long
@pytest.mark.parametrize(("squadron", "sheets"), [("Blue", 1), (None, 2)])
def test_a_page_prints_on_a4(browser, eventful, squadron, sheets):
    with opened(browser, latest(eventful, squadron)) as page:
        pdf = page.pdf(prefer_css_page_size=True)
    boxes = re.findall(rb"/MediaBox \[0 0 ([\d.]+) ([\d.]+)\]", pdf)
    assert 1 <= len(boxes) <= sheets
    assert {(round(float(width)), round(float(height))) for width, height in boxes} == {A4_POINTS}


def test_a_page_fits_a_phone(browser, eventful):
    with opened(browser, latest(eventful), width=390) as page:
        assert page.evaluate("document.documentElement.scrollWidth") == 390


@pytest.mark.long
def test_a_page_says_what_changed_and_warns_only_its_own_squadron(browser, tmp_path):
    home = small_wing(tmp_path)
    home.ok("pin", "102", "2026-03", "--hours", "1", "--as-of", "2026-03-01")
    home.ok("replan", "--as-of", "2026-03-01")
    home.ingest("date,tail,hours", "2026-03-12,102,9", "2026-03-13,101,21")
    home.ok("replan", *ON_THE_DAY)
    changes = home.json("diff", "--squadron", "Red")["changes"]
    with opened(browser, latest(home, "Red")) as page:
        assert texts(page, "#changes li") == [f"{c['what']}: {c['why']}" for c in changes]
        overflown, pin = texts(page, ".warning p")
        assert "101 is overflown by 1.0 h" in overflown and "but it has flown 9.0 h" in pin
        assert "(overtaken)" in texts(page, "#limits")[0]
    with opened(browser, latest(home, "Blue")) as page:
        assert texts(page, ".warning p") == ["Blue: hours unconfirmed since 1 Mar."]


def test_html_and_escape_codes_in_names_stay_text(browser, tmp_path):
    home, titles = hostile_wing(tmp_path), set()
    for path in (home.path / "outbox").rglob("latest.html"):
        with opened(browser, path) as page:
            assert page.locator("script, img, th b").count() == 0
            assert "\x1b" not in page.content()
            titles.update(texts(page, "h1, .tails tbody th"))
    wing = "</title><script>alert(1)</script> :smile:"
    assert titles == {wing, "Station", MARKUP, HTML, "[i]1", "<b>2", "{{3}}"}
