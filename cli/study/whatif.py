"""`whatif`: a change beside the current plan."""

from collections.abc import Callable, Sequence

from cli.terminal import console, say, table
from planner.model.plan import Plan
from planner.remedies import Command
from planner.reports.outlook.wording import chance_of_text
from planner.reports.quality import quality
from planner.study.summary import shortfall_by_period, wing_available, wing_bank
from planner.units import to_hours
from service.studies.comparison import (
    CHANCE_HEADERS,
    MEASURES,
    Cell,
    changed_chances,
    side_by_side,
    versions_side_by_side,
)
from service.studies.kept import WhatIf
from service.studies.measures import measure_texts
from service.studies.trying import WARNING_KINDS
from service.studies.whatif import Answer

MOST_LINES = 10


def show(answer: Answer) -> None:
    what_if = answer.what_if
    if what_if and what_if.asking.proposal.assumed:
        say("It assumes", "bold")
        _say_some(what_if.asking.proposal.assumed)
        say()
    _show_measures(answer)
    if answer.changed:
        say()
        _show_periods(answer, answer.changed)
        events = [event.message for event in answer.changed.events if event.kind in WARNING_KINDS]
        _say_some(what_if.asking.warnings if what_if else events, "yellow")
    say()
    for sentence in (*(answer.missions.sentences() if answer.missions else ()), *answer.findings):
        say(sentence)
    if what_if and answer.changed:
        _show_chances(what_if)
        _show_moves(what_if)
    if what_if and what_if.number and what_if.asking.proposal.can_be_adopted:
        adopt = Command("adopt", what_if.number)
        say(f"Nothing was recorded. {adopt} records this change, and gives this very plan.")
    else:
        say("Nothing was recorded.")


def _say_some(lines: Sequence[str], style: str = "") -> None:
    for line in lines[:MOST_LINES]:
        say(line, style)
    if more := len(lines[MOST_LINES:]):
        say(f"--json has {more:,} more.", style)


def _show_chances(what_if: WhatIf) -> None:
    if rows := list(changed_chances(what_if.before, what_if.after)):
        console().print(table(CHANCE_HEADERS, rows, numbers=range(2, len(CHANCE_HEADERS))))
    if outlook := what_if.after.basis.outlook:
        say(chance_of_text(outlook))
    say()


def _show_moves(what_if: WhatIf) -> None:
    moves = [each.message for each in what_if.asking.moves if each.kind != "hours"]
    since = f" from plan {what_if.asking.starts_from}" if what_if.asking.starts_from else ""
    say(f"What moves{since}" if moves else f"No check or tour moves{since}.", "bold")
    _say_some(moves)
    say()


def _show_measures(answer: Answer) -> None:
    plans = {"As it is": answer.baseline} | ({"Changed": answer.changed} if answer.changed else {})
    compared = side_by_side([(plan, answer.baseline) for plan in plans.values()])
    if what_if := answer.what_if:
        versions = (what_if.before, what_if.after)[: len(plans)]
        compared = versions_side_by_side([(each, what_if.before) for each in versions])
    rows = [[label, *map(_text, cells)] for label, cells in compared]
    rows.append(["Score", *(f"{plan.objective:,.1f}" for plan in plans.values())])
    ideals = {
        MEASURES[index]: measure_texts(plan)[index] + ("" if plan.proven else "+")
        for index, plan in enumerate(answer.ideals)
    }
    headers = ["", *plans, *(["Ideal"] if ideals else [])]
    rows = [[*row, ideals.get(row[0], "")][: len(headers)] for row in rows]
    console().print(table(headers, rows, numbers=range(1, len(headers))))
    say()
    for heading, plan in plans.items():
        say(f"{heading}: {quality(plan)}.")
    if ideals:
        is_proven = all(plan.proven for plan in answer.ideals)
        more = "" if is_proven else " With +, more may be possible."
        say(f"Ideal: the best for that measure when no other counts.{more}")


def _text(cell: Cell) -> str:
    return f"{cell.figure} ({cell.difference})" if cell.difference else cell.figure


def _show_periods(answer: Answer, after: Plan) -> None:
    subject, before = answer.subject, answer.baseline

    def short(plan: Plan) -> list[float]:
        instance = answer.problem if plan is after else subject.problem
        below_the_band = shortfall_by_period(instance, plan)
        dips = [row.dip for row in plan.squadrons if row.dip]
        return [to_hours(sum(each)) for each in zip(below_the_band, *dips, strict=True)]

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
