"""One replan: read the wing, solve with no transaction open, and store and queue the plan."""

from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date

from planner.calendar.periods import AsOf
from planner.days.versions import Decision, PlanVersion, nothing_new, worth_a_change
from planner.model.plan import Event, Method
from planner.reports.alert import Alert
from planner.reports.diff import Change, plan_changes
from planner.reports.quality import fell_back
from planner.solvers.progress import OnProgress
from publishing.delivery.queueing import queue_plan
from service.draft import Draft
from service.failures import failure_of
from service.night.sending import deliver
from service.signing import write_brief
from service.situation import read_situation
from service.wing import Wing
from storage.database.locks import lock
from storage.database.runs import RunEvent
from storage.database.store import Records
from storage.what_ifs import WhatIf, WhatIfs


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
    return delivered(wing, replan(wing, as_of, method, time_limit, on_progress), as_of, warn)


def delivered(
    wing: Wing, version: PlanVersion, as_of: AsOf, warn: Callable[[str], None]
) -> Replanned:
    """Deliver what is queued, and return a new plan with the one before it and today's alerts."""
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
    with wing.store.reading() as records:
        situation = read_situation(records, as_of)
        draft, held = Draft.of(records, situation), situation.baseline
        same_method = held and records.runs.of_plan(held.id).method == method
    with wing.store.writing() as records:
        run_id = records.runs.start(wing.signature(), as_of.day, method)

    try:
        seconds = time_limit or wing.settings.solver.time_limit
        new = _as_shown(wing, draft, method, time_limit) or draft.solved(
            method, seconds, on_progress
        )
        events = new.plan.events
        if held and same_method and _stands(held, new, wing.rules.min_gain):
            # The run keeps a failure of the solver, though the plan that stands had none.
            events = (*(event for event in events if event.kind == "solver"), *held.plan.events)
            new = replace(new, plan=held.plan, stays=held.stays, spans=held.spans)
        new = draft.with_outlook(new)
        with wing.store.writing() as records:
            version = publish(wing, records, run_id, new, events, as_of)
    except BaseException as error:
        _record_failure(wing, run_id, error)
        raise
    return with_its_brief(wing, version)


def publish(
    wing: Wing,
    records: Records,
    run_id: int,
    new: PlanVersion,
    events: Iterable[Event],
    as_of: AsOf,
) -> PlanVersion:
    """Store a plan, end its run with these events, and queue it for its readers."""
    now = wing.now()
    version = records.plans.add(replace(new, made_at=now))
    events = (*events, *version.date_events)
    records.runs.note(run_id, (RunEvent(now, e.kind, e.message, e.period) for e in events))
    records.runs.end(run_id, now, plan_id=version.id)
    # A solve that runs past midnight does not count as one for a past date.
    today = as_of.day if as_of.whole_day else now.date()
    queue_plan(records, version, wing.delivery_options, today)
    return version


def with_its_brief(wing: Wing, version: PlanVersion) -> PlanVersion:
    """Write the commander's page for a stored plan that needs approval, and return that plan."""
    if not wing.settings.delivery.approval:
        return version
    write_brief(wing, version.id)
    return replace(version, decision=Decision("held"))


def shown_for(draft: Draft, what_if: WhatIf) -> PlanVersion | None:
    """Return a what-if's plan, if it was made from a draft's very facts and plan in force."""
    shown, published, now = what_if.after, draft.situation.version, draft.basis
    starts_alike = what_if.asking.starts_from == (published.id if published else None)
    if not (starts_alike and nothing_new(now, draft.instance, shown)):
        return None
    basis = replace(
        shown.basis, last_import=now.last_import, unconfirmed=now.unconfirmed, cautions=now.cautions
    )
    return replace(shown, basis=basis)


def _as_shown(
    wing: Wing, draft: Draft, method: Method, time_limit: float | None
) -> PlanVersion | None:
    """Return the plan that a what-if showed for a change which has since been recorded by hand.

    A search that is cut short may end elsewhere each time, so this is not left to solving again.
    """
    for what_if in reversed(WhatIfs(wing.home).all()):
        asking = what_if.asking
        had_its_time = asking.seconds >= (time_limit or 0) and not fell_back(what_if.after.plan)
        if asking.method == method and had_its_time and (shown := shown_for(draft, what_if)):
            return shown
    return None


def _stands(held: PlanVersion, new: PlanVersion, min_gain: float) -> bool:
    """Whether the held plan was made from the same facts, and the new one is no real gain on it."""
    is_sound = not held.plan.solver_failed and nothing_new(new.basis, new.instance, held)
    return is_sound and not worth_a_change(new.plan, held.plan, min_gain)


def _record_failure(wing: Wing, run_id: int, error: BaseException) -> None:
    # If the database is what failed, the first error is the one to report.
    with suppress(OSError), wing.store.writing() as records:
        records.runs.end(run_id, wing.now(), error=failure_of(error))
