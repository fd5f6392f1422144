"""Noticing a clock that has jumped, between two cycles or while the daemon watches."""

import sys
import time
from collections.abc import Iterator
from datetime import datetime, timedelta

from planner.calendar.clock import is_ahead
from planner.errors import Advice
from planner.remedies import Command, Remedy
from planner.words import counted
from storage.clock import flight_still_to_come
from storage.database.daemon import DaemonState
from storage.database.runs import RunEvent
from storage.database.store import Records

# The kinds of a run's events: what may have another cause or is over, and what fails `health`.
CLOCK_NOTE, CLOCK_JUMP = "clock", "clock_jump"
# A cycle that comes this much after its time may be the work of the clock.
LONG_ABSENCE = timedelta(hours=12)
# A daemon sees each jump while it runs, so a gap up to this long only means that it was off.
LONGEST_OFF = timedelta(days=60)
# The least that the daemon calls a jump. A time service corrects by less.
LEAST_JUMP = timedelta(minutes=5)
# This follows the note of a jump.
IF_IT_IS_RIGHT: Remedy = " If it is right, ", Command("replan"), " puts an end to this alert."


def clock_is_behind(records: Records, now: datetime) -> str | None:
    """Why nothing may be recorded or planned by this clock, if the logs show it to be behind."""
    if not (found := flight_still_to_come(records, now)):
        return None
    day, import_id = found
    return Advice(
        f"The clock is behind: it says {now:%Y-%m-%d %H:%M}, and flights of {day} are on record.",
        "Put it right. If it is right, take those flights back with ",
        Command("undo", import_id),
        ".",
    )


def records_from_the_future(daemon: DaemonState, now: datetime) -> str | None:
    """A warning if the last cycle or the heartbeat is dated after `now`."""
    if daemon.last_cycle and is_ahead(daemon.last_cycle, now):
        what, moment = "The last nightly run", daemon.last_cycle
    elif daemon.heartbeat and daemon.heartbeat - now > LEAST_JUMP:
        what, moment = "The daemon's heartbeat", daemon.heartbeat
    else:
        return None
    return (
        f"{what} is dated {moment.astimezone(now.tzinfo):%Y-%m-%d %H:%M}, which is still to come: "
        "the clock was ahead then, or is behind now. Check it. The next nightly run recovers."
    )


def changes_since_last_cycle(daemon: DaemonState, now: datetime) -> Iterator[RunEvent]:
    """Note a clock that has gone back, or far ahead, since the last cycle."""
    if not daemon.last_cycle:
        return
    if is_ahead(daemon.last_cycle, now):
        span = _span(daemon.last_cycle - now)
        yield RunEvent(now, CLOCK_NOTE, f"The clock has gone back {span} since the run before.")
    elif _is_unexplained(daemon, daemon.last_cycle, now):
        message = (
            f"The run before was {_span(now - daemon.last_cycle)} earlier. Unless the planner was "
            f"off, the clock has jumped ahead: check that today is {now:%Y-%m-%d}."
        )
        yield RunEvent(now, CLOCK_NOTE, message)


def _is_unexplained(daemon: DaemonState, last_cycle: datetime, now: datetime) -> bool:
    """Whether the time since the last cycle is long enough to cast doubt on the clock."""
    if daemon.heartbeat:
        return now - last_cycle > LONGEST_OFF
    return daemon.next_run is not None and now - max(daemon.next_run, last_cycle) > LONG_ABSENCE


def steady_seconds() -> float:
    """A clock that nobody can set, and that runs on while the machine sleeps."""
    if sys.platform == "linux":
        return time.clock_gettime(time.CLOCK_BOOTTIME)
    if sys.platform == "darwin":
        return time.clock_gettime(time.CLOCK_MONOTONIC)
    return time.monotonic()


class ClockWatch:
    """Detects jumps of the wall clock, by comparing it with the steady clock."""

    def __init__(self, now: datetime) -> None:
        self._first = self._last = now.timestamp() - steady_seconds()

    def jump(self, now: datetime) -> RunEvent | None:
        """The jump since the last look, if there was one."""
        offset, least = now.timestamp() - steady_seconds(), LEAST_JUMP.total_seconds()
        moved, self._last = offset - self._last, offset
        if abs(moved) < least:
            return None
        way, span = "ahead" if moved > 0 else "back", _span(timedelta(seconds=abs(moved)))
        jumped = f"The clock jumped {way} {span}, to {now:%Y-%m-%d %H:%M}"
        if abs(offset - self._first) < least:
            return RunEvent(now, CLOCK_NOTE, f"{jumped}, and is as it was before.")
        return RunEvent(now, CLOCK_JUMP, f"{jumped}. Put it right.")


def _span(length: timedelta) -> str:
    if length >= timedelta(days=2):
        return counted(round(length / timedelta(days=1)), "day")
    if length >= timedelta(hours=2):
        return counted(round(length / timedelta(hours=1)), "hour")
    return counted(round(length / timedelta(minutes=1)), "minute")
