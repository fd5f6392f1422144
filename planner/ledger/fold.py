"""Each entry of the ledger moves an aircraft, and with it its phase check."""

from datetime import date

from planner.calendar.periods import periods_after
from planner.ledger import named_checks
from planner.ledger.aircraft import AircraftState
from planner.ledger.checks.programme import CheckTerms
from planner.ledger.checks.records import NO_RECORD, stated
from planner.ledger.entries import (
    Balance,
    CheckBalance,
    Deadline,
    Deployment,
    Equipment,
    Extension,
    Flight,
    History,
    Retirement,
    Totals,
    Transfer,
    Work,
    day_of,
)
from planner.ledger.flown_past import keep_flown_past, past_phase_check
from planner.ledger.meter import follow
from planner.ledger.named_checks import OwnedCheck
from planner.ledger.rules import WingRules
from planner.model.instance import PHASE
from planner.units import SECONDS_PER_TENTH, Seconds


def apply(aircraft: AircraftState, entry: History, rules: WingRules) -> None:
    """Move an aircraft by one entry. Entries must come in the order of `place_in_day`."""
    match entry:
        case Flight():
            _fly(aircraft, entry, rules)
        case Work(check=str(name)):
            check = named_checks.check_meant(aircraft, name, rules)
            if named_checks.record_work(aircraft, check, entry, rules):
                _clear(aircraft, check, entry.day, rules)
        case Work() if aircraft.squadron:
            _work(aircraft, entry.day, entry.duration, rules)
            if entry.event == "released":
                _release(aircraft, entry.day, rules)
            elif entry.event == "inducted":
                _induct(aircraft, entry.day, rules)
        case Balance():
            _set_balance(aircraft, entry, rules)
        case CheckBalance() if entry.check == PHASE:
            _set_phase_check(aircraft, entry, rules)
        case Totals() | CheckBalance():
            named_checks.state(aircraft, entry, rules)
        case Transfer():
            aircraft.squadron = entry.squadron
        case Deadline():
            aircraft.due = entry.due
        case Extension():
            _extend(aircraft, entry.duration)
        case Retirement():
            aircraft.retired, aircraft.deployment = True, None
        case Deployment():
            aircraft.deployment = entry
        case Equipment():
            aircraft.capabilities = tuple(entry.capabilities.splitlines())
    if aircraft.deployment and isinstance(entry, Work) and _is_in_a_dock(aircraft, entry.day):
        aircraft.deployment = None


def _is_in_a_dock(aircraft: AircraftState, day: date) -> bool:
    """Whether an aircraft has been in a dock that day, so that it must be back from any mission."""
    return bool(aircraft.in_station or aircraft.away) or aircraft.released_on == day


def _set_balance(aircraft: AircraftState, balance: Balance, rules: WingRules) -> None:
    """Put an aircraft at a balance's hours or work, whatever it had before."""
    aircraft.squadron, aircraft.retired = balance.squadron, False
    aircraft.balance_on = balance.day
    aircraft.due = balance.due or aircraft.due
    hours = max(0, balance.residual_hours)
    if aircraft.grounded and hours:
        aircraft.releases += 1
        if aircraft.in_station:
            _turn_phase(aircraft, day_of(balance), rules)
    elif not aircraft.grounded and not hours:
        aircraft.grounded_on = balance.day
    _start_afresh(aircraft)
    aircraft.residual_hours, aircraft.overflown = hours, hours - balance.residual_hours
    # The balance includes whatever the meter has gained so far.
    aircraft.meter = None
    if not hours:
        whole_check = _whole_check(aircraft, day_of(balance), rules)
        aircraft.residual_work = balance.residual_work or whole_check
        aircraft.in_station = balance.residual_work > 0


def _set_phase_check(aircraft: AircraftState, balance: CheckBalance, rules: WingRules) -> None:
    """Apply a due table's row for the phase check.

    An aircraft in the station takes only the phase number, since its release sets its hours and its
    date.
    """
    aircraft.stated_on = day = day_of(balance)
    if aircraft.squadron and not aircraft.in_station:
        terms = rules.terms_on(aircraft.squadron, aircraft.tail, day)
        intervals = CheckTerms(hours=terms.interval_hours)
        left = stated(NO_RECORD, balance, intervals, aircraft.usage).hours_left(aircraft.usage)
        if left is not None:
            _set_balance(aircraft, Balance(day, aircraft.tail, aircraft.squadron, left, 0), rules)
        if balance.done_on and terms.calendar_periods:
            aircraft.due = periods_after(balance.done_on, terms.calendar_periods, rules.period)
        aircraft.due = balance.due or aircraft.due
    if balance.phase:
        aircraft.phase, aircraft.is_phase_on_record = balance.phase, True
        if aircraft.grounded and not aircraft.in_station:
            aircraft.residual_work = _whole_check(aircraft, day, rules)


def _extend(aircraft: AircraftState, duration: Seconds) -> None:
    """Add an extension's hours, which pay first for any flown past zero.

    In the station it does nothing.
    """
    if aircraft.in_station or not aircraft.squadron:
        return
    left = aircraft.residual_hours - aircraft.overflown + duration
    aircraft.residual_hours, aircraft.overflown = max(0, left), max(0, -left)
    aircraft.charged = min(aircraft.charged, aircraft.overflown)
    aircraft.extended += duration
    if left > 0 and aircraft.grounded:
        aircraft.residual_work, aircraft.grounded_on = 0, None


def _fly(aircraft: AircraftState, flight: Flight, rules: WingRules) -> None:
    """Count a sortie for an aircraft, its parts and its meter, and take it off its hours."""
    aircraft.count(flight)
    for part in aircraft.parts:
        part.count(flight)
    if aircraft.gaps:
        aircraft.gaps = {k: gap for k, gap in aircraft.gaps.items() if gap.since == flight.day}
    if flight.meter or aircraft.meter:
        aircraft.meter = follow(aircraft.meter, flight)
    if aircraft.in_station:
        aircraft.charged += flight.duration
        aircraft.flown_in_station += flight.duration
    elif aircraft.grounded and aircraft.grounded_on != flight.day:
        # Days after reaching zero it may be overflying, or its check may have gone unrecorded.
        # Unless the settings provide for the first, such a flight counts as both.
        aircraft.charged += 0 if _may_overfly(aircraft, flight.day, rules) else flight.duration
    if aircraft.squadron and not aircraft.in_station:
        _spend(aircraft, flight.day, flight.duration, rules)


def _may_overfly(aircraft: AircraftState, day: date, rules: WingRules) -> bool:
    """Whether the settings of that day say what comes of overflying an aircraft's phase check."""
    return rules.terms_on(aircraft.squadron, aircraft.tail, day).overrun.is_provided_for


def _spend(aircraft: AircraftState, day: date, duration: Seconds, rules: WingRules) -> None:
    """Take flying off an aircraft's hours, and ground it if none are left."""
    left = aircraft.residual_hours - duration
    aircraft.residual_hours = max(0, left)
    aircraft.overflown += max(0, -left)
    is_spent = left <= 0 or (aircraft.stray_work_on == day and not aircraft.available)
    if is_spent and not aircraft.grounded:
        _ground(aircraft, day, rules)


def _induct(aircraft: AircraftState, day: date, rules: WingRules) -> None:
    """Put an aircraft in the station.

    With a release on the same day, that makes one whole check. What it has flown since it reached
    zero then came before its check, so it was overflown, and is not charged to the next interval.
    """
    if aircraft.released_on == day:
        aircraft.residual_hours += 0 if aircraft.grounded else aircraft.charged_in_doubt
        aircraft.charged_in_doubt = 0
        return
    if not aircraft.grounded:
        _ground(aircraft, day, rules)
    if not aircraft.in_station:
        aircraft.in_station, aircraft.inducted_on, aircraft.charged = True, day, 0
    if aircraft.stray_release_on == day:
        # Nothing says that the day's flights came before the check, so they come off its interval.
        since = aircraft.flown - aircraft.flown_at_stray_release
        aircraft.charged = aircraft.flown_in_station = since
        aircraft.given_up += since
        _release(aircraft, day, rules)


def _ground(aircraft: AircraftState, day: date, rules: WingRules) -> None:
    """Take away an aircraft's hours, and give it a whole phase check to do."""
    aircraft.given_up = aircraft.residual_hours
    aircraft.residual_hours, aircraft.residual_work = 0, _whole_check(aircraft, day, rules)
    aircraft.grounded_on = day
    if aircraft.stray_work_on == day:
        # Work comes first in a day, but on the day of an induction it belongs to that check.
        _use_estimate(aircraft, aircraft.stray_work, rules)
        aircraft.stray_work, aircraft.stray_work_on, aircraft.last_worked_on = 0, None, day


def _work(aircraft: AircraftState, day: date, duration: Seconds, rules: WingRules) -> None:
    """Take hours of work off an aircraft's check. If it is in none, keep them as stray work."""
    if not duration:
        return
    if not aircraft.available and not aircraft.grounded:
        # Its last few minutes are not worth a sortie, so this is its check.
        _ground(aircraft, day, rules)
    if aircraft.grounded:
        aircraft.in_station = True
        _use_estimate(aircraft, duration, rules)
        aircraft.last_worked_on = day
    else:
        earlier_today = aircraft.stray_work if aircraft.stray_work_on == day else 0
        aircraft.stray_work, aircraft.stray_work_on = earlier_today + duration, day


def _use_estimate(aircraft: AircraftState, duration: Seconds, rules: WingRules) -> None:
    """Take work off what is left of a check. Only a release ends it, so a little always stays."""
    if aircraft.beyond_estimate is not None:
        aircraft.beyond_estimate += duration
    elif duration < aircraft.residual_work:
        aircraft.residual_work -= duration
    else:
        aircraft.beyond_estimate = duration - aircraft.residual_work
        aircraft.residual_work = max(1, rules.min_residual_work) * SECONDS_PER_TENTH


def _release(aircraft: AircraftState, day: date, rules: WingRules) -> None:
    """End an aircraft's phase check and give it a new interval.

    If it is in none, note a stray release.
    """
    if aircraft.available or (aircraft.away and not aircraft.in_station):
        # A release logged twice must not hand back the hours flown in between.
        aircraft.stray_release_on, aircraft.flown_at_stray_release = day, aircraft.flown
        return
    may_overfly = _may_overfly(aircraft, day, rules)
    charged = aircraft.flown_in_station if may_overfly else aircraft.charged
    in_doubt = 0 if aircraft.in_station else charged
    if not aircraft.grounded:
        aircraft.grounded_on = day
    aircraft.releases += 1
    _turn_phase(aircraft, day, rules)
    _start_interval(aircraft, day, rules)
    _clear(aircraft, OwnedCheck(PHASE), day, rules)
    _spend(aircraft, day, charged, rules)
    aircraft.charged_in_doubt = in_doubt


def _clear(aircraft: AircraftState, check: OwnedCheck, day: date, rules: WingRules) -> None:
    """Renew what a check clears. A phase check that is cleared keeps its turn in the sequence."""
    for name in rules.cleared_on(check.name, aircraft.squadron, aircraft.tail, day):
        if name != PHASE:
            for cleared in named_checks.owned_checks(aircraft, name, rules):
                if not cleared.is_on_a_twin_of(check.part):
                    named_checks.renew(aircraft, cleared, day, rules)
        elif aircraft.squadron:
            today = aircraft.flown - aircraft.usage_before(day).flown
            aircraft.given_up += 0 if aircraft.in_station else today
            _start_interval(aircraft, day, rules)
            _spend(aircraft, day, today, rules)


def _start_interval(aircraft: AircraftState, day: date, rules: WingRules) -> None:
    """Give an aircraft the hours and the due date of a phase check that ends on `day`."""
    check = rules.terms_on(aircraft.squadron, aircraft.tail, day)
    hours = check.interval_after(aircraft.past_its_limit)
    tolerance = CheckTerms(tolerance_hours=check.overrun.tolerance_hours)
    keep_flown_past(aircraft, past_phase_check(aircraft, tolerance), day)
    _start_afresh(aircraft)
    aircraft.released_on = day
    aircraft.meter = aircraft.meter and aircraft.meter.settled()
    aircraft.residual_hours = hours
    limit = check.calendar_periods
    aircraft.due = periods_after(day, limit, rules.period) if limit else None


def _turn_phase(aircraft: AircraftState, day: date, rules: WingRules) -> None:
    """Move an aircraft on to the next size of phase check in its sequence."""
    sizes = rules.terms_on(aircraft.squadron, aircraft.tail, day).sizes
    aircraft.phase = aircraft.phase % len(sizes) + 1


def _start_afresh(aircraft: AircraftState) -> None:
    """Clear what an aircraft carries from its last interval and check, such as overflown hours."""
    aircraft.residual_work = aircraft.overflown = aircraft.charged = aircraft.stray_work = 0
    aircraft.beyond_estimate = aircraft.stray_work_on = aircraft.stray_release_on = None
    aircraft.extended = aircraft.flown_in_station = aircraft.given_up = 0
    aircraft.charged_in_doubt = 0
    aircraft.in_station, aircraft.inducted_on, aircraft.last_worked_on = False, None, None


def _whole_check(aircraft: AircraftState, day: date, rules: WingRules) -> Seconds:
    """Return the work of an aircraft's next phase check, under the terms of that day."""
    sizes = rules.terms_on(aircraft.squadron, aircraft.tail, day).sizes
    return sizes[(aircraft.phase - 1) % len(sizes)] * SECONDS_PER_TENTH
