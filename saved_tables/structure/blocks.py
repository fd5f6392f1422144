"""A sheet's rows are sorted into headers, records, totals and remarks.

A row is only passed over when it holds no figure that could be hours. Any other is a record, and
is refused later if it cannot be read.
"""

import re
from dataclasses import dataclass, field
from functools import cache

from saved_tables.cells import Cell, Row, Sheet, is_blank, plain, words, written
from saved_tables.options import Field, TableOptions
from saved_tables.structure.candidates import Layout
from saved_tables.structure.evidence import is_duration
from saved_tables.structure.headers import HEADER_DEPTH
from saved_tables.structure.layout import layout_at
from saved_tables.structure.vocabulary import CARRIED, TOTALS
from saved_tables.values.dates import is_month, lacks_year, looks_like_period
from saved_tables.values.names import Names, name_key

# The fields that say whose row it is and when. Only these may be merged down over several rows.
_KEYS: tuple[Field, ...] = ("date", "period", "from", "tail", "squadron")
# A row of a log that has nothing but these is no sortie.
_LANDINGS: tuple[Field, ...] = ("landings", "day_landings", "night_landings")
CARRIED_FORWARD = "a total from other pages"
# Quicker than splitting every remark of a long log into words.
_MAY_BE_CARRIED = re.compile(r"(?i)brought|carried|[bc]/f|bertrag|reporter|previous|prior|opening")
_FIGURE = re.compile(r"\W*\d")
_ZERO = re.compile(r"[0.,:]+")
# Such as "330 Squadron", over the rows of that squadron.
_CAPTION = re.compile(r"\d\w*+ [^\d]+")


@dataclass(slots=True)
class Block:
    """A block holds the rows of one table, each under the number that the user sees."""

    layout: Layout
    header_row: int
    records: dict[int, Row] = field(default_factory=dict)
    totals: dict[int, Row] = field(default_factory=dict)
    remarks: list[int] = field(default_factory=list)
    # Rows with figures that are no records, such as a total brought forward, each with the reason.
    aside: dict[int, tuple[Row, str]] = field(default_factory=dict)


def find_blocks(sheet: Sheet, options: TableOptions) -> list[Block]:
    """Return the tables of a sheet, from the top. A header that only repeats starts no new one."""
    sorters: list[_Sorter] = []
    sorter = None
    last_header_row = 0
    for number, row in enumerate(sheet.rows, start=1):
        if number <= last_header_row:
            continue
        if sorter and sorter.takes_plainly(number, row):
            continue
        if not sorter and number > HEADER_DEPTH:
            break
        if not any(row):
            continue
        is_record = sorter is not None and sorter.is_no_header(row)
        if not is_record and (layout := layout_at(sheet, number - 1, options)):
            last_header_row = number + layout.height - 1
            if not sorter or not _repeats(sorter.block.layout, layout):
                sorter = _Sorter(Block(layout, number), sheet, options)
                sorters.append(sorter)
        elif sorter:
            sorter.sort(number, row)
    return [sorter.finish() for sorter in sorters]


def _repeats(first: Layout, second: Layout) -> bool:
    """Whether a second row of headers only repeats the first, as on a new page."""

    def outline(layout: Layout) -> object:
        columns = [*(found[0] for found in layout.columns.values()), *layout.periods]
        return layout.kind, [(column.index, column.heading.names[0]) for column in columns]

    # A page's header need not repeat the row of units under the first.
    same_top = first.height > second.height and all(
        plain(full).startswith(plain(top))
        for full, top in zip(first.headers, second.headers, strict=False)
    )
    same_words = list(map(plain, first.headers)) == list(map(plain, second.headers))
    return same_top or same_words or outline(first) == outline(second)


def is_carried(cell: Cell) -> bool:
    """Whether a cell labels a total that is brought or carried forward."""
    if not isinstance(cell, str) or not _MAY_BE_CARRIED.search(cell):
        return False
    return CARRIED.fullmatch(" ".join(words(cell))) is not None


def _is_total(cell: Cell) -> bool:
    return not TOTALS.isdisjoint(words(cell))


def _is_figure(cell: Cell) -> bool:
    return _FIGURE.match(plain(cell)) is not None or looks_like_period(cell)


class _Sorter:
    """A sorter puts each row under one header among its block's records, totals or remarks."""

    def __init__(self, block: Block, sheet: Sheet, options: TableOptions) -> None:
        self.block = block
        layout = block.layout
        self._merged = sheet.merged
        self._width = len(layout.headers)
        self._names = Names([*options.tails, *options.squadrons], from_csv=False)
        self._tails = Names(options.tails, from_csv=False)
        self._checks = set(map(name_key, options.programme.checks))
        self._at = {name: found[0].index for name, found in layout.columns.items()}
        self._keys = [self._at[name] for name in _KEYS if name in self._at]
        self._shape = layout.kind.rows
        no_figures = {*_KEYS, *_LANDINGS, *layout.fields_holding("name", "text")}
        self._values = [column.index for column in layout.periods] + [
            column.index
            for name, found in layout.columns.items()
            if name not in no_figures
            for column in (found[:1] if self._shape.is_dated else found)
        ]
        # Whether each record starts from a date, which tells it from a remark.
        self._dated = self._shape.is_dated and not layout.periods
        self._when = next(iter(self._keys), 0)
        if "date" not in self._at:
            # A sortie's take-off may hold its date.
            self._when = self._at.get("takeoff", self._at.get("off_block", self._when))
        self._who = self._keys[-1] if self._keys else self._when
        is_split = "year" in self._at and "month" in self._at
        self._is_when = cache(_is_figure if is_split else looks_like_period)
        self._is_who = cache(lambda cell: not is_blank(cell) and not _is_total(cell))

    def takes_plainly(self, number: int, row: Row) -> bool:
        """Take a row at once if it is plainly a record, as nearly all of a long log are."""
        if len(row) < self._width:
            row.extend([""] * (self._width - len(row)))
        if number - 1 in self._merged:
            for index, cell in self._merged[number - 1].items():
                if index in self._keys and any(value != "" for value in row):
                    row[index] = cell
        if self._dated and self._is_when(row[self._when]) and self._is_who(row[self._who]):
            self.block.records[number] = row
            return True
        return False

    def is_no_header(self, row: Row) -> bool:
        """Whether a row is of one of the wing's aircraft or of a check, whatever words it has."""
        has_a_figure = "check" in self._at and any(is_duration(row[at]) for at in self._values)
        return has_a_figure or self._is_ours(row)

    def _is_ours(self, row: Row) -> bool:
        """Whether a row names one of the wing's tails or, in one tail's list, of its checks."""
        if "tail" in self._at and self._tails.knows(row[self._at["tail"]]):
            return True
        at = self._at.get("check") if self.block.layout.tail else None
        return at is not None and name_key(written(row[at])) in self._checks

    def sort(self, number: int, row: Row) -> None:
        """File a row as a total, a remark or a record, or drop it if it is all zeros."""
        filled = [cell for cell in row if words(cell) and not is_blank(cell)]
        if all(_ZERO.fullmatch(plain(cell)) for cell in filled):
            return
        if self._shape.is_log and any(map(is_carried, filled)):
            self.block.aside[number] = row, CARRIED_FORWARD
        elif self._is_totals_row(row):
            self.block.totals[number] = row
        elif self._is_remark(row, filled):
            self.block.remarks.append(number)
        else:
            self.block.records[number] = row

    def finish(self) -> Block:
        """End the block. A last row of bare figures under several records is their total."""
        records = self.block.records
        if not self._shape.has_bare_totals:
            return self.block
        if len(records) > 2 and self._has_no_key(records[last := next(reversed(records))]):
            self.block.totals[last] = records.pop(last)
        return self.block

    def _has_no_key(self, row: Row) -> bool:
        """Whether a row has figures, and nothing that says whose they are or when."""
        others = (cell for index, cell in enumerate(row) if index not in self._values)
        only_sums = not self._shape.is_log or all(
            is_blank(row[index])
            for name, index in self._at.items()
            if name not in ("hours", "flight_time", "block_time", "work_hours", "part_hours")
        )
        return only_sums and all(map(is_blank, others))

    def _is_totals_row(self, row: Row) -> bool:
        keys = [row[index] for index in self._keys]
        if not all(map(is_blank, keys)):
            return any(_is_total(cell) and not self._names.knows(cell) for cell in keys)
        return self._shape.has_bare_totals and any(map(_is_total, row))

    def _is_remark(self, row: Row, filled: list[Cell]) -> bool:
        """Whether a row is a caption or a note, which has no figure that could be hours."""
        values = [row[index] for index in self._values]
        if len(filled) == 1 and _CAPTION.fullmatch(plain(filled[0])) and filled[0] not in values:
            return not self._tails.knows(filled[0])
        if any(_is_figure(cell) and not _ZERO.fullmatch(plain(cell)) for cell in values):
            return False
        if self._is_ours(row):
            return False
        if not self._dated:
            is_sentence = len(filled) == 1 and len(words(filled[0])) > 1
            has_figures = len(re.findall(r"[,;\t|]\s*\d", plain(filled[0]))) > 1
            is_label = plain(filled[0]).endswith(":") or all(is_blank(row[i]) for i in self._keys)
            return (
                is_sentence and not has_figures and not self._names.knows(filled[0])
            ) or is_label
        when = row[self._when]
        if self._shape.is_log and is_blank(row[self._who]):
            # A day without flying, or the caption of a month.
            return looks_like_period(when) or not _is_figure(when)
        if (is_month(when) and not all(map(is_blank, values))) or (lacks_year(when) and filled[1:]):
            return False
        if words(when) and not _is_figure(when) and all(map(is_blank, values)):
            return True
        return not (_is_figure(when) or _is_figure(row[self._who]))
