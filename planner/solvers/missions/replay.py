"""One aircraft's changed row, followed until it agrees with the old one again."""

from planner.solvers.compiled import inlined
from planner.solvers.missions.problem import (
    CALENDAR,
    DOCKED,
    EARLY_HOURS,
    EARLY_PERIODS,
    FIRST_DUE,
    FIRST_HOURS,
    HOME,
    INHERITED,
    INTERVAL,
    OWED_FROM,
    OWED_UNTIL,
    DutyRows,
    RosterProblem,
)

# In place of a period: the row breaks a rule.
BROKEN = -1


@inlined
def replay(
    problem: RosterProblem,
    old: DutyRows,
    aircraft: int,
    new: DutyRows,
    side: int,
    first: int,
    stop: int,
) -> tuple[int, int, int]:
    """Fill in the row `side` of `new`, whose duties differ only from `first` up to `stop`.

    Returns the period where it ended, or BROKEN, and how the hours overflown and the periods
    overdue have changed.
    """
    own, periods = problem.aircraft[aircraft], new.duty.shape[1]
    left = old.left[aircraft, first - 1] if first else own[FIRST_HOURS]
    due = old.due[aircraft, first - 1] if first else own[FIRST_DUE]
    overflown = overdue = 0
    for t in range(first, periods):
        duty, beyond = new.duty[side, t], 0
        if duty == DOCKED:
            enters = t > 0 and new.duty[side, t - 1] != DOCKED
            # Hours below zero are no reason to enter, or the row could never get out of that.
            by_hours = left >= 0 and left <= own[EARLY_HOURS]
            if enters and t < due - own[EARLY_PERIODS] and not by_hours:
                return BROKEN, 0, 0
            left, due = own[INTERVAL], t + 1 + own[CALENDAR]
        elif duty != HOME:
            if t >= due:
                return BROKEN, 0, 0
            hours = problem.hours[duty, t]
            left -= hours
            if left < problem.min_hours:
                flown_out = (
                    left == 0 < hours and t + 1 < periods and new.duty[side, t + 1] == DOCKED
                )
                beyond = 0 if flown_out else min(hours, problem.min_hours - left)
        new.left[side, t], new.due[side, t], new.overflown[side, t] = left, due, beyond
        new.gives[side, t] = left if t < due else 0
        overflown += beyond - old.overflown[aircraft, t]
        overdue += int(t >= due) - int(t >= old.due[aircraft, t])
        if t >= stop and left == old.left[aircraft, t] and due == old.due[aircraft, t]:
            return t + 1, overflown, overdue
    return periods, overflown, overdue


@inlined
def keeps_its_inherited_stay(
    problem: RosterProblem,
    old: DutyRows,
    aircraft: int,
    new: DutyRows,
    side: int,
    first: int,
    stop: int,
) -> bool:
    """Say whether a row serves out the stay that began before the plan, as far as it can fly it.

    `new` is filled in from `first` up to `stop`.
    """
    own = problem.aircraft[aircraft]
    for t in range(own[OWED_FROM], own[OWED_UNTIL]):
        duty = new.duty[side, t]
        if duty != own[INHERITED]:
            gives = new.gives[side, t] if first <= t < stop else old.gives[aircraft, t]
            bank = gives + problem.hours[duty, t]
            is_allowed = problem.allowed[aircraft, own[INHERITED], t] and duty != DOCKED
            return not (is_allowed and bank >= max(1, problem.hours[own[INHERITED], t]))
    return True
