"""How the solvers divide their time, and the sizes at which they change their approach.

Work is limited in two ways. *Time* is on the clock. *Effort* is in CP-SAT's deterministic seconds,
so a solve that its effort ends gives the same plan on any machine. A model's *size* is its
squadrons times its periods.
"""

from dataclasses import astuple, dataclass


@dataclass(frozen=True)
class _Shares:
    """Every field of this class is a share, above 0 and at most 1."""

    def __post_init__(self) -> None:
        if not all(0 < share <= 1 for share in astuple(self)):
            raise ValueError(f"{self}: a share is above 0 and at most 1")


@dataclass(frozen=True)
class TimeShares(_Shares):
    """These are shares of the time limit."""

    # Finding out which pins can hold.
    pins: float = 0.5
    # Kept back from the portfolio, for ties and for sharing out the hours.
    finishing: float = 0.1
    # The same under a short limit, and for a rolling plan: both need a moment whatever the limit.
    long_finishing: float = 0.3
    # Kept back from the last search, so that the hours can still be shared out.
    last_flows: float = 0.05
    # Of the time left: for trying to fly in full, and for the least shortfall or dip if that fails.
    flying_in_full: float = 0.7
    least_unflown: float = 0.5
    # Of the time left: for each pass through a large wing's parts, where a plan is published.
    each_round_of_parts: float = 0.5


@dataclass(frozen=True)
class EffortShares(_Shares):
    """These are shares of the effort that the time limit allows."""

    # For each set of pins that is tried.
    pin_trial: float = 1 / 8
    # The portfolio's steps. Horizon splitting may use all, and the last step has no limit.
    quick_proof: float = 0.4
    diving: float = 1
    order_of_checks: float = 0.4
    each_neighbourhood: float = 1 / 20
    # The same where several limits bind. Further runs of the annealing take what these leave.
    first_annealing: float = 0.1
    count_bound: float = 0.25
    # For each roster that is turned into a plan with flying at home.
    settling_a_roster: float = 0.01
    # For each solve that holds on to the published plan.
    stability: float = 1 / 10
    # For the plan without the officer's pins, which shows what they cost.
    pin_cost: float = 1 / 4


@dataclass(frozen=True)
class Efforts:
    """These are amounts of effort, in CP-SAT's deterministic seconds."""

    # What a slow core gets through in a second, on these models.
    per_second: float = 0.25
    # Times size²: what a proof tends to take, and what following the relaxation may take.
    proof: float = 1e-4
    lp_search: float = 2e-4
    # With many aircraft modelled one by one, a proof comes within this or hardly ever.
    proof_with_many_apart: float = 0.5
    # Times size. These improve a plan that is already good, so none is worth a proof.
    ties: float = 0.006
    ties_in_a_window: float = 0.002
    rolling_entries: float = 0.0035


@dataclass(frozen=True)
class Thresholds:
    """These are the sizes and the times at which the solvers change their approach."""

    # The largest size that is solved as one model.
    largest_model: int = 600
    # A larger wing's rolling plan is improved in parts of up to this size, or of one squadron.
    part: int = 72
    # Up to this size, a proof comes sooner than AFH1's plan would help it.
    small_model: int = 60
    # In aircraft × periods: past this, *many* are modelled one by one.
    many_apart: int = 150
    # A window of this size solves in a moment. Its length stays between the next two, in periods.
    quick_model: int = 150
    shortest_window: int = 3
    longest_window: int = 6
    # The most that a window looks past its end for the sake of due dates: in periods, and in size.
    longest_lookahead: int = 12
    largest_lookahead: int = 100
    # In seconds: a limit below this is short.
    short_limit: float = 10
    # In seconds: a limit below this does not count the first of the worker's start.
    very_short_limit: float = 3
    startup_grace: float = 1
    # In aircraft × periods: past this, that grace would only delay the heuristics' plan.
    large_fleet: int = 20_000
    # In times what it took once: kept back from a large wing's search, to even out its hours again.
    evening_reserve: float = 2
    # In seconds: how long the worker may overrun the limit before it is killed.
    overrun_grace: float = 0.3


@dataclass(frozen=True)
class DivingLimits:
    """These limit branch and bound on a linear relaxation. A *dive* branches until all is whole."""

    # Rows × simplex steps that take one unit of effort, and what starting a solve costs, in steps.
    steps_per_effort: float = 8e7
    steps_to_start: int = 60
    # In periods: how far ahead a cut follows lost hours. Further ones only slow the simplex down.
    loss_span: int = 3
    # A dive is given up once it has lost this share of the way from the bound to the best plan.
    most_loss: float = 0.5
    # Each tree gets this many times the dives of the last.
    growth: float = 1.3
    # It ends after so many solutions in a row that give no better plan.
    patience: int = 8


@dataclass(frozen=True)
class AnnealingLimits:
    """These limit the general annealing. A *cell* is one aircraft in one period."""

    # Cells × moves that take as long as one unit of effort.
    cells_per_effort: float = 9e7
    # The moves of one run, for each cell.
    most_moves: int = 400
    # It ends after so many runs that find nothing better, fewer for a rolling plan, or this
    # near to its bound.
    patience: int = 4
    patience_at_night: int = 2
    near_enough: float = 0.005
    # In cells: up to the first, the exact model is tried first. Up to the second, it is tried last.
    tiny: int = 40
    exact: int = 150
    # In cells: with deployments, past this the counts take longer to build than they have to solve.
    largest_bound: int = 4_000


@dataclass(frozen=True)
class RosterLimits:
    """These limit the roster search. A *round* is one annealing in each thread."""

    threads: int = 2
    # What a thread makes in the time of one unit of effort, and the rounds that share the effort.
    moves_per_effort: float = 5e6
    rounds: int = 5
    # For each aircraft: the moves of the first run, the most of any, and those that settle a mix.
    first_moves: int = 20_000
    most_moves: int = 500_000
    settling_moves: int = 1_000
    # An aircraft of the hardest group gets this many times the moves of one in an easy group.
    most_share: int = 12
    # It ends after so many rounds that find nothing better, or so many in all.
    patience: int = 6
    most_rounds: int = 1_000
    # The part of the time limit that is kept back from it.
    time_kept: float = 0.025
    # With flying at home, this part is kept for the general annealing, which shares that out.
    time_kept_for_home_flying: float = 0.05
    # It is tried where the missions have this share of all the flying. With more flying at home,
    # the general annealing does better.
    least_mission_share: float = 0.85


TIME, EFFORT_SHARE, EFFORT, THRESHOLD = TimeShares(), EffortShares(), Efforts(), Thresholds()
ANNEALING, DIVING, ROSTERS = AnnealingLimits(), DivingLimits(), RosterLimits()
