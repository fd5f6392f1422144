"""Plans side by side, as the rows of a table."""

from collections.abc import Sequence
from dataclasses import dataclass

from planner.model.plan import Plan
from planner.reports.quality import CAUSES, causes_shown
from planner.study.summary import lows
from service.studies.measures import NAMES

# Each row's label, the form of its figures, and whether more is better.
_ROWS = [
    ("Hours under the requirement, within the band", "{:,.1f} h", False),
    *((name.capitalize(), "{:,.1f} h" if "bank" in name else "{:,.0f}", True) for name in NAMES),
    ("Score", "{:,.1f}", True),
]


@dataclass(frozen=True, slots=True)
class Cell:
    figure: str
    # Against the plan that it is set beside. Empty where they are alike.
    difference: str = ""
    is_better: bool = False


def side_by_side(columns: Sequence[tuple[Plan, Plan | None]]) -> list[tuple[str, list[Cell]]]:
    """Each column is a plan, and the plan to measure it against, if any."""
    causes = causes_shown([plan for plan, _ in columns]) or ["flying"]
    rows = [*((f"Hours short {CAUSES[cause]}", "{:,.1f} h", False) for cause in causes), *_ROWS]
    figures = [(_figures(plan, causes), _figures(other or plan, causes)) for plan, other in columns]
    return [
        (label, [_cell(new[row], old[row], form, more_is_better) for new, old in figures])
        for row, (label, form, more_is_better) in enumerate(rows)
    ]


def _figures(plan: Plan, causes: Sequence[str]) -> list[float]:
    return [
        *(plan.shortfall_by_cause.get(cause, 0) for cause in causes),
        plan.dip_hours,
        *(low.value for low in lows(plan)),
        plan.objective,
    ]


def _cell(new: float, old: float, form: str, more_is_better: bool) -> Cell:
    if form.format(new) == form.format(old):
        return Cell(form.format(new))
    difference = ("+" if new > old else "−") + form.format(abs(new - old))
    return Cell(form.format(new), difference, (new > old) == more_is_better)
