"""The missions table says how many aircraft each mission wants, when, and for how many hours.

A flight log often has a "Mission", an "Aircraft", a "From", a "To" and "Hours" too, so the headers
alone never settle it.
"""

from collections.abc import Iterator, Sequence
from datetime import date
from functools import partial
from itertools import islice

from planner.calendar.periods import Period
from planner.ledger.entries import Deployment, MissionOrder, one_to_a_line
from planner.ledger.matching.names import squadron_outline
from planner.ledger.matching.rows import Changes, Row, match_figures
from planner.model.instance_schema import MAX_MISSIONS
from planner.remedies import Command, Remedy
from planner.reports.missions.cover import too_few_suit, too_many_hours
from planner.reports.wording import share_text
from planner.units import SECONDS_PER_TENTH, Seconds
from planner.words import no_such, some
from saved_tables.cells import Cell, CellError, plain, quoted
from saved_tables.description import Recognition, RowShape, TableKind
from saved_tables.example_wing import ExampleWing
from saved_tables.export_columns import Export, Written, as_hours, as_list
from saved_tables.kinds import kind_named
from saved_tables.matching.batch import Batch
from saved_tables.matching.on_record import in_date_order
from saved_tables.options import Field
from saved_tables.records.amounts import read_amounts, unit_of
from saved_tables.records.grid import Grid
from saved_tables.records.missions import read_mission_names, read_spans
from saved_tables.records.other_columns import Doubt, UnreadColumn, entries_beside, marks_not_done
from saved_tables.structure.candidates import Contest, Evidence, Sample
from saved_tables.structure.evidence import are_tails
from saved_tables.structure.signs import (
    holds_counts,
    holds_tails,
    lacking_if_it_spans_days,
    reads_only_spans,
    reads_sorties,
    spans_days_or_is_told,
)
from saved_tables.structure.vocabulary import (
    FIRST_DAY_NAMES,
    LAST_DAY_NAMES,
    MISSION_NAMES,
    SQUADRON_NAMES,
)
from saved_tables.values.figures import parse_count
from saved_tables.values.missions import parse_names, parse_stay
from saved_tables.values.names import Names, parse_text

STAY_UNITS = "days", "weeks", "months", "periods"
# The reader refuses a period that is not the wing's.
_MISSION_HOURS = ", ".join(
    f"{hours}{each}{period}"
    for hours in ("hours", "flight hours", "flying hours")
    for each in (" per aircraft", " per tail", " each", "")
    for period in (" per month", " a month", " per week", " a week", " per period", "")
)
_LEAST_STAY = ", ".join(
    f"{stay}{unit}"
    for stay in ("least stay", "minimum stay", "min stay", "shortest stay", "least", "min")
    for unit in ("", *(f"{word} {s}" for word in ("", " in") for s in STAY_UNITS))
    if unit or " " in stay
)

_CANCELLED = frozenset(["cancelled", "canceled", "cnx"])
# A bare least stay that is above this, and outlasts its mission, is likelier days than periods.
_MOST_BARE_PERIODS = 12
_MOST_HOURS = {"month": 31 * 24, "week": 7 * 24}
_MOST_NOTES = 10


def _evidence(contest: Contest) -> Evidence:
    """Weigh the case for missions, by whether "Aircraft" holds counts or the wing's tails."""
    sample, counts = contest.sample, contest.layout.columns["aircraft"][0]
    tails = sample.columns_as(kind_named("flights")).get("tail", ())
    if any(column.index != counts.index for column in tails):
        return Evidence.NONE
    are_counts = holds_counts(counts, sample, len(sample.options.tails))
    if not (tails and holds_tails(counts, sample)):
        # A log may name a tail that the wing lacks, and must be refused for that.
        is_log = any(map(reads_sorties, contest.rivals)) and sample.cells(counts) and not are_counts
        return Evidence.NONE if is_log else Evidence.STRONG
    if are_counts:
        return Evidence.FAIR
    # With no other reading, the reader says what is wrong with tails in place of their number.
    has_other_reading = any(
        "reason" in rival.columns if reads_only_spans(rival) else "mission" not in rival.columns
        for rival in contest.rivals
    )
    return Evidence.NONE if has_other_reading else Evidence.STRONG


def lacks_only_names(sample: Sample) -> bool:
    """Whether headers would make a missions table, if they had a column that names the missions."""
    columns = sample.columns_as(KIND)
    if "mission" in columns or not {"from", "to", "aircraft", "hours"} <= columns.keys():
        return False
    return holds_counts(columns["aircraft"][0], sample, len(sample.options.tails))


def read_missions(grid: Grid) -> None:
    names, (days, last_days) = read_mission_names(grid), read_spans(grid, by_period=True)
    counts = _counts(grid)
    durations = _hours(grid, counts)
    stays = _least_stays(grid, days, last_days)
    needs = grid.read(grid.column("needs"), lambda cell: parse_names(cell, grid.from_csv))
    needed = [one_to_a_line(each or ()) for each in needs]
    squadrons = _squadrons(grid)
    grid.keep(MissionOrder, days, names, last_days, counts, durations, stays, needed, squadrons)


def _counts(grid: Grid) -> list[int | None]:
    """Read how many aircraft each mission wants, which is 0 if it is cancelled."""
    tails = Names(grid.options.tails, grid.from_csv)
    remedy: Remedy = (
        "Write how many the mission wants, or 0 to cancel it. To choose the tails, use ",
        Command("pin"),
        ".",
    )

    def parse(cell: Cell) -> int:
        try:
            count = 0 if plain(cell) in _CANCELLED else parse_count(cell)
        except CellError:
            raise CellError("is not a number of aircraft.", *remedy) from None
        if count > len(grid.options.tails) and tails.knows(parse_text(cell, grid.from_csv)):
            raise CellError("is a tail, and not a number of aircraft.", *remedy)
        return count

    return grid.read(grid.column("aircraft"), parse, "number of aircraft")


def _hours(grid: Grid, counts: Sequence[int | None]) -> list[Seconds]:
    """Read what each aircraft of a mission flies in a period, and refuse a mission with none."""
    column, length = grid.column("hours", "duration"), grid.options.period
    assert column
    if other := {"month", "week"}.intersection(column.heading.words) - {length}:
        cause = f"these are hours a {other.pop()}, but the wing plans by {length}."
        grid.refuse_column(column, cause, f"Give what each aircraft flies in a {length}.")
    durations = read_amounts(grid, column, _MOST_HOURS[length])
    grid.written_in(column, f"{unit_of(grid, column)} for each aircraft in a {length}")
    for position, (count, duration) in enumerate(zip(counts, durations, strict=True)):
        if count and (duration or 0) < SECONDS_PER_TENTH and position not in grid.refused:
            remedy = f"Write what each aircraft flies in a {length}."
            grid.refuse(position, column, "the row gives no hours.", remedy)
    return [duration or 0 for duration in durations]


def _least_stays(
    grid: Grid, days: Sequence[date | None], last_days: Sequence[date | None]
) -> list[int]:
    """Read each least stay in periods, and refuse a bare figure that is likelier days."""
    column, length = grid.column("least_stay", "least_periods"), grid.options.period
    if column is None:
        return [1] * len(days)
    unit = next((word for word in column.heading.words if word in STAY_UNITS), None)
    grid.written_in(column, f"{unit or length + 's'}, where a cell names no unit")
    stays = grid.read(column, lambda cell: parse_stay(cell, unit, length))
    for position, (stay, day, last) in enumerate(zip(stays, days, last_days, strict=True)):
        cell = grid.cell(position, column)
        if stay and day and not unit and stay > _MOST_BARE_PERIODS and plain(cell)[-1].isdigit():
            span = last and Period.holding(last, length).since(Period.holding(day, length)) + 1
            if not span or stay > span:
                advice = f'Write "{stay} days" or "{stay} {length}s".'
                grid.refuse(position, column, f"{quoted(cell)} may be days or {length}s.", advice)
    return [stay or 1 for stay in stays]


def _squadrons(grid: Grid) -> list[str]:
    """Read the squadrons that may serve each mission, one to a line."""
    known = Names(grid.options.squadrons, grid.from_csv, squadron_outline)

    def parse(cell: Cell) -> str:
        names = (
            [cell]
            if known.knows(parse_text(cell, grid.from_csv))
            else parse_names(cell, grid.from_csv)
        )
        return one_to_a_line(map(known.spell, names))

    return [names or "" for names in grid.read(grid.column("squadron", "squadrons"), parse)]


def _terms_of_a_mission(grid: Grid, unread: UnreadColumn) -> Iterator[Doubt]:
    """Catch a column without which a mission would get other aircraft than were meant."""
    column, cells = unread.column, unread.cells
    said = set(column.heading.words)
    suspects: dict[Field, object] = {
        "squadron": are_tails(cells, Names(grid.options.squadrons, grid.from_csv)),
        "least_stay": said & {"stay", "rotation", "tour"},
        "needs": said & {"need", "needs", "capability", "capabilities", "equipment"},
    }
    for field, is_suspect in suspects.items():
        if is_suspect and not grid.layout.column(field):
            for number, cell, _ in islice(entries_beside(grid, column), 1):
                yield number, f"{quoted(cell)} may be its {field.replace('_', ' ')}.", field


def match_missions(batch: Batch) -> Changes:
    """Match missions with the ledger. A row replaces the mission with its name."""
    rows = batch.once_each(batch.rows(MissionOrder), _name, lambda order: f'"{order.mission}"')
    rows = [row for row in rows if _has_known_squadrons(batch, row) and _is_no_namesake(batch, row)]
    standing = batch.records.ledger.standing(MissionOrder)
    today = batch.as_of.day
    orders = batch.roster.missions | {row.entry.mission: row.entry for row in rows}
    if sum(order.end >= today for order in orders.values()) > MAX_MISSIONS:
        batch.refuse(rows[-1], None, f"the wing would have more than {MAX_MISSIONS:,} missions.")
    changes = match_figures(rows, standing, _name)
    _tell_of_new(
        batch, [row for row in rows if row.entry != batch.roster.missions.get(row.entry.mission)]
    )
    sent = {row.entry.mission for row in rows}
    others = [n for n, o in orders.items() if n not in sent and o.aircraft and o.end >= today]
    if others and (changes.known or changes.reversed):
        advice = "To cancel a mission, send it with 0 aircraft."
        batch.notes.append(f"Not in this table, and left as before: {some(others)}. {advice}")
    return changes


def _name(order: MissionOrder) -> str:
    return order.mission


def _has_known_squadrons(batch: Batch, row: Row[MissionOrder]) -> bool:
    """Whether the wing has every squadron of a mission. If not, its row is refused."""
    unknown = set(row.entry.squadrons.splitlines()) - batch.roster.squadrons
    for name in sorted(unknown):
        batch.refuse(row, "squadrons", no_such("squadron", name, batch.roster.squadrons))
    return not unknown


def _is_no_namesake(batch: Batch, row: Row[MissionOrder]) -> bool:
    """Whether a mission may take its name.

    Its row is refused if it is a later one under the name of a mission that aircraft have deployed
    on.
    """
    order, old = row.entry, batch.roster.missions.get(row.entry.mission)
    if old is None or order.day <= old.end:
        return True
    if all(each.mission != old.mission for each in batch.records.ledger.entries([Deployment])):
        return True
    ran = f'aircraft deployed on "{old.mission}" between {old.day} and {old.last_day}'
    batch.refuse(
        row, "mission", f"{ran}.", "Give this one a name of its own, such as with its year."
    )
    return False


def _tell_of_new(batch: Batch, rows: Sequence[Row[MissionOrder]]) -> None:
    """Note how each new mission was understood, and warn of one that the wing cannot serve."""
    state, rules = batch.records.states.on(batch.as_of), batch.records.rules
    for row in rows[:_MOST_NOTES]:
        order = row.entry
        share = share_text(order, rules.period)
        is_over = order.aircraft and order.end < state.day
        batch.notes.append(f"{batch.said(order)}{share}.{' It is over.' if is_over else ''}")
    for row in rows:
        fleet = state.aircraft.values()
        words = too_few_suit(row.entry, fleet) or too_many_hours(row.entry, fleet, rules)
        if words and row.entry.end >= state.day:
            batch.warn(row, words)


def _examples(wing: ExampleWing) -> list[MissionOrder]:
    past = wing.past
    return [MissionOrder(past.start, "Example", past.last_day, 2, wing.per_period(24), 1, "night")]


KIND = TableKind(
    name="missions",
    recognition=Recognition(
        names={
            "mission": MISSION_NAMES,
            "from": FIRST_DAY_NAMES,
            "to": LAST_DAY_NAMES,
            "aircraft": "aircraft required, aircraft needed, aircraft wanted, no of aircraft, "
            "aircraft count, no of tails, aircraft, tails, acft, ac",
            "hours": _MISSION_HOURS,
            "least_stay": _LEAST_STAY,
            "needs": "needs, capabilities, capability, required capabilities, capabilities needed, "
            "requires",
            "squadron": f"{SQUADRON_NAMES}, squadrons",
        },
        needs=("mission", "from", "to", "aircraft", "hours"),
        fits=spans_days_or_is_told,
        evidence=_evidence,
        has_vague_headers=True,
        lacks=lacking_if_it_spans_days,
    ),
    rows=RowShape(has_margin_notes=False),
    read=read_missions,
    suspicions=(partial(marks_not_done, may_be_planned=True), _terms_of_a_mission),
    match=match_missions,
    turn=1,
    brings_names=True,
    recorded=in_date_order(MissionOrder),
    export=Export(
        (
            Written("mission", "mission", is_text=True),
            Written("from", "day"),
            Written("to", "last_day"),
            Written("aircraft", "aircraft"),
            # These two headers say their units, which whoever fills them in could mistake.
            Written("hours per aircraft per {period}", "duration", as_hours),
            Written("least stay in {period}s", "least_periods"),
            Written("needs", "needs", as_list),
            Written("squadron", "squadrons", as_list, is_text=True),
        )
    ),
    examples=_examples,
)
