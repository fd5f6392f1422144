"""What `planner due` shows."""

from collections.abc import Iterator
from dataclasses import dataclass

from rich.console import Console, ConsoleOptions, RenderableType, RenderResult

from cli.dashboard.due import due_table
from cli.dashboard.look import WARNING, Look, trimmed
from cli.terminal import text
from planner.words import counted
from service.due import DueList


@dataclass(frozen=True, slots=True)
class DueScreen:
    due: DueList

    def __rich_console__(self, console: Console, options: ConsoleOptions) -> RenderResult:
        return trimmed(self._parts(Look.of(options, self.due.view.names(None))), console, options)

    def _parts(self, look: Look) -> Iterator[RenderableType]:
        view, items, within = self.due.view, self.due.items, self.due.within
        span = "" if within is None else f" within {counted(within, 'day')}"
        if not items:
            yield text(f"Nothing falls due{span or ' at all'}, as of {view.day_text(view.day)}.")
            return
        is_planned = view.version and view.period in view.ahead.values()
        basis = f"plan {view.version.id}" if view.version and is_planned else "even shares"
        yield look.heading(f"Due{span}", f"as of {view.day_text(view.day)}, flying by {basis}")
        yield from due_table(items, view, look)
        if any(item.left.unknown for item in items):
            advice = (
                "For what is unknown, ingest a due table or use `planner aircraft set --check`."
            )
            yield from ("", text(advice, WARNING))
