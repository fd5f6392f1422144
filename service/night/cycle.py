"""One night's work: take in the inbox, replan, deliver. Each step can be killed and run again."""

from datetime import UTC, date, datetime

from planner.calendar.clock import is_ahead
from planner.calendar.periods import DAY
from planner.reports.quality import quality
from planner.reports.schedule.wording import cover_text
from planner.words import local_time
from publishing.delivery.options import back_off
from service.failures import error_text
from service.night.clock import changes_since_last_cycle, clock_is_behind
from service.night.intake import take_in
from service.night.journal import log
from service.night.schedule import next_cycle
from service.night.sending import attempts
from service.replanning import replan
from service.schedules.making import reschedule
from service.wing import Wing
from storage.database.locks import lock
from storage.database.runs import RunEvent


def run_cycle(wing: Wing, day: date | None = None) -> bool:
    """Run a cycle now, after any under way. True if its plan is in the outbox, or held."""
    with lock(wing.store.database, "night"):
        if day:
            # A cycle for another day does not stand in for tonight's.
            failures = _plan(wing, day, [])
            return send_waiting(wing) and not failures
        with wing.store.writing() as records:
            if records.daemon.state().condition(wing.now()) != "running":
                records.daemon.update(heartbeat=None, stopped=False)
        return _counted_cycle(wing)


def run_if_due(wing: Wing) -> bool:
    """Run the cycle if it is due and no other daemon has it. True if it ran."""
    if not _is_due(wing):
        return False
    with lock(wing.store.database, "night", wait=False) as held:
        if due := held and _is_due(wing):
            _counted_cycle(wing)
        return due


def awaits_a_daemon(wing: Wing) -> bool:
    """Whether the cycle is due, and no daemon is running it."""
    if not _is_due(wing):
        return False
    with lock(wing.store.database, "night", wait=False) as is_free:
        return is_free


def record_lost_cycle(wing: Wing, began: datetime, cause: str) -> None:
    """Record the failure of a cycle whose process could not, and when to try again."""
    log.error(cause)
    with wing.store.writing() as records:
        state = records.daemon.state()
        # One that got as far as its first write has counted itself.
        attempts = state.attempts + (state.last_cycle is None or state.last_cycle < began)
        pause = back_off(attempts, wing.settings.daemon.retry_seconds)
        retry_at = wing.now().astimezone(UTC) + pause
        records.daemon.update(last_cycle=began, attempts=attempts, retry_at=retry_at, error=cause)
        records.daemon.update(next_run=next_cycle(wing, records))


def send_waiting(wing: Wing, *, only_due: bool = False) -> bool:
    """Send the queued deliveries and log each. False if the outbox could not be written."""
    filled = True
    for attempt in attempts(wing, only_due=only_due):
        unfilled = attempt.failed and attempt.is_outbox
        if unfilled:
            log.error(attempt.message)
        elif attempt.failed:
            log.warning(attempt.message)
        else:
            log.info(attempt.message)
        for warning in attempt.warnings:
            log.warning(warning)
        filled = filled and not unfilled
    return filled


def _is_due(wing: Wing) -> bool:
    with wing.store.reading() as records:
        return next_cycle(wing, records) <= wing.now()


def _counted_cycle(wing: Wing) -> bool:
    pause, now = wing.settings.daemon.retry_seconds, wing.now().astimezone(UTC)
    with wing.store.writing() as records:
        before = records.daemon.state()
        failed, behind = before.attempts, clock_is_behind(records, wing.now())
        if is_ahead(before.last_cycle, now) and not behind:
            records.imports.doubt_no_later_than(wing.now().date() - DAY)
        # A failure until it ends well, so that one that is killed is taken up again.
        retry_at = now + back_off(failed, pause)
        records.daemon.update(last_cycle=now, attempts=failed + 1, retry_at=retry_at)

    if behind:
        # It would refuse every new log as one from the future, and plan without the last flights.
        log.error(behind)
        failures = [behind]
    else:
        failures = _plan(wing, None, list(changes_since_last_cycle(before, wing.now())))

    with wing.store.writing() as records:
        if failures:
            retry_at = wing.now().astimezone(UTC) + back_off(failed + 1, pause)
            records.daemon.update(retry_at=retry_at, error=" ".join(failures))
        else:
            records.daemon.update(attempts=0, retry_at=None, error=None)
        records.daemon.update(next_run=(next_run := next_cycle(wing, records)))
        log.info(f"The next run is due at {local_time(next_run, wing.zone)}.")
    # The queue has retries of its own, so a server that is down causes no new replan.
    return send_waiting(wing) and not failures


def _plan(wing: Wing, day: date | None, notes: list[RunEvent]) -> list[str]:
    """Take in the inbox and replan. Return the failures, and keep `notes` with the run."""
    failures = []
    try:
        intake = take_in(wing, day)
        failures += intake.failures
        notes += (RunEvent(wing.now(), "inbox", message) for message in intake.notes)
        version = replan(wing, wing.as_of(day))
    except Exception as error:
        failures.append(error_text(error))
    else:
        held = " It awaits `planner approve`." if wing.settings.delivery.approval else ""
        log.info(f"Plan {version.id} as of {version.basis.day}: {quality(version.plan)}.{held}")
        with wing.store.writing() as records:
            records.runs.note(records.runs.of_plan(version.id).id, notes)
            for fault in records.runs.last_notes("solver"):
                log.error(fault.message)
        _schedule(wing, day)
    for note in notes:
        log.warning(note.message)
    for failure in failures:
        log.error(failure)
    return failures


def _schedule(wing: Wing, day: date | None) -> None:
    """Make the daily schedule. A failure must not hold up the plan, and leaves the old one."""
    try:
        with wing.store.reading() as records:
            if records.plans.id_published(wing.as_of(day).day) is None:
                # It would tell the squadrons of a first plan that nobody has approved.
                return
        made = reschedule(wing, log.warning, day)
    except Exception as error:
        log.error(f"No schedule was made: {error_text(error)}")
    else:
        log.info(f"Schedule {made.id} from {made.as_of}: {cover_text(made)}")
