"""The steps of `auto`, `cpsat` and `hsh`. Each looks for a better plan or a better bound.

Which steps a wing gets depends on the limits that can bind within its horizon. parameters.py has
their shares of the effort, and the sizes at which they apply.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from planner.model.fleet import Fleet
from planner.model.judge import Verdict
from planner.solvers.job_state import JobState
from planner.solvers.portfolio import by_annealing, by_counts
from planner.solvers.portfolio.state import Portfolio


@dataclass(frozen=True)
class Approach:
    """An approach is one way to plan a wing, from the first plan to the one that is published."""

    # By method.
    steps: Mapping[str, Sequence[Callable[[Portfolio], None]]]
    # Turns the best plan into the one to publish, and reports it.
    finish: Callable[[Portfolio, Verdict], None]
    # Makes one search, with this effort, for a better plan of another fleet of the same job.
    improve: Callable[[JobState, Fleet, Verdict, float], Verdict | None]

    def run_steps(self, portfolio: Portfolio) -> None:
        """Take each step of the job's method in turn."""
        for step in self.steps[portfolio.state.job.task]:
            step(portfolio)
        if portfolio.method == "afh1" and portfolio.is_proven:
            portfolio.method = "cpsat"


BY_COUNTS = Approach(
    {
        "auto": [
            by_counts.start_from_afh1,
            by_counts.try_for_a_quick_proof,
            by_counts.search_the_order_of_checks,
            by_counts.dive_if_the_plan_falls_short,
            by_counts.split_the_horizon,
            by_counts.dive,
            by_counts.split_again_and_bound_a_large_wing,
            by_counts.improve_window_by_window,
            by_counts.spend_the_time_left_on_one_model,
        ],
        "cpsat": [
            by_counts.start_from_afh1,
            by_counts.search_the_order_of_checks,
            by_counts.spend_the_time_left_on_one_model,
        ],
        "hsh": [by_counts.split_the_horizon_as_published],
    },
    by_counts.finish,
    by_counts.improve_once,
)
BY_ANNEALING = Approach(
    {
        "auto": [
            by_annealing.start_from_afh1,
            by_annealing.solve_a_tiny_wing_exactly,
            by_annealing.anneal_the_roster_if_missions_prevail,
            by_annealing.anneal_briefly,
            by_annealing.bound_by_counts,
            by_annealing.anneal_again_and_again,
            by_annealing.bound_again_if_more_is_flown,
            by_annealing.solve_a_small_wing_exactly,
        ],
        "cpsat": [
            by_annealing.start_from_afh1,
            by_annealing.bound_by_counts,
            by_counts.spend_the_time_left_on_one_model,
        ],
        "hsh": [by_counts.split_the_horizon_as_published],
    },
    by_annealing.finish,
    by_annealing.improve_once,
)


def approach_for(fleet: Fleet) -> Approach:
    """Choose counts where only one check can bind, since they then give a plan; else annealing."""
    return BY_COUNTS if fleet.binding.one_check else BY_ANNEALING
