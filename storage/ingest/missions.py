"""The missions table, who deployed, and a fleet table's capabilities against the ledger."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date

from planner.ledger.entries import Deployment, Equipment, MissionOrder, day_of
from planner.ledger.matching.rows import Changes, Row, match_figures
from planner.model.instance_schema import MAX_MISSIONS
from planner.reports.missions.cover import too_few_suit, too_many_hours
from planner.reports.wording import share_text
from planner.words import no_such, some
from storage.ingest.batch import Batch
from storage.ingest.figures import stale_entries, tail_and_day

_MOST_NOTES = 10


def match_missions(batch: Batch) -> Changes:
    """A row takes the place of the mission with its name."""
    rows = batch.once_each(batch.rows(MissionOrder), _name, lambda order: f'"{order.mission}"')
    rows = [row for row in rows if _has_known_squadrons(batch, row) and _is_no_namesake(batch, row)]
    standing = batch.records.ledger.standing(MissionOrder)
    today = batch.occasion.as_of.day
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


def match_deployments(batch: Batch) -> Changes:
    """A row takes the place of the one with its tail and first day."""
    rows = []
    for row in batch.in_service(batch.happened(batch.rows(Deployment))):
        name = row.entry.mission
        if name not in batch.roster.missions:
            unknown = no_such("mission", name, batch.roster.missions)
            batch.refuse(row, "mission", unknown, "Ingest its missions table first.")
        else:
            rows.append(row)
    rows = batch.once_each(rows, tail_and_day, lambda each: f'"{each.tail}"')
    standing = batch.records.ledger.standing(Deployment)
    changes = match_figures(rows, standing, tail_and_day, stale_entries(batch, Deployment))
    known = {id(row) for row, _ in changes.known}
    for row in rows:
        order = batch.roster.missions[row.entry.mission]
        if id(row) not in known and (cause := why_not_then(order, row.entry.day)):
            batch.refuse(row, "day", cause)
    return changes


def why_not_then(order: MissionOrder, day: date) -> str | None:
    """Why an aircraft cannot have deployed on a mission on that day."""
    if order.day <= day <= order.end:
        return None
    when = f"begins on {order.day}" if day < order.day else f"ended on {order.last_day}"
    return f'"{order.mission}" {when}. If its days have changed, send the mission again first.'


def match_capabilities(batch: Batch) -> Changes:
    """Those on record change only by a row with a date."""
    today, roster = batch.occasion.today, batch.roster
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
            f"The capabilities of {some(kept)} stay as they are on record. To change them, give "
            "the row a later date, or use `planner aircraft set --capabilities`."
        )
    return match_figures(new, standing, tail_and_day)


def _name(order: MissionOrder) -> str:
    return order.mission


def _has_known_squadrons(batch: Batch, row: Row[MissionOrder]) -> bool:
    unknown = set(row.entry.squadrons.splitlines()) - batch.roster.squadrons
    for name in sorted(unknown):
        batch.refuse(row, "squadrons", no_such("squadron", name, batch.roster.squadrons))
    return not unknown


def _is_no_namesake(batch: Batch, row: Row[MissionOrder]) -> bool:
    """Refuse next year's exercise under this year's name, which would redate who was deployed."""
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
    """Say how each was understood, and warn of one that the wing's aircraft cannot serve."""
    state, rules = batch.records.states.on(batch.occasion.as_of), batch.records.rules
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
