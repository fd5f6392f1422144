"""Plans of the live wing: `snapshot`, `replan`, `plan` and `diff`."""

from typing import Annotated

import typer

from cli.arguments import (
    AsOfOption,
    JsonOption,
    MethodOption,
    SquadronOption,
    TimeLimitOption,
    wing_of,
)
from cli.plan_view import show_changes, show_heading, show_making, show_schedule
from cli.terminal import print_json, say, warn
from planner.reports.diff import news_between
from service.plans import compare_plans, plan_notices, read_plan, snapshot_json

commands = typer.Typer()


def _version_argument(metavar: str, help: str) -> object:
    return typer.Argument(metavar=metavar, min=1, max=2**31 - 1, help=help)


@commands.command()
def snapshot(context: typer.Context, as_of: AsOfOption = None, json: JsonOption = False) -> None:
    """Print the instance that `replan` would solve. It is JSON either way."""
    print_json(snapshot_json(wing_of(context), as_of))


@commands.command()
def replan(
    context: typer.Context,
    method: MethodOption = None,
    time_limit: TimeLimitOption = None,
    as_of: AsOfOption = None,
    json: JsonOption = False,
) -> None:
    """Plan from the live state, store a new plan version and fill the outbox."""
    from cli.progress import solve_progress
    from service.replanning import replan_now

    wing, warnings = wing_of(context), list[str]()
    try:
        with solve_progress(not json) as on_progress:
            done = replan_now(wing, warnings.append, as_of, method, time_limit, on_progress)
    finally:
        # Not while the spinner is drawn.
        for warning in warnings:
            warn(warning)
    if json:
        return print_json(done.version.to_json())
    show_heading(done.version, wing.zone)
    if done.previous:
        show_changes(done.moves, done.previous, news_between(done.previous, done.version))
    for alert in done.alerts:
        say(f"Alert: {alert.message}", "yellow")
    return say("`planner plan` shows it in full.")


@commands.command()
def plan(
    context: typer.Context,
    number: Annotated[int | None, _version_argument("[VERSION]", "By default, the newest.")] = None,
    squadron: SquadronOption = None,
    as_of: AsOfOption = None,
    json: JsonOption = False,
) -> None:
    """Show a plan version."""
    wing = wing_of(context)
    found = read_plan(wing, number, squadron, as_of)
    if json:
        return print_json(found.to_json())
    show_heading(found.version, wing.zone)
    if notices := plan_notices(wing, found.version, squadron and found.squadrons[0], as_of):
        say(f"{' '.join(notices)} It is shown as it was made.", "bold yellow")
    show_schedule(found.version, found.squadrons)
    return show_making(found.version, wing.zone)


@commands.command()
def diff(
    context: typer.Context,
    old: Annotated[
        int | None, _version_argument("[OLD]", "By default, the last that went out before NEW.")
    ] = None,
    new: Annotated[int | None, _version_argument("[NEW]", "By default, the newest.")] = None,
    squadron: SquadronOption = None,
    as_of: AsOfOption = None,
    json: JsonOption = False,
) -> None:
    """Say what changed between two plan versions, and why."""
    found = compare_plans(wing_of(context), old, new, squadron, as_of)
    if json:
        return print_json(found.to_json())
    if found.old.id == found.new.id:
        return say(f"There is no earlier plan to compare plan {found.new.id} with.")
    return show_changes(found.changes, found.old, found.news)
