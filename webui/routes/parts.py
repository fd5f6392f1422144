"""The parts have a list, and each has a page with its history and the forms that move it."""

from collections.abc import Callable
from datetime import date
from typing import Annotated

from fastapi import Query, Request, Response

from service.parsing import parse_count, parse_day, parse_hours
from service.parts import PartOrders, explain_part, list_parts, record_part_order
from service.wing import Wing
from storage.ingest.part_orders import PartTotals
from webui.answers import page
from webui.asking import Sent, SentForm
from webui.fields import Text, optional, required
from webui.links import url
from webui.routing import OFFICERS, WHOLE_WING, ThisWing, router_for

readers, officers = router_for(WHOLE_WING), router_for(OFFICERS)
routers = readers, officers

ENTRIES_TO_A_PAGE, PARTS_TO_A_PAGE = 50, 60
# By the last part of each one's address: its heading, and what it does.
FORMS = {
    "fit": ("Fit a part", "From the start of that day, the aircraft's sorties count for it."),
    "swap": ("Swap two parts", "They change places. One of them may be on the shelf."),
    "remove": ("Remove a part", "It goes on the shelf, where only its dates run on."),
    "mark": (
        "Say whether a part is fit",
        "Only a serviceable part is fitted, or counts as a spare.",
    ),
    "add": ("Add a part to the shelf", "It is new to the wing, and on no aircraft yet."),
    "done": ("A part's check is done", "The check starts afresh, with whatever it clears."),
    "set": ("Set a part's figures", "Give its totals, or what is left of one check."),
}


@readers.get("/parts")
def parts_page(request: Request, wing: ThisWing, find: str = "") -> Response:
    """List the parts whose serial, kind or place has `find` in it, or the first due."""
    found, key = list_parts(wing), find.strip().casefold()
    shown = [
        each
        for each in found.parts
        if any(key in name.casefold() for name in (each.part.serial, each.part.kind, each.place))
    ]
    more = len(shown[PARTS_TO_A_PAGE:])
    if more:
        shown = sorted(shown, key=lambda each: each.next_day or date.max)[:PARTS_TO_A_PAGE]
    return page(request, "part_list.html", view=found.view, shown=shown, more=more, find=find)


@readers.get("/part")
def part_page(
    request: Request,
    wing: ThisWing,
    serial: str = "",
    older: Annotated[int, Query(ge=0, le=10**6)] = 0,
) -> Response:
    """Show one part. `older` counts pages of entries back from the newest."""
    if not serial:
        return parts_page(request, wing)
    found = explain_part(wing, serial)
    newest_first = found.record[::-1][older * ENTRIES_TO_A_PAGE :]
    lines, has_older = newest_first[:ENTRIES_TO_A_PAGE], len(newest_first) > ENTRIES_TO_A_PAGE
    shown = {"found": found, "view": found.view, "lines": lines}
    return page(request, "part.html", **shown, older=older, has_older=has_older)


def form_page(request: Request, wing: ThisWing) -> Response:
    """Show the form of an order about a part, filled in from the query."""
    name, given = request.url.path.rpartition("/")[2], dict(request.query_params)
    found = list_parts(wing)
    chosen = given.get("serial") or given.get("instead_of")
    kind = next((each.part.kind for each in found.parts if each.part.serial == chosen), None)
    checks = found.view.programme.part_checks
    return page(
        request,
        "part_order.html",
        name=name,
        words=FORMS[name],
        given=given,
        view=found.view,
        alike=[each for each in found.parts if kind in (None, each.part.kind)],
        kinds=sorted({*checks, *(each.part.kind for each in found.parts)}),
        checks=[check for each, own in checks.items() if kind in (None, each) for check in own],
    )


for _name in FORMS:
    officers.get(f"/part/{_name}")(form_page)


@officers.post("/part/add")
def add(
    sent: Sent,
    wing: ThisWing,
    serial: Text = "",
    kind: Text = "",
    total_hours: Text = "",
    total_landings: Text = "",
    reason: Text = "",
) -> Response:
    kind, totals = required("Kind", str, kind), _totals(total_hours, total_landings)
    return _record(sent, wing, lambda orders: orders.add(serial, kind, totals, reason))


@officers.post("/part/fit")
def fit(
    sent: Sent,
    wing: ThisWing,
    serial: Text = "",
    tail: Text = "",
    kind: Text = "",
    position: Text = "",
    instead_of: Text = "",
    total_hours: Text = "",
    total_landings: Text = "",
    reason: Text = "",
) -> Response:
    totals = _totals(total_hours, total_landings)

    def order(orders: PartOrders) -> None:
        orders.fit(
            serial,
            tail,
            kind=kind.strip(),
            position=position.strip(),
            instead_of=instead_of,
            totals=totals,
            reason=reason,
        )

    return _record(sent, wing, order)


@officers.post("/part/remove")
def remove(sent: Sent, wing: ThisWing, serial: Text = "", reason: Text = "") -> Response:
    return _record(sent, wing, lambda orders: orders.remove(serial, reason))


@officers.post("/part/mark")
def mark(
    sent: Sent, wing: ThisWing, serial: Text = "", status: Text = "", reason: Text = ""
) -> Response:
    status = required("It is", str, status)
    return _record(sent, wing, lambda orders: orders.mark(serial, status, reason))


@officers.post("/part/swap")
def swap(
    sent: Sent, wing: ThisWing, serial: Text = "", other: Text = "", reason: Text = ""
) -> Response:
    other = required("With", str, other)
    return _record(sent, wing, lambda orders: orders.swap(serial, other, reason))


@officers.post("/part/done")
def done(sent: Sent, wing: ThisWing, serial: Text = "", check: Text = "") -> Response:
    check = required("Check", str, check)
    return _record(sent, wing, lambda orders: orders.done(serial, check))


@officers.post("/part/set")
def set_figures(
    sent: Sent,
    wing: ThisWing,
    serial: Text = "",
    total_hours: Text = "",
    total_landings: Text = "",
    check: Text = "",
    hours: Text = "",
    landings: Text = "",
    due: Text = "",
    reason: Text = "",
) -> Response:
    totals = _totals(total_hours, total_landings)
    left = (
        optional("Hours left", parse_hours, hours),
        optional("Landings left", parse_count, landings),
        optional("Due by", parse_day, due),
    )
    return _record(sent, wing, lambda o: o.set_figures(serial, totals, check or None, left, reason))


def _totals(hours: str, landings: str) -> PartTotals:
    return (
        optional("Total hours", parse_hours, hours),
        optional("Total landings", parse_count, landings),
    )


def _record(sent: SentForm, wing: Wing, order: Callable[[PartOrders], None]) -> Response:
    """Show an order's effect, since it moves limits, and once it is confirmed record it."""
    typed = dict(sent.fields)
    serial = required("Serial number", str, typed.get("serial", ""))
    day = optional("Day", parse_day, typed.get("day", ""))
    heading, _ = FORMS[sent.request.url.path.rpartition("/")[2]]
    return sent.record(
        lambda keep: record_part_order(wing, day, order, keep=keep),
        url("/part", serial=serial),
        f"{heading}: is this right?",
        always_asks=True,
    )
