"""What the steps of a portfolio share."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from planner.model.judge import Verdict
from planner.model.plan import Event
from planner.solvers.cpsat.search import Search
from planner.solvers.finishing.steps import Refiner, finished
from planner.solvers.hsh.splitting import usual_window
from planner.solvers.job_state import JobState
from planner.solvers.parameters import THRESHOLD


@dataclass
class Portfolio:
    """This is what the steps share: their budget, and the best plan so far."""

    state: JobState
    search: Search
    effort: float
    best: Verdict | None
    # What found the best plan.
    method: str = "cpsat"
    # The plans that the search for an order of checks came across.
    ordered: list[Verdict] = field(default_factory=list)
    has_dived: bool = False
    # Of the annealing, which seeds each by its number.
    runs: int = 0

    def offer(self, plan: Verdict | None, method: str) -> None:
        """Keep a plan, and the name of its method, if it ranks above the best so far."""
        if plan and (not self.best or plan.rank > self.best.rank):
            self.best, self.method = plan, method

    def publish(self, refiner: Refiner, plan: Verdict) -> None:
        """Take a plan through the finishing pass, and report the result as the job's answer."""
        job = self.state.job
        moves_entries = job.task != "hsh" or bool(job.instance.published)
        self.report_final(*finished(refiner, plan, moves_entries=moves_entries))

    def report_final(self, plan: Verdict, remarks: Sequence[Event] = ()) -> None:
        """Report a plan as the job's answer, with the events that are true only of it."""
        assert self.best
        self.state.report(
            schedule=plan.schedule,
            method=self.method,
            remarks=remarks,
            settled=self.is_proven,
            best_rank=self.best.rank,
        )

    @property
    def is_proven(self) -> bool:
        """Say whether the bounds prove the best plan optimal."""
        return self.state.bounds.prove_optimal(self.best)

    @property
    def as_one_model(self) -> bool:
        """Say whether the whole horizon may be tried first, as it may unless windows were given."""
        return self.state.fits_one_model and not self.state.job.windows

    @property
    def windows(self) -> tuple[int, ...]:
        """Return the window lengths that the user gave, or else the usual one."""
        return self.state.job.windows or (usual_window(self.state.fleet),)

    @property
    def windows_may_help(self) -> bool:
        """Say whether windows could gain anything.

        In a small model they find nothing that a good order of checks has missed.
        """
        is_small = self.state.size <= THRESHOLD.small_model
        order_is_best = any(plan is self.best for plan in self.ordered)
        return not (self.is_proven or (is_small and order_is_best))
