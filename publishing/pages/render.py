"""The pages of a plan: a squadron's, the wing's, the station's and the commander's."""

from collections.abc import Sequence
from datetime import tzinfo
from functools import cache, partial

from jinja2 import BaseLoader, Environment, PackageLoader, StrictUndefined

from planner.calendar.workdays import day_text
from planner.days.versions import PlanVersion
from planner.ledger.checks.programme import station_name
from planner.people_dates import dated
from planner.reports.diff import Change, news_between, plan_changes
from planner.reports.due.items import due_items
from planner.reports.due.summary import due_summary
from planner.reports.due.wording import dock_lines, left_cells, note_text, when_text
from planner.reports.figures.deployments import mission_standings, mission_timeline
from planner.reports.figures.forecast import forecast
from planner.reports.figures.limits import limits
from planner.reports.figures.risks import risks, unflown_texts
from planner.reports.figures.squadron import flowchart, squadron_summary
from planner.reports.figures.standing import next_in, standings
from planner.reports.figures.station import days_ahead, jobs_in_order, workload
from planner.reports.figures.timeline import in_bands, timeline
from planner.reports.figures.wing_view import WingView
from planner.reports.figures.year import this_year
from planner.reports.outlook import wording as outlook_words
from planner.reports.outlook.results import Results
from planner.reports.quality import quality, short_hours, shortfall_note
from planner.reports.stale import PlanToday
from planner.units import to_hours
from planner.words import counted, hours_text, in_hours, plain


def page(
    version: PlanVersion,
    previous: PlanVersion | None,
    squadron: str | None,
    changes: list[Change] | None = None,
    today: PlanToday | None = None,
) -> str:
    """A squadron's page or, for None, the wing's, with what changed since `previous`.

    It shows the wing as it stood when the plan was made, unless `today` is given.
    """
    view = today.view if today else WingView.as_planned(version)
    names = view.names(squadron)
    return _render(
        "page.html",
        view,
        previous,
        squadron,
        changes,
        names=names,
        is_outdated=bool(today and today.news),
        warnings=_warnings(version, names, squadron, today),
        coming=next_in(standings(view, squadron)),
        docks=timeline(view, squadron),
        due=due_summary(view, squadron),
        missions=mission_standings(view, squadron),
        tours=mission_timeline(view, squadron),
        limits=limits(view, squadron),
        flowcharts=[flowchart(view, name) for name in names],
        standings=partial(standings, view),
    )


def station_page(
    version: PlanVersion,
    previous: PlanVersion | None,
    station: str = "",
    today: PlanToday | None = None,
) -> str:
    """A station's page. The wing's own station has no name."""
    view = today.view if today else WingView.as_planned(version)
    stamps = [f"{name}: {version.stamp(name)}." for name in version.basis.unconfirmed]
    dates = [note.message for note in version.date_notes if note.station == station]
    changes = plan_changes(previous, version) if previous else []
    changes = [change for change in changes if change.kind != "mission"]
    items = due_items(view) if view.programme.checks else []
    in_a_dock = [item for item in items if item.dock_stay and item.dock_stay.station == station]
    return _render(
        "station.html",
        view,
        previous,
        changes=[each for each in changes if each.station in (None, station_name(station))],
        station=station_name(station),
        is_outdated=bool(today and today.news),
        warnings=[*(today.notices(None) if today else ()), *stamps, *dates],
        docks=timeline(view, None, station),
        days=days_ahead(view),
        jobs=jobs_in_order(view, station),
        dock_lines=list(dock_lines(in_a_dock, view)),
        workload=workload(view, station),
    )


def brief(
    version: PlanVersion, signed: PlanVersion | None, zone: tzinfo, notices: Sequence[str] = ()
) -> str:
    """The commander's one sheet, with what changed since the plan that was last `signed`."""
    view = WingView.as_planned(version)
    names = view.names(None)
    return _render(
        "brief.html",
        view,
        signed,
        zone=zone,
        warnings=notices,
        new_facts=news_between(signed, version) if signed else [],
        unflown=unflown_texts(version, names),
        missions=mission_standings(view, None),
        risks=risks(version),
        results=Results(version.basis),
        coming=next_in(standings(view, None)),
    )


def _render(
    template: str,
    view: WingView,
    previous: PlanVersion | None,
    squadron: str | None = None,
    changes: list[Change] | None = None,
    **own: object,
) -> str:
    version = view.version
    assert version
    if changes is None:
        changes = plan_changes(previous, version, squadron) if previous else []
    shared = {
        "wing": version.wing_name,
        "squadron": squadron,
        "view": view,
        "version": version,
        "previous": previous,
        "quality": quality(version.plan),
        "changes": changes,
        "squadron_summary": partial(squadron_summary, view),
        "forecast": partial(forecast, view),
        "this_year": partial(this_year, version),
    }
    lines = {key: each for key in ("warnings", "risks") if isinstance(each := own.get(key), list)}
    own |= {name: [dated(line, view.day) for line in each] for name, each in lines.items()}
    return _templates().get_template(template).render(shared | own)


def _warnings(
    version: PlanVersion, names: list[str], squadron: str | None, today: PlanToday | None
) -> list[str]:
    stamps = [f"{name}: {stamp}." for name in names if (stamp := version.stamp(name))]
    unflown = unflown_texts(version, names, squadron)
    raised = today.cautions if today else version.basis.cautions
    cautions = [each.message for each in raised if squadron in (None, each.squadron)]
    dates = [note.message for note in version.date_notes if note.squadron in names]
    pins = [event.message for event in version.plan.events if event.kind == "pin"]
    return [
        *(today.notices(squadron) if today else ()),
        *stamps,
        *unflown,
        *cautions,
        *dates,
        *pins,
    ]


@cache
def _templates() -> Environment:
    return environment(PackageLoader(__package__))


def environment(loader: BaseLoader) -> Environment:
    """Templates in which users' text stays text, with the filters that the charts need."""
    templates = Environment(
        loader=loader,
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=_printable,
    )
    templates.globals["outlook_words"] = outlook_words
    templates.filters |= {
        "counted": counted,
        "in_bands": in_bands,
        "whole_date": lambda day: f"{day_text(day, day)} {day.year}",
        "short_hours": short_hours,
        "shortfall_note": shortfall_note,
        "left_cells": left_cells,
        "note": note_text,
        "when": when_text,
        "duration": hours_text,
        "hours": in_hours,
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
