"""Compiled code is never stale, mends itself, and says when it cannot be kept."""

import importlib
import sys

import pytest

from planner.solvers import compiled_cache

OUTER = """
from planner.solvers.compiled import entry_point
from small_solver.inner import step

@entry_point
def answer():
    return step()
"""
INNER = """
from planner.solvers.compiled import compiled
from planner.figures import STEP

@compiled
def step():
    return STEP * {}
"""


class Install:
    """A solver in a folder that cannot hold a cache, and a constant of the planner's."""

    def __init__(self, top):
        self.package, self.figures = top / "small_solver", top / "planner" / "figures.py"
        for folder in self.package, self.figures.parent:
            folder.mkdir()
            (folder / "__pycache__").touch()
        (self.package / "outer.py").write_text(OUTER)
        self.release(step=1, factor=1)

    def release(self, step, factor):
        self.figures.write_text(f"STEP = {step}")
        (self.package / "inner.py").write_text(INNER.format(factor))

    def run(self) -> tuple[int, bool]:
        """The answer of a new start, and whether its code came from the cache."""
        self.unload()
        answer = importlib.import_module("small_solver.outer").answer
        return answer(), bool(answer.stats.cache_hits)

    def unload(self):
        compiled_cache._folder_for.cache_clear()
        for name in "small_solver", "small_solver.outer", "small_solver.inner", "planner.figures":
            sys.modules.pop(name, None)


@pytest.fixture
def install(tmp_path, monkeypatch):
    if sys.platform != "linux":
        pytest.skip("It moves the user's cache folder as Linux does.")
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(
        "planner.__path__", [*sys.modules["planner"].__path__, f"{tmp_path}/planner"]
    )
    monkeypatch.setattr(compiled_cache, "_TOP", tmp_path)
    monkeypatch.setattr(compiled_cache, "not_kept", [])
    monkeypatch.setattr("numba.config.CACHE_DIR", "")
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    yield (made := Install(tmp_path))
    made.unload()


def test_an_upgrade_of_a_read_only_install_never_runs_the_last_versions_code(install, monkeypatch):
    assert [install.run(), install.run()] == [(1, False), (1, True)]
    install.release(step=1, factor=2)
    assert install.run() == (2, False)
    install.release(step=5, factor=2)
    assert install.run() == (10, False)
    monkeypatch.setattr("llvmlite.__version__", "another")
    assert install.run() == (10, False)


def test_a_truncated_file_costs_one_compilation(install, tmp_path):
    install.run()
    for damaged in "*.nbi", "*.nbc", "outer.*.nbc":
        for file in (tmp_path / "cache").rglob(damaged):
            file.write_bytes(file.read_bytes()[:40])
        assert [install.run(), install.run()] == [(1, False), (1, True)]
    assert compiled_cache.not_kept == []


def test_with_nowhere_to_keep_it_the_code_runs_and_the_doctor_fails(install, tmp_path):
    from service.doctor import examine

    for search in "annealing", "missions":
        importlib.import_module(f"planner.solvers.{search}.search")
    (tmp_path / "cache").touch()
    assert install.run() == (1, False)
    finding = next(examine(tmp_path))
    assert finding.result == "failed" and "cannot be kept" in finding.message
    assert "NUMBA_CACHE_DIR" in finding.advice
