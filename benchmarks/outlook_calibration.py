"""Does the outlook's range hold 8 outcomes in 10, and how does it score beside the true process?

The targets are 72% to 88% held, and an interval score within 30% of the true process's. Widths
and scores are multiples of the true process's. Each wing is folded in memory, and forecast with no
plan from days picked at random.
"""

import argparse
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from datetime import date
from statistics import fmean

import numpy as np

from benchmarks.made_up_flying import (
    AIRCRAFT,
    CHECK_DAYS,
    INTERVAL,
    Process,
    TrueSquadron,
    required,
)
from planner.calendar.periods import DAY, AsOf, Period
from planner.days.outlook import PeriodOutlook
from planner.ledger.entries import Balance, Capacity, Downtime, Flight, Requirement, Work
from planner.ledger.fleet import BEGINNING
from planner.ledger.rules import WingRules
from planner.ledger.state import checkpoints, wing_state
from planner.study.outlook.backtest import interval_score
from planner.study.outlook.experience import learn
from planner.study.outlook.forecast import PERCENTILES, outlook_of_wing
from planner.study.outlook.logbook import DayFlown, PastEntries, WingLogbook
from planner.units import SECONDS_PER_HOUR
from service.settings.wing import Settings

START, SQUADRONS, RUNS, PERIODS = date(2018, 1, 1), ("Red", "Blue", "Gold"), 500, 3
SPELLS = Process(level=1.2, noise=0.2, weather=(0.07, 0.25, 0))
KINDS = {
    "steady": Process(),
    "weather in spells": SPELLS,
    "a few very long repairs": Process(long_repairs=0.08, cover="none", noise=0.2),
    "always under": Process(level=0.75, cover="all"),
    "catches up late": replace(SPELLS, level=1.05, catches_up=8),
    "good and bad months": Process(by_period=0.12),
    "checks that overrun": Process(has_checks=True, cover="none"),
    "by weeks, in spells": replace(SPELLS, period="week"),
}
# The days on record before the first forecast and the last, and the forecasts of each wing.
HISTORIES = {"2 to 4 years": (730, 1460, 24), "3 months": (85, 115, 2)}


@dataclass
class MadeUpPast:
    """This is one wing's record, with its true squadrons as some days began."""

    process: Process
    balances: list[Balance] = field(default_factory=list)
    flights: list[Flight] = field(default_factory=list)
    work: list[Work] = field(default_factory=list)
    downtimes: list[Downtime] = field(default_factory=list)
    truth: dict[tuple[str, date], TrueSquadron] = field(default_factory=dict)
    # By squadron and period: its hours, and its fit aircraft on the last day.
    outcomes: dict[tuple[str, Period], tuple[float, int]] = field(default_factory=dict)

    def live(self, name: str, end: date, kept: set[date], random: np.random.Generator) -> None:
        """Add a squadron's record up to `end`, and keep its true state on some days."""
        squadron, tails = TrueSquadron(self.process, START, random), _tails(name)
        for tail, hours in zip(tails, squadron.hours[0], strict=True):
            self.balances.append(Balance(START, tail, name, _seconds(hours), 0))
        while (day := squadron.day) < end:
            if day in kept:
                self.truth[name, day] = squadron.forked(1, random)
            fit, docked = squadron.is_fit[0], squadron.docked[0].copy()
            flown = squadron.live()[0]
            for at, tail in enumerate(tails):
                if flown[at]:
                    self.flights.append(Flight(day, tail, _seconds(flown[at])))
                if fit[at] and (days := int(squadron.down[0, at])):
                    self.downtimes.append(Downtime(day + DAY, tail, day + days * DAY))
                if squadron.docked[0, at] and not docked[at]:
                    monday = day + (3 if day.weekday() == 4 else 1) * DAY
                    self.work.append(Work(monday, tail, 0, "inducted"))
                if docked[at] and not squadron.docked[0, at]:
                    self.work.append(Work(day, tail, 0, "released"))
            period = Period.holding(day, self.process.period)
            self.outcomes[name, period] = float(squadron.flown[0]), int(fit.sum())

    @property
    def rules(self) -> WingRules:
        work = {"work_hours": 8 * CHECK_DAYS, "max_work_per_period": 174}
        given = {
            "wing": {"period": self.process.period, "timezone": "UTC"},
            "check": {"interval_hours": INTERVAL, **work},
            "station": {"docks": 12},
        }
        return Settings.model_validate(given).rules

    def tables(self, end: date) -> tuple[list[Requirement], list[Capacity]]:
        """Return the requirement and the station's hours of every period up to `end`."""
        first = Period.holding(START, self.process.period)
        periods = [first + n for n in range(Period.holding(end, first.length).since(first) + 1)]
        asked = [Requirement(p.start, n, _seconds(required(p))) for p in periods for n in SQUADRONS]
        return asked, [Capacity(each.start, _seconds(5000)) for each in periods]


def _tails(squadron: str) -> list[str]:
    return [f"{squadron[0]}{number}" for number in range(1, AIRCRAFT + 1)]


def _seconds(hours: float) -> int:
    return round(hours * SECONDS_PER_HOUR)


def true_runs(squadron: TrueSquadron, random: np.random.Generator) -> list[tuple[np.ndarray, ...]]:
    """Return, by period ahead, the hours and the fit aircraft of many runs of the true process."""
    runs, rows = squadron.forked(RUNS, random), []
    present = Period.holding(squadron.day, squadron.process.period)
    for ahead in range(PERIODS):
        while runs.day <= (present + ahead).last_day:
            fit = runs.is_fit.sum(axis=1)
            runs.live()
        rows.append((runs.flown, fit))
    return rows


def compared(
    said: PeriodOutlook, true: tuple[np.ndarray, ...], outcome: tuple[float, int]
) -> dict[str, float]:
    """Score one forecast, and the true process's, against what happened."""
    hours, fit = outcome
    low, _, high = np.percentile(true[0], PERCENTILES)
    fewest, _, most = np.percentile(true[1], PERCENTILES, method="inverted_cdf")
    least = 0.95 * said.required_hours
    return {
        "held": said.hours.low <= hours <= said.hours.high,
        "width": said.hours.high - said.hours.low,
        "true width": high - low,
        "score": interval_score(said.hours.low, said.hours.high, hours),
        "true score": interval_score(low, high, hours),
        "fit held": said.fit.low <= fit <= said.fit.high,
        "true fit held": fewest <= fit <= most,
        "fit score": interval_score(said.fit.low, said.fit.high, fit),
        "true fit score": interval_score(fewest, most, fit),
        "chance": abs(said.chance - (true[0] >= least).mean()),
    }


def one_wing(
    process: Process, history: tuple[int, int, int], random: np.random.Generator
) -> Iterator[tuple[int, dict[str, float]]]:
    """Yield the scores of each forecast of one wing, with how many periods ahead it is of."""
    days = {START + int(day) * DAY for day in random.integers(*history)}
    days = {day for day in days if (Period.holding(day, process.period).last_day - day).days > 2}
    end = (Period.holding(max(days, default=START), process.period) + PERIODS).start
    past = MadeUpPast(process)
    for name in SQUADRONS:
        past.live(name, end, days, random)
    rules, (asked, station) = past.rules, past.tables(end)
    entries = PastEntries(
        past.balances, past.work, (), {}, past.downtimes, past.downtimes, asked, station
    )
    logbook = WingLogbook(
        entries, [DayFlown(f.day, f.tail, f.duration) for f in past.flights], rules, end
    )
    events: list[Balance | Flight | Work] = [*past.balances, *past.flights, *past.work]
    starts = [BEGINNING, *checkpoints(events, rules)]
    for day in sorted(days):
        start = [each for each in starts if each.day <= day][-1]
        since = [each for each in events if start.day <= (each.day or day) <= day]
        state = wing_state(since, [*asked, *station, *past.downtimes], rules, AsOf(day), start)
        outlook = outlook_of_wing(learn(logbook, AsOf(day)), rules, state, None, PERIODS, RUNS)
        for each in outlook.squadrons:
            true = true_runs(past.truth[each.name, day], random)
            for ahead, said in enumerate(each.periods):
                yield ahead, compared(said, true[ahead], past.outcomes[each.name, said.period])


def row(process: Process, history: tuple[int, int, int], forecasts: int, seed: int) -> str:
    """Score at least so many forecasts of the present period, and those of the later ones."""
    random = np.random.default_rng(seed)
    scored: list[tuple[int, dict[str, float]]] = []
    while len(scored) < forecasts * PERIODS:
        scored += one_wing(process, history, random)

    def mean(figure: str, ahead: range = range(PERIODS)) -> float:
        return fmean(scores[figure] for number, scores in scored if number in ahead)

    cells = [
        f"{mean('held', ahead):.0%} | {mean('width', ahead) / mean('true width', ahead):.2f} | "
        f"{mean('score', ahead) / mean('true score', ahead):.2f}"
        for ahead in (range(1), range(1, PERIODS))
    ]
    fit = f"{mean('fit held'):.0%} ({mean('true fit held'):.0%})"
    more = f"{mean('fit score') / mean('true fit score'):.2f}", f"{mean('chance'):.2f}"
    return " | ".join([*cells, fit, *more])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--forecasts", type=int, default=600, help="for each row")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--only", default="", help="only the rows whose names hold this")
    arguments = parser.parse_args()
    print(
        "| Kind | Record | This period: held | Width | Score | Later: held | Width | Score ", end=""
    )
    print("| Fit: held (true) | Score | Chance: error |\n" + "|---" * 11 + "|")
    for length, history in HISTORIES.items():
        for number, (kind, process) in enumerate(KINDS.items()):
            if arguments.only in (name := f"{kind} | {length}"):
                seed = 100 * arguments.seed + number
                print(
                    f"| {name} | {row(process, history, arguments.forecasts, seed)} |", flush=True
                )


if __name__ == "__main__":
    main()
