"""Plans side by side, as the rows of a table."""

from collections.abc import Sequence
from dataclasses import dataclass

from planner.days.versions import PlanVersion
from planner.model.plan import Plan
from planner.reports.quality import CAUSES, causes_shown, short_by_cause
from planner.study.summary import lows
from planner.words import in_hours

# The four measures of the score, in the order of `lows`.
MEASURES = (
    "Fewest aircraft available",
    "Lowest bank of hours",
    "Fewest available in a squadron",
    "Lowest bank of a squadron",
)
_HOURS, _COUNT = "{:,.1f} h", "{:,.0f}"


@dataclass(frozen=True, slots=True)
class Cell:
    figure: str
    # Against the plan that it is set beside. Empty where they are alike.
    difference: str = ""
    # None where neither is better.
    is_better: bool | None = None


def side_by_side(columns: Sequence[tuple[Plan, Plan | None]]) -> list[tuple[str, list[Cell]]]:
    """Return labelled rows. Each column is a plan, and the plan to measure it against, if any."""
    causes = causes_shown([plan for pair in columns for plan in pair if plan]) or ["flying"]
    # Each row's label, the form of its figures, and whether more is better.
    rows = [(f"Hours short {CAUSES[cause]}", _HOURS, False) for cause in causes]
    rows += [(name, _HOURS if "bank" in name else _COUNT, True) for name in MEASURES]
    figures = [(_figures(plan, causes), _figures(other or plan, causes)) for plan, other in columns]
    return [
        (label, [_cell(new[row], old[row], form, more_is_better) for new, old in figures])
        for row, (label, form, more_is_better) in enumerate(rows)
    ]


def versions_side_by_side(
    columns: Sequence[tuple[PlanVersion, PlanVersion]],
) -> list[tuple[str, list[Cell]]]:
    """Return the rows of `side_by_side` for plans of the live wing, under the hours asked of it."""

    def asked(version: PlanVersion) -> float:
        return in_hours(sum(each.duration for each in version.basis.requirements))

    required = [_cell(asked(new), asked(old), _HOURS, None) for new, old in columns]
    plans = [(new.plan, old.plan) for new, old in columns]
    return [("Hours required", required), *side_by_side(plans)]


def _figures(plan: Plan, causes: Sequence[str]) -> list[float]:
    """Return a plan's figure for each row. Flying is short from the whole requirement."""
    short = short_by_cause(plan)
    return [*(short.get(cause, 0) for cause in causes), *(low.value for low in lows(plan))]


def _cell(new: float, old: float, form: str, more_is_better: bool | None) -> Cell:
    if form.format(new) == form.format(old):
        return Cell(form.format(new))
    difference = ("+" if new > old else "−") + form.format(abs(new - old))
    is_better = None if more_is_better is None else (new > old) == more_is_better
    return Cell(form.format(new), difference, is_better)
