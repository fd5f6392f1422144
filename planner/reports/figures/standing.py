"""Each aircraft as it is today, with what is still to come of its plan."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from typing import Literal, TypeAlias

from planner.calendar.periods import Period
from planner.days.stay import Stay
from planner.days.versions import PlanVersion, hours_left
from planner.ledger.aircraft import AircraftState
from planner.model.instance import PHASE
from planner.model.plan import AircraftPlan
from planner.reports.figures.wing_view import WingView
from planner.units import SECONDS_PER_TENTH, Seconds, Tenths
from planner.words import hours_text

Condition: TypeAlias = Literal["available", "down", "overdue", "grounded", "away"]


@dataclass(frozen=True, slots=True)
class Standing:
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
    # The phase check or the visit that it is in, or comes to next.
    stay: Stay | None = None
    # Why it is hardly flown in the present period.
    idle: str | None = None
    # Whether the hours to fly are a mission's.
    flies_a_mission: bool = False

    @property
    def due(self) -> date | None:
        """Its due date. In the station it has none, until its release sets the next."""
        return self.aircraft.due if self.aircraft.available else None

    @property
    def state(self) -> str:
        """Its condition in a word. An aircraft that is deployed still counts as available."""
        is_out = self.aircraft.mission and self.condition == "available"
        return "deployed" if is_out else self.condition

    @property
    def left(self) -> str:
        return residual(self.aircraft)

    @property
    def next_day(self) -> date | None:
        """When it leaves its dock, if it is in one, and else when it goes in."""
        if self.stay is None:
            return None
        return self.stay.end if self.aircraft.in_station or self.aircraft.away else self.stay.start

    def is_late(self, view: WingView) -> bool:
        """Whether the day has passed on which it was to go in."""
        is_in = self.aircraft.away or (self.aircraft.grounded and self.aircraft.in_phase_check)
        return bool(self.stay and self.stay.start < view.day and not is_in)

    def next_tour(self, view: WingView) -> str:
        """The mission that it is on or goes to next, such as "Baltic until 31 Jul"."""
        mission, tour = self.aircraft.mission, next(iter(view.tours_of(self.aircraft.tail)), None)
        if tour and mission in (None, tour.mission):
            until = f" until {view.day_text(tour.end)}" if tour.end else ""
            if mission and tour.start <= view.day:
                return f"{mission}{until}"
            if not mission:
                return f"{tour.mission} from {view.day_text(tour.start)}{until}"
        return mission or ""

    def next_move(self, view: WingView) -> str:
        """Its next stay in words, such as "4 May to 29 May, dock 2"."""
        stay = self.stay
        if stay is None and self.aircraft.away:
            return f"{self.aircraft.away} since {self.aircraft.away_since}"
        if stay is None:
            return "waits for a dock" if self.entry or self.condition == "grounded" else ""
        first = view.day_text(stay.start)
        if self.is_late(view):
            return f"was to go in on {first}"
        days = f"{first} to {view.day_text(stay.end)}" if stay.end else f"from {first}"
        visit = "" if stay.check == PHASE else f"{stay.check} "
        return f"{visit}{days}, {stay.place}"


def residual(aircraft: AircraftState) -> str:
    """For a column of hours left: "96.4 h", or "work 190.0 h" while it is grounded."""
    work = aircraft.residual_work if aircraft.in_phase_check else 0
    return f"work {hours_text(work)}" if work else hours_text(aircraft.residual_hours)


def standings(view: WingView, squadron: str | None) -> list[Standing]:
    """Each aircraft's standing: those in the station first, then by hours left."""
    rows = {row.tail: row for row in view.version.plan.aircraft} if view.version else {}
    members = sorted(view.members(squadron), key=lambda a: (a.residual_hours, a.residual_work))
    return [_standing(view, each, rows.get(each.tail)) for each in members]


def in_the_docks(fleet: Iterable[Standing]) -> list[Standing]:
    return [each for each in fleet if each.condition in ("grounded", "away")]


def next_in(fleet: Iterable[Standing]) -> list[Standing]:
    """The aircraft that the plan sends to the station, soonest first."""
    coming = [
        (each.stay.start, each)
        for each in fleet
        if each.stay and each.condition not in ("grounded", "away")
    ]
    return [each for _, each in sorted(coming, key=lambda pair: pair[0])]


def _standing(view: WingView, aircraft: AircraftState, row: AircraftPlan | None) -> Standing:
    condition, flown = _condition(view, aircraft), view.flown_by_tail.get(aircraft.tail, 0)
    version = view.version
    if version is None or row is None or view.period not in view.ahead.values():
        return Standing(aircraft, condition, flown)
    number = version.basis.number_of(view.day)
    checks = [b for b in version.bookings(row) if b.check == PHASE and b.number > aircraft.releases]
    entries = tuple(each.entry for each in checks[aircraft.in_phase_check :] if each.entry)
    exits = tuple(each.exit for each in checks if each.exit)
    stay = version.next_stay(aircraft)
    given_up = row.given_up.get(entries[0], 0) if entries else 0
    if version.basis.is_by_days:
        given_up = stay.given_up if stay and entries and not aircraft.in_phase_check else 0
    return Standing(
        aircraft,
        condition,
        flown,
        to_fly=_to_fly(view, aircraft, hours_left(row, version.basis, view.period, flown)[0]),
        entry=_first(entries, version),
        release=_first(exits, version),
        given_up=given_up,
        stay=version.coming_stay(aircraft),
        idle=row.idle.get(number),
        flies_a_mission=row.mission_in(number) is not None,
    )


def _to_fly(view: WingView, aircraft: AircraftState, planned: Tenths) -> Tenths:
    # Since the plan was made, a correction, an induction or a downtime may have taken its hours.
    stays_down = all(view.is_down(aircraft, day) for day in view.period.days_from(view.day))
    if stays_down:
        return 0
    assert view.version
    if view.version.is_checked_within(aircraft, view.period):
        return planned
    return min(planned, view.banks[aircraft.tail] // SECONDS_PER_TENTH)


def _first(numbers: tuple[int, ...], version: PlanVersion) -> Period | None:
    """The first of these periods of the plan, even if it is past."""
    return version.period(numbers[0]) if numbers else None


def _condition(view: WingView, aircraft: AircraftState) -> Condition:
    if aircraft.away:
        return "away"
    if aircraft.in_phase_check:
        return "grounded"
    if not view.in_date(aircraft):
        return "overdue"
    return "down" if view.is_down(aircraft) else "available"
