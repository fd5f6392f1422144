"""What a what-if assumes, in sentences that give each figure beside the one on record."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from planner.calendar.periods import Period
from planner.calendar.workdays import day_text
from planner.ledger.state import WingState
from planner.model.daily.problem import DayProblem
from planner.study.proposal import Proposal
from planner.units import SECONDS_PER_TENTH
from planner.words import counted, hours_text


def assumptions(
    proposal: Proposal, before: DayProblem, after: DayProblem, state: WingState
) -> Iterator[str]:
    """Yield the hours, docks, losses and weights of a proposal that was read from two problems."""
    periods = [state.period + offset for offset in range(before.periods)]
    asked = {(each.squadron, each.day): each.duration for each in proposal.requirements}
    for name in state.squadrons:
        old = [state.requirements.get((name, period), 0) for period in periods]
        new = [asked.get((name, p.start), then) for p, then in zip(periods, old, strict=True)]
        for when, then, now in _runs(periods, old, new):
            yield f"{name} must fly {hours_text(now)} {when}, not {hours_text(then)}."
    for was, station in zip(before.stations, after.stations, strict=True):
        name = station.name or "The station"
        for when, then, now in _runs(periods, was.hours, station.hours):
            hours = [hours_text(each * SECONDS_PER_TENTH) for each in (now, then)]
            yield f"{name} can work {hours[0]} {when}, not {hours[1]}."
        for when, then, now in _runs(periods, was.docks, station.docks):
            yield f"{name} has {counted(now, 'dock')} {when}, not {then}."
    for down in proposal.downtimes:
        first = day_text(down.day, state.day) if down.day > state.day else "now"
        last = day_text(down.last_day or down.day, state.day)
        yield f"{down.tail} is down from {first} through {last}."
    for gone in proposal.retirements:
        yield f"{gone.tail} is retired from now on."
    for squadron in (each for each in after.squadrons if not each.aircraft):
        yield f"{squadron.name} then has no aircraft, so none of its hours are flown or counted."
    if proposal.weights:
        shares = ", ".join(f"{weight:.0%}" for weight in proposal.weights)
        yield f"The four measures weigh {shares}."


def _runs(
    periods: Sequence[Period], old: Sequence[int], new: Sequence[int]
) -> Iterator[tuple[str, int, int]]:
    """Yield each run of periods with one change of a figure: when, the old figure and the new."""
    by_period = zip(periods, old, new, strict=False)
    for (then, now), run in groupby(by_period, lambda each: each[1:]):
        first, *later = (period for period, _, _ in run)
        if now != then:
            span = f"each {first.length} from {first.name} to {later[-1].name}" if later else ""
            yield f"in {span or first.name}", then, now
