"""The due table says where each check stands on each aircraft, and gives the aircraft's totals."""

from collections.abc import Iterator

from planner.ledger.entries import CheckBalance, Totals, day_of
from planner.ledger.state import natural
from planner.model.instance import PHASE
from saved_tables.description import Recognition, RowShape, TableKind
from saved_tables.example_wing import EXAMPLE_FLEET, ExampleWing
from saved_tables.export_columns import TAIL_COLUMN, Export, Written, as_hours
from saved_tables.matching.due import match_due
from saved_tables.matching.on_record import OnRecord
from saved_tables.records.due import read_due
from saved_tables.records.other_columns import dates_of_a_balance, other_units
from saved_tables.structure.candidates import Contest, Evidence
from saved_tables.structure.columns import is_past_a_day, names_checks
from saved_tables.structure.signs import OF_FLYING, reads_sorties, reads_work, says_flown
from saved_tables.structure.vocabulary import (
    CHECK_NAMES,
    DAY_NAMES,
    PHASE_NAMES,
    TAIL_NAMES,
    TOTAL_HOURS_NAMES,
    TOTAL_LANDINGS_NAMES,
)

_HOURS_LEFT = (
    "hours left, hours remaining, remaining hours, residual hours, flight hours left, "
    "flight hours remaining, remaining flight hours, hours to go, time remaining, time left"
)
_DUE_AT = "due at, due, next due, next due at, limit"
_DONE_AT = "last done at, last done, done at, done, last, completed at, last complied, complied at"


def _of_a_check(stems: str, measures: str) -> str:
    """List the headers of one limit, such as "due at landings" and "landings due at"."""
    pairs = ((stem, measure) for stem in stems.split(", ") for measure in measures.split(", "))
    return ", ".join(f"{stem} {measure}, {measure} {stem}" for stem, measure in pairs)


def _evidence(contest: Contest) -> Evidence:
    """Weigh the case for a due list. A fleet table or a log may name the next check too."""
    layout, rivals, sample = contest.layout, contest.rivals, contest.sample
    if contest.rival_reads("residual_work") or any(reads_work(r) or says_flown(r) for r in rivals):
        return Evidence.LAST_RESORT
    logs = list(filter(reads_sorties, rivals))
    hours = [
        column for log in logs for field in ("hours", *OF_FLYING) if (column := log.column(field))
    ]
    read = {columns[0].index for columns in layout.columns.values()}
    # Bare "Hours" may be what was flown, or the check's interval.
    leaves_hours = any(column.index not in read for column in hours)
    if names_checks(layout.columns["check"][0], sample.below, sample.options):
        may_be_a_log = leaves_hours and any(map(reads_sorties, contest.rivals_as_sure))
        return Evidence.FAIR if may_be_a_log else Evidence.STRONG
    are_totals = all(is_past_a_day(cell) for column in hours for cell in sample.cells(column))
    explains_all = logs == rivals and hours and are_totals and not leaves_hours
    return Evidence.STRONG if explains_all else Evidence.LAST_RESORT


def _recorded(records: OnRecord) -> list[Totals | CheckBalance]:
    """Return every total and check figure that was stated. With the logs, they give today's."""
    kinds: tuple[type[Totals | CheckBalance], ...] = (Totals, CheckBalance)
    known = {None, PHASE, *records.rules.programme.checks}
    stated = [e for e in records.ledger.entries(kinds) if getattr(e, "check", None) in known]
    return sorted(stated, key=lambda entry: (day_of(entry), natural(entry.tail)))


def _examples(wing: ExampleWing) -> Iterator[CheckBalance]:
    """Yield a row for each check of each aircraft, with no figure that could make it look fresh."""
    for tail, squadron, _, _ in EXAMPLE_FLEET:
        for check in wing.rules.programme.checks_of(squadron):
            if not check.is_life:
                yield CheckBalance(None, tail, check.name)


KIND = TableKind(
    name="due",
    recognition=Recognition(
        names={
            "tail": TAIL_NAMES,
            "check": f"{CHECK_NAMES}, item, task, maintenance item",
            "date": f"date, as of, as of date, as at, status date, {DAY_NAMES}",
            "residual_hours": f"{_HOURS_LEFT}, remaining, left",
            "landings_left": "landings left, landings remaining, remaining landings, "
            "landings to go, ldgs left, ldgs remaining",
            "due": "due date, date due, next due date, due on, due by, calendar due, "
            "calendar limit, expiry date, expires, due, next due",
            "total_hours": TOTAL_HOURS_NAMES,
            "total_landings": TOTAL_LANDINGS_NAMES,
            "due_at": f"{_of_a_check(_DUE_AT, 'hours, total hours')}, due at, next due at",
            "due_at_landings": _of_a_check(_DUE_AT, "landings, total landings, ldgs"),
            "done_on": f"{_of_a_check(_DONE_AT, 'date')}, last done on, done on, completed on, "
            "date completed, last done, last completed, last complied, last performed",
            "done_at": f"{_of_a_check(_DONE_AT, 'hours, total hours')}, hours at last done, "
            "last done at, done at",
            "done_at_landings": f"{_of_a_check(_DONE_AT, 'landings, total landings, ldgs')}, "
            "landings at last done",
            "phase": PHASE_NAMES,
            "reason": "reason",
        },
        needs=(
            "tail",
            "check",
            "residual_hours landings_left due due_at due_at_landings done_on done_at "
            "done_at_landings phase",
        ),
        evidence=_evidence,
        is_last_guess=True,
    ),
    rows=RowShape(is_dated=False, has_bare_totals=False),
    read=read_due,
    suspicions=(other_units, dates_of_a_balance),
    match=match_due,
    recorded=_recorded,
    export=Export(
        (
            TAIL_COLUMN,
            Written("check", "check", is_text=True),
            Written("date", "day"),
            Written("hours left", "hours_left", as_hours),
            Written("landings left", "landings_left"),
            Written("due date", "due"),
            Written("total hours", "total_hours", as_hours),
            Written("due at hours", "due_at_hours", as_hours),
            Written("total landings", "total_landings"),
            Written("due at landings", "due_at_landings"),
            Written("last done date", "done_on"),
            Written("last done hours", "done_at_hours", as_hours),
            Written("last done landings", "done_at_landings"),
            Written("phase no", "phase"),
            Written("reason", "reason"),
        )
    ),
    examples=_examples,
)
