"""Entries move an aircraft's totals, its named checks and its visits."""

from dataclasses import replace
from datetime import date

from planner.ledger.aircraft import AircraftState
from planner.ledger.checks.records import CheckRecord, renewed, stated
from planner.ledger.entries import CheckBalance, Totals, Work, day_of
from planner.ledger.rules import WingRules


def set_totals(aircraft: AircraftState, totals: Totals) -> None:
    """Set an aircraft's hours and landings since new, from which the ledger counts on."""
    aircraft.stated_on = totals.day
    if totals.total_hours is not None:
        aircraft.hours_before = totals.total_hours - aircraft.flown
    if totals.total_landings is not None:
        aircraft.landings_before = totals.total_landings - aircraft.landings


def set_balance(aircraft: AircraftState, balance: CheckBalance, rules: WingRules) -> None:
    """Apply a row of the due table to one of an aircraft's named checks."""
    aircraft.stated_on = day = day_of(balance)
    name = balance.check
    if balance.is_only_last_done:
        # Such a row is recorded under the day on which the check was done.
        renew(aircraft, name, day, rules)
    else:
        terms = rules.check_terms_on(name, aircraft.tail, day)
        _keep(aircraft, name, stated(aircraft.record_of(name), balance, terms, aircraft.usage))


def record_work(aircraft: AircraftState, name: str, work: Work, rules: WingRules) -> bool:
    """Apply an event of a named check, and return whether it is now done.

    Hours of work move nothing.
    """
    day, record = work.day, aircraft.record_of(name)
    # The release comes first in a day. With an induction on that day, it ends a whole visit.
    was_released_today = (aircraft.stray_visit, aircraft.stray_visit_on) == (name, day)
    if (
        work.event == "done"
        or (work.event == "released" and aircraft.away == name)
        or (work.event == "inducted" and was_released_today)
    ):
        _keep(aircraft, name, replace(record, times_done=record.times_done + 1))
        renew(aircraft, name, day, rules)
        if aircraft.stray_visit == name:
            aircraft.stray_visit = aircraft.stray_visit_on = None
        return True
    if record.was_renewed_on(day):
        return False
    if work.event == "released":
        # A release logged twice must not hand back the hours flown in between.
        aircraft.stray_visit, aircraft.stray_visit_on = name, day
    elif work.event == "inducted" and aircraft.away != name:
        aircraft.away, aircraft.away_since = name, day
    return False


def renew(aircraft: AircraftState, name: str, day: date, rules: WingRules) -> None:
    """Start a named check's next interval on `day`.

    That day's flights come off it, since nothing says that they came first.
    """
    terms = rules.check_terms_on(name, aircraft.tail, day)
    usage = aircraft.usage_before(day) if aircraft.squadron else None
    _keep(aircraft, name, renewed(aircraft.record_of(name), terms, day, usage))
    if aircraft.away == name:
        aircraft.away = aircraft.away_since = None


def _keep(aircraft: AircraftState, name: str, record: CheckRecord) -> None:
    """Store a check's record in a new mapping, since copies of the aircraft share the old one."""
    aircraft.checks = {**aircraft.checks, name: record}
