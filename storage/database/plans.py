"""Every plan version, with the instance that it solved and the state that it started from."""

import json
import zlib
from dataclasses import asdict, replace
from datetime import date, datetime
from itertools import count

from pydantic import TypeAdapter
from sqlalchemy import ColumnElement
from sqlmodel import Session, col, func, select

from planner.calendar.clock import is_ahead
from planner.days.versions import Decision, PlanVersion
from planner.model.plan import Json
from storage.database.ledger import Ledger
from storage.database.plan_parts import BASIS, parts_of, version_from
from storage.database.schema import DecisionRow, PlanRow

_DECISION = TypeAdapter(Decision)


class Plans:
    def __init__(self, session: Session, ledger: Ledger | None = None) -> None:
        self._session, self._ledger = session, ledger or Ledger(session)

    def add(self, new: PlanVersion) -> PlanVersion:
        """Store a plan, and return it with its number."""
        basis, instance, plan = map(self._pack, parts_of(new))
        row = PlanRow(
            made_at=new.made_at,
            day=new.basis.day,
            previous_id=new.previous_id,
            basis=basis,
            instance=instance,
            plan=plan,
        )
        self._session.add(row)
        self._session.flush()
        return replace(new, id=row.id, clock_reached=self._reached(row.id))

    def get(self, plan_id: int) -> PlanVersion | None:
        row = self._session.get(PlanRow, plan_id)
        if row is None:
            return None
        if self._ledger.names.any:
            basis = BASIS.validate_python(self._unpack(row.basis))
        else:
            basis = BASIS.validate_json(zlib.decompress(row.basis))
        instance, plan = self._unpack(row.instance), self._unpack(row.plan)
        version = version_from(row.id, row.made_at, row.previous_id, basis, instance, plan)
        decided = self._session.get(DecisionRow, plan_id)
        decision = _DECISION.validate_python(decided.model_dump()) if decided else None
        return replace(version, clock_reached=self._reached(row.id), decision=decision)

    def decide(self, plan_id: int, decision: Decision) -> None:
        self._session.merge(DecisionRow(plan_id=plan_id, **asdict(decision)))
        self._session.flush()

    def id_in_force(self, day: date = date.max) -> int | None:
        """The plan for the latest date up to `day`: one for a past date never replaces it.

        It may await approval. If the newest was rejected, it is the last that went out.
        """
        newest = self._newest(day)
        decided = self._session.get(DecisionRow, newest) if newest else None
        if newest is None or decided is None or decided.state != "rejected":
            return newest
        return self.id_published(day)

    def id_published(self, day: date = date.max, before: int | None = None) -> int | None:
        """As `id_in_force`, among the plans that were approved or needed no approval."""
        unsigned = select(DecisionRow.plan_id).where(DecisionRow.state != "approved")
        older = [col(PlanRow.id) < before] if before else []
        return self._newest(day, col(PlanRow.id).not_in(unsigned), *older)

    def id_signed_before(self, plan_id: int) -> int | None:
        signed = select(func.max(col(DecisionRow.plan_id))).where(
            DecisionRow.state == "approved", DecisionRow.plan_id < plan_id
        )
        return self._session.exec(signed).one()

    def _newest(self, day: date, *conditions: ColumnElement[bool]) -> int | None:
        newest_first = col(PlanRow.day).desc(), col(PlanRow.id).desc()
        query = select(col(PlanRow.id), col(PlanRow.day), col(PlanRow.made_at)).where(
            PlanRow.day <= day, *conditions
        )
        for passed_over in count():
            found = self._session.exec(query.order_by(*newest_first).offset(passed_over).limit(1))
            if (candidate := found.first()) is None:
                break
            if not self._made_on_a_fast_clock(*candidate):
                return candidate[0]
        return None

    def in_force(self, day: date = date.max) -> PlanVersion | None:
        plan_id = self.id_in_force(day)
        return None if plan_id is None else self.get(plan_id)

    def first_made(self) -> datetime | None:
        """The earliest time that the clock has shown as a plan was made."""
        return self._session.exec(select(func.min(col(PlanRow.made_at)))).one()

    def _made_on_a_fast_clock(self, plan_id: int, day: date, made_at: datetime) -> bool:
        """Whether the clock has since gone back to an earlier day, and a plan was made for that."""
        since = select(func.min(col(PlanRow.made_at))).where(
            PlanRow.id > plan_id, PlanRow.day < day
        )
        earliest = self._session.exec(since).one()
        return earliest is not None and is_ahead(made_at, earliest)

    def _reached(self, plan_id: int) -> datetime:
        up_to_it = select(func.max(col(PlanRow.made_at))).where(PlanRow.id <= plan_id)
        return self._session.exec(up_to_it).one()

    def _pack(self, data: Json) -> bytes:
        stored = self._ledger.names.stored_json(data)
        return zlib.compress(json.dumps(stored, separators=(",", ":")).encode())

    def _unpack(self, packed: bytes) -> Json:
        return self._ledger.names.present_json(json.loads(zlib.decompress(packed)))
