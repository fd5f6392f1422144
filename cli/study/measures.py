"""How two plans differ in their measures, in one line."""

from cli.terminal import arrow
from planner.model.plan import Plan
from planner.reports.quality import short_hours
from service.studies.measures import NAMES, better, measure_texts


def gain_text(before: Plan, after: Plan) -> str:
    """Such as "lowest availability 19 → 20 (score +1.4%)", or "no gain"."""
    if not better(after, before):
        return "no gain" if after.proven else "no gain found in the time given"
    gain = (after.objective - before.objective) / max(before.objective, 1)
    pairs = zip(NAMES, measure_texts(before), measure_texts(after), strict=True)
    rows = [
        ("short", f"{short_hours(before)} h", f"{short_hours(after)} h"),
        *pairs,
    ]
    moved = [f"{name} {old} {arrow()} {new}" for name, old, new in rows if old != new]
    return f"{', '.join(moved)} (score {gain:+.1%})"
