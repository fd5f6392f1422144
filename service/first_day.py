"""Starting a wing from a form: what was typed, with any files, is rehearsed and then recorded."""

import tempfile
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from pathlib import Path
from typing import NamedTuple

from planner.calendar.periods import Period
from planner.errors import InputError, Refusal
from planner.ledger.entries import Balance, Entry, day_of
from planner.ledger.state import WingState
from planner.snapshot.horizon import planned_periods
from planner.units import SECONDS_PER_HOUR, SECONDS_PER_TENTH
from planner.words import counted, hours_text, some
from saved_tables.new_check import one_of_each
from saved_tables.options import TableOptions
from saved_tables.reader import first_rows, read_tables
from saved_tables.table import with_names_from
from service.grids.sheet import TypedRow, at_cell
from service.grids.typed_file import as_typed, at_their_cells, write_typed
from service.ingest import Receipt
from service.new_checks import check_edits
from service.settings.described import Edits
from service.settings.labels import in_units, label_of
from service.settings.settings_file import SettingsFile
from service.start import make_home, rehearse_start
from service.uploads import ROWS_SHOWN, Instructions, Preview
from service.wing import Wing
from storage.ingest.read_file import ReadFile

STATION_HOURS = "station_hours"
# Of so many aircraft, one nearly always has over a third of its interval left.
_ENOUGH_TO_SPREAD = 4
_TYPED_NAMES = {"fleet": "Fleet", "requirements": "Flying required", "station": "Station hours"}


class TypedSquadron(NamedTuple):
    """A squadron as a form has it. Each row has the name of the field behind each value."""

    # Its "squadron", and its "hours" in each period.
    figures: TypedRow
    # Each one's "tail", "residual_hours" and "residual_work".
    aircraft: Sequence[TypedRow]


@dataclass(frozen=True, slots=True)
class FirstDay:
    """All that a wing is started with."""

    # The settings to start from, and what is to be changed in them.
    base: SettingsFile
    edits: Edits
    # The day of the aircraft's hours, if that is not today.
    day: date | None
    squadrons: Sequence[TypedSquadron]
    # In each period, as typed.
    station_hours: str
    files: Mapping[Path, Instructions]


@dataclass(slots=True)
class Rehearsal:
    """How a start would go."""

    wing: Wing
    # The whole of its file of settings.
    settings: bytes
    # How each file was read, with its own refusals.
    previews: dict[Path, Preview] = field(default_factory=dict)
    # Those of what was typed, each at its field, and those of the whole.
    refusals: list[Refusal] = field(default_factory=list)
    # The squadrons that have aircraft, and no flying required of them.
    unasked: list[str] = field(default_factory=list)
    # None if it would be refused.
    receipt: Receipt | None = None
    doubts: list[str] = field(default_factory=list)
    files: list[ReadFile] = field(default_factory=list)

    def start(self, first: FirstDay) -> Receipt:
        """Make the wing that was rehearsed."""
        return make_home(self.wing, self.files, first.day, self.settings)


def rehearse(home: Path, first: FirstDay, who: str) -> Rehearsal:
    """Work out how a start would go, and write nothing. Raises InputError for a bad setting."""
    draft = first.base.draft(first.edits)
    wing = Wing(home, draft.after, who)
    found, typed = Rehearsal(wing, draft.content), _typed_tables(wing, first)
    options = wing.settings.table_options
    sources = {path: said.options(wing) for path, said in first.files.items()}
    with tempfile.TemporaryDirectory() as folder:
        rows_at = {}
        for kind, rows in typed.items():
            path = Path(folder, f"{_TYPED_NAMES[kind]}, typed in")
            try:
                write_typed(path, rows, ("hours", "residual_hours", "residual_work"))
                sources[path], rows_at[path] = as_typed(options, kind), rows
            except InputError as error:
                found.refusals += dict.fromkeys(error.refusals)
        files = _read_together(sources)
    adding = (file for file in files if sources[file.path].add_checks)
    new = check_edits(one_of_each(c for f in adding for t in f.tables for c in t.new_checks))
    if new.keys() - first.edits.keys():
        return rehearse(home, replace(first, edits={**first.edits, **new}), who)
    found.files = _leaving_to_files(wing, files, rows_at)
    if not (found.refusals or any(file.all_refusals for file in files)):
        _try(found, first)
    for file in files:
        if file.path in rows_at:
            found.refusals += at_their_cells(file.all_refusals, rows_at[file.path])
        else:
            readings = [table.reading for table in file.tables if table.reading]
            top = first_rows(file.path, options, ROWS_SHOWN)
            found.previews[file.path] = Preview(top, readings, None, file.all_refusals)
    return found


def _typed_tables(wing: Wing, first: FirstDay) -> dict[str, list[TypedRow]]:
    """Make the rows of each table. A figure stands for every period that the first year plans."""
    rules, today = wing.rules, wing.as_of().day
    start, now = (rules.period_of(pick(today, first.day or today)) for pick in (min, max))
    count = rules.period_of(now.start + 365 * date.resolution).since(start) + rules.horizon
    days = [str((start + offset).start) for offset in range(count)]
    fleet, required = [], []
    for figures, aircraft in first.squadrons:
        fleet += [_with(row, figures, "squadron") for row in aircraft]
        if figures.values["hours"]:
            required += [TypedRow({**figures.values, "period": d}, figures.cells) for d in days]
    cells = {"hours": STATION_HOURS}
    station = [TypedRow({"period": day, "hours": first.station_hours}, cells) for day in days]
    tables = {
        "fleet": fleet,
        "requirements": required,
        "station": station * bool(first.station_hours),
    }
    return {kind: rows for kind, rows in tables.items() if rows}


def _with(row: TypedRow, other: TypedRow, header: str) -> TypedRow:
    return TypedRow(
        {**row.values, header: other.values[header]}, {**row.cells, header: other.cells[header]}
    )


def _read_together(sources: Mapping[Path, TableOptions]) -> list[ReadFile]:
    """Read each file in its own way, and then again with the names that all of them bring."""
    tables = [table for path, options in sources.items() for table in _read(path, options).tables]
    return [_read(path, with_names_from(tables, options)) for path, options in sources.items()]


def _read(path: Path, options: TableOptions) -> ReadFile:
    try:
        return ReadFile(path, read_tables(path, options))
    except InputError as error:
        return ReadFile(path, refusals=error.refusals)


def _leaving_to_files(
    wing: Wing, files: list[ReadFile], typed: Mapping[Path, object]
) -> list[ReadFile]:
    """Take out of the typed tables each period for which a file has a figure of its own."""

    def subject(entry: Entry) -> object:
        owner = getattr(entry, "squadron", getattr(entry, "station", None))
        return type(entry), owner, wing.rules.period_of(day_of(entry))

    by_period = [(f, t) for f in files for t in f.tables if t.kind.rows.is_by_period]
    given = {subject(e) for file, t in by_period if file.path not in typed for _, e in t.rows}
    for table in (table for file, table in by_period if file.path in typed):
        table.rows = [row for row in table.rows if subject(row[1]) not in given]
    return [f for f in files if f.path not in typed or any(table.rows for table in f.tables)]


def _try(found: Rehearsal, first: FirstDay) -> None:
    """Rehearse the start, unless something that a first plan needs is missing."""
    wing = found.wing
    day = max(wing.as_of().day, first.day or date.min)
    period = wing.rules.period_of(day)
    entries = [(t.kind.name, e) for f in found.files for t in f.tables for _, e in t.rows]
    now = [(k, e) for k, e in entries if k in ("requirements", "station") and day_of(e) in period]
    squadrons = {entry.squadron for _, entry in entries if isinstance(entry, Balance)}
    asked = {getattr(entry, "squadron", None) for _, entry in now}
    if not squadrons:
        found.refusals.append(Refusal("Type your aircraft in, or add a table of them."))
    if not any(kind == "station" and not getattr(entry, "station", None) for kind, entry in now):
        lacking = f"A plan needs this, and no table gives it for the first {period.length}."
        found.refusals.append(at_cell(STATION_HOURS, lacking))
    found.unasked = sorted(squadrons - asked)
    if found.refusals or (found.unasked and not asked & squadrons):
        return
    try:
        receipt = rehearse_start(wing, found.files, first.day)
    except InputError as error:
        of_files = {refusal for file in found.files for refusal in file.all_refusals}
        found.refusals += [each for each in error.refusals if each not in of_files]
        return
    # Only now are the template's example squadrons known to be gone.
    state = receipt.effect.after
    found.unasked = [name for name in found.unasked if name in state.squadrons]
    if not found.unasked:
        found.receipt, found.doubts = receipt, list(_doubts(wing, state, period))


def _doubts(wing: Wing, state: WingState, period: Period) -> Iterator[str]:
    """Say which of the figures, if they are mistaken, would spoil the first plan."""
    rules, work = wing.rules, 0.0
    for name, members in state.squadrons.items():
        required, check = state.requirements.get((name, period), 0), rules.check_of(name)
        most = len(members) * rules.max_flight_hours * SECONDS_PER_TENTH
        work += required / check.interval_hours * sum(check.sizes) / len(check.sizes)
        if required > most:
            yield (
                f"{name} is to fly {hours_text(required)} a {rules.period}, but its "
                f"{len(members)} aircraft may fly only {hours_text(most)}. Look at "
                f"“{in_units(label_of(('flying', 'max_flight_hours')), rules.period)}”."
            )
        interval = check.interval_hours * SECONDS_PER_TENTH
        if tails := [each.tail for each in members if each.residual_hours > interval]:
            yield (
                f"{some(tails)} would have more left than the {hours_text(interval)} that a "
                f"check gives. Look at “{label_of(('check', 'interval_hours'))}”."
            )
        hours = [each.residual_hours for each in members if not each.in_phase_check]
        if len(hours) >= _ENOUGH_TO_SPREAD and max(hours) < interval / 3:
            yield (
                f"A check gives {hours_text(interval)}, but no aircraft of {name} has more than "
                f"{hours_text(max(hours))} left. Look at “{label_of(('check', 'interval_hours'))}”."
            )
    has = sum(state.figures(period, name).duration for name in state.working_stations(rules))
    if work > has:
        yield (
            f"That much flying brings about {work / SECONDS_PER_HOUR:,.0f} h of work on checks a "
            f"{rules.period}, and the station can do {hours_text(has)}."
        )
    if 0 < (count := len(planned_periods(state, rules))) < rules.horizon:
        yield f"The tables cover only {counted(count, rules.period)}, so the plan will too."
