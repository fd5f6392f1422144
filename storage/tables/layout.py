"""From a row of headers to the kind of table under it, and where its fields are."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import zip_longest

from planner.errors import InputError
from storage.tables.cells import Row, Sheet, is_blank, plain, quoted, shown, words, written
from storage.tables.dates import is_month, looks_like_date, looks_like_period, split_time
from storage.tables.headers import Heading, headings_in, meanings, parse_heading
from storage.tables.options import Field, TableOptions
from storage.tables.table import Kind
from storage.tables.vocabulary import EVENTS, SYNONYMS, TOTALS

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
        if found := _most_specific(found):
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
        if _are_periods(periods, columns["squadron"][0]):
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
    name = column.heading.names[-1] or column.heading.names[0]
    if field in _CLOCKS and name in _VAGUE:
        cells = _sample(column, below)
        return any(":" in cell or (len(cell) == 4 and cell.isdecimal()) for cell in cells)
    if name == "status":
        return any(cell in ("inducted", "released") for cell in _sample(column, below))
    return name != "flight" or column.heading.unit is not None


def _fits_cells(kind: Kind, columns: dict[Field, list[Column]], below: Sequence[Row]) -> bool:
    """Logs have columns such as "From" and "Event" too. What they hold tells them apart."""
    if kind == "flights" and "date" not in columns:
        start = columns.get("takeoff") or columns["off_block"]
        return any(split_time(cell)[1] for cell in _sample(start[0], below))
    if kind == "downtime":
        cells = _sample(columns["from"][0], below)
        return not cells or any(map(looks_like_date, cells)) or "reason" in columns
    if kind == "work" and "work_hours" not in columns:
        cells = _sample(columns["event"][0], below)
        return not cells or any(cell in EVENTS for cell in cells)
    return True


def _most_specific(found: list[Layout]) -> list[Layout]:
    """Of the kinds that the headers allow, drop those that another explains better."""
    kinds = {layout.kind: layout for layout in found}
    if "requirements" in kinds:
        kinds.pop("station", None)
        if kinds["requirements"].periods and len(kinds) > 1:
            del kinds["requirements"]
    if flights := kinds.get("flights"):
        says_flown = flights.columns.keys() - {"date", "tail", "hours", "id"}
        work, fleet = kinds.get("work"), kinds.get("fleet")
        if work and says_flown and "work_hours" not in work.columns:
            del kinds["work"]
        elif not says_flown and (work or (fleet and "residual_work" in fleet.columns)):
            del kinds["flights"]
    if "fleet" in kinds:
        kinds.pop("downtime", None)
    return list(kinds.values())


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


def _are_periods(columns: Sequence[Column], squadron: Column) -> bool:
    """A record whose squadron is called "Unit" has a date too, but also plain figures."""
    periods = [c for c in columns if looks_like_period(c.header) or is_month(c.header)]
    figures = [c for c in columns if c not in periods and re.fullmatch(r"[\d.,:]+", c.header)]
    return bool(periods) and not figures and periods[0].index > squadron.index


def _sample(column: Column, below: Sequence[Row]) -> list[str]:
    cells = (row[column.index] for row in below if column.index < len(row))
    return [plain(cell) for cell in dict.fromkeys(cells) if not is_blank(cell)]


def _two_kinds(place: str, one: Layout, other: Layout) -> InputError:
    return InputError(
        f"{place}: these columns fit both a {one.kind} table and a {other.kind} table. Remove the "
        'ones that do not belong, or map them to "ignore" under [tables.columns] in planner.toml.'
    )
