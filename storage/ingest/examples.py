"""The template's example rows make a wing to try. They are kept out of any real one."""

from collections.abc import Sequence
from datetime import date

from planner.ledger.entries import Balance, Entry
from planner.ledger.rules import WingRules
from planner.units import SECONDS_PER_HOUR
from planner.words import counted, some
from saved_tables.example_wing import EXAMPLE_FLEET, ExampleWing
from saved_tables.table import Table
from storage.ingest.read_file import ReadFile

# A workbook with this many sheets that are named for their tables was made from the template.
_TELLING_SHEETS = 4
# No sheet of the template has more rows than this.
_MOST_ROWS = 5_000


def pass_over_examples(
    files: Sequence[ReadFile], rules: WingRules, squadrons: set[str], *, is_start: bool
) -> None:
    """Take the example rows out of some files, with a warning, unless they start a wing to try.

    `squadrons` are those that the wing has already.
    """
    tables = [table for file in files for table in file.tables]
    fleet = [entry for table in tables for _, entry in table.rows if isinstance(entry, Balance)]
    own = [each for each in fleet if not _is_example_aircraft(each)]
    if is_start and not own:
        return
    real = {each.squadron for each in own} | (set() if is_start else squadrons)
    if is_start and real <= {squadron for _, squadron, _, _ in EXAMPLE_FLEET}:
        # The example wing has been edited, so what is left of its fleet is meant.
        real = {each.squadron for each in fleet}
    for file in files:
        sheets = sum(table.source.sheet == table.kind.name for table in file.tables)
        for table in file.tables:
            if sheets >= _TELLING_SHEETS or _is_a_saved_sheet(table, rules):
                _pass_over(table, rules, real, is_start=is_start)


def _is_a_saved_sheet(table: Table, rules: WingRules) -> bool:
    """Whether a table is one of the template's sheets as it came, saved as a file of its own."""
    if not table.reading or not 0 < len(table.rows) <= _MOST_ROWS:
        return False
    [headers] = table.kind.export.cells([], rules.period, to_fill_in=True)
    has_its_headers = headers == [column.header for column in table.reading.columns]
    return has_its_headers and _examples_for(table, rules) == {entry for _, entry in table.rows}


def _pass_over(table: Table, rules: WingRules, real: set[str], *, is_start: bool) -> None:
    """Take out one table's example rows, and warn of any that may be meant and so are kept."""
    examples = _examples_for(table, rules)
    is_untouched = examples.issuperset(entry for _, entry in table.rows)

    def is_left_over(entry: Entry) -> bool:
        if entry not in examples or not table.kind.is_needed_to_start:
            return entry in examples
        # A real wing's figure may be the same as the example's.
        is_of_no_squadron = getattr(entry, "squadron", None) not in (None, *real)
        return is_of_no_squadron or (is_untouched and not is_start)

    left_over = {number: None for number, entry in table.rows if is_left_over(entry)}
    table.rows = [row for row in table.rows if row[0] not in left_over]
    kept = [str(number) for number, entry in table.rows if entry in examples]
    if left_over:
        table.warnings.append(
            f"{table.source}: passed over {counted(len(left_over), 'example row')} of the "
            f"template: row {some(list(map(str, left_over)))}. Send any that is real on its own."
        )
    if kept:
        warning = f"{table.source}: recorded, though still as in the template: row {some(kept)}."
        # The files that start a wing are recorded twice, first as a rehearsal.
        table.warnings[:] = dict.fromkeys([*table.warnings, warning])


def _examples_for(table: Table, rules: WingRules) -> set[Entry]:
    """Return the examples that a template has for a table, if it was written for its days."""
    days = sorted({entry.day for _, entry in table.rows if entry.day})
    if table.kind.rows.is_by_period:
        starts = days[:1]
    else:
        # Its events are all on the first day of the period before its start.
        periods = {rules.period_of(day) for day in days}
        starts = [(period + 1).start for period in periods if period.start in days]
    if not table.kind.rows.is_dated:
        starts = [date.min]
    return {entry for day in starts for entry in table.kind.examples(ExampleWing(day, rules))}


def _is_example_aircraft(balance: Balance) -> bool:
    hours, work = (
        each / SECONDS_PER_HOUR for each in (balance.residual_hours, balance.residual_work)
    )
    return (balance.tail, balance.squadron, hours, work) in EXAMPLE_FLEET
