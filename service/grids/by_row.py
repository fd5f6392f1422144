"""The sheets with a line for each record, such as the tasking, to which lines are added."""

import hashlib
from abc import abstractmethod
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import date, timedelta
from itertools import groupby

from planner.calendar.periods import periods_after
from planner.calendar.workdays import WEEKDAYS, day_text
from planner.ledger.entries import Entry, Holiday, MissionOrder, TaskedGo
from planner.ledger.matching.rows import Recorded
from planner.ledger.tasking import clock_text
from planner.words import counted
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
)
from storage.database.store import Records

REMOVE = SheetColumn("remove", "Remove", "tick")
# Between them they keep a form within the fields that it may have.
_ON_A_PAGE, MOST_NEW_LINES = 40, 45
_NEW = "new"


class RowSheet(TypedSheet):
    """A sheet whose subclass sets its columns, and then lays out its lines."""

    # What one line is: "mission".
    each: str

    def _lay_out(self, past: Sequence[SheetLine], ahead: Sequence[SheetLine]) -> None:
        """Show one page of the lines. Those that are `past` come before the first page."""
        self._all = [*past, *ahead]
        start = len(past) + self.page * _ON_A_PAGE
        self.lines = self._all[max(0, start) : max(0, start + _ON_A_PAGE)]
        self.has_earlier, self.has_later = start > 0, start + _ON_A_PAGE < len(self._all)

    @property
    def new_lines(self) -> list[SheetLine]:
        return [line for line in self.lines if not line.recorded]

    def add_lines(self, count: int) -> list[SheetLine]:
        """Add empty lines to type in, as many of `count` as there is room for."""
        first = len(self.new_lines)
        added = [SheetLine(f"{_NEW}{n}") for n in range(first, min(first + count, MOST_NEW_LINES))]
        self.lines += added
        return added

    def with_lines(self, texts: CellTexts, lines: Sequence[Mapping[str, str]]) -> dict[str, str]:
        """Return the cells that put these lines into empty ones, which are added if need be."""
        empty = [line for line in self.new_lines if not self.is_changed(line, texts)]
        empty += self.add_lines(len(lines) - len(empty))
        return {
            line.cell(column.header): own.get(column.header, "")
            for line, own in zip(empty, lines, strict=False)
            for column in self.columns
        }

    def as_last_year(self, texts: CellTexts, percent: float) -> tuple[dict[str, str], str]:
        """Return new lines that repeat those of the past year, and what to say of them."""
        known = {self._identity(line.texts) for line in self._all}
        known |= {self._identity(self._values(line, texts)) for line in self.new_lines}
        again = [own for own in self._a_year_on() if self._identity(own) not in known]
        for own in (own for own in again if "hours" in own):
            own["hours"] = changed_by(own["hours"], percent, "")
        cells = self.with_lines(texts, again)
        if not again:
            return {}, f"The past year has no {self.each} to repeat."
        count = len(cells) // len(self.columns)
        more = f" Record them, and then do it again for {len(again) - count} more."
        return (
            cells,
            f"Added {counted(count, 'line')} from the past year.{more * (count < len(again))}",
        )

    def by_percent(self, texts: CellTexts, percent: float) -> tuple[dict[str, str], str]:
        """Return the hours of every line on the page changed, and what to say of them."""
        names = (line.cell("hours") for line in self.lines)
        cells = {name: changed_by(texts[name], percent, name) for name in names if texts.get(name)}
        return cells, f"Changed the hours of {counted(len(cells), 'line')}."

    def typed_rows(self, texts: CellTexts) -> TypedRows:
        typed, changed = TypedRows(), [line for line in self.lines if self.is_changed(line, texts)]
        for line in changed:
            typed.dropped += line.recorded
            if not texts[line.cell(REMOVE.header)] and any(self._values(line, texts).values()):
                typed.rows.append(self._row(line, self._values(line, texts)))
        # A row replaces every entry of its name and day, so the others of that name go with it.
        groups = {self._group(row.values) for row in typed.rows} - {None}
        others = (line for line in self._all if line not in changed)
        typed.rows += [self._row(o, o.texts) for o in others if self._group(o.texts) in groups]
        return typed

    def words(self, entries: Iterable[Entry]) -> dict[str, str]:
        lines = self._lines_of([Recorded(entry, 0, 0) for entry in entries])
        return {line.label: self.figures_of(line) for line in lines}

    def figures_of(self, line: SheetLine) -> str:
        """Put into words what a line holds beyond its label."""
        texts = {c: line.texts.get(c.header, "") for c in self.columns}
        said = [
            f"{column.label.lower()}: {self._for_people(column, text)}"
            for column, text in texts.items()
            if text and column.header not in self._identity_headers
            if text != column.usual or column.header == "aircraft"
        ]
        return "; ".join(said) or f"a {self.each}"

    # The headers of the cells that tell one line from another, and that its label gives.
    _identity_headers: tuple[str, ...]

    @abstractmethod
    def _lines_of(self, recorded: Sequence[Recorded[Entry]]) -> list[SheetLine]: ...

    @abstractmethod
    def _a_year_on(self) -> Iterator[dict[str, str]]:
        """Yield the lines of the past year as they would be a year later."""

    def _group(self, values: Mapping[str, str]) -> object:
        return None

    def _row(self, line: SheetLine, values: Mapping[str, str]) -> TypedRow:
        return TypedRow(values, {header: line.cell(header) for header in values})

    def _values(self, line: SheetLine, texts: CellTexts) -> dict[str, str]:
        return {c.header: texts[line.cell(c.header)] for c in self.columns if c is not REMOVE}

    def _identity(self, texts: Mapping[str, str]) -> str:
        names = [texts.get(header, "").casefold() for header in self._identity_headers]
        return hashlib.sha256(repr(names).encode()).hexdigest()[:10]

    def _line(
        self, texts: Mapping[str, str], recorded: Sequence[Recorded[Entry]], label: str
    ) -> SheetLine:
        return SheetLine(self._identity(texts), texts, recorded, label)

    def _for_people(self, column: SheetColumn, text: str) -> str:
        return day_text(date.fromisoformat(text), self.today) if column.holds == "date" else text


class MissionsSheet(RowSheet):
    kind, title, each = "missions", "Missions", "mission"
    _identity_headers = ("mission",)

    def __init__(self, records: Records, today: date, choice: SheetChoice) -> None:
        super().__init__(records, today, choice)
        period = records.rules.period
        self.about = (
            "What each deployment wants, and when. The plan chooses the tails. Its hours are a "
            f"rate: for 20 h from each aircraft in half a {period}, give 40."
        )
        self.columns = [
            SheetColumn("mission", "Mission"),
            SheetColumn("from", "From", "date"),
            SheetColumn("to", "To", "date"),
            SheetColumn("aircraft", "Aircraft", "number"),
            SheetColumn("hours", f"Hours each, in a full {period}", "hours"),
            SheetColumn(
                f"least stay in {period}s", f"{period.capitalize()}s at least", "number", "1"
            ),
            SheetColumn("needs", "Needs", usual="nothing special"),
            SheetColumn("squadron", "From squadrons", usual="any"),
            REMOVE,
        ]
        standing = sorted(records.ledger.standing(MissionOrder), key=lambda each: each.entry.day)
        self._orders = [each.entry for each in standing]
        past = [each for each in standing if each.entry.end < today]
        ahead = [each for each in standing if each.entry.end >= today]
        self._lay_out(self._lines_of(past), self._lines_of(ahead))

    def _lines_of(self, recorded: Sequence[Recorded[Entry]]) -> list[SheetLine]:
        return [
            self._line(self._texts(each.entry), [each], each.entry.mission)
            for each in recorded
            if isinstance(each.entry, MissionOrder)
        ]

    def _texts(self, order: MissionOrder) -> dict[str, str]:
        values = (
            order.mission,
            str(order.day),
            str(order.last_day or ""),
            str(order.aircraft),
            hours_cell(order.duration),
            str(order.least_periods),
            _in_one_line(order.needs),
            _in_one_line(order.squadrons),
        )
        return {column.header: text for column, text in zip(self.columns, values, strict=False)}

    def _a_year_on(self) -> Iterator[dict[str, str]]:
        for order in self._orders:
            day = _next_year(order.day)
            if order.aircraft and order.last_day and order.day <= self.today <= day:
                name = order.mission.removesuffix(f" {order.day.year}")
                moved = replace(order, day=day, last_day=_next_year(order.last_day))
                yield self._texts(replace(moved, mission=f"{name} {day.year}"))


class TaskingSheet(RowSheet):
    kind, title, each = "tasking", "Tasking", "sortie with a date"
    _identity_headers = ("weekday", "date", "name", "start")

    def __init__(self, records: Records, today: date, choice: SheetChoice) -> None:
        super().__init__(records, today, choice)
        self.about = (
            "The sorties of each week, or of a date. A date with lines of its own takes none of "
            "the week's. With no lines, sorties are made up from the flying required."
        )
        self.columns = [
            SheetColumn("name", "Sortie"),
            SheetColumn("weekday", "Every", usual="as Mon-Fri"),
            SheetColumn("date", "Or only on", "date"),
            SheetColumn("start", "Take-off", usual="as 08:30"),
            SheetColumn("hours", "Hours each", "hours"),
            SheetColumn("aircraft", "Aircraft", "number", "1"),
            SheetColumn("landings", "Landings", "number", "1"),
            SheetColumn("needs", "Needs"),
            SheetColumn("priority", "Priority", "number", "1"),
            REMOVE,
        ]
        self.tabs = sorted(records.ledger.roster().squadrons)
        self.tab = choice.of if choice.of in self.tabs else next(iter(self.tabs), "")
        own = [e for e in records.ledger.standing(TaskedGo) if e.entry.squadron == self.tab]
        self._dated = sorted((e.entry for e in own if e.entry.weekday is None), key=_in_turn)
        past = [e for e in own if e.entry.weekday is None and e.entry.day < today]
        ahead = [e for e in own if e.entry.weekday is not None or e.entry.day >= today]
        self._lay_out(self._lines_of(past), self._lines_of(ahead))

    def _lines_of(self, recorded: Sequence[Recorded[Entry]]) -> list[SheetLine]:
        """Make one line of each go, with all the weekdays on which it is the same."""
        same: dict[TaskedGo, list[Recorded[Entry]]] = defaultdict(list)
        weekdays: dict[TaskedGo, list[int]] = defaultdict(list)
        for each in recorded:
            if isinstance(each.entry, TaskedGo):
                same[go := replace(each.entry, weekday=None)].append(each)
                weekdays[go] += [] if each.entry.weekday is None else [each.entry.weekday]
        lines = []
        for go in sorted(same, key=_in_turn):
            texts = _go_texts(go, weekdays[go])
            when = texts["weekday"] or day_text(go.day, self.today)
            lines.append(self._line(texts, same[go], f"{go.name}, {when} at {texts['start']}"))
        return lines

    def _group(self, values: Mapping[str, str]) -> object:
        return values["name"].casefold(), values["date"]

    def _row(self, line: SheetLine, values: Mapping[str, str]) -> TypedRow:
        return super()._row(line, {"squadron": self.tab, **values})

    def _a_year_on(self) -> Iterator[dict[str, str]]:
        for go in self._dated:
            # On the same day of the week.
            if go.day < self.today <= (day := go.day + timedelta(weeks=52)):
                yield _go_texts(replace(go, day=day), ())


class HolidaysSheet(RowSheet):
    kind, title, each = "holidays", "Holidays", "holiday"
    about = "The days without work. One that moves from year to year needs its own date."
    columns = (SheetColumn("date", "Date", "date"), SheetColumn("name", "Name"), REMOVE)
    _identity_headers = ("date",)

    def __init__(self, records: Records, today: date, choice: SheetChoice) -> None:
        super().__init__(records, today, choice)
        standing = sorted(records.ledger.standing(Holiday), key=lambda each: each.entry.day)
        self._past = [each.entry for each in standing if each.entry.day < today]
        lines = self._lines_of(standing)
        self._lay_out(lines[: len(self._past)], lines[len(self._past) :])

    def _lines_of(self, recorded: Sequence[Recorded[Entry]]) -> list[SheetLine]:
        return [
            self._line({"date": str(e.day), "name": e.name}, [each], day_text(e.day, self.today))
            for each in recorded
            if isinstance(e := each.entry, Holiday)
        ]

    def _a_year_on(self) -> Iterator[dict[str, str]]:
        for holiday in self._past:
            if (day := _next_year(holiday.day)) >= self.today:
                yield {"date": str(day), "name": holiday.name}


def _go_texts(go: TaskedGo, weekdays: Iterable[int]) -> dict[str, str]:
    return {
        "name": go.name,
        "weekday": _weekdays_text(weekdays),
        "date": "" if go.day == date.min else str(go.day),
        "start": clock_text(go.takeoff // 60),
        "hours": hours_cell(go.duration),
        "aircraft": str(go.aircraft),
        "landings": str(go.landings),
        "needs": _in_one_line(go.needs),
        "priority": str(go.priority),
    }


def _weekdays_text(weekdays: Iterable[int]) -> str:
    """Write days of the week as in "Mon-Wed, Fri"."""
    runs = groupby(enumerate(sorted(weekdays)), lambda each: each[1] - each[0])
    names = ([WEEKDAYS[day] for _, day in run] for _, run in runs)
    return ", ".join(f"{run[0]}-{run[-1]}" if run[1:] else run[0] for run in names)


def _in_turn(go: TaskedGo) -> tuple[date, int, str]:
    return go.day, go.takeoff, go.name


def _in_one_line(names: str) -> str:
    return "; ".join(names.splitlines())


def _next_year(day: date) -> date:
    return periods_after(day, 12, "month")
