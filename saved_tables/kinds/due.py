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
from saved_tables.records.other_columns import (
    dates_of_a_balance,
    marks_overdue,
    other_limits,
    other_units,
)
from saved_tables.structure.candidates import Contest, Evidence, Layout, Sample
from saved_tables.structure.columns import is_past_a_day, names_checks
from saved_tables.structure.due_columns import BOARD, SINCE, complete_due_list
from saved_tables.structure.limit_headers import FIGURES, field_of
from saved_tables.structure.other_records import other_record
from saved_tables.structure.signs import (
    OF_FLYING,
    OWN_TAIL_HINT,
    lists_aircraft,
    reads_sorties,
    reads_work,
    says_flown,
)
from saved_tables.structure.vocabulary import (
    DAY_NAMES,
    PHASE_NAMES,
    TAIL_NAMES,
    TOTAL_HOURS_NAMES,
    TOTAL_LANDINGS_NAMES,
)

_CHECKS = (
    "check, check name, inspection, inspection name, item, task, maintenance item, ad no, ad, "
    "directive, airworthiness directive, task no, task card, task name, description, "
    "task description, item description, item name, requirement, reminder, reminder name, title, "
    "subject, name, check type, inspection type, maintenance type, item no, task code, sb no, sb"
)
# Many a table has a column so headed, which alone does not make it a due list.
_ANY_TEXT = frozenset(["description", "title", "subject", "name", "item", "task", "no"])
_OF_CHECKS = frozenset(["check", "inspection", "item", "task", "description", "ad"])
_OF_A_PROGRAMME = frozenset(
    ["interval_hours", "interval_landings", "interval_days", "interval_months", "recurring", "unit"]
)
_LIMITS = "residual_hours landings_left days_left months_left due due_at due_at_landings"
_NAMED = ("due", "due_at", "done_on", "done_at", "total_hours", "total_landings", *SINCE)
_LAST_DONE = "done_on done_at done_at_landings hours_since landings_since"


def _is_meant(layout: Layout, sample: Sample) -> bool:
    """Whether a table has evidence of its own for a due list, beyond a column of some text."""
    columns, check = layout.columns, layout.column("check")
    has_limits = not columns.keys().isdisjoint(_LIMITS.split())
    if BOARD in columns or not _OF_A_PROGRAMME.isdisjoint(columns):
        return True
    if not has_limits and other_record(layout.headers):
        return False
    if check and (not _ANY_TEXT.issuperset(check.heading.words) or _names_checks(layout, sample)):
        return True
    is_next_due = any(
        "next" in c.heading.words for f in _LIMITS.split() for c in columns.get(f, ())
    )
    was_done = not columns.keys().isdisjoint(_LAST_DONE.split())
    is_named = check is not None and not {"item", "task"}.isdisjoint(check.heading.words)
    if check is None:
        return has_limits and was_done
    return has_limits and (was_done or is_next_due or is_named or _repeats_tails(layout, sample))


def _names_checks(layout: Layout, sample: Sample) -> bool:
    check = layout.column("check")
    return check is not None and names_checks(check, sample.below, sample.options)


def _repeats_tails(layout: Layout, sample: Sample) -> bool:
    """Whether it has several rows for an aircraft, as a list of aircraft does not."""
    if (tails := layout.column("tail")) is None:
        return True
    rows = [row for row in sample.below if tails.index < len(row) and row[tails.index] != ""]
    return len(sample.cells(tails)) < len(rows)


def _lacks(layout: Layout, sample: Sample) -> list[str]:
    """List what a due list lacks, or nothing if the table is not plainly meant as one."""
    return layout.lacking if _is_meant(layout, sample) else []


def _evidence(contest: Contest) -> Evidence:
    """Weigh the case for a due list. A fleet table or a log may name the next check too."""
    layout, rivals, sample = contest.layout, contest.rivals, contest.sample
    if not _is_meant(layout, sample):
        return Evidence.NONE
    has_programme = not _OF_A_PROGRAMME.isdisjoint(layout.columns)
    is_a_log = any(reads_work(rival) or says_flown(rival) for rival in rivals)
    if BOARD in layout.columns or contest.rival_reads("residual_work") or is_a_log:
        return Evidence.FAIR if has_programme and is_a_log else Evidence.LAST_RESORT
    if any(map(lists_aircraft, rivals)) and not _repeats_tails(layout, sample):
        # A fleet table may say what each aircraft's next check is, and at what interval.
        check = layout.columns["check"][0]
        is_headed = check.is_told or not _OF_CHECKS.isdisjoint(check.heading.words)
        if not (is_headed and _names_checks(layout, sample)) and "unit" not in layout.columns:
            return Evidence.LAST_RESORT
    logs = list(filter(reads_sorties, rivals))
    hours = [
        column for log in logs for field in ("hours", *OF_FLYING) if (column := log.column(field))
    ]
    read = {column.index for columns in layout.columns.values() for column in columns}
    # Bare "Hours" may be what was flown, or the check's interval.
    leaves_hours = any(column.index not in read for column in hours)
    if has_programme or _names_checks(layout, sample):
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
    own_fields={
        **dict.fromkeys(["interval_hours", "tolerance_hours", "own_hours"], "hours"),
        "hours_since": "hours",
        "landings_since": "other",
        **dict.fromkeys(["days_left", "months_left", "own_landings", BOARD], "other"),
        **dict.fromkeys(["interval_landings", "interval_days", "interval_months"], "other"),
        **dict.fromkeys(["tolerance_landings", "tolerance_days"], "other"),
        **dict.fromkeys(["serial", "equipment", "recurring", "applies"], "name"),
    },
    recognition=Recognition(
        # The headers of its figures are composed. Those here are the ones that cannot be.
        names={
            "tail": f"{TAIL_NAMES}, aircraft name, aircraft registration no",
            "check": _CHECKS,
            "date": "date, as of, as of date, as at, status date, report date, reported on, "
            f"airframe report date, aircraft report date, {DAY_NAMES}",
            **{field: field.replace("_", " ") for field in FIGURES if field not in _NAMED},
            "due": "due date, due on, due by, calendar due, calendar limit, expires, due, next due",
            "due_at": "due at hours, due at",
            "done_on": "last done date, done on, last done",
            "done_at": "last done hours, done at",
            "hours_since": "hours since, time since, hours since last, time since last, tsi, "
            "hours since inspection, time since inspection, hours since last done, tso, tsoh, "
            "smoh, tsmoh, time since overhaul, hours since overhaul",
            "landings_since": "landings since, cycles since, landings since inspection, "
            "cycles since inspection, csi, cso, lso, cycles since overhaul, "
            "landings since overhaul",
            "total_hours": TOTAL_HOURS_NAMES,
            "total_landings": TOTAL_LANDINGS_NAMES,
            "unit": "unit, units, uom, basis, measure",
            "serial": "s/n, sn, part serial, part serial no, component serial, engine serial",
            "equipment": "tracked by equipment, tracked by, equipment, component, assembly, "
            "installed on, applies to, position",
            "recurring": "recurring, recurrent, repetitive, is recurring, repeats",
            "applies": "applies, applicable, is applicable",
            "phase": PHASE_NAMES,
            "reason": "reason",
        },
        rare=(
            *("months_left", "due_at_landings", "done_at_landings", "total_landings", "phase"),
            *("interval_landings", "interval_days", "tolerance_hours", "tolerance_landings"),
            *("tolerance_days", "own_hours", "own_landings", "serial", "equipment", "recurring"),
            *("applies", "reason", *SINCE),
        ),
        compose=field_of,
        needs=("tail", f"check {BOARD}", f"{_LIMITS} {_LAST_DONE} phase {BOARD}"),
        complete=complete_due_list,
        evidence=_evidence,
        lacks=_lacks,
        hints={"tail": OWN_TAIL_HINT},
        is_last_guess=True,
    ),
    rows=RowShape(is_dated=False, has_bare_totals=False),
    read=read_due,
    suspicions=(other_units, dates_of_a_balance, other_limits, marks_overdue),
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
            Written("serial", "serial", is_text=True, is_rare=True),
        )
    ),
    examples=_examples,
)
