"""From a row of headers to the kind of table under it, and where its fields are."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import zip_longest

from planner.errors import InputError
from storage.tables.cells import Row, Sheet, is_blank, plain, quoted, shown, words, written
from storage.tables.options import Field, TableOptions
from storage.tables.structure.headers import Heading, headings_in, meanings, parse_heading
from storage.tables.structure.vocabulary import EVENTS, SYNONYMS, TOTALS
from storage.tables.table import Kind
from storage.tables.values.dates import is_month, looks_like_date, looks_like_period, split_time

# A table needs one of the choices in each of its groups. "a+b" is a choice of two columns.
_NEEDS: dict[Kind, tuple[str, ...]] = {
    "fleet": ("tail", "squadron", "residual_hours residual_work"),
    "flights": (
        "date takeoff off_block",
        "tail",
        "hours flight_time block_time meter_start+meter_end takeoff+landing off_block+on_block",
    ),
    "work": ("date", "tail", "work_hours event"),
    "downtime": ("tail", "from"),
    "requirements": ("squadron", "period", "hours"),
    "station": ("period", "hours"),
}
_CLOCKS: tuple[Field, ...] = ("takeoff", "landing", "off_block", "on_block")
# Headers that may as well stand over airfields, counts, meters, flight numbers or free text.
_VAGUE = frozenset(
    ["departure", "dep", "arrival", "arr", "to", "ldg", "start", "end", "off", "on", "out", "in"]
)
_SAMPLE = 200


@dataclass(frozen=True, slots=True)
class Column:
    index: int
    header: str
    heading: Heading


@dataclass(frozen=True, slots=True)
class Layout:
    kind: Kind
    # The columns that could give each field, the best first.
    columns: dict[Field, list[Column]]
    headers: Row
    # Rows that the headers take up.
    height: int = 1
    # Of requirements with one column per period.
    periods: tuple[Column, ...] = ()

    def column(self, field: Field) -> Column | None:
        return self.columns[field][0] if field in self.columns else None


def layout_at(sheet: Sheet, index: int, options: TableOptions) -> Layout | None:
    """The table whose headers start in this row, if one does."""
    row = sheet.rows[index]
    if not headings_in(row, options):
        return None
    below = sheet.rows[index + 1 : index + _SAMPLE]
    attempts = [(row, 1)]
    if below and _may_be_headers(below[0]):
        only_units = all(parse_heading(cell).is_aside for cell in below[0])
        attempts.insert(0 if only_units else 1, (_joined(row, below[0], options), 2))
    for headers, height in attempts:
        found = [
            layout
            for kind in _NEEDS
            if (layout := _as_kind(kind, headers, height, below[height - 1 :], options))
        ]
        if found := _most_specific(found, below[height - 1 :]):
            if len(found) > 1:
                raise _two_kinds(f"{sheet.source}, row {index + 1}", *found[:2])
            return found[0]
    return None


def nearest_miss(rows: Sequence[Row], options: TableOptions) -> tuple[int, str] | None:
    """The number of the row most like headers, and what it lacks."""
    misses = []
    for number, row in enumerate(rows, start=1):
        for kind in _NEEDS if headings_in(row, options) else ():
            columns = _columns(kind, row, (), options)
            lacking = _lacking(kind, columns)
            if 0 < len(lacking) < len(_NEEDS[kind]):
                misses.append((len(lacking) - 2 * len(columns), number, kind, lacking))
    if not misses:
        return None
    _, number, kind, lacking = min(misses, key=lambda miss: miss[:2])
    wanted = " or for ".join(group.split()[0].replace("_", " ") for group in lacking)
    seen = ", ".join(quoted(cell) for cell in rows[number - 1][:20] if not is_blank(cell))
    return number, f"this looks like a {kind} table, but has no column for {wanted} among {seen}"


def _may_be_headers(row: Row) -> bool:
    texts = [plain(cell) for cell in row]
    return any(map(words, texts)) and not any(letter.isdigit() for letter in "".join(texts))


def _joined(upper: Row, lower: Row, options: TableOptions) -> Row:
    """Headers in two rows: "Hobbs" over "Start" and "End", or "Duration" over "min"."""
    headers: Row = []
    group = ""
    for top, bottom in zip_longest(map(written, upper), map(written, lower), fillvalue=""):
        group = top or group
        choices = [f"{group} {bottom}", bottom, top] if words(bottom) else [top]
        headers.append(next((text for text in choices if meanings(text, options)), top))
    return headers


def _as_kind(
    kind: Kind, headers: Row, height: int, below: Sequence[Row], options: TableOptions
) -> Layout | None:
    columns = _columns(kind, headers, below, options)
    if kind == "requirements" and "squadron" in columns and "period" not in columns:
        periods = _period_columns(headers)
        if _are_periods(periods):
            return Layout(kind, {"squadron": columns["squadron"]}, headers, height, periods)
    if kind in ("requirements", "station") and (dates := columns.pop("date", None)):
        # A log whose tails went unrecognised must not pass for figures by period.
        all_known = len(columns) + 1 == sum(not is_blank(cell) for cell in headers)
        says_more = len(columns) > 1 or not all(
            "flights" in meanings(column.header, options) for column in columns.get("hours", ())
        )
        if all_known and says_more:
            columns.setdefault("period", dates)
    if _lacking(kind, columns) or not _fits_cells(kind, columns, below):
        return None
    if kind in ("requirements", "station") and "tail" in _columns("work", headers, (), options):
        return None
    return Layout(kind, columns, headers, height)


def _columns(
    kind: Kind, headers: Row, below: Sequence[Row], options: TableOptions
) -> dict[Field, list[Column]]:
    ranked = defaultdict(list)
    for index, cell in enumerate(headers):
        if cell and (meaning := meanings(cell, options).get(kind)):
            field, rank = meaning
            column = Column(index, shown(cell), parse_heading(cell))
            if rank < 0 or _holds_its_field(field, column, below):
                ranked[field].append((rank, index, column))
    return {
        field: [column for rank, _, column in sorted(found) if rank < 0 or min(found)[0] >= 0]
        for field in SYNONYMS[kind]
        if (found := ranked[field])
    }


def _holds_its_field(field: Field, column: Column, below: Sequence[Row]) -> bool:
    """A vague header counts only if the cells under it bear it out."""
    name = column.heading.names[-1]
    if field in _CLOCKS and name in _VAGUE:
        cells = _sample(column, below)
        return any(":" in cell or (len(cell) == 4 and cell.isdecimal()) for cell in cells)
    if name == "status":
        cells = _sample(column, below)
        return not cells or "inducted" in cells or "released" in cells
    if name in ("flight", "time") and column.heading.unit is None:
        # Not a flight's number, nor "Time (UTC)".
        return column.heading.names[0] == "time"
    return True


def _fits_cells(kind: Kind, columns: dict[Field, list[Column]], below: Sequence[Row]) -> bool:
    if kind == "flights" and "date" not in columns:
        start = columns.get("takeoff") or columns["off_block"]
        return any(split_time(cell)[1] for cell in _sample(start[0], below))
    if kind == "work" and "work_hours" not in columns:
        # A flight log's "Event" holds exercises. An empty one could be either's.
        event = columns["event"][0]
        cells = _sample(event, below)
        return any(cell in EVENTS for cell in cells) if cells else plain(event.header) == "event"
    return True


def _most_specific(found: list[Layout], below: Sequence[Row]) -> list[Layout]:
    """Of the kinds that the headers allow, drop those that another explains better."""
    kinds = {layout.kind: layout for layout in found}
    if "requirements" in kinds:
        kinds.pop("station", None)
        if kinds["requirements"].periods and len(kinds) > 1:
            del kinds["requirements"]
    if "downtime" in kinds and len(kinds) > 1:
        # A flight log's "From" holds airfields.
        first_days = _sample(kinds["downtime"].columns["from"][0], below)
        if "fleet" in kinds or not any(map(looks_like_date, first_days)):
            del kinds["downtime"]
    if "flights" in kinds:
        work, fleet = kinds.get("work"), kinds.get("fleet")
        says_worked = work and (
            "work_hours" in work.columns or _sample(work.columns["event"][0], below)
        )
        if _says_flown(kinds["flights"]):
            if work and not says_worked:
                del kinds["work"]
        elif says_worked or (fleet and "residual_work" in fleet.columns):
            del kinds["flights"]
    return list(kinds.values())


def _says_flown(log: Layout) -> bool:
    """Whether a column speaks of flying. Work too has hours, a start and an end."""
    return any(
        not columns[0].heading.names[0].startswith(("start", "end"))
        for field, columns in log.columns.items()
        if field not in ("date", "tail", "hours", "id")
    )


def _lacking(kind: Kind, columns: dict[Field, list[Column]]) -> list[str]:
    return [
        group
        for group in _NEEDS[kind]
        if not any(columns.keys() >= set(choice.split("+")) for choice in group.split())
    ]


def _period_columns(headers: Row) -> tuple[Column, ...]:
    """Also those that are meant as periods but mistyped, so that they are refused, not lost."""
    return tuple(
        Column(index, shown(cell), parse_heading(cell))
        for index, cell in enumerate(headers)
        if (is_month(cell) or any(map(str.isdigit, written(cell))))
        and TOTALS.isdisjoint(words(cell))
    )


def _are_periods(columns: Sequence[Column]) -> bool:
    """A record whose squadron is called "Unit" has a date too, but also plain figures."""
    others = [c.header for c in columns if not (looks_like_period(c.header) or is_month(c.header))]
    return len(others) < len(columns) and not any(re.fullmatch(r"[\d.,:]+", c) for c in others)


def _sample(column: Column, below: Sequence[Row]) -> list[str]:
    cells = (row[column.index] for row in below if column.index < len(row))
    return [plain(cell) for cell in dict.fromkeys(cells) if not is_blank(cell)]


def _two_kinds(place: str, one: Layout, other: Layout) -> InputError:
    return InputError(
        f"{place}: these columns fit both a {one.kind} table and a {other.kind} table. Remove the "
        'ones that do not belong, or map them to "ignore" under [tables.columns] in planner.toml.'
    )
