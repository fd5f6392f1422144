"""A plan is stored as three JSON documents: its basis, its instance, and itself with its dates."""

from datetime import datetime
from typing import NamedTuple

from pydantic import TypeAdapter

from planner.days.basis import Basis
from planner.days.bookings import stays_by_periods
from planner.days.docks import in_docks
from planner.days.stay import Stay
from planner.days.versions import PlanVersion
from planner.model.daily.problem import TourSpan
from planner.model.instance_file import instance_from_json
from planner.model.plan import Json, Plan
from planner.model.to_json import instance_to_json

BASIS = TypeAdapter(Basis)
_STAYS, _SPANS = TypeAdapter(tuple[Stay, ...]), TypeAdapter(tuple[TourSpan, ...])


class PlanParts(NamedTuple):
    basis: Json
    instance: Json
    plan: Json


def parts_of(version: PlanVersion) -> PlanParts:
    """Return what is stored of a plan, beside its number and the time of its making."""
    dates = {
        "stays": _STAYS.dump_python(version.stays, mode="json"),
        "tours": _SPANS.dump_python(version.spans, mode="json"),
    }
    return PlanParts(
        BASIS.dump_python(version.basis, mode="json", exclude_defaults=True),
        instance_to_json(version.instance),
        version.plan.to_json() | dates,
    )


def version_from(
    number: int,
    made_at: datetime,
    previous_id: int | None,
    basis: Basis,
    stored_instance: Json,
    stored_plan: Json,
) -> PlanVersion:
    """Read a plan from its stored parts. One that was made by periods is given its dates."""
    instance = instance_from_json(stored_instance, f"plan {number}")
    plan = basis.with_requirements(Plan.from_json(stored_plan))
    if "stays" in stored_plan:
        stays = _STAYS.validate_python(stored_plan["stays"])
    else:
        stays = in_docks(stays_by_periods(plan.aircraft, basis), basis, instance)
    spans = _SPANS.validate_python(stored_plan.get("tours", ()))
    return PlanVersion(
        number, made_at, basis, instance, plan, previous_id, stays=stays, spans=spans
    )
