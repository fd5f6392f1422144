"""The fleet table gives each aircraft its squadron, and the hours or the work that it has left."""

import json
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import date
from functools import partial

from planner.calendar.periods import AsOf
from planner.errors import Advice
from planner.ledger.aircraft import AircraftState
from planner.ledger.entries import (
    Balance,
    CheckBalance,
    Entry,
    Equipment,
    Flight,
    Totals,
    Work,
    day_of,
    one_to_a_line,
)
from planner.ledger.matching.names import near_miss
from planner.ledger.matching.pairing import edits
from planner.ledger.matching.rows import Changes, Row, match_figures
from planner.ledger.state import natural
from planner.model.instance import PHASE
from planner.remedies import REPLACE, Command, EditSettings, SayMeaning
from planner.units import SECONDS_PER_HOUR, SECONDS_PER_TENTH
from planner.words import counted, hours_text, some
from saved_tables.description import Recognition, RowShape, TableKind
from saved_tables.example_wing import EXAMPLE_FLEET, ExampleWing
from saved_tables.export_columns import TAIL_COLUMN, Export, Written, as_hours, as_list
from saved_tables.matching.batch import Batch
from saved_tables.matching.due import match_due
from saved_tables.matching.figures import its_tail, stale_entries, tail_and_day
from saved_tables.matching.on_record import OnRecord
from saved_tables.records.amounts import (
    MOST_ON_AIRFRAME,
    MOST_PER_AIRCRAFT,
    Amounts,
    or_zero,
    read_amounts,
    rounding,
)
from saved_tables.records.fleet_extras import read_fleet_extras
from saved_tables.records.grid import Grid, refuse_repeats
from saved_tables.records.other_columns import dates_of_a_balance, marks_overdue, other_units
from saved_tables.structure.vocabulary import (
    DAY_NAMES,
    LIKELY_TAIL_NAMES,
    PHASE_NAMES,
    SQUADRON_NAMES,
    TAIL_NAMES,
    TOTAL_CYCLES_NAMES,
    TOTAL_HOURS_NAMES,
    TOTAL_LANDINGS_NAMES,
)
from saved_tables.values.missions import parse_names
from saved_tables.writing import Value

_DUE = "inspection due, phase due, check at, inspection, due at, due hours, due at hours"


def read_fleet(grid: Grid) -> None:
    """Read each aircraft's balance, and its totals, phase number and capabilities if given."""
    tails, squadrons = grid.tails(), grid.squadrons()
    columns = grid.column("residual_hours"), grid.column("residual_work")
    # Below zero, the aircraft is overflown.
    hours = read_amounts(grid, columns[0], MOST_PER_AIRCRAFT, signed=True)
    work = read_amounts(grid, columns[1], MOST_PER_AIRCRAFT)
    if {"total_hours", "due_at"} <= grid.layout.columns.keys():
        hours = _hours_to_due_at(grid, hours, work)
    days, due = grid.dates(grid.column("date", "day")), grid.dates(grid.column("due"))
    for position, residuals in enumerate(zip(hours, work, strict=True)):
        # Zero hours alone is an aircraft that has just run out, with a whole check to do.
        if all(residuals) and min(filter(None, residuals)) > 0:
            cause = "the aircraft has both residual hours and residual work."
        elif not any(residuals) and residuals != (0, None) and position not in grid.refused:
            cause = "the aircraft has neither residual hours nor residual work."
        else:
            continue
        advice = "Give its hours if it is available, or its work if it is in a check."
        grid.refuse(
            position, columns[0] or columns[1] or grid.layout.column("due_at"), cause, advice
        )
    keys = [(tail, day) if tail else None for tail, day in zip(tails, days, strict=True)]
    refuse_repeats(grid, keys, grid.layout.columns["tail"][0], "is listed twice")
    grid.keep(Balance, days, tails, squadrons, or_zero(hours), or_zero(work), due, grid.reasons())
    read_fleet_extras(grid, days, tails)
    read_capabilities(grid, days, tails)


def _hours_to_due_at(grid: Grid, stated: Amounts, work: Amounts) -> Amounts:
    """Work out hours left as "due at" less the airframe's total. Stated hours must agree."""
    columns = grid.column("total_hours"), grid.column("due_at")
    has_stated = "residual_hours" in grid.layout.columns
    # Beside stated hours they are only a test, which a cell that cannot be read sits out.
    reader = grid.rehearsal() if has_stated else grid
    totals, limits = (
        reader.read(c, grid.duration_parser(c, MOST_ON_AIRFRAME)) if c else [] for c in columns
    )
    hours = list(stated)
    for position, (total, limit) in enumerate(zip(totals, limits, strict=True)):
        if total is None or limit is None or work[position]:
            continue
        left, said = limit - total, stated[position]
        sum_text = f"due at {hours_text(limit)} with {hours_text(total)} flown"
        if abs(left) > MOST_PER_AIRCRAFT * SECONDS_PER_HOUR or (said is None and -left > limit):
            grid.refuse(
                position,
                columns[1],
                f"{sum_text} is impossible.",
                "Give the airframe's total at which it is due.",
            )
        elif said is None:
            hours[position] = left
        elif columns[1] and abs(max(left, min(said, 0)) - said) > rounding(said):
            grid.refuse(
                position,
                columns[1],
                f"{sum_text} leaves {hours_text(left)}, but the row gives {hours_text(said)}.",
                "Correct one or, if this is another check, ",
                SayMeaning("column", columns[1].header, "ignore"),
                ".",
            )
    return hours


def read_capabilities(grid: Grid, days: Sequence[date | None], tails: Sequence[str | None]) -> None:
    """Read each aircraft's capabilities. A blank cell gives no entry, so it wipes nothing."""
    lists = grid.read(grid.column("capabilities"), lambda cell: parse_names(cell, grid.from_csv))
    for position, (day, tail, names) in enumerate(zip(days, tails, lists, strict=True)):
        if tail and names is not None and position not in grid.refused:
            equipment = Equipment(day, tail, one_to_a_line(names))
            grid.table.rows.append((grid.numbers[position], equipment))


def match_fleet(batch: Batch) -> Changes:
    """Match balances with the ledger.

    A new tail joins, and a known one changes only by a dated row.
    """
    rows = batch.once_each(batch.happened(batch.rows(Balance)), tail_and_day, its_tail)
    rows = _without_near_misses(batch, rows)
    dated = [row for row in rows if row.entry.day]
    known = batch.roster.tails | {row.entry.tail for row in dated}
    new = [
        row._replace(entry=replace(row.entry, day=batch.as_of.day))
        for row in rows
        if row.entry.tail not in known
    ]
    if undated := len(rows) - len(dated) - len(new):
        batch.passed_over += undated
        batch.notes.append(
            f"Left {counted(undated, 'known aircraft', 'known aircraft')} as they were: "
            "a known tail changes only by a row with a date."
        )
    standing = batch.records.ledger.standing(Balance)
    # An export gives each aircraft's present squadron and date, and must read back as nothing new.
    latest = [old for old in standing if old.entry == batch.roster.latest_balance(old.entry.tail)]
    as_exported = [old._replace(entry=batch.roster.fleet_row(old.entry.tail)) for old in latest]
    changes = match_figures(
        dated + new, standing, tail_and_day, as_exported + stale_entries(batch, Balance)
    )
    _question_backdated_figures(batch, changes)
    return changes


def _question_backdated_figures(batch: Batch, changes: Changes) -> None:
    """Refuse or warn of a new figure under an old balance's date, which may be today's figure.

    The flights and the work since that date would come off it a second time.
    """
    pairs = edits(changes.added, changes.reversed)
    if not pairs or batch.overrules_corrections:
        return
    logs: tuple[type[Flight | Work], ...] = (Flight, Work)
    logged = batch.records.ledger.entries(logs, min(day_of(old.entry) for _, old in pairs))
    fleet = batch.records.states.on(AsOf(batch.today, whole_day=True)).aircraft
    for row, old in pairs:
        new, was = row.entry, old.entry
        assert isinstance(new, Balance) and isinstance(was, Balance)
        since = [each for each in logged if each.tail == new.tail and each.day >= day_of(new)]
        now = fleet.get(new.tail)
        if not (now and since) or _apart(new, was) == 0:
            continue
        cause = (
            f"this changes what {new.tail} had on {new.day}, so all that it has flown or been "
            "worked on since comes off the new figure."
        )
        advice = "If it is today's figure, give the row today's date."
        headers = [batch.header_of(row, name) for name in ("residual_work", "day", "due", "reason")]
        is_an_export = headers == ["residual_work", "date", "due", "reason"]
        if is_an_export or _apart(new, now) <= SECONDS_PER_TENTH // 2:
            batch.refuse(
                row, "day", cause, f"{advice} If it corrects that day's, use ", REPLACE, "."
            )
        else:
            batch.warn(row, f"{cause} {advice}")


def _apart(a: Balance, b: Balance | AircraftState) -> int:
    """Return by how many seconds two residuals differ, in hours and in work together."""
    return abs(a.residual_hours - b.residual_hours) + abs(a.residual_work - b.residual_work)


def _without_near_misses(batch: Batch, rows: list[Row[Balance]]) -> list[Row[Balance]]:
    """Refuse a new squadron that is a slip away from another, unless the settings name it."""
    known, good = {*batch.roster.squadrons, *batch.records.rules.squadron_checks}, []
    sizes = Counter(row.entry.squadron for row in rows)
    # Of two new spellings, the commoner is the squadron.
    slips = {}
    for name, _ in sizes.most_common():
        if name not in known and (meant := near_miss(name, known)):
            slips[name] = meant
        else:
            known.add(name)
    for row in rows:
        if meant := slips.get(name := row.entry.squadron):
            section = f"[squadrons.{json.dumps(name, ensure_ascii=False)}]"
            edit = EditSettings(("squadrons", name), f"add the line {section} to planner.toml")
            remedy = "Correct it or, if it is another squadron, ", edit, "."
            batch.refuse(row, "squadron", f'"{name}" is very like "{meant}".', *remedy)
        else:
            good.append(row)
    return good


def match_capabilities(batch: Batch) -> Changes:
    """Match capabilities with the ledger. Those on record change only by a row with a date."""
    today, roster = batch.today, batch.roster
    rows = [row for row in batch.rows(Equipment) if row.entry.tail in roster.tails]
    standing = batch.records.ledger.standing(Equipment) if rows else []
    latest = {
        old.entry.tail: old.entry for old in sorted(standing, key=lambda old: day_of(old.entry))
    }
    new, kept = [], []
    for row in rows:
        given, known = row.entry, latest.get(row.entry.tail)
        if given.capabilities == (known.capabilities if known else ""):
            batch.passed_over += 1
        elif known and (given.day or date.min) < day_of(known):
            kept.append(given.tail)
        elif (day := given.day or roster.joined_on(given.tail)) <= today:
            new.append(row._replace(entry=replace(given, day=day)))
    if kept:
        batch.warnings.append(
            Advice(
                f"The capabilities of {some(kept)} stay as they are on record.",
                "To change them, give the row a later date, or use ",
                Command("aircraft set", capabilities=""),
                ".",
            )
        )
    return match_figures(new, standing, tail_and_day)


def _recorded(records: OnRecord) -> list[Entry]:
    """Return each serving aircraft's latest balance, with that day's totals and phase number.

    Its capabilities are the latest. Today's residuals, read back, would be new ones.
    """
    roster = records.ledger.roster()
    balances = {
        tail: roster.fleet_row(tail)
        for tail in sorted(roster.tails, key=natural)
        if not roster.retired_by(tail, date.max)
    }
    extras: list[Totals | CheckBalance] = [*records.ledger.entries([Totals])]
    extras += [
        CheckBalance(each.day, each.tail, PHASE, phase=each.phase)
        for each in records.ledger.entries([CheckBalance])
        if each.phase
    ]
    days = {(balance.tail, balance.day) for balance in balances.values()}
    latest = {each.tail: each for each in sorted(records.ledger.entries([Equipment]), key=day_of)}
    return [
        *balances.values(),
        *(each for each in extras if (each.tail, each.day) in days),
        *(replace(latest[t], day=b.day) for t, b in balances.items() if t in latest),
    ]


def _fleet_rows(entries: Iterable[Entry]) -> list[tuple[Entry, ...]]:
    """Group each aircraft's balance with the totals, phase number and capabilities of its day."""
    rows: dict[object, tuple[Entry, ...]] = {}
    for entry in entries:
        assert isinstance(entry, Balance | Totals | CheckBalance | Equipment)
        key = entry.tail, entry.day
        rows[key] = (*rows.get(key, ()), entry)
    return list(rows.values())


def _residual(balance: Balance, attribute: str) -> Value:
    """Write a residual, and leave the one that does not apply blank rather than zero."""
    is_in_a_check = balance.residual_work and not balance.residual_hours
    is_spare = attribute == ("residual_hours" if is_in_a_check else "residual_work")
    return None if is_spare and not getattr(balance, attribute) else as_hours(balance, attribute)


def _examples(_: ExampleWing) -> list[Balance]:
    return [
        Balance(None, tail, squadron, hours * SECONDS_PER_HOUR, work * SECONDS_PER_HOUR)
        for tail, squadron, hours, work in EXAMPLE_FLEET
    ]


KIND = TableKind(
    name="fleet",
    recognition=Recognition(
        names={
            "tail": TAIL_NAMES,
            "squadron": SQUADRON_NAMES,
            "residual_hours": "residual hours, residual flight hours, residual flight time, "
            "residual flying hours, remaining hours, hours remaining, remaining flight hours, "
            "flight hours remaining, hours left, flight hours left, hours to check, "
            "hours to phase, hours to next check, hours to inspection, hours to go, "
            "time remaining, residual, remaining, reststunden",
            "residual_work": "residual work, residual maintenance, residual maintenance time, "
            "remaining work, work remaining, work hours remaining, work left, work hours left, "
            "work to go, maintenance remaining, maintenance hours remaining, restarbeit",
            "date": f"date, as of, as of date, as at, balance date, {DAY_NAMES}",
            "due": "due, due date, date due, check due, check due date, next check due, "
            "next check date, calendar due, calendar due date, calendar limit, due by",
            "reason": "reason",
            "total_landings": f"{TOTAL_LANDINGS_NAMES}, {TOTAL_CYCLES_NAMES}",
            "phase": PHASE_NAMES,
            "capabilities": "capabilities, capability",
        },
        likely_names={
            "tail": LIKELY_TAIL_NAMES,
            "date": "status date, reading date, effective date, updated, last updated",
            "due": "expiry, expiry date, expires",
            "total_hours": f"{TOTAL_HOURS_NAMES}, hours flown, flight hours, hobbs, tach, "
            "current hobbs, current tach",
            "due_at": _DUE,
        },
        needs=("tail", "squadron", "residual_hours residual_work total_hours+due_at"),
    ),
    rows=RowShape(is_dated=False),
    read=read_fleet,
    suspicions=(other_units, dates_of_a_balance, marks_overdue),
    match=match_fleet,
    match_extras={
        "totals": partial(match_due, in_fleet_table=True),
        "capabilities": match_capabilities,
    },
    turn=0,
    brings_names=True,
    is_needed_to_start=True,
    recorded=_recorded,
    export=Export(
        (
            TAIL_COLUMN,
            Written("squadron", "squadron", is_text=True),
            Written("residual_hours", "residual_hours", _residual),
            Written("residual_work", "residual_work", _residual),
            Written("date", "day"),
            Written("due", "due"),
            Written("reason", "reason"),
            Written("total hours", "total_hours", as_hours, is_rare=True),
            Written("total landings", "total_landings", is_rare=True),
            Written("phase no", "phase", is_rare=True),
            Written("capabilities", "capabilities", as_list, is_rare=True),
        ),
        rows=_fleet_rows,
    ),
    examples=_examples,
)
