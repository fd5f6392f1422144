"""One aircraft: every entry behind its hours, and the officer's orders about it."""

from collections.abc import Callable
from functools import partial
from typing import Annotated

from fastapi import Query, Request, Response

from planner.reports.figures.aircraft_plan import aircraft_plan
from planner.reports.figures.limits import aircraft_limits
from planner.reports.figures.next_check import next_check
from planner.snapshot.pins import pin_runs
from service import pins
from service.explanation import explain_aircraft
from service.orders import Orders, give_order
from service.parsing import parse_added_hours, parse_capabilities, parse_day, parse_hours
from service.wing import Wing
from webui import work
from webui.answers import page, redirect, redirect_with
from webui.decisions import topics
from webui.fields import Text, optional, required
from webui.notices import Notice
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


@officers.post("/aircraft/down")
def down(
    request: Request, wing: ThisWing, tail: Text, day: Text = "", last: Text = "", reason: Text = ""
) -> Response:
    through = optional("Through", parse_day, last)
    return _give(request, wing, tail, day, lambda orders: orders.down(tail, through, reason))


@officers.post("/aircraft/up")
def up(request: Request, wing: ThisWing, tail: Text, day: Text = "") -> Response:
    return _give(request, wing, tail, day, lambda orders: orders.up(tail))


@officers.post("/aircraft/extend")
def extend(
    request: Request,
    wing: ThisWing,
    tail: Text,
    hours: Text = "",
    reason: Text = "",
    day: Text = "",
) -> Response:
    more = required("Hours", parse_added_hours, hours)
    return _give(request, wing, tail, day, lambda orders: orders.extend(tail, more, reason))


@officers.post("/aircraft/set")
def set_hours(
    request: Request,
    wing: ThisWing,
    tail: Text,
    hours: Text = "",
    work_left: Text = "",
    due: Text = "",
    reason: Text = "",
    day: Text = "",
) -> Response:
    left = optional("Hours left", parse_hours, hours), optional("Work left", parse_hours, work_left)
    due_on = optional("Due by", parse_day, due)
    return _give(request, wing, tail, day, lambda o: o.set_residual(tail, *left, due_on, reason))


@officers.post("/aircraft/induct")
def induct(
    request: Request, wing: ThisWing, tail: Text, check: Text = "", day: Text = ""
) -> Response:
    return _give(request, wing, tail, day, lambda orders: orders.induct(tail, check or None))


@officers.post("/aircraft/release")
def release(request: Request, wing: ThisWing, tail: Text, day: Text = "") -> Response:
    return _give(request, wing, tail, day, lambda orders: orders.release(tail))


@officers.post("/aircraft/done")
def done(request: Request, wing: ThisWing, tail: Text, check: Text, day: Text = "") -> Response:
    return _give(request, wing, tail, day, lambda orders: orders.done(tail, check))


@officers.post("/aircraft/deploy")
def deploy(
    request: Request, wing: ThisWing, tail: Text, mission: Text, day: Text = "", last: Text = ""
) -> Response:
    through = optional("Through", parse_day, last)
    return _give(request, wing, tail, day, lambda orders: orders.deploy(tail, mission, through))


@officers.post("/aircraft/return")
def come_back(request: Request, wing: ThisWing, tail: Text, day: Text = "") -> Response:
    return _give(request, wing, tail, day, lambda orders: orders.come_back(tail))


@officers.post("/aircraft/capabilities")
def equip(request: Request, wing: ThisWing, tail: Text, capabilities: Text = "") -> Response:
    names = optional("It has", parse_capabilities, capabilities) or []
    return _give(request, wing, tail, "", lambda orders: orders.equip(tail, names, ""))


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


def _give(
    request: Request, wing: Wing, tail: str, day: str, order: Callable[[Orders], str]
) -> Response:
    summary, effect = give_order(wing, optional("Day", parse_day, day), order)
    return redirect_with(request, url("/aircraft", tail=tail), Notice([summary], effect=effect))


def _try(site: ThisSite, caller: ThisCaller, title: str, pin: pins.PinRequest) -> Response:
    task = site.tasks.start("pin", title, caller.person.name, partial(work.pin_trial, pin))
    return redirect(f"/tasks/{task.id}")
