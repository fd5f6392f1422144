"""The options that commands share, and how their values are read."""

from collections.abc import Callable
from datetime import date
from pathlib import Path
from typing import Annotated, Any, TypeVar

import typer

from cli.terminal import complain
from planner.errors import InputError
from planner.model.plan import Method
from planner.units import MAX_TIME_LIMIT
from service.parsing import number_or_nan, parse_day, parse_hours
from service.wing import Wing, open_wing

T = TypeVar("T")


def _parse_time_limit(given: str) -> float:
    if not 0 < (seconds := number_or_nan(given)) <= MAX_TIME_LIMIT:
        raise typer.BadParameter(f"{given!r} is not a number of seconds above 0, up to a day.")
    return seconds


def as_parser(parse: Callable[[str], T]) -> Callable[[str], T]:
    """Adapt one of the service's parsers, so that a refusal names the option."""

    def parser(given: str) -> T:
        try:
            return parse(given)
        except InputError as error:
            raise typer.BadParameter(str(error)) from None

    return parser


def day_option(*names: str, help: str) -> Any:
    return typer.Option(*names, parser=as_parser(parse_day), metavar="DATE", help=help)


def hours_option(*names: str, help: str) -> Any:
    """Given in hours, and passed on in seconds."""
    return typer.Option(*names, parser=as_parser(parse_hours), metavar="HOURS", help=help)


AsOfOption = Annotated[
    date | None, day_option("--as-of", help="The start of this day. By default, now.")
]
JsonOption = Annotated[bool, typer.Option("--json", help="Print only JSON.")]
MethodOption = Annotated[Method | None, typer.Option("--method", help="How to plan.")]
TimeLimitOption = Annotated[
    float | None,
    typer.Option("--time-limit", parser=_parse_time_limit, metavar="S", help="In seconds."),
]
SquadronOption = Annotated[
    str | None, typer.Option("--squadron", metavar="NAME", help="Only this squadron.")
]
TailArgument = Annotated[str, typer.Argument(metavar="TAIL", help="The aircraft.")]


def home_of(context: typer.Context) -> Path:
    home: Path = context.obj
    return home


def wing_of(context: typer.Context) -> Wing:
    """The wing that --home names."""
    wing = open_wing(home_of(context))
    complain(wing.notices)
    # These two say so themselves, and a day that is given may be one on which it has begun.
    if context.command.name not in ("status", "outlook") and not context.params.get("as_of"):
        from service.start import when_it_begins

        complain(filter(None, [when_it_begins(wing)]))
    return wing


InstanceArgument = Annotated[
    Path | None, typer.Argument(metavar="[INSTANCE]", help="A file. By default, the live wing.")
]


def parsed_option(name: str, metavar: str, help: str, parser: Callable[[str], Any] = str) -> Any:
    """Return an option whose value a parser reads, which refuses by raising InputError."""
    return typer.Option(name, metavar=metavar, help=help, parser=as_parser(parser))
