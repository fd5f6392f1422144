"""What a study is about: the live wing, or an instance file."""

from dataclasses import dataclass, replace
from datetime import date
from pathlib import Path

from planner.calendar.periods import AsOf, Period
from planner.days.held import tonights_problem
from planner.days.versions import PlanVersion
from planner.errors import InputError
from planner.ledger.rules import WingRules
from planner.ledger.state import WingState
from planner.model.daily.problem import DayProblem
from planner.model.instance_file import read_instance
from planner.remedies import Option
from planner.study.problems import Problem, afresh
from saved_tables.options import TableOptions
from service.parsing import parse_period
from service.situation import read_situation
from service.wing import Wing, open_wing

NO_DATES = " is for the live wing. An instance file has no dates."


@dataclass(frozen=True, slots=True)
class LiveWing:
    """What it takes to read a table for the wing, and to build its problem again."""

    state: WingState
    rules: WingRules
    options: TableOptions
    # The plan that a replan would hold on to.
    held: PlanVersion | None
    wing: Wing
    as_of: AsOf


def live_problem(state: WingState, rules: WingRules, held: PlanVersion | None) -> DayProblem:
    """The live wing as a replan has it, but with every stay free to move."""
    return afresh(tonights_problem(state, rules, held))


@dataclass(frozen=True, slots=True)
class Subject:
    # With `beyond`, a live wing's reaches past its horizon, as far as its tables go.
    problem: Problem
    horizon: int
    # These are None for a file.
    first: Period | None = None
    version: PlanVersion | None = None
    min_gain: float | None = None
    live: LiveWing | None = None

    def span(self, first: str | None, last: str | None) -> range | None:
        """The periods that --from and --to name. Raises InputError unless all are planned."""
        if first is None and last is None:
            return None
        start = 1 if first is None else self._number(first, "from")
        end = self.horizon if last is None else self._number(last, "to")
        if start > end:
            raise InputError.asking(
                Option("from"), f': "{first}" comes after ', Option("to"), f', "{last}".'
            )
        return range(start, end + 1)

    def _number(self, given: str, option: str) -> int:
        if self.first:
            number = parse_period(given, self.first).since(self.first) + 1
        else:
            number = int(given) if given.isascii() and given.isdecimal() and len(given) < 9 else 0
        if not 1 <= number <= self.horizon:
            name = self.problem.period_name
            span = f"{name(1)} to {name(self.horizon)}"
            outside = f': "{given}" is outside the horizon, which is {span}.'
            raise InputError.asking(Option(option), outside)
        return number

    def period_label(self, number: int) -> str:
        return (self.first + (number - 1)).name if self.first else str(number)


def subject_of(home: Path, file: Path | None, day: date | None, beyond: int = 0) -> Subject:
    if file:
        if day:
            raise InputError.asking(Option("as-of"), NO_DATES)
        instance = read_instance(file)
        return Subject(instance, instance.periods)
    return live_subject(open_wing(home), day, beyond)


def live_subject(wing: Wing, day: date | None = None, beyond: int = 0) -> Subject:
    """Return the live wing as a study's subject, with so many periods `beyond` its horizon."""
    as_of = wing.as_of(day)
    with wing.store.reading() as records:
        situation = read_situation(records, as_of)
    rules = situation.rules
    held = situation.baseline
    problem = live_problem(situation.state, replace(rules, horizon=rules.horizon + beyond), held)
    horizon = min(rules.horizon, problem.periods)
    live = LiveWing(situation.state, rules, wing.settings.table_options, held, wing, as_of)
    return Subject(problem, horizon, live.state.period, situation.version, rules.min_gain, live)
