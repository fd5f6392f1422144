"""From a row of headers to the kind of table under it, and where its fields are."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import zip_longest

from planner.errors import InputError, Place, Refusal
from planner.remedies import InTerminal, Option, Remedy, SayMeaning
from saved_tables.cells import Row, Sheet, is_blank, plain, quoted, shown, words, written
from saved_tables.options import Field, TableOptions
from saved_tables.structure.columns import Column as Column
from saved_tables.structure.columns import (
    are_takeoffs_dated,
    cells_under,
    find_columns,
    find_date,
    find_tails,
    is_past_a_day,
    names_checks,
)
from saved_tables.structure.evidence import (
    CLOCKS,
    most,
    own_tail,
)
from saved_tables.structure.headers import (
    LIKELY_RANK,
    headings_in,
    meanings,
    parse_heading,
)
from saved_tables.structure.known_layouts import recognise
from saved_tables.structure.mission_tables import MISSION_KINDS, kinds_meant, spans_days
from saved_tables.structure.vocabulary import DONE, EVENTS, FLYING, TOTALS
from saved_tables.table import Kind, Source
from saved_tables.values.dates import is_month, looks_like_date, looks_like_period

# A table needs one of the choices in each of its groups. "a+b" is a choice of two columns.
_NEEDS: dict[Kind, tuple[str, ...]] = {
    "fleet": ("tail", "squadron", "residual_hours residual_work total_hours+due_at"),
    "flights": (
        "date takeoff off_block",
        "tail",
        "hours flight_time block_time meter_start+meter_end takeoff+landing off_block+on_block "
        "meter_time",
    ),
    "work": ("date", "tail", "work_hours event"),
    "downtime": ("tail", "from"),
    "missions": ("mission", "from", "to", "aircraft", "hours"),
    "deployments": ("tail", "mission", "from"),
    "requirements": ("squadron", "period", "hours"),
    "station": ("period", "hours station+docks station+closed_docks"),
    "due": (
        "tail",
        "check",
        "residual_hours landings_left due due_at due_at_landings done_on done_at done_at_landings "
        "phase",
    ),
}
_OF_FLYING: tuple[Field, ...] = ("flight_time", "block_time", "meter_start", "meter_end", *CLOCKS)
_SAMPLE = 200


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
    # Of the saved or built-in layout that has its headers.
    name: str | None = None
    # Of a log that has no column of tails.
    tail: str | None = None

    @property
    def is_likely(self) -> bool:
        """Whether it would be no table without the headers that only resemble known ones."""
        sure = {field: found for field, found in self.columns.items() if not found[0].is_likely}
        return not self.periods and bool(_lacking(self.kind, sure))

    @property
    def words(self) -> set[str]:
        return {word for header in self.headers for word in parse_heading(header).words}

    def column(self, field: Field) -> Column | None:
        return self.columns[field][0] if field in self.columns else None


def layout_at(sheet: Sheet, index: int, options: TableOptions) -> Layout | None:
    """The table whose headers start in this row, if one does."""
    row = sheet.rows[index]
    if not headings_in(row, options):
        return None
    below = sheet.rows[index + 1 : index + _SAMPLE]
    attempts = [(row, 1)]
    if below and _may_be_headers(below[0]) and not _is_known(below[0], options):
        only_units = all(parse_heading(cell).is_aside for cell in below[0])
        attempts.insert(0 if only_units else 1, (_joined(row, below[0], options), 2))
    likely = None
    for headers, height in attempts:
        name, own = recognise(headers, options)
        rows = below[height - 1 :]
        found = [
            replace(layout, name=name)
            for kind in _NEEDS
            if (layout := _as_kind(kind, headers, height, rows, own, sheet.source))
        ]
        found = [layout for layout in found if layout.kind == own.table] or found
        if own.table not in MISSION_KINDS and any(each.kind in MISSION_KINDS for each in found):
            meant = kinds_meant({each.kind: each.columns for each in found}, headers, rows, own)
            found = [layout for layout in found if layout.kind in meant]
        if found := _most_specific(_due_list_or_not(found, rows, own), rows):
            if len(found) > 1:
                raise _two_kinds(sheet.source.place(index + 1), *found[:2])
            if not found[0].is_likely:
                return found[0]
            likely = likely or found[0]
    return likely


def nearest_miss(rows: Sequence[Row], source: Source, options: TableOptions) -> Refusal | None:
    """Say what the row that is most like headers lacks. Return None if no row comes near."""
    misses = []
    for number, row in enumerate(rows, start=1):
        for kind in _NEEDS if headings_in(row, options) else ():
            own = recognise(row, options)[1]
            below = rows[number : number + _SAMPLE]
            columns = find_columns(kind, row, below, own)
            if kind in MISSION_KINDS and not spans_days(columns, below):
                continue
            lacking = _lacking(kind, columns)
            if kind == "flights" and not lacking and not _fits_cells(kind, columns, below):
                lacking = ["date"]  # Its take-offs are only times of day.
            sure = sum(not found[0].is_likely for found in columns.values())
            if 0 < len(lacking) < len(_NEEDS[kind]):
                misses.append((len(lacking) - 2 * sure, number, kind, lacking))
    if not misses:
        return None
    _, number, kind, lacking = min(misses, key=lambda miss: miss[:2])
    wanted = " or for ".join(group.split()[0].replace("_", " ") for group in lacking)
    seen = ", ".join(quoted(cell) for cell in rows[number - 1][:20] if not is_blank(cell))
    field = "hours" if "hours" in lacking[0].split() else lacking[0].split()[0]
    remedy: Remedy = (
        "Add it or, if it is there under another name, ",
        SayMeaning("column", None, field),
        InTerminal(" in planner.toml"),
    )
    if field == "tail" and kind == "flights":
        remedy += (
            ". For one aircraft's own log, name the file after its tail, or give ",
            Option("tail"),
        )
    elif field == "hours" and kind == "flights":
        remedy += (
            ". Two columns of clock times do as well",
            InTerminal(', as "NAME=takeoff" and "NAME=landing"'),
        )
    lack = f"this looks like a {kind} table, but has no column for {wanted} among {seen}"
    return Refusal(f"not read: {lack}.", (*remedy, "."), source.place(number))


def _is_known(row: Row, options: TableOptions) -> bool:
    """Whether a layout has these headers, so that the row above is none of them."""
    return recognise(row, replace(options, layout=None))[0] is not None


def _may_be_headers(row: Row) -> bool:
    texts = [plain(cell) for cell in row]
    return any(map(words, texts)) and not any(letter.isdigit() for letter in "".join(texts))


def _joined(upper: Row, lower: Row, options: TableOptions) -> Row:
    """Join headers in two rows: "Hobbs" over "Start" and "End", or "Duration" over "min"."""
    headers: Row = []
    group = ""
    for top, bottom in zip_longest(map(written, upper), map(written, lower), fillvalue=""):
        group = top or group
        choices = [f"{group} {bottom}", bottom, top] if words(bottom) else [top]
        ranks = {text: _ranks(text, options) for text in choices}
        known = [text for text in choices if ranks[text]]
        headers.append(min(known, key=lambda text: min(ranks[text]) >= LIKELY_RANK, default=top))
    return headers


def _ranks(header: str, options: TableOptions) -> list[int]:
    """A word such as "mission" must not push aside the header of a log's column above it."""
    found = meanings(header, options).items()
    is_whole = len(words(header)) > 1
    return [rank for kind, (_, rank) in found if is_whole or kind not in MISSION_KINDS]


def _as_kind(
    kind: Kind,
    headers: Row,
    height: int,
    below: Sequence[Row],
    options: TableOptions,
    source: Source,
) -> Layout | None:
    columns, tail = find_columns(kind, headers, below, options), None
    if kind == "flights" and any(field in columns for field in _OF_FLYING):
        find_date(columns, headers, below, options)
    if kind in ("flights", "work") and _lacking(kind, columns) in ([], ["tail"]):
        find_tails(columns, headers, below, options)
        if "tail" not in columns and (tail := own_tail(source, options)):
            fits = _fits_cells(kind, columns, below)
            return Layout(kind, columns, headers, height, tail=tail) if fits else None
    if kind == "requirements" and "squadron" in columns and "period" not in columns:
        periods = _period_columns(headers)
        if _are_periods(periods):
            return Layout(kind, {"squadron": columns["squadron"]}, headers, height, periods)
    if kind in ("requirements", "station") and (dates := columns.pop("date", None)):
        # A log whose tails went unrecognised must not pass for figures by period.
        all_known = len(columns) + 1 == sum(not is_blank(cell) for cell in headers)
        says_more = len(columns) > 1 or not all(
            meanings(column.header, options).get("flights", (None, LIKELY_RANK))[1] < LIKELY_RANK
            for column in columns.get("hours", ())
        )
        if all_known and says_more:
            columns.setdefault("period", dates)
    if kind == options.table == "work" and "work_hours" not in columns and "hours" in columns:
        columns["work_hours"] = columns.pop("hours")
    if _lacking(kind, columns) or not _fits_cells(kind, columns, below):
        return None
    if kind in MISSION_KINDS and kind != options.table and not spans_days(columns, below):
        return None
    if kind in ("requirements", "station") and "tail" in find_columns(
        "work", headers, below, options
    ):
        return None
    return Layout(kind, columns, headers, height)


def _fits_cells(kind: Kind, columns: dict[Field, list[Column]], below: Sequence[Row]) -> bool:
    if kind == "flights" and "date" not in columns:
        return are_takeoffs_dated(columns, below)
    if kind == "downtime":
        # A flight log's "From" holds airfields.
        cells = cells_under(columns["from"][0], below)
        return not cells or any(looks_like_date(cell) or cell[0].isdigit() for cell in cells)
    if kind == "work" and "work_hours" not in columns:
        # A flight log's "Event" holds exercises. An empty one could be either's.
        event = columns["event"][0]
        cells = cells_under(event, below)
        events = {*EVENTS, *DONE} if "check" in columns else EVENTS
        return any(cell in events for cell in cells) if cells else plain(event.header) == "event"
    return True


def _due_list_or_not(
    found: list[Layout], below: Sequence[Row], options: TableOptions
) -> list[Layout]:
    """Tell a due list from a fleet table or a log that also names the next check."""
    kinds = {layout.kind: layout for layout in found}
    if len(kinds) < 2 or (due := kinds.pop("due", None)) is None:
        return found
    fleet, log = kinds.get("fleet"), kinds.get("flights")
    read = {columns[0].index for columns in due.columns.values()}
    fields: tuple[Field, ...] = ("hours", *_OF_FLYING)
    hours = [log.columns[field][0] for field in fields if field in log.columns] if log else []
    if "work" in kinds or (log and _says_flown(log)):
        return list(kinds.values())
    # Bare "Hours" may be what was flown, or the check's interval.
    has_own_hours = any(column.index not in read for column in hours)
    if names_checks(due.columns["check"][0], below, options):
        if fleet and "residual_work" in fleet.columns:
            return list(kinds.values())
        return [due, log] if log and has_own_hours else [due]
    has_totals = all(is_past_a_day(cell) for each in hours for cell in cells_under(each, below))
    is_no_log = kinds.keys() == {"flights"} and hours and has_totals and not has_own_hours
    return [due] if is_no_log else list(kinds.values())


def _most_specific(found: list[Layout], below: Sequence[Row]) -> list[Layout]:
    """Of the kinds that the headers allow, drop those that another explains better."""
    kinds = {layout.kind: layout for layout in found}
    if "requirements" in kinds:
        kinds.pop("station", None)
        if kinds["requirements"].periods and len(kinds) > 1:
            del kinds["requirements"]
    if "downtime" in kinds and len(kinds) > 1:
        first_days = cells_under(kinds["downtime"].columns["from"][0], below)
        # A booking too has an aircraft, a start and an end, but also a crew.
        log = kinds.get("flights")
        has_reason = "reason" in kinds["downtime"].columns
        is_booking = log and (
            "meter_time" in log.columns or (log.words & FLYING and not has_reason)
        )
        if "fleet" in kinds or is_booking or not any(map(looks_like_date, first_days)):
            del kinds["downtime"]
    if (
        "fleet" in kinds
        and "flights" in kinds
        and _has_only_totals(kinds["flights"], kinds["fleet"], below)
    ):
        del kinds["flights"]
    if not all(layout.is_likely for layout in kinds.values()):
        kinds = {kind: layout for kind, layout in kinds.items() if not layout.is_likely}
    if "flights" in kinds:
        work, fleet = kinds.get("work"), kinds.get("fleet")
        says_worked = work and (
            "work_hours" in work.columns or cells_under(work.columns["event"][0], below)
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
        if field in _OF_FLYING and not columns[0].is_likely
    )


def _has_only_totals(log: Layout, fleet: Layout, below: Sequence[Row]) -> bool:
    """Whether the hours that would make it a log are an airframe's total."""
    totals = {
        column.index
        for column in fleet.columns.get("total_hours", ())
        if most(is_past_a_day, cells_under(column, below))
    }
    fields: tuple[Field, ...] = ("hours", "meter_time", *_OF_FLYING)
    hours = {column.index for field in fields for column in log.columns.get(field, ())}
    return "due_at" in fleet.columns and hours <= totals


def _lacking(kind: Kind, columns: dict[Field, list[Column]]) -> list[str]:
    return [
        group
        for group in _NEEDS[kind]
        if not any(columns.keys() >= set(choice.split("+")) for choice in group.split())
    ]


def _period_columns(headers: Row) -> tuple[Column, ...]:
    """The columns of periods, with mistyped ones too, so that those are refused."""
    return tuple(
        Column(index, shown(cell), parse_heading(cell))
        for index, cell in enumerate(headers)
        if (is_month(cell) or any(map(str.isdigit, written(cell))))
        and TOTALS.isdisjoint(words(cell))
    )


def _are_periods(columns: Sequence[Column]) -> bool:
    """Whether a row's dates head columns, and are not those of a record with figures."""
    others = [c.header for c in columns if not (looks_like_period(c.header) or is_month(c.header))]
    return len(others) < len(columns) and not any(re.fullmatch(r"[\d.,:]+", c) for c in others)


def _two_kinds(place: Place, one: Layout, other: Layout) -> InputError:
    return InputError.at(
        place,
        f"these columns fit both a {one.kind} table and a {other.kind} table.",
        "To read it as the first, give ",
        Option("table", one.kind),
        ". As the second, give ",
        Option("table", other.kind),
        ".",
    )
