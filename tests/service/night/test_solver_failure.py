"""A solver that fails leaves a plan, and says so everywhere."""

import sys
from multiprocessing.pool import ThreadPool
from types import SimpleNamespace

import pytest

from planner.solvers.worker import process
from planner.study import simulation
from tests.support.night import alerts, latest, needs_linux, night_wing

LOADED = "import os; from planner.solvers.daily import search; "
LOADED += "from planner.solvers.worker import main; "


@pytest.fixture
def home(tmp_path):
    process.stop_idle_workers()
    yield night_wing(tmp_path, '[solver]\nmethod = "auto"', wing="horizon = 3")
    process.stop_idle_workers()


def python(code):
    return sys.executable, "-c", code


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        (python("import ortools_gone"), "No module named 'ortools_gone'"),
        (("no-such-program",), "could not be started"),
        pytest.param(
            python(
                LOADED + "search.plan_by_days = lambda *_: os.kill(os.getpid(), 9); main.main()"
            ),
            "when memory runs out",
            marks=needs_linux,
        ),
    ],
    ids=["load", "start", "kill"],
)
def test_the_cause_is_logged_shown_and_fails_health(home, monkeypatch, command, cause):
    monkeypatch.setattr(process, "COMMAND", command)
    cycle, health = home.run("daemon", "--once"), home.run("health")
    assert (cycle.code, latest(home)["method"][:3], health.code) == (0, "afh", 1)
    for told in cycle.err, health.out, home.ok("log"), alerts(home, "solver")[0]:
        assert cause in told


def test_health_recovers_with_the_solver_though_nothing_else_is_new(home, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(process, "COMMAND", python("raise SystemExit(3)"))
        home.ok("daemon", "--once")
    assert "exit code 3" in home.run("health").out
    home.ok("daemon", "--once")
    assert (home.run("health").code, alerts(home, "solver")) == (0, [])


def test_a_pin_that_the_solver_could_not_check_is_recorded_with_a_warning(home, monkeypatch):
    monkeypatch.setattr(process, "COMMAND", python("raise SystemExit(3)"))
    said = home.ok("pin", "103", "2026-04", "--hours", "60", "--as-of", "2026-03-01")
    assert "not checked" in said and "exit code 3" in said
    assert len(home.state("2026-03-01").pins) == 1


def test_a_simulation_says_how_many_plans_the_solver_failed_in(home, monkeypatch):
    # In threads, since a spawned process would not see the broken command.
    threads = SimpleNamespace(Pool=lambda *_: ThreadPool(1))
    monkeypatch.setattr(
        simulation, "multiprocessing", SimpleNamespace(get_context=lambda _: threads)
    )
    monkeypatch.setattr(process, "COMMAND", python("raise SystemExit(3)"))
    command = "simulate", "--method=auto,afh1", "--runs=1", "--periods=2", "--as-of=2026-03-01"
    assert [each["solver_failures"] for each in home.json(*command)["methods"]] == [2, 0]
    said = home.ok(*command)
    assert "in 2 of 2 plans" in said and "exit code 3" in said
