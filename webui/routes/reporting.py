"""A squadron's clerk reports from a phone what flew and what broke. The officer can, for any."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from datetime import date
from functools import partial
from typing import Annotated

from fastapi import Depends, Form, Query, Request, Response

from planner.calendar.periods import DAY
from planner.errors import InputError
from planner.ledger.entries import Flight
from planner.ledger.matching.rows import Row
from service.orders import Recording
from service.parsing import parse_count, parse_day, parse_time_flown, parse_time_of_day
from service.squadron.flown import read_flown_day, tick_of
from service.squadron.reporting import Reporting
from service.squadron.sent import DAYS_SHOWN, SquadronFleet, read_fleet, read_row, read_sent
from webui.answers import own_path, page
from webui.asking import Sent
from webui.fields import LARGEST_ID, Text, last_day_out, optional, own_squadron, required
from webui.links import url
from webui.routing import SENDERS, ThisCaller, ThisWing, router_for

senders = router_for(SENDERS, prefix="/report")
routers = (senders,)

Number = Annotated[int, Form(ge=1, le=LARGEST_ID)]


@dataclass(frozen=True, slots=True)
class ReportingDesk:
    """This is the squadron that a request reports for."""

    fleet: SquadronFleet
    reporting: Reporting
    today: date

    def address(self, name: str, **query: object) -> str:
        return url(f"/report/{name}", squadron=self.fleet.name, **query)

    def page(self, request: Request, name: str, **own: object) -> Response:
        given = dict(request.query_params)
        shared = {"desk": self, "squadron": self.fleet.name, "given": given}
        return page(request, f"report_{name}.html", **shared | own)

    def record(
        self,
        sent: Sent,
        change: Callable[[bool], Recording],
        then: str,
        question: str,
        *,
        always_asks: bool = False,
    ) -> Response:
        undo_at = self.address("undo")
        return sent.record(change, then, question, always_asks=always_asks, undo_at=undo_at)


def _desk(caller: ThisCaller, wing: ThisWing, squadron: str = "") -> ReportingDesk:
    name = own_squadron(caller, squadron or None) or required("Squadron", str, squadron)
    fleet = read_fleet(wing, name)
    return ReportingDesk(fleet, Reporting(wing, fleet.name), wing.as_of().day)


ThisDesk = Annotated[ReportingDesk, Depends(_desk)]


@senders.get("/schedule")
def schedule_page(request: Request, wing: ThisWing, desk: ThisDesk, day: str = "") -> Response:
    shown = min(optional("Day", parse_day, day) or desk.today, desk.today)
    flown = read_flown_day(wing, desk.fleet.name, shown)
    return desk.page(request, "schedule", flown=flown, tick_of=tick_of, one_day=DAY)


@senders.post("/schedule")
def tick_off(sent: Sent, wing: ThisWing, desk: ThisDesk, day: Text = "") -> Response:
    """Each sortie's fields end in its number, and one that was flown has `flown` among them."""
    typed, flown_on = dict(sent.fields), required("Day", parse_day, day)
    numbers = [name.removeprefix("flown") for name in typed if name.startswith("flown")]
    if not numbers:
        raise InputError("Tick each sortie that was flown.")
    rows = [Row(_flight(typed, flown_on, n), sheet=typed[f"flown{n}"]) for n in numbers]

    def change(keep: bool) -> Recording:
        sorties = read_flown_day(wing, desk.fleet.name, flown_on).sorties
        waiting = [tick_of(sortie) for sortie, flight in sorties if flight is None]
        for row in rows:
            if row.sheet not in waiting:
                raise InputError(
                    "A sortie has been ticked off or rescheduled meanwhile. Look again."
                )
            waiting.remove(row.sheet)
        return desk.reporting.sorties(rows, keep)

    return desk.record(sent, change, desk.address("schedule", day=day), "Record these sorties?")


@senders.get("/sortie")
def sortie_page(
    request: Request,
    wing: ThisWing,
    desk: ThisDesk,
    entry: Annotated[int | None, Query(ge=1, le=LARGEST_ID)] = None,
) -> Response:
    """Show the form of a new sortie or, with `entry`, of one to correct."""
    old = read_row(wing, desk.fleet.name, entry).entry if entry else None
    return desk.page(request, "sortie", entry=entry, old=old if isinstance(old, Flight) else None)


@senders.post("/sortie")
def type_sortie(sent: Sent, desk: ThisDesk, day: Text = "") -> Response:
    flight = _flight(dict(sent.fields), required("Day", parse_day, day))
    change = partial(desk.reporting.sorties, [Row(flight)])
    return desk.record(sent, change, desk.address("sortie", day=day), "Record this sortie?")


@senders.post("/correct")
def correct(sent: Sent, desk: ThisDesk, entry: Number, day: Text = "") -> Response:
    flight = _flight(dict(sent.fields), required("Day", parse_day, day))
    change = partial(desk.reporting.correction, entry, flight)
    return desk.record(sent, change, desk.address("sent"), "Correct it?", always_asks=True)


@senders.get("/broken")
def broken_page(request: Request, desk: ThisDesk, last: str = "") -> Response:
    """A remedy gives the `last` day out, and the form asks for the day after."""
    through = optional("Through", parse_day, last)
    return desk.page(request, "broken", expected=through + DAY if through else "")


@senders.post("/broken")
def broken(
    sent: Sent,
    desk: ThisDesk,
    tail: Text = "",
    day: Text = "",
    expected: Text = "",
    reason: Text = "",
) -> Response:
    first = optional("Broken since", parse_day, day) or desk.today
    last = last_day_out(expected, first)
    change = partial(desk.reporting.fault, required("Tail", str, tail), first, last, reason.strip())
    return desk.record(sent, change, desk.address("back"), f"{tail} is broken?")


@senders.get("/back")
def back_page(request: Request, desk: ThisDesk) -> Response:
    return desk.page(request, "back", one_day=DAY)


@senders.post("/back")
def back(sent: Sent, desk: ThisDesk) -> Response:
    typed = dict(sent.with_query().fields)
    tail, day = typed.get("tail", ""), typed.get("day", "")
    since = optional("Fit to fly from", parse_day, day) or desk.today
    change = partial(desk.reporting.repair, required("Tail", str, tail), since)
    return desk.record(sent, change, own_path(typed.get("back", "")), f"{tail} is back?")


@senders.get("/sent")
def sent_page(request: Request, wing: ThisWing, desk: ThisDesk, until: str = "") -> Response:
    last = min(optional("Until", parse_day, until) or desk.today, desk.today)
    found = read_sent(wing, desk.fleet.name, last)
    return desk.page(request, "sent", found=found, last=last, week=DAYS_SHOWN * DAY, one_day=DAY)


@senders.post("/take-back")
def take_back(sent: Sent, desk: ThisDesk, entry: Number) -> Response:
    change = partial(desk.reporting.withdrawal, entry)
    return desk.record(sent, change, desk.address("sent"), "Take it back?", always_asks=True)


@senders.post("/undo")
def undo(sent: Sent, desk: ThisDesk, number: Number) -> Response:
    change = partial(desk.reporting.undoing, number)
    return sent.record(change, desk.address("sent"), "Undo it?", always_asks=True, is_final=True)


def _flight(typed: Mapping[str, str], day: date, number: str = "") -> Flight:
    """Read a sortie from the fields whose names end in `number`."""
    tail, hours, takeoff, landings = (
        typed.get(name + number, "") for name in ("tail", "hours", "takeoff", "landings")
    )
    of_it = f" of sortie {number}" if number else ""
    return Flight(
        day,
        required(f"Tail{of_it}", str, tail),
        required(f"Hours{of_it}", parse_time_flown, hours),
        takeoff=optional("Take-off", parse_time_of_day, takeoff),
        landings=optional(f"Landings{of_it}", parse_count, landings),
    )
