"""Each aircraft as it is today, with what is still to come of its plan."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from typing import Literal, TypeAlias

from planner.ledger.aircraft import AircraftState
from planner.ledger.figures.scene import Scene
from planner.ledger.periods import Period
from planner.ledger.versions import PlanVersion, hours_left, moves_made
from planner.ledger.words import hours_text
from planner.model.plan import AircraftPlan
from planner.units import SECONDS_PER_TENTH, Seconds, Tenths

Condition: TypeAlias = Literal["available", "down", "overdue", "grounded"]


@dataclass(frozen=True, slots=True)
class Prospect:
    aircraft: AircraftState
    condition: Condition
    # In the present period. There is nothing `to_fly` where no plan covers it.
    flown: Seconds
    to_fly: Tenths | None = None
    # The periods at whose end it next enters the station, and next leaves it.
    entry: Period | None = None
    release: Period | None = None
    # At that entry.
    given_up: Tenths = 0

    @property
    def due(self) -> date | None:
        """The date of an aircraft in the station is spent: its release sets the next."""
        return self.aircraft.due if self.aircraft.available else None

    @property
    def left(self) -> str:
        return residual(self.aircraft)

    @property
    def next_period(self) -> Period | None:
        return self.release if self.condition == "grounded" else self.entry

    def next_move(self, scene: Scene) -> str:
        """Such as "enters end of May" or "out end of May"."""
        way = "out" if self.condition == "grounded" else "enters"
        return f"{way} end of {scene.when(self.next_period)}" if self.next_period else ""


def residual(aircraft: AircraftState) -> str:
    """For a column of hours left: "96.4 h", or "work 190.0 h" while it is grounded."""
    work = aircraft.residual_work
    return f"work {hours_text(work)}" if work else hours_text(aircraft.residual_hours)


def prospects(scene: Scene, squadron: str | None) -> list[Prospect]:
    """In the order that they come to the station: those in it first, then by hours left."""
    rows = {row.tail: row for row in scene.version.plan.aircraft} if scene.version else {}
    members = sorted(scene.members(squadron), key=lambda a: (a.residual_hours, a.residual_work))
    return [_prospect(scene, each, rows.get(each.tail)) for each in members]


def in_the_docks(fleet: Iterable[Prospect]) -> list[Prospect]:
    return [each for each in fleet if each.condition == "grounded"]


def next_in(fleet: Iterable[Prospect]) -> list[Prospect]:
    """Those that the plan sends to the station, soonest first."""
    coming = [(each.entry, each) for each in fleet if each.entry and each.condition != "grounded"]
    return [each for _, each in sorted(coming, key=lambda pair: pair[0])]


def _prospect(scene: Scene, aircraft: AircraftState, row: AircraftPlan | None) -> Prospect:
    condition, flown = _condition(scene, aircraft), scene.flown_by_tail.get(aircraft.tail, 0)
    version = scene.version
    if version is None or row is None or scene.period not in scene.ahead.values():
        return Prospect(aircraft, condition, flown)
    entered, left = moves_made(version.basis.aircraft[row.tail], aircraft)
    entries = row.entries[entered:]
    return Prospect(
        aircraft,
        condition,
        flown,
        to_fly=_to_fly(scene, aircraft, hours_left(row, version.basis, scene.period, flown)[0]),
        entry=_soonest(entries, version, scene),
        release=_soonest(row.exits[left:], version, scene),
        given_up=row.given_up.get(entries[0], 0) if entries else 0,
    )


def _to_fly(scene: Scene, aircraft: AircraftState, planned: Tenths) -> Tenths:
    # Since the plan was made, a correction, an induction or a downtime may have taken its hours.
    stays_down = all(scene.is_down(aircraft, day) for day in scene.period.days_from(scene.day))
    if stays_down or not scene.in_date(aircraft):
        return 0
    return min(planned, aircraft.residual_hours // SECONDS_PER_TENTH)


def _soonest(numbers: tuple[int, ...], version: PlanVersion, scene: Scene) -> Period | None:
    """A move that is overdue is still to come, as soon as it can."""
    return max(version.period(numbers[0]), scene.period) if numbers else None


def _condition(scene: Scene, aircraft: AircraftState) -> Condition:
    if not aircraft.available:
        return "grounded"
    if not scene.in_date(aircraft):
        return "overdue"
    return "down" if scene.is_down(aircraft) else "available"
