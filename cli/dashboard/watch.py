"""`status --watch`: the dashboard, read again every few seconds until Ctrl+C."""

import time
from collections.abc import Callable, Iterator
from contextlib import suppress

from rich.console import Console, RenderableType
from rich.live import Live

from cli.dashboard.look import URGENT
from cli.terminal import text
from planner.errors import InputError

SECONDS_BETWEEN_READINGS = 3


def watch(read: Callable[[], RenderableType], screen: Console) -> None:
    """Only the first reading may fail: after that, a fault is shown until it is put right."""
    first = read()
    with suppress(KeyboardInterrupt):
        if screen.is_terminal and not screen.is_dumb_terminal:
            with Live(first, console=screen, screen=True, auto_refresh=False) as live:
                for reading in _readings(first, read):
                    live.update(reading, refresh=True)
        else:
            _print_each_change(_readings(first, read), screen)


def _readings(
    first: RenderableType, read: Callable[[], RenderableType]
) -> Iterator[RenderableType]:
    yield first
    while True:
        time.sleep(SECONDS_BETWEEN_READINGS)
        try:
            yield read()
        except (InputError, OSError) as error:
            yield text(f"The wing cannot be read just now: {error}", URGENT)


def _print_each_change(readings: Iterator[RenderableType], screen: Console) -> None:
    printed = None
    for reading in readings:
        if (lines := screen.render_lines(reading)) != printed:
            screen.print(reading, "")
            printed = lines
