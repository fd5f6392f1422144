"""How each aircraft stands today: its state, its hours and its next stay, in figures and words."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from typing import Literal, TypeAlias

from planner.calendar.periods import Period
from planner.days.stays_now import StayNow
from planner.days.versions import PlanVersion
from planner.ledger.aircraft import AircraftState
from planner.model.instance import PHASE
from planner.model.plan import Json
from planner.reports.figures.wing_view import WingView
from planner.units import SECONDS_PER_TENTH, Seconds, Tenths, to_hours
from planner.words import hours_text, in_hours, some

Condition: TypeAlias = Literal["available", "down", "overdue", "grounded", "away"]


@dataclass(frozen=True, slots=True)
class Standing:
    """One aircraft as every page, file and route shows it."""

    aircraft: AircraftState
    condition: Condition
    # In the present period. There is nothing `to_fly` where no plan covers it.
    flown: Seconds
    # The phase check or the visit that it is in, or comes to next.
    stay: StayNow | None
    to_fly: Tenths | None = None
    # What stands between it and those hours, such as "annual first". It goes beside the figure.
    first: str = ""
    # The periods at whose end it next enters the station, and next leaves it.
    entry: Period | None = None
    release: Period | None = None
    # At that entry.
    given_up: Tenths = 0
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
        return self.stay.end if self.stay.has_begun else self.stay.start

    @property
    def is_late(self) -> bool:
        """Whether the day has passed on which it was to go in."""
        return bool(self.stay and self.stay.progress == "late")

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
        if stay is None:
            return "waits for a dock" if self.entry or self.condition == "grounded" else ""
        first, visit = view.day_text(stay.start), "" if stay.check == PHASE else f"{stay.check} "
        if stay.progress == "late":
            return f"{visit}was to go in on {first}"
        if stay.end is None:
            return f"{visit}from {first}, {stay.place}"
        if stay.progress == "overrun":
            return f"{visit}was due out of {stay.place} on {view.day_text(stay.end)}"
        return f"{visit}{first} to {last_day_text(stay, view)}, {stay.place}"

    def to_json(self, view: WingView) -> Json:
        aircraft, usage, stay = self.aircraft, self.aircraft.usage, self.stay
        return {
            "tail": aircraft.tail,
            "squadron": aircraft.squadron,
            "state": self.condition,
            "residual_hours": in_hours(aircraft.residual_hours),
            "residual_work": in_hours(aircraft.residual_work),
            "overflown_hours": in_hours(aircraft.overflown),
            "due": self.due and self.due.isoformat(),
            "flown_hours": in_hours(self.flown),
            "hours_to_fly": None if self.to_fly is None else to_hours(self.to_fly),
            "do_first": self.first or None,
            "next_entry": self.entry.name if self.entry else None,
            "next_release": self.release.name if self.release else None,
            "total_hours": None if usage.total_hours is None else in_hours(usage.total_hours),
            "total_landings": usage.total_landings,
            "phase": aircraft.phase,
            "away": aircraft.away,
            "mission": aircraft.mission,
            "capabilities": list(aircraft.capabilities),
            "next_stay": stay.to_json() if stay and stay.planned else None,
            "stays": [each.to_json() for each in view.stays_of(aircraft.tail)],
        }


def last_day_text(stay: StayNow, view: WingView) -> str:
    """Such as "29 May", or "about 29 May" for a phase check that began off plan."""
    if stay.end is None:
        return "not planned" if stay.planned is None else "past the plan"
    about = "about " if stay.is_off_plan and stay.check == PHASE else ""
    return about + view.day_text(stay.end)


def residual(aircraft: AircraftState) -> str:
    """For a column of hours left: "96.4 h", or "work 190.0 h" while it is grounded."""
    work = aircraft.residual_work if aircraft.in_phase_check else 0
    return f"work {hours_text(work)}" if work else hours_text(aircraft.residual_hours)


def standings(view: WingView, squadron: str | None) -> list[Standing]:
    """Each aircraft's standing: those in the station first, then by hours left."""
    members = sorted(view.members(squadron), key=lambda a: (a.residual_hours, a.residual_work))
    return [standing_of(view, each) for each in members]


def in_the_docks(fleet: Iterable[Standing]) -> list[Standing]:
    return [each for each in fleet if each.condition in ("grounded", "away")]


def next_in(fleet: Iterable[Standing], *, late: bool = False) -> list[Standing]:
    """The aircraft that the plan sends to the station, soonest first, or those that are `late`."""
    coming = [
        (each.stay.start, each)
        for each in fleet
        if each.stay and each.condition not in ("grounded", "away") and each.is_late == late
    ]
    return [each for _, each in sorted(coming, key=lambda pair: pair[0])]


def standing_of(view: WingView, aircraft: AircraftState) -> Standing:
    """Work out how one aircraft stands."""
    tail, condition, version = aircraft.tail, _condition(view, aircraft), view.version
    flown, stays = view.flown_by_tail.get(tail, 0), view.stays_of(tail)
    stay = next((s for s in stays if s.number == aircraft.times_done(s.check) + 1), None)
    if version is None or tail not in view.hours:
        return Standing(aircraft, condition, flown, stay)
    row, number = view.hours[tail].row, version.basis.number_of(view.day)
    checks = [b for b in version.bookings(row) if b.check == PHASE and b.number > aircraft.releases]
    entries = tuple(each.entry for each in checks[aircraft.in_phase_check :] if each.entry)
    release = _first(tuple(each.exit for each in checks if each.exit), version)
    phase = next((each for each in stays if each.check == PHASE), None)
    if phase and phase.is_off_plan:
        release = version.basis.period_of(phase.end) if phase.end else None
    given_up = row.given_up.get(entries[0], 0) if entries else 0
    if version.basis.is_by_days:
        given_up = phase.given_up if phase and entries and not aircraft.in_phase_check else 0
    return Standing(
        aircraft,
        condition,
        flown,
        stay,
        to_fly=view.hours_of(tail)[0],
        first=_to_do_first(view, aircraft, condition, stay),
        entry=_first(entries, version),
        release=release,
        given_up=given_up,
        idle=row.idle.get(number),
        flies_a_mission=row.mission_in(number) is not None,
    )


def _to_do_first(
    view: WingView, aircraft: AircraftState, condition: Condition, stay: StayNow | None
) -> str:
    """Say what must be done before an aircraft can fly the hours that it is given."""
    tail, bank = aircraft.tail, view.banks[aircraft.tail]
    to_fly, *later = view.hours_of(tail)
    if not (to_fly or (condition == "overdue" and any(later))):
        return ""
    docked = aircraft.away or (stay.check if stay else PHASE)
    jobs = [] if bank else [docked]
    clears = view.checks[aircraft.squadron].clears
    done_with = [] if bank else [docked, *view.programme.cleared_by(docked, clears)]
    jobs += [check.name for check, _ in view.overdue[tail] if check.name not in done_with]
    jobs += ["repair"] if view.is_down(aircraft) else []
    if jobs:
        return f"{some([check_name(job) for job in jobs], 2)} first"
    if to_fly * SECONDS_PER_TENTH > bank:
        return f"{check_name(docked)} after {hours_text(bank)}"
    return ""


def check_name(check: str) -> str:
    """Name a check in a sentence, where the phase check needs both its words."""
    return "phase check" if check == PHASE else check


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
