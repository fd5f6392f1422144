"""A CP-SAT model is built of terms that know their range, and their value in the present schedule.

The range lets the model leave out what cannot bind, and the value gives the solver a whole hint.
"""

from collections.abc import Iterable
from dataclasses import dataclass

from ortools.sat.python import cp_model


@dataclass(frozen=True, slots=True)
class Term:
    """A term is a constant plus some variables, each given by its index and its factor."""

    parts: tuple[tuple[int, int], ...]
    constant: int
    low: int
    high: int
    now: int

    def __add__(self, other: "Term") -> "Term":
        return Term(
            self.parts + other.parts,
            self.constant + other.constant,
            self.low + other.low,
            self.high + other.high,
            self.now + other.now,
        )

    def __mul__(self, factor: int) -> "Term":
        low, high = sorted((self.low * factor, self.high * factor))
        parts = tuple((index, own * factor) for index, own in self.parts)
        return Term(parts, self.constant * factor, low, high, self.now * factor)

    def __sub__(self, other: "Term") -> "Term":
        return self + other * -1


def fixed(value: int) -> Term:
    """Return the term that is always `value`."""
    return Term((), value, value, value, value)


ZERO, ONE = fixed(0), fixed(1)


def total(terms: Iterable[Term]) -> Term:
    """Return the sum of some terms."""
    parts: list[tuple[int, int]] = []
    constant = low = high = now = 0
    for term in terms:
        parts += term.parts
        constant, now = constant + term.constant, now + term.now
        low, high = low + term.low, high + term.high
    return Term(tuple(parts), constant, low, high, now)


class TermModel:
    """This is a CP-SAT model to which variables and constraints are added as terms."""

    def __init__(self) -> None:
        self.model = cp_model.CpModel()
        self.variables: list[cp_model.IntVar] = []

    def new(self, now: int, low: int = 0, high: int = 1) -> Term:
        """Return a new variable, hinted with its present value."""
        now = min(max(now, low), high)
        self.variables.append(variable := self.model.new_int_var(low, high, ""))
        self.model.add_hint(variable, now)
        return Term(((len(self.variables) - 1, 1),), 0, low, high, now)

    def at_most(self, term: Term, most: int) -> None:
        """Keep a term from exceeding `most`, unless it is constant or never could."""
        if term.parts and term.high > most:
            self.model.add_linear_constraint(
                self._sum(term), cp_model.INT_MIN, most - term.constant
            )

    def highest(self, terms: list[Term]) -> Term:
        """Return a term that is at least 0 and each of these. A cost must hold it down."""
        low = max([0, *(term.low for term in terms)])
        open_terms = [term for term in terms if term.high > low]
        if not open_terms:
            return fixed(low)
        if len(open_terms) == 1 and open_terms[0].low == low:
            return open_terms[0]
        most = self.new(max(t.now for t in open_terms), low, max(t.high for t in open_terms))
        for term in open_terms:
            self.at_most(term - most, 0)
        return most

    def minimise(self, term: Term) -> None:
        """Make a term the model's objective."""
        self.model.minimize(self._sum(term))

    def value(self, solver: cp_model.CpSolver, term: Term) -> int:
        """Return a term's value in the solver's solution."""
        values = (solver.value(self.variables[index]) * factor for index, factor in term.parts)
        return term.constant + sum(values)

    def _sum(self, term: Term) -> cp_model.LinearExprT:
        """Turn a term's variables into a CP-SAT expression, without its constant."""
        variables = [self.variables[index] for index, _ in term.parts]
        return cp_model.LinearExpr.weighted_sum(variables, [factor for _, factor in term.parts])
