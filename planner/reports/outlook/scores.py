"""The backtest in words, and as the rows of a table."""

from collections.abc import Iterator

from planner.study.outlook.backtest import Backtest, Scores
from planner.words import counted

HEADERS = ("", "Forecasts", "Held", "Score", "Line's score", "Error", "Line's error")
MEANING = (
    "The range should hold 80% of outcomes. A score is the range's width in hours, plus ten times "
    "any hours by which it missed, so lower is better. The line runs straight on from the pace so "
    "far, and has no width. An error is the mean distance in hours from the outcome."
)


def verdict_text(backtest: Backtest) -> str:
    """Say how often the range held, and how it scored beside a straight line."""
    if not (periods := backtest.periods):
        return "There is nothing to score yet: no period that is over has its flights on record."
    scores, span = Scores.of(backtest.forecasts), counted(len(periods), periods[0].length)
    outcomes = counted(scores.forecasts, "outcome")
    return (
        f"Over {span}, the range held {scores.coverage:.0%} of {outcomes}. "
        f"Its score is {scores.interval_score:,.1f}, and a straight line's "
        f"{scores.straight_line_score:,.1f}."
    )


def score_rows(backtest: Backtest) -> Iterator[tuple[str, ...]]:
    """Yield a row under `HEADERS` for each squadron, and for each day that was forecast from."""
    by_day = {f"After {counted(days, 'day')}": each for days, each in backtest.by_days_gone.items()}
    for name, each in (*backtest.by_squadron.items(), *by_day.items()):
        hours = each.interval_score, each.straight_line_score, each.error, each.straight_line_error
        yield name, f"{each.forecasts:,}", f"{each.coverage:.0%}", *(f"{h:,.1f}" for h in hours)
