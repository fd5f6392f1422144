from dataclasses import replace
from datetime import UTC, date, datetime, timedelta
from itertools import combinations

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from planner import solve
from planner.calendar.workdays import Workdays
from planner.days.basis import Basis
from planner.days.hangar import lay_out
from planner.days.versions import PlanVersion
from planner.ledger.entries import Capacity, Pinning
from planner.snapshot.instance import next_instance
from tests.support.ledger import HOUR, RULES, balance, figures, fold, march, with_check

APRIL, JUNE = date(2026, 4, 1), date(2026, 6, 1)


def dated(entries, day=None, rules=RULES, method="auto", **tables):
    state = fold([*figures(14, rules, **tables), *entries], day or march(1), rules)
    instance = next_instance(state, rules)
    basis, plan = Basis.of(state, rules, instance.periods, {}), solve(instance, method, 20)
    stays = lay_out(basis, instance, plan)
    return PlanVersion(1, datetime.now(UTC), basis, instance, plan, None, stays=stays)


def days_of(stay):
    last = stay.end or stay.start + timedelta(400)
    return {stay.start + timedelta(n) for n in range((last - stay.start).days + 1)}


def first_stay(version, tail="501"):
    return next(stay for stay in version.stays if stay.tail == tail)


MATES = [balance(200, tail="502"), balance(300, tail="503")]
aircraft = st.tuples(st.integers(-320, 300).filter(bool), st.none() | st.integers(-20, 200))


@pytest.mark.long
@settings(max_examples=150, derandomize=True, deadline=None, database=None)
@given(
    fleet=st.lists(aircraft, min_size=2, max_size=8),
    day=st.integers(1, 31),
    docks=st.integers(1, 3),
    station=st.integers(60, 700),
    weekdays=st.frozensets(st.integers(0, 6), min_size=2),
    holidays=st.frozensets(st.dates(march(1), date(2026, 8, 1)), max_size=12),
    check=st.sampled_from([{}, {"max_work_per_period": 1500}, {"calendar_periods": 4}]),
    closed=st.integers(0, 2),
    period=st.sampled_from(["month", "week"]),
)
def test_stays_share_no_dock_lie_on_working_days_and_start_by_their_limit_or_say_so(
    fleet, day, docks, station, weekdays, holidays, check, closed, period
):
    days = Workdays(weekdays, holidays)
    rules = replace(with_check(**check), docks=docks, working_days=days, period=period)
    entries = [
        balance(
            max(0, residual),
            max(0, -residual),
            tail=str(500 + number),
            due=None if due is None else march(1) + timedelta(due),
        )
        for number, (residual, due) in enumerate(fleet)
    ]
    shut = rules.period_of(APRIL)
    entries.append(Capacity(shut.start, station * HOUR, closed_docks=min(docks, closed)))
    version = dated(entries, march(day), rules, "afh1", required=15 * len(fleet), station=station)

    for one, other in combinations(version.stays, 2):
        if one.dock == other.dock or one.tail == other.tail:
            assert not days_of(one) & days_of(other)
    horizon = version.period(version.instance.periods).last_day
    waiting = {note.tail for note in version.date_notes if note.kind == "waits"}
    for stay in version.stays:
        assert 1 <= stay.dock <= docks and stay.start <= (stay.end or date.max)
        for each in filter(None, (stay.start, stay.end)):
            assert each.weekday() in weekdays and each not in holidays
    for entry in entries[:-1]:
        if entry.residual_hours and entry.due and entry.due <= horizon:
            start = next((stay.start for stay in version.stays if stay.tail == entry.tail), None)
            assert (start and start <= entry.due) or entry.tail in waiting


def test_a_check_that_is_due_in_the_middle_of_a_month_begins_by_that_day():
    stay = first_stay(dated([balance(250, due=date(2026, 4, 15)), *MATES], required=60))
    assert stay.start <= date(2026, 4, 15) and not stay.waits


def test_a_check_lasts_as_many_working_days_as_the_stations_hours_ask():
    # 20 h on each of March's 22 working days.
    stay = first_stay(dated([balance(work=100), *MATES], march(1), required=60, station=440))
    assert (stay.start, stay.end) == (march(2), march(6))


def test_an_overdue_aircraft_with_no_dock_is_said_to_wait():
    fleet = [balance(250, due=march(10)), balance(work=320, tail="504"), *MATES]
    version = dated(fleet, rules=replace(RULES, docks=1), required=60, station=200)
    assert first_stay(version).waits
    assert any("501 is grounded from 2026-03-10" in note.message for note in version.date_notes)


def test_a_dock_that_is_closed_for_june_is_empty_in_june_and_used_in_may():
    fleet = [balance(250, due=date(2026, 4, 28)), balance(250, tail="504", due=JUNE), *MATES]
    closed = Capacity(JUNE, 481 * HOUR, closed_docks=1)
    version = dated([*fleet, closed], rules=replace(RULES, docks=1), required=80)
    months = {day.month for stay in version.stays for day in days_of(stay) if day.year == 2026}
    assert 5 in months and 6 not in months


def test_an_induction_that_is_pinned_to_a_day_is_on_that_day():
    pin = Pinning(APRIL, "501", None, on_day=date(2026, 4, 21))
    assert first_stay(dated([balance(40), *MATES, pin], required=60)).start == date(2026, 4, 21)
