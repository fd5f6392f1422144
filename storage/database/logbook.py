"""Years of the ledger are summed up in the database, for the outlook to learn from."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from datetime import date

from sqlalchemy import ColumnElement, and_, case, exists, func, or_, select
from sqlmodel import Session, col

from planner.ledger.entries import CheckFix, Downtime, Flight, Pinning, SortieFix, TaskedGo, Work
from planner.ledger.repairs import RepairTimes, is_recent
from planner.ledger.rules import WingRules
from planner.ledger.state import WingState
from planner.units import Seconds
from storage.database.ledger import KINDS, Ledger
from storage.database.schema import LEDGER, ImportRow

# These only ask something of the next plan or schedule.
_NO_BEARING = [KINDS[kind] for kind in (TaskedGo, SortieFix, CheckFix, Pinning)]


class PastRecord:
    """This reads the record in bulk, with corrections and undone imports respected."""

    def __init__(self, session: Session, ledger: Ledger, rules: WingRules) -> None:
        self._connection, self._ledger, self._rules = session.connection(), ledger, rules

    def flying_by_day(
        self, end: date, groups: Sequence[Collection[str]]
    ) -> list[tuple[date, str, Seconds]]:
        """Sum the flights before a day by day and tail. A group's go under one of its tails."""
        names = self._ledger.names
        tail: ColumnElement[str] = LEDGER.c.tail
        if stored := [sorted(map(names.stored, group)) for group in groups]:
            tail = case(*((LEDGER.c.tail.in_(group), group[0]) for group in stored), else_=tail)
        query = select(LEDGER.c.day, tail.label("under"), func.sum(LEDGER.c.duration))
        query = query.where(_standing(Flight, end)).group_by(LEDGER.c.day, "under")
        rows = self._connection.execute(query).all()
        return [(day, names.present(name), int(duration)) for day, name, duration in rows]

    def dock_events(self, end: date) -> list[Work]:
        """Return what began or ended each stay before a day: its events, and its first work."""
        day, tail, event, check = (LEDGER.c[name] for name in ("day", "tail", "event", "check"))
        in_a_dock = or_(check.is_(None), check.in_(list(self._rules.programme.visits)))
        is_end = case((event.in_(["released", "done"]), 1), else_=0)
        follows_an_end = func.lag(is_end).over(partition_by=[tail, check], order_by=[day, is_end])
        rows = (
            select(day, tail, event, check, func.coalesce(follows_an_end, 1).label("is_first"))
            .where(_standing(Work, end), in_a_dock, or_(event.is_not(None), LEDGER.c.duration > 0))
            .subquery()
        )
        query = select(rows).where(or_(rows.c.event.is_not(None), rows.c.is_first == 1))
        present, found = self._ledger.names.present, self._connection.execute(query).all()
        return [Work(on, present(name), 0, what, which) for on, name, what, which, _ in found]

    def breaks_among(self, downtimes: Sequence[Downtime]) -> list[Downtime]:
        """Leave out the downtimes that were recorded before they began, however amended since."""
        undone = select(col(ImportRow.undoes)).where(col(ImportRow.undoes).is_not(None))
        first = min((each.day for each in downtimes), default=date.max)
        query = (
            select(LEDGER.c.tail, LEDGER.c.day, col(ImportRow.at))
            .join(ImportRow, col(ImportRow.id) == LEDGER.c.import_id)
            .where(LEDGER.c.kind == KINDS[Downtime], LEDGER.c.day >= first)
            .where(LEDGER.c.reverses.is_(None), LEDGER.c.import_id.not_in(undone))
            # The wing's own date, which decides, may be a day behind the database's.
            .where(func.date(col(ImportRow.at)) <= LEDGER.c.day)
        )
        planned = {
            (self._ledger.names.present(tail), day)
            for tail, day, at in self._connection.execute(query)
            if at.astimezone(self._rules.zone).date() < day
        }
        return [each for each in downtimes if (each.tail, each.day) not in planned]

    def last_change(self) -> int:
        """Return the newest import that brought anything which bears on an outlook."""
        query = select(LEDGER.c.import_id).where(LEDGER.c.kind.not_in(_NO_BEARING))
        return self._connection.scalar(query.order_by(LEDGER.c.id.desc()).limit(1)) or 0

    def with_usual_repairs(self, state: WingState, downtimes: Sequence[Downtime]) -> WingState:
        """Give each aircraft that is down until further notice the end of a usual repair."""
        if not (open_ended := [each for each in state.downtimes if each.last_day is None]):
            return state
        breaks = self.breaks_among([each for each in downtimes if is_recent(each, state.day)])
        times = RepairTimes.learnt(breaks, state.day, self._rules.assumed.repair_days)
        ends = sorted((each.tail, times.assumed_end(each, state.day)) for each in open_ended)
        return replace(state, usual_repairs=dict(ends))


def _standing(kind: type[Flight | Work], end: date) -> ColumnElement[bool]:
    """Select the entries of a kind that count, and are dated before a day."""
    reversal, undoing = LEDGER.alias("reversal"), LEDGER.alias("undoing")
    # One list of the few rows that are reversed costs less than a look-up for each of many.
    cancelled = select(reversal.c.reverses).where(
        reversal.c.reverses.is_not(None), ~exists().where(undoing.c.reverses == reversal.c.id)
    )
    is_entry = LEDGER.c.kind == KINDS[kind], LEDGER.c.reverses.is_(None)
    return and_(*is_entry, LEDGER.c.day < end, LEDGER.c.id.not_in(cancelled))
