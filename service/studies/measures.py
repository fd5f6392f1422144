"""A plan's four measures, as words and as JSON."""

from dataclasses import asdict

from planner.days.versions import worth_a_change
from planner.model.plan import OPTIMALITY_GAP, Json, Plan
from planner.study.summary import Lows, lows

NAMES = (
    "lowest availability",
    "lowest bank",
    "lowest squadron availability",
    "lowest squadron bank",
)


def measure_texts(plan: Plan) -> list[str]:
    return [
        f"{low.value:,.1f} h" if field.endswith("bank") else f"{low.value:,.0f}"
        for field, low in zip(Lows._fields, lows(plan), strict=True)
    ]


def figures_json(plan: Plan) -> Json:
    whole = plan.to_json()
    shortfall = "shortfall_hours", "shortfall_by_cause", "shortfall_bound", "dip_hours"
    keys = "status", "objective", "bound", *shortfall
    measures = {field: asdict(low) for field, low in lows(plan)._asdict().items()}
    return {key: whole[key] for key in keys} | {"measures": measures}


def better(plan: Plan, than: Plan) -> bool:
    return worth_a_change(plan, than, OPTIMALITY_GAP)
