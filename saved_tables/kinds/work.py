"""A work log has the hours worked on each check, and the days on which it began and ended."""

from collections.abc import Iterator

from planner.ledger.entries import Work
from planner.model.instance import PHASE
from planner.remedies import Remedy
from planner.units import SECONDS_PER_HOUR
from saved_tables.cells import Cell, CellError, plain
from saved_tables.description import Recognition, RowShape, TableKind
from saved_tables.example_wing import ExampleWing
from saved_tables.export_columns import TAIL_COLUMN, Export, Written, as_hours
from saved_tables.matching.logs import match_work
from saved_tables.matching.on_record import in_date_order
from saved_tables.records.amounts import MOST_PER_AIRCRAFT, or_zero, read_amounts
from saved_tables.records.grid import Grid
from saved_tables.records.log_columns import other_dates, other_tails
from saved_tables.records.other_columns import (
    Doubt,
    UnreadColumn,
    marks_not_done,
    names_of_the_wing,
)
from saved_tables.records.programme_names import read_checks
from saved_tables.structure.candidates import Contest, Evidence, Layout, Sample
from saved_tables.structure.signs import says_flown, says_worked, with_tails_of_a_log
from saved_tables.structure.vocabulary import (
    CHECK_NAMES,
    DAY_NAMES,
    DONE,
    EVENTS,
    HOURS_NAMES,
    LIKELY_TAIL_NAMES,
    TAIL_NAMES,
    WORK_NAMES,
)
from saved_tables.values.names import Names


def _complete(layout: Layout, sample: Sample) -> Layout:
    """Find the tails and, in a table that is said to be work, take bare hours for hours worked."""
    layout = with_tails_of_a_log(layout, sample)
    columns, is_told = layout.columns, sample.options.table == layout.kind.name
    if is_told and not layout.tail and "work_hours" not in columns and "hours" in columns:
        columns["work_hours"] = columns.pop("hours")
    return layout


def _fits(layout: Layout, sample: Sample) -> bool:
    """Whether a table has hours of work or events of checks.

    A flight log's "Event" holds exercises.
    """
    if "work_hours" in layout.columns:
        return True
    event = layout.columns["event"][0]
    cells = sample.cells(event)
    events = {*EVENTS, *DONE} if "check" in layout.columns else EVENTS
    return any(cell in events for cell in cells) if cells else plain(event.header) == "event"


def _evidence(contest: Contest) -> Evidence:
    """Weigh the case for a work log. An empty column of events says little beside hours flown."""
    is_flown = any(map(says_flown, contest.rivals_as_sure))
    is_worked = says_worked(contest.layout, contest.sample)
    return Evidence.WEAK if is_flown and not is_worked else Evidence.FAIR


def read_work(grid: Grid) -> None:
    grid.pass_over_visitors()
    days, tails = grid.dates(grid.column("date", "day"), "date"), grid.tails()
    worked = grid.column("work_hours", "duration") or grid.column("hours", "duration")
    durations = read_amounts(grid, worked, MOST_PER_AIRCRAFT)
    event = grid.column("event")
    events = grid.read(event, _parse_event)
    idle = (position for position, duration in enumerate(durations) if duration is None)
    for position in grid.blanks(list(filter(None, (worked, event))), idle):
        grid.refuse(
            position,
            worked or event,
            "the row has neither work hours nor an event.",
            "Fill one in, or delete the row.",
        )
    checks = _checks_worked_on(grid, events)
    grid.keep(Work, days, _owners(grid, tails, checks), or_zero(durations), events, checks)


def _owners(grid: Grid, tails: list[str | None], checks: list[str | None]) -> list[str | None]:
    """Return each row's tail or, where it names the part that its check belongs to, that part."""
    serials, owners = Names(grid.options.serials, grid.from_csv), list(tails)
    for column in grid.layout.columns.get("tail", ()) if grid.options.serials else ():
        for position, (cell, name) in enumerate(zip(grid.cells(column), checks, strict=True)):
            check = grid.options.programme.checks.get(name or PHASE)
            if check and check.part and serials.knows(cell):
                grid.use(column, "tail")
                owners[position] = serials.spell(cell)
    return owners


def _checks_worked_on(grid: Grid, events: list[str | None]) -> list[str | None]:
    """Return the check that each row of work names, with None for the phase check."""
    programme = grid.options.programme
    if not (programme.checks or "done" in events):
        return [None] * len(events)
    names = read_checks(grid)
    for position, (name, event) in enumerate(zip(names, events, strict=True)):
        check = programme.checks.get(name or PHASE)
        if position in grid.refused:
            continue
        remedy: Remedy = ()
        if event == "done" and name is None:
            cause = "the row does not say which check was done."
            remedy = ('Name it, in a column "check".',)
        elif check and check.is_life and not (check.is_visit and event != "done"):
            cause = f'"{name}" is a life limit, which is never done.'
        elif check and check.is_on_the_line and event in ("inducted", "released"):
            cause = f'"{name}" is done on the line, so its event is "done".'
        else:
            continue
        grid.refuse(position, grid.layout.column("check"), cause, *remedy)
    return [None if name == PHASE else name for name in names]


def _parse_event(cell: Cell) -> str:
    if event := EVENTS.get(plain(cell)):
        return event
    if plain(cell) in DONE:
        return "done"
    raise CellError(
        "is not an event.", 'Write "inducted", "released" or "done", or leave it empty.'
    )


def _names_checks(grid: Grid, unread: UnreadColumn) -> Iterator[Doubt]:
    """Catch the wing's checks under a header that is not known."""
    return names_of_the_wing(
        grid, unread, "check", grid.options.programme.checks, "the phase check"
    )


def _examples(wing: ExampleWing) -> list[Work]:
    day = wing.past.start
    return [Work(day, "203", 0, "inducted"), Work(day, "203", 8 * SECONDS_PER_HOUR)]


KIND = TableKind(
    name="work",
    recognition=Recognition(
        names={
            "date": f"date, work date, {DAY_NAMES}",
            "tail": TAIL_NAMES,
            "work_hours": f"{WORK_NAMES}, work time, arbeitsstunden",
            "hours": f"{HOURS_NAMES}, duration",
            "event": "event, action, milestone, status",
            "check": CHECK_NAMES,
        },
        likely_names={"tail": LIKELY_TAIL_NAMES},
        needs=("date", "tail", "work_hours event"),
        complete=_complete,
        fits=_fits,
        evidence=_evidence,
    ),
    rows=RowShape(is_log=True),
    read=read_work,
    suspicions=(other_tails, other_dates, _names_checks, marks_not_done),
    match=match_work,
    squadron_may_send=True,
    recorded=in_date_order(Work),
    export=Export(
        (
            Written("date", "day"),
            TAIL_COLUMN,
            Written("work_hours", "duration", as_hours),
            Written("event", "event"),
            Written("check", "check", is_text=True, is_rare=True),
        )
    ),
    examples=_examples,
)
