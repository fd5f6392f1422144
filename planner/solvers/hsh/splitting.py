"""Horizon splitting: one window after another, going back when a window has no solution."""

import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, repeat

import numpy as np

from planner.model.fleet import Fleet
from planner.model.judge import Verdict, judge
from planner.model.objective import Measures
from planner.model.plan import Event
from planner.model.schedule import Schedule
from planner.model.shortfall import describe_shortfall
from planner.model.uncovered import cover_events
from planner.model.unflown import Unflown
from planner.solvers.bounds import Bounds
from planner.solvers.cpsat.objectives import Score
from planner.solvers.cpsat.optimise import optimise
from planner.solvers.cpsat.search import Search
from planner.solvers.cpsat.ties import break_ties
from planner.solvers.parameters import EFFORT, THRESHOLD
from planner.solvers.tails.plans import staggered, warm_start
from planner.solvers.tails.reserves import keeping_reserves

# A shortfall is accepted once this many windows have been undone for it in vain.
MOST_UNDONE = 3
# A window is only part of a plan, so the last fraction of its score is not worth a repair.
SLACK = 0.005


@dataclass(frozen=True, slots=True)
class _Window:
    """This is a solved window: its periods as a fleet, and its plan."""

    fleet: Fleet
    plan: Verdict
    # The worst of this window and all before it.
    measures: Measures

    @property
    def stop(self) -> int:
        """Return the index of the first period after the window."""
        return self.fleet.offset + self.fleet.periods


class HorizonSplitting:
    """This solves window after window, each with `lookahead` periods that the next decides anew.

    It looks further where a check falls due by date beyond it.

    `on_window` is called with the periods decided so far, any bounds and each backtrack.
    """

    def __init__(
        self,
        fleet: Fleet,
        deadline: float,
        effort: float,
        lookahead: int,
        on_window: Callable[[Schedule | None, Bounds, Sequence[Event]], None],
    ) -> None:
        self.fleet, self.deadline, self.on_window = fleet, deadline, on_window
        self.effort_per_period, self.lookahead = effort / fleet.periods, lookahead
        if fleet.deployments:
            # No stay is begun that a later window could not see through.
            self.lookahead = max(lookahead, int(fleet.deployments.least_stay.max(initial=1)) - 1)
        self.solved: list[_Window] = []
        self._ceiling: Measures | None = None

    def run(self, lengths: Sequence[int], ceiling: Measures | None = None) -> Schedule | None:
        """Return the whole plan, or None if time ran out first.

        No window aims above the `ceiling`.
        """
        self._ceiling = ceiling
        for stop in _stops(lengths, self.fleet.periods):
            window, settled = self._solve(self.solved, stop)
            kept = self.solved
            if settled and (not window or window.plan.unflown.total):
                kept, window = self._backtrack(window, stop)
            if not window:
                return None
            self.solved = [*kept, window]
            self.on_window(self._schedule(), Bounds(), ())
        return self._schedule()

    def _backtrack(self, failed: _Window | None, stop: int) -> tuple[list[_Window], _Window | None]:
        """Undo windows one by one, solving them again together with the one that failed."""
        best, cause = (self.solved, failed), _cause(failed)
        name = self._name(self.solved[-1].stop if self.solved else 0, stop)
        for undone in range(1, len(self.solved) + 1):
            if best[1] and (undone > MOST_UNDONE or not best[1].plan.unflown.total):
                break
            kept, last = self.solved[:-undone], self.solved[-undone]
            window, _ = self._solve(kept, stop)
            helps = window and (not best[1] or _unflown(kept, window) < _unflown(*best))
            message = (
                f"The window of {name} has no solution. {cause} Undid "
                f"{self._name(last.fleet.offset, last.stop)} and solved "
                f"{self._name(last.fleet.offset, stop)} as one: "
                f"{'that helped' if helps else 'no gain'}."
            )
            event = Event("backtrack", self.solved[-1].stop + 1, message)
            self.on_window(self._schedule(), Bounds(), [event])
            if helps:
                best = kept, window
        return best

    def _solve(self, before: list[_Window], stop: int) -> tuple[_Window | None, bool]:
        """Solve from the end of `before` up to `stop`, and say whether that answer is final."""
        if time.monotonic() >= self.deadline:
            return None, False
        last = before[-1] if before else None
        start = last.plan.states[-1] if last else self.fleet.start
        first = last.stop if last else 0
        fleet = self.fleet.window(first, stop, start)
        lookahead = max(self.lookahead, _lookahead_for_dates(self.fleet, fleet))
        seen = self.fleet.window(first, stop + lookahead, start)
        # The objective sees only the worst period, so beating an earlier window is worth nothing.
        score = Score(fleet.instance, ceiling=last.measures if last else self._ceiling)
        search, effort = Search(seen, self.deadline), self.effort_per_period * fleet.periods
        optimum = optimise(search, score, effort, warm_start(seen), slack=SLACK)
        if not (last or self._ceiling):
            # What no plan can do in the first periods, none can do over the horizon.
            self.on_window(self._schedule(), optimum.bounds, ())
        if not optimum.plan:
            return None, optimum.proven
        richest = break_ties(search, score, optimum.plan, effort=EFFORT.ties_in_a_window)
        plan = judge(fleet, keeping_reserves(staggered, seen, richest).schedule[: fleet.periods])
        return _Window(fleet, plan, score.counted(plan)), True

    def _schedule(self) -> Schedule | None:
        """Join the windows solved so far, or return None if there are none."""
        return Schedule.joined([w.plan.schedule for w in self.solved]) if self.solved else None

    def _name(self, first: int, stop: int) -> str:
        """Name the periods from `first` up to `stop`, for a message."""
        name = self.fleet.period_name
        return name(first) if stop == first + 1 else f"{name(first)} to {name(stop - 1)}"


def usual_window(fleet: Fleet) -> int:
    """Return a window's length in periods that solves in a moment."""
    length = THRESHOLD.quick_model // fleet.squadrons
    return min(THRESHOLD.longest_window, max(THRESHOLD.shortest_window, length))


def _lookahead_for_dates(whole: Fleet, window: Fleet) -> int:
    """Return the periods to look on, to see one that enters in the window come back and fly.

    A window alone sees only what an entry costs. It would leave every aircraft until its date,
    and they would then queue for the docks.
    """
    left = whole.periods - (window.offset - whole.offset)
    is_dated = np.minimum(window.start.periods_left, window.calendar) <= left
    if not (whole.binding.one_check and is_dated.any()):
        return 0
    pace = np.minimum(whole.work_cap.max(axis=0), whole.station_hours.max()).clip(min=1)
    stay = int(np.ceil(whole.check_work / pace)[is_dated].max())
    room = THRESHOLD.largest_lookahead // whole.squadrons
    return min(stay + usual_window(whole) // 2, THRESHOLD.longest_lookahead, room)


def _stops(lengths: Sequence[int], periods: int) -> Iterator[int]:
    """Yield where each window ends. The last of the lengths repeats."""
    stop = 0
    for length in chain(lengths, repeat(lengths[-1])):
        yield (stop := min(periods, stop + length))
        if stop == periods:
            return


def _cause(failed: _Window | None) -> str:
    """Say why a window has no plan that flies in full."""
    if not failed:
        return "Its pins or its docks cannot be kept from where the last window ended."
    if not (failed.plan.short + failed.plan.dip).any():
        return cover_events(failed.fleet, failed.plan)[0].message
    t, squadron = (int(index[0]) for index in (failed.plan.short + failed.plan.dip).nonzero())
    return describe_shortfall(failed.fleet, failed.plan, t, squadron)


def _unflown(kept: list[_Window], last: _Window | None) -> Unflown:
    """Sum what these windows leave unflown."""
    each = [window.plan.unflown for window in (*kept, last) if window]
    return Unflown(sum(one.shortfall for one in each), sum(one.dip for one in each))
