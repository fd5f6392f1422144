"""No page names a flag, a command or a path, and each writes its dates for people."""

import re
from datetime import UTC, datetime, timedelta
from html import unescape
from urllib.parse import urlsplit

import httpx
import pytest

from tests.support.missions import MISSIONS
from tests.support.night import FLIGHTS, configure, drop
from tests.support.scheduled import scheduled_wing
from tests.support.web import served, words

TODAY = datetime.now(UTC).date()
FAULTS = {
    "a flag": r"(?<![\w-])--[a-z]",
    "a command": r"`|\bplanner (?:[a-z]+ --|aircraft|replan|reschedule|ingest|undo|daemon|doctor)",
    "a path": r"planner\.(?:toml|db)|(?<![\w/:])/[\w.-]+/[\w.-]+|\b(?:inbox|outbox|backups)/",
    # One in quotes is what somebody wrote, and an example shows what to write.
    "an ISO date": r"""(?<!["'“])(?<!such as )\b\d{4}-\d\d-\d\d\b""",
}
SETTINGS = """
[checks.annual]
months = 12
[checks.wash]
days = 30
squadrons = ["Green"]
[checks.overhaul]
hours = 900
station = "Depot"
duration_days = 40
[stations.Depot]
docks = 1
[delivery]
approval = true
"""
DOUBTFUL_FILES = (
    (FLIGHTS, "2026-03-03,102,90", "2026-03-03,777,1", "2026-03-04,102,3"),
    (FLIGHTS, "2026-03-04,102,3"),
    (FLIGHTS, "2026-03-20,102,15"),
    (f"{FLIGHTS},status", "2026-03-05,102,1,WX?"),
    ("date,tail,aloft for", "02/03/2026,102,2"),
    ("date,hours", "2026-03-05,1"),
    ("tail,from,to", f"103,{TODAY},{TODAY + timedelta(3)}"),
    ("tail,check,hours left", "101,pitot,3", "101,tyres,3"),
)


def troubled_wing(tmp_path):
    """A wing with a plan in force, one that awaits approval, held files and many alerts."""
    home = scheduled_wing(tmp_path, ",daily,Red,Early,08:30,9,2,,,", config=SETTINGS)
    home.ingest(MISSIONS, f"Gulf,{TODAY},,2,5,,pod,Blue")
    home.ingest(FLIGHTS, "2026-03-04,102,2", name="march.csv")
    home.ok("replan")
    home.ok("approve")
    home.ok("reschedule", "--days", 3, "--time-limit", 1)
    home.ok("pin", "201", "2", "--hours", "5")
    drop(home, "Red/late.csv", *DOUBTFUL_FILES[1])
    drop(home, "junk.csv", "nothing")
    home.ok("daemon", "--once")
    home.ingest(FLIGHTS, *(f"2026-03-{day},101,7" for day in range(10, 18)))
    home.ok("aircraft", "down", "103", "--from", TODAY - timedelta(2), "--reason", "leak")
    home.ok("aircraft", "set", "202", "--hours", 900, "--due", TODAY, "--reason", "slip")
    home.ok("aircraft", "induct", "201")
    configure(home, "[line]", "[squadrons.Green.check]\ninterval_hours = 50\n[line]")
    return home


def every_page(client, starts):
    """Yield each page that links lead to, and what each form answers when it is left empty.

    Of the pages that differ only in a number or in the values of a query, a few are enough.
    """
    waiting, seen = list(starts), {}

    def is_new(method, address, most):
        alike = seen.setdefault((method, re.sub(r"/\w*\d\w*", "", urlsplit(address).path)), set())
        if is_wanted := len(alike) < most and address not in alike:
            alike.add(address)
        return is_wanted

    while waiting:
        page = waiting.pop()
        yield page
        for link in map(unescape, re.findall(r'href="(/[^"#]*)', page.text)):
            is_file = re.search(r"/export/|/static/|/backup|/template|/download/(?!html)", link)
            most = 4 if re.match(r"/aircraft\?|/held/|/undo/|/uploads/", link) else 1
            if not is_file and is_new("GET", link, most):
                waiting.append(client.get(link, follow_redirects=True))
        is_question = "Nothing is changed yet" in page.text
        for action in map(unescape, re.findall(r'method="post" action="([^"]*)"', page.text)):
            is_harmless = re.match(r"/aircraft/|/report/|/schedule/|/whatif$|/steer", action)
            if is_harmless and not is_question and is_new("POST", action, 1):
                waiting.append(client.fill_in(page, action))


def words_of_its_own(page) -> str:
    """The text of a page, but for the top of a file, which is shown as it was written."""
    html = re.sub(r'(?s)<table class="sheet">.*?</table>', "", page.text)
    return words(httpx.Response(200, text=html))


@pytest.mark.long
def test_no_page_of_a_troubled_wing_has_a_flag_a_command_a_path_or_an_iso_date(tmp_path):
    home, found, shown = troubled_wing(tmp_path), {}, set()
    assert len({alert["kind"] for alert in home.json("status")["alerts"]}) >= 12
    with served(home.path) as server:
        clerk = server.person("Red ops", "squadron", "Red")
        viewer = server.person("Commander", "viewer")
        sending = (viewer, ()), (clerk, DOUBTFUL_FILES[:2]), (server.officer(), DOUBTFUL_FILES)
        for client, files in sending:
            starts = [client.get("/"), client.get("/nowhere"), *(client.upload(*f) for f in files)]
            for page in every_page(client, starts):
                shown.add(page.url.path)
                text = words_of_its_own(page)
                # An undo may be refused, with the reason.
                if page.status_code != 200 and not re.match("/nowhere|/undo/", page.url.path):
                    found["a dead end", page.url.path] = text[-300:]
                for fault, pattern in FAULTS.items():
                    for match in re.finditer(pattern, text):
                        around = text[max(0, match.start() - 40) : match.end() + 30]
                        found.setdefault((fault, re.sub(r"/\w*\d\w*", "", page.url.path)), around)
    assert not found, "\n".join(
        f"{fault} on {path}: {text}" for (fault, path), text in found.items()
    )
    assert {"/report/sent", "/aircraft/retire", "/plan", "/brief", "/records"} <= shown
