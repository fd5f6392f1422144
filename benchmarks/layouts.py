"""One true log, written in random layouts: what share is read, what refused, and is any misread?

A layout is a choice of columns, headers, units, zones, states and clutter. It is never one that
no reader could get right: hours and minutes with a point between, or a cancelled sortie, always
have something in the file that tells.
"""

import argparse
import csv
import io
import tempfile
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from datetime import UTC, date, datetime, timedelta
from pathlib import Path
from random import Random
from typing import Literal
from zoneinfo import ZoneInfo

from planner.calendar.periods import AsOf
from planner.errors import InputError
from planner.ledger.entries import Balance
from planner.ledger.matching.rows import Row
from saved_tables.options import TableOptions
from service.settings.wing import Settings
from storage.database.imports import Occasion, Signature
from storage.database.store import Store
from storage.ingest.files import read_files, record_files

ZONE = ZoneInfo("Europe/Athens")
TAILS = ("SX-ABA", "SX-ABB", "SX-ABC")
# Its clocks go forward at 01:00 UTC on 29 March.
FIRST_DAY = datetime(2026, 3, 24, tzinfo=UTC)
MINUTE = timedelta(minutes=1)

Outcome = Literal["read", "refused", "misread"]


@dataclass(frozen=True)
class Sortie:
    tail: str
    takeoff: datetime
    minutes: int
    # Out to the runway, and as long again back.
    taxi: int
    # Minutes on the aircraft's two meters before it.
    air_meter: int
    hobbs: int
    state: Literal["flown", "cancelled", "simulator"] = "flown"

    @property
    def landing(self) -> datetime:
        return self.takeoff + self.minutes * MINUTE


Column = tuple[str, Callable[[Sortie], object]]


def true_log(random: Random) -> list[Sortie]:
    """Whole tenths of an hour, so that every unit can write them exactly."""
    log = []
    longest = random.choice([3, 10, 35])
    for tail in TAILS:
        moment, air, hobbs = FIRST_DAY, 60_000, 90_000
        for _ in range(random.randint(3, 7)):
            moment += random.randrange(60, 36 * 60, 5) * MINUTE
            minutes, taxi = 6 * random.randint(1, longest), random.choice([3, 6, 9])
            state = random.choices(["flown", "cancelled", "simulator"], [10, 1, 1])[0]
            log.append(Sortie(tail, moment, minutes, taxi, air, hobbs, state))
            moment += minutes * MINUTE
            if state == "flown":
                air, hobbs = air + minutes, hobbs + minutes + 2 * taxi
    return sorted(log, key=lambda sortie: sortie.takeoff)


def _hours_columns(random: Random, has_clocks: bool) -> list[Column]:
    units: list[tuple[str, Callable[[int], object]]] = [
        ("", lambda m: m / 60),
        ("", lambda m: f"{m / 60:.2f}".replace(".", ",")),
        ("", lambda m: f"{m // 60}:{m % 60:02}"),
        ("", lambda m: f"{m // 60}h{m % 60:02}"),
        ("", lambda m: m),
        ("", lambda m: f"{m // 60:02}{m % 60:02}"),
        ("", lambda m: m * 60),
        (" (min)", lambda m: m),
        (" (hh.mm)", lambda m: f"{m // 60}.{m % 60:02}"),
    ]
    if has_clocks:
        units += [("", lambda m: f"{m // 60}.{m % 60:02}"), ("", lambda m: m // 6)]
    suffix, write = random.choice(units)
    name = random.choice(["Flight time", "Duration", "Air time", "FLT_TIME", "actualFlightTime"])
    return [(name + suffix, lambda s: write(0 if s.state == "simulator" else s.minutes))]


def _clock_columns(random: Random) -> tuple[list[Column], Callable[[Sortie], date]]:
    """The columns, and the day that the date column then gives."""
    names = random.choice(
        [("Take-off", "Landing"), ("ATD", "ATA"), ("TIME_TAKEOFF", "TIME_LANDING"), ("Off", "On")]
    )
    zone, suffix, style = random.choice(
        [
            (ZONE, "", "%H:%M"),
            (ZONE, "", "%H%M"),
            (ZONE, "", "%I:%M %p"),
            (ZONE, "", "%Y-%m-%d %H:%M"),
            (ZONE, "", "%Y-%m-%dT%H:%M:%S%z"),
            (ZONE, " (local)", "%H:%M"),
            (UTC, " (UTC)", "%H:%M"),
            (UTC, "", "%H%MZ"),
            (UTC, "", "%H:%M (UTC)"),
            (UTC, "zone", "%H:%M"),
        ]
    )
    columns: list[Column] = [("Time zone", lambda s: "UTC")] if suffix == "zone" else []
    suffix = "" if columns else suffix

    def clock(moment: Callable[[Sortie], datetime]) -> Callable[[Sortie], str]:
        return lambda s: "" if s.state == "simulator" else f"{moment(s).astimezone(zone):{style}}"

    columns += [
        (names[0] + suffix, clock(lambda s: s.takeoff)),
        (names[1] + suffix, clock(lambda s: s.landing)),
    ]
    if random.random() < 0.3:
        columns += [
            ("Off blocks" + suffix, clock(lambda s: s.takeoff - s.taxi * MINUTE)),
            ("On blocks" + suffix, clock(lambda s: s.landing + s.taxi * MINUTE)),
        ]
    return columns, lambda sortie: sortie.takeoff.astimezone(zone).date()


def _meter_columns(
    name: str, start: Callable[[Sortie], int], gain: Callable[[Sortie], int]
) -> list[Column]:
    def reading(minutes: Callable[[Sortie], int]) -> Callable[[Sortie], str]:
        return lambda s: f"{minutes(s) / 60:.1f}" if s.state == "flown" else "0.00"

    return [
        (f"{name} start", reading(start)),
        (f"{name} end", reading(lambda s: start(s) + gain(s))),
    ]


def _date_columns(random: Random, day: Callable[[Sortie], date]) -> list[Column]:
    if random.random() < 0.1:
        parts = {"year": "%Y", "month": "%m", "day": "%d"}
        return [(name, lambda s, part=part: f"{day(s):{part}}") for name, part in parts.items()]
    style = random.choice(["%Y-%m-%d", "%d/%m/%Y", "%m/%d/%y", "%d-%b-%y", "%d.%m.%Y"])
    name = random.choice(["Date", "Flight date", "LOG_DATE", "flightDate"])
    return [(name, lambda s: f"{day(s):{style}}")]


def _state_columns(random: Random) -> list[Column]:
    name, flown, cancelled = random.choice(
        [
            ("Status", "Completed", "Cancelled"),
            ("Sortie status", "Flown", "CNX WX"),
            ("Cancelled", "false", "true"),
            ("Flown", "Y", "N"),
            ("Result", "F", "X"),
            ("Remarks", "", "Cancelled for weather"),
        ]
    )
    return [(name, lambda s: cancelled if s.state == "cancelled" else flown)]


def written(log: list[Sortie], random: Random) -> str:
    """The log as a CSV file in a random layout."""
    kinds = random.sample(["hours", "clocks", "meter"], random.randint(1, 3))
    columns, day = _clock_columns(random)
    columns = columns if "clocks" in kinds else []
    if "hours" in kinds:
        columns += _hours_columns(random, has_clocks=len(kinds) > 1)
    if "meter" in kinds:
        columns += _meter_columns("Flight meter", lambda s: s.air_meter, lambda s: s.minutes)
    spell = random.choice([str, str.lower, lambda tail: tail.replace("-", "")])
    tail_name = random.choice(["Tail", "Registration", "AC_REG", "Aircraft ident", "Bird"])
    columns += [(tail_name, lambda s: "SIM-1" if s.state == "simulator" else spell(s.tail))]
    columns += _date_columns(random, day)
    extras: list[list[Column]] = [
        _meter_columns("Hobbs", lambda s: s.hobbs, lambda s: s.minutes + 2 * s.taxi),
        [("Block time", lambda s: 0 if s.state == "simulator" else (s.minutes + 2 * s.taxi) / 60)],
        [("Night", lambda s: s.minutes // 12 / 10), ("Pilot", lambda s: "Crew A")],
        [("Planned hours", lambda s: 2), ("Entered on", lambda s: "2026-04-20")],
        [("Fuel", lambda s: 7 * s.minutes), ("From", lambda s: "LGTS"), ("To", lambda s: "LGTS")],
        [("Flying hours", lambda s: "")],
        [("Sortie ID", lambda s: f"S{log.index(s)}")],
    ]
    columns += [column for extra in extras if random.random() < 0.25 for column in extra]
    if random.random() < 0.5:
        columns += _state_columns(random)
    else:
        log = [sortie for sortie in log if sortie.state != "cancelled"]
    random.shuffle(columns)

    rows = [[write(sortie) for _, write in columns] for sortie in log]
    if "clocks" in kinds and random.random() < 0.15:
        rows.append(random.choice(rows))
    if random.random() < 0.15:
        rows.insert(0, ["Brought forward" if n == tail_name else "" for n, _ in columns])
    text = io.StringIO()
    title = [["Squadron flying log"], []] if random.random() < 0.3 else []
    csv.writer(text, delimiter=random.choice(",;\t")).writerows(
        [*title, [n for n, _ in columns], *rows]
    )
    return text.getvalue()


def try_layouts(seeds: range) -> dict[int, tuple[Outcome, str]]:
    """By seed, what became of the file, with the refusal or the hours that were booked."""
    rules, options = Settings().rules, TableOptions(wing_zone=ZONE)
    signature, today = Signature("benchmark", datetime.now(ZONE)), date(2026, 5, 1)
    occasion, results = Occasion(signature, AsOf(today), today), {}
    with tempfile.TemporaryDirectory() as folder, Store.in_memory(rules).creating() as records:
        fleet = (Row(Balance(date(2026, 3, 1), tail, "A", 300 * 3600, 0)) for tail in TAILS)
        records.ledger.append(records.imports.add(signature, "file", "fleet"), fleet)
        for seed in seeds:
            log = true_log(random := Random(seed))
            (path := Path(folder, "log.csv")).write_text(written(log, random), "utf-8")
            truth = Counter[str]()
            for sortie in log:
                truth[sortie.tail] += 60 * sortie.minutes * (sortie.state == "flown")
            undo = records.session.connection().begin_nested()
            try:
                files = read_files([path], options, records.ledger.roster())
                after = record_files(records, files, occasion).after.aircraft
                booked = {tail: aircraft.flown for tail, aircraft in after.items()}
                results[seed] = ("read" if booked == truth else "misread", f"{booked}, not {truth}")
            except InputError as refusal:
                results[seed] = ("refused", refusal.problems[0])
            undo.rollback()
            records.session.expunge_all()
    return results


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--files", type=int, default=2000)
    parser.add_argument("--first-seed", type=int, default=10_000)
    options = parser.parse_args()
    results = try_layouts(range(options.first_seed, options.first_seed + options.files))
    counts = Counter(outcome for outcome, _ in results.values())
    print("| Files | Read with no setting | Refused | Misread |\n|---|---|---|---|")
    read, refused = (f"{counts[outcome] / options.files:.1%}" for outcome in ("read", "refused"))
    print(f"| {options.files:,} | {read} | {refused} | {counts['misread']} |")


if __name__ == "__main__":
    main()
