"""The wing as it is: today, a squadron, the fleet, the docks and the due list."""

from contextlib import suppress
from datetime import date
from functools import partial
from typing import Annotated

from fastapi import Query, Request, Response

from planner.calendar.periods import DAY
from planner.errors import InputError
from planner.reports.due.items import DueItem, with_phase_checks
from planner.reports.figures.deployments import mission_standings
from planner.reports.figures.forecast import forecast
from planner.reports.figures.squadron import flowchart, squadron_summary
from planner.reports.figures.standing import next_in, standings
from planner.reports.figures.station import jobs_in_order
from planner.reports.figures.timeline import timeline
from planner.reports.figures.wing_view import WingView
from service.access import derive
from service.downloads import bulletin_of
from service.due import MAX_WITHIN_DAYS, due_list
from service.night.upcoming import next_night_while_served
from service.squadron.reading import own_bulletin, own_due_list, own_status
from service.status import Status, read_status
from webui.answers import page
from webui.decisions import topics
from webui.dock_chart import dock_chart, mission_chart
from webui.fields import own_squadron
from webui.routing import EVERYONE, WHOLE_WING, ThisCaller, ThisSite, ThisWing, router_for

everyone, whole_wing = router_for(EVERYONE), router_for(WHOLE_WING)
routers = everyone, whole_wing

WEEKS_OF_DOCKS = 13
# The days that the due list looks ahead unless it is asked for more, and its rows on a first page.
DAYS_AHEAD, ROWS_AHEAD = 90, 10


@everyone.get("/")
def today(request: Request, site: ThisSite, caller: ThisCaller, wing: ThisWing) -> Response:
    if caller.person.squadron is not None:
        return squadron_page(request, site, caller, wing, caller.person.squadron)
    status = read_status(wing)
    view = status.view
    return page(
        request,
        "today.html",
        **_figures(status, with_links=True),
        flowcharts=[flowchart(view, name) for name in view.names(None)],
        docks=dock_chart(view, WEEKS_OF_DOCKS),
        night=next_night_while_served(wing),
    )


@everyone.get("/squadron")
def squadron_page(
    request: Request, site: ThisSite, caller: ThisCaller, wing: ThisWing, name: str
) -> Response:
    own = own_squadron(caller, name)
    status = own_status(wing, own) if own else read_status(wing, squadron=name)
    view, squadron, bulletin = status.view, status.squadron, None
    with suppress(InputError):
        bulletin = own_bulletin(wing, own) if own else bulletin_of(wing, squadron=squadron)
    return page(
        request,
        "squadron.html",
        **_figures(status, with_links=own is None),
        squadron=squadron,
        fleet=standings(view, squadron),
        flowcharts=[flowchart(view, each) for each in view.names(squadron)],
        bulletin=bulletin,
        periods=bulletin and timeline(WingView.as_planned(bulletin.version), squadron),
        calendar=_calendar(site, caller) if own else None,
    )


@whole_wing.get("/fleet")
def fleet(request: Request, wing: ThisWing) -> Response:
    view = read_status(wing).view
    squadrons = {name: standings(view, name) for name in view.names(None)}
    return page(request, "fleet.html", view=view, squadrons=squadrons)


@whole_wing.get("/docks")
def docks(request: Request, site: ThisSite, caller: ThisCaller, wing: ThisWing) -> Response:
    view = read_status(wing).view
    jobs = []
    if version := view.version:
        jobs = [job for name in version.basis.stations for job in jobs_in_order(version, name)]
        jobs.sort(key=lambda job: job.slot.stay.start)
    return page(
        request,
        "docks.html",
        view=view,
        near=dock_chart(view, WEEKS_OF_DOCKS),
        whole=dock_chart(view),
        calendar=_calendar(site, caller),
        jobs=[job for job in jobs if (job.slot.stay.end or view.day) >= view.day],
    )


@everyone.get("/due")
def due(
    request: Request,
    caller: ThisCaller,
    wing: ThisWing,
    within: Annotated[int, Query(ge=0, le=MAX_WITHIN_DAYS)] = DAYS_AHEAD,
    squadron: str = "",
) -> Response:
    if own := own_squadron(caller, squadron or None):
        found = own_due_list(wing, own, within)
    else:
        found = due_list(wing, within=within, squadron=squadron or None)
    shown = {"view": found.view, "items": found.items, "within": within, "squadron": squadron}
    return page(request, "due.html", **shown, longest=MAX_WITHIN_DAYS)


def _calendar(site: ThisSite, caller: ThisCaller) -> str | None:
    """The address of the caller's own calendar."""
    key = caller.cookie and derive(caller.cookie, "calendar")
    return key and f"{site.address.url}/calendar/{key}.ics"


def _figures(status: Status, *, with_links: bool) -> dict[str, object]:
    """What the wing's first page and a squadron's both show."""
    view, squadron = status.view, status.squadron
    return {
        "status": status,
        "view": view,
        "topics": topics(status.alerts, with_links=with_links),
        "summary": partial(squadron_summary, view),
        "ahead": forecast(view, squadron),
        "coming": next_in(standings(view, squadron)),
        "due": _soonest(status),
        "missions": mission_standings(view, squadron),
        "tours": mission_chart(view, squadron),
    }


def _soonest(status: Status) -> list[DueItem]:
    view = status.view
    items = with_phase_checks(status.close, view, status.squadron)
    last = view.day + DAYS_AHEAD * DAY
    near = [item for item in items if (item.forecast_date or date.max) <= last]
    return [item for item in near if item.state != "under_way"][:ROWS_AHEAD]
