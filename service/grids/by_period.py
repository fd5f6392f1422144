"""The sheets with a line for each period: the requirement, and a station's hours and docks."""

from abc import abstractmethod
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import date

from planner.calendar.periods import AsOf, Period
from planner.calendar.workdays import day_text
from planner.ledger.checks.programme import OWN_STATION_NAME
from planner.ledger.entries import Capacity, Entry, Requirement
from planner.words import counted, some
from service.grids.sheet import (
    CellTexts,
    SheetChoice,
    SheetColumn,
    SheetLine,
    TypedRow,
    TypedRows,
    TypedSheet,
    changed_by,
    hours_cell,
    refuse_emptied,
)
from storage.database.store import Records

_IN_A_YEAR = {"month": 12, "week": 52}
_ON_A_PAGE = {"month": 18, "week": 26}
# A form may have only so many fields.
_MOST_CELLS = 900


@dataclass(frozen=True, slots=True)
class Filling:
    """How to fill in the hours of many periods at once."""

    # "last year", "figure", or else what the cells hold.
    source: str
    percent: float = 0
    figure: str = ""
    # The keys of the first and the last line, and the header of the one column, if not all.
    first: str = ""
    last: str = ""
    column: str = ""


class PeriodSheet(TypedSheet):
    """A sheet whose subclass sets its columns and `_figures`, and then lays out its lines."""

    # By the first day of each period, and then by header.
    _figures: Mapping[date, Mapping[str, str]]

    def _lay_out(self, records: Records) -> None:
        self._period_of = records.rules.period_of
        now = self._period_of(self.today)
        self.line_heading = now.length.capitalize()
        count = max(1, min(_ON_A_PAGE[now.length], _MOST_CELLS // max(1, len(self.columns))))
        self._periods = [now + (self.page * count + offset) for offset in range(count)]
        self.lines = [
            SheetLine(str(each.start), self._figures.get(each.start, {}), label=self._name(each))
            for each in self._periods
        ]

    def _name(self, period: Period) -> str:
        if period.length == "month":
            return period.name
        return f"{period.label}, from {day_text(period.start, self.today)}"

    @property
    def covered_to(self) -> str | None:
        """The last period of the unbroken run from today's in which this sheet has all hours."""
        hours = {column.header for column in self.columns if column.holds == "hours"}
        period, last = self._period_of(self.today), None
        while hours and hours <= self._figures.get(period.start, {}).keys():
            period, last = period + 1, self._name(period)
        return last

    def filled(self, texts: CellTexts, how: Filling) -> tuple[dict[str, str], str]:
        """Return the cells that a filling gives, and what to say of them."""
        columns = [c.header for c in self.columns if c.holds == "hours"]
        cells, lacking = dict[str, str](), []
        for period, line in zip(self._periods, self.lines, strict=True):
            if not how.first <= line.key <= (how.last or line.key):
                continue
            earlier = (period + -_IN_A_YEAR[period.length]).start
            before = SheetLine(str(earlier))
            for header in (each for each in columns if how.column in ("", each)):
                last_year = self._figures.get(earlier, {}).get(header, "")
                # The year before may be on this page too, and have just been typed.
                last_year = cells.get(cell := before.cell(header)) or texts.get(cell, last_year)
                sources = {"last year": last_year, "figure": how.figure}
                text = sources.get(how.source, texts[line.cell(header)])
                if text:
                    cells[line.cell(header)] = changed_by(text, how.percent, line.cell(header))
                elif how.source == "last year":
                    lacking.append(line.label)
        said = f"Filled in {counted(len(cells), 'figure')}."
        if lacking:
            said += f" The year before has none for {some(list(dict.fromkeys(lacking)))}."
        return cells, said

    def typed_rows(self, texts: CellTexts) -> TypedRows:
        refuse_emptied(self, texts, "Type the right one, or 0.")
        changed = (line for line in self.lines if self.is_changed(line, texts))
        return TypedRows([row for line in changed for row in self._rows(line, texts)])

    @abstractmethod
    def _rows(self, line: SheetLine, texts: CellTexts) -> Iterable[TypedRow]: ...


class RequirementSheet(PeriodSheet):
    kind, title = "requirements", "Flying required"

    def __init__(self, records: Records, today: date, choice: SheetChoice) -> None:
        super().__init__(records, today, choice)
        self.about = f"The hours that each squadron must fly in each {records.rules.period}."
        flying = records.states.on(AsOf(today, whole_day=True)).squadrons
        squadrons = sorted(flying or records.ledger.roster().squadrons)
        self.columns = [SheetColumn(name, name, "hours") for name in squadrons]
        figures: dict[date, dict[str, str]] = {}
        for each in records.ledger.entries([Requirement]):
            figures.setdefault(each.day, {})[each.squadron] = hours_cell(each.duration)
        self._figures = figures
        self._lay_out(records)

    def _rows(self, line: SheetLine, texts: CellTexts) -> Iterable[TypedRow]:
        for squadron in (column.header for column in self.columns):
            if (hours := texts[cell := line.cell(squadron)]) != line.texts.get(squadron, ""):
                values = {"squadron": squadron, "period": line.key, "hours": hours}
                yield TypedRow(values, dict.fromkeys(values, cell))

    def words(self, entries: Iterable[Entry]) -> dict[str, str]:
        return {
            f"{e.squadron}, {self._name(self._period_of(e.day))}": f"{hours_cell(e.duration)} h"
            for e in entries
            if isinstance(e, Requirement)
        }


class StationSheet(PeriodSheet):
    kind, title = "station", "Station hours"

    def __init__(self, records: Records, today: date, choice: SheetChoice) -> None:
        super().__init__(records, today, choice)
        rules = records.rules
        self.about = (
            f"The hours of work that a station can do in each {rules.period}, and its docks."
        )
        docks = {OWN_STATION_NAME: rules.docks, **rules.programme.stations}
        self.tabs = list(docks)
        self.tab = choice.of if choice.of in docks else OWN_STATION_NAME
        # A station that does no phase checks has only docks.
        works = self.tab in (OWN_STATION_NAME, *rules.programme.squadron_stations.values())
        self.columns = [
            *([SheetColumn("hours", "Hours of work", "hours")] if works else []),
            SheetColumn("docks", "Docks", "number", str(docks[self.tab])),
            SheetColumn("closed docks", "Of those, closed", "number", "0"),
        ]
        self._figures = {
            each.day: _station_texts(each)
            for each in records.ledger.entries([Capacity])
            if (each.station or OWN_STATION_NAME) == self.tab
        }
        self._lay_out(records)

    def _rows(self, line: SheetLine, texts: CellTexts) -> Iterable[TypedRow]:
        cells = {column.header: line.cell(column.header) for column in self.columns}
        values = {header: texts[cell] for header, cell in cells.items()}
        yield TypedRow({"period": line.key, "station": self.tab, **values}, cells)

    def words(self, entries: Iterable[Entry]) -> dict[str, str]:
        units = {"hours": "h of work", "docks": "docks", "closed docks": "closed"}
        shown = {column.header for column in self.columns}
        return {
            self._name(self._period_of(each.day)): ", ".join(
                f"{text} {units[name]}"
                for name, text in _station_texts(each).items()
                if name in shown
            )
            for each in entries
            if isinstance(each, Capacity)
        }


def _station_texts(capacity: Capacity) -> dict[str, str]:
    counts = {"docks": capacity.docks, "closed docks": capacity.closed_docks}
    given = {header: str(count) for header, count in counts.items() if count is not None}
    return {"hours": hours_cell(capacity.duration), **given}
