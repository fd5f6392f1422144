"""Small problems of the daily schedule start on a Monday, with a line that works every weekday."""

from datetime import date

from planner.model.sorties.problem import Go, LimitLeft, LineAircraft, LineCheck, SortieProblem

CHECKS = {
    "quick": LineCheck("quick", 0, ("quick",)),
    "small": LineCheck("small", 1, ("small",)),
    "large": LineCheck("large", 2, ("large", "small")),
}


def go(day, start=480, minutes=120, aircraft=1, squadron="Red", **more) -> Go:
    return Go(day, squadron, f"Go {start}", start, minutes * 60, 1, aircraft, **more)


def tail(name, days, *allowances: LimitLeft, squadron="Red", **more) -> LineAircraft:
    return LineAircraft(name, squadron, allowances, tuple(CHECKS), pace=(0,) * days, **more)


def problem_of(days, goes, aircraft, slots=1, spares=0) -> SortieProblem:
    names = {each.squadron for each in (*goes, *aircraft)}
    return SortieProblem(
        today=date(2026, 3, 2),
        days=days,
        goes=tuple(sorted(goes, key=lambda each: (each.day, each.start))),
        aircraft=tuple(aircraft),
        checks=CHECKS,
        line_calendar=tuple(day for day in range(-7, days + 7) if day % 7 < 5),
        slots=slots,
        most_minutes=300,
        turn_minutes=dict.fromkeys(names, 60),
        spares=dict.fromkeys(names, spares),
    )
