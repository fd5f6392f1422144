"""Variables for whether one aircraft is past its date, and what it then still counts for."""

from collections.abc import Sequence

from ortools.sat.python.cp_model import CpModel, IntVar

from planner.solvers.cpsat.counts.expressions import Amount


def past_a_date(
    model: CpModel, name: str, first: int, calendar: int, renewals: Sequence[IntVar]
) -> list[Amount]:
    """Return whether an aircraft is past a date as each period begins, and after the last.

    The date is `first` periods on, and then a `calendar` after each renewal.
    """
    return [
        _is_past(model, f"{name}[{t}]", first <= t, renewals[:t], max(0, calendar))
        for t in range(len(renewals) + 1)
    ]


def unless_overdue(
    model: CpModel, name: str, overdue: Sequence[Amount], amounts: Sequence[IntVar], top: int
) -> list[Amount]:
    """Return terms that are at most each amount, and zero where the aircraft is overdue."""
    counted: list[Amount] = []
    for t, (flag, amount) in enumerate(zip(overdue, amounts, strict=True)):
        if isinstance(flag, int):
            counted.append(0 if flag else amount)
        else:
            counted.append(model.new_int_var(0, top, f"{name}[{t}]"))
            model.add(counted[-1] <= amount)
            model.add(counted[-1] <= top * (1 - flag))
    return counted


def _is_past(
    model: CpModel, name: str, first_has_passed: bool, renewals: Sequence[IntVar], calendar: int
) -> Amount:
    """Return a flag that a date has passed, and no renewal is recent enough to set a later one."""
    expired = max(0, len(renewals) - calendar)
    old, recent = renewals[:expired], renewals[expired:]
    if not first_has_passed and not old:
        return 0
    if first_has_passed and not recent:
        return 1
    past = model.new_bool_var(name)
    model.add_bool_and([~each for each in recent]).only_enforce_if(past)
    if first_has_passed:
        model.add_bool_or([past, *recent])
    else:
        model.add_bool_or(old).only_enforce_if(past)
        for each in old:
            model.add_bool_or([past, ~each, *recent])
    return past
