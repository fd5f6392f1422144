"""What a study can be about: an instance file by periods, or a live wing by days."""

from dataclasses import replace
from typing import TypeAlias, TypeVar

from planner.model.daily.problem import DayProblem
from planner.model.instance import Instance

Problem: TypeAlias = Instance | DayProblem
SomeProblem = TypeVar("SomeProblem", Instance, DayProblem, Problem)


def afresh(problem: SomeProblem) -> SomeProblem:
    """The problem without its published plan, which would hide small gains."""
    if isinstance(problem, Instance):
        return replace(problem, published=None, fixed_entries=())
    return replace(problem, published=None)


def for_its_score(problem: SomeProblem) -> SomeProblem:
    """The problem afresh and with no evenness budget, so that scores can be compared."""
    return replace(afresh(problem), evenness_budget=0)
