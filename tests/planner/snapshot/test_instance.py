from dataclasses import replace
from datetime import date

import pytest

from planner.errors import InputError
from planner.ledger.entries import Balance, Capacity, Downtime, Flight, Pinning
from planner.model.instance import Pin
from planner.reports.alerts import wing_alerts
from planner.snapshot.instance import next_instance
from tests.support.ledger import (
    HOUR,
    RULES,
    balance,
    figures,
    flight,
    fold,
    march,
    with_check,
    work,
)

WEEKLY = replace(RULES, period="week", max_flight_hours=150)


def instance_of(*entries, day=None, rules=RULES):
    return next_instance(fold([*figures(14, rules), *entries], day, rules), rules)


def aircraft_of(*entries, **options):
    return instance_of(*entries, **options).aircraft[0]


def test_period_one_is_what_is_left_of_the_month():
    instance = instance_of(balance(85), flight(2, 8.4))
    assert instance.squadrons[0].required_hours[:2] == (120.6, 129)
    # From 16 March, 12 of its 22 working days are left.
    assert instance.station_hours[:2] == (4810 * 12 // 22, 4810)
    assert instance.aircraft[0].hour_limits == {1: 416}
    assert instance.period_names[:2] == ("March 2026", "April 2026")


@pytest.mark.parametrize(
    ("rules", "day", "station", "limits"),
    [
        (RULES, march(1), 4810, {}),
        (RULES, march(31), 4810 // 22, {1: 80}),
        (WEEKLY, march(2), 4810, {}),
        (WEEKLY, march(6), 4810 // 5, {1: 80}),
        (WEEKLY, march(7), 0, {1: 0}),
    ],
)
def test_the_first_day_has_a_whole_period_and_the_last_has_one_day(rules, day, station, limits):
    instance = instance_of(balance(85), day=day, rules=rules)
    assert (instance.station_hours[0], instance.aircraft[0].hour_limits) == (station, limits)


def test_a_squadron_that_has_flown_its_hours_has_none_left_to_fly():
    instance = instance_of(balance(200), *(flight(day, 20) for day in range(2, 9)))
    assert instance.squadrons[0].required_hours[0] == 0
    assert instance.aircraft[0].hour_limits == {1: 0}


def test_hours_are_rounded_down_and_work_up():
    assert aircraft_of(balance(10), Flight(march(2), "501", 1)).residual_hours == 99
    assert aircraft_of(balance(work=10), work(2, 0.09)).residual_work == 100


def test_less_than_a_tenth_left_is_planned_as_a_whole_check():
    aircraft = aircraft_of(balance(1), flight(2, 0.95))
    assert (aircraft.residual_hours, aircraft.residual_work) == (0, 3200)


def test_the_pace_of_a_check_is_shared_out_over_the_days_left():
    rules = with_check(max_work_per_period=1000)
    assert aircraft_of(balance(work=300), rules=rules).work_limits == {1: 1000 * 12 // 22}


def test_downtime_takes_whole_periods_and_a_share_of_the_others():
    aircraft = aircraft_of(balance(85), Downtime(march(24), "501", date(2026, 5, 10)))
    assert aircraft.down == {2}
    assert aircraft.hour_limits == {1: 500 * 6 // 12, 3: 500 * 15 // 21}


def test_downtime_until_further_notice_outlasts_the_horizon():
    assert aircraft_of(balance(85), Downtime(march(10), "501")).down == set(range(1, 14))


def test_an_aircraft_is_planned_to_fly_only_the_days_before_its_date():
    aircraft = aircraft_of(balance(85, due=date(2026, 6, 7)))
    assert (aircraft.due_period, aircraft.hour_limits) == (4, {4: 500 * 5 // 22})
    assert aircraft_of(balance(85, due=march(10))).hour_limits == {1: 0}
    assert aircraft_of(balance(85, due=date(2026, 2, 10))).due_period == 0


def test_the_date_of_an_aircraft_in_the_station_is_spent():
    assert aircraft_of(balance(85, due=march(20)), work(5, event="inducted")).due_period is None


def test_the_station_table_closes_a_dock_for_a_period():
    instance = instance_of(balance(85), Capacity(date(2026, 4, 1), 100 * HOUR, 1))
    assert instance.docks[:3] == (3, 1, 3)


def test_the_plan_goes_as_far_as_the_tables_and_says_so():
    state = fold([balance(85), flight(15, 1), *figures(4, required=20)])
    assert next_instance(state, RULES).periods == 4
    [alert] = (each for each in wing_alerts(state, RULES) if each.kind != "behind")
    assert (alert.kind, "ends with June 2026" in alert.message) == ("tables_end", True)


def test_a_new_squadron_with_no_requirement_does_not_stop_the_others():
    instance = instance_of(balance(85), Balance(march(9), "901", "Gold", HOUR, 0))
    assert (instance.periods, set(instance.squadrons[0].required_hours)) == (12, {0})


def test_a_month_with_no_figures_cannot_be_planned():
    with pytest.raises(InputError, match="March 2026 cannot be planned: it has no station hours"):
        next_instance(fold([balance(85)]), RULES)


def test_pinned_hours_are_less_those_already_flown():
    pins = Pinning(march(1), "501", 20 * HOUR), Pinning(date(2026, 5, 1), "501")
    assert instance_of(balance(85), flight(2, 8), *pins).pins == (Pin("501", 1, 120), Pin("501", 3))


@pytest.mark.parametrize(
    ("events", "pin", "day", "cause"),
    [
        ([flight(2, 8)], Pinning(march(1), "501", 5 * HOUR), march(16), "it has flown 8.0 h"),
        ([work(2, 0, "inducted")], Pinning(march(1), "501", HOUR), march(16), "it is grounded"),
        ([], Pinning(march(1), "501"), date(2026, 4, 2), "it did not enter"),
        ([work(2, 0, "inducted")], Pinning(march(1), "501"), march(16), None),
    ],
)
def test_a_pin_that_is_met_or_overtaken_leaves_the_instance(events, pin, day, cause):
    state = fold([balance(85), *events, pin, *figures(14)], day)
    assert next_instance(state, RULES).pins == ()
    alerts = [alert.message for alert in wing_alerts(state, RULES) if alert.kind == "pin"]
    assert [cause in message for message in alerts] == ([True] if cause else [])
