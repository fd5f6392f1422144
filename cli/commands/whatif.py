"""`whatif` tries a change, and `adopt` makes it so."""

from pathlib import Path
from typing import Annotated, Any

import typer

from cli.arguments import (
    AsOfOption,
    InstanceArgument,
    JsonOption,
    TimeLimitOption,
    home_of,
    parsed_option,
    wing_of,
)
from cli.terminal import print_json, say, warn
from planner.errors import InputError
from planner.remedies import Command
from service.parsing import parse_count, parse_hours
from service.studies import parsing

commands = typer.Typer()


def _amount(name: str, what: str) -> Any:
    help = f"{what} in each period: +20, -10%, or 120 to set them."
    return parsed_option(name, "AMOUNT", help, parsing.parse_adjustment)


@commands.command()
def whatif(
    context: typer.Context,
    file: InstanceArgument = None,
    hours: Annotated[Any, _amount("--hours", "A squadron's required hours")] = None,
    station_hours: Annotated[Any, _amount("--station-hours", "The station's hours")] = None,
    docks: Annotated[
        Any, parsed_option("--docks", "N", "+1, -1, or 4 to set them.", parsing.parse_docks)
    ] = None,
    lose: Annotated[
        list[str] | None,
        parsed_option(
            "--lose", "TAIL", "An aircraft is gone or, with --from or --to, down. Repeatable."
        ),
    ] = None,
    weights: Annotated[
        Any, parsed_option("--weights", "A,B,C,D", "Of the four measures.", parsing.parse_weights)
    ] = None,
    first: Annotated[
        str | None, parsed_option("--from", "PERIOD", "The first that changes.")
    ] = None,
    last: Annotated[str | None, parsed_option("--to", "PERIOD", "The last that changes.")] = None,
    squadron: Annotated[
        str | None, parsed_option("--squadron", "NAME", "Only its hours change. By default, all.")
    ] = None,
    station: Annotated[
        str | None,
        parsed_option("--station", "NAME", "Whose docks or hours. By default, the wing's own."),
    ] = None,
    mission: Annotated[
        str | None,
        parsed_option(
            "--mission", "NAME", "Take on or change a mission, with --from, --to and --squadron."
        ),
    ] = None,
    aircraft: Annotated[
        Any, parsed_option("--aircraft", "N", "How many it wants.", parse_count)
    ] = None,
    mission_hours: Annotated[
        Any, parsed_option("--mission-hours", "HOURS", "What each flies in a period.", parse_hours)
    ] = None,
    least_stay: Annotated[
        str | None, parsed_option("--least-stay", "STAY", 'In periods, or such as "6 weeks".')
    ] = None,
    needs: Annotated[
        str | None, parsed_option("--needs", "A,B", "The capabilities that it needs.")
    ] = None,
    missions: Annotated[
        Path | None, typer.Option("--missions", metavar="FILE", help="Try a missions table.")
    ] = None,
    drop_mission: Annotated[
        list[str] | None,
        parsed_option("--drop-mission", "NAME", "Do without a mission. Repeatable."),
    ] = None,
    most_flying: Annotated[
        bool, typer.Option("--most-flying", help="Find the most that could be flown.")
    ] = False,
    ideals: Annotated[
        bool, typer.Option("--ideals", help="Find each measure's best value, optimised alone.")
    ] = False,
    again: Annotated[
        int | None,
        typer.Option(metavar="NUMBER", min=1, help="Plan a kept what-if on the wing as it is now."),
    ] = None,
    time_limit: TimeLimitOption = None,
    as_of: AsOfOption = None,
    json: JsonOption = False,
) -> None:
    """Plan a change from the plan in force, and show it. Nothing is recorded."""
    from cli.progress import working
    from cli.study.whatif import show
    from service.studies.subject import subject_of
    from service.studies.trial_missions import TrialMission
    from service.studies.whatif import Question, answer, answer_again

    trial = None
    if mission is not None:
        if hours and not mission_hours:
            raise InputError("--hours is the squadrons'. Give the mission's as --mission-hours.")
        trial = TrialMission(
            mission, aircraft, mission_hours, first, last, least_stay, needs, squadron
        )
        if not (hours or most_flying):
            squadron = None
        if not (hours or docks or station_hours or lose or most_flying):
            # A mission may run on past the plan, where no other change can.
            first = last = None
    elif (aircraft, mission_hours, least_stay, needs) != (None,) * 4:
        raise InputError("--aircraft, --mission-hours, --least-stay and --needs go with --mission.")
    question = Question(
        seconds=time_limit,
        hours=hours,
        docks=docks,
        station_hours=station_hours,
        lose=lose or (),
        weights=weights,
        first=first,
        last=last,
        squadron=squadron,
        station=station,
        most_flying=most_flying,
        ideals=ideals,
        mission=trial,
        missions_table=missions,
        drop_missions=drop_mission or (),
    )
    if again and question != Question(time_limit):
        raise InputError("--again repeats a what-if as it was asked, so give no other change.")
    subject = subject_of(home_of(context), file, as_of)
    with working("Planning", not json):
        found = answer_again(subject, again, time_limit) if again else answer(subject, question)
    return print_json(found.to_json()) if json else show(found)


@commands.command()
def adopt(
    context: typer.Context,
    number: Annotated[int, typer.Argument(min=1, help="As `whatif` gave it.")],
    as_of: AsOfOption = None,
    json: JsonOption = False,
) -> None:
    """Record a what-if's change, and make the plan that it showed the wing's newest."""
    from service.studies import kept

    done, import_id = kept.adopt(wing_of(context), number, warn, as_of)
    version = done.version
    if json:
        return print_json(version.to_json() | {"import_id": import_id})
    say(f"Recorded as import {import_id}. Plan {version.id} is the plan that was shown.")
    if version.decision:
        say(f"It goes out once it is approved, with {Command('approve', version.id)}.")
    return None
