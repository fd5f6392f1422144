"""Commands that store nothing: `explain`, `simulate` and `solve`."""

from pathlib import Path
from typing import Annotated, Any, cast, get_args

import typer

from cli.arguments import (
    AsOfOption,
    InstanceArgument,
    JsonOption,
    MethodOption,
    TimeLimitOption,
    home_of,
    parsed_option,
    wing_of,
)
from cli.terminal import console, print_json
from planner.model.consistency import MAX_PERIODS
from planner.model.plan import Method
from planner.words import one_of
from service.studies import SIMULATION_SECONDS, STUDY_SECONDS, parsing

commands = typer.Typer()

MAX_RUNS = 1000


@commands.command()
def explain(
    context: typer.Context,
    tail: Annotated[
        str | None,
        typer.Argument(metavar="[TAIL]", help="Or a serial number. By default, the plan."),
    ] = None,
    time_limit: TimeLimitOption = None,
    as_of: AsOfOption = None,
    json: JsonOption = False,
) -> None:
    """Say what is behind an aircraft's hours and next check, or what limits the plan."""
    wing = wing_of(context)
    if tail is not None:
        from cli.explain_aircraft import AircraftScreen
        from cli.parts_view import PartScreen
        from service.explanation import explain_aircraft
        from service.parts import explain_part, is_a_part

        if is_a_part(wing, tail):
            part = explain_part(wing, tail, as_of)
            return print_json(part.to_json()) if json else console().print(PartScreen(part))
        found = explain_aircraft(wing, tail, as_of)
        return print_json(found.to_json()) if json else console().print(AircraftScreen(found))

    from cli.progress import working
    from cli.study.explain import show_limits
    from service.studies.explain import explain_plan

    with working("Planning again", not json):
        limits = explain_plan(wing, as_of, time_limit or STUDY_SECONDS)
    return print_json(limits.to_json()) if json else show_limits(limits)


@commands.command()
def simulate(
    context: typer.Context,
    file: InstanceArgument = None,
    methods: Annotated[
        list[str] | None,
        parsed_option("--method", "M", "Repeatable. By default auto, afh1 and afh2."),
    ] = None,
    periods: Annotated[int, typer.Option(min=1, max=MAX_PERIODS, help="Of each run.")] = 12,
    runs: Annotated[int, typer.Option(min=1, max=MAX_RUNS, help="For each method.")] = 10,
    noise: Annotated[
        Any,
        parsed_option("--noise", "SHARE", "How far flying and work stray.", parsing.parse_noise),
    ] = "15%",
    seed: Annotated[int, typer.Option(min=0, help="The same seed brings the same noise.")] = 1,
    time_limit: TimeLimitOption = None,
    as_of: AsOfOption = None,
    json: JsonOption = False,
) -> None:
    """Plan, fly a period with noise and replan, many times, and compare the methods."""
    from cli.progress import progress_bar
    from cli.study.simulate import show
    from planner.study.simulation import Trial
    from service.studies.simulate import records_json, simulated
    from service.studies.subject import subject_of

    named = (name for given in methods or ["auto,afh1,afh2"] for name in given.split(","))
    known = dict.fromkeys(cast(Method, one_of(get_args(Method), m, "method")) for m in named)
    subject = subject_of(home_of(context), file, as_of, beyond=periods)
    trial = Trial(periods, runs, noise, seed)
    with progress_bar("Simulating", periods * runs * len(known), not json) as step:
        records = simulated(subject, list(known), trial, time_limit or SIMULATION_SECONDS, step)
    return print_json(records_json(trial, records)) if json else show(subject, trial, records)


@commands.command()
def solve(
    file: Annotated[Path, typer.Argument(metavar="INSTANCE", help="An instance file.")],
    method: MethodOption = None,
    time_limit: TimeLimitOption = None,
    window: Annotated[
        Any,
        parsed_option(
            "--window", "N", "Periods in a window, or several: 3,3,6.", parsing.parse_windows
        ),
    ] = None,
    json: JsonOption = False,
) -> None:
    """Plan an instance file. It needs no home."""
    from cli.plan_view import show_solved
    from cli.progress import solve_progress
    from planner.model.instance_file import read_instance
    from planner.solvers import solve as methods

    instance, seconds = read_instance(file), time_limit or methods.DEFAULT_TIME_LIMIT
    with solve_progress() as shown:
        plan = methods.solve(instance, method or "auto", seconds, window=window, on_progress=shown)
    return print_json(plan.to_json()) if json else show_solved(plan)
