"""The wing as it is: today, a squadron, the fleet, the docks and the due list."""

from datetime import date
from functools import partial
from typing import Annotated

from fastapi import Query, Request, Response

from planner.calendar.periods import DAY
from planner.reports.due.items import DueItem, near_items, with_phase_checks
from planner.reports.figures.deployments import mission_standings
from planner.reports.figures.forecast import forecast
from planner.reports.figures.squadron import flowchart, squadron_summary
from planner.reports.figures.standing import next_in, standings
from planner.reports.figures.station import bunching, jobs_in_order
from service.access import derive
from service.downloads import bulletin_in
from service.due import MAX_WITHIN_DAYS, due_list
from service.night.upcoming import next_night_while_served
from service.schedules.alerts import lacks_a_schedule
from service.squadron.reading import own_bulletin, own_due_list, own_status
from service.status import Status, read_status
from webui.answers import page
from webui.decisions import topics
from webui.dock_chart import dock_chart, mission_chart
from webui.fields import own_squadron
from webui.fleet_list import FleetFilter, fleet_list
from webui.near_days import coming_days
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
        is_unscheduled=lacks_a_schedule(wing, view),
        bunching=bunching(view, None),
        night=next_night_while_served(wing),
    )


@everyone.get("/squadron")
def squadron_page(
    request: Request, site: ThisSite, caller: ThisCaller, wing: ThisWing, name: str
) -> Response:
    own = own_squadron(caller, name)
    status = own_status(wing, own) if own else read_status(wing, squadron=name)
    view, squadron, bulletin = status.view, status.squadron, None
    if view.version and squadron and view.version.has_squadron(squadron):
        number = view.version.id
        if own:
            bulletin = own_bulletin(wing, own, number)
        else:
            bulletin = bulletin_in(wing, status.situation, number, squadron)
    return page(
        request,
        "squadron.html",
        **_figures(status, with_links=own is None),
        squadron=squadron,
        fleet=standings(view, squadron),
        flowcharts=[flowchart(view, each) for each in view.names(squadron)],
        bulletin=bulletin,
        coming_days=coming_days(wing, own) if own else None,
        calendar=_calendar(site, caller) if own else None,
    )


@whole_wing.get("/fleet")
def fleet(
    request: Request,
    wing: ThisWing,
    find: Annotated[str, Query(max_length=200)] = "",
    squadron: str = "",
    state: str = "",
    sheet: Annotated[int, Query(ge=1)] = 1,
) -> Response:
    status = read_status(wing)
    found = fleet_list(status.view, FleetFilter(find, squadron, state), sheet)
    return page(request, "fleet.html", status=status, view=status.view, found=found)


@whole_wing.get("/docks")
def docks(request: Request, site: ThisSite, caller: ThisCaller, wing: ThisWing) -> Response:
    status = read_status(wing)
    view = status.view
    return page(
        request,
        "docks.html",
        status=status,
        view=view,
        near=dock_chart(view, WEEKS_OF_DOCKS),
        whole=dock_chart(view),
        calendar=_calendar(site, caller),
        jobs=jobs_in_order(view),
    )


@everyone.get("/due")
def due(
    request: Request,
    caller: ThisCaller,
    wing: ThisWing,
    within: Annotated[int, Query(ge=0, le=MAX_WITHIN_DAYS)] = DAYS_AHEAD,
    squadron: str = "",
    most: Annotated[int, Query(ge=1)] = 50,
) -> Response:
    if own := own_squadron(caller, squadron or None):
        found = own_due_list(wing, own, within)
    else:
        found = due_list(wing, within=within, squadron=squadron or None)
    shown = {"view": found.view, "items": found.items, "within": within, "squadron": squadron}
    return page(request, "due.html", **shown, most=most, longest=MAX_WITHIN_DAYS)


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
    """List the first checks to fall due. The alerts' own items do where they fill the list."""
    view, squadron = status.view, status.squadron

    def first_of(named: list[DueItem], days: int) -> list[DueItem]:
        items = with_phase_checks(named, view, squadron)
        near = [item for item in items if (item.forecast_date or date.max) <= view.day + days * DAY]
        return [item for item in near if item.state != "under_way"][:ROWS_AHEAD]

    soonest = first_of(status.close, DAYS_AHEAD)
    last = soonest[-1].forecast_date if len(soonest) == ROWS_AHEAD else None
    days = (last - view.day).days if last else DAYS_AHEAD
    if days <= view.programme.warning_days or not view.programme.checks:
        return soonest
    return first_of(near_items(view, squadron, days, days), days)
