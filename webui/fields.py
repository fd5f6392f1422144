"""The values of forms and queries, with refusals that name the field."""

from collections.abc import Callable
from dataclasses import replace
from datetime import date
from typing import Annotated, TypeVar

from fastapi import Form, HTTPException, Path, Query

from planner.calendar.periods import DAY
from planner.errors import InputError, Place
from service.parsing import parse_day
from webui.site import Caller

T = TypeVar("T")

LARGEST_ID = 2**31 - 1
Text = Annotated[str, Form()]
PlanNumber = Annotated[int | None, Query(ge=1, le=LARGEST_ID, description="A plan's number.")]
NumberInPath = Annotated[int, Path(ge=1, le=LARGEST_ID)]


def optional(label: str, parse: Callable[[str], T], typed: str) -> T | None:
    """None for a field that was left empty."""
    return required(label, parse, typed) if typed.strip() else None


def required(label: str, parse: Callable[[str], T], typed: str) -> T:
    if not typed.strip():
        raise InputError.at(Place(field=label), "fill it in.")
    try:
        return parse(typed.strip())
    except InputError as error:
        at_field = (replace(each, place=Place(field=label)) for each in error.refusals)
        raise InputError(*at_field) from None


def last_day_out(expected: str, first: date) -> date | None:
    """Return a downtime's last day, from its first and that on which it is expected to be over."""
    back_on = optional(label := "Expected back on", parse_day, expected)
    if back_on and back_on <= first:
        cause = f"it must be after {first}. A fault that is mended on the day needs no record."
        raise InputError.at(Place(field=label), cause)
    return back_on and back_on - DAY


def own_squadron(caller: Caller, asked: str | None) -> str | None:
    """The squadron that a caller is limited to, if any. Refuses the name of any other."""
    own = caller.person.squadron
    if own is not None and asked is not None and asked.casefold() != own.casefold():
        raise HTTPException(403, "You may see only your own squadron.")
    return own
