"""`explain TAIL`: the entries behind an aircraft's hours, its plan, and its next check."""

from collections.abc import Iterator
from dataclasses import dataclass

from rich.console import Console, ConsoleOptions, RenderableType, RenderResult
from rich.table import Table
from rich.text import Text

from cli.dashboard.due import due_table
from cli.dashboard.look import QUIET, Look, columns, trimmed
from cli.dashboard.today import alerts, limits_table
from cli.terminal import text
from planner.ledger.entries import day_of
from planner.reports.figures.aircraft_plan import PlannedPeriod, aircraft_plan
from planner.reports.figures.limits import aircraft_limits
from planner.reports.figures.next_check import next_check
from planner.reports.figures.standing import residual
from planner.reports.wording import describe, usage_text
from planner.units import Tenths, to_hours
from service.explanation import Explanation
from storage.aircraft_record import RecordLine

NARROWEST_ENTRY, OTHER_COLUMNS = 19, 64


@dataclass(frozen=True, slots=True)
class AircraftScreen:
    explanation: Explanation

    def __rich_console__(self, console: Console, options: ConsoleOptions) -> RenderResult:
        return trimmed(self._parts(Look.of(options)), console, options)

    def _parts(self, look: Look) -> Iterator[RenderableType]:
        """The oldest first, so that the answer is what stays on the screen."""
        view, standing = self.explanation.view, self.explanation.standing
        yield from (
            look.heading("Ledger", f"every entry behind {self.explanation.tail}"),
            self._ledger(look),
            "",
        )
        if standing is None:
            yield text(f"{self.explanation.tail} is not in service on {view.day}.", "bold")
            return
        if view.version and (plan := list(aircraft_plan(view, self.explanation.tail))):
            yield look.heading(
                "Plan", f"no. {view.version.id}, of {view.day_text(view.version.basis.day)}"
            )
            yield from (_plan(plan), "")
        aircraft = standing.aircraft
        if view.programme.checks_of(aircraft.squadron):
            yield look.heading("Due", "every check, soonest first")
            yield from due_table(self.explanation.checks, view, look, with_tails=False)
            yield ""
        totals = usage_text(aircraft.usage.total_hours, aircraft.usage.total_landings)
        yield look.heading(self.explanation.tail, f"{aircraft.squadron}, on {view.day}")
        rows = {
            "State": [standing.state, f"{standing.left} left"],
            **({"Its hours": [standing.first]} if standing.first else {}),
            **({"Since new": [totals]} if totals else {}),
            **aircraft_limits(view, aircraft),
            "Next check": [next_check(view, standing).message],
        }
        yield limits_table(rows, look)
        if self.explanation.alerts:
            yield from ("", alerts(self.explanation.alerts, aircraft.squadron))

    def _ledger(self, look: Look) -> Table:
        grid = columns("Date", "Entry", ">Left", "From import")
        grid.columns[0].min_width = len("2026-03-16")
        # The rare long entry wraps, so that the source of every other need not.
        grid.columns[1].max_width = max(NARROWEST_ENTRY, look.width - OTHER_COLUMNS)
        grid.columns[2].no_wrap = True
        for line in self.explanation.record:
            words = describe(line.entry, self.explanation.view.period.length)
            left = residual(line.after) if line.after and line.after.squadron else ""
            if line.reversed_by:
                words = f"{words}: reversed by import {line.reversed_by}"
            cells = map(text, (day_of(line.entry), words, left))
            source = text(", ".join(_source(line)), QUIET)
            grid.add_row(*cells, source, style=QUIET if line.reversed_by else "")
        return grid


def _source(line: RecordLine) -> Iterator[str]:
    yield f"{line.source.id} {line.source.source}"
    if line.sheet:
        yield line.sheet
    yield f"row {line.row}" if line.row else f"by {line.source.who}"


def _plan(plan: list[PlannedPeriod]) -> Table:
    grid = columns("Period", ">Fly", ">Work", ">Left at its end", "")
    for step in plan:
        left = _hours(step.residual_hours or step.residual_work)
        grid.add_row(
            text(step.period.name),
            _hours(step.flown),
            _hours(step.worked),
            Text.assemble("work " if step.residual_work else "", left),
            text(", ".join(step.notes), "bold"),
        )
    return grid


def _hours(amount: Tenths) -> Text:
    return text(f"{to_hours(amount)} h") if amount else text("-", QUIET)
