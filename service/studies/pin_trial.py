"""Trying a pin: what it would cost and move, beside the plan in force. Nothing is stored."""

from collections.abc import Sequence
from dataclasses import dataclass

from planner.days.versions import PlanVersion
from planner.model.plan import Plan
from planner.reports.diff import Change, plan_changes
from planner.reports.wording import pins_text
from planner.solvers.progress import OnProgress
from service.draft import Draft
from service.pins import PinRequest, checked_pin
from service.situation import read_situation, required_plan
from service.wing import Wing
from storage.ingest.orders import Orders


@dataclass(frozen=True, slots=True)
class PinTrial:
    request: PinRequest
    # The pin, in words.
    words: str
    in_force: PlanVersion
    plan: Plan
    # From the plan in force to this one.
    changes: Sequence[Change]
    warnings: Sequence[str]


def try_pin(wing: Wing, request: PinRequest, on_progress: OnProgress | None = None) -> PinTrial:
    """The plan that a replan would make with this pin. Raises InputError if it cannot hold."""
    as_of = wing.as_of()
    wanted, warning = checked_pin(wing, request, None)
    with wing.store.writing(keep=False) as records:
        in_force = required_plan(records, as_of)
        Orders(records, wing.signature(), as_of.day).pin(*wanted)
        draft = Draft.of(records, read_situation(records, as_of))
    solver = wing.settings.solver
    trial = draft.solved(solver.method, solver.time_limit, on_progress)
    plan = trial.plan
    kinds = "pin", "solver", "shortfall", "uncovered"
    notes = [event.message for event in plan.events if event.kind in kinds]
    notes += [note.message for note in trial.date_notes if note.tail == wanted[0].tail]
    words = f"{wanted[0].tail} {pins_text(wanted, wing.rules.period)}"
    warnings = [warning, *notes] if warning else notes
    return PinTrial(request, words, in_force, plan, plan_changes(in_force, trial), warnings)
