"""The tasking table asks each squadron for sorties, by date or by day of the week."""

import re
from collections.abc import Hashable, Iterator
from datetime import date

from planner.calendar.workdays import WEEKDAYS
from planner.ledger.entries import TaskedGo
from planner.ledger.matching.rows import Changes, Row
from planner.ledger.missions import lacking
from planner.ledger.tasking import clock_text
from planner.units import SECONDS_PER_TENTH
from planner.words import hours_text, listed, no_such, some
from saved_tables.description import Recognition, RowShape, TableKind
from saved_tables.export_columns import Export, Written, as_hours, as_list
from saved_tables.kinds import kind_named
from saved_tables.matching.batch import Batch
from saved_tables.matching.on_record import OnRecord
from saved_tables.records.grid import Grid
from saved_tables.records.other_columns import Doubt, UnreadColumn, marks_not_done, may_be
from saved_tables.records.tasking import read_tasking
from saved_tables.structure.candidates import Contest, Evidence, Layout, Sample
from saved_tables.structure.evidence import most
from saved_tables.structure.signs import holds_tails
from saved_tables.structure.vocabulary import DAY_NAMES, HOURS_NAMES, SQUADRON_NAMES
from saved_tables.writing import Value

_COUNT = re.compile(r"(?:0|[1-9]\d?)(?:[.,]0+)?")
# By field: the words in the header of an unread column that may hold it.
_TELLING = {
    "aircraft": {"aircraft", "tails", "jets", "number", "count", "qty", "quantity", "ships"},
    "needs": {"need", "needs", "capability", "capabilities", "equipment", "config"},
    "priority": {"priority", "prio", "pri"},
    "landings": {"landings", "ldg", "ldgs"},
}


def _names_tails(layout: Layout, sample: Sample) -> bool:
    """Whether a table says which aircraft flew, as a log does and a tasking cannot."""
    counts = layout.column("aircraft")
    for column in sample.columns_as(kind_named("flights")).get("tail", ()):
        if counts is None or column.index != counts.index:
            return True
        cells = sample.cells(column)
        if cells and not most(_COUNT.fullmatch, cells):
            # Tails with a mistake among them are still tails, but one bad count is no log.
            return holds_tails(column, sample) or not any(map(_COUNT.fullmatch, cells))
    return False


def _fits(layout: Layout, sample: Sample) -> bool:
    if sample.options.table == layout.kind.name:
        return True
    if "name" not in layout.columns:
        counts = layout.columns["aircraft"][0]
        if not sample.cells(counts) or holds_tails(counts, sample):
            return False
    return not _names_tails(layout, sample)


def _evidence(contest: Contest) -> Evidence:
    """Weigh the case for a tasking. Counts that are also the wing's tails leave it open."""
    counts = contest.layout.column("aircraft")
    if counts is None:
        # One aircraft's own log is known by the name of its file.
        return Evidence.WEAK if any(rival.tail for rival in contest.rivals) else Evidence.STRONG
    return Evidence.FAIR if holds_tails(counts, contest.sample) else Evidence.STRONG


def _lacks(layout: Layout, sample: Sample) -> list[str]:
    """List what a tasking lacks, or nothing if the table is not plainly meant as one."""
    is_meant = "start" in layout.columns and "squadron" in layout.columns
    return layout.lacking if is_meant and not _names_tails(layout, sample) else []


def _terms_of_a_go(grid: Grid, unread: UnreadColumn) -> Iterator[Doubt]:
    """Catch a column without which a row would ask for other sorties than were meant."""
    for field, words in _TELLING.items():
        if unread.words & words and not grid.layout.column(field):
            yield from may_be(grid, unread, field, f"its {field}")


def _go(row: TaskedGo) -> Hashable:
    return row.squadron, row.day, row.weekday, row.name.casefold()


def _when(row: TaskedGo) -> str:
    return str(row.day) if row.weekday is None else WEEKDAYS[row.weekday]


def match_tasking(batch: Batch) -> Changes:
    """Match a tasking with the ledger. Rows replace those with their squadron, day and name."""
    rows = []
    for row in batch.rows(TaskedGo):
        if row.entry.squadron in batch.roster.squadrons:
            rows.append(row)
        else:
            unknown = no_such("squadron", row.entry.squadron, batch.roster.squadrons)
            batch.refuse(row, "squadron", unknown)
    rows = _once_each(batch, rows)
    standing = batch.records.ledger.standing(TaskedGo)
    known, sent = {old.entry: old for old in standing}, {row.entry for row in rows}
    goes, days = set(map(_go, sent)), {(each.squadron, _when(each)) for each in sent}
    changes, added = Changes(), [row for row in rows if row.entry not in known]
    changes.added += added
    changes.known += [(row, known[row.entry]) for row in rows if row.entry in known]
    changes.reversed += [o for o in standing if _go(o.entry) in goes and o.entry not in sent]
    if others := [
        f"{each.name} of {each.squadron} on {_when(each)}"
        for each in known
        if each.aircraft and (each.squadron, _when(each)) in days and _go(each) not in goes
    ]:
        advice = "To cancel a row, send it with 0 aircraft."
        batch.notes.append(f"Not in this table, and left as before: {some(others)}. {advice}")
    _note_displaced(batch, added, [*known, *sent])
    _warn_of_unflyable(batch, added)
    return changes


def _note_displaced(batch: Batch, added: list[Row[TaskedGo]], goes: list[TaskedGo]) -> None:
    """Name the weekly goes that drop out of a day, now that it has rows of its own."""
    named, weekly = set(map(_go, goes)), [go for go in goes if go.weekday is not None]
    dated = {(row.entry.squadron, row.entry.day) for row in added if row.entry.weekday is None}
    for squadron, day in sorted(dated):
        usual = (go for go in weekly if (go.squadron, go.weekday) == (squadron, day.weekday()))
        names = {go.name for go in usual if go.aircraft}
        if lost := sorted(n for n in names if (squadron, day, None, n.casefold()) not in named):
            batch.notes.append(
                f"{squadron} has rows of its own on {day}, so its weekly {listed(lost)} "
                f"{'are' if lost[1:] else 'is'} not flown. To keep a go, send it for that date too."
            )


def _once_each(batch: Batch, rows: list[Row[TaskedGo]]) -> list[Row[TaskedGo]]:
    """Refuse a go that comes twice, since two equal rows may be a slip or two aircraft."""
    firsts: dict[Hashable, Row[TaskedGo]] = {}
    for row in rows:
        go = row.entry
        if (first := firsts.setdefault((_go(go), go.takeoff), row)) is not row:
            what = f'"{go.name}" at {clock_text(go.takeoff // 60)} on {_when(go)}'
            advice = "Keep one row, with the number of aircraft, or give each a name of its own."
            batch.refuse(row, None, f"{what} is also in {batch.place_of(first, row)}.", advice)
    return list(firsts.values())


def _warn_of_unflyable(batch: Batch, rows: list[Row[TaskedGo]]) -> None:
    """Warn once of each need, number or length of sortie that its squadron cannot meet."""
    if not rows:
        return
    squadrons, told = batch.records.states.on(batch.as_of).squadrons, set[str]()
    longest = batch.records.rules.max_hours_per_day * SECONDS_PER_TENTH
    for row in (row for row in rows if row.entry.aircraft):
        go, words = row.entry, ""
        needs = go.needs.splitlines()
        able = sum(not lacking(each, needs) for each in squadrons.get(go.squadron, ()))
        if needs and not able:
            words = f"no aircraft of {go.squadron} has {listed(needs)}."
        elif able < go.aircraft:
            words = f"{go.aircraft} aircraft are asked for, and {go.squadron} has {able} that suit."
        elif go.duration > longest:
            words = f"{hours_text(go.duration)} is more than an aircraft may fly in a day."
        if words and words not in told:
            told.add(words)
            batch.warn(row, words)


def _recorded(records: OnRecord) -> list[TaskedGo]:
    rows = records.ledger.entries([TaskedGo])
    return sorted(rows, key=lambda row: (row.day, row.weekday or 0, row.squadron, row.takeoff))


def _as_date(row: TaskedGo, _: str) -> Value:
    return None if row.day == date.min else row.day


def _as_weekday(row: TaskedGo, _: str) -> Value:
    return None if row.weekday is None else WEEKDAYS[row.weekday]


def _as_clock(row: TaskedGo, _: str) -> Value:
    return clock_text(row.takeoff // 60)


KIND = TableKind(
    name="tasking",
    own_fields={"weekday": "text", "name": "text", "start": "clock", "priority": "other"},
    recognition=Recognition(
        names={
            "date": f"date, {DAY_NAMES}",
            "weekday": "weekday, weekdays, week day, day of week, day of the week, days, dow",
            "squadron": SQUADRON_NAMES,
            "name": "name, sortie name, go, wave, sortie, task, mission, event, lesson, callsign",
            "start": "start, start time, takeoff, take off, takeoff time, take off time, etd, "
            "departure, launch, time",
            "hours": f"{HOURS_NAMES}, duration, hours per aircraft, hours each, sortie hours, "
            "flight hours, flight time, length",
            "aircraft": "aircraft, aircraft required, aircraft needed, no of aircraft, "
            "aircraft count, no of tails, tails, acft, ac",
            "landings": "landings, landings per aircraft, landings each, ldgs, ldg",
            "needs": "needs, capabilities, capability, required capabilities, requires",
            "priority": "priority, prio, pri",
        },
        # With counts of aircraft and no names it is still a tasking, and is refused as one.
        needs=("date weekday", "squadron", "name aircraft", "start", "hours"),
        fits=_fits,
        evidence=_evidence,
        has_vague_headers=True,
        lacks=_lacks,
    ),
    rows=RowShape(is_dated=False, has_margin_notes=False),
    read=read_tasking,
    suspicions=(lambda *column: marks_not_done(*column, may_be_planned=True), _terms_of_a_go),
    match=match_tasking,
    recorded=_recorded,
    export=Export(
        (
            Written("date", "day", _as_date),
            Written("weekday", "weekday", _as_weekday),
            Written("squadron", "squadron", is_text=True),
            Written("name", "name", is_text=True),
            Written("start", "takeoff", _as_clock, is_text=True),
            Written("hours", "duration", as_hours),
            Written("aircraft", "aircraft"),
            Written("landings", "landings"),
            Written("needs", "needs", as_list),
            Written("priority", "priority"),
        )
    ),
)
