"""What stands between the wing and its nightly plan, for `status` and `health`."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime, timedelta

from planner.remedies import Command, Remedy, RemedyPart
from planner.reports.alert import Alert, AlertKind
from planner.words import counted, local_time
from service.failures import in_parts
from service.night.clock import CLOCK_JUMP, CLOCK_NOTE, IF_IT_IS_RIGHT, records_from_the_future
from storage.database.daemon import DaemonState
from storage.database.store import Records

# A scheduled run that has not begun after this long was missed.
LATE = timedelta(hours=1)
_START_IT: Remedy = "Start ", Command("daemon"), "."
_TRY_AGAIN: Remedy = " Try again with ", Command("replan"), "."
_ASK_THE_DOCTOR: Remedy = " ", Command("doctor"), " checks the machine."


def night_alerts(records: Records, now: datetime | None) -> list[Alert]:
    """The alerts about runs and deliveries. Those about the daemon need `now`."""
    return _faults(records, now) + list(_for_the_officer(records))


def health_problems(records: Records, now: datetime) -> list[Alert]:
    """What keeps plans from being made and delivered as they should be."""
    problems = _faults(records, now)
    if records.daemon.state().next_run is None:
        problems.append(Alert("daemon", "No nightly run has ended yet.", remedy=_START_IT))
    return problems


def _faults(records: Records, now: datetime | None) -> list[Alert]:
    daemon, last_run = records.daemon.state(), records.runs.last_ended()
    alerts = []
    if daemon.error:
        alerts.append(
            _told("run_failed", f"The last nightly run failed: {daemon.error}", *_ASK_THE_DOCTOR)
        )
    if last_run and last_run.error and last_run.error not in (daemon.error or ""):
        alerts.append(_told("run_failed", f"The last replan failed: {last_run.error}", *_TRY_AGAIN))
    for note in records.runs.last_notes("solver"):
        alerts.append(_told("solver", note.message, *_ASK_THE_DOCTOR))
    # A later note, that the clock is as it was, ends a jump.
    for note in records.runs.last_notes(CLOCK_JUMP, CLOCK_NOTE)[-1:]:
        alerts += [_told("clock", note.message, *IF_IT_IS_RIGHT)] if note.kind == CLOCK_JUMP else []
    alerts += _in_daemon(daemon, now) if now else []
    alerts += _in_deliveries(records)
    return alerts


def _told(kind: AlertKind, stored: str, *remedy: RemedyPart) -> Alert:
    """Make an alert of a stored text, whose paths and commands are only for the terminal."""
    return Alert(kind, "", remedy=(*in_parts(stored), *remedy))


def _in_daemon(daemon: DaemonState, now: datetime) -> Iterator[Alert]:
    assert now.tzinfo
    condition = daemon.condition(now)
    if message := records_from_the_future(daemon, now):
        yield Alert("clock", message)
    elif daemon.heartbeat and condition != "running":
        what = "was stopped at" if condition == "stopped" else "has not been heard from since"
        when = local_time(daemon.heartbeat, now.tzinfo)
        yield Alert("daemon", f"The daemon {what} {when}.", remedy=_START_IT)
    elif daemon.next_run and now > daemon.next_run + LATE:
        when = local_time(daemon.next_run, now.tzinfo)
        yield Alert("daemon", f"The nightly run of {when} did not take place.", remedy=_START_IT)


def _in_deliveries(records: Records) -> Iterator[Alert]:
    failed = [delivery for delivery in records.deliveries.waiting() if delivery.error]
    for error in dict.fromkeys(delivery.error for delivery in failed):
        first, *others = (delivery for delivery in failed if delivery.error == error)
        more = f" (nor have {counted(len(others), 'other')})" if len(others) > 1 else ""
        more = more or "".join(f" nor {other.route}" for other in others)
        message = f"Plan {first.plan_id} has not reached {first.route}{more}: {error}"
        squadron = None if others else first.route.audience.squadron
        yield replace(_told("delivery", message, *_ASK_THE_DOCTOR), squadron=squadron)


def _for_the_officer(records: Records) -> Iterator[Alert]:
    for note in records.runs.last_notes(CLOCK_JUMP, CLOCK_NOTE)[-1:]:
        if note.kind == CLOCK_NOTE:
            yield Alert("clock", note.message)
    yield from (_told("inbox", note.message) for note in records.runs.last_notes("inbox"))
    for plan_id in records.deliveries.held_plans():
        brief, approve, reject = (Command(name, plan_id) for name in ("brief", "approve", "reject"))
        remedy = "Read it with ", brief, ", then decide with ", approve, " or ", reject, "."
        what = f"Plan {plan_id} has not gone out: it awaits approval."
        yield Alert("approval", what, remedy=remedy)
