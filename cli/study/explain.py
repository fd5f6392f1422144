"""`explain` with no tail: what sets each measure of the plan, and what would raise it."""

from cli.study.measures import gain_text
from cli.terminal import console, say, table
from planner.days.versions import PlanVersion
from planner.model.plan import Plan
from planner.reports.quality import pin_cost, quality, short_hours
from planner.reports.shortfall import shortfalls
from planner.study.limits import Remedy
from planner.study.summary import lows
from planner.words import counted, listed
from service.studies.explain import PlanLimits
from service.studies.measures import NAMES, better, measure_texts


def show_limits(found: PlanLimits) -> None:
    version, best = found.version, found.best
    _show_measures(version)
    say()
    say("What limits them, by planning again", "bold")
    if better(best, version.plan):
        for event in version.plan.events:
            if event.kind in ("evenness", "station"):
                say(f"  {event.message}")
        say(f"  Free to move every entry: {gain_text(version.plan, best)}. Beyond that:")
    for name, plan in found.relieved.items():
        say(f"  {name.capitalize()}: {gain_text(best, plan)}.")
    if not best.proven:
        say(
            "  The best plan as things are is not proven, so a gain may be partly a luckier search."
        )
    if short_hours(version.plan):
        _show_shortfall(version, best, found.remedies)


def _show_measures(version: PlanVersion) -> None:
    plan = version.plan
    say(f"Plan {version.id} of {version.basis.day}: {quality(plan)}.", "bold")
    if cost := pin_cost(plan):
        say(f"{cost.capitalize()}.")
    say()
    rows = [
        (name.capitalize(), value, version.period(low.period).name, low.squadron or "the wing")
        for name, value, low in zip(NAMES, measure_texts(plan), lows(plan), strict=True)
    ]
    console().print(table(["Measure", "Value", "At the end of", "In"], rows, numbers=[1]))


def _show_shortfall(version: PlanVersion, best: Plan, cures: list[Remedy]) -> None:
    say()
    say("The shortfall", "bold")
    for event in version.plan.events:
        if event.kind in ("shortfall", "dip", "uncovered", "postponed"):
            say(f"  {event.message}")
    for short in shortfalls(version):
        say(f"  {short.alert.message if short.is_explained else short.what}")
    if short_hours(best) < short_hours(version.plan):
        lacks = f"is {short_hours(best):,} h short" if short_hours(best) else "flies it all"
        say(f"  A plan that is free to move every check {lacks}.")
    if best.shortfall_hours and not cures:
        say("  No number of docks or station hours was found to bring it within tolerance.")
    for cure in cures:
        more = [counted(cure.docks, "more dock")] if cure.docks else []
        if cure.station_hours:
            when = f"each {version.basis.period.length}"
            more.append(f"{counted(cure.station_hours, 'more station hour')} {when}")
        least = "and no less will do" if cure.proven else "and less may do"
        say(f"  It comes within tolerance with {listed(more)}, {least}.")
