"""A new user's first day, in Chromium, against `planner serve` in an empty folder."""

import csv
import signal
from datetime import datetime

import pytest
from playwright.sync_api import expect

from tests.support.browser import CHROMIUM, chromium
from tests.support.night import needs_linux, started
from tests.support.wing import Home

pytestmark = [needs_linux, pytest.mark.skipif(CHROMIUM is None, reason="It needs Chromium.")]

# Only so that a failure ends.
PATIENCE_MS = 120_000


def opened(browser, link, errors, **options):
    page = browser.new_context(**options).new_page()
    page.set_default_timeout(PATIENCE_MS)
    page.on("console", lambda message: message.type == "error" and errors.append(message.text))
    page.on("pageerror", lambda error: errors.append(str(error)))
    page.goto(link)
    assert "token" not in page.url
    return page


def press(page, name, role="button"):
    """By keyboard."""
    page.get_by_role(role, name=name, exact=True).press("Enter")


def sees(page, text):
    expect(page.locator("main")).to_contain_text(text, timeout=PATIENCE_MS)


def send_log(page, path):
    page.locator("input[type=file]").set_input_files(path)
    press(page, "Read the file")


@pytest.mark.long
def test_from_an_empty_folder_to_a_squadrons_download(tmp_path):
    home, errors, today = Home(tmp_path), [], datetime.now().astimezone().date()
    home.path.mkdir()
    with started(home, "serve", "--port", 0) as process, chromium() as browser:
        link = next(line for line in process.stdout if "token=" in line).strip()
        page = opened(browser, link, errors)

        with page.expect_download() as download:
            press(page, "Download a workbook to fill in")
        download.value.save_as(tmp_path / "wing.xlsx")
        page.get_by_label("Name", exact=True).fill('The "<b>1st</b>" Wing')
        page.locator("input[type=file]").set_input_files(tmp_path / "wing.xlsx")
        press(page, "See how it starts")
        sees(page, 'The "<b>1st</b>" Wing is ready to start')
        press(page, "Start the wing and make its first plan")
        sees(page, "Made plan 1")

        press(page, "Today", "link")
        press(page, "Add a log", "link")
        send_log(page, home.write("wrong.csv", "Date,Tail,Hours", f"{today},1O1,2"))
        sees(
            page, 'wrong.csv, row 2, column "Tail": there is no aircraft "1O1". Did you mean "101"?'
        )
        expect(page.get_by_role("button", name="Record it")).to_have_count(0)
        send_log(page, home.write("right.csv", "Date,Tail,Aloft for", f"{today},101,1.5"))
        page.get_by_label("What Aloft for holds").select_option("hours")
        press(page, "Read it again")
        sees(page, "58.5 h left")
        assert home.hours("101") == 60
        press(page, "Record it")
        sees(page, "Recorded right.csv")
        assert home.hours("101") == 58.5

        press(page, "Today", "link")
        press(page, "Replan")
        sees(page, "Made plan 2")
        assert not (home.path / "outbox" / "wing").exists()
        press(page, "Approve and send")
        sees(page, "Plan 2 approved")
        [first_entry, *_] = home.json("plan")["aircraft"][0]["entries"]
        later = home.json("plan")["period_names"][first_entry]
        press(page.get_by_role("navigation"), "Fleet", "link")
        press(page, "101", "link")
        page.get_by_text("Move its check").press("Enter")
        page.get_by_label("Or to the end of").select_option(later)
        press(page, "See what it costs")
        sees(page, "What it gives")
        assert home.json("snapshot").get("pins", []) == []
        press(page, "Adopt it")
        sees(page, "Plan 3 is the plan that was shown")
        plan = home.json("plan", 3)
        assert plan["aircraft"][0]["entries"][0] == first_entry + 1

        page.get_by_label("Approved by").fill("Wg Cdr Grey")
        press(page, "Approve and send")
        sees(page, "Plan 3 approved by Wg Cdr Grey, entered by officer.")
        assert (home.path / "outbox" / "wing" / "latest.html").exists()
        press(page, "Print for signature", "link")
        sees(page, "Approved by Wg Cdr Grey")
        page.go_back()

        press(page, "Wing", "link")
        page.get_by_role("link", name="Access").press("Enter")
        page.get_by_label("Name").fill("Ops")
        press(page, "Make a link")
        own_link = page.locator("#link").input_value()
        phone = opened(browser, own_link, errors, viewport={"width": 360, "height": 740})
        sees(phone, "1 Squadron")
        assert phone.evaluate("document.documentElement.scrollWidth") <= 360
        with phone.expect_download() as download:
            press(phone, "CSV", "link")
        with download.value.path().open(encoding="utf-8-sig") as file:
            assert {row["tail"] for row in csv.DictReader(file)} == {"101", "102", "103"}

        process.send_signal(signal.SIGTERM)
        out, err = process.communicate()
    assert errors == []
    assert (process.returncode, out) == (0, "")
    # A wing that is started in the browser plans at night, and its log has nothing else.
    assert [line.split()[2] for line in err.splitlines()] == ["Started", "Stopped."]
    assert {each["who"] for each in home.json("log")["imports"]} == {"officer"}
