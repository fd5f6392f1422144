"""Seeded live wings that mix every feature, as plain data and started through the real commands."""

import json
from dataclasses import dataclass, field
from datetime import date, timedelta
from pathlib import Path
from random import Random

from tests.support.wing import Home

DAY = timedelta(1)
WEEK = "Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"


@dataclass
class RandomWing:
    """Amounts are hours. A limit is a pair of hours and a date, either of which may be None."""

    start: date
    by_weeks: bool
    periods: list[date]
    settings: dict
    # By tail.
    squadron: dict = field(default_factory=dict)
    work: dict = field(default_factory=dict)
    life: dict = field(default_factory=dict)
    has_pod: set = field(default_factory=set)
    # By tail and check, by squadron and period, and by station and period.
    limits: dict = field(default_factory=dict)
    required: dict = field(default_factory=dict)
    station_hours: dict = field(default_factory=dict)
    closed: dict = field(default_factory=dict)
    # The rows of the downtime and the missions table.
    down: list = field(default_factory=list)
    missions: list = field(default_factory=list)

    def period_of(self, day):
        return day - day.weekday() * DAY if self.by_weeks else day.replace(day=1)

    def days_of(self, period):
        return [day for n in range(31) if self.period_of(day := period + n * DAY) == period]


def random_wing(seed: int) -> RandomWing:
    """It starts on any day of a period, and its dates fall on any day of the week."""
    random = Random(seed)
    by_weeks, start = random.random() < 0.25, date(2027, 1, 1) + random.randrange(365) * DAY
    wing = RandomWing(start, by_weeks, [], {})
    days = (start + n * DAY for n in range(400))
    wing.periods = list(dict.fromkeys(map(wing.period_of, days)))[: random.randint(4, 7)]
    scale = 0.25 if by_weeks else 1
    interval, work = random.choice([(60, 16), (100, 24), (150, 120), (200, 260)])
    wing.settings = _settings(wing, random, interval, work, scale)
    for number, name in enumerate(["Red", "Blue"][: random.randint(1, 2)], 1):
        size = random.randint(3, 6)
        for tail in (f"{number}0{each}" for each in range(size)):
            wing.squadron[tail] = name
            _give_limits(wing, random, tail, interval, work)
        usual = size * scale * random.uniform(12, 38)
        wing.required |= {(name, p): round(usual * random.uniform(0.8, 1.2)) for p in wing.periods}
    needed = sum(wing.required.values()) / len(wing.periods) * work / interval
    for station in ["", "North"] if "North" in wing.settings["stations"] else [""]:
        for period in wing.periods:
            wing.station_hours[station, period] = round(needed * random.uniform(0.9, 2.5))
            if random.random() < 0.12:
                wing.closed[station, period] = 1
    for tail in random.sample(sorted(wing.squadron), random.randint(0, 2)):
        first = _some_day(wing, random)
        wing.down.append((tail, first, first + random.randrange(30) * DAY))
    for name in ["Baltic", "Course"][: random.choice([0, 0, 1, 2])]:
        first, hours = _some_day(wing, random), round(scale * random.uniform(10, 60), 1)
        last, needs = first + random.randint(5, 100) * DAY, random.choice(["", "pod"])
        wing.missions.append(
            (name, first, last, random.randint(1, 2), hours, random.randint(1, 2), needs)
        )
    return wing


def _some_day(wing, random):
    return wing.start + random.randrange((wing.periods[-1] - wing.start).days) * DAY


def _settings(wing, random, interval, work, scale):
    def maybe(chance, **keys):
        return keys if random.random() < chance else {}

    overhaul = {"hours": 4 * interval, "station": "Depot", "duration_days": random.randint(10, 50)}
    overhaul |= maybe(0.7, clears=["phase"], early_hours=20) | maybe(
        0.5, months=random.randint(4, 20)
    )
    engine = {"hours": interval + 30, "station": "Station", "duration_days": random.randint(1, 5)}
    north = maybe(0.2, North={"docks": 1})
    return {
        "wing": {"timezone": "UTC", "horizon": len(wing.periods)}
        | {"period": "week" if wing.by_weeks else "month"},
        "check": {"interval_hours": interval, "work_hours": [work]}
        | maybe(0.3, work_hours=[work, 1.5 * work])
        | maybe(0.5, early_hours=random.choice([5, 15]))
        | maybe(0.4, max_work_per_period=round(work * scale * random.uniform(1, 4)))
        | maybe(0.4, calendar_periods=random.randint(3, 12), early_periods=random.randint(0, 1)),
        "station": {"docks": random.randint(1, 3)}
        | {"holidays": [_some_day(wing, random) for _ in range(3)]},
        "flying": {"days": list(WEEK[: random.choice([5, 7])]), "holidays": []}
        | {"max_flight_hours": round(60 * scale), "max_hours_per_day": random.choice([4, 8])},
        "stations": {"Depot": {"docks": 1}} | north,
        "squadrons": {"Red": {"station": "North"}} if north else {},
        "checks": maybe(0.5, overhaul=overhaul)
        | maybe(0.4, engine=engine)
        | maybe(0.3, life={"life": True, "hours": 5000}),
        "reserves": maybe(0.2, alert={"hours": interval, "squadrons": ["Red"]}),
    }


def _give_limits(wing, random, tail, interval, work):
    def some_date():
        return wing.start + random.randint(-3, 250) * DAY

    is_inside = random.random() < 0.12
    hours = 0 if is_inside or random.random() < 0.05 else round(random.uniform(0.1, interval), 1)
    is_dated = "calendar_periods" in wing.settings["check"] and not is_inside
    wing.limits[tail, "phase"] = hours, some_date() if is_dated else None
    if is_inside:
        wing.work[tail] = round(random.uniform(1, work), 1)
    if random.random() < 0.6:
        wing.has_pod.add(tail)
    for name, check in wing.settings["checks"].items():
        if name == "life":
            wing.life[tail] = random.choice([40, 150, 3000])
        else:
            hours = round(random.uniform(0, check["hours"]), 1)
            wing.limits[tail, name] = hours, some_date() if "months" in check else None


def started(wing: RandomWing, folder: Path) -> Home:
    home = Home(folder)

    def table(name, header, rows):
        lines = (",".join("" if cell is None else str(cell) for cell in row) for row in rows)
        return [home.write(f"{name}.csv", header, *lines)] if rows else []

    fleet = [
        (tail, name, *_opening(wing, tail), "pod" * (tail in wing.has_pod))
        for tail, name in wing.squadron.items()
    ]
    due = [
        (*key, wing.start, *limit, None) for key, limit in wing.limits.items() if key[1] != "phase"
    ]
    due += [(tail, None, wing.start, None, None, 5000 - left) for tail, left in wing.life.items()]
    station = [
        (name or "Station", period, hours, wing.closed.get((name, period)))
        for (name, period), hours in wing.station_hours.items()
    ]
    tables = [
        *table("fleet", "tail,squadron,residual hours,residual work,due,capabilities", fleet),
        *table(
            "requirements", "squadron,period,hours", [(*k, h) for k, h in wing.required.items()]
        ),
        *table("station", "station,period,hours,closed docks", station),
        *table("due", "tail,check,date,hours left,due date,total hours", due),
        *table("downtime", "tail,from,to", wing.down),
        *table("missions", "mission,from,to,aircraft,hours,least stay,needs", wing.missions),
    ]
    settings = home.write("given.toml", *(f"{k} = {_toml(v)}" for k, v in wing.settings.items()))
    home.ok("init", *tables, "--config", settings, "--as-of", wing.start)
    return home


def _opening(wing, tail):
    hours, due = wing.limits[tail, "phase"]
    return (None, wing.work[tail], None) if tail in wing.work else (hours, None, due)


def _toml(value):
    if isinstance(value, dict):
        return "{" + ", ".join(f"{key} = {_toml(each)}" for key, each in value.items()) + "}"
    if isinstance(value, list):
        return f"[{', '.join(map(_toml, value))}]"
    return str(value) if isinstance(value, date) else json.dumps(value)
