"""After any orders and logs, every page, download and route tells the same story of each tail."""

import random
import re
from collections import Counter
from datetime import date, timedelta

import pytest
from icalendar import Calendar

from tests.support.long import SOAK
from tests.support.story import (
    ANNUALS,
    HOURS_LEFT,
    Clock,
    csv_rows,
    planned_wing,
    said,
    sheet_rows,
    table_rows,
    text_of,
)
from tests.support.web import served

DAY = timedelta(days=1)
INTERVAL, WRITE_OFF = 300, 2


class EventfulWing:
    """It gives the wing orders and logs, and keeps its own book of what they must come to."""

    def __init__(self, home, clock, seed, approval):
        self.home, self.clock, self.random, self.approval = (
            home,
            clock,
            random.Random(seed),
            approval,
        )
        # An aircraft that is in its dock has None.
        self.left = dict(HOURS_LEFT) | {"203": None}
        self.annuals, self.down = dict(ANNUALS), {}
        self.in_force, self.newest, self.logs = 1, 1, 0
        # Only a replan or the next day settles the order of one aircraft's events.
        self.touched = set()

    def step(self):
        """Let some days pass, make two things happen, and perhaps plan again."""
        self.clock.day += self.random.choice([1, 1, 2, 5]) * DAY
        self.touched = set()
        events = [self.fly, self.fly, self.break_down, self.dock, self.dock, self.do_annual]
        for event in self.random.sample(events, 2):
            event()
            if self.random.random() < 0.3:
                self.replan()
        if self.newest != self.in_force and self.random.random() < 0.5:
            self.approve()

    def one_of(self, tails):
        tail = self.random.choice(sorted(set(tails) - self.touched) or [None])
        self.touched.add(tail)
        return tail

    def fly(self):
        if tail := self.one_of(tail for tail, left in self.left.items() if left):
            hours = min(self.left[tail], self.random.randint(1, 9))
            self.logs += 1
            row = f"{self.clock.day},{tail},{hours}"
            self.home.ingest("date,tail,hours", row, name=f"log-{self.logs}.csv")
            self.left[tail] -= hours

    def break_down(self):
        today = self.clock.day
        if tail := self.one_of(t for t in self.left if self.down.get(t, date.min) < today - DAY):
            self.down[tail] = today + self.random.choice([2, 40]) * DAY
            self.home.ok("aircraft", "down", tail, "--from", today, "--to", self.down[tail])

    def dock(self):
        tail = self.one_of(self.left)
        is_in = self.left[tail] is None
        self.home.ok("aircraft", "release" if is_in else "induct", tail)
        self.left[tail] = INTERVAL if is_in else None

    def do_annual(self):
        if tail := self.one_of(t for t, due in self.annuals.items() if due <= self.clock.day):
            self.home.ok("aircraft", "done", tail, "annual")
            self.annuals[tail] = date.max

    def replan(self):
        self.home.ok("replan")
        self.newest += 1
        self.in_force = self.in_force if self.approval else self.newest

    def approve(self):
        outcome = self.home.run("approve")
        assert outcome.code == 0 or "the record rules out" in outcome.err
        self.in_force = self.in_force if outcome.code else self.newest

    def states_of(self, tail):
        """The states that the book allows. The plan decides on an aircraft's last hours."""
        if not self.left[tail]:
            return {"grounded"}
        is_down = self.down.get(tail, date.min) >= self.clock.day
        is_overdue = self.annuals[tail] <= self.clock.day
        state = "overdue" if is_overdue else "down" if is_down else "available"
        return {state, "grounded"} if self.left[tail] <= WRITE_OFF else {state}


def check_against_the_book(story, status):
    month_end = (story.clock.day.replace(day=28) + 4 * DAY).replace(day=1) - DAY
    assert (status["plan_in_force"], status["plan"]["id"]) == (story.in_force, story.newest)
    for row in status["aircraft"]:
        tail, hours, left = row["tail"], row["hours_to_fly"], story.left[row["tail"]]
        assert row["state"] in story.states_of(tail), row
        assert row["residual_hours"] == (left or 0)
        assert (left is None) <= any(s["start"] <= status["as_of"] for s in row["stays"]), row
        assert not left or all(stay["progress"] != "under_way" for stay in row["stays"]), row
        if story.down.get(tail, date.min) >= month_end:
            assert hours == 0, row
        if hours and (row["state"] != "available" or hours > left):
            assert row["do_first"], row
        if hours and row["state"] == "overdue":
            assert "annual" in row["do_first"]
    available = Counter(r["squadron"] for r in status["aircraft"] if r["state"] == "available")
    assert all(each["available"] == available[each["name"]] for each in status["squadrons"])


def hours_cell(row):
    return f"{row['hours_to_fly']} h" if row["hours_to_fly"] else "–"


def shows_its_stay(words, row):
    """Whether the words on an aircraft's next check have its first day, or its missed last one."""
    if not row["stays"]:
        return not re.search(r"dock \d", words)
    stay = row["stays"][0]
    return said(stay["end" if stay["progress"] == "overrun" else "start"]) in words


def check_page(html, fleet, plan):
    """A list of aircraft in the browser."""
    assert re.search(r'id="source">\s*(<a [^>]*>)?Plan (\d+)', html)[2] == str(plan)
    rows = {tail: cells for tail, *cells in table_rows(html, "fleet")}
    assert rows.keys() == fleet.keys()
    for tail, (to_fly, _, left, state, check) in rows.items():
        row = fleet[tail]
        assert to_fly == f"{hours_cell(row)} {row['do_first'] or ''}".strip()
        assert state == row["state"] and shows_its_stay(check, row), (check, row)
        assert left == f"{row['residual_hours']:.1f} h" or row["state"] == "grounded"


def check_printed_page(html, fleet, plan):
    assert f"Plan {plan} of " in html
    rows = {tail: cells for tail, *cells in table_rows(html, "tails")}
    assert rows.keys() == fleet.keys()
    for tail, (state, _, _, to_fly, check, _) in rows.items():
        row = fleet[tail]
        assert (state, to_fly) == (row["state"], hours_cell(row))
        assert check.startswith(row["do_first"] or "") and shows_its_stay(check, row)


def check_files(get, fleet, plan, month):
    """A reader's downloads. `get` fetches one by its ending."""
    check_printed_page(get("html").decode(), fleet, plan)
    as_json, workbook, lines = get("json"), get("xlsx"), csv_rows(get("csv"))
    assert f'"id": {plan},'.encode() in as_json and {line["plan"] for line in lines} == {str(plan)}
    listed = {row["Tail"]: row for row in sheet_rows(workbook, "Aircraft")}
    grid = {row["Tail"]: row for row in sheet_rows(workbook, "Flight hours")}
    assert listed.keys() == fleet.keys()
    for tail, row in fleet.items():
        to_fly, own = row["hours_to_fly"], listed[tail]
        assert (own["State"], own["Hours left"]) == (row["state"], row["residual_hours"])
        assert own[f"To fly in {month:%b}"] == (grid[tail][f"{month:%B %Y}"] or 0) == to_fly
        assert own["Do first"] == (row["do_first"] or "")
        assert str(own["Check from"]) == (row["stays"][0]["start"] if row["stays"] else "")
        now = [each for each in lines if (each["tail"], each["period"]) == (tail, f"{month:%B %Y}")]
        assert sum(float(each["flight_hours"]) for each in now) == to_fly
    moves = {
        (event, tail, day)
        for tail, row in fleet.items()
        for stay in row["stays"]
        for event, day in (("induction", stay["start"]), ("release", stay["end"]))
        if day and (event == "release" or stay["progress"] in ("planned", "late"))
    }
    assert {(each["event"], each["tail"], each["date"]) for each in lines if each["date"]} == moves
    events = Calendar.from_ical(get("ics")).walk("VEVENT")
    assert moves == {
        (found[1].lower(), found[2], str(event["dtstart"].dt))
        for event in events
        if event["status"] == "CONFIRMED"
        if (found := re.fullmatch(r"(Induction|Release) of (\d+)", event["summary"]))
    }


def check_jobs(rows, fleet):
    """A list of jobs, as each one's tail, first day and last day."""
    stays = [(tail, stay) for tail, row in fleet.items() for stay in row["stays"]]
    wanted = [(t, said(stay["start"]), stay["end"] and said(stay["end"])) for t, stay in stays]
    shown = [
        (tail, first, last.removeprefix("about ") if re.search(r"\d", last) else None)
        for tail, first, last in rows
    ]
    assert Counter(shown) == Counter(wanted)


def check_every_front(story, officer, clerk):
    home, plan, today = story.home, story.in_force, story.clock.day
    status = home.json("status")
    check_against_the_book(story, status)
    fleet = {row["tail"]: row for row in status["aircraft"]}
    red = {tail: row for tail, row in fleet.items() if row["squadron"] == "Red"}

    assert officer.api("GET", "status").json()["aircraft"] == status["aircraft"]
    own = clerk.api("GET", "status").json()
    assert (own["aircraft"], own["plan_in_force"]) == (list(red.values()), plan)
    due = officer.api("GET", "due").json()
    phases = {item["tail"]: item["stay"] for item in due["items"] if item["kind"] == "phase"}
    assert due["plan"] == plan
    assert phases == {tail: next(iter(row["stays"]), None) for tail, row in fleet.items()}
    tail = story.random.choice(sorted(fleet))
    explained = home.json("explain", tail)
    assert fleet[tail].items() <= explained.items()
    assert explained["plan"][0]["flight_hours"] == fleet[tail]["hours_to_fly"]
    screen = home.ok("status", "--squadron", "Red")
    for tail, row in red.items():
        hours = re.escape(hours_cell(row).replace("–", "-"))
        assert re.search(rf"^{tail} +{row['state']} .* {hours}( |$)", screen, re.M), screen

    available = sum(row["state"] == "available" for row in fleet.values())
    assert f"Available {available} of 6" in text_of(officer.get("/").text)
    check_page(officer.get("/fleet").text, fleet, plan)
    check_page(officer.get("/squadron?name=Red").text, red, plan)
    check_page(own_page := clerk.get("/").text, red, plan)
    docks = officer.get("/docks").text
    check_jobs([row[:3] for row in table_rows(docks, "jobs")], fleet)
    station = officer.get(re.search(r'href="(/download/html[^"]*)"', docks)[1].replace("amp;", ""))
    assert f"Plan {plan} of " in station.text
    jobs = table_rows(station.text.partition('id="changes"')[0], "figures")
    check_jobs([(row[0], row[3], row[4]) for row in jobs], fleet)

    [query] = set(re.findall(r'href="/download/\w+([^"]*)"', own_page))
    check_files(lambda ending: clerk.get(f"/download/{ending}{query}").content, red, plan, today)
    check_files(lambda ending: officer.get(f"/download/{ending}").content, fleet, plan, today)
    return fleet


LONG = [pytest.param(4, True, 12, marks=pytest.mark.long), pytest.param(3, False, 12, marks=SOAK)]


@pytest.mark.parametrize(("seed", "approval", "steps"), [(1, True, 3), (2, False, 2), *LONG])
def test_after_any_orders_and_logs_every_front_tells_the_same_story(
    tmp_path, monkeypatch, seed, approval, steps
):
    home = planned_wing(tmp_path, approval=approval)
    story = EventfulWing(home, Clock(monkeypatch), seed, approval)
    with served(home.path) as server:
        token = server.grant("clerk", "squadron", "Red")
        officer, clerk = server.officer(), server.client().sign_in(token)
        for _ in range(steps):
            before = story.in_force
            story.step()
            fleet = check_every_front(story, officer, clerk)
            # A plan that goes out last thing is in the outbox as everything else now has it.
            if not approval and story.random.random() < 0.3:
                story.replan()
                fleet = {row["tail"]: row for row in home.json("status")["aircraft"]}
            elif not (approval and story.in_force != before):
                continue
            outbox = home.path / "outbox" / "wing"
            check_files(
                lambda ending, folder=outbox: (folder / f"latest.{ending}").read_bytes(),
                fleet,
                story.in_force,
                story.clock.day,
            )
