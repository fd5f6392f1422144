"""The officer's word: `pin` and `unpin`."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Annotated

import typer

from cli.arguments import AsOfOption, TailArgument, hours_option, parse_period, wing_of
from cli.terminal import say
from cli.wing import Wing
from planner.errors import InputError
from planner.ledger.entries import Pinning
from planner.ledger.pins import why_overtaken
from planner.ledger.snapshot import next_instance
from planner.ledger.state import WingState
from planner.ledger.words import describe, listed, one_of
from planner.model.instance import Instance, Pin
from planner.units import SECONDS_PER_TENTH
from storage.ingest.orders import Orders

commands = typer.Typer()

_PERIOD_HELP = "Such as 2026-05 or 2026-W19, or a date in it."


@commands.command()
def pin(
    context: typer.Context,
    tail: TailArgument,
    period: Annotated[str, typer.Argument(metavar="PERIOD", help=_PERIOD_HELP)],
    hours: Annotated[
        int | None, hours_option("--hours", help="Pin its hours in the whole period instead.")
    ] = None,
    as_of: AsOfOption = None,
) -> None:
    """Fix the period at whose end an aircraft enters the station, or its hours in a period."""
    if hours and hours % SECONDS_PER_TENTH:
        raise InputError("--hours must be whole tenths of an hour.")
    wing = wing_of(context)
    moment = wing.as_of(as_of)
    with wing.store.reading() as records:
        tail = Orders(records, wing.signature(), moment.day).in_service(tail)
        state = records.states.on(moment)
    wanted = Pinning(parse_period(period, state.period).start, tail, hours)
    _check(wanted, state, wing)
    with wing.store.writing() as records:
        summary = Orders(records, wing.signature(), moment.day).pin(wanted)
    say(f"{summary} `planner replan` will show what that costs.")


@commands.command()
def unpin(
    context: typer.Context,
    tail: TailArgument,
    period: Annotated[str | None, typer.Argument(metavar="[PERIOD]", help=_PERIOD_HELP)] = None,
    as_of: AsOfOption = None,
) -> None:
    """Free an aircraft's pins in one period, or in all."""
    wing = wing_of(context)
    day = wing.as_of(as_of).day
    start = None if period is None else parse_period(period, wing.rules.period_of(day)).start
    with wing.store.writing() as records:
        tail = one_of(records.ledger.roster().tails, tail, "aircraft")
        summary = Orders(records, wing.signature(), day).unpin(tail, start)
    say(summary)


def _check(wanted: Pinning, state: WingState, wing: Wing) -> None:
    """Refuse a pin that cannot hold, by itself or beside the others."""
    from planner.cpsat.pins import conflicting_pins

    def named(pins: Iterable[Pin]) -> str:
        return listed(
            f"{each.tail} {describe(by_place[each.tail, each.period, each.hours is None], period)}"
            for each in pins
        )

    period, number = wing.rules.period, _number(wanted, state, wing)
    by_place = {
        (each.tail, _number(each, state, wing), each.duration is None): each
        for each in (*state.pins, wanted)
    }
    instance = next_instance(replace(state, pins=tuple(by_place.values())), wing.rules)
    refused = f"{wanted.tail} cannot be {describe(wanted, period)}"
    if not 1 <= number <= instance.periods:
        span = f"{instance.period_name(1)} to {instance.period_name(instance.periods)}"
        raise InputError(f"{refused}: the plan runs from {span}.")
    if cause := why_overtaken(wanted, state):
        raise InputError(f"{refused}: {cause}.")

    place = wanted.tail, number, wanted.duration is None
    while conflict := conflicting_pins(instance, wing.settings.solver.time_limit):
        others = [
            each for each in conflict if (each.tail, each.period, each.hours is None) != place
        ]
        if not others:
            raise InputError(f"{refused}: no plan within the rules can do that.")
        if len(others) < len(conflict):
            raise InputError(f"{refused} with {named(others)}. Free one with `planner unpin`.")
        # Events have overtaken those, which is no fault of this pin.
        instance = _without(instance, others[-1])


def _number(pinning: Pinning, state: WingState, wing: Wing) -> int:
    return wing.rules.period_of(pinning.day).since(state.period) + 1


def _without(instance: Instance, dropped: Pin) -> Instance:
    return replace(instance, pins=tuple(each for each in instance.pins if each != dropped))
