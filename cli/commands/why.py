"""Why: `explain`."""

from typing import Annotated

import typer

from cli.arguments import AsOfOption, JsonOption, TimeLimitOption, wing_of

commands = typer.Typer()


@commands.command()
def explain(
    context: typer.Context,
    tail: Annotated[
        str | None, typer.Argument(metavar="[TAIL]", help="By default, the whole plan.")
    ] = None,
    time_limit: TimeLimitOption = None,
    as_of: AsOfOption = None,
    json: JsonOption = False,
) -> None:
    """Say what is behind an aircraft's hours and next check, or what limits the plan."""
    wing = wing_of(context)
    if tail is None:
        from cli.explain_plan import explain_plan

        explain_plan(wing, wing.as_of(as_of), time_limit, json)
    else:
        from cli.explain_aircraft import explain_aircraft

        explain_aircraft(wing, tail, wing.as_of(as_of), json)
