"""Each method comes up with a plan, and one of those is chosen."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from planner.model.arrays import AT_HOME
from planner.model.daily.evenness import Evenness
from planner.model.daily.judge import DayVerdict
from planner.model.daily.replay import DayReplay
from planner.model.evenness import SCRAP
from planner.model.plan import NONE_KEEPS_THEM, Event, entries_move, missions_change
from planner.solvers.daily.parameters import SIZE
from planner.solvers.daily.timetable import DayTimetable
from planner.units import to_hours


@dataclass(frozen=True)
class DayAttempt:
    """This is one method's plan, with the events of its making."""

    plan: DayVerdict
    method: str
    events: tuple[Event, ...] = ()

    @cached_property
    def evenness(self) -> Evenness:
        """Return the plan's hours beside its even shares."""
        return Evenness(self.plan)

    @cached_property
    def moved_stays(self) -> list[int]:
        """Return the sooner of the old and the new day of each published stay that is moved."""
        fleet = self.plan.fleet
        days = DayTimetable.of(self.plan.replay.plan, DayReplay(fleet).begun).days
        published = DayTimetable.published(fleet).days.items()
        return [min(day, days.get(key, day)) for key, day in published if days.get(key) != day]

    @cached_property
    def moved_tours(self) -> list[int]:
        """Return the first day on which each aircraft is taken off a published tour."""
        published = DayTimetable.published(self.plan.fleet).serves
        is_off = (published != AT_HOME) & (published != self.plan.replay.serves)
        days: list[int] = is_off.argmax(axis=0)[is_off.any(axis=0)].tolist()
        return days

    @property
    def idleness(self) -> int:
        """Count how often the plan parks or starves an aircraft. Parking counts three times."""
        return 2 * self.evenness.parked + self.evenness.starved

    @property
    def moves(self) -> int:
        """Count the published stays and tours that the plan moves."""
        return len(self.moved_stays) + len(self.moved_tours)


def choose(attempts: Sequence[DayAttempt], *, by_score: bool = True) -> DayAttempt:
    """Return the attempt to publish. Among equals it is the first.

    It has the fewest faults, and then the least idleness. Of those that score nearly as well
    as any, it moves the least or, with nothing published, flies the most evenly. A
    heuristic's plans are not compared `by_score`, and each move of theirs must save some idleness.
    """
    problem = attempts[0].plan.fleet.problem
    best = min(attempts, key=lambda each: (each.plan.faults, each.idleness))
    if problem.published and not by_score:
        sound = (each for each in attempts if _flies_as_well(each, best))
        return min(sound, key=lambda each: each.moves + each.idleness / SIZE.idleness_for_a_move)
    good = [e for e in attempts if _flies_as_well(e, best) and e.idleness <= best.idleness + 1]
    if not by_score:
        return good[0]
    slack = problem.published.min_gain if problem.published else problem.evenness_budget
    enough = max(each.plan.objective for each in good) / (1 + slack)
    good = [each for each in good if each.plan.objective >= enough]
    return min(good, key=lambda each: each.moves if problem.published else each.evenness.cost)


def _flies_as_well(attempt: DayAttempt, best: DayAttempt) -> bool:
    """Whether it has no more faults than the best. No plan is moved for under an hour."""
    slack = SCRAP - 1 if attempt.plan.fleet.problem.published else 0
    pins, short, dip, overdue = np.subtract(attempt.plan.faults, best.plan.faults)
    flies_as_much = short <= slack and short + dip <= slack
    return bool(pins <= 0 and flies_as_much and overdue <= 0)


def stability_events(chosen: DayAttempt, held: DayAttempt) -> list[Event]:
    """Why the chosen plan leaves the published one. `held` keeps to that as far as it can."""
    fleet, moved = chosen.plan.fleet, chosen.moved_stays or chosen.moved_tours
    if not moved:
        return [
            Event(
                "stability", 1, "The inductions and tours that are still to come keep their days."
            )
        ]
    period = int(fleet.horizon.period_of[min(moved)]) + 1
    event = entries_move if chosen.moved_stays else missions_change
    return [event(period, fleet.problem.period_name(period), _why_moved(chosen, held))]


def _why_moved(chosen: DayAttempt, held: DayAttempt) -> str:
    """Say what the chosen plan gains on the one that keeps to the published days."""
    pins, short, dip, overdue = np.subtract(held.plan.faults, chosen.plan.faults).tolist()
    if chosen.moves <= held.moves:
        return NONE_KEEPS_THEM
    if pins > 0:
        return "that keeps a pin"
    if held.plan.uncovered != chosen.plan.uncovered and short > 0:
        return f"that cuts the shortfall by {to_hours(short)} h"
    if short > 0 or dip > 0:
        return f"that flies {to_hours(max(short, short + dip))} h more of the requirement"
    if overdue > 0:
        return "fewer aircraft then wait past a date"
    gain = chosen.plan.objective / max(held.plan.objective, 1) - 1
    if chosen.idleness + 1 < held.idleness or (chosen.idleness < held.idleness and gain <= 0):
        return "fewer aircraft then stand idle"
    return f"that raises the plan's score by {gain:.1%}" if gain > 0 else NONE_KEEPS_THEM
