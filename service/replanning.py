"""One replan: read the wing, solve with no transaction open, and store and queue the plan."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date

from planner.calendar.periods import AsOf
from planner.days.versions import Decision, PlanVersion, nothing_new, worth_a_change
from planner.model.plan import Method
from planner.reports.alerts import Alert
from planner.reports.diff import Change, plan_changes
from planner.solvers.progress import OnProgress
from publishing.delivery.queueing import queue_plan
from service.draft import Draft
from service.failures import error_text
from service.night.sending import deliver
from service.signing import write_brief
from service.situation import read_situation
from service.wing import Wing
from storage.database.locks import lock
from storage.database.runs import RunEvent


@dataclass(frozen=True, slots=True)
class Replanned:
    version: PlanVersion
    # The plan that the squadrons held before.
    previous: PlanVersion | None
    alerts: list[Alert]

    @property
    def moves(self) -> list[Change]:
        """The changes since the previous plan, apart from those of hours."""
        changes = plan_changes(self.previous, self.version) if self.previous else []
        return [change for change in changes if change.kind != "hours"]


def replan_now(
    wing: Wing,
    warn: Callable[[str], None],
    day: date | None = None,
    method: Method | None = None,
    time_limit: float | None = None,
    on_progress: OnProgress | None = None,
) -> Replanned:
    """Replan and deliver, at somebody's request. `warn` hears of deliveries that failed."""
    as_of = wing.as_of(day)
    version = replan(wing, as_of, method, time_limit, on_progress)
    deliver(wing, warn)
    with wing.store.reading() as records:
        previous = records.plans.get(version.previous_id) if version.previous_id else None
        return Replanned(version, previous, read_situation(records, as_of).alerts)


def replan(
    wing: Wing,
    as_of: AsOf,
    method: Method | None = None,
    time_limit: float | None = None,
    on_progress: OnProgress | None = None,
) -> PlanVersion:
    """Solve, store and queue a plan. Raises InputError if there is nothing to plan from."""
    # In turn, or a slow replan could be stored and sent after one that knew more.
    with lock(wing.store.database, "replan"):
        return _replan(wing, as_of, method or wing.settings.solver.method, time_limit, on_progress)


def _replan(
    wing: Wing,
    as_of: AsOf,
    method: Method,
    time_limit: float | None,
    on_progress: OnProgress | None,
) -> PlanVersion:
    # Taken now, so that a solve that runs past midnight does not count as one for a past date.
    today = as_of.day if as_of.whole_day else wing.now().date()
    with wing.store.reading() as records:
        situation = read_situation(records, as_of)
        draft, held = Draft.of(records, situation), situation.baseline
        same_method = held and records.runs.of_plan(held.id).method == method
    with wing.store.writing() as records:
        run_id = records.runs.start(wing.signature(), as_of.day, method)

    try:
        new = draft.solved(method, time_limit or wing.settings.solver.time_limit, on_progress)
        events = new.plan.events
        if held and same_method and _stands(held, new, wing.rules.min_gain):
            # The run keeps a failure of the solver, though the plan that stands had none.
            events = (*(event for event in events if event.kind == "solver"), *held.plan.events)
            new = replace(new, plan=held.plan, stays=held.stays, spans=held.spans)
        with wing.store.writing() as records:
            now = wing.now()
            version = records.plans.add(replace(new, made_at=now))
            events = (*events, *version.date_events)
            records.runs.note(run_id, (RunEvent(now, e.kind, e.message, e.period) for e in events))
            records.runs.end(run_id, now, plan_id=version.id)
            queue_plan(records, version, wing.delivery_options, today)
    except BaseException as error:
        _record_failure(wing, run_id, error)
        raise
    if not wing.settings.delivery.approval:
        return version
    write_brief(wing, version.id)
    return replace(version, decision=Decision("held"))


def _stands(held: PlanVersion, new: PlanVersion, min_gain: float) -> bool:
    """Whether the held plan was made from the same facts, and the new one is no real gain on it."""
    is_sound = not held.plan.solver_failed and nothing_new(new.basis, new.instance, held)
    return is_sound and not worth_a_change(new.plan, held.plan, min_gain)


def _record_failure(wing: Wing, run_id: int, error: BaseException) -> None:
    cause = error_text(error) if isinstance(error, Exception) else "it was stopped."
    # If the database is what failed, the first error is the one to report.
    with suppress(OSError), wing.store.writing() as records:
        records.runs.end(run_id, wing.now(), error=cause)
