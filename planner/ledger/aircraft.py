"""One aircraft's hours, and how each entry of the ledger moves them."""

from dataclasses import dataclass
from datetime import date

from planner.ledger.entries import (
    Balance,
    Deadline,
    Flight,
    History,
    Retirement,
    Transfer,
    Work,
    day_of,
)
from planner.ledger.periods import periods_after
from planner.ledger.rules import WingRules
from planner.units import SECONDS_PER_TENTH, Seconds


@dataclass(slots=True)
class AircraftState:
    """Only `apply` changes it. Plans are stored with it, so a new field needs a default."""

    tail: str
    # Empty until its first balance.
    squadron: str = ""
    retired: bool = False
    residual_hours: Seconds = 0
    # Above zero exactly when it is grounded.
    residual_work: Seconds = 0
    due: date | None = None
    # Flown past zero, until its release.
    overflown: Seconds = 0
    # Flown while grounded, with no release on record. It comes off the next interval.
    charged: Seconds = 0
    # Done on this check since the estimate ran out. None while some of the estimate is left.
    beyond_estimate: Seconds | None = None
    # Whether a record puts it in the station. Reaching zero grounds it, but does not say that.
    in_station: bool = False
    grounded_on: date | None = None
    balance_on: date | None = None
    last_flown_on: date | None = None
    # Work, or a release, logged while it was available.
    stray_work: Seconds = 0
    stray_work_on: date | None = None
    stray_release_on: date | None = None
    # Running totals, which tell what happened between two plans.
    flown: Seconds = 0
    releases: int = 0

    @property
    def grounded(self) -> bool:
        return self.residual_work > 0

    @property
    def available(self) -> bool:
        """Whether it has hours to plan. Less than a tenth is planned as grounded."""
        return self.residual_hours >= SECONDS_PER_TENTH


def place_in_day(entry: History) -> tuple[date, int]:
    """Sorts entries into the order that they are applied in. Below 0 is the start of the day."""
    match entry:
        case Flight():
            rank = 2
        case Work():
            rank = {None: 0, "released": 1, "inducted": 3}[entry.event]
        case Balance():
            rank = -3
        case Transfer() | Deadline():
            rank = -2
        case Retirement():
            rank = -1
    return day_of(entry), rank


def apply(aircraft: AircraftState, entry: History, rules: WingRules) -> None:
    """Move an aircraft by one entry. Entries must come in the order of `place_in_day`."""
    match entry:
        case Flight():
            _fly(aircraft, entry, rules)
        case Work() if aircraft.squadron:
            _work(aircraft, entry.day, entry.duration, rules)
            if entry.event == "released":
                _release(aircraft, entry.day, rules)
            elif entry.event == "inducted":
                _induct(aircraft, entry.day, rules)
        case Balance():
            _set_balance(aircraft, entry, rules)
        case Transfer():
            aircraft.squadron = entry.squadron
        case Deadline():
            aircraft.due = entry.due
        case Retirement():
            aircraft.retired = True


def _set_balance(aircraft: AircraftState, balance: Balance, rules: WingRules) -> None:
    aircraft.squadron, aircraft.retired = balance.squadron, False
    aircraft.balance_on = balance.day
    aircraft.due = balance.due or aircraft.due
    if aircraft.grounded and balance.residual_hours:
        aircraft.releases += 1
    elif not aircraft.grounded and not balance.residual_hours:
        aircraft.grounded_on = balance.day
    _start_afresh(aircraft)
    aircraft.residual_hours = balance.residual_hours
    if not balance.residual_hours:
        aircraft.residual_work = balance.residual_work or _whole_check(aircraft, rules)
        aircraft.in_station = balance.residual_work > 0


def _fly(aircraft: AircraftState, flight: Flight, rules: WingRules) -> None:
    aircraft.flown += flight.duration
    aircraft.last_flown_on = flight.day
    # Days after reaching zero it may be overflying, or its check may have gone unrecorded. So that
    # no hour is lost either way, such a flight counts as both until a record settles it.
    if aircraft.in_station or (aircraft.grounded and aircraft.grounded_on != flight.day):
        aircraft.charged += flight.duration
    if aircraft.squadron and not aircraft.in_station:
        _spend(aircraft, flight.day, flight.duration, rules)


def _spend(aircraft: AircraftState, day: date, duration: Seconds, rules: WingRules) -> None:
    left = aircraft.residual_hours - duration
    aircraft.residual_hours = max(0, left)
    aircraft.overflown += max(0, -left)
    if left <= 0 and not aircraft.grounded:
        _ground(aircraft, day, rules)


def _induct(aircraft: AircraftState, day: date, rules: WingRules) -> None:
    if not aircraft.grounded:
        _ground(aircraft, day, rules)
    aircraft.in_station = True


def _ground(aircraft: AircraftState, day: date, rules: WingRules) -> None:
    aircraft.residual_hours, aircraft.residual_work = 0, _whole_check(aircraft, rules)
    aircraft.grounded_on = day
    if aircraft.stray_work_on == day:
        # Work comes first in a day, but on the day of an induction it belongs to that check.
        _use_estimate(aircraft, aircraft.stray_work, rules)
        aircraft.stray_work, aircraft.stray_work_on = 0, None


def _work(aircraft: AircraftState, day: date, duration: Seconds, rules: WingRules) -> None:
    if not duration:
        return
    if aircraft.grounded:
        aircraft.in_station = True
        _use_estimate(aircraft, duration, rules)
    else:
        earlier_today = aircraft.stray_work if aircraft.stray_work_on == day else 0
        aircraft.stray_work, aircraft.stray_work_on = earlier_today + duration, day


def _use_estimate(aircraft: AircraftState, duration: Seconds, rules: WingRules) -> None:
    if aircraft.beyond_estimate is not None:
        aircraft.beyond_estimate += duration
    elif duration < aircraft.residual_work:
        aircraft.residual_work -= duration
    else:
        aircraft.beyond_estimate = duration - aircraft.residual_work
        aircraft.residual_work = max(1, rules.min_residual_work) * SECONDS_PER_TENTH


def _release(aircraft: AircraftState, day: date, rules: WingRules) -> None:
    if not aircraft.grounded:
        # A release logged twice must not hand back the hours flown in between.
        aircraft.stray_release_on = day
        return
    check, charged = rules.check_of(aircraft.squadron), aircraft.charged
    _start_afresh(aircraft)
    aircraft.releases += 1
    aircraft.residual_hours = check.interval_hours * SECONDS_PER_TENTH
    limit = check.calendar_periods
    aircraft.due = periods_after(day, limit, rules.period) if limit else None
    _spend(aircraft, day, charged, rules)


def _start_afresh(aircraft: AircraftState) -> None:
    aircraft.residual_work = aircraft.overflown = aircraft.charged = aircraft.stray_work = 0
    aircraft.beyond_estimate = aircraft.stray_work_on = aircraft.stray_release_on = None
    aircraft.in_station = False


def _whole_check(aircraft: AircraftState, rules: WingRules) -> Seconds:
    return rules.check_of(aircraft.squadron).work_hours * SECONDS_PER_TENTH
