"""Every daily schedule is kept, each with the outline that `status` reads in its place."""

import json
import zlib
from collections import defaultdict
from dataclasses import replace
from datetime import date
from functools import cache
from typing import TYPE_CHECKING, Any, NamedTuple

from pydantic import TypeAdapter
from sqlalchemy import case, func, insert, select
from sqlmodel import Session

from planner.calendar.periods import AsOf
from planner.days.schedule_outline import ScheduleOutline, TailOutline
from planner.model.plan import Json
from storage.database.ledger import Ledger
from storage.database.schema import LEDGER, SCHEDULES

if TYPE_CHECKING:
    from planner.days.schedule import DailySchedule


class LaterRows(NamedTuple):
    """This sums up the rows of the ledger that share a kind, a subject and a day."""

    kind: str
    tail: str | None
    squadron: str | None
    check: str | None
    event: str | None
    day: date
    are_reversals: bool
    duration: int


class Schedules:
    def __init__(self, session: Session, ledger: Ledger) -> None:
        self._connection, self._ledger = session.connection(), ledger

    def add(
        self, schedule: "DailySchedule", last_entry: int, settings: str, facts: str
    ) -> "DailySchedule":
        """Store a schedule with what it was made from, and return it with its id."""
        outline = {"days": schedule.days, "plan": schedule.plan, "aircraft": _outlines(schedule)}
        outline |= {"last_entry": last_entry, "settings": settings, "facts": facts}
        content = _adapter().dump_python(schedule, mode="json", exclude_defaults=True)
        row = {
            "day": schedule.as_of,
            "outline": self._pack(outline),
            "content": self._pack(content),
        }
        added = self._connection.execute(insert(SCHEDULES).values(row)).inserted_primary_key
        assert added is not None
        return replace(schedule, id=added[0])

    def get(self, schedule_id: int) -> "DailySchedule":
        query = select(SCHEDULES.c.content).where(SCHEDULES.c.id == schedule_id)
        content = self._unpack(self._connection.execute(query).scalar_one())
        return _adapter().validate_python(content | {"id": schedule_id})

    def outline(self, day: date = date.max) -> ScheduleOutline | None:
        """Return the outline of the schedule for the latest date up to `day`, if there is one."""
        query = select(SCHEDULES.c.id, SCHEDULES.c.day, SCHEDULES.c.outline)
        newest_first = query.order_by(SCHEDULES.c.day.desc(), SCHEDULES.c.id.desc())
        row = self._connection.execute(newest_first.where(SCHEDULES.c.day <= day).limit(1)).first()
        if row is None:
            return None
        stored = self._unpack(row.outline)
        aircraft = {tail: TailOutline(*own) for tail, own in stored.pop("aircraft").items()}
        return ScheduleOutline(row.id, row.day, aircraft=aircraft, **stored)

    def in_force(self, as_of: AsOf) -> ScheduleOutline | None:
        """Return this day's outline. One made for a later day counts only if it is the only one."""
        return self.outline(as_of.day) or (self.outline() if as_of.whole_day else None)

    def last_entry(self) -> int:
        """Return the id of the ledger's last row."""
        return self._connection.scalar(select(func.max(LEDGER.c.id))) or 0

    def rows_after(self, entry_id: int) -> list[LaterRows]:
        """Sum up what the ledger has gained since one of its rows."""
        columns = LEDGER.c
        subject = columns.kind, columns.tail, columns.squadron, columns.check, columns.event
        keys = *subject, columns.day, columns.reverses.is_not(None)
        query = select(*keys, func.sum(columns.duration)).where(columns.id > entry_id)
        # A downtime or an extension that came and went, or went and came again, is no news.
        same = columns.kind, columns.tail, columns.day, columns.last_day, columns.duration
        alike = func.sum(case((columns.reverses.is_(None), 1), else_=-1)).over(partition_by=same)
        later = select(columns.id, alike.label("net")).where(
            columns.id > entry_id, columns.kind.in_(("downtime", "extension"))
        )
        nets = later.subquery()
        query = query.where(columns.id.not_in(select(nets.c.id).where(nets.c.net == 0)))
        found = (LaterRows(*row) for row in self._connection.execute(query.group_by(*keys)))
        present = self._ledger.names.present
        return [
            rows._replace(tail=rows.tail and present(rows.tail), duration=int(rows.duration or 0))
            for rows in found
        ]

    def _pack(self, data: Json) -> bytes:
        stored = self._ledger.names.stored_json(data)
        return zlib.compress(json.dumps(stored, separators=(",", ":")).encode())

    def _unpack(self, packed: bytes) -> Json:
        return self._ledger.names.present_json(json.loads(zlib.decompress(packed)))


@cache
def _adapter() -> "TypeAdapter[DailySchedule]":
    # Only a whole schedule needs these classes, and `status` must start quickly.
    from planner.days.schedule import DailySchedule

    return TypeAdapter(DailySchedule)


def _outlines(schedule: "DailySchedule") -> dict[str, list[Any]]:
    """Return the fields of each aircraft's `TailOutline`, by tail."""
    flying: dict[str, dict[int, list[int]]] = defaultdict(dict)
    checks, logged = defaultdict(list), defaultdict[str, int](int)
    for part in schedule.squadrons:
        for sortie in part.sorties:
            if sortie.tail:
                day = (sortie.day - schedule.as_of).days
                totals = flying[sortie.tail].setdefault(day, [day, 0, 0])
                totals[1:] = totals[1] + sortie.duration, totals[2] + sortie.landings
                logged[sortie.tail] += sortie.duration * sortie.is_flown
        for check in part.checks:
            days = ((day - schedule.as_of).days for day in (check.start, check.end))
            checks[check.tail].append([check.check, *days])
    tails = (each.tail for part in schedule.squadrons for each in part.tails)
    return {tail: [list(flying[tail].values()), checks[tail], logged[tail]] for tail in tails}
