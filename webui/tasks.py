"""Solves that run outside the request, one at a time, and that can be watched and cancelled."""

import secrets
import threading
import time
from collections.abc import Mapping
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass, field
from datetime import UTC, datetime
from pathlib import Path
from typing import Any, Literal, TypeAlias

from planner.errors import InputError, Refusal
from planner.solvers.progress import Progress
from service.failures import error_text, failure_advice
from webui.child import STOPPED, CancelledError, Child, Work

# "follow" makes the daily schedule of a plan that has just been approved.
TaskKind: TypeAlias = Literal[
    "replan", "adopt", "whatif", "reschedule", "follow", "night", "doctor"
]
TaskState: TypeAlias = Literal["waiting", "running", "done", "refused", "failed", "cancelled"]

MOST_UNFINISHED = 8
# Of each kind. Older results are forgotten.
MOST_KEPT = 6


@dataclass(slots=True)
class Task:
    kind: TaskKind
    title: str
    who: str
    id: str = field(default_factory=lambda: secrets.token_hex(8))
    asked_at: datetime = field(default_factory=lambda: datetime.now(UTC))
    state: TaskState = "waiting"
    # How its solve is going, or a sentence on the step that it is at.
    progress: Progress | str | None = None
    is_stopping: bool = False
    # The path of the form that asked for it, and what that held. "back" is the form's page.
    form: str = ""
    typed: Mapping[str, str] = field(default_factory=dict)
    result: Any = None
    problems: list[str | Refusal] = field(default_factory=list)
    ended: Future[None] = field(default_factory=Future)
    child: Child[Any] | None = None
    # By the monotonic clock.
    started: float = 0

    @property
    def is_over(self) -> bool:
        return self.state not in ("waiting", "running")

    @property
    def share_done(self) -> float | None:
        """Of its time limit, where the solver has said. It may well end sooner."""
        if not isinstance(self.progress, Progress):
            return None
        spent = time.monotonic() - self.started
        return spent / (spent + self.progress.seconds_left)

    @property
    def words(self) -> str:
        if self.state == "waiting":
            return "Waiting for the work before it to end."
        if self.is_stopping:
            return "Stopping. That may take a few seconds."
        if isinstance(progress := self.progress, str):
            return progress
        if progress is None:
            return f"Under way for {time.monotonic() - self.started:.0f} s."
        left = f"At most {progress.seconds_left:.0f} s to go."
        return f"It has a plan, and is looking for a better one. {left}"


class Tasks:
    def __init__(self, home: Path) -> None:
        self._home = home
        self._tasks: dict[str, Task] = {}
        self._lock = threading.Lock()
        self.is_closed = False
        # One solve uses every core.
        self._runner = ThreadPoolExecutor(1, "solve")

    def start(
        self, kind: TaskKind, title: str, who: str, work: Work[Any], *, must_run: bool = False
    ) -> Task:
        """Queue a task. Raises InputError if too many wait, unless it `must_run`."""
        task = Task(kind, title, who)
        with self._lock:
            if self.is_closed:
                raise OSError("The server is stopping.")
            unfinished = sum(not each.is_over for each in self._tasks.values())
            if unfinished >= MOST_UNFINISHED and not must_run:
                raise InputError("Too much is waiting to be planned. Let it end, or cancel some.")
            over = [each for each in self._tasks.values() if each.kind == kind and each.is_over]
            for old in over[: -(MOST_KEPT - 1)]:
                del self._tasks[old.id]
            self._tasks[task.id] = task
            task.ended = self._runner.submit(self._run, task, work)
        return task

    def get(self, task_id: str) -> Task:
        if (task := self._tasks.get(task_id)) is None:
            raise InputError("That result is no longer kept. Ask for it again.")
        return task

    def keep_form(self, address: str, form: str, typed: Mapping[str, str]) -> None:
        """If a form has led to a task's page, keep what it held, for the way back."""
        task = self._tasks.get(address.removeprefix("/tasks/"))
        # Its own Cancel leads there too.
        if task and not task.form and not form.startswith(address):
            task.form, task.typed = form, typed

    def all(self) -> list[Task]:
        """Oldest first."""
        with self._lock:
            return list(self._tasks.values())

    def cancel(self, task: Task) -> None:
        if task.kind == "night":
            raise InputError(
                "The nightly run cannot be cancelled, since it would only start again."
            )
        with self._lock:
            if task.state == "waiting":
                task.state = "cancelled"
            elif task.child:
                task.is_stopping = True
                task.child.cancel()

    def close(self) -> None:
        """Stop every task, and wait until each has put its records in order."""
        with self._lock:
            self.is_closed = True
            for child in filter(None, (task.child for task in self._tasks.values())):
                child.stop()
        self._runner.shutdown()

    def _run(self, task: Task, work: Work[Any]) -> None:
        def note(progress: Progress | str) -> None:
            task.progress = progress

        try:
            with self._lock:
                if task.state == "cancelled":
                    return
                if self.is_closed:
                    raise OSError(STOPPED)
                task.state, task.started = "running", time.monotonic()
                task.child = child = Child(self._home, task.who, work)
            task.result, task.state = child.result(note), "done"
        except CancelledError:
            task.state = "cancelled"
        except InputError as error:
            task.problems, task.state = list(error.refusals), "refused"
        except Exception as error:
            task.problems, task.state = [failure_advice(error_text(error))], "failed"
        task.child = None
