"""How good a plan is, in words."""

import math
from collections.abc import Sequence

from planner.model.plan import Flyability, Plan
from planner.words import counted, listed

# A bound that lies further off says more about the bound than about the plan.
WIDEST_GAP_TOLD = 0.1
CAUSES = {
    "flying": "of the requirement",
    "missions": "on missions",
    "reserves": "of reserves",
    "overdue": "for waiting past a date",
}


def quality(plan: Plan) -> str:
    """How good a plan is, in plain words."""
    if plan.shortfall_hours:
        least = ", which no plan can avoid" if plan.shortfall_proven else ""
        return f"{plan.shortfall_hours} h short {shortfall_of(plan)}{least}"
    dip = f", {plan.dip_hours} h under the full requirement" if plan.dip_hours else ""
    return _nearness(plan) + dip


def shortfall_of(plan: Plan) -> str:
    """What a plan is short of. With several causes, each has its hours."""
    causes = plan.shortfall_by_cause
    if len(causes) > 1:
        return f"({', '.join(f'{hours} h {CAUSES[cause]}' for cause, hours in causes.items())})"
    return CAUSES[next(iter(causes), "flying")]


def shortfall_note(plan: Plan) -> str:
    """What goes under the figure of a plan's shortfall."""
    return shortfall_of(plan).strip("()") if plan.uncovered else "below the band"


def causes_shown(plans: Sequence[Plan]) -> list[str]:
    """The causes to give a row each, beside the shortfall. None if flying is all there is to it."""
    if not any(plan.missions or plan.uncovered for plan in plans):
        return []
    found = {"flying", *(cause for plan in plans for cause in plan.uncovered)}
    found |= {"missions" for plan in plans if plan.missions}
    return [cause for cause in CAUSES if cause in found]


def _nearness(plan: Plan) -> str:
    if plan.status == "optimal":
        return "best possible"
    near = None
    if plan.gap is not None and plan.gap <= WIDEST_GAP_TOLD:
        near = f"within {math.ceil(plan.gap * 1000) / 10}% of best"
    if fell_back(plan):
        cause = "the solver failed" if plan.solver_failed else "time ran out"
        return f"fallback: {cause}, {near}" if near else f"fallback: {cause}"
    return near or "flyable, not proven best"


def fell_back(plan: Plan) -> bool:
    return any(event.kind == "fallback" for event in plan.events)


def flyability_phrases(measures: Flyability) -> list[str]:
    """How fully and how evenly a plan flies. docs/model.md defines each measure."""
    return [
        f"{measures.flown:.1%} flown",
        f"{measures.idle:.1%} idle",
        counted(measures.scraps, "scrap"),
        f"swing {measures.swing:.2f}",
        f"stagger from {measures.stagger_before:.2f} to {measures.stagger:.2f}",
        f"surplus {measures.surplus:.2f}",
    ]


def pin_cost(plan: Plan) -> str | None:
    """What a plan loses by the officer's pins, if that was worked out."""
    if (cost := plan.pin_cost) is None:
        return None
    lost = "shortfall" if plan.uncovered else "flying"
    losses = [f"{cost.shortfall_hours} h of {lost}"] if cost.shortfall_hours else []
    if cost.days_overdue:
        losses.append(f"{counted(cost.days_overdue, 'day')} of waiting past a date")
    if cost.objective > 0:
        share = math.ceil(1000 * cost.objective / (plan.objective + cost.objective)) / 10
        losses.append(f"{share}% of the plan's score")
    return f"the pins cost {listed(losses or ['nothing'])}"
