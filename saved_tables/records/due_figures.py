"""Each figure of a due list is read in its unit: its cell's, the one beside it, or its header's."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from typing import NamedTuple, TypeAlias

from planner.errors import Refusal
from planner.remedies import SayMeaning
from saved_tables.cells import Cell, CellError, UnsettledError, is_blank, plain, quoted
from saved_tables.options import Field
from saved_tables.records.amounts import MOST_ON_AIRFRAME, with_sign
from saved_tables.records.grid import Grid
from saved_tables.structure.columns import Column, is_date_in_digits
from saved_tables.structure.due_columns import BOARD, board_header
from saved_tables.structure.evidence import is_duration
from saved_tables.structure.headers import setting_for
from saved_tables.structure.limit_headers import (
    FIGURES,
    Side,
    dimension_of,
    limit_header,
)
from saved_tables.values.dates import month_named, parse_date
from saved_tables.values.figures import parse_landings, parse_number
from saved_tables.values.quantities import (
    METERS,
    Dimension,
    Quantity,
    is_date,
    split_quantities,
    unit_in,
)

Key: TypeAlias = tuple[Side, Dimension]
# What a tracker writes where a limit does not apply.
_NOTHING = frozenset(["na", "none", "nil", "null", "one time", "one-time", "once", "terminated"])
_IN_SMALLER: dict[Dimension, tuple[Dimension, int]] = {
    "weeks": ("days", 7),
    "years": ("months", 12),
}
_COUNTED = ("hours", "landings", "cycles", "other")
_UNITS_KNOWN = 'Write hours, landings, cycles, days or months, or "other" if no log counts it.'
_MOST: dict[Dimension, int] = {"days": 36_600, "months": 1_200}


class FigureSlot(NamedTuple):
    """A slot is a column of figures, with all that the headers say of them."""

    column: Column
    field: Field
    side: Side
    dimension: Dimension
    # Whether its header names no unit, so that `dimension` is only its field's.
    is_bare: bool
    # On a status board, the check that heads it.
    check: str | None = None

    @property
    def meter(self) -> str | None:
        """Return "tach" or "hobbs" if its figures are readings of one."""
        named = METERS.intersection(self.column.heading.words)
        return None if self.column.is_told else min(named, default=None)


@dataclass(slots=True)
class RowFigures:
    """These are the figures that one row gives for one check. Hours are in seconds."""

    counts: dict[Key, int] = field(default_factory=dict)
    dates: dict[Side, date] = field(default_factory=dict)
    slots: dict[Key, FigureSlot] = field(default_factory=dict)
    # The figures that were taken for hours only because nothing named a unit.
    assumed: set[Side] = field(default_factory=set)
    # The dates that were given only as a month, and are held as its first day.
    by_month: set[Side] = field(default_factory=set)
    # What its column of units says that the row counts.
    unit: Dimension | None = None
    # Why its interval could not be read, which matters only for a check that is to be added.
    bad_interval: tuple[Column, Refusal] | None = None

    def dimensions(self, *sides: Side) -> set[Dimension]:
        """Return what its figures on these sides count, leaving out those that are zero."""
        return {key[1] for key, count in self.counts.items() if key[0] in sides and count}

    @property
    def gives_a_limit(self) -> bool:
        """Whether it says when the check is next due."""
        return "due" in self.dates or any(side in ("left", "due") for side, _ in self.counts)


class FigureReader:
    """This reads the figures of a due list's rows, and refuses the cells that hold none."""

    def __init__(self, grid: Grid) -> None:
        self._grid = grid
        self.slots = _best_slots(grid)
        self._units = grid.layout.columns.get("unit", [])
        self._unit_columns = {slot.column.index: self._units_of(slot) for slot in self.slots}
        self._unsettled: set[Column] = set()
        self._mixed = {slot for slot in self.slots if self._mixes_dates_with_hours(slot)}
        for column in self._units:
            grid.use(column, "unit")
        for slot in self.slots:
            grid.use(slot.column, slot.field, why=f'of "{slot.check}"' if slot.check else "")
            if slot.dimension == "date":
                grid.refuse_swapped_dates(slot.column)
                grid.dated_in_order(slot.column)
            elif slot.is_bare and self._units:
                grid.written_in(slot.column, "the unit beside it")

    def read(self, position: int, check: str | None = None) -> RowFigures:
        """Read a row's figures or, on a status board, those of one check and the totals."""
        figures = RowFigures()
        units = (unit_in(self._grid.cell(position, column)) for column in self._units)
        figures.unit = next(filter(None, units), None)
        for slot in self.slots:
            cell = self._grid.cell(position, slot.column)
            if slot.check not in (None, check) or is_blank(cell) or plain(cell) in _NOTHING:
                continue
            try:
                for quantity in split_quantities(cell):
                    self._add(figures, slot, quantity, position)
            except CellError as error:
                self._refuse(figures, slot, position, error)
        return figures

    def _add(
        self, figures: RowFigures, slot: FigureSlot, quantity: Quantity, position: int
    ) -> None:
        """Put one figure of a cell among its row's. Raises CellError if it cannot be read."""
        side, figure = slot.side, quantity.figure
        dimension = quantity.dimension or self._unit_for(slot, figure, position, figures)
        if dimension is None:
            dimension = slot.dimension if slot.dimension != "date" else "hours"
            figures.assumed |= {side} if dimension == "hours" else set()
        if dimension == "date" and side == "left" and not is_date(figure):
            dimension = "days"
        if dimension == "date":
            side = "due" if side == "left" else side
            if side in ("due", "done") and plain(figure) != "0":
                if (month := month_named(figure)) and side not in figures.dates:
                    figures.by_month.add(side)
                figures.dates.setdefault(side, month or parse_date(figure, self._grid.date_order))
                figures.slots.setdefault((side, "date"), slot)
            elif side == "interval":
                raise CellError("does not say whether it is days or months.")
            return
        dimension, count = self._count(slot, figure, dimension)
        if side == "due" and dimension in _MOST:
            side = "left"
        key = side, dimension
        if figures.slots.setdefault(key, slot) is slot:
            figures.counts[key] = figures.counts.get(key, 0) + count

    def _unit_for(
        self, slot: FigureSlot, figure: Cell, position: int, figures: RowFigures
    ) -> Dimension | None:
        """Return what a figure with no unit of its own counts, or None if nothing says."""
        is_by_time = slot.dimension == "date" or figures.unit not in (None, *_COUNTED)
        may_be_a_day = is_by_time and slot.side in ("due", "done") and figures.unit not in _COUNTED
        if (slot.dimension == "date" and not slot.is_bare) or (
            may_be_a_day and is_date_in_digits(plain(figure))
        ):
            return "date"
        column = self._unit_columns[slot.column.index]
        if column and not is_blank(said := self._grid.cell(position, column)):
            if unit := unit_in(said):
                return unit
            raise CellError(f"has the unit {quoted(said)}, which is not known.", _UNITS_KNOWN)
        if not slot.is_bare:
            return slot.dimension
        if slot.dimension == "date" and not is_duration(figure):
            return "date"
        if slot.side == "interval" or "current" in slot.column.heading.words:
            return figures.unit
        if slot.side in ("total", "own"):
            return None
        return _unit_of_the_row(slot, figures, figures.slots.get(("due", "date")) in self._mixed)

    def _units_of(self, slot: FigureSlot) -> Column | None:
        """Return the column of units that is named for a slot's side or is plainly its own."""
        # Of several figures on one side, each header's unit is what tells them apart.
        may_differ = slot.is_bare or sum(each.side == slot.side for each in self.slots) == 1
        after_figures = {each.column.index + 1 for each in self.slots}
        own = None
        for column in self._units if may_differ and slot.side not in ("total", "own") else ():
            header = limit_header(column.heading.words)
            if header and header.is_of_units:
                if header.side == slot.side:
                    return column
            elif column.index == slot.column.index + 1:
                own = column
            elif slot.side == "left" and column.index not in after_figures:
                own = own or column
        return own

    def _count(self, slot: FigureSlot, figure: Cell, dimension: Dimension) -> tuple[Dimension, int]:
        """Read a figure as seconds, landings, cycles, days or months, and say which."""
        if dimension == "hours":
            parse = self._grid.duration_parser(slot.column, MOST_ON_AIRFRAME)
        elif dimension in ("landings", "cycles"):
            parse = parse_landings
        else:
            dimension, factor = _IN_SMALLER.get(dimension, (dimension, 1))
            number = _signed_number(figure) * factor
            if dimension == "months" and number != int(number):
                dimension, number = "days", number * 30
            if abs(number) > _MOST.get(dimension, abs(number)):
                raise CellError("is impossible: it is more than a hundred years.")
            if number < 0 and slot.side in ("interval", "tolerance"):
                raise CellError("is negative.")
            return dimension, int(number // 1)
        return dimension, (with_sign(parse) if slot.side == "left" else parse)(figure)

    def _refuse(
        self, figures: RowFigures, slot: FigureSlot, position: int, error: CellError
    ) -> None:
        """Refuse a cell. Only a figure that says where a check stands is sure to be needed."""
        cell = self._grid.cell(position, slot.column)
        fault = error.about(quoted(cell))
        is_unsettled = isinstance(error, UnsettledError)
        if slot.side in ("interval", "tolerance", "since") and not is_unsettled:
            # "On condition" and the like are no interval.
            if slot.side == "interval" and re.search(r"\d", plain(cell)):
                figures.bad_interval = slot.column, fault
        elif is_unsettled and slot.column in self._unsettled:
            self._grid.refused.add(position)
        else:
            self._grid.refuse(position, slot.column, fault.cause, *fault.remedy)
            self._unsettled |= {slot.column} if is_unsettled else set()

    def _mixes_dates_with_hours(self, slot: FigureSlot) -> bool:
        """Whether a column gives each row's one limit, be that a date or a count."""
        cells = (cell for cell in set(self._grid.cells(slot.column)) if not is_blank(cell))
        return slot.side == "due" and len(set(map(is_date, cells))) > 1


def _unit_of_the_row(slot: FigureSlot, figures: RowFigures, is_by_date: bool) -> Dimension | None:
    """Return what a bare figure counts in a row that tells of just one limit, or None."""
    intervals = set() if "interval" in figures.assumed else figures.dimensions("interval")
    unit = figures.unit or (intervals.pop() if len(intervals) == 1 else None)
    if slot.side != "left":
        return unit if slot.side == "tolerance" or unit in _COUNTED else None
    if unit in ("weeks", "months", "years"):
        # Beside an interval of months, what is left is as often given in days.
        if "due" in figures.dates:
            return "days"
        raise CellError(f"may be days or {unit}.", 'Write its unit beside it, as in "45 days".')
    return unit or ("days" if is_by_date else None)


def _signed_number(figure: Cell) -> Decimal:
    """Read a number of days or months, in which a mark before three digits is for thousands."""
    text = plain(figure)
    digits = text.strip("()").removeprefix("-").strip()
    if not digits:
        raise CellError("is not a number.", "Write one such as 45.")
    try:
        number = parse_number(digits, "." if isinstance(figure, float) else None)
    except UnsettledError:
        number = Decimal(parse_landings(digits))
    return number if digits == text else -number


def _best_slots(grid: Grid) -> list[FigureSlot]:
    """Return the columns of figures, but for those that say again what a better one does."""
    slots = list(_slots(grid))
    meters = {slot.meter for slot in slots if slot.side in ("due", "done")} - {None}
    best: dict[object, FigureSlot] = {}
    for slot in slots:
        if slot.side == "own" and slot.meter and meters and slot.meter not in meters:
            continue
        best.setdefault((slot.check, slot.side, slot.dimension, slot.is_bare), slot)
    # Intervals and dates come first, since they may tell the unit of a bare figure of what is left.
    return sorted(best.values(), key=lambda s: (s.side != "interval", s.side == "left", s.is_bare))


def _slots(grid: Grid) -> Iterator[FigureSlot]:
    """Yield a slot for each column that could give a figure, and refuse a board's unclear ones."""
    for name, columns in grid.layout.columns.items():
        for column in sorted(columns, key=_is_of_a_meter) if name in FIGURES else ():
            yield _slot(grid, column, name, column.heading.words)
    for column in grid.layout.columns.get(BOARD, ()):
        header = board_header(column, grid.options.programme.checks)
        assert header is not None
        told = setting_for(column.header, grid.options.columns)
        if given := told if told in FIGURES else header.field:
            column = Column(column.index, column.header, column.heading, is_told=bool(told))
            yield _slot(grid, column, given, header.rest)._replace(check=header.check)
        else:
            grid.use(column, BOARD)
            has_dates = any(map(is_date, grid.cells(column)))
            grid.refuse_column(
                column,
                f'this does not say whether "{header.check}" is due then, or was last done then, '
                "or has so much left.",
                "If it is due then, ",
                SayMeaning("column", column.header, "due" if has_dates else "due_at"),
                ". Or else say which in its header.",
            )


def _is_of_a_meter(column: Column) -> bool:
    return not METERS.isdisjoint(column.heading.words)


def _slot(grid: Grid, column: Column, name: Field, words: Sequence[str]) -> FigureSlot:
    side, usual = FIGURES[name]
    said = dimension_of(words)
    if column.heading.unit == "days" and side in ("left", "interval") and _are_whole(grid, column):
        return FigureSlot(column, name, side, "days", is_bare=False)
    if column.is_told:
        said = "cycles" if (said, usual) == ("cycles", "landings") else usual
    elif said is None and column.heading.unit and usual == "hours":
        said = "hours"
    elif usual == "date" and said is not None:
        said = "date"
    return FigureSlot(
        column, name, side, said or usual, is_bare=said is None and usual in ("hours", "date")
    )


def _are_whole(grid: Grid, column: Column) -> bool:
    """Whether a column's figures are whole, as days are and a spreadsheet's durations are not."""
    return all(is_blank(cell) or plain(cell).lstrip("-").isdecimal() for cell in grid.cells(column))
