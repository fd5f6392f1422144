"""Solves that run outside the request, one at a time, and that can be watched and cancelled."""

import secrets
import threading
import time
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass, field
from datetime import UTC, datetime
from pathlib import Path
from typing import Any, Literal, TypeAlias

from planner.errors import InputError, Refusal
from planner.solvers.progress import Progress
from service.failures import error_text
from webui.child import CancelledError, Child, Work

TaskKind: TypeAlias = Literal["replan", "adopt", "whatif", "reschedule"]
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
    progress: Progress | None = None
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
        if self.progress is None:
            return None
        spent = time.monotonic() - self.started
        return spent / (spent + self.progress.seconds_left)

    @property
    def words(self) -> str:
        if self.state == "waiting":
            return "Waiting for the solve before it."
        if (progress := self.progress) is None:
            return f"Planning for {time.monotonic() - self.started:.0f} s."
        short = f", {progress.shortfall_hours} h short" if progress.shortfall_hours else ""
        gap = max(0, progress.bound - progress.objective) / max(progress.objective, 1)
        left = f"At most {progress.seconds_left:.0f} s to go."
        return f"The best plan so far is within {gap:.1%} of the best possible{short}. {left}"


class Tasks:
    def __init__(self, home: Path) -> None:
        self._home = home
        self._tasks: dict[str, Task] = {}
        self._lock = threading.Lock()
        # One solve uses every core.
        self._runner = ThreadPoolExecutor(1, "solve")

    def start(self, kind: TaskKind, title: str, who: str, work: Work[Any]) -> Task:
        task = Task(kind, title, who)
        with self._lock:
            if sum(not each.is_over for each in self._tasks.values()) >= MOST_UNFINISHED:
                raise InputError("Too many solves are waiting. Let them end, or cancel some.")
            over = [each for each in self._tasks.values() if each.kind == kind and each.is_over]
            for old in over[: -(MOST_KEPT - 1)]:
                del self._tasks[old.id]
            self._tasks[task.id] = task
        task.ended = self._runner.submit(self._run, task, work)
        return task

    def get(self, task_id: str) -> Task:
        if (task := self._tasks.get(task_id)) is None:
            raise InputError("That solve is no longer kept. Ask for it again.")
        return task

    def all(self) -> list[Task]:
        """Oldest first."""
        with self._lock:
            return list(self._tasks.values())

    def cancel(self, task: Task) -> None:
        with self._lock:
            if task.state == "waiting":
                task.state = "cancelled"
            elif task.child:
                task.child.cancel()

    def forget(self, task: Task) -> None:
        """Cancel it, and drop its result."""
        self.cancel(task)
        with self._lock:
            self._tasks.pop(task.id, None)

    def close(self) -> None:
        for task in reversed(self.all()):
            self.cancel(task)
        self._runner.shutdown()

    def _run(self, task: Task, work: Work[Any]) -> None:
        def note(progress: Progress) -> None:
            task.progress = progress

        try:
            with self._lock:
                if task.state == "cancelled":
                    return
                task.state, task.started = "running", time.monotonic()
                task.child = child = Child(self._home, task.who, work)
            task.result, task.state = child.result(note), "done"
        except CancelledError:
            task.state = "cancelled"
        except InputError as error:
            task.problems, task.state = list(error.refusals), "refused"
        except Exception as error:
            task.problems, task.state = [error_text(error)], "failed"
        task.child = None
