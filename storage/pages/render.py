"""The page of one squadron, or of the wing."""

from functools import cache, partial

from jinja2 import Environment, PackageLoader, StrictUndefined

from planner.ledger.diff import plan_changes
from planner.ledger.figures.forecast import forecast
from planner.ledger.figures.limits import limits
from planner.ledger.figures.prospects import next_in, prospects
from planner.ledger.figures.scene import Scene
from planner.ledger.figures.standing import flowchart, standing
from planner.ledger.figures.timeline import timeline
from planner.ledger.versions import PlanVersion
from planner.ledger.words import counted, hours_text, plain, quality
from planner.units import to_hours


def page(version: PlanVersion, previous: PlanVersion | None, squadron: str | None) -> str:
    """With what changed since `previous`. For no squadron, it is the wing's page."""
    scene = Scene.as_planned(version)
    names, fleet = scene.names(squadron), prospects(scene, squadron)
    return (
        _templates()
        .get_template("page.html")
        .render(
            wing=version.wing_name,
            squadron=squadron,
            names=names,
            scene=scene,
            version=version,
            previous=previous,
            quality=quality(version.plan),
            warnings=_warnings(version, names, squadron),
            changes=plan_changes(previous, version, squadron) if previous else [],
            coming=next_in(fleet),
            docks=timeline(scene, squadron),
            limits=limits(scene, squadron),
            standing=partial(standing, scene),
            flowcharts=[flowchart(scene, name) for name in names],
            forecast=partial(forecast, scene),
            prospects=partial(prospects, scene),
        )
    )


def _warnings(version: PlanVersion, names: list[str], squadron: str | None) -> list[str]:
    stamps = [f"{name}: {stamp}." for name in names if (stamp := version.stamp(name))]
    shortfalls = [words for name in names if (words := version.shortfall_text(name))]
    cautions = [
        each.message for each in version.basis.cautions if squadron in (None, each.squadron)
    ]
    pins = [event.message for event in version.plan.events if event.kind == "pin"]
    return stamps + shortfalls + cautions + pins


@cache
def _templates() -> Environment:
    templates = Environment(
        loader=PackageLoader(__package__),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=_printable,
    )
    templates.filters |= {
        "counted": counted,
        "duration": hours_text,
        "tenths": lambda amount: f"{to_hours(amount):,} h",
        "whole": "{:,.0f}".format,
        "tenth": "{:,.1f}".format,
    }
    return templates


def _printable(value: object) -> object:
    if isinstance(value, float):
        return round(value, 2)
    # Not a subclass, such as the markup that a macro returns.
    return plain(value) if type(value) is str else value
