"""Tells the tables of missions and of who deployed from logs and downtime.

A flight log often has a "Mission", an "Aircraft", a "From", a "To" and "Hours" too, so the headers
alone never settle it.
"""

import re
from collections.abc import Mapping, Sequence
from typing import TypeAlias

from saved_tables.cells import Row
from saved_tables.options import Field, TableOptions
from saved_tables.structure.columns import Column, cells_under, find_columns
from saved_tables.structure.evidence import most
from saved_tables.table import Kind
from saved_tables.values.dates import looks_like_period, split_time
from saved_tables.values.names import Names

Columns: TypeAlias = Mapping[Field, Sequence[Column]]

MISSION_KINDS: tuple[Kind, ...] = ("missions", "deployments")
_OF_A_SORTIE: tuple[Field, ...] = ("hours", "flight_time", "block_time", "meter_start", "takeoff")
_ENDS: tuple[Field, ...] = ("from", "to")


def spans_days(columns: Columns, below: Sequence[Row]) -> bool:
    """Whether it names missions, from day to day: not between airfields or times of day."""
    if not {"mission", "from"} <= columns.keys():
        return False
    ends = (columns[field][0] for field in _ENDS if field in columns)
    cells = [cell for column in ends for cell in cells_under(column, below)]
    is_timed = any(split_time(cell)[1].strip("0:") for cell in cells)
    return not cells or (any(map(looks_like_period, cells)) and not is_timed)


def kinds_meant(
    found: Mapping[Kind, Columns], headers: Row, below: Sequence[Row], options: TableOptions
) -> list[Kind]:
    """Of the kinds that the headers allow, some of which are `MISSION_KINDS`."""
    others = [kind for kind in found if kind not in MISSION_KINDS]
    as_log = find_columns("flights", headers, below, options)
    # Without a reason, a table that speaks of missions is refused as downtime.
    rivals = [kind for kind in others if kind != "downtime" or "reason" in found[kind]]
    if "missions" in found:
        counts = found["missions"]["aircraft"][0]
        if any(column.index != counts.index for column in as_log.get("tail", ())):
            return others
        are_counts = _holds_counts(counts, below, len(options.tails))
        if "tail" not in as_log or not _holds_tails(counts, below, options):
            # A log may name a tail that the wing lacks, and must be refused for that.
            is_log = "flights" in others and cells_under(counts, below) and not are_counts
            return others if is_log else ["missions"]
        if are_counts:
            return ["missions", *(kind for kind in rivals if kind in ("flights", "downtime"))]
        # The reader of missions says what is wrong with tails in place of their number.
        return others if rivals else ["missions"]
    columns = found["deployments"]
    tails = columns["tail"][0]
    if not _holds_tails(tails, below, options) and _holds_counts(tails, below, 99):
        # A missions table that lacks a column, which the refusal will name.
        return [kind for kind in rivals if kind != "downtime"]
    missions = Names(options.missions, from_csv=False)
    is_named = any(map(missions.knows, cells_under(columns["mission"][0], below)))
    if any(field in as_log for field in _OF_A_SORTIE) or set(rivals) - {"downtime"}:
        return others
    return others if rivals and not is_named else ["deployments"]


def lacks_only_names(headers: Row, below: Sequence[Row], options: TableOptions) -> bool:
    """Whether it would be a missions table, if it had a column that names the missions."""
    columns = find_columns("missions", headers, below, options)
    if "mission" in columns or not {*_ENDS, "aircraft", "hours"} <= columns.keys():
        return False
    return _holds_counts(columns["aircraft"][0], below, len(options.tails))


def _holds_tails(column: Column, below: Sequence[Row], options: TableOptions) -> bool:
    return most(Names(options.tails, from_csv=False).knows, cells_under(column, below))


def _holds_counts(column: Column, below: Sequence[Row], largest: int) -> bool:
    """Whether its cells could be numbers of aircraft. A tail may have a leading zero."""
    cells = cells_under(column, below)
    return most(lambda cell: re.fullmatch(r"0|[1-9]\d{0,3}", cell) and int(cell) <= largest, cells)
