"""A small wing flies its plans for a year under each example, beside logbooks of its own."""

import math
import tomllib
from collections import Counter
from datetime import UTC, date, datetime, timedelta
from pathlib import Path
from random import Random

import pytest

from planner.calendar.periods import AsOf
from planner.days.basis import Basis
from planner.days.held import tonights_problem
from planner.days.laid_out import stays_of
from planner.days.presumed import with_write_offs
from planner.days.versions import PlanVersion
from planner.ledger.entries import (
    Balance,
    Capacity,
    CheckBalance,
    Flight,
    Requirement,
    Totals,
    Work,
)
from planner.ledger.state import BEGINNING, checkpoints, wing_state
from planner.reports.due.items import due_items
from planner.reports.figures.wing_view import WingView
from planner.snapshot.instance import next_instance
from planner.solvers.solve_by_days import solve_by_days
from saved_tables.export import write_table
from service.settings.wing import read_settings
from tests.support.logbook import PaperLogbook
from tests.support.long import long_after
from tests.support.wing import Home

EXAMPLES = Path(__file__).parents[2] / "config" / "programmes"
START, DAY, TENTH = date(2025, 3, 3), timedelta(1), 360
TAILS = "501", "502", "503"
# A squadron's hours in a period, and the station's.
LOADS = {"fighter": (36, 450), "helicopter": (55, 720), "flight-school": (36, 60)}


class Year:
    def __init__(self, name, config):
        self.programme = tomllib.loads(config.read_text("utf-8"))
        self.rules, self.random = read_settings(config).rules, Random(name)
        flying, work = LOADS[name]
        days = [(self.rules.period_of(START) + n).start for n in range(70)]
        self.figures = [Requirement(day, "Red", flying * 3600) for day in days]
        self.figures += [Capacity(day, work * 3600) for day in days]
        self.history, self.checkpoint, self.version = [], BEGINNING, None
        self.books = {tail: self._open_book(tail, place) for place, tail in enumerate(TAILS, 1)}
        # By tail: the stay that it is in. And how many of each check were done.
        self.inside, self.done = {}, Counter()

    def _open_book(self, tail, place):
        """The first aircraft is the nearest to everything, and its life ends within the year."""
        phase_hours = self.programme["check"]["interval_hours"] * [4, 6, 2][place - 1]
        left = {"phase": {"hours": phase_hours}}
        total = 79_000 if place == 1 else 20_000
        self.history += [
            Balance(START, tail, "Red", phase_hours * TENTH, 0),
            Totals(START, tail, total * TENTH, 3000),
        ]
        for name, rule in self.programme["checks"].items():
            if rule.get("life"):
                left[name] = {"hours": 10 * rule["hours"] - total}
                continue
            limits = left[name] = {}
            if "hours" in rule:
                limits["hours"] = min(10 * rule["hours"], [3000, 1100, 9000][place - 1])
            if "landings" in rule:
                limits["landings"] = 30 * place
            if "days" in rule or "months" in rule or "station" in rule:
                limits["date"] = START + min(rule.get("days", 999), 95 * place + len(name)) * DAY
            hours = limits["hours"] * TENTH if "hours" in limits else None
            figures = hours, limits.get("landings"), limits.get("date")
            self.history.append(CheckBalance(START, tail, name, *figures))
        return PaperLogbook(self.programme, left)

    def night(self, day):
        """Plan as a replan does, and return the wing that the plan was made from."""
        first = min(self.rules.period_of(day).start, day.replace(day=1))
        recent = [entry for entry in self.history if entry.day >= self.checkpoint.day]
        if day.day == 9:
            found = checkpoints(recent, self.rules, self.checkpoint)
            self.checkpoint = [self.checkpoint, *(c for c in found if c.day <= first)][-1]
            recent = [entry for entry in recent if entry.day >= self.checkpoint.day]
        ahead = [each for each in self.figures if -40 < (each.day - day).days < 220]
        state = wing_state(recent, ahead, self.rules, AsOf(day), self.checkpoint)
        state = with_write_offs(state, self.rules, self.version)
        dated = solve_by_days(tonights_problem(state, self.rules, self.version), "afh1")
        instance, plan = next_instance(state, self.rules), dated.plan
        basis = Basis.of(state, self.rules, instance.periods, {})
        stays = stays_of(dated, basis, instance, self.version.stays if self.version else ())
        self.version = PlanVersion(1, datetime.now(UTC), basis, instance, plan, None, None, stays)
        return WingView.as_planned(self.version)

    def live(self, day):
        for row in self.version.plan.aircraft:
            tail, book = row.tail, self.books[row.tail]
            stay = next((each for each in self.version.stays if each.tail == tail), None)
            visit = None if not stay or stay.check == "phase" else stay.check
            if tail in self.inside:
                self._stay_in(tail, day, stay, visit)
            elif stay and stay.start <= day:
                self.history.append(Work(day, tail, 0, "inducted", visit))
                self.inside[tail] = stay
                book.left["phase"]["hours"] *= bool(visit)
            elif day in self.rules.flying_days:
                self._do_line_checks(tail, day)
                self._fly(row, day, stay)

    def _stay_in(self, tail, day, stay, visit):
        began = self.inside[tail]
        if day >= (began.end or stay.end or date.max):
            self.history.append(Work(day, tail, 0, "released", visit))
            self.books[tail].do([began.check], day)
            self.done[self.inside.pop(tail).check] += 1
        elif not visit and day in self.rules.working_days:
            self.history.append(Work(day, tail, 10 * 3600))

    def _do_line_checks(self, tail, day):
        """A little early or a little late, as the line gets round to them."""
        book, margin = self.books[tail], self.random.randint(-3, 5)
        names = [
            name
            for name, limits in book.left.items()
            if not book.is_planned(name)
            if limits.get("hours", 999) <= 15 * margin
            or limits.get("landings", 999) <= margin
            or limits.get("date", date.max) <= day + margin * DAY
        ]
        self.history += [Work(day, tail, 0, "done", name) for name in names]
        self.done.update(names)
        book.do(names, day)

    def _fly(self, row, day, stay):
        days = self.rules.flying_days.among(self.rules.period_of(day).days_from(day))
        days = [each for each in days if not stay or each < stay.start]
        book = self.books[row.tail]
        planned = [book.left[name] for name in filter(book.is_planned, book.left)]
        hours = row.flown[0]
        last_day = self.rules.period_of(day).last_day
        if any((each.end or date.max) < last_day for each in self.version.stays_of(row.tail)):
            # Some of its hours are for after that stay.
            hours = min(hours, *(limits.get("hours", hours) for limits in planned))
            hours *= all(limits.get("date", date.max) > day for limits in planned)
        if tenths := math.ceil(hours / len(days)):
            landings = self.random.randint(1, 3)
            self.history.append(Flight(day, row.tail, tenths * TENTH, landings=landings))
            book.fly(tenths, landings)
            for name in filter(book.is_planned, book.left):
                assert book.left[name].get("hours", 0) >= 0, (day, row.tail, name)
                assert book.left[name].get("date", date.max) > day, (day, row.tail, name)

    def expected(self):
        books = self.books.items()
        return {(tail, name): book.figures(name) for tail, book in books for name in book.left}

    def check_plan(self):
        """Until a stay renews a limit, the plan flies no hour past it, nor after its date."""
        version = self.version
        for row in version.plan.aircraft:
            book = self.books[row.tail]
            stays = [
                (s.check, version.basis.number_of(s.start) - 1) for s in version.stays_of(row.tail)
            ]
            for name in filter(book.is_planned, book.left):
                last = min(
                    (max(0, p) for n, p in stays if name in book.renewed_by(n)), default=None
                )
                flown, limits = row.flown[:last], book.left[name]
                assert sum(flown) <= limits.get("hours", math.inf), (version.basis.day, row, name)
                late = (
                    h
                    for n, h in enumerate(flown, 1)
                    if version.period(n).start >= limits.get("date", date.max)
                )
                assert not any(late), (version.basis.day, row, name)


def figures(items):
    keys = "hours_left", "landings_left", "due_date"
    return {(item["tail"], item["check"]): tuple(map(item.get, keys)) for item in items}


@pytest.mark.parametrize("name", long_after(0, reversed(LOADS), soak_after=1))
def test_a_year_of_nights_agrees_with_the_logbooks_and_flies_past_no_limit(tmp_path, name):
    example = (EXAMPLES / f"{name}.toml").read_text("utf-8")
    assert "ILLUSTRATION" in example
    # A short horizon keeps the year quick.
    (config := tmp_path / "planner.toml").write_text(
        example.replace("horizon = 16\n", "").replace("[wing]\n", "[wing]\nhorizon = 6\n"), "utf-8"
    )
    year, expected = Year(name, config), {}
    for day in (START + offset * DAY for offset in range(366)):
        view, expected[day] = year.night(day), year.expected()
        assert figures(item.to_json() for item in due_items(view)) == expected[day], day
        year.check_plan()
        year.live(day)
    lives = {name for name, rule in year.programme["checks"].items() if rule.get("life")}
    renewed = set().union(*map(year.books["501"].renewed_by, year.done))
    assert "phase" in year.done
    assert renewed == {"phase", *year.programme["checks"]} - lives

    # The same year through the tables and the database, with the logs before the due table.
    home, entries = Home(tmp_path), [*year.history, *year.figures]
    tables = {
        "fleet": Balance,
        "requirements": Requirement,
        "station": Capacity,
        "work": Work,
        "flights": Flight,
        "due": Totals | CheckBalance,
    }
    files = [tmp_path / f"{kind}.csv" for kind in tables]
    for file, (kind, of_kind) in zip(files, tables.items(), strict=True):
        write_table(file, kind, [entry for entry in entries if isinstance(entry, of_kind)])
    home.ok("init", *files, "--config", config)
    for day in list(expected)[::73]:
        assert figures(home.json("due", "--as-of", day)["items"]) == expected[day], day
