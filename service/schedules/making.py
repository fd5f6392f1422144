"""A reschedule reads the wing, solves with no transaction open, then stores and publishes."""

from collections.abc import Callable
from datetime import date

from planner.days.schedule import DailySchedule
from planner.days.schedule_outline import settings_digest
from planner.days.sorties.dated import squadron_schedules
from planner.days.sorties.posed import pose_schedule
from planner.errors import InputError
from planner.ledger.line import MOST_DAYS
from planner.model.plan import Method
from planner.solvers.solve_sorties import solve_sorties
from publishing.schedule.outbox import publish_schedule
from service.failures import error_text
from service.schedules.facts import read_facts
from service.wing import Wing
from storage.database.locks import lock


def reschedule(
    wing: Wing,
    warn: Callable[[str], None],
    day: date | None = None,
    days: int | None = None,
    time_limit: float | None = None,
    method: Method | None = None,
) -> DailySchedule:
    """Make, store and publish a schedule from the start of `day`, or from now.

    `warn` hears of a solver that failed, and of files that could not be written. Raises
    InputError if there is no plan.
    """
    settings = wing.settings
    days = settings.schedule.days if days is None else days
    if not 1 <= days <= MOST_DAYS:
        raise InputError(f"A schedule covers from 1 to {MOST_DAYS} days, and not {days}.")
    limit: float | None = time_limit or settings.schedule.time_limit or settings.solver.time_limit
    if (method or settings.solver.method) in ("afh1", "afh2"):
        limit = None
    # In turn, or a slow schedule could be stored and published after one that knew more.
    with lock(wing.store.database, "reschedule"):
        schedule, is_latest = _make(wing, day, days, limit)
        if schedule.failure:
            kept = "The clerk's rule made it" if schedule.method == "clerk" else "Its best is kept"
            warn(f"The solver did not finish the schedule: {schedule.failure}. {kept}.")
        for error in publish_schedule(wing.outbox, schedule, wing.zone)[:1] if is_latest else ():
            warn(
                f"Schedule {schedule.id} is stored, but not all in the outbox: {error_text(error)}"
            )
    return schedule


def _make(
    wing: Wing, day: date | None, days: int, limit: float | None
) -> tuple[DailySchedule, bool]:
    """Make and store a schedule. Also return whether no other is for a later day up to today."""
    as_of = wing.as_of(day)
    with wing.store.reading() as records:
        facts, last_entry = read_facts(records, as_of), records.schedules.last_entry()
        before = records.schedules.outline(as_of.day)
    posed, held = pose_schedule(facts, days), facts.published
    is_unchanged = before is not None and before.facts == posed.digest
    if held and is_unchanged and (limit is None or (held.method == "cpsat" and not held.failure)):
        parts, method, failure = held.squadrons, held.method, ""
    else:
        verdict, method, failure = solve_sorties(posed.problem, limit)
        parts = squadron_schedules(posed, verdict)
    heading = wing.now(), wing.rules.name, as_of.day, days, facts.version.id
    schedule = DailySchedule(0, *heading, method, parts, failure)
    with wing.store.writing() as records:
        made_from = last_entry, settings_digest(facts.rules), posed.digest
        schedule = records.schedules.add(schedule, *made_from)
        latest = records.schedules.outline(max(as_of.day, wing.now().date()))
    return schedule, latest is not None and latest.id == schedule.id
