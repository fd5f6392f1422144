"""The holidays table lists days without work, as a government publishes them."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date
from pathlib import PurePath

from planner.ledger.entries import Holiday, day_of
from planner.ledger.matching.rows import Changes, Row, match_figures
from planner.remedies import SayMeaning
from planner.words import some
from saved_tables.cells import CellError, is_blank, plain, quoted, shown, written
from saved_tables.description import Recognition, RowShape, TableKind
from saved_tables.export_columns import Export, Written
from saved_tables.matching.batch import Batch
from saved_tables.matching.figures import stale_entries
from saved_tables.matching.on_record import in_date_order
from saved_tables.records.grid import Grid
from saved_tables.records.other_columns import Doubt, UnreadColumn, entries_beside, word_set
from saved_tables.structure.candidates import Contest, Evidence
from saved_tables.structure.columns import Column
from saved_tables.structure.evidence import most
from saved_tables.structure.headers import parse_heading
from saved_tables.structure.holiday_columns import fits_holidays, is_a_day, why_no_holidays
from saved_tables.structure.vocabulary import DAY_NAMES, NO, YES
from saved_tables.values.dates import date_in_year, lacks_year
from saved_tables.values.names import parse_text

_YEAR = re.compile(r"(?<!\d)20\d\d(?!\d)")
# What a calendar calls the days that it lists, but on which people work.
_WORKED = re.compile(r"observance|working day|work ?day|half.day|season|clock change|optional")
_EVERYWHERE = word_set("nat national nationwide all federal")
# Taiwan's calendar marks a day off with 2.
_DAY_OFF = YES | {"2"}


def _evidence(contest: Contest) -> Evidence:
    """Give way to any other kind, since most tables have a date."""
    return Evidence.NONE if contest.rivals else Evidence.FAIR


def read_holidays(grid: Grid) -> None:
    """Read each holiday, and the day on which it is observed if that is another."""
    columns = grid.layout.columns
    columns["date"].sort(key=lambda column: not _holds_dates(grid, column))
    flags = [column for column in columns.get("name", ()) if _holds_answers(grid, column)]
    flags += columns.get("day_off", ())
    named = next((column for column in columns.get("name", ()) if column not in flags), None)
    grid.set_aside(dict(_days_of_work(grid, flags)))
    _add_years(grid)
    days = grid.dates(grid.column("date", "day"), "date")
    if named:
        grid.use(named, "name")
    texts = grid.read(named, lambda cell: parse_text(cell, grid.from_csv))
    names = [" ".join((text or "").split()) for text in texts]
    observed = columns.get("observed")
    kept = (
        grid.dates(grid.column("observed")) if observed and _holds_dates(grid, observed[0]) else []
    )
    _refuse_several_regions(grid, days)
    grid.keep(Holiday, days, names)
    for position, day in enumerate(kept):
        if day and position not in grid.refused and day != days[position]:
            grid.table.rows.append((grid.numbers[position], Holiday(day, names[position])))


def _add_years(grid: Grid) -> None:
    """Give each date that lacks its year the one of its row, of a title, or of the file's name."""
    columns = [grid.layout.columns["date"][0], *grid.layout.columns.get("observed", ())]
    for column in columns:
        for position, cell in enumerate(grid.cells(column)):
            if lacks_year(cell) and (year := _year_of(grid, grid.numbers[position])):
                try:
                    day = date_in_year(cell, year)
                except CellError as error:
                    fault = error.about(quoted(cell))
                    grid.refuse(position, column, fault.cause, *fault.remedy)
                    day = date(year, 1, 1)
                grid.block.records[grid.numbers[position]][column.index] = day.isoformat()


def _year_of(grid: Grid, number: int) -> int | None:
    """Return the year that is named nearest to a row, or None if that text names several."""
    block, source = grid.block, grid.table.source
    own = [
        block.records[number][index]
        for index, header in enumerate(grid.layout.headers)
        if parse_heading(header).words == ("year",)
    ]
    titles = [each for each in (*range(1, block.header_row + 1), *block.remarks) if each < number]
    above = (grid.sheet.rows[each - 1] for each in reversed(titles))
    for row in (own, *above, [source.sheet or ""], [PurePath(source.file).stem]):
        if years := set(_YEAR.findall(" ".join(map(written, row)))):
            return int(years.pop()) if len(years) == 1 else None
    return None


def _holds_dates(grid: Grid, column: Column) -> bool:
    return most(is_a_day, [plain(cell) for cell in grid.cells(column) if not is_blank(cell)])


def _holds_answers(grid: Grid, column: Column) -> bool:
    """Whether a column such as "Holiday" holds yes or no, as in a calendar of every day."""
    cells = {plain(cell) for cell in grid.cells(column) if not is_blank(cell)}
    return bool(cells) and cells <= _DAY_OFF | NO


def _days_of_work(grid: Grid, flags: Sequence[Column]) -> Iterator[tuple[int, str]]:
    """Yield the position of each row that a flag or its type says is no day off."""
    for column in flags:
        grid.use(column, "day_off")
        for position, cell in enumerate(grid.cells(column)):
            if is_blank(cell) or plain(cell) in NO:
                yield position, "no day off"
            elif plain(cell) not in _DAY_OFF:
                cause = f"{quoted(cell)} does not say whether this is a day off."
                grid.refuse(position, column, cause, "Write yes or no.")
    if column_of_types := grid.column("holiday_type"):
        for position, cell in enumerate(grid.cells(column_of_types)):
            if _WORKED.search(plain(cell)):
                yield position, "no day off"


def _refuse_several_regions(grid: Grid, days: Sequence[date | None]) -> None:
    """Refuse a list for several regions that differ, since the wing is in only one of them."""
    for column in grid.layout.columns.get("region", ()):
        grid.use(column, "region")
        by_region = defaultdict(set)
        for cell, day in zip(grid.cells(column), days, strict=True):
            if not is_blank(cell) and plain(cell) not in _EVERYWHERE:
                for region in re.split(r"\s*[|;,]\s*", shown(cell)):
                    by_region[region].add(day)
        # A wing that has kept its own region's rows has all the days that any other has.
        if by_region and set().union(*by_region.values()) not in by_region.values():
            grid.refuse_column(
                column,
                f"these are the holidays of several regions: {some(sorted(by_region))}.",
                "Keep only the rows of the wing's own or, if it has them all, ",
                SayMeaning("column", column.header, "ignore"),
                ".",
            )


def _last_days(grid: Grid, unread: UnreadColumn) -> Iterator[Doubt]:
    """Catch a holiday of several days in one row, of which only the first would count."""
    if unread.are_dates and not unread.words.isdisjoint(word_set("to end until through last bis")):
        first_days = grid.layout.columns["date"][0]
        for number, cell, _ in entries_beside(grid, unread.column):
            if cell != grid.block.records[number][first_days.index]:
                cause = f"{quoted(cell)} may be its last day, and each day needs a row of its own."
                yield number, cause, "ignore"


def match_holidays(batch: Batch) -> Changes:
    """Match holidays with the ledger by day. Of two on one day, the first names it."""
    rows, firsts = batch.rows(Holiday), dict[date, Row[Holiday]]()
    for row in rows:
        firsts.setdefault(row.entry.day, row)
    batch.passed_over += len(rows) - len(firsts)
    standing = batch.records.ledger.standing(Holiday)
    # Only a correction takes a holiday away, and it may have to come back.
    days = {old.entry.day for old in standing}
    renamed = [old for old in stale_entries(batch, Holiday) if old.entry.day in days]
    return match_figures(firsts.values(), standing, day_of, renamed)


KIND = TableKind(
    name="holidays",
    own_fields={
        "name": "text",
        "observed": "date",
        "day_off": "other",
        "holiday_type": "text",
        "region": "text",
    },
    recognition=Recognition(
        names={
            "date": "date, holiday date, date of holiday, actual date, start date, "
            f"{DAY_NAMES}, data, 国民の祝日・休日月日, 西元日期",
            "name": "holiday name, name of holiday, holiday, holidays, public holiday, "
            "bank holiday, name, title, name en, local name, occasion, description, subject, "
            "summary, feiertag, nom jour ferie, jour férié, festividad, feriado, αργία, "
            "国民の祝日・休日名称, 備註",
            "observed": "observed date, date observed, observed, observed on, substitute day",
            "day_off": "is holiday, day off, is day off, 是否放假",
            "holiday_type": "holiday type, type, types",
            "region": "jurisdiction, applicable to, region, regions, division, subdivision, "
            "state, states, province, provinces, counties, country, country code, bundesland, zone",
        },
        needs=("date",),
        fits=fits_holidays,
        misfit=why_no_holidays,
        evidence=_evidence,
        has_vague_headers=True,
    ),
    rows=RowShape(has_bare_totals=False),
    read=read_holidays,
    suspicions=(_last_days,),
    match=match_holidays,
    recorded=in_date_order(Holiday),
    export=Export((Written("date", "day"), Written("holiday", "name", is_text=True))),
)
