"""The worker reads jobs on standard input, and writes findings on standard output."""

import gc
import os
import pickle
import queue
import signal
import threading
from dataclasses import replace
from typing import BinaryIO

from planner.child_process import pipes_to_parent
from planner.solvers.daily.job import DayJob
from planner.solvers.job import Findings
from planner.solvers.sorties.job import SortieJob
from planner.solvers.worker.process import AnyJob, first_findings


def main() -> None:
    """Load the solvers, and then do one job after another until the parent ends."""
    # The parent decides what an interrupt means.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    requests, answers = pipes_to_parent()
    from planner.solvers.daily.search import plan_by_days
    from planner.solvers.sorties.search import improve_schedule
    from planner.solvers.tasks import run

    # The imports leave many objects that every collection would otherwise walk through.
    gc.freeze()
    jobs: queue.SimpleQueue[AnyJob] = queue.SimpleQueue()
    threading.Thread(target=_listen, args=(requests, jobs), daemon=True).start()
    latest = Findings()

    def send(findings: Findings) -> None:
        """Send findings to the parent, and keep them in case the job then fails."""
        nonlocal latest
        latest = findings
        try:
            pickle.dump(findings, answers)
            answers.flush()
        except OSError:
            os._exit(0)

    # The first message says that the imports are done.
    send(latest)
    while True:
        job = jobs.get()
        latest = first_findings(job)
        try:
            if isinstance(job, DayJob):
                plan_by_days(job, send)
            elif isinstance(job, SortieJob):
                improve_schedule(job, send)
            else:
                run(job, send)
        except Exception as error:
            send(replace(latest, finished=True, failure=f"it failed with {error!r}"))


def _listen(requests: BinaryIO, jobs: "queue.SimpleQueue[AnyJob]") -> None:
    """Queue each job that arrives, and exit when the pipe closes, so no worker is orphaned."""
    try:
        while True:
            jobs.put(pickle.load(requests))
    finally:
        os._exit(0)


if __name__ == "__main__":
    main()
