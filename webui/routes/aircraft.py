"""One aircraft's page has its checks, its plan, and every entry behind its hours."""

from functools import partial
from typing import Annotated

from fastapi import Query, Request, Response

from planner.reports.figures.aircraft_plan import aircraft_plan
from planner.reports.figures.limits import aircraft_limits
from planner.reports.figures.next_check import next_check
from planner.snapshot.pins import pin_runs
from service import pins
from service.explanation import explain_aircraft
from service.parsing import parse_day, parse_hours
from webui import work
from webui.answers import page, redirect, redirect_with
from webui.decisions import topics
from webui.fields import Text, optional, required
from webui.notices import Notice
from webui.order_forms import offered_for
from webui.routing import OFFICERS, WHOLE_WING, ThisCaller, ThisSite, ThisWing, router_for
from webui.templating import url

readers, officers = router_for(WHOLE_WING), router_for(OFFICERS)
routers = readers, officers

ENTRIES_TO_A_PAGE = 50


@readers.get("/aircraft")
def aircraft_page(
    request: Request, wing: ThisWing, tail: str, older: Annotated[int, Query(ge=0, le=10**6)] = 0
) -> Response:
    """`older` counts pages of entries back from the newest."""
    found = explain_aircraft(wing, tail)
    view, standing = found.view, found.standing
    newest_first = found.record[::-1][older * ENTRIES_TO_A_PAGE :]
    return page(
        request,
        "aircraft.html",
        found=found,
        topics=topics(found.alerts, with_links=False),
        view=view,
        offered=offered_for(view, found.tail),
        standing=standing,
        next_check=standing and next_check(view, standing),
        limits=aircraft_limits(view, standing.aircraft) if standing else {},
        plan=list(aircraft_plan(view, found.tail)) if standing else [],
        pins=pin_runs((pin for pin in view.pins if pin.tail == found.tail), view.period.length),
        missions=[name for name, order in view.missions.items() if order.aircraft],
        lines=newest_first[:ENTRIES_TO_A_PAGE],
        older=older,
        has_older=len(newest_first) > ENTRIES_TO_A_PAGE,
    )


@officers.post("/aircraft/pin-mission")
def pin_mission(
    site: ThisSite,
    caller: ThisCaller,
    _: ThisWing,
    tail: Text,
    mission: Text,
    period: Text = "",
    last: Text = "",
) -> Response:
    pin = pins.PinRequest(tail, period or None, mission=mission, last=last or None)
    return _try(site, caller, f"Pin {tail} to {mission}", pin)


@officers.post("/aircraft/move-check")
def move_check(
    site: ThisSite,
    caller: ThisCaller,
    _: ThisWing,
    tail: Text,
    day: Text = "",
    period: Text = "",
    check: Text = "",
) -> Response:
    on_day = optional("Day", parse_day, day)
    within = None if on_day else required("Day, or else period", str, period)
    pin = pins.PinRequest(tail, within, on_day, check=check or None)
    return _try(site, caller, f"Move the check of {tail} to {on_day or within}", pin)


@officers.post("/aircraft/pin-hours")
def pin_hours(
    site: ThisSite, caller: ThisCaller, _: ThisWing, tail: Text, period: Text, hours: Text = ""
) -> Response:
    pin = pins.PinRequest(tail, period, None, required("Hours", parse_hours, hours))
    return _try(site, caller, f"Pin {tail} to {hours.strip()} h in {period}", pin)


@officers.post("/aircraft/unpin")
def unpin(
    request: Request, wing: ThisWing, tail: Text, period: Text = "", mission: Text = ""
) -> Response:
    summary = pins.unpin(wing, tail, period or None, mission=mission or None)
    return redirect_with(request, url("/aircraft", tail=tail), Notice([summary]))


def _try(site: ThisSite, caller: ThisCaller, title: str, pin: pins.PinRequest) -> Response:
    task = site.tasks.start("pin", title, caller.person.name, partial(work.pin_trial, pin))
    return redirect(f"/tasks/{task.id}")
