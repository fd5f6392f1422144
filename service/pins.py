"""Pinning an induction, an aircraft's hours or its mission, and freeing a pin."""

from dataclasses import dataclass, replace
from datetime import date

from planner.days.presumed import with_returns
from planner.errors import InputError
from planner.ledger.entries import Pinning
from planner.people_dates import dated
from planner.remedies import Option
from planner.reports.wording import pins_text
from planner.solvers.progress import OnProgress
from planner.study.proposal import Proposal
from planner.units import SECONDS_PER_TENTH, Seconds
from planner.words import one_of
from service.moved_check import MovedCheck
from service.new_pin import CheckedPin, checked_pins, pins_for_mission
from service.parsing import parse_period
from service.situation import read_situation
from service.studies.trying import try_proposal
from service.wing import Wing
from storage.ingest.orders import Orders
from storage.what_ifs import WhatIf

_CHECK, _HOURS, _MISSION, _ON = map(Option, ("check", "hours", "mission", "on"))


@dataclass(frozen=True, slots=True)
class PinRequest:
    """An induction in a period or on a day, the `hours` of a period, or a stay on a `mission`."""

    tail: str
    # As it was typed.
    period: str | None = None
    on_day: date | None = None
    hours: Seconds | None = None
    # The visit that it leaves for, as it was typed. None is the phase check.
    check: str | None = None
    # With no period, for all of it that the plan reaches. With `last`, through that period.
    mission: str | None = None
    last: str | None = None
    # Whether it moves the next stay for that check. If not, it moves the one planned nearest to it.
    is_the_next: bool = False

    def __post_init__(self) -> None:
        on_day, hours = self.on_day, self.hours
        if self.mission is not None:
            if (on_day, hours, self.check) != (None, None, None):
                raise InputError.asking(
                    "With ", _MISSION, ", leave out ", _ON, ", ", _HOURS, " and ", _CHECK, "."
                )
            return
        if self.last is not None:
            raise InputError.asking(Option("to"), " goes with ", _MISSION, ".")
        if (self.period is None) == (on_day is None) or (on_day and hours is not None):
            raise InputError.asking(
                "Give a period, with ", _HOURS, " if you like, or else ", _ON, "."
            )
        if self.check is not None and hours is not None:
            raise InputError.asking("Give ", _CHECK, " or ", _HOURS, ", not both.")
        if hours and hours % SECONDS_PER_TENTH:
            raise InputError.asking(_HOURS, " must be whole tenths of an hour.")


def pin(wing: Wing, request: PinRequest, day: date | None = None) -> tuple[str, str | None]:
    """Record a pin that can hold. Return it in words, and a warning if it could not be checked."""
    checked = checked_pin(wing, request, day)
    with wing.store.writing() as records:
        orders = Orders(records, wing.signature(), wing.as_of(day).day)
        summary = orders.pin(*checked.wanted, freed=checked.freed)
    return " ".join([summary, *_freed_text(checked, wing)]), checked.warning


def try_pin(wing: Wing, request: PinRequest, on_progress: OnProgress | None = None) -> WhatIf:
    """Plan a pin as a what-if, which can be adopted. Raises InputError if it cannot hold."""
    checked = checked_pin(wing, request, None)
    words = f"{checked.wanted[0].tail} {pins_text(checked.wanted, wing.rules.period)}"
    proposal = Proposal(
        title=dated(words, wing.now().date()),
        assumed=(f"{words}.", *_freed_text(checked, wing)),
        pins=tuple(checked.wanted),
        freed=tuple(checked.freed),
    )
    findings = [checked.warning] if checked.warning else []
    return try_proposal(wing, wing.as_of(), proposal, None, on_progress, findings)


def _freed_text(checked: CheckedPin, wing: Wing) -> list[str]:
    return [f"It is no longer {pins_text([old], wing.rules.period)}." for old in checked.freed]


def checked_pin(wing: Wing, request: PinRequest, day: date | None) -> CheckedPin:
    """Return what a request would record. Raises InputError if the pin cannot hold."""
    as_of = wing.as_of(day)
    with wing.store.reading() as records:
        orders = Orders(records, wing.signature(), as_of.day)
        tail = orders.in_service(request.tail)
        visit = orders.visit_named(tail, request.check)
        situation, roster = read_situation(records, as_of), records.ledger.roster()
        state = with_returns(records.states.on(as_of), situation.baseline)
    situation, seconds = replace(situation, state=state), wing.settings.solver.time_limit
    if request.mission is not None:
        order = roster.mission_named(request.mission)
        first, last = (
            None if each is None else parse_period(each, state.period)
            for each in (request.period, request.last or request.period)
        )
        wanted = pins_for_mission(tail, order, first, last, state, situation.rules)
        return checked_pins(wanted, [], situation, seconds)
    period = None if request.on_day else parse_period(request.period or "", state.period)
    if period and request.hours is not None:
        return checked_pins([Pinning(period.start, tail, request.hours)], [], situation, seconds)
    move = MovedCheck(situation, tail, visit, is_the_next=request.is_the_next)
    return move.checked(request.on_day or period or state.period, seconds)


def unpin(
    wing: Wing,
    tail: str,
    period: str | None = None,
    day: date | None = None,
    mission: str | None = None,
) -> str:
    """Free an aircraft's pins: all, or those of a period or a mission. Return that in words."""
    day = wing.as_of(day).day
    start = None if period is None else parse_period(period, wing.rules.period_of(day)).start
    with wing.store.writing() as records:
        tail = one_of(records.ledger.roster().tails, tail, "aircraft")
        return Orders(records, wing.signature(), day).unpin(tail, start, mission)
