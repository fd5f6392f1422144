"""The outlook is scored on the wing's own past, beside a straight line from the pace so far."""

from collections.abc import Callable, Sequence
from dataclasses import asdict, dataclass
from datetime import date
from statistics import fmean
from typing import Self

from planner.calendar.periods import DAY, AsOf, Period
from planner.days.outlook import LikelyRange
from planner.ledger.state import WingState
from planner.model.plan import Json
from planner.study.outlook.experience import learn
from planner.study.outlook.forecast import PERCENTILES, outlook_of_wing
from planner.study.outlook.logbook import WingLogbook
from planner.units import Hours

# Each period is forecast once so many of its days are gone.
DAYS_GONE = {"month": (4, 11, 18, 24), "week": (1, 2, 3)}
_RUNS = 500
# The share of outcomes that a range is meant to miss.
_MISSED = 1 - (PERCENTILES[-1] - PERCENTILES[0]) / 100


def interval_score(low: float, high: float, outcome: float) -> float:
    """Return a range's width, and ten times any distance by which it missed. Lower is better."""
    return high - low + 2 / _MISSED * max(0, low - outcome, outcome - high)


@dataclass(frozen=True, slots=True)
class PastForecast:
    """This is what the outlook would have said of one squadron's period, and how that ended."""

    squadron: str
    period: Period
    day: date
    hours: LikelyRange
    chance: float
    straight_line: Hours
    flown: Hours
    made_it: bool

    def to_json(self) -> Json:
        return asdict(self) | {"period": self.period.name, "day": self.day.isoformat()}


@dataclass(frozen=True, slots=True)
class Scores:
    """These are the means over some forecasts, each None if there are none."""

    forecasts: int
    # The shares of outcomes that were in the range, below it and above it.
    coverage: float | None = None
    below: float | None = None
    above: float | None = None
    # In hours. A straight line is a range of no width.
    interval_score: float | None = None
    straight_line_score: float | None = None
    # In hours: how far the likely figure and the straight line were from the outcome.
    error: float | None = None
    straight_line_error: float | None = None

    @classmethod
    def of(cls, forecasts: Sequence[PastForecast]) -> Self:
        rows = [
            (
                each.hours.low <= each.flown <= each.hours.high,
                each.flown < each.hours.low,
                each.flown > each.hours.high,
                interval_score(each.hours.low, each.hours.high, each.flown),
                interval_score(each.straight_line, each.straight_line, each.flown),
                abs(each.hours.likely - each.flown),
                abs(each.straight_line - each.flown),
            )
            for each in forecasts
        ]
        return cls(len(rows), *(round(fmean(column), 3) for column in zip(*rows, strict=True)))


@dataclass(frozen=True, slots=True)
class Backtest:
    """This holds the forecasts of the periods that were over by `day`."""

    day: date
    forecasts: Sequence[PastForecast]

    @property
    def periods(self) -> list[Period]:
        return sorted({each.period for each in self.forecasts})

    @property
    def by_squadron(self) -> dict[str, Scores]:
        names = dict.fromkeys(each.squadron for each in self.forecasts)
        return {n: Scores.of([e for e in self.forecasts if e.squadron == n]) for n in names}

    @property
    def by_days_gone(self) -> dict[int, Scores]:
        gone = [((each.day - each.period.start).days, each) for each in self.forecasts]
        return {n: Scores.of([e for days, e in gone if days == n]) for n in sorted(dict(gone))}

    def to_json(self) -> Json:
        return {
            "as_of": self.day.isoformat(),
            "periods": len(self.periods),
            **asdict(Scores.of(self.forecasts)),
            "squadrons": [{"name": n} | asdict(s) for n, s in self.by_squadron.items()],
            "days": [{"days_gone": n} | asdict(s) for n, s in self.by_days_gone.items()],
            "cases": [each.to_json() for each in self.forecasts],
        }


def backtest(
    logbook: WingLogbook,
    state_on: Callable[[date], WingState],
    periods: int | None,
    squadron: str | None,
    on_progress: Callable[[int, int], None],
) -> Backtest:
    """Forecast each period that is over, or the last so many, from several days within it.

    No plan is followed, since most of the past has none.
    """
    rules, forecasts = logbook.rules, []
    first, present = rules.period_of(logbook.first), rules.period_of(logbook.end)
    past = [first + n for n in range(present.since(first))][-periods if periods else 0 :]
    for done, period in enumerate(past):
        on_progress(done, len(past))
        flown = _outcomes(logbook, period)
        for gone in DAYS_GONE[period.length] if flown else ():
            if not (state := state_on(day := period.start + gone * DAY)).aircraft:
                continue
            outlook = outlook_of_wing(learn(logbook, AsOf(day)), rules, state, None, 1, _RUNS)
            for each in outlook.squadrons:
                [ahead], logged = each.periods, each.days_gone - each.days_unlogged
                is_scored = each.name in flown and squadron in (None, each.name)
                if is_scored and ahead.required_hours and each.days_left:
                    whole = each.flown_hours / max(1, logged) * (each.days_gone + each.days_left)
                    line = round(whole, 1) if logged else ahead.required_hours
                    made_it = flown[each.name] >= rules.tolerance[0] * ahead.required_hours
                    said = each.name, period, day, ahead.hours, ahead.chance, line
                    forecasts.append(PastForecast(*said, flown[each.name], made_it))
    return Backtest(logbook.end, forecasts)


def _outcomes(logbook: WingLogbook, period: Period) -> dict[str, Hours]:
    """Return what each squadron flew in a period, where its log covers the period's last days."""
    first, end = logbook.number(period.start), logbook.number(period.last_day + DAY)
    last_flying_day = logbook.number(logbook.rules.flying_days.last_by(period.last_day))
    return {
        name: round(float(hours[first:end].sum()), 1)
        for name, hours in zip(logbook.squadrons, logbook.hours_at_home.T, strict=True)
        if hours[first:end].any() and hours[last_flying_day:].any()
    }
