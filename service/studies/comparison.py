"""Plans side by side, as the rows of a table."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from planner.days.outlook import PeriodOutlook
from planner.days.versions import PlanVersion
from planner.model.plan import Plan
from planner.reports.outlook.wording import chance_text, figure
from planner.reports.quality import CAUSES, causes_shown, short_by_cause
from planner.study.summary import lows

# The four measures of the score, in the order of `lows`.
MEASURES = (
    "Fewest aircraft available",
    "Lowest bank of hours",
    "Fewest available in a squadron",
    "Lowest bank of a squadron",
)
CHANCE_HEADERS = "Squadron", "Period", "Required, h", "Likely, h", "Chance", "Chance as it is"
_HOURS, _WHOLE_HOURS, _COUNT = "{:,.1f} h", "{:,.0f} h", "{:,.0f}"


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
    rows = [(f"Hours planned short {CAUSES[cause]}", _HOURS, False) for cause in causes]
    rows += [(name, _HOURS if "bank" in name else _COUNT, True) for name in MEASURES]
    figures = [(_figures(plan, causes), _figures(other or plan, causes)) for plan, other in columns]
    return [
        (label, [_cell(new[row], old[row], form, more_is_better) for new, old in figures])
        for row, (label, form, more_is_better) in enumerate(rows)
    ]


def versions_side_by_side(
    columns: Sequence[tuple[PlanVersion, PlanVersion]],
) -> list[tuple[str, list[Cell]]]:
    """Return the rows of `side_by_side` for live plans, under their hours and their chances."""

    def row(read: Callable[[PlanVersion], float], more_is_better: bool | None) -> list[Cell]:
        pairs = ((round(read(new)), round(read(old))) for new, old in columns)
        return [_cell(new, old, _WHOLE_HOURS, more_is_better) for new, old in pairs]

    names = dict.fromkeys(each.name for new, _ in columns for each in new.plan.squadrons)
    return [
        ("Hours required", row(lambda v: sum(p.required_hours for p in _periods(v)), None)),
        (
            "Hours likely flown, by the outlook",
            row(lambda v: sum(p.hours.likely for p in _periods(v)), None),
        ),
        *(
            (f"{name}'s lowest chance", [_least_chance(v, name) for v, _ in columns])
            for name in names
        ),
        *side_by_side([(new.plan, old.plan) for new, old in columns]),
    ]


def changed_chances(before: PlanVersion, after: PlanVersion) -> Iterator[tuple[str, ...]]:
    """Yield a row under CHANCE_HEADERS wherever a change alters a requirement, or its chance."""
    for squadron in after.plan.squadrons:
        then = {each.period: each for each in _periods(before, squadron.name)}
        for new in _periods(after, squadron.name):
            old = then.get(new.period, new)
            if new.required_hours != old.required_hours or abs(new.chance - old.chance) >= 0.1:
                hours = figure(new.required_hours), figure(new.hours.likely)
                chances = chance_text(new.chance), chance_text(old.chance)
                yield squadron.name, new.period.name, *hours, *chances


def _periods(version: PlanVersion, squadron: str | None = None) -> list[PeriodOutlook]:
    """Return a plan's outlook for each period of one squadron, or of all."""
    squadrons = version.basis.outlook.squadrons if version.basis.outlook else ()
    return [p for each in squadrons if squadron in (None, each.name) for p in each.periods]


def _least_chance(version: PlanVersion, squadron: str) -> Cell:
    """Return the chance of the period in which a squadron is least likely to make its hours."""
    worst = min(_periods(version, squadron), key=lambda each: each.chance, default=None)
    if worst is None:
        return Cell("–")
    when = f" in {worst.period.short}" if worst.chance <= 0.95 else ""
    return Cell(chance_text(worst.chance) + when)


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
