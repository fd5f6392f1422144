"""Live progress of a long solve, on standard error."""

from collections.abc import Iterator
from contextlib import contextmanager

from rich.console import Console
from rich.live import Live
from rich.spinner import Spinner

from planner.progress import OnProgress, Progress


@contextmanager
def solve_progress(enabled: bool = True) -> Iterator[OnProgress | None]:
    """A callback for `solve`, or None where there is no terminal to show it on."""
    console = Console(stderr=True)
    if not (enabled and console.is_terminal):
        yield None
        return
    spinner = Spinner("line" if console.options.ascii_only else "dots", "Planning")
    with Live(spinner, console=console, transient=True, redirect_stdout=False):
        yield lambda progress: spinner.update(text=_describe(progress))


def _describe(progress: Progress) -> str:
    short = f" ({progress.shortfall_hours} h short)" if progress.shortfall_hours else ""
    gap = max(0, progress.bound - progress.objective) / max(progress.objective, 1)
    return (
        f"Best plan {progress.objective:,.1f}{short}, bound {progress.bound:,.1f}, "
        f"gap {gap:.2%}, {progress.seconds_left:.0f} s left"
    )
