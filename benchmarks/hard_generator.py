"""Seeded wings that are hard to prove: `python -m benchmarks.hard_generator fleet-7x18x24-1`.

weekly  has weeks for periods, and a check that takes six of them at least
annual  has a check that also falls due every ten periods
broken  has downtime for one aircraft in five
edge    flies a seasonal load, far above what its station can replace
fleet   is like a real fleet: several types, unequal squadrons, long checks and due dates
worn    is such a fleet with none in a dock, many due soon, and many with over an interval left
"""

import json
import math
import random
import sys
from collections.abc import Callable

from benchmarks.generator import INTERVAL, generate
from planner.model.plan import Json

WEEKS_IN_A_MONTH = 52 / 12
# The intervals of a real fleet's types, in hours.
TYPES = (1000, 800, 1200)


def generate_hard(name: str) -> Json:
    """The instance called FAMILY-SQUADRONSxAIRCRAFTxPERIODS-SEED."""
    family, rest = name.split("-", 1)
    plain, harden = HARD_FAMILIES[family]
    data = generate(f"{plain}-{rest}") | {"name": name}
    harden(data, random.Random(name))
    return data


def _weekly(data: Json, chance: random.Random) -> None:
    _scale(data, flying=1 / WEEKS_IN_A_MONTH, station=1.1 / WEEKS_IN_A_MONTH)
    data["check"]["max_work_per_period"] = 60
    data["max_flight_hours"] = 14


def _annual(data: Json, chance: random.Random) -> None:
    calendar = data["check"]["calendar_periods"] = 10
    _scale(data, station=1.5)
    data["docks"] = math.ceil(len(_aircraft(data)) / 5)
    for one in _aircraft(data):
        if hours := one.get("residual_hours"):
            due = round(calendar * hours / INTERVAL + chance.uniform(-2, 2))
            one["due_period"] = min(calendar, max(1, due))


def _broken(data: Json, chance: random.Random) -> None:
    periods = len(data["station_hours"])
    for one in _aircraft(data):
        if chance.random() < 0.2:
            first = chance.randint(1, periods)
            back = first + chance.randint(1, 3)
            one["down"] = list(range(first, min(back, periods + 1)))
            if back <= periods:
                one["hour_limits"] = {str(back): round(chance.uniform(5, 45), 1)}


def _edge(data: Json, chance: random.Random) -> None:
    _scale(data, flying=1.3)


def _fleet(data: Json, chance: random.Random) -> None:
    """An aircraft's hours and its date are drawn apart, so about half fall due with hours left."""
    months, pace, calendar = 6, 100, 60
    periods, docks = len(data["station_hours"]), math.ceil(0.15 * len(_aircraft(data)))
    data["check"] = {
        "interval_hours": TYPES[0],
        "work_hours": months * pace,
        "max_work_per_period": pace,
        "calendar_periods": calendar,
        "early_hours": max(TYPES),
    }
    data |= {"docks": docks, "station_hours": [docks * pace] * periods, "max_flight_hours": 100}
    data["tolerance"] = {"lower": 1, "upper": 1.05}
    for squadron in data["squadrons"]:
        interval = chance.choice(TYPES)
        squadron["check"] = {"interval_hours": interval}
        squadron["required_hours"] = _in_spells(chance, periods, len(squadron["aircraft"]))
        for one in squadron["aircraft"]:
            if one.pop("residual_hours", None):
                one["residual_hours"] = round(chance.uniform(0.02, 1) * interval, 1)
                one["due_period"] = chance.randint(1, calendar)
            else:
                one["residual_work"] = pace * chance.randint(1, months)


def _worn(data: Json, chance: random.Random) -> None:
    """Give a `fleet` one type, and hours that go with the dates and often exceed an interval."""
    _fleet(data, chance)
    periods, interval = len(data["station_hours"]), TYPES[0]
    data["check"]["early_hours"], data["max_flight_hours"] = interval, 80
    for squadron in data["squadrons"]:
        del squadron["check"]
        squadron["required_hours"] = [20 * len(squadron["aircraft"])] * periods
        for one in squadron["aircraft"]:
            one.pop("residual_work", None)
            due = chance.randint(1, 25) if chance.random() < 0.6 else chance.randint(26, 70)
            hours = min(1.2 * interval, max(10, chance.gauss(24 * due, 170)))
            one |= {"residual_hours": round(hours, 1), "due_period": due}


def _in_spells(chance: random.Random, periods: int, aircraft: int) -> list[int]:
    """A requirement that stays as it is for half a year to a year."""
    hours: list[int] = []
    while len(hours) < periods:
        hours += [round(aircraft * chance.uniform(10, 22))] * chance.randint(6, 12)
    return hours[:periods]


def _scale(data: Json, flying: float = 1, station: float = 1) -> None:
    data["station_hours"] = [round(hours * station) for hours in data["station_hours"]]
    for squadron in data["squadrons"]:
        squadron["required_hours"] = [round(hours * flying) for hours in squadron["required_hours"]]


def _aircraft(data: Json) -> list[Json]:
    return [one for squadron in data["squadrons"] for one in squadron["aircraft"]]


# Each is a plain family, and what makes it hard.
HARD_FAMILIES: dict[str, tuple[str, Callable[[Json, random.Random], None]]] = {
    "weekly": ("steady", _weekly),
    "annual": ("steady", _annual),
    "broken": ("steady", _broken),
    "edge": ("seasonal", _edge),
    "fleet": ("uneven", _fleet),
    "worn": ("uneven", _worn),
}

if __name__ == "__main__":
    print(json.dumps(generate_hard(sys.argv[1])))
