"""A made-up wing with years of flight and work logs, up to today."""

from datetime import datetime
from pathlib import Path
from random import Random

from benchmarks import made_up_programme
from benchmarks.made_up_wing import CHECK_WORK, INTERVAL, MONTHLY_HOURS, made_up_wing, write_csv
from planner.calendar.periods import DAY, Period
from planner.units import SECONDS_PER_TENTH, to_hours, to_tenths
from service.ingest import ingest_files
from service.wing import Wing

SHORTEST_SORTIE, LONGEST_SORTIE, WORK_PER_DAY = 5, 25, 80


def lived_wing(
    folder: Path, squadrons: int, size: int, years: int, checks: int = 0, part_checks: int = 0
) -> tuple[Wing, int]:
    """Return the wing, and how many rows its logs have.

    Each aircraft has `checks` in all. With `part_checks` it has four parts, each with so many.
    """
    today, random = datetime.now().astimezone().date(), Random(1)
    start = (Period.holding(today, "month") + -12 * years).start
    counts = checks - made_up_programme.PARTS_EACH * part_checks, part_checks
    programme = made_up_programme.settings(counts[0]) if checks else ""
    programme += made_up_programme.part_settings(part_checks) if part_checks else ""
    wing = made_up_wing(folder, squadrons, size, start, 12 * years + 13, random, programme)
    with wing.store.reading() as records:
        fleet = records.states.on(wing.as_of(start)).aircraft.values()
    flies = to_tenths(MONTHLY_HOURS) / 30 / ((SHORTEST_SORTIE + LONGEST_SORTIE) / 2)
    days = [start + offset * DAY for offset in range((today - start).days)]
    flights, jobs = [], []
    for aircraft in fleet:
        hours = aircraft.residual_hours // SECONDS_PER_TENTH
        work = aircraft.residual_work // SECONDS_PER_TENTH
        for day in days:
            if work:
                work -= (done := min(work, WORK_PER_DAY))
                jobs.append((day, aircraft.tail, to_hours(done), "" if work else "released"))
                hours = to_tenths(INTERVAL)
            elif random.random() < flies:
                hours -= (flown := min(hours, random.randint(SHORTEST_SORTIE, LONGEST_SORTIE)))
                flights.append((day, aircraft.tail, to_hours(flown)))
                work = 0 if hours else to_tenths(CHECK_WORK)
    if flights:
        logs = [
            write_csv(folder / "flights.csv", "date,tail,hours", sorted(flights)),
            write_csv(folder / "work.csv", "date,tail,work hours,event", sorted(jobs)),
        ]
        ingest_files(wing, logs, wing.occasion())
    if not checks:
        return wing, len(flights) + len(jobs)
    tails = [aircraft.tail for aircraft in fleet]
    if part_checks:
        rows = made_up_programme.parts(tails, start, random)
        parts = write_csv(folder / "parts.csv", made_up_programme.PARTS_HEADER, rows)
        ingest_files(wing, [parts], wing.occasion())
    due, done = made_up_programme.records(tails, counts, start, today, random)
    tables = [
        write_csv(folder / "due.csv", made_up_programme.DUE_HEADER, due),
        write_csv(folder / "done.csv", "date,tail,check,event", done),
    ]
    ingest_files(wing, tables, wing.occasion())
    return wing, len(flights) + len(jobs) + len(done)
