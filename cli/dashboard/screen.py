"""The whole dashboard, laid out for whatever width and characters the console has."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from rich.console import Console, ConsoleOptions, RenderableType, RenderResult
from rich.segment import Segment
from rich.text import Text

from cli.dashboard import today
from cli.dashboard.calendar import Calendar
from cli.dashboard.deployments import missions_table
from cli.dashboard.due import due_section
from cli.dashboard.flowcharts import flowcharts
from cli.dashboard.look import QUIET, Look, trimmed
from cli.dashboard.outlook import outlook_lines
from cli.dashboard.tables import tails, worst_periods
from cli.terminal import plain, text
from planner.reports.figures.deployments import mission_standings, mission_timeline
from planner.reports.figures.forecast import forecast
from planner.reports.figures.limits import limits
from planner.reports.figures.squadron import flowchart
from planner.reports.figures.timeline import timeline
from service.status import Status


@dataclass(frozen=True, slots=True)
class Dashboard:
    status: Status

    def __rich_console__(self, console: Console, options: ConsoleOptions) -> RenderResult:
        look = Look.of(options, self.status.view.names(None))
        segments = list(trimmed(self._parts(look), console, options))
        yield from segments
        if console.is_terminal and segments.count(Segment.line()) >= console.height:
            # The answer has scrolled out of the window.
            yield from (
                Text(),
                today.verdict(self.status.view, self.status.alerts),
            )

    def _parts(self, look: Look) -> Iterator[RenderableType]:
        view, squadron = self.status.view, self.status.squadron
        yield from (self._title(look), Text())
        if not view.aircraft:
            yield text(f"The wing has no aircraft on record on {view.day}.")
            yield from (text(a.message) for a in self.status.alerts if a.kind == "not_begun")
            return
        alerts = self.status.alerts
        yield today.alerts(alerts, squadron) if alerts else today.verdict(view, alerts)
        yield from (Text(), today.squadrons(view, squadron, look), Text())
        yield today.station_and_plan(view, squadron, self.status.situation, self.status.now, look)
        if night := self.status.situation.outlook:
            yield from _section(look, "Outlook", f"how {view.period.name} is likely to end")
            yield outlook_lines(night, squadron, look)
        if squadron is not None:
            yield from _section(look, "Aircraft", f"hours flown and to fly in {view.period.name}")
            yield tails(view, squadron, look)
        if view.programme.checks:
            yield from _section(look, "Due", "the checks that are close, beside the phase")
            yield from due_section(self.status.close, view, look)
        if missions := mission_standings(view, squadron):
            yield from _section(
                look, "Deployments", "their hours do not count toward the requirement"
            )
            yield missions_table(missions, view, look)
        note = "hours to the next check; the dotted diagonal is an even stagger"
        yield from _section(look, "Flowchart", note)
        yield from flowcharts([flowchart(view, name) for name in view.names(squadron)], look)
        yield from self._future(look)
        yield from _section(look, "Limits", "what the plan works around")
        yield today.limits_table(limits(view, squadron), look)

    def _title(self, look: Look) -> Text:
        view, dot = self.status.view, f" {look.glyphs.dot} "
        names = [self.status.situation.rules.name, *filter(None, [self.status.squadron])]
        title = Text(dot.join(map(plain, names)), "bold")
        place = f"day {(view.day - view.period.start).days + 1} of {view.period.days}"
        week = f"{view.period.short}, " if view.period.length == "week" else ""
        when = f"{view.day_text(view.day)} {view.day.year}{dot}{week}{place}"
        space = " " * max(2, look.width - title.cell_len - len(when))
        return Text.assemble(title, space, (when, QUIET))

    def _future(self, look: Look) -> Iterator[RenderableType]:
        view, squadron = self.status.view, self.status.squadron
        ahead, docks = forecast(view, squadron), timeline(view, squadron)
        if not (ahead and docks):
            return
        tours = mission_timeline(view, squadron)
        lanes = [*docks.lanes, *(tours.lanes if tours else ())]
        calendar = Calendar.fitting(ahead, replace(docks, lanes=lanes), look)
        note = f"aircraft available and bank at the end of each {view.period.length}"
        yield from _section(look, "Forecast", note)
        yield from calendar.forecast(ahead, look.colour(squadron))
        if len(view.names(squadron)) > 1:
            yield from (Text(), worst_periods(view, look))
        if docks.lanes:
            note = "who is in the station" + ("; * is pinned" if docks.has_pins else "")
            yield from _section(look, "Docks", note)
            yield from calendar.docks(docks, squadron)
            if docks.spare:
                yield text(f"{docks.spare} more docks stay free.", QUIET)
        if tours:
            note = "who is deployed" + ("; * is pinned" if tours.has_pins else "")
            yield from _section(look, "Missions", note)
            yield from calendar.docks(tours, squadron)


def _section(look: Look, title: str, note: str) -> tuple[Text, Text]:
    return Text(), look.heading(title, note)
