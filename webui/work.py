"""The calls that run in a child process, each with the wing and a callback for its progress."""

import threading
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TypeVar

from planner.days.schedule import DailySchedule
from planner.solvers.progress import OnProgress
from saved_tables.kinds import KindName, kind_named
from saved_tables.reader import is_workbook
from service import backups, pins
from service.doctor import Finding, examine
from service.failures import error_text, failure_advice
from service.ingest import export_table
from service.night.cycle import run_if_due
from service.replanning import Replanned, replan_now
from service.schedules import making
from service.studies import kept
from service.studies.subject import live_subject
from service.studies.trying import try_again
from service.studies.whatif import Question, answer
from service.uploads import Instructions, Upload
from service.wing import Wing
from webui.child import Child, OnStep, Work

T = TypeVar("T")

# Reading a file takes many times its size in memory, which a process never gives back.
LARGEST_READ_IN_THE_SERVER = 300_000
_LARGE_FILES_AT_ONCE = threading.Semaphore(2)


def replan_alone(wing: Wing, on_progress: OnProgress) -> tuple[Replanned, list[str]]:
    """Return the new plan, and any warnings about its delivery."""
    warnings: list[str] = []
    return replan_now(wing, warnings.append, on_progress=on_progress), warnings


def replan(wing: Wing, on_step: OnStep) -> tuple[Replanned, list[str]]:
    """Replan, and make the daily schedule if the plan goes out. Return it, and any warnings."""
    done, warnings = replan_alone(wing, on_step)
    return done, warnings + schedule_under(done.version.id, wing, on_step)


def schedule_under(plan_id: int, wing: Wing, on_step: OnStep) -> list[str]:
    """Make the daily schedule if that plan is in force. A failure is only one of the warnings."""
    with wing.store.reading() as records:
        if records.plans.id_published(wing.as_of().day) != plan_id:
            return []
    on_step(f"Plan {plan_id} has gone out. Its daily schedule is being made.")
    try:
        return reschedule(wing, on_step)[1]
    except Exception as error:
        return [failure_advice(f"No schedule was made: {error_text(error)}")]


def reschedule(
    wing: Wing, _: OnProgress, days: int | None = None
) -> tuple[DailySchedule, list[str]]:
    """Return the new daily schedule, and any warnings about its making."""
    warnings: list[str] = []
    return making.reschedule(wing, warnings.append, days=days), warnings


def pin_trial(request: pins.PinRequest, wing: Wing, on_progress: OnProgress) -> int:
    """Plan a pin as a what-if, and return its number."""
    return _number_of(pins.try_pin(wing, request, on_progress))


def what_if(question: Question, wing: Wing, on_progress: OnProgress) -> int:
    """Plan a what-if, and return its number."""
    return _number_of(answer(live_subject(wing), question, on_progress).what_if)


def what_if_again(number: int, wing: Wing, on_progress: OnProgress) -> int:
    """Plan a kept what-if on the wing as it is now, and return its new number."""
    return _number_of(try_again(wing, number, wing.as_of(), None, on_progress))


def _number_of(what_if: kept.WhatIf | None) -> int:
    if what_if is None or what_if.number is None:
        raise OSError("The answer could not be kept: the wing's folder is full or read-only.")
    return what_if.number


def adopt(number: int, wing: Wing, on_step: OnStep) -> tuple[Replanned, int, list[str]]:
    """Return the adopted plan, the import with its change, and any warnings about its delivery."""
    warnings: list[str] = []
    done, import_id = kept.adopt(wing, number, warnings.append)
    return done, import_id, warnings + schedule_under(done.version.id, wing, on_step)


def night(wing: Wing, _: OnProgress) -> None:
    """Run the nightly cycle, unless another daemon has taken it meanwhile."""
    run_if_due(wing)


def doctor(wing: Wing, _: OnProgress) -> list[Finding]:
    return list(examine(wing.home))


def back_up(wing: Wing, file: Path) -> None:
    """Write the backup that a browser may download."""
    _apart(wing, partial(_back_up, file))


def _back_up(file: Path, wing: Wing, _: OnProgress) -> None:
    backups.back_up_to_carry(wing, file)


def with_file(
    action: Callable[[Wing, Upload, Instructions], T],
    wing: Wing,
    upload: Upload,
    said: Instructions,
) -> T:
    """Preview or record a file: here if it is a small text, and else in a child."""
    # A small workbook may unpack to any size.
    if upload.path.stat().st_size <= LARGEST_READ_IN_THE_SERVER and not is_workbook(upload.path):
        return action(wing, upload, said)
    return _apart(wing, partial(_with_file, action, upload, said))


def _with_file(
    action: Callable[[Wing, Upload, Instructions], T],
    upload: Upload,
    said: Instructions,
    wing: Wing,
    _: OnProgress,
) -> T:
    return action(wing, upload, said)


def export(wing: Wing, kind: KindName, file: Path) -> None:
    """Write a table to a file. The logs of years are too large to hold in the server."""
    if kind_named(kind).rows.is_log:
        _apart(wing, partial(_export, kind, file))
    else:
        export_table(wing, kind, file)


def _export(kind: KindName, file: Path, wing: Wing, _: OnProgress) -> None:
    export_table(wing, kind, file)


def _apart(wing: Wing, work: Work[T]) -> T:
    with _LARGE_FILES_AT_ONCE:
        return Child(wing.home, wing.signature().who, work).result()
