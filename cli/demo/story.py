"""The demo wing's tables, and the commands that an officer would give it."""

import csv
from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from pathlib import Path

from cli.demo.history import Airframe, History, history, required_hours
from cli.demo.tasking import HEADER, tasking
from planner.calendar.periods import DAY, Period
from planner.ledger.rules import WingRules
from planner.units import to_hours, to_tenths
from planner.words import listed

CONFIG = Path(__file__).with_name("planner.toml")
MONTHS_OF_HISTORY, MONTHS_AHEAD = 4, 36
# Today's hours to the next check. Below zero, they are hours of work to its release.
FLEET = {
    "Falcon": {"101": 142.5, "102": 31.4, "103": 268.0, "104": -40, "105": 96.2, "106": 214.8},
    "Heron": {"201": 188.3, "202": 291.6, "203": 12.7, "204": 118.9, "205": 243.1, "206": 74.0},
    "Osprey": {"301": 58.6, "302": -190, "303": 171.2, "304": 96.4, "305": 133.5},
}
USUAL_HOURS = {"Falcon": 104, "Heron": 112, "Osprey": 62}
STATION_HOURS = 330
# In days from today. A release in the history sets another.
DUE_IN = {"301": 330, "302": 400, "303": 640, "304": 52, "305": 520}
# In months from this one.
DOCK_CLOSED, PINNED_FOR = (6, 7), 3
DOWN, PINNED, DUE = "205", "206", "304"
SECONDS_TO_PLAN, SECONDS_TO_SCHEDULE = "12", "2"
# The one overhaul within the plan: its hours left, its days from today, and its month at the depot.
OVERHAULED, OVERHAUL_LEFT, DEPOT_SLOT = "101", (620, 255), 7
# Days from today, for the seats that are due within the plan.
SEATS = {"104": 25, "202": 9}
# A deployment from today through the end of a later month: who has its pod, and who has gone.
MISSION, MISSION_MONTHS, MISSION_HOURS = "Baltic", 4, 20
WITH_A_POD, DEPLOYED = ("103", "106"), ("103",)


def story(folder: Path, rules: WingRules, today: date) -> Iterator[tuple[str, list[str]]]:
    """Write the tables into `folder`, and yield each step in words, with its command."""
    now, last_week = rules.period_of(today), today - 7 * DAY
    start = now + -MONTHS_OF_HISTORY
    past = history(_fleet_today(), USUAL_HOURS, rules, start.start, today)
    tables = _starting_tables(folder, past.fleet, start, today)

    def logs(part: int, first: date, stop: date) -> list[str]:
        flights = (row for row in past.flights if first <= row[0] < stop)
        work = (row for row in past.work if first <= row[0] < stop)
        return [
            _write(folder / f"flights-{part}.csv", "date,tail,hours", flights),
            _write(folder / f"work-{part}.csv", "date,tail,work hours,event", work),
        ]

    def replan(day: date) -> list[str]:
        return ["replan", "--time-limit", SECONDS_TO_PLAN, *_as_of(day)]

    begun = ["init", *tables, "--config", str(CONFIG), *_as_of(start.start)]
    yield f"Starting a wing of {len(past.fleet)} aircraft in {start.name}", begun
    earlier = logs(1, start.start, last_week)
    yield "Reading its flight and work logs", ["ingest", *earlier, *_as_of(last_week)]
    yield (
        "Reading its due list",
        ["ingest", _due_table(folder, past, rules, last_week, today), *_as_of(last_week)],
    )
    slot = ["pin", OVERHAULED, str((now + DEPOT_SLOT).start), "--check", "overhaul"]
    yield f"Pinning {OVERHAULED}'s slot at the depot", [*slot, *_as_of(last_week)]
    yield "Making last week's plan", replan(last_week)
    latest = logs(2, last_week, today)
    yield "Reading this week's logs", ["ingest", *latest, *_as_of(today)]
    strike = [(DOWN, today, (now + 1).last_day, "bird strike")]
    downtime = _write(folder / "downtime.csv", "tail,from,to,reason", strike)
    yield f"Taking {DOWN} down", ["ingest", downtime, *_as_of(today)]
    yield (
        f"Pinning {PINNED}'s check",
        ["pin", PINNED, str((now + PINNED_FOR).start), *_as_of(today)],
    )
    deployment = _deployment_tables(folder, today, (now + MISSION_MONTHS).last_day)
    yield f"Deploying {listed(DEPLOYED)} on {MISSION}", ["ingest", *deployment, *_as_of(today)]
    yield "Making today's plan", replan(today)
    asked = _write(folder / "tasking.csv", HEADER, tasking(USUAL_HOURS, rules, now))
    yield "Reading the tasking", ["ingest", asked, *_as_of(today)]
    fortnight = ["reschedule", "--time-limit", SECONDS_TO_SCHEDULE, *_as_of(today)]
    yield "Scheduling the next fortnight", fortnight
    yield "Writing the commander's page", ["brief", *_as_of(today)]


def _deployment_tables(folder: Path, first: date, last: date) -> list[str]:
    mission = MISSION, first, last, len(DEPLOYED), MISSION_HOURS, 2, "pod"
    header = "mission,from,to,aircraft,hours per aircraft per month,least stay in months,needs"
    gone = ((tail, MISSION, first) for tail in DEPLOYED)
    return [
        _write(folder / "missions.csv", header, [mission]),
        _write(folder / "deployments.csv", "tail,mission,from", gone),
    ]


def _fleet_today() -> list[Airframe]:
    return [
        Airframe(tail, name, to_tenths(max(0, hours)), to_tenths(max(0, -hours)))
        for name, members in FLEET.items()
        for tail, hours in members.items()
    ]


def _starting_tables(folder: Path, fleet: list[Airframe], start: Period, today: date) -> list[str]:
    periods = [start + offset for offset in range(MONTHS_OF_HISTORY + MONTHS_AHEAD)]
    due = {tail: today + days * DAY for tail, days in DUE_IN.items()}
    balances = (
        (
            a.tail,
            a.squadron,
            to_hours(a.hours) or "",
            to_hours(a.work) or "",
            due.get(a.tail, ""),
            "pod" if a.tail in WITH_A_POD else "",
        )
        for a in fleet
    )
    requirements = (
        (name, f"{period.start:%Y-%m}", required_hours(usual, period))
        for name, usual in USUAL_HOURS.items()
        for period in periods
    )
    station = (
        (f"{period.start:%Y-%m}", STATION_HOURS, 1 if offset in DOCK_CLOSED else "")
        for offset, period in enumerate(periods, -MONTHS_OF_HISTORY)
    )
    return [
        _write(
            folder / "fleet.csv",
            "tail,squadron,residual hours,residual work,due,capabilities",
            balances,
        ),
        _write(folder / "requirements.csv", "squadron,period,hours", requirements),
        _write(folder / "station.csv", "period,hours,closed docks", station),
    ]


def _due_table(folder: Path, past: History, rules: WingRules, day: date, today: date) -> str:
    """At the start of `day`. Each check on the line has some way to go after today's flights."""
    rows: list[Sequence[object]] = []
    for place, (tail, squadron) in enumerate((t, name) for name in FLEET for t in FLEET[name]):
        since = [
            hours for flown_on, flier, hours in past.flights if flier == tail and flown_on >= day
        ]
        hours, days = OVERHAUL_LEFT if tail == OVERHAULED else (800 + 40 * place, 700 + 60 * place)
        seat = SEATS.get(tail, 120 + place * 37 % 17 * 35)
        to_100_hours = min(100, round(sum(since) + 6 + max(0, FLEET[squadron][tail]) % 94, 1))
        figures: dict[str, tuple[object, object, object]] = {
            "100 h": (to_100_hours, "", ""),
            "tyres": ("", len(since) + 5 + place * 7 % 17 * 8, ""),
            "ejection seat": ("", "", today + seat * DAY),
            "overhaul": (hours, "", today + days * DAY),
        }
        total = 2400 + 190 * place
        names = (check.name for check in rules.programme.checks_of(squadron))
        rows += [(tail, name, day, *figures[name], total) for name in names if name in figures]
    header = "tail,check,date,hours left,landings left,due date,total hours"
    return _write(folder / "due.csv", header, rows)


def _as_of(day: date) -> list[str]:
    return ["--as-of", str(day)]


def _write(path: Path, header: str, rows: Iterable[Sequence[object]]) -> str:
    with path.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows([header.split(","), *rows])
    return str(path)
