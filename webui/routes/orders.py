"""The officer's orders about one aircraft, each with a small page of its own."""

from collections.abc import Callable, Mapping

from fastapi import Request, Response

from planner.errors import InputError
from planner.model.instance import PHASE
from planner.reports.due.items import due_items
from planner.reports.due.wording import left_text
from service.given_up import given_up
from service.orders import Orders, record_order
from service.parsing import (
    parse_added_hours,
    parse_capabilities,
    parse_count,
    parse_day,
    parse_hours,
)
from service.status import read_status
from service.wing import Wing
from webui.answers import page
from webui.asking import Sent
from webui.fields import Text, last_day_out, optional, required
from webui.links import url
from webui.order_forms import FORMS
from webui.routing import OFFICERS, ThisWing, router_for

officers = router_for(OFFICERS)
routers = (officers,)

# The terminal sets all of these with one command, and the option that a remedy gives tells which.
_SET_BY = {"check": "set-check", "capabilities": "capabilities"}
_SET_BY |= dict.fromkeys(("phase", "total_hours", "total_landings"), "totals")
# These give hours back or take them away, so their effect is always shown first.
_ASK_FIRST = {"done", "extend", "induct", "move", "release", "retire", "set", "set-check", "totals"}
_COSTLY = {"induct", "move", "retire"}


def order_page(request: Request, wing: ThisWing, tail: str = "") -> Response:
    """Show an order's form, filled in from the query."""
    given, view = dict(request.query_params), read_status(wing).view
    name = _form_named(request.url.path.rpartition("/")[2], given)
    aircraft = view.aircraft.get(tail)
    checks = [
        check
        for check in view.programme.checks.values()
        if aircraft is None or check.applies_to(aircraft.squadron)
        if aircraft is None or not check.part or aircraft.part_at(check.part, check.position)
    ]
    items = due_items(view, tail=tail) if aircraft and name == "set-check" else ()
    if aircraft and name == "capabilities" and not given.get(name):
        given[name] = ", ".join(aircraft.capabilities)
    return page(
        request,
        "order.html",
        name=name,
        form=FORMS[name],
        given=given,
        view=view,
        aircraft=aircraft,
        checks=checks,
        left={item.check.name: left_text(item) for item in items},
        missions=[each for each, order in view.missions.items() if order.aircraft],
    )


for _name in FORMS:
    officers.get(f"/aircraft/{_name}")(order_page)


@officers.post("/aircraft/add")
def add(
    sent: Sent,
    wing: ThisWing,
    tail: Text = "",
    squadron: Text = "",
    hours: Text = "",
    work_left: Text = "",
    due: Text = "",
    reason: Text = "",
) -> Response:
    joins, figures = required("Squadron", str, squadron), _residuals(hours, work_left)
    due_on = optional("Due by", parse_day, due)
    checks = wing.recorded_rules().programme.checks.values()
    has_more = any(check.applies_to(joins) and not check.part for check in checks)
    then = "/aircraft/set-check" if has_more else "/aircraft"
    return _give(sent, wing, lambda orders: orders.add(tail, joins, *figures, due_on, reason), then)


@officers.post("/aircraft/down")
def down(
    sent: Sent,
    wing: ThisWing,
    tail: Text = "",
    day: Text = "",
    expected: Text = "",
    last: Text = "",
    reason: Text = "",
) -> Response:
    first = optional("From", parse_day, day) or wing.as_of().day
    through = last_day_out(expected, first) or optional("Through", parse_day, last)
    return _give(sent, wing, lambda orders: orders.down(tail, through, reason))


@officers.post("/aircraft/up")
def up(sent: Sent, wing: ThisWing) -> Response:
    whole = sent.with_query()
    return _give(whole, wing, lambda orders: orders.up(dict(whole.fields)["tail"]))


@officers.post("/aircraft/extend")
def extend(
    sent: Sent, wing: ThisWing, tail: Text = "", hours: Text = "", reason: Text = ""
) -> Response:
    more = required("Hours", parse_added_hours, hours)
    return _give(sent, wing, lambda orders: orders.extend(tail, more, reason))


@officers.post("/aircraft/set")
def set_hours(
    sent: Sent,
    wing: ThisWing,
    tail: Text = "",
    hours: Text = "",
    work_left: Text = "",
    due: Text = "",
    reason: Text = "",
) -> Response:
    left, due_on = _residuals(hours, work_left), optional("Due by", parse_day, due)
    return _give(sent, wing, lambda orders: orders.set_residual(tail, *left, due_on, reason))


@officers.post("/aircraft/set-check")
def set_checks(sent: Sent, wing: ThisWing, tail: Text = "", reason: Text = "") -> Response:
    """Each check's fields end alike: in its number or, for the first, in nothing."""
    typed, figures = dict(sent.fields), {}
    for end in (name.removeprefix("check") for name in typed if name.startswith("check")):
        left = (
            optional(f"hours{end}", parse_hours, typed.get(f"hours{end}", "")),
            optional(f"landings{end}", parse_count, typed.get(f"landings{end}", "")),
            optional(f"due{end}", parse_day, typed.get(f"due{end}", "")),
        )
        if left != (None, None, None):
            figures[required("Check", str, typed[f"check{end}"])] = left
    if not figures:
        raise InputError("Give what is left of at least one check.")
    return _give(sent, wing, lambda orders: orders.set_checks(tail, figures, reason))


@officers.post("/aircraft/totals")
def set_totals(
    sent: Sent,
    wing: ThisWing,
    tail: Text = "",
    total_hours: Text = "",
    total_landings: Text = "",
    phase: Text = "",
    reason: Text = "",
) -> Response:
    required("Total hours", str, total_hours + total_landings + phase)
    figures = (
        optional("Total hours", parse_hours, total_hours),
        optional("Total landings", parse_count, total_landings),
        optional("Next phase check", parse_count, phase),
    )
    return _give(sent, wing, lambda orders: orders.set_totals(tail, *figures, reason))


@officers.post("/aircraft/capabilities")
def equip(
    sent: Sent, wing: ThisWing, tail: Text = "", capabilities: Text = "", reason: Text = ""
) -> Response:
    names = optional("It has", parse_capabilities, capabilities) or []
    return _give(sent, wing, lambda orders: orders.equip(tail, names, reason))


@officers.post("/aircraft/induct")
def induct(sent: Sent, wing: ThisWing, tail: Text = "", check: Text = "") -> Response:
    return _give(sent, wing, lambda orders: orders.induct(tail, check or None))


@officers.post("/aircraft/work")
def work(
    sent: Sent, wing: ThisWing, tail: Text = "", hours: Text = "", check: Text = PHASE
) -> Response:
    worked = required("Hours of work", parse_hours, hours)
    return _give(sent, wing, lambda orders: orders.work(tail, worked, check))


@officers.post("/aircraft/release")
def release(sent: Sent, wing: ThisWing, tail: Text = "", check: Text = "") -> Response:
    return _give(sent, wing, lambda orders: orders.release(tail, check or None))


@officers.post("/aircraft/done")
def done(sent: Sent, wing: ThisWing, tail: Text = "", check: Text = "") -> Response:
    name = required("Check", str, check)
    return _give(sent, wing, lambda orders: orders.done(tail, name))


@officers.post("/aircraft/deploy")
def deploy(
    sent: Sent, wing: ThisWing, tail: Text = "", mission: Text = "", last: Text = ""
) -> Response:
    name, through = required("Mission", str, mission), optional("Through", parse_day, last)
    return _give(sent, wing, lambda orders: orders.deploy(tail, name, through))


@officers.post("/aircraft/return")
def come_back(sent: Sent, wing: ThisWing, tail: Text = "") -> Response:
    return _give(sent, wing, lambda orders: orders.come_back(tail))


@officers.post("/aircraft/move")
def move(sent: Sent, wing: ThisWing, tail: Text = "", squadron: Text = "") -> Response:
    joins = required("Squadron", str, squadron)
    return _give(sent, wing, lambda orders: orders.move(tail, joins))


@officers.post("/aircraft/rename")
def rename(sent: Sent, wing: ThisWing, tail: Text = "", new: Text = "") -> Response:
    new_tail = required("New tail", str, new)
    return _give(sent, wing, lambda orders: orders.rename(tail, new_tail))


@officers.post("/aircraft/retire")
def retire(sent: Sent, wing: ThisWing, tail: Text = "", reason: Text = "") -> Response:
    return _give(sent, wing, lambda orders: orders.retire(tail, reason))


def _form_named(name: str, given: Mapping[str, str]) -> str:
    asked = (_SET_BY[key] for key in given if key in _SET_BY and given[key] != PHASE)
    return next(asked, name) if name == "set" else name


def _residuals(hours: str, work_left: str) -> tuple[int | None, int | None]:
    return optional("Hours left", parse_hours, hours), optional("Work left", parse_hours, work_left)


def _give(
    sent: Sent, wing: Wing, order: Callable[[Orders], str], then: str = "/aircraft"
) -> Response:
    """Give an order as of the form's day, and go to the page `then` of its aircraft."""
    typed, name = dict(sent.fields), sent.request.url.path.rpartition("/")[2]
    tail = " ".join(required("Tail", str, typed.get("tail", "")).split())
    day = optional("day", parse_day, typed.get("day", ""))
    return sent.record(
        lambda keep: record_order(wing, day, order, keep=keep),
        url(then, tail=tail),
        f"{tail}: {FORMS[name].label.lower()}?",
        always_asks=name in _ASK_FIRST,
        cautions=lambda effect: given_up(effect, read_status(wing).view) if name in _COSTLY else (),
    )
