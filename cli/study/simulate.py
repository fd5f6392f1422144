"""`simulate`: the methods side by side."""

from collections.abc import Sequence

from cli.terminal import console, say, table
from planner.study.simulation import Record, Trial
from planner.words import counted
from service.studies.subject import Subject


def show(subject: Subject, trial: Trial, records: Sequence[Record]) -> None:
    unit = subject.first.length if subject.first else "period"
    runs, span = counted(trial.runs, "run"), counted(trial.periods, unit)
    say(f"{runs} of {span}, with flying and work off plan by up to {trial.noise:.0%}.", "bold")
    if subject.live:
        say("Aircraft break, and squadrons leave hours unflown, as in the outlook.")
    say()
    rows = [
        (
            record.method,
            f"{record.mean.miss_chance:.1%}",
            f"{record.mean.hours_short * trial.periods:,.1f}",
            f"{record.mean.shortfall_chance:.1%}",
            f"{record.mean.available:,.2f}",
            f"{record.mean.usable:,.2f}",
            f"{record.mean.bank_hours:,.0f}",
            f"{record.mean.idle:,.2f}",
        )
        for record in records
    ]
    headers = [
        "Method",
        "Chance to miss",
        "Planned short, h",
        "Plans short",
        "Available",
        "With 2 h left",
        "Bank, h",
        "Idle",
    ]
    console().print(table(headers, rows, numbers=range(1, len(headers))))
    say(f"A squadron misses a {unit} if it really flies less than its lower tolerance.")
    say(f"A plan is short if it knows, as its {unit} begins, that it cannot fly that much.")
    say(f"Hours planned short are those of a whole run. The others are means over its {unit}s.")
    for record in records:
        if record.solver_failure:
            plans = f"{record.solver_failures} of {counted(trial.runs * trial.periods, 'plan')}"
            warning = f"Warning: {record.method} fell back on a quick method in {plans}."
            say(f"{warning} {record.solver_failure}", "yellow")
    say()
    say(
        f"By {unit}: the chance to miss, the plans that are short, and the aircraft available",
        "bold",
    )
    by_period = (
        [
            f"{e.miss_chance:4.0%} {e.shortfall_chance:4.0%} {e.available:6,.1f}"
            for e in record.periods
        ]
        for record in records
    )
    periods = map(subject.period_label, range(1, trial.periods + 1))
    headers = [unit.capitalize(), *(record.method for record in records)]
    console().print(table(headers, zip(periods, *by_period, strict=True), range(1, len(headers))))
