"""The outlook and its backtest in the terminal."""

from cli.terminal import console, say, table
from planner.calendar.workdays import day_text
from planner.days.outlook import Outlook
from planner.reports.outlook import wording
from planner.reports.outlook.scores import HEADERS, MEANING, score_rows, verdict_text
from planner.study.outlook.backtest import Backtest


def show_outlook(outlook: Outlook) -> None:
    say(f"The outlook from {day_text(outlook.day, outlook.day)}", "bold")
    for squadron in outlook.squadrons:
        say()
        say(squadron.name, "bold")
        say(wording.summary_text(squadron))
        rows = (
            (
                each.period.name,
                wording.figure(each.required_hours),
                wording.figure(each.hours.likely),
                wording.range_text(each.hours),
                wording.chance_text(each.chance) if each.required_hours else "",
                wording.fit_text(each.fit),
            )
            for each in squadron.periods
        )
        headers = "", "Required", "Likely", "Range", "Chance", f"Fit, of {squadron.aircraft}"
        console().print(table(headers, rows, numbers=range(1, len(headers))))
        for each in squadron.returns:
            say(wording.return_text(each, outlook.day))
    say()
    say(f"{wording.chance_meaning(outlook)} Fit is on the last day.")
    say(" ".join(wording.history_texts(outlook.history)))


def show_backtest(backtest: Backtest) -> None:
    say(verdict_text(backtest), "bold")
    if backtest.forecasts:
        say()
        console().print(table(HEADERS, score_rows(backtest), numbers=range(1, len(HEADERS))))
        say()
        say(MEANING)
