"""Will the hours be flown: `outlook`."""

from typing import Annotated

import typer

from cli.arguments import AsOfOption, JsonOption, SquadronOption, wing_of
from cli.terminal import print_json
from planner.days.outlook import MOST_PERIODS

commands = typer.Typer()


@commands.command()
def outlook(
    context: typer.Context,
    periods: Annotated[
        int | None,
        typer.Option(
            min=1,
            max=MOST_PERIODS,
            metavar="N",
            help="How many to look ahead: by default 3. With --backtest, back: by default all.",
        ),
    ] = None,
    squadron: SquadronOption = None,
    backtest: Annotated[
        bool, typer.Option("--backtest", help="Score the outlook on the wing's own past.")
    ] = False,
    as_of: AsOfOption = None,
    json: JsonOption = False,
) -> None:
    """Say how many hours are likely to be flown, and how sure that is."""
    from cli.outlook_view import show_backtest, show_outlook
    from cli.progress import working
    from service.outlook import read_backtest, read_outlook

    wing = wing_of(context)
    if not backtest:
        found = read_outlook(wing, as_of, periods, squadron)
        return print_json(found.to_json()) if json else show_outlook(found)
    with working("Forecasting the past", not json) as spinner:

        def report(done: int, steps: int) -> None:
            if spinner:
                spinner.update(text=f"Forecasting the past: {done} of {steps}")

        scored = read_backtest(wing, as_of, periods, squadron, report)
    return print_json(scored.to_json()) if json else show_backtest(scored)
