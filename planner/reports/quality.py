"""How good a plan is, in words."""

import math
from collections.abc import Mapping, Sequence

from planner.model.plan import Flyability, Plan
from planner.units import Hours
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
    """Say how good a plan is, in words that can follow "Plan 3:"."""
    if not plan.is_live:
        return _of_an_instance(plan)
    flies = _shortness(plan) if short_hours(plan) else "flies the whole requirement"
    # A search that made a whole plan with nothing short, and then ran late, is not worth a heading.
    is_telling = plan.solver_failed or short_hours(plan) or plan.method not in ("hsh", "cpsat")
    if is_telling and (trouble := search_trouble(plan)):
        return f"{flies}; a better plan may exist, as {trouble}"
    return (
        f"{flies}, and no plan is better"
        if plan.status == "optimal" and not short_hours(plan)
        else flies
    )


def short_hours(plan: Plan) -> Hours:
    """Return what a plan lacks of the whole requirement, and of its missions and reserves."""
    return round(sum(short_by_cause(plan).values()), 1)


def short_by_cause(plan: Plan) -> dict[str, Hours]:
    """Return the parts of `short_hours` that are above zero, by the keys of CAUSES."""
    causes = {"flying": plan.unflown_hours, **plan.uncovered}
    return {cause: hours for cause, hours in causes.items() if hours > 0}


def shortfall_note(plan: Plan) -> str:
    """What goes under the figure of `short_hours`."""
    return _of_what(short_by_cause(plan)).strip("()")


def search_trouble(plan: Plan) -> str | None:
    """Say what cut the search for a plan short, if anything did."""
    if not fell_back(plan):
        return None
    return "the search failed" if plan.solver_failed else "the search ran out of time"


def _shortness(plan: Plan) -> str:
    """Say by how much a live plan is short, and whether that is tolerated or cannot be avoided."""
    words = f"{short_hours(plan):,} h short {_of_what(short_by_cause(plan))}"
    if not plan.shortfall_hours:
        return f"{words}, within tolerance"
    is_least = plan.shortfall_proven and all(each.flies_all_it_can for each in plan.squadrons)
    return f"{words}, which no plan can avoid" if is_least else words


def _of_an_instance(plan: Plan) -> str:
    """Say how good an instance file's plan is. It is asked only to fly within its band."""
    if not plan.shortfall_hours:
        dip = f", {plan.dip_hours} h under the full requirement" if plan.dip_hours else ""
        return nearness(plan) + dip
    least = ", which no plan can avoid" if plan.shortfall_proven else ""
    causes = _of_what(plan.shortfall_by_cause, CAUSES | {"flying": "of the band's low end"})
    return f"{plan.shortfall_hours} h short {causes}{least}"


def _of_what(causes: Mapping[str, Hours], words: Mapping[str, str] = CAUSES) -> str:
    """Say what a plan is short of. With several causes, each has its hours."""
    if len(causes) > 1:
        return f"({', '.join(f'{hours:,} h {words[cause]}' for cause, hours in causes.items())})"
    return words[next(iter(causes), "flying")]


def causes_shown(plans: Sequence[Plan]) -> list[str]:
    """The causes to give a row each, beside the shortfall. None if flying is all there is to it."""
    if not any(plan.missions or plan.uncovered for plan in plans):
        return []
    found = {"flying", *(cause for plan in plans for cause in plan.uncovered)}
    found |= {"missions" for plan in plans if plan.missions}
    return [cause for cause in CAUSES if cause in found]


def nearness(plan: Plan) -> str:
    """Say how near a plan's score is proven to be to the best, in the solver's words."""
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
        losses.append(f"{share}% of the aircraft and hours kept in hand")
    if not losses:
        return "the pins cost nothing, as far as the search could find"
    return f"the pins cost {listed(losses)}"
