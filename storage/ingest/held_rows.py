"""A held file leaves a trace of each of its rows, by which it is known once they are all in."""

import json
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date

from planner.ledger.entries import Entry, Work
from planner.ledger.matching.roster import Roster
from planner.ledger.matching.rows import separate
from saved_tables.cells import Cell, CellError
from saved_tables.values.dates import parse_date
from saved_tables.values.names import Names
from storage.database.ledger import KINDS, Ledger
from storage.ingest.read_file import ReadFile
from storage.ingest.senders import rough_text

_FIGURES = "duration", "event", "check", "last_day", "residual_hours", "residual_work", "hours_left"
_FEWEST_CELLS = 3


@dataclass(frozen=True, slots=True)
class RowTrace:
    """A trace is as much of a row as could be read."""

    # Its aircraft or its squadron. Empty if it names none that the wing has.
    whose: str
    # The days that it may be for, as ISO text.
    days: tuple[str, ...]
    # The stored name of its kind of entry, and its figures. Both are empty if it was not read.
    kind: str = ""
    figures: str = ""


def traces_of(file: ReadFile, roster: Roster, today: date) -> list[RowTrace]:
    """Return a trace of each row of a file, whether or not it could be read."""
    traces: list[RowTrace] = []
    tails = Names(roster.tails, from_csv=True)
    for table in file.tables:
        # A log's day that is still to come is a slip, which its correction will not have.
        latest = today if table.kind.rows.is_log else date.max
        for _, entry in table.rows:
            parts = separate(entry) if isinstance(entry, Work) else [entry]
            traces += (_trace(part, roster, latest) for part in parts)
        traces += (_rough_trace(row, tails, latest) for row in table.unread)
        traces += (
            replace(_trace(f, roster, latest), figures="not flown") for _, f in table.not_flown
        )
    if not file.tables:
        rows = (re.split(r"[,;|\t]", line) for line in rough_text(file.path).splitlines())
        rough = (_rough_trace(row, tails, today) for row in rows if len(row) >= _FEWEST_CELLS)
        traces += (trace for trace in rough if trace.days)
    return traces


def traces_to_text(traces: Iterable[RowTrace]) -> str:
    """Write traces as the database keeps them."""
    return json.dumps([[t.whose, t.days, t.kind, t.figures] for t in traces])


def traces_from_text(text: str) -> list[RowTrace]:
    """Read the traces that `traces_to_text` wrote."""
    return [RowTrace(whose, tuple(days), *rest) for whose, days, *rest in json.loads(text)]


def still_out(
    held: Sequence[RowTrace], sent: Sequence[RowTrace], ledger: Ledger, roster: Roster
) -> list[RowTrace]:
    """Return the held rows that are not in, now that the rows `sent` are.

    A row that was read is in if an equal entry is. One that was not is in if a further row of its
    aircraft and day was sent.
    """
    on_record = Counter(_on_record(held, ledger, roster)) | Counter(sent)
    is_read = Counter(trace for trace in held if trace.kind)
    further = Counter((t.whose, t.days) for t in (Counter(sent) - is_read).elements())
    out = list((is_read - on_record).elements())
    if not is_read.keys().isdisjoint(sent):
        # It is the same log, so a row that differs only in its tail mends a tail that was unknown.
        tailless = Counter(replace(t, whose="") for t in (Counter(sent) - is_read).elements())
        out = list((Counter(out) - tailless).elements())
    for trace in (trace for trace in held if not trace.kind):
        places = ((trace.whose, (day,)) for day in trace.days)
        if place := next((each for each in places if further[each]), None):
            further[place] -= 1
        else:
            out.append(trace)
    return out


def are_mended(out: Sequence[RowTrace], sent: Sequence[RowTrace], *, is_whole: bool) -> bool:
    """Whether a file that is sent again under a held file's name mends the rows that are `out`.

    It must have a row for the aircraft and day of each or, if it `is_whole` of its days, span them.
    """
    places = {(whose, day) for t in sent for day in t.days for whose in (t.whose, "")}
    days = sorted(day for _, day in places)

    def is_mended(trace: RowTrace) -> bool:
        return not trace.days or any(
            (trace.whose, day) in places or (is_whole and bool(days) and days[0] <= day <= days[-1])
            for day in trace.days
        )

    return all(map(is_mended, out))


def _on_record(held: Sequence[RowTrace], ledger: Ledger, roster: Roster) -> Iterator[RowTrace]:
    """Yield a trace of each entry that has the kind and lies within the days of some held rows."""
    for kind, name in KINDS.items():
        if days := [date.fromisoformat(day) for t in held if t.kind == name for day in t.days]:
            for entry in ledger.entries([kind], min(days), max(days)):
                yield _trace(entry, roster, date.max)


def _trace(entry: Entry, roster: Roster, latest: date) -> RowTrace:
    """Return the trace of a row that was read, without any day after `latest`."""
    whose = getattr(entry, "tail", None) or getattr(entry, "squadron", "")
    whose = roster.former_tails.get(whose, whose)
    return RowTrace(
        whose if whose in roster.tails or whose in roster.squadrons else "",
        (entry.day.isoformat(),) if entry.day and entry.day <= latest else (),
        KINDS[type(entry)],
        " ".join(str(getattr(entry, name, "")) for name in _FIGURES),
    )


def _rough_trace(cells: Sequence[Cell], tails: Names, latest: date) -> RowTrace:
    """Return the trace of a row that was not read, from any tail and dates among its cells."""
    whose, days = "", set()
    for cell in (each.strip(' "') if isinstance(each, str) else each for each in cells):
        with suppress(CellError):
            whose = whose or (tails.spell(cell) if cell and tails.knows(cell) else "")
        for order in ("dmy", "mdy"):
            with suppress(CellError):
                days.add(parse_date(cell, order))
    return RowTrace(whose, tuple(day.isoformat() for day in sorted(days) if day <= latest))
