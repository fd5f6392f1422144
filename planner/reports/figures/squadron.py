"""Where a squadron stands today: its aircraft, its flowchart, its bank and its flying."""

from dataclasses import dataclass

from planner.reports.figures.wing_view import WingView
from planner.units import SECONDS_PER_HOUR, Hours, to_hours


@dataclass(frozen=True, slots=True)
class Flowchart:
    """The aircraft that have hours to fly, fewest first."""

    squadron: str
    interval: Hours
    tails: tuple[str, ...]
    hours: tuple[Hours, ...]

    @property
    def diagonal(self) -> list[Hours]:
        """What each would have left if they were evenly staggered."""
        count = len(self.tails)
        return [place * self.interval / count for place in range(1, count + 1)]

    @property
    def top(self) -> Hours:
        """The top of the chart: the interval, or more if an aircraft was extended."""
        return max((self.interval, *self.hours))


@dataclass(frozen=True, slots=True)
class SquadronSummary:
    aircraft: int
    # Neither grounded, away, down, nor overdue.
    available: int
    bank: Hours
    # The bank of the same aircraft on the diagonal.
    ideal_bank: Hours
    # In the present period.
    flown: Hours
    required: Hours
    required_so_far: Hours


def flowchart(view: WingView, squadron: str) -> Flowchart:
    listed = sorted(filter(view.in_date, view.members(squadron)), key=lambda a: a.residual_hours)
    return Flowchart(
        squadron,
        to_hours(view.checks[squadron].interval_hours),
        tuple(each.tail for each in listed),
        tuple(each.residual_hours / SECONDS_PER_HOUR for each in listed),
    )


def squadron_summary(view: WingView, squadron: str | None) -> SquadronSummary:
    """The summary of one squadron or, for None, of the wing."""
    names, members = view.names(squadron), view.members(squadron)
    charts = [flowchart(view, name) for name in names]
    required = sum(view.required.get(name, 0) for name in names) / SECONDS_PER_HOUR
    return SquadronSummary(
        aircraft=len(members),
        available=sum(map(view.is_fit, members)),
        bank=sum(view.banks[each.tail] for each in members if view.in_date(each))
        / SECONDS_PER_HOUR,
        ideal_bank=sum(sum(chart.diagonal) for chart in charts),
        flown=sum(view.flown_by_squadron.get(name, 0) for name in names) / SECONDS_PER_HOUR,
        required=required,
        required_so_far=sum(_required_so_far(view, name) for name in names),
    )


def _required_so_far(view: WingView, squadron: str) -> Hours:
    """Return a squadron's requirement for the flying days that are over since its record began."""
    late = view.late_starts.get(squadron)
    every_day = view.period.days_from(late.day if late else view.period.start)
    days = view.flying_days.among(every_day) or every_day
    share = sum(day < view.day for day in days) / len(days)
    return view.required.get(squadron, 0) * share / SECONDS_PER_HOUR
