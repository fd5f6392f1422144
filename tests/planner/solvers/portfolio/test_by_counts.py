"""The steps for a wing that is too large for one model. Here, that is past 20 squadron-periods."""

from dataclasses import replace

import pytest

from benchmarks.generator import generate
from planner.model.fleet import Fleet
from planner.model.instance_file import instance_from_json
from planner.model.judge import judge
from planner.solvers import tasks
from planner.solvers.job import Job
from planner.solvers.parameters import THRESHOLD


def planned(instance):
    reports = []
    tasks.run(Job(instance, "auto", 600), reports.append)
    return judge(Fleet.of(instance), reports[-1].schedule), reports[-1].bounds


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_the_optimum_lies_between_its_plan_and_its_bound(seed, monkeypatch):
    instance = instance_from_json(generate(f"steady-2x12x14-{seed}"))
    best, proof = planned(instance)
    assert proof.prove_optimal(best)

    small = replace(THRESHOLD, largest_model=20)
    monkeypatch.setattr("planner.solvers.job_state.THRESHOLD", small)
    monkeypatch.setattr("planner.solvers.portfolio.by_counts.THRESHOLD", small)
    plan, bounds = planned(instance)
    assert plan.unflown == best.unflown
    assert plan.objective <= proof.objective(best.unflown)
    assert best.objective <= bounds.objective(best.unflown) < 1.1 * best.objective
