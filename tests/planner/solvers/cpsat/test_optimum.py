"""Every method against the independent model, on tiny fleets."""

import pytest

from tests.support.instances import messages, solved, tiny
from tests.support.long import long_after
from tests.support.oracle import optimum, replayed

CASES = [
    *({"seed": seed} for seed in range(20)),
    *({"seed": seed, "real_fleet": True} for seed in range(100, 140)),
    *({"seed": seed, "real_fleet": True, "pins": True} for seed in range(200, 230)),
]


@pytest.mark.parametrize(
    "case",
    long_after(12, sorted(CASES, key=lambda case: case["seed"] % 100), soak_after=36),
    ids=lambda case: str(case["seed"]),
)
def test_plans_obey_the_rules_and_optimal_means_what_the_independent_model_finds(case):
    data = tiny(**case)
    best, unpinned = optimum(data), data | {"pins": []}
    for method in ("auto", "cpsat", "hsh", "afh1", "afh2"):
        plan = solved(data, method, window=2 if method == "hsh" else None)
        figures = plan.shortfall_hours, plan.objective
        rules = unpinned if messages(plan, "pin") else data
        assert replayed(rules, plan.to_json()) == figures, method
        assert not messages(plan, "fallback")
        if not best:
            assert messages(plan, "pin")
        elif method in ("auto", "cpsat"):
            assert figures == best
            assert (plan.shortfall_bound, plan.bound) == pytest.approx(best, rel=1e-4)
        elif method == "hsh":
            assert plan.shortfall_bound <= best[0]
            assert plan.bound >= best[1]
