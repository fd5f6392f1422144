"""Limits by date and the phase check's tolerance count as the rules have them."""

import tomllib
from datetime import date

import pytest

from planner.ledger.entries import CheckBalance, Flight, Work
from planner.ledger.flown_past import flown_past_limits
from planner.ledger.left import overdue_checks
from planner.reports.due.items import due_items
from planner.reports.figures.wing_view import WingView
from planner.snapshot.by_days import day_problem
from service.settings.wing import Settings
from tests.support.ledger import HOUR, balance, figures, flight, fold, march, work


def rules_of(text):
    return Settings.model_validate(tomllib.loads(text)).rules


def item_on(day, entries, rules, check="A"):
    view = WingView.live(fold([balance(100), *entries], day, rules), rules, None)
    return next(item for item in due_items(view) if item.check.name == check)


def done(day):
    return Work(day, "501", 0, "done", "A")


def test_an_annual_done_on_8_march_holds_through_31_march():
    rules = rules_of("checks.A = {months = 12, month_end = true}")
    states = [
        item_on(d, [done(march(8))], rules).state for d in (date(2027, 3, 31), date(2027, 4, 1))
    ]
    assert states == ["ahead", "overdue"]


@pytest.mark.parametrize("day", [date(2027, 3, 31), date(2027, 4, 1), date(2027, 4, 10)])
def test_an_annual_done_in_its_tolerance_keeps_its_month_in_the_ledger_and_the_plan(day):
    visit = 'station = "Station", duration_days = 2, tolerance_days = 10, next_from = "due"'
    rules = rules_of(f"checks.A = {{months = 12, month_end = true, {visit}}}")
    assert item_on(day, [done(march(8))], rules).state != "overdue"
    assert item_on(date(2027, 4, 11), [done(march(8))], rules).state == "overdue"
    assert item_on(date(2027, 5, 1), [done(march(8)), done(day)], rules).left.day == date(
        2028, 4, 1
    )
    [squadron] = day_problem(fold([balance(100), *figures()], rules=rules), rules).squadrons
    assert squadron.checks[1].next_due(day, date(2027, 4, 1)) == date(2028, 4, 1)


def test_18_days_from_31_january_run_through_18_february():
    rules = rules_of('checks.A = {days = 180, tolerance_days = 18, next_from = "due"}')
    due = [CheckBalance(march(1), "501", "A", due=date(2027, 1, 31))]
    assert item_on(date(2027, 2, 18), due, rules).state == "due"
    assert item_on(date(2027, 2, 19), due, rules).state == "overdue"
    assert item_on(date(2027, 3, 1), [*due, done(date(2027, 2, 18))], rules).left.day == date(
        2027, 7, 30
    )


@pytest.mark.parametrize(
    ("next_from", "after_4_over", "after_15_over", "after_5_early"),
    [("done", 100, 100, 100), ("due", 96, 100, 105), ("earlier", 96, 85, 100)],
)
def test_an_overrun_of_the_phase_check_counts_the_same_on_whichever_day_it_is_flown(
    next_from, after_4_over, after_15_over, after_5_early
):
    rules = rules_of(
        f'check = {{interval_hours = 100, tolerance_hours = 10, next_from = "{next_from}"}}'
    )

    def after(*flights, inducted=5):
        entries = [
            balance(6),
            *flights,
            work(inducted, event="inducted"),
            work(9, event="released"),
        ]
        return fold(entries, rules=rules).aircraft["501"].residual_hours / HOUR

    assert after(flight(2, 10)) == after(flight(2, 6), flight(3, 4)) == after_4_over
    assert after(flight(2, 21)) == after(flight(2, 6), flight(4, 15)) == after_15_over
    assert after(flight(2, 1)) == after_5_early
    # A sortie in the dock, or on the day of a one-day check, comes off the new interval.
    assert after(flight(2, 10), flight(7, 1)) == after_4_over - 1
    assert after(flight(2, 1), flight(9, 2), inducted=9) == after_5_early - 2


def test_the_phase_check_is_due_within_its_tolerance_and_overdue_past_it():
    rules = rules_of("check.tolerance_hours = 10\nsquadrons.Blue.check.tolerance_hours = 0")
    states = [item_on(march(9), [flight(2, hours)], rules, "phase").state for hours in (110, 110.1)]
    assert states == ["due", "overdue"]
    assert rules.programme.phase_terms("Blue").tolerance_hours == 0


def test_a_sortie_past_a_limit_stays_on_record_once_the_check_is_done():
    rules = rules_of("checks.A = {hours = 50, tolerance_hours = 2, days = 90}")

    def flown_past(*entries):
        aircraft = fold(entries, rules=rules).aircraft["501"]
        overdue = overdue_checks(aircraft, rules.programme, march(16))
        found = flown_past_limits(aircraft, rules.programme, overdue)
        return [(each.check, each.flown_on, each.done_on) for each in found]

    def stated(day, hours, due=date(2027, 1, 1)):
        return CheckBalance(march(day), "501", "A", hours * HOUR, due=due)

    fresh, late = balance(100), [stated(1, 1), flight(2, 3.1)]
    assert flown_past(fresh, *late) == [("A", march(2), None)]
    assert flown_past(fresh, *late, done(march(4)), flight(5, 1)) == [("A", march(2), march(4))]
    assert flown_past(fresh, stated(1, 9, march(3)), flight(3, 1)) == [("A", march(3), None)]
    # Within the tolerance, on the day of the check, or before it was stated as overdue.
    assert flown_past(fresh, stated(1, 1), flight(2, 3)) == []
    assert flown_past(fresh, stated(1, 1), flight(2, 5), done(march(2))) == []
    assert flown_past(fresh, flight(2, 1), stated(3, -9), done(march(4))) == []

    released = work(9, event="released")
    assert flown_past(balance(1), flight(2, 2), released) == [("phase", march(2), march(9))]
    assert flown_past(balance(1), flight(2, 1), balance(-3, day=3), released) == []


@pytest.mark.parametrize("last_sortie", [2, 3])
@pytest.mark.parametrize("released", [5, 9])
def test_overflying_before_an_induction_costs_the_same_on_any_day(last_sortie, released):
    rules = rules_of("check.interval_hours = 100")
    entries = [
        balance(2),
        Flight(march(2), "501", 2 * HOUR),
        Flight(march(last_sortie), "501", 4 * HOUR),
        Work(march(5), "501", 0, "inducted"),
        Work(march(released), "501", 0, "released"),
    ]
    assert fold(entries, march(10), rules).aircraft["501"].residual_hours == 100 * HOUR
