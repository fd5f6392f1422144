"""What an aircraft has left of every limit is put here as the daily schedule counts it."""

from collections.abc import Iterator
from datetime import date

from planner.calendar.periods import DAY, periods_after
from planner.ledger.aircraft import AircraftState
from planner.ledger.checks.programme import NamedCheck
from planner.ledger.checks.records import date_after
from planner.ledger.left import left_of
from planner.ledger.line import MOST_DAYS
from planner.ledger.part import Spare
from planner.ledger.rules import WingRules
from planner.model.instance import PHASE
from planner.model.sorties.problem import ENDLESS, MINUTES_PER_TENTH, LimitLeft, LineCheck


def line_checks(rules: WingRules) -> dict[str, LineCheck]:
    """Return the checks on the line, by name. None of them renews a phase check or a visit."""
    programme = rules.programme
    names = [name for name, check in programme.checks.items() if check.is_on_the_line]
    return {
        name: LineCheck(
            name,
            programme.checks[name].line_days,
            (name, *(each for each in programme.cleared_by(name, ()) if each in names)),
        )
        for name in names
    }


def allowances_of(aircraft: AircraftState, rules: WingRules, today: date) -> Iterator[LimitLeft]:
    """Yield each limit of each of an aircraft's checks. One that is unknown stops nothing."""
    phase = rules.check_of(aircraft.squadron)
    yield LimitLeft(PHASE, "minutes", aircraft.residual_hours // 60, _next_phase(aircraft, rules))
    if aircraft.due:
        # A later month may be up to three days shorter than this one.
        periods = phase.calendar_periods
        days = (
            (periods_after(today, periods, rules.period) - today).days - 3 if periods else ENDLESS
        )
        yield LimitLeft(PHASE, "days", (aircraft.due - today).days, days)
    for check in rules.programme.checks_of(aircraft.squadron):
        if (left := left_of(aircraft, check)) is None:
            continue
        terms, repays = check.terms, check.terms.next_from != "done"
        # A change of part gives what its spare has left. With none known, it gives a whole life.
        part = aircraft.part_at(check.part, check.position) if check.is_life else None
        spare = part.spare if part and part.spare else Spare("")
        if left.hours is not None or terms.hours:
            minutes = ENDLESS if left.hours is None else left.hours // 60
            full = terms.hours * MINUTES_PER_TENTH if terms.hours else ENDLESS
            full = full if spare.hours is None else min(full, spare.hours // 60)
            yield LimitLeft(check.name, "minutes", minutes, full, repays)
        if left.landings is not None or terms.landings:
            landings = ENDLESS if left.landings is None else left.landings
            full = min(terms.landings or ENDLESS, spare.landings or ENDLESS)
            yield LimitLeft(check.name, "landings", landings, full, repays)
        if left.day or terms.is_dated:
            days = (left.day - today).days if left.day else ENDLESS
            yield LimitLeft(check.name, "days", days, _fewest_days(check, today), repays)


def unknown_checks(aircraft: AircraftState, rules: WingRules) -> tuple[str, ...]:
    """Return the names of an aircraft's checks that have a limit which is not on record."""
    checks = rules.programme.checks_of(aircraft.squadron)
    return tuple(c.name for c in checks if (left := left_of(aircraft, c)) and left.unknown)


def _next_phase(aircraft: AircraftState, rules: WingRules) -> int:
    """Return the fewest minutes that an aircraft's next phase check gives it."""
    terms = rules.terms_on(aircraft.squadron, aircraft.tail, date.max)
    return (terms.interval_after(max(0, aircraft.past_its_limit)) - aircraft.charged) // 60


def _fewest_days(check: NamedCheck, today: date) -> int:
    """Return the fewest days that a check gives, on whichever day of a schedule it is done."""
    days = [today + offset * DAY for offset in range(MOST_DAYS if check.terms.months else 1)]
    dues = ((day, date_after(day, check.terms)) for day in days)
    return min(((due - day).days for day, due in dues if due), default=ENDLESS)
