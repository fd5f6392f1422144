"""A log of groundings has its own words for out and back, and only those show what it is."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import date

from saved_tables.cells import CellError, words
from saved_tables.options import Field
from saved_tables.structure.candidates import Layout, Sample
from saved_tables.structure.columns import Column
from saved_tables.structure.evidence import most
from saved_tables.structure.headers import parse_heading, setting_for
from saved_tables.structure.signs import with_tails_of_a_log
from saved_tables.structure.vocabulary import NO, PLANNED, YES
from saved_tables.values.dates import looks_like_date, orders_shown, parse_date

ENDS: tuple[Field, ...] = ("to", "back", "expected_back")
# Said of an aircraft, each of these means that it cannot fly.
DOWN = re.compile(
    r"\b(?:down(?:ed|time)?|ground(?:ed|ings?| aircraft)|oos|aog|out of (?:service|action)|"
    r"outages?|unserviceable|u s|nmc\w?|unavailab\w+|broken?|un ?airworthy|not airworthy|no fly|"
    r"no ?go|"
    r"offline)\b"
)
# Said of a defect, each of these means that the aircraft flies with it.
DEFERRED = re.compile(r"(?:deferred|mel|cdl|nef)\b.*|carried forward|monitor(?:ing)?|go")
_BACK = re.compile(
    r"\b(?:back|return(?:ed)?|rts|up|ungrounded|released?|restored|serviceable|fixed|repaired|"
    r"rectified|cleared|resolved|closed|available|ready|online|(?:in|into|to) service)\b"
)
_EXPECTED = re.compile(rf"\b(?:{'|'.join(PLANNED - {'eta'})}|expected|exp|target|projected|due)\b")
_ESTIMATES = frozenset(["etr", "etic", "erts", "ets", "etb"])
_REPORTED = frozenset(["reported", "raised", "opened", "found", "discovered", "created", "logged"])
_STARTS = frozenset(["from", "since", "start", "begin", "went", "taken", "placed"])
_A_START = re.compile("from|since|start|begin|first|von|down|out|^in|in$")
_STOPS = frozenset(["to", "until", "till", "through", "end", "finish"])
_FILLERS = frozenset(words("date day time datetime on at of aircraft ac actual is for utc local"))
# A table of downtime may well have these columns, and they make it no other table.
_HARMLESS = re.compile(
    r"|(?:aircraft )?(?:squadron|sqn|unit|id|no|days|duration)|"
    r"(?:is )?cancell?ed|(?:work order|wo)(?: no)?|ata|(?:entered|reported) by"
)


def span_field(said: Sequence[str]) -> Field | None:
    """Return the field of a header such as "OOS date" or "Est. return to service", if it is one."""
    text = " ".join(said)
    is_down, is_back, is_expected = (each.search(text) for each in (DOWN, _BACK, _EXPECTED))
    rest = set(_EXPECTED.sub("", _BACK.sub("", DOWN.sub("", text))).split()) - _FILLERS
    if rest and rest <= _ESTIMATES:
        return "expected_back"
    if (is_back and not is_down and not rest) or (rest == {"in"} and not is_down):
        return "expected_back" if is_expected else "back"
    if rest and rest <= _STOPS and (is_down or is_expected or "date" in said):
        return "to"
    if is_back or (is_expected and not is_down and rest != {"out"}):
        return None
    starts = rest <= _STARTS | {"out"} | _REPORTED
    return "from" if starts and (is_down or "out" in rest or rest & _REPORTED) else None


def complete_downtime(layout: Layout, sample: Sample) -> Layout:
    """Keep as days only the columns of dates, and find the column that says which rows ground."""
    columns = layout.columns
    for field in ("from", *ENDS):
        for column in [c for c in columns.get(field, ()) if span_field(c.heading.words)]:
            cells = sample.cells(column)
            is_flag = most(lambda cell: cell in YES | NO, cells) or _holds_verdicts(cells)
            is_unused = not cells and bool(sample.below) and field == "from"
            if not column.is_told and (is_flag or is_unused or _holds_no_dates(column, cells)):
                columns[field].remove(column)
                if is_flag and field == "from":
                    columns.setdefault("grounded", []).append(column)
    for field in [field for field, found in columns.items() if not found]:
        del columns[field]
    if "from" not in columns and "date" in columns:
        # Saying that a column holds dates does not say that an aircraft was down from then.
        columns["from"] = [replace(column, is_told=False) for column in columns["date"]]
    columns.pop("date", None)
    if "from" not in columns:
        return layout
    columns["from"].sort(
        key=lambda column: (not column.is_told, not says_down(column), is_of_a_report(column))
    )
    _turn_in_and_out(layout, sample)
    is_plain = says_down(columns["from"][0]) or sample.options.table == layout.kind.name
    return with_tails_of_a_log(layout, sample) if is_plain else layout


def says_down(column: Column) -> bool:
    """Whether a header says that an aircraft cannot fly."""
    return DOWN.search(" ".join(column.heading.words)) is not None


def is_of_a_report(column: Column) -> bool:
    """Whether a column gives the day of a report, on which its aircraft may have flown on."""
    said = set(column.heading.words)
    is_a_start = bool(_A_START.search(column.heading.names[0]) and not said & _REPORTED)
    return not (column.is_told or is_a_start or says_down(column))


def speaks_of_downtime(layout: Layout, sample: Sample) -> bool:
    """Whether a table's name, its headers or its column of states say that aircraft were down."""
    names = [sample.source.file, sample.source.sheet or ""]
    said = [" ".join(words(name)) for name in names]
    said += [" ".join(parse_heading(header).words) for header in layout.headers]
    for column in (*layout.columns.get("status", ()), *layout.columns.get("grounded", ())):
        said += [" ".join(words(cell)) for cell in sample.cells(column)]
    return any(map(DOWN.search, said))


def unexplained_headers(layout: Layout, sample: Sample) -> list[str]:
    """Return the headers that have no place in a table of downtime."""
    read = {column.index for found in layout.columns.values() for column in found}
    return [
        str(header)
        for index, header in enumerate(layout.headers)
        if index not in read
        and setting_for(header, sample.options.columns) is None
        and not _HARMLESS.fullmatch(" ".join(parse_heading(header).words))
    ]


def answer_in(text: str) -> bool | None:
    """Return the yes or the no that some words begin with, or None. "No go" is neither."""
    first = text.partition(" ")[0] if text[:1].isalpha() and not DOWN.match(text) else text
    return True if first in YES else False if first in NO else None


def _holds_verdicts(cells: Sequence[str]) -> bool:
    """Whether a column has no dates, and words such as "yes", "AOG" or "MEL" among its own."""
    said = [" ".join(words(cell)) for cell in cells if not cell[0].isdigit()]
    return not any(map(looks_like_date, cells)) and any(
        answer_in(text) is not None or DOWN.fullmatch(text) or DEFERRED.fullmatch(text)
        for text in said
    )


def _holds_no_dates(column: Column, cells: Sequence[str]) -> bool:
    """Whether a column has something else than dates, such as a kind of grounding or its hours."""
    is_dated = "date" in column.heading.words or not _STOPS.isdisjoint(column.heading.words)
    return bool(cells) and not is_dated and not any(map(looks_like_date, cells))


def _turn_in_and_out(layout: Layout, sample: Sample) -> None:
    """Swap "out" and "in" where they are of the hangar, so that in comes first."""
    first, back = layout.columns["from"][0], layout.column("back")
    if first.is_told or says_down(first) or "out" not in first.heading.words:
        return
    if back is None or back.is_told or "in" not in back.heading.words:
        return
    order = min(orders_shown([*sample.cells(first), *sample.cells(back)]), default=None)

    def day(row: Sequence[str | float], column: Column) -> date:
        with suppress(CellError, IndexError):
            return parse_date(row[column.index], order or sample.options.date_order or "dmy")
        return date.max

    spans = [(day(row, first), day(row, back)) for row in sample.below]
    if sum(out > back_in for out, back_in in spans) > sum(out < back_in for out, back_in in spans):
        layout.columns["from"], layout.columns["back"] = [back], [first]
