"""The due table, and a fleet table's totals, are matched with the ledger."""

from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import fields, replace
from typing import TypeAlias, TypeVar

from planner.calendar.periods import DAY, AsOf
from planner.ledger.entries import CheckBalance, Totals, day_of
from planner.ledger.matching.rows import Changes, Recorded, Row
from planner.ledger.state import WingState
from planner.model.instance import PHASE
from planner.reports.wording import usage_text
from planner.units import SECONDS_PER_TENTH
from planner.words import counted
from saved_tables.matching.batch import Batch
from saved_tables.matching.intervals import Intervals

Stated: TypeAlias = Totals | CheckBalance
S = TypeVar("S", bound=Stated)

# The fields that state one limit in different ways. A new figure replaces all of its group.
_ALTERNATIVES = (
    ("hours_left", "due_at_hours", "done_at_hours"),
    ("landings_left", "due_at_landings", "done_at_landings"),
    ("due", "done_on"),
    ("phase",),
    ("total_hours",),
    ("total_landings",),
)


def match_due(batch: Batch, *, in_fleet_table: bool = False) -> Changes:
    """Match checks and totals with the ledger. One on record changes only by a row with a date."""
    listed = [_with_its_date(batch, row) for row in batch.rows(CheckBalance)]
    balances = _applicable(batch, _in_service(batch, listed, in_fleet_table), in_fleet_table)
    totals = _one_per_day(batch, _in_service(batch, batch.rows(Totals), in_fleet_table))
    if not (balances or totals):
        return Changes()
    balances = batch.once_each(map(_dated_by_itself, balances), subject_of, _its_check)
    state = batch.records.states.on(AsOf(batch.as_of.day, whole_day=True))
    intervals = Intervals(batch, listed, totals)
    balances = intervals.by_their_own_counts(_by_totals_if_older(batch, balances, totals))
    new_balances = _unless_on_record(batch, balances, state)
    if not in_fleet_table:
        intervals.warn_of_too_much_left(new_balances)
        _note_those_left(batch, len(balances) - len(new_balances))
        _refuse_stale_totals(batch, totals, new_balances)
    rows: list[Row[Stated]] = [*_unknown_totals(batch, totals, state), *new_balances]
    changes = _match(batch, rows)
    _check_against_totals(batch, changes, rows)
    return changes


def subject_of(entry: Stated) -> Hashable:
    """Return an entry's owner, check and day. A later entry with the same three corrects it."""
    return entry.tail, entry.serial, getattr(entry, "check", None), entry.day


def merged(new: S, old: S) -> S:
    """Return `new`, with the figures of `old` for each limit that it says nothing of."""
    own = {field.name for field in fields(new)}
    kept = {
        name: getattr(old, name)
        for group in _ALTERNATIVES
        if group[0] in own and all(getattr(new, name) is None for name in group)
        for name in group
    }
    return replace(new, **kept)


def _with_its_date(batch: Batch, row: Row[CheckBalance]) -> Row[CheckBalance]:
    """Give a row the first day on which its aircraft must not fly without the check.

    Days left count from the import. A check that runs through its month holds on the last day.
    """
    balance = row.entry
    if left := batch.table_of(row).time_left.get((row.number or 0, balance.check)):
        balance = replace(balance, due=left.due_from(balance.day or batch.as_of.day))
    check = batch.records.rules.programme.checks.get(balance.check)
    runs_through = check and check.terms.month_end and not check.terms.days
    if runs_through and balance.due and (balance.due + DAY).day == 1:
        balance = replace(balance, due=balance.due + DAY)
    return row._replace(entry=balance)


def _by_totals_if_older(
    batch: Batch, rows: Sequence[Row[CheckBalance]], totals: Iterable[Row[Totals]]
) -> list[Row[CheckBalance]]:
    """Go by what an undated row is due at, if its aircraft has flown on since the list."""
    stating = {row.entry.tail for row in totals}
    state = batch.records.states.on(AsOf(batch.as_of.day))
    kept, older = [], []
    for row in rows:
        balance, owner = row.entry, state.owner_of(row.entry)
        if owner and balance.day is None and balance.tail not in stating:
            usage = owner.usage
            if _is_older(balance.hours_left, balance.due_at_hours, usage.total_hours, usage.flown):
                balance = replace(balance, hours_left=None)
            if _is_older(
                balance.landings_left, balance.due_at_landings, usage.total_landings, usage.landings
            ):
                balance = replace(balance, landings_left=None)
        older += [row] if balance != row.entry else []
        kept.append(row._replace(entry=balance))
    if older:
        batch.warn(
            older[0],
            "the list is older than the flying on record, so its checks go by the totals that "
            "they are due at, and not by what it says is left.",
        )
    return kept


def _is_older(left: int | None, due_at: int | None, total: int | None, logged: int) -> bool:
    """Whether the total that two figures imply is one that the logged flying has since passed."""
    return left is not None and due_at is not None and 0 < (total or 0) - (due_at - left) <= logged


def _in_service(batch: Batch, rows: list[Row[S]], in_fleet_table: bool) -> list[Row[S]]:
    """Return the rows of aircraft in service.

    In a fleet table the others are dropped and not refused, since it may still list a retired
    aircraft.
    """
    if not in_fleet_table:
        return batch.in_service(batch.with_owners(batch.happened(rows)), may_have_visitors=True)
    roster, today = batch.roster, batch.today
    return [
        row
        for row in rows
        if row.entry.tail in roster.tails and (day := row.entry.day or today) <= today
        if not roster.retired_by(row.entry.tail, day)
    ]


def _applicable(
    batch: Batch, rows: Iterable[Row[CheckBalance]], in_fleet_table: bool
) -> list[Row[CheckBalance]]:
    """Return the rows whose check and phase number their aircraft has, and refuse the others."""
    rules, today, good = batch.records.rules, batch.today, []
    for row in rows:
        balance = row.entry
        squadron = balance.tail and batch.roster.squadron_on(balance.tail, balance.day or today)
        phases = len(rules.check_of(squadron).sizes)
        if balance.done_on and balance.done_on > today:
            batch.refuse(row, "done_on", f"{balance.done_on} is in the future: today is {today}.")
        elif balance.phase and balance.phase > phases and in_fleet_table:
            batch.warn(row, f"its phase number was passed over: {_sequence(squadron, phases)}.")
        elif balance.phase and balance.phase > phases:
            batch.refuse(row, "phase", f"{_sequence(squadron, phases)}.")
        elif batch.check_applies(row, balance.tail, balance.check, balance.day or today):
            good.append(row)
    return good


def _sequence(squadron: str, phases: int) -> str:
    """Say how many sizes of phase check a squadron has."""
    return f"the programme gives {squadron} {counted(phases, 'size')} of phase check"


def _one_per_day(batch: Batch, rows: Iterable[Row[Totals]]) -> list[Row[Totals]]:
    """Join several rows' totals for one aircraft and day, and refuse any that differ."""
    firsts: dict[Hashable, Row[Totals]] = {}
    for row in rows:
        first = firsts.setdefault(subject_of(row.entry), row)
        together = merged(first.entry, row.entry)
        if together == merged(row.entry, first.entry):
            firsts[subject_of(row.entry)] = first._replace(entry=together)
        else:
            other = f'{batch.place_of(first, row)} gives "{batch.said(first.entry)}"'
            advice = "They are the airframe's, so give a part's limit as what is left of it."
            batch.refuse(row, None, f'this gives "{batch.said(row.entry)}", but {other}.', advice)
    return list(firsts.values())


def _dated_by_itself(row: Row[CheckBalance]) -> Row[CheckBalance]:
    """Date a row that says only when a check was last done on that very day."""
    balance = row.entry
    if balance.is_only_last_done and balance.check != PHASE:
        return row._replace(entry=replace(balance, day=balance.done_on))
    return row


def _unless_on_record(
    batch: Batch, rows: Sequence[Row[CheckBalance]], state: WingState
) -> list[Row[CheckBalance]]:
    """Drop the undated rows of checks that are on record, and date the other undated ones."""

    def is_on_record(balance: CheckBalance) -> bool:
        if (owner := state.owner_of(balance)) is None:
            return False
        if balance.check == PHASE:
            return state.aircraft[balance.tail].is_phase_on_record or not balance.phase
        record = owner.record_of(balance.check)
        return (
            (balance.gives_hours and record.hours is not None)
            or (balance.gives_landings and record.landings is not None)
            or (bool(balance.due or balance.done_on) and record.day is not None)
            or (record.done_on is not None and not record.has_limit and balance.check in one_offs)
        )

    checks = batch.records.rules.programme.checks
    one_offs = {name for name, check in checks.items() if not check.terms.limits}
    kept = [row for row in rows if row.entry.day or not is_on_record(row.entry)]
    return [row if row.entry.day else _as_of_today(batch, row) for row in kept]


def _note_those_left(batch: Batch, passed_over: int) -> None:
    """Count and note the undated checks that were left as they are on record."""
    if passed_over:
        batch.passed_over += passed_over
        batch.notes.append(
            f"Left {counted(passed_over, 'check')} as they were: one that is on record changes "
            "only by a row with a date."
        )


def _as_of_today(batch: Batch, row: Row[CheckBalance]) -> Row[CheckBalance]:
    """Give an undated row the batch's day. Of a phase check it keeps only the phase number."""
    balance = row.entry
    if balance.check == PHASE:
        # Its hours and its date are on record, by the fleet table.
        balance = CheckBalance(None, balance.tail, PHASE, phase=balance.phase)
    return row._replace(entry=replace(balance, day=batch.as_of.day))


def _unknown_totals(
    batch: Batch, rows: Iterable[Row[Totals]], state: WingState
) -> Iterator[Row[Totals]]:
    """Yield the dated totals and, of the undated ones, only the figures not on record."""
    for row in rows:
        totals, owner = row.entry, state.owner_of(row.entry)
        if totals.day is None:
            hours_known = owner and owner.hours_before is not None
            landings_known = owner and owner.landings_before is not None
            totals = Totals(
                batch.as_of.day,
                totals.tail,
                None if hours_known else totals.total_hours,
                None if landings_known else totals.total_landings,
                serial=totals.serial,
            )
        if (totals.total_hours, totals.total_landings) != (None, None):
            yield row._replace(entry=totals)


def _refuse_stale_totals(
    batch: Batch, totals: Iterable[Row[Totals]], balances: Iterable[Row[CheckBalance]]
) -> None:
    """Refuse undated totals that differ from the ledger's, beside figures that count from today."""
    day = batch.as_of.day
    tails = {row.entry.tail for row in balances if row.entry.day == day}
    undated = [row for row in totals if row.entry.day is None and row.entry.tail in tails]
    fleet = batch.records.states.on(AsOf(day)).aircraft if undated else {}
    for row in undated:
        if (aircraft := fleet.get(row.entry.tail)) is None:
            continue
        given, usage = row.entry, aircraft.usage
        if _differ(given.total_hours, usage.total_hours, SECONDS_PER_TENTH) or _differ(
            given.total_landings, usage.total_landings, 0
        ):
            counted_up = usage_text(usage.total_hours, usage.total_landings)
            batch.refuse(
                row,
                None,
                f'this gives "{batch.said(given)}", but the ledger has {counted_up} for '
                f"{given.tail} on {day}.",
                'Give the figures their day, in a column "date".',
            )


def _differ(given: int | None, known: int | None, slack: int) -> bool:
    """Whether two figures are both known, and further apart than `slack`."""
    return given is not None and known is not None and abs(given - known) > slack


def _match(batch: Batch, rows: Iterable[Row[Stated]]) -> Changes:
    """Sort rows into known, new and corrections, by their tail, check and day."""
    ledger, changes = batch.records.ledger, Changes()
    kinds: tuple[type[Stated], ...] = (Totals, CheckBalance)
    standing = {subject_of(old.entry): old for kind in kinds for old in ledger.standing(kind)}
    corrected: dict[Hashable, list[Recorded[Stated]]] = {}
    for kind in () if batch.overrules_corrections else kinds:
        for old in ledger.corrected(kind):
            corrected.setdefault(subject_of(old.entry), []).append(old)
    for row in rows:
        subject = subject_of(row.entry)
        current = standing.get(subject)
        # An old table that is sent again takes back no correction.
        earlier = [*filter(None, [current]), *corrected.get(subject, ())]
        if same := next((old for old in earlier if _adds_nothing(row.entry, old.entry)), None):
            changes.known.append((row, same))
        elif current:
            changes.added.append(row._replace(entry=merged(row.entry, current.entry)))
            changes.reversed.append(current)
        else:
            changes.added.append(row)
    return changes


def _adds_nothing(new: Stated, old: Stated) -> bool:
    """Whether every figure that `new` gives is the same in `old`."""
    figures = (name for group in _ALTERNATIVES for name in group)
    return all(getattr(new, name, None) in (None, getattr(old, name, None)) for name in figures)


def _check_against_totals(batch: Batch, changes: Changes, rows: Sequence[Row[Stated]]) -> None:
    """Refuse a phase check that is given by total hours, where the aircraft's total is unknown."""
    given = {
        (row.entry.tail, row.entry.day)
        for row in rows
        if isinstance(row.entry, Totals) and row.entry.total_hours is not None
    }
    for row in changes.added:
        balance = row.entry
        if not (isinstance(balance, CheckBalance) and balance.check == PHASE):
            continue
        needs_totals = balance.gives_hours and balance.hours_left is None
        if needs_totals and (balance.tail, balance.day) not in given:
            aircraft = batch.records.states.on(AsOf(day_of(balance))).aircraft.get(balance.tail)
            if aircraft is None or aircraft.hours_before is None:
                lack = f"the total hours of {balance.tail} are not on record on {balance.day}"
                batch.refuse(
                    row, None, f"{lack}.", "Give them in this row, or give the hours left."
                )


def _its_check(balance: CheckBalance) -> str:
    return f'"{balance.check}" of {balance.serial or balance.tail}'
