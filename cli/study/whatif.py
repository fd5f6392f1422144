"""`whatif`: a change beside the current plan."""

from collections.abc import Callable, Sequence

from cli.terminal import console, say, table
from planner.model.plan import Plan
from planner.reports.quality import CAUSES, causes_shown, quality
from planner.study.summary import shortfall_by_period, wing_available, wing_bank
from planner.units import to_hours
from service.studies.measures import NAMES, measure_texts
from service.studies.whatif import Answer

MAX_SHORTFALLS_SHOWN = 10


def show(answer: Answer) -> None:
    _show_measures(answer)
    if answer.changed:
        say()
        _show_periods(answer, answer.changed)
        kinds = "solver", "shortfall", "uncovered", "dip", "pin"
        notes = [event for event in answer.changed.events if event.kind in kinds]
        for event in notes[:MAX_SHORTFALLS_SHOWN]:
            say(event.message, "yellow")
        if more := len(notes[MAX_SHORTFALLS_SHOWN:]):
            say(f"--json has {more:,} more.", "yellow")
    say()
    for sentence in answer.missions.sentences() if answer.missions else ():
        say(sentence)
    if most := answer.most_flying:
        who = answer.change.squadron or "The wing"
        reach = "at most" if most.proven else "at least"
        base = "changed requirement" if answer.change.hours else "requirement"
        say(f"{who} could fly {reach} {most.percent}% of its {base}: {most.hours:,} h.")
    elif answer.question.most_flying:
        say("No most flying was found: nothing is required there, or a shortfall lies elsewhere.")
    say("Nothing was stored.")


def _show_measures(answer: Answer) -> None:
    version, baseline = answer.subject.version, answer.baseline
    plans = {"As it is": baseline}
    causes = causes_shown([baseline, answer.changed or baseline])
    if version and _column(version.plan, causes) != _column(baseline, causes):
        plans = {f"Plan {version.id}": version.plan, "Afresh": baseline}
    if answer.changed:
        plans["Changed"] = answer.changed
    columns = {heading: _column(plan, causes) for heading, plan in plans.items()}
    if answer.ideals:
        values = [
            measure_texts(plan)[index] + ("" if plan.proven else "+")
            for index, plan in enumerate(answer.ideals)
        ]
        columns["Ideal"] = [""] * (2 + len(causes)) + [*values, ""]
    labels = [
        "Short",
        *(f"  {CAUSES[cause]}" for cause in causes),
        "Dip into the band",
        *map(str.capitalize, NAMES),
        "Score",
    ]
    rows = zip(labels, *columns.values(), strict=True)
    console().print(table(["", *columns], rows, numbers=range(1, len(columns) + 1)))
    say()
    for heading, plan in plans.items():
        say(f"{heading}: {quality(plan)}.")
    if answer.ideals:
        more = (
            "" if all(plan.proven for plan in answer.ideals) else " With +, more may be possible."
        )
        say(f"Ideal: the best for that measure when no other counts.{more}")


def _column(plan: Plan, causes: Sequence[str]) -> list[str]:
    return [
        f"{plan.shortfall_hours:,} h",
        *(f"{plan.shortfall_by_cause.get(cause, 0.0):,} h" for cause in causes),
        f"{plan.dip_hours:,} h",
        *measure_texts(plan),
        f"{plan.objective:,.1f}",
    ]


def _show_periods(answer: Answer, after: Plan) -> None:
    subject, before = answer.subject, answer.baseline

    def short(plan: Plan) -> list[float]:
        instance = answer.problem if plan is after else subject.problem
        return list(map(to_hours, shortfall_by_period(instance, plan)))

    def beside(read: Callable[[Plan], Sequence[float]], form: str) -> list[str]:
        pairs = zip(read(before), read(after), strict=True)
        return [
            f"{new:{form}}" if new == old else f"{new:{form}} ({new - old:+{form}})"
            for old, new in pairs
        ]

    columns = beside(wing_available, ","), beside(wing_bank, ",.1f"), beside(short, ",.1f")
    periods = map(subject.period_label, range(1, subject.horizon + 1))
    headers = ["Changed", "Available", "Bank, h", "Short, h"]
    console().print(table(headers, zip(periods, *columns, strict=True), numbers=[1, 2, 3]))
