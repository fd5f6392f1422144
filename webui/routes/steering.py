"""Steering the plan for one aircraft. Each pin is first planned as a what-if, to be adopted."""

from functools import partial

from fastapi import Request, Response

from planner.calendar.workdays import day_text
from service import pins
from service.explanation import explain_aircraft
from service.parsing import parse_day, parse_hours
from webui import work
from webui.answers import page, redirect, redirect_with
from webui.fields import Text, optional, required
from webui.links import url
from webui.notices import Notice
from webui.routing import OFFICERS, ThisCaller, ThisSite, ThisWing, router_for

router = router_for(OFFICERS)
routers = (router,)


@router.get("/steer")
def steer(
    request: Request, wing: ThisWing, tail: str = "", on: str = "", check: str = ""
) -> Response:
    """`on` and `check` fill in the move that a refusal has offered."""
    if not tail:
        return redirect("/fleet")
    found, offered = explain_aircraft(wing, tail), {"day": on, "check": check}
    return page(request, "steer_page.html", found=found, offered=offered)


@router.post("/aircraft/move-check")
def move_check(
    site: ThisSite,
    caller: ThisCaller,
    wing: ThisWing,
    tail: Text,
    day: Text = "",
    period: Text = "",
    check: Text = "",
) -> Response:
    on_day = optional("To the day", parse_day, day)
    within = None if on_day else required("To the day", str, period)
    pin = pins.PinRequest(tail, within, on_day, check=check or None, is_the_next=True)
    when = day_text(on_day, wing.now().date()) if on_day else f"the end of {within}"
    return _try(site, caller, f"Move the check of {tail} to {when}", pin)


@router.post("/aircraft/pin-hours")
def pin_hours(
    site: ThisSite, caller: ThisCaller, _: ThisWing, tail: Text, period: Text, hours: Text = ""
) -> Response:
    pin = pins.PinRequest(tail, period, None, required("Hours", parse_hours, hours))
    return _try(site, caller, f"Pin {tail} to {hours.strip()} h in {period}", pin)


@router.post("/aircraft/pin-mission")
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


@router.post("/aircraft/unpin")
def unpin(
    request: Request, wing: ThisWing, tail: Text, period: Text = "", mission: Text = ""
) -> Response:
    summary = pins.unpin(wing, tail, period or None, mission=mission or None)
    return redirect_with(request, url("/aircraft", tail=tail), Notice([summary]))


def _try(site: ThisSite, caller: ThisCaller, title: str, pin: pins.PinRequest) -> Response:
    task = site.tasks.start("whatif", title, caller.person.name, partial(work.pin_trial, pin))
    return redirect(f"/tasks/{task.id}")
