"""Every plan version, with the instance that it solved and the state that it started from."""

import json
import zlib
from dataclasses import asdict
from datetime import date, datetime
from itertools import count

from pydantic import TypeAdapter
from sqlalchemy import ColumnElement
from sqlmodel import Session, col, func, select

from planner.calendar.clock import is_ahead
from planner.days.basis import Basis
from planner.days.bookings import stays_by_periods
from planner.days.docks import in_docks
from planner.days.stay import Stay
from planner.days.versions import Decision, PlanVersion
from planner.model.daily.problem import TourSpan
from planner.model.instance import Instance
from planner.model.instance_file import instance_from_json
from planner.model.plan import Json, Plan
from planner.model.to_json import instance_to_json
from storage.database.ledger import Ledger
from storage.database.schema import DecisionRow, PlanRow

_BASIS, _STAYS, _DECISION = TypeAdapter(Basis), TypeAdapter(tuple[Stay, ...]), TypeAdapter(Decision)
_SPANS = TypeAdapter(tuple[TourSpan, ...])


class Plans:
    def __init__(self, session: Session, ledger: Ledger | None = None) -> None:
        self._session, self._ledger = session, ledger or Ledger(session)

    def add(
        self,
        at: datetime,
        basis: Basis,
        instance: Instance,
        plan: Plan,
        previous_id: int | None,
        stays: tuple[Stay, ...] = (),
        spans: tuple[TourSpan, ...] = (),
    ) -> PlanVersion:
        dates = {
            "stays": _STAYS.dump_python(stays, mode="json"),
            "tours": _SPANS.dump_python(spans, mode="json"),
        }
        row = PlanRow(
            made_at=at,
            day=basis.day,
            previous_id=previous_id,
            basis=self._pack(_BASIS.dump_python(basis, mode="json", exclude_defaults=True)),
            instance=self._pack(instance_to_json(instance)),
            plan=self._pack(plan.to_json() | dates),
        )
        self._session.add(row)
        self._session.flush()
        reached = self._reached(row.id)
        return PlanVersion(
            row.id, at, basis, instance, plan, previous_id, reached, stays, spans=spans
        )

    def get(self, plan_id: int) -> PlanVersion | None:
        row = self._session.get(PlanRow, plan_id)
        if row is None:
            return None
        if self._ledger.names.any:
            basis = _BASIS.validate_python(self._unpack(row.basis))
        else:
            basis = _BASIS.validate_json(zlib.decompress(row.basis))
        instance = instance_from_json(self._unpack(row.instance), f"plan {row.id}")
        plan = Plan.from_json(stored := self._unpack(row.plan))
        if "stays" in stored:
            stays = _STAYS.validate_python(stored["stays"])
        else:
            stays = in_docks(stays_by_periods(plan.aircraft, basis), basis, instance)
        spans = _SPANS.validate_python(stored.get("tours", ()))
        decided = self._session.get(DecisionRow, plan_id)
        decision = _DECISION.validate_python(decided.model_dump()) if decided else None
        reached = self._reached(row.id)
        return PlanVersion(
            row.id,
            row.made_at,
            basis,
            instance,
            plan,
            row.previous_id,
            reached,
            stays,
            decision,
            spans,
        )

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
