"""This flies the daily schedule for weeks through the real ledger, beside the clerk's rule.

Both meet the same luck: aircraft break, and sorties run long. Each morning the wing is scheduled
again, and each Monday planned again. Only that day's part of each schedule is flown.
"""

import argparse
import tempfile
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from datetime import date
from pathlib import Path
from random import Random

from benchmarks.made_up_wing import write_csv
from benchmarks.tasked_wing import KINDS, START, WingKind, tasked_wing
from planner.calendar.periods import DAY
from planner.days.schedule import SquadronSchedule
from planner.days.versions import PlanVersion
from planner.ledger.aircraft import AircraftState
from planner.ledger.left import left_of
from planner.model.plan import Method
from planner.units import SECONDS_PER_HOUR, Seconds
from service.ingest import ingest_files
from service.replanning import replan
from service.schedules.making import reschedule
from service.wing import Wing

METHODS: dict[str, Method] = {"CP-SAT": "auto", "clerk's rule": "afh1"}
BREAKS_A_DAY, LONGEST_REPAIR = 0.015, 6
# This share of the sorties runs long, by up to this share of its hours.
RUNS_LONG, LONGEST_OVERRUN = 0.3, 0.3
FIGURES = "sorties", "uncovered", "spares missing", "line days", "checks", "known overruns"


def flown(kind: WingKind, squadrons: int, days: int, method: Method, seed: int) -> Counter[str]:
    """Fly a new wing for so many days, and return its `FIGURES`."""
    count = Counter[str]()
    with tempfile.TemporaryDirectory() as scratch:
        wing = tasked_wing(Path(scratch), kind, squadrons, Random(seed))
        for day in (START + offset * DAY for offset in range(days)):
            if day.weekday() == 0:
                version = replan(wing, wing.as_of(day), "afh1")
            with wing.store.reading() as records:
                fleet = records.states.on(wing.as_of(day)).aircraft
            parts = reschedule(wing, print, day, method=method).squadrons
            for part in parts:
                count += _figures(wing, part, [fleet[each.tail] for each in part.tails], day)
            work = [row for each in fleet.values() for row in _dock_work(wing, version, each, day)]
            work += [
                (day, c.tail, "", "done", c.check) for p in parts for c in p.checks if c.end == day
            ]
            tables = {
                "date,tail,takeoff,hours": [row for p in parts for row in _flights(p, day, seed)],
                "date,tail,work hours,event,check": work,
                "tail,from,to": list(_breakages(list(fleet), day, seed)),
            }
            files = [
                write_csv(Path(scratch, f"{day}-{number}.csv"), header, rows)
                for number, (header, rows) in enumerate(tables.items())
                if rows
            ]
            ingest_files(wing, files, wing.occasion(day + DAY))
    return count


def _figures(
    wing: Wing, part: SquadronSchedule, fleet: list[AircraftState], day: date
) -> Counter[str]:
    sorties, asked = (
        [each for each in part.sorties if each.day == day],
        defaultdict[object, int](int),
    )
    for sortie in sorties:
        asked[sortie.tail] += sortie.duration
    in_a_dock = {each.tail for each in part.tails if (day, "stay") in each.absences}
    on_line = {c.tail for c in part.checks if c.line_days and c.start <= day <= c.end} - in_a_dock
    figures = (
        len(sorties),
        sum(sortie.tail is None for sortie in sorties),
        part.spares_missing(day),
        len(on_line) * (day in wing.rules.line.working_days),
        sum(check.end == day for check in part.checks),
        sum(_overruns(wing, each, asked[each.tail], day) for each in fleet if asked[each.tail]),
    )
    return Counter(dict(zip(FIGURES, figures, strict=True)))


def _overruns(wing: Wing, aircraft: AircraftState, flying: Seconds, day: date) -> bool:
    """Whether a day's flying, as it was asked for, passes a limit that the ledger had by then."""
    lefts = [left_of(aircraft, check) for check in wing.rules.programme.checks.values()]
    hours = [aircraft.residual_hours, *(left.hours for left in lefts if left)]
    is_expired = any(left.day <= day for left in lefts if left and left.day)
    return is_expired or any(each is not None and each < flying for each in hours)


def _flights(part: SquadronSchedule, day: date, seed: int) -> Iterator[Sequence[object]]:
    for place, sortie in enumerate(each for each in part.sorties if each.day == day):
        luck = Random(f"{seed} {part.name} {day} {place}")
        longer = 1 + LONGEST_OVERRUN * luck.random() * (luck.random() < RUNS_LONG)
        if sortie.tail:
            yield (
                day,
                sortie.tail,
                sortie.start,
                round(sortie.duration / SECONDS_PER_HOUR * longer, 1),
            )


def _breakages(tails: list[str], day: date, seed: int) -> Iterator[Sequence[object]]:
    """Yield the aircraft that are found broken in the evening, with their days of repair."""
    for tail in tails:
        luck = Random(f"{seed} {tail} {day}")
        if luck.random() < BREAKS_A_DAY:
            yield tail, day + DAY, day + luck.randint(1, LONGEST_REPAIR) * DAY


def _dock_work(
    wing: Wing, version: PlanVersion, aircraft: AircraftState, day: date
) -> Iterator[Sequence[object]]:
    """Yield what the station logs of an aircraft on a day, as it keeps to the plan."""
    stay, working = version.next_stay(aircraft), wing.rules.working_days
    if not (stay and stay.end and stay.covers(day) and day in working):
        return
    if not aircraft.in_station:
        yield day, aircraft.tail, "", "inducted", ""
    days_left = len(working.among(day + n * DAY for n in range((stay.end - day).days + 1)))
    work = aircraft.residual_work or wing.rules.check.work_hours * SECONDS_PER_HOUR // 10
    hours = round(work / days_left / SECONDS_PER_HOUR, 1)
    yield day, aircraft.tail, hours, "released" if day == stay.end else "", ""


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--kinds", nargs="+", choices=list(KINDS), default=list(KINDS))
    parser.add_argument("--squadrons", type=int, default=2)
    parser.add_argument("--weeks", type=int, default=12)
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    print(f"| Wing | Method | {' | '.join(name.capitalize() for name in FIGURES)} |")
    print(f"|---|---|{'--:|' * len(FIGURES)}")
    for kind in options.kinds:
        for name, method in METHODS.items():
            count = flown(KINDS[kind], options.squadrons, 7 * options.weeks, method, options.seed)
            cells = " | ".join(f"{count[figure]:,}" for figure in FIGURES)
            print(f"| {kind} | {name} | {cells} |", flush=True)


if __name__ == "__main__":
    main()
