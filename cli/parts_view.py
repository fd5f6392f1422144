"""What `planner parts` and `planner explain SERIAL` show."""

from collections.abc import Iterator
from dataclasses import dataclass

from rich.console import Console, ConsoleOptions, RenderableType, RenderResult
from rich.table import Table

from cli.dashboard.due import due_table
from cli.dashboard.look import QUIET, Look, columns, trimmed
from cli.dashboard.today import limits_table
from cli.terminal import text
from planner.ledger.entries import day_of
from planner.reports.due.wording import when_text
from planner.reports.wording import total_cells, usage_text
from service.parts import PartHistory, PartList


@dataclass(frozen=True, slots=True)
class PartsScreen:
    found: PartList

    def __rich_console__(self, console: Console, options: ConsoleOptions) -> RenderResult:
        return trimmed(self._parts(Look.of(options)), console, options)

    def _parts(self, look: Look) -> Iterator[RenderableType]:
        view = self.found.view
        if not self.found.parts:
            yield text("No part is on record. Ingest a parts table, or use `planner part fit`.")
            return
        yield look.heading("Parts", f"on {view.day_text(view.day)}, with totals since new")
        grid = columns("Serial", "Part", "Where", ">Hours", ">Landings", "Next check")
        for standing in self.found.parts:
            part, item = standing.part, standing.next_check
            coming = f"{item.check.setting}, {when_text(item, view)}" if item else ""
            cells = part.kind, standing.place, *total_cells(part.usage), coming
            grid.add_row(text(part.serial, "bold"), *map(text, cells))
        yield grid


@dataclass(frozen=True, slots=True)
class PartScreen:
    history: PartHistory

    def __rich_console__(self, console: Console, options: ConsoleOptions) -> RenderResult:
        return trimmed(self._parts(Look.of(options)), console, options)

    def _parts(self, look: Look) -> Iterator[RenderableType]:
        """Yield the oldest first, so that the answer is what stays on the screen."""
        serial, view, standing = self.history.serial, self.history.view, self.history.standing
        yield from (look.heading("Ledger", f"every entry behind {serial}"), self._ledger(), "")
        if standing is None:
            yield text(f"The records of {serial} start after {view.day_text(view.day)}.", "bold")
            return
        if standing.checks:
            yield look.heading("Due", "every check, soonest first")
            yield from due_table(standing.checks, view, look, with_tails=False)
            yield ""
        part, usage = standing.part, standing.part.usage
        yield look.heading(serial, f"{part.kind}, on {view.day_text(view.day)}")
        rows = {
            "Where": [f"{standing.place}, since {view.day_text(part.since or view.day)}"],
            "Since new": [usage_text(usage.total_hours, usage.total_landings) or "unknown"],
            "Flown here": [usage_text(usage.flown, usage.landings)],
        }
        yield limits_table(rows, look)

    def _ledger(self) -> Table:
        grid = columns("Date", "Entry", ">Since new", "From import")
        grid.columns[0].no_wrap = grid.columns[2].no_wrap = True
        for line in self.history.record:
            words = self.history.words(line)
            words += f": reversed by import {line.reversed_by}" if line.reversed_by else ""
            total = usage_text(line.after.usage.total_hours, None) if line.after else ""
            where = f"row {line.row}" if line.row else f"by {line.source.who}"
            source = text(f"{line.source.id} {line.source.source}, {where}", QUIET)
            cells = map(text, (day_of(line.entry), words, total))
            grid.add_row(*cells, source, style=QUIET if line.reversed_by else "")
        return grid
