"""The neighbourhood: small random changes to the duties of one aircraft, or of two."""

from typing import NamedTuple

import numpy as np

from planner.model.arrays import Ints
from planner.solvers.compiled import inlined
from planner.solvers.missions.problem import (
    BEGINS,
    CALENDAR,
    CHECK_PERIODS,
    DOCKED,
    EARLY_PERIODS,
    ENDS,
    FIRST_MISSION,
    HOME,
    INHERITED,
    LEAST_STAY,
    OWED_FROM,
    RosterProblem,
)

ONE, OTHER = 0, 1
# The kinds of move. Those from SWAP_A_PERIOD to SWAP_CHECKS exchange duties between the two.
SERVE, GO_HOME, SWAP_A_PERIOD, SWAP_STAYS, SWAP_TWICE, SWAP_CHECKS, SHIFT, ADD_OR_DROP = range(8)
# In periods: the most that an exchange of stays spans, one of checks, and a shift.
STAYS_SPAN, CHECKS_SPAN, FURTHEST_SHIFT = 14, 60, 8


class RosterMove(NamedTuple):
    """A move changes the rows of two aircraft. Its arrays are by side: ONE and OTHER."""

    aircraft: Ints
    # Their rows, and the periods from `first` up to `stop` outside which those are unchanged.
    duty: Ints
    first: Ints
    stop: Ints
    # Up to here, what they have left is changed too.
    reach: Ints


@inlined
def below(count: int) -> int:
    """Draw a whole number from zero up to, but not including, `count`."""
    return int(np.random.random() * count)


@inlined
def propose(problem: RosterProblem, move: RosterMove, kinds: Ints) -> None:
    """Fill in a move of one of these kinds, drawn at random."""
    kind = kinds[below(len(kinds))]
    if kind == SERVE:
        _serve(problem, move)
    elif kind == GO_HOME:
        _go_home(move)
    elif kind >= SHIFT:
        _move_a_check(problem, move, kind == SHIFT)
    elif move.aircraft[ONE] != move.aircraft[OTHER]:
        for _ in range(2 if kind == SWAP_TWICE else 1):
            first, stop = _span(move, kind)
            _exchange(problem, move, first, stop, kind == SWAP_CHECKS)
    for side in range(2):
        if move.stop[side]:
            _drop_short_stays(problem, move, side)


@inlined
def _put(move: RosterMove, side: int, t: int, duty: int) -> None:
    """Give one side a duty in period `t`, and widen the span that the move has changed."""
    if move.duty[side, t] != duty:
        move.duty[side, t] = duty
        move.first[side], move.stop[side] = min(move.first[side], t), max(move.stop[side], t + 1)


@inlined
def _either_way() -> int:
    """Draw 1 or −1."""
    return 1 - 2 * below(2)


@inlined
def _past_the_run(move: RosterMove, t: int, step: int) -> int:
    """Find the first period from `t`, by `step`, with another duty or outside the horizon."""
    duty, outside = move.duty[ONE, t], -1 if step < 0 else move.duty.shape[1]
    for later in range(t, outside, step):
        if move.duty[ONE, later] != duty:
            return later
    return outside


@inlined
def _serve(problem: RosterProblem, move: RosterMove) -> None:
    """Make a stay one period longer, or begin one. The other aircraft may make way for it."""
    aircraft, t = move.aircraft[ONE], below(move.duty.shape[1])
    if not problem.options[aircraft, t, 0]:
        return
    duty = problem.options[aircraft, t, 1 + below(problem.options[aircraft, t, 0])]
    length = problem.duties[duty, LEAST_STAY]
    if move.duty[ONE, t] == duty:
        t, length = _past_the_run(move, t, _either_way()), 1
    ends = problem.duties[duty, ENDS]
    first = max(problem.duties[duty, BEGINS], min(t - below(length), ends - length))
    relieves = move.aircraft[OTHER] != aircraft and below(2) == 0
    for t in range(first, min(ends, first + length)):
        if move.duty[ONE, t] != DOCKED and problem.allowed[aircraft, duty, t]:
            _put(move, ONE, t, duty)
            if relieves and move.duty[OTHER, t] == duty:
                _put(move, OTHER, t, HOME)


@inlined
def _go_home(move: RosterMove) -> None:
    """Send the aircraft home for the first or the last period of one of its stays."""
    t, step = below(move.duty.shape[1]), _either_way()
    if move.duty[ONE, t] >= FIRST_MISSION:
        _put(move, ONE, _past_the_run(move, t, step) - step, HOME)


@inlined
def _span(move: RosterMove, kind: int) -> tuple[int, int]:
    """Draw the periods of an exchange. They mostly begin and end where a duty does."""
    duty, periods = move.duty, move.duty.shape[1]
    if kind == SWAP_A_PERIOD or (kind == SWAP_TWICE and below(2)):
        at = _change_of_duty(move, below(periods))
        other_end = max(0, min(periods, at + _either_way() * (1 + below(2) * below(4))))
        return min(at, other_end), max(at, other_end)
    first = _change_of_duty(move, below(periods))
    if kind != SWAP_CHECKS:
        return first, _change_of_duty(move, min(periods, first + 1 + below(2) * below(STAYS_SPAN)))
    stop = _change_of_duty(move, min(periods, first + 1 + below(CHECKS_SPAN)))
    # No check is cut in two, or joined to another.
    while first > 0 and (duty[ONE, first - 1] == DOCKED or duty[OTHER, first - 1] == DOCKED):
        first -= 1
    while stop < periods and (duty[ONE, stop] == DOCKED or duty[OTHER, stop] == DOCKED):
        stop += 1
    is_under_way = first == 0 and (duty[ONE, 0] == DOCKED or duty[OTHER, 0] == DOCKED)
    return first, first if is_under_way else stop


@inlined
def _change_of_duty(move: RosterMove, t: int) -> int:
    """Return the first period from `t` on in which either aircraft takes up another duty."""
    duty = move.duty
    for later in range(t, duty.shape[1] if t else 0):
        if duty[ONE, later] != duty[ONE, later - 1] or duty[OTHER, later] != duty[OTHER, later - 1]:
            return later
    return duty.shape[1] if t else 0


@inlined
def _exchange(
    problem: RosterProblem, move: RosterMove, first: int, stop: int, with_checks: bool
) -> None:
    """Swap the two aircraft's duties from `first` up to `stop`.

    Each keeps a mission that the other cannot serve, unless a check takes its place.
    """
    one, other = move.aircraft[ONE], move.aircraft[OTHER]
    are_alike = problem.aircraft[one, CHECK_PERIODS] == problem.aircraft[other, CHECK_PERIODS]
    for t in range(first, stop if are_alike or not with_checks else first):
        mine, theirs = move.duty[ONE, t], move.duty[OTHER, t]
        is_docked = mine == DOCKED or theirs == DOCKED
        i_may, they_may = problem.allowed[one, theirs, t], problem.allowed[other, mine, t]
        if with_checks if is_docked else i_may and they_may:
            _put(move, ONE, t, theirs if i_may else HOME)
            _put(move, OTHER, t, mine if they_may else HOME)


@inlined
def _move_a_check(problem: RosterProblem, move: RosterMove, shifts: bool) -> None:
    """Shift a check, and the next if its date asks for that. Without `shifts`, add or drop one."""
    own, periods = problem.aircraft[move.aircraft[ONE]], move.duty.shape[1]
    t = 1 + below(periods - 1)
    begins = _next_check(move, max(1, t - (periods // 3 if shifts else own[CHECK_PERIODS])))
    if begins == periods or not shifts:
        _shift(problem, move, begins, t if begins == periods else periods)
        return
    to = begins + _either_way() * (1 if below(3) else 1 + below(FURTHEST_SHIFT))
    following = _next_check(move, begins + 1)
    _shift(problem, move, begins, to)
    due = to + own[CHECK_PERIODS] + own[CALENDAR]
    opens = due - own[EARLY_PERIODS]
    if following > due or following < min(opens, periods):
        _shift(problem, move, following, min(due, max(following, opens)))


@inlined
def _next_check(move: RosterMove, t: int) -> int:
    """Find where the next check begins from period `t` on, or else the horizon's end."""
    for later in range(t, move.duty.shape[1]):
        if move.duty[ONE, later] == DOCKED and move.duty[ONE, later - 1] != DOCKED:
            return later
    return len(move.duty[ONE])


@inlined
def _shift(problem: RosterProblem, move: RosterMove, begins: int, to: int) -> None:
    """Move the check that `begins` there `to` another period, unless it would touch another.

    Past the horizon there is none, so that adds or drops one.
    """
    periods, length = move.duty.shape[1], problem.aircraft[move.aircraft[ONE], CHECK_PERIODS]
    if to < 1:
        return
    for t in range(to - 1, min(periods, to + length + 1) if to < periods else 0):
        if move.duty[ONE, t] == DOCKED and (t < begins or t >= begins + length):
            return
    for t in range(begins, min(periods, begins + length)):
        _put(move, ONE, t, HOME)
    for t in range(to, min(periods, to + length)):
        if move.duty[ONE, t] >= FIRST_MISSION and move.aircraft[ONE] != move.aircraft[OTHER]:
            _hand_over(problem, move, t, to + length)
        _put(move, ONE, t, DOCKED)


@inlined
def _hand_over(problem: RosterProblem, move: RosterMove, t: int, back: int) -> None:
    """Let the other aircraft take over a stay that a check displaces, as far as it is at home."""
    duty, other = move.duty[ONE, t], move.aircraft[OTHER]
    first, stop = _past_the_run(move, t, -1) + 1, _past_the_run(move, t, 1)
    if below(2):
        first, stop = t, min(stop, back)
    for each in range(first, stop):
        if move.duty[OTHER, each] == HOME and problem.allowed[other, duty, each]:
            _put(move, OTHER, each, duty)
            _put(move, ONE, each, HOME)


@inlined
def _drop_short_stays(problem: RosterProblem, move: RosterMove, side: int) -> None:
    """Send one side home from each stay that the move has left shorter than its least."""
    own, periods = problem.aircraft[move.aircraft[side]], move.duty.shape[1]
    begins, stop = max(0, move.first[side] - 1), min(periods, move.stop[side] + 1)
    duty = move.duty[side, begins]
    while duty >= FIRST_MISSION and begins > 0 and move.duty[side, begins - 1] == duty:
        begins -= 1
    while begins < stop:
        duty, ends = move.duty[side, begins], begins + 1
        if duty >= FIRST_MISSION:
            while ends < periods and move.duty[side, ends] == duty:
                ends += 1
            is_inherited = duty == own[INHERITED] and begins == own[OWED_FROM]
            is_short = ends - begins < problem.duties[duty, LEAST_STAY] and ends < periods
            for t in range(begins, ends if is_short and not is_inherited else 0):
                _put(move, side, t, HOME)
        begins = ends
