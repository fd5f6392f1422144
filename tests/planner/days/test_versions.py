from datetime import date

from planner.days.by_periods import instance_holding
from planner.ledger.entries import Flight, Pinning
from planner.model.instance import Pin
from tests.support.ledger import HOUR, RULES, balance, figures, flight, fold, march, work
from tests.support.versions import planned, version

START = [balance(52), flight(2, 2)]
HELD = version(START, march(10), planned(hours=(30, 20), entries=(2, 12), exits=(3,)))
APRIL_5, MAY_5 = date(2026, 4, 5), date(2026, 5, 5)


def tonight(day, *news):
    return instance_holding(fold([*figures(15), *START, *news], day), RULES, HELD)


def moves(day, *news):
    row = tonight(day, *news).published.aircraft["501"]
    return row.entries, row.exits


def test_what_has_been_flown_since_comes_off_the_published_hours():
    assert tonight(march(16), flight(12, 4)).published.aircraft["501"].flight_hours[:2] == (
        260,
        200,
    )


def test_in_a_new_month_the_published_plan_moves_up_a_period():
    published = tonight(APRIL_5, flight(12, 20), Flight(date(2026, 4, 2), "501", HOUR)).published
    assert (published.periods, published.aircraft["501"].flight_hours[:2]) == (11, (190, 0))
    assert moves(APRIL_5) == ((1, 11), (2,))


def test_an_entry_or_exit_that_has_taken_place_is_no_longer_to_come():
    assert moves(march(16), work(12, event="inducted")) == ((12,), (3,))
    assert moves(march(16), work(12, event="inducted"), work(14, event="released")) == ((12,), ())


def test_an_overdue_entry_is_still_to_come_and_its_exit_after_it():
    assert moves(MAY_5) == ((1, 10), (2,))


def test_an_entry_is_fixed_once_it_is_near_unless_the_aircraft_is_pinned():
    assert tonight(date(2026, 4, 16)).fixed_entries == ()
    assert tonight(date(2026, 4, 17)).fixed_entries == (Pin("501", 1),)
    assert tonight(date(2026, 4, 17), Pinning(date(2026, 6, 1), "501")).fixed_entries == ()
