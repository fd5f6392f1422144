from datetime import UTC, datetime

import pytest

from tests.support.browser import CHROMIUM, chromium
from tests.support.flown import flown_wing
from tests.support.web import words
from tests.support.wing import MONTHS, Home


@pytest.fixture
def home(tmp_path, monkeypatch):
    """A year that begins in April, seen on 15 June. 102 was down for 15 days of it."""
    monkeypatch.setattr("service.wing.Wing.now", lambda _: datetime(2026, 6, 15, 9, tzinfo=UTC))
    home = flown_wing(tmp_path, "2026-06-12", wing="first_month = 4\nhorizon = 4")
    home.ingest("tail,from,to", "102,2026-03-25,2026-04-15", name="downtime.csv")
    home.ok("replan")
    return home


def test_every_front_has_one_outlook_and_a_squadron_sees_only_its_own(home, server):
    officer, blue = server.officer(), server.person("Blue ops", "squadron", "Blue")
    whole = home.json("outlook")
    assert officer.api("GET", "outlook").json() == whole
    assert home.json("status")["outlook"] == whole | {"plan": 1, "current": True}
    for periods in 1, 4:
        further = home.json("outlook", "--periods", periods)["squadrons"]
        assert [s["periods"][:3] for s in further] == [
            s["periods"][:periods] for s in whole["squadrons"]
        ]
    [own] = (each for each in whole["squadrons"] if each["name"] == "Blue")
    seen = blue.api("GET", "outlook").json()
    assert seen["squadrons"] == [own]
    assert (seen["history"]["hours"], seen["history"]["breaks"]) == (75 * 3 + 0.5, 0)
    assert blue.api("GET", "status").json()["outlook"]["history"] == seen["history"]
    assert blue.api("GET", "outlook", params={"squadron": "Red"}).status_code == 403
    for path in "/", "/outlook":
        assert "Likely 66 h of 88" in words(officer.get(path))
        assert "Likely 66 h of 88" in (shown := words(blue.get(path)))
        assert "Red" not in shown
    assert officer.get("/").text.count('<rect class="range"') == 3

    # The commander's page: April and May have 43 weekdays, and May 21.
    page = words(officer.get("/brief"))
    assert page.index("Results") < page.index("Outlook") < page.index("To decide")
    assert f"May 2026 {21 * 7 + 1} h of 176: 28 h short" in page
    assert f"2026/27, through May {43 * 7 + 1} h of 352: 50 h short" in page
    assert f"at home {1 - 15 / (6 * 75):.0%} of days" in page
    assert "Risks Blue will probably miss its hours in June 2026" in page
    home.ingest("squadron,period,hours", "Red,2026-07,100", name="surge.csv")
    home.ok("replan")
    assert "Red must fly 100 h in July 2026, not 88 h." in words(officer.get("/brief"))


@pytest.mark.long
@pytest.mark.skipif(CHROMIUM is None, reason="Chromium is not on the PATH")
def test_the_page_to_sign_is_one_sheet_when_six_squadrons_are_all_in_trouble(tmp_path):
    home, names = Home(tmp_path), [f"{number} Tactical Fighter Squadron" for number in range(1, 7)]
    fleet = (f"{name[0]}0{place},{name},{20 * place}" for name in names for place in (1, 2, 3))
    home.ok(
        "init",
        home.write("fleet.csv", "tail,squadron,residual_hours", *fleet),
        home.write(
            "needs.csv", "squadron,period,hours", *(f"{n},{m},90" for n in names for m in MONTHS)
        ),
        home.write("station.csv", "period,hours", *(f"{month},320" for month in MONTHS)),
        *("--config", home.write("given.toml", "[wing]\nhorizon = 3"), "--as-of", "2026-03-01"),
    )
    home.ok("replan", "--method", "afh1", "--as-of", "2026-03-01")
    home.ingest("date,tail,hours", *(f"2026-03-03,{name[0]}01,7" for name in names))
    home.ingest("tail,from,to", *(f"{name[0]}02,2026-04-02," for name in names), name="down.csv")
    home.ok("replan", "--method", "afh1", "--as-of", "2026-04-15")
    home.ok("brief", "--as-of", "2026-04-15")
    sheet = home.path / "approval" / "latest.html"
    assert "logs are missing from 6 squadrons" in sheet.read_text("utf-8")
    with chromium() as browser:
        page = browser.new_page()
        page.goto(sheet.as_uri())
        assert page.pdf(prefer_css_page_size=True).count(b"/MediaBox") == 1
