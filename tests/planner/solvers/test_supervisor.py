"""There is always a plan, whatever becomes of the worker."""

import sys
import time
from contextlib import nullcontext
from types import SimpleNamespace
from unittest.mock import Mock

import pytest

from benchmarks.generator import generate
from planner.model.instance_file import instance_from_json
from planner.solvers import supervisor, tasks
from planner.solvers.afh.backtracking import afh
from planner.solvers.job import Job
from planner.solvers.worker import process, watch
from tests.support.instances import messages, solved

DATA = generate("steady-3x8x12-1")
# The real worker, with a fault that strikes when it has sent findings that meet a condition.
FAULTY = """
import os, time
from planner.solvers import tasks
from planner.solvers.worker import main

def faulty(job, send, run=tasks.run):
    def send_then_fail(findings):
        send(findings)
        if {when}:
            {fault}
    run(job, send_then_fail)

tasks.run = faulty
main.main()
"""


@pytest.fixture
def worker_runs(monkeypatch):
    process.stop_idle_workers()
    yield lambda code: monkeypatch.setattr(process, "COMMAND", (sys.executable, "-c", code))
    process.stop_idle_workers()


def best_heuristic():
    plans = (solved(DATA, heuristic) for heuristic in ("afh1", "afh2"))
    return max(plans, key=lambda plan: (-plan.shortfall_hours, plan.objective))


@pytest.mark.parametrize(
    ("code", "cause"),
    [("import time; time.sleep(600)", "Time ran out"), ("import os; os._exit(9)", "process died")],
)
def test_a_worker_that_never_answers_leaves_the_better_heuristics_plan(worker_runs, code, cause):
    worker_runs(code)
    plan, heuristic = solved(DATA, time_limit=0.5), best_heuristic()
    assert (plan.method, plan.aircraft) == (heuristic.method, heuristic.aircraft)
    assert plan.bound >= plan.objective
    assert cause in messages(plan, "fallback")[0]


@pytest.mark.long
@pytest.mark.parametrize(
    ("fault", "seconds"), [("os._exit(9)", 60), ("1 / 0", 60), ("time.sleep(600)", 5)]
)
def test_a_worker_that_dies_or_hangs_loses_no_plan_that_it_had_found(worker_runs, fault, seconds):
    worker_runs(FAULTY.format(when="findings.schedule", fault=fault))
    shown = []
    plan = solved(DATA, time_limit=seconds, on_progress=shown.append)
    assert plan.objective > best_heuristic().objective
    assert "Its best plan so far is kept" in messages(plan, "fallback")[0]
    if "sleep" in fault:
        assert shown[-1].objective == plan.objective <= shown[-1].bound


def test_the_solved_windows_are_kept_and_a_heuristic_finishes_the_horizon(worker_runs):
    nearly_done = "findings.first_periods and len(findings.first_periods) == 11"
    worker_runs(FAULTY.format(when=nearly_done, fault="os._exit(9)"))
    plan = solved(DATA, "hsh", window=11)
    assert plan.method.startswith("hsh+afh")
    assert "from period 12 on, after the windows already solved" in messages(plan, "fallback")[0]


def test_a_large_fleet_with_a_short_limit_does_not_wait_past_it_for_the_worker(monkeypatch):
    def never_ready(worker, until):
        waits.append(until - time.monotonic())
        return False

    waits = []
    monkeypatch.setattr(process.Worker, "wait_until_ready", never_ready)
    plan = solved(generate("steady-20x25x48-1"), time_limit=1)
    assert plan.method.startswith("afh") and max(waits) <= 1


def test_a_plan_that_came_while_the_heuristics_used_up_the_time_is_not_lost(monkeypatch):
    clock, unread, reports = SimpleNamespace(monotonic=lambda: 0), [], []
    tasks.run(Job(instance_from_json(DATA), "auto", 60), reports.append)

    def slow_afh(fleet, heuristic, deadline):
        clock.monotonic, unread[:] = lambda: 600, reports
        return afh(fleet, heuristic)

    worker = Mock(follow=lambda until: iter(unread))
    monkeypatch.setattr(watch, "borrowed_worker", lambda: nullcontext(worker))
    monkeypatch.setattr(supervisor, "time", clock)
    monkeypatch.setattr(watch, "time", clock)
    monkeypatch.setattr(supervisor, "afh", slow_afh)
    assert solved(DATA).proven
