"""The parts table says from which day each part is on which aircraft, or on the shelf."""

import re
from collections.abc import Iterator

from planner.ledger.checks.programme import kind_of_part
from planner.ledger.entries import Fitting, PartStatus
from planner.ledger.matching.fittings import position_of
from saved_tables.cells import Cell, CellError, plain, quoted, words
from saved_tables.description import Recognition, TableKind
from saved_tables.export_columns import TAIL_COLUMN, Export, Written, as_hours
from saved_tables.matching.on_record import in_date_order
from saved_tables.matching.parts import match_parts
from saved_tables.records.amounts import MOST_ON_AIRFRAME, read_amounts
from saved_tables.records.grid import Grid
from saved_tables.records.other_columns import (
    Doubt,
    UnreadColumn,
    entries_beside,
    marks_not_done,
    may_be,
    word_set,
)
from saved_tables.structure.candidates import Contest, Evidence, Layout, Sample
from saved_tables.structure.vocabulary import DAY_NAMES, NO, TAIL_NAMES, TOTAL_CYCLES_NAMES, YES
from saved_tables.values.figures import parse_landings
from saved_tables.values.names import Names, parse_name

# What people write in place of a tail for a part that is on none.
_SHELF = re.compile(r"(?:on (?:the )?|in )?(?:shelf|stock|stores?|spares?)|none|not fitted|removed")
_TAKEN_OFF = re.compile(r"\b(?:remov\w*|uninstall\w*|off|scrap\w*|ausbau)\b")
# The first that a status has a word of is its meaning, so "Unserviceable - scrap" is scrapped.
_STATUSES: tuple[tuple[PartStatus, str], ...] = (
    ("scrapped", r"scrap\w*|ber|beyond \w+ repair|condemned|sold|disposed|written off|retired"),
    (
        "unserviceable",
        r"unserv\w*|unsvc|u s|us|(?:not|non) (?:serv\w*|rfi|airworthy)|nrfi|unairworthy|awaiting|"
        r"(?:at|in|for|under|needs) (?:the )?(?:repair|overhaul|shop|vendor)|repairable|core|"
        r"quarantined?|failed|damaged|defective|expired|timex|away|^(?:repair|shop)$",
    ),
    (
        "",
        r"serviceable|serv|svc|sv|rfi|new|overhauled|oh|repaired|inspected|tested|ok|good|"
        r"airworthy|available|active|installed|fitted|on wing|in (?:service|use)|spare|stock|"
        r"shelf",
    ),
)
_SERIALS = "serial, serial no, sn, s/n, ser no"


def _evidence(contest: Contest) -> Evidence:
    """Weigh the case for parts. A due list may name each check's part, and a log its engine."""
    read = {columns[0].index for columns in contest.layout.columns.values()}
    of_other_tables = (
        rival.column(field)
        for rival in contest.rivals
        for field in ("check", "hours", "flight_time", "block_time", "takeoff", "residual_hours")
    )
    leaves_any = any(column and column.index not in read for column in of_other_tables)
    return Evidence.NONE if leaves_any else Evidence.STRONG


def _lacks(layout: Layout, _: Sample) -> list[str]:
    """Name what a list of parts lacks. With no kind and serial number it is not meant as one."""
    return layout.lacking if {"serial", "part"} <= layout.columns.keys() else []


def read_parts(grid: Grid) -> None:
    tails = Names(grid.options.tails, grid.from_csv)
    serials = Names(grid.options.serials, grid.from_csv)

    def place(cell: Cell) -> str:
        is_off = _SHELF.fullmatch(plain(cell)) or status_in_place(cell)
        return "" if is_off and not tails.knows(cell) else tails.spell(cell)

    def status_in_place(cell: Cell) -> PartStatus:
        is_a_word = not tails.knows(cell) and not any(map(str.isdigit, plain(cell)))
        return (is_a_word and _status_of(cell)) or ""

    def text(cell: Cell) -> str:
        return parse_name(cell, grid.from_csv)

    places = [tail or "" for tail in grid.read(grid.tail_column(), place)]
    positions = grid.read(grid.column("position"), lambda cell: position_of(text(cell)))
    column = grid.column("status")
    said = zip(
        grid.read(column, _parse_status),
        grid.read(grid.tail_column(), status_in_place),
        strict=True,
    )
    statuses = [stated or in_place or "" for stated, in_place in said]
    for position, (tail, status) in enumerate(zip(places, statuses, strict=True)):
        if tail and status:
            cause = f"a part that is {status} cannot be on {tail}."
            grid.refuse(position, column, cause, "If it came off, leave its tail blank.")
    grid.keep(
        Fitting,
        grid.dates(grid.column("date", "day"), "date"),
        places,
        grid.read(grid.column("serial"), serials.spell, "serial number"),
        grid.read(grid.column("part"), lambda cell: kind_of_part(text(cell)), "kind of part"),
        [(tail and position) or "" for tail, position in zip(places, positions, strict=True)],
        read_amounts(grid, grid.column("total_hours"), MOST_ON_AIRFRAME),
        grid.read(grid.column("total_landings"), parse_landings),
        grid.reasons(),
        statuses,
    )


def _status_of(cell: Cell) -> PartStatus | None:
    """Return the status that a cell speaks of, which is empty if serviceable, or else None."""
    text = " ".join(words(cell))
    return next((status for status, said in _STATUSES if re.search(rf"\b(?:{said})\b", text)), None)


def _parse_status(cell: Cell) -> PartStatus:
    if (status := _status_of(cell)) is None:
        cause = "does not say whether the part can be fitted."
        raise CellError(cause, "Write serviceable, unserviceable or scrapped.")
    return status


def _other_statuses(grid: Grid, unread: UnreadColumn) -> Iterator[Doubt]:
    """Catch a column that rules out a part which would count as a spare."""
    asks_if_fit = unread.words & word_set("serviceable airworthy rfi")
    asks_if_unfit = _status_of(unread.column.header)
    for number, cell, entry in entries_beside(grid, unread.column):
        is_spare = isinstance(entry, Fitting) and not (entry.tail or entry.status)
        answer = plain(cell) in (NO if asks_if_fit else YES if asks_if_unfit else ())
        if is_spare and (answer or _status_of(cell)):
            cause = f'{quoted(cell)} suggests that it is no spare, which belongs under "status".'
            yield number, cause, "ignore"


def _removals(grid: Grid, unread: UnreadColumn) -> Iterator[Doubt]:
    """Catch a column that says of a row with a tail that the part came off it."""
    is_of_removal = _TAKEN_OFF.search(" ".join(unread.words)) or (
        unread.are_dates and not unread.words.isdisjoint(word_set("to until end out"))
    )
    for number, cell, entry in entries_beside(grid, unread.column):
        if getattr(entry, "tail", "") and (is_of_removal or _TAKEN_OFF.match(plain(cell))):
            cause = f"{quoted(cell)} suggests a removal, which needs a row of its own with no tail."
            yield number, cause, "ignore"


def _totals(grid: Grid, unread: UnreadColumn) -> Iterator[Doubt]:
    """Catch a column of hours or of landings in a table that seems to give no such total."""
    said = unread.words
    is_other = said & word_set("overhaul tso cso left remaining limit life due airframe aircraft")
    for count, names in ("hours", "hours tsn tt"), ("landings", "landings ldgs cycles csn lsn"):
        if said & word_set(names) and not is_other and not grid.layout.column(f"total_{count}"):
            yield from may_be(grid, unread, f"total_{count}", f"its {count} since new")


KIND = TableKind(
    name="parts",
    own_fields={"serial": "name", "part": "name", "position": "name"},
    recognition=Recognition(
        names={
            "serial": "part serial, part serial no, component serial, component serial no, "
            f"engine serial, engine serial no, esn, {_SERIALS}",
            "part": "part, kind, part kind, kind of part, part type, part name, component, "
            "component type, component name, nomenclature",
            "tail": f"{TAIL_NAMES}, fitted to, installed in",
            "date": "date, date fitted, fitted on, fitted, date installed, installed on, "
            f"installed, install date, installation date, since, from, {DAY_NAMES}",
            "position": "position, pos, position no",
            "total_hours": "total hours, total time, hours since new, time since new, tsn, ttsn, "
            "tsn at install, part hours",
            "total_landings": "total landings, landings since new, lsn, total ldgs, part landings, "
            f"{TOTAL_CYCLES_NAMES}, csn at install, part cycles",
            "reason": "reason",
            "status": "status, part status, condition, state, serviceability, disposition",
        },
        needs=("serial", "part", "tail", "date"),
        evidence=_evidence,
        lacks=_lacks,
    ),
    read=read_parts,
    suspicions=(marks_not_done, _removals, _other_statuses, _totals),
    match=match_parts,
    turn=1,
    brings_names=True,
    recorded=in_date_order(Fitting),
    export=Export(
        (
            Written("serial", "serial", is_text=True),
            Written("part", "part", is_text=True),
            TAIL_COLUMN,
            Written("date", "day"),
            Written("position", "position", is_text=True),
            Written("total hours", "total_hours", as_hours),
            Written("total landings", "total_landings"),
            Written("reason", "reason", is_rare=True, in_template=False),
            Written("status", "status", is_rare=True, in_template=False),
        )
    ),
)
