from dataclasses import replace
from datetime import date

from hypothesis import given, settings
from hypothesis import strategies as st

from planner.ledger.entries import CheckBalance, Deadline, Extension, Retirement, Transfer
from planner.ledger.state import statement
from planner.model.instance import Check
from planner.reports.alerts import wing_alerts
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


def residuals(*entries, **options):
    aircraft = fold(entries, **options).aircraft["501"]
    return aircraft.residual_hours / HOUR, aircraft.residual_work / HOUR


def alert_kinds(*entries):
    kinds = [alert.kind for alert in wing_alerts(fold([*entries, *figures()]), RULES)]
    return [kind for kind in kinds if kind not in ("unconfirmed", "behind")]


def test_a_day_starts_before_its_flights_unless_it_is_now():
    entries = balance(80), flight(15, 2), flight(16, 3), flight(17, 4)
    assert residuals(*entries) == (78, 0)
    assert residuals(*entries, whole_day=True) == (75, 0)


def test_reaching_zero_grounds_an_aircraft_and_its_induction_resets_nothing():
    entries = balance(3), flight(2, 3), work(3, 20), work(4, event="inducted"), work(5, 18)
    assert residuals(*entries) == (0, 282)
    assert alert_kinds(*entries) == []


def test_flying_past_zero_shows_as_zero_and_overflown_until_the_release():
    entries = balance(2), flight(2, 2.5), flight(2, 1)
    assert residuals(*entries) == (0, 320)
    assert fold(entries).aircraft["501"].overflown == 1.5 * HOUR
    assert alert_kinds(*entries) == ["overflown"]
    assert alert_kinds(*entries, work(10, event="released")) == ["flown_past"]


def test_flying_days_after_zero_is_overflying_and_also_comes_off_the_next_interval():
    entries = balance(2), flight(2, 2), flight(9, 1.5)
    assert alert_kinds(*entries) == ["overflown", "no_release"]
    assert residuals(*entries, work(12, event="released")) == (298.5, 0)
    assert alert_kinds(*entries, work(8, event="released")) == []


def test_flying_with_no_release_on_record_comes_off_the_next_interval():
    entries = balance(work=40), flight(3, 2)
    assert alert_kinds(*entries) == ["no_release"]
    assert residuals(*entries, work(9, event="released")) == (298, 0)


def test_only_a_release_ends_a_check():
    entries = balance(work=40), work(2, 30), work(3, 25)
    assert residuals(*entries) == (0, 0.1)
    [alert] = [a for a in wing_alerts(fold(entries), RULES) if a.kind == "work_overrun"]
    assert "15.0 h of work beyond" in alert.message


def test_an_aircraft_flies_on_the_day_of_its_release_and_of_its_induction():
    assert residuals(balance(work=9), flight(4, 2), work(4, 9, "released")) == (298, 0)
    inducted = balance(50), work(4, event="inducted"), flight(4, 2)
    assert residuals(*inducted) == (0, 320)
    assert alert_kinds(*inducted) == []


def test_work_on_the_day_of_an_induction_counts_toward_that_check():
    assert residuals(balance(50), work(4, 6), work(4, 2), work(4, event="inducted")) == (0, 312)
    assert residuals(balance(2), work(4, 8), flight(4, 2)) == (0, 312)


def test_work_or_a_release_outside_the_station_gives_no_hours_back():
    twice = balance(work=5), work(2, event="released"), flight(3, 4), work(5, event="released")
    assert residuals(*twice) == (296, 0)
    assert alert_kinds(*twice) == ["no_induction"]
    assert alert_kinds(balance(50), work(4, 8)) == ["no_induction"]


def test_flights_before_a_balance_count_as_flown_and_leave_the_residual_alone():
    state = fold([flight(2, 3), balance(80, day=10), flight(10, 1)])
    assert state.aircraft["501"].residual_hours == 79 * HOUR
    assert state.flown_by_squadron["Red"] == 4 * HOUR


def test_a_sortie_counts_for_the_squadron_that_had_the_aircraft():
    state = fold([balance(80), flight(9, 2), Transfer(march(10), "501", "Blue"), flight(10, 3)])
    assert state.flown_by_squadron == {"Red": 2 * HOUR, "Blue": 3 * HOUR}
    assert list(state.squadrons) == ["Blue"]


def test_a_retired_aircraft_leaves_its_hours_flown_behind():
    state = fold([balance(80), flight(9, 2), Retirement(march(10), "501")])
    assert (state.aircraft, state.flown_by_squadron["Red"]) == ({}, 2 * HOUR)


def test_a_release_gives_the_interval_and_the_calendar_limit_of_its_type():
    rules = replace(RULES, squadron_checks={"Red": Check(2000, 1000, calendar_periods=24)})
    aircraft = fold([balance(work=5), work(4, event="released")], rules=rules).aircraft["501"]
    assert (aircraft.residual_hours, aircraft.due) == (200 * HOUR, date(2028, 3, 4))


def test_a_due_date_warns_in_good_time_and_can_be_extended():
    assert alert_kinds(balance(80, due=date(2026, 5, 16))) == []
    assert alert_kinds(balance(80, due=date(2026, 5, 15))) == ["due_soon"]
    assert alert_kinds(balance(80, due=march(16))) == ["overdue"]
    extension = Deadline(march(10), "501", date(2027, 1, 1))
    assert alert_kinds(balance(80, due=march(16)), extension) == []


def test_a_calendar_limit_with_no_date_on_record_is_pointed_out():
    rules = with_check(calendar_periods=24)
    assert "no_due_date" in [alert.kind for alert in wing_alerts(fold([balance(80)]), rules)]


def test_more_aircraft_may_be_grounded_than_there_are_docks():
    assert alert_kinds(*(balance(work=50, tail=str(tail)) for tail in range(4))) == ["docks"]


def test_a_squadron_whose_log_has_gone_quiet_is_unconfirmed():
    def messages(last_flight):
        state = fold([balance(80), flight(last_flight, 1), *figures(required=20)])
        return [alert.message for alert in wing_alerts(state, RULES) if alert.kind != "behind"]

    assert messages(9) == []
    assert "Red: hours unconfirmed since 2026-03-08" in messages(8)[0]


def test_a_statement_runs_from_the_balance_to_the_present_residual():
    lines = statement([flight(5, 2), balance(10), flight(3, 1)], RULES)
    assert [after.residual_hours / HOUR for _, after in lines] == [10, 9, 7]


HISTORY = [
    *(balance(5), flight(2, 2), flight(3, 2), flight(3, 2.5), work(3, 4), work(3, 0, "inducted")),
    *(work(4, 400), flight(5, 1), work(6, 3), work(6, 0, "released"), flight(6, 2)),
]


@settings(derandomize=True, max_examples=50)
@given(st.permutations(HISTORY))
def test_the_order_of_entries_does_not_matter(entries):
    assert residuals(*entries) == (297, 0)


def test_more_hours_than_a_check_gives_raise_an_alert():
    assert alert_kinds(balance(300)) == []
    assert alert_kinds(balance(3000)) == ["above_interval"]


def test_a_balance_with_hours_ends_a_check_and_turns_the_sequence():
    rules = with_check(later_work_hours=(5000,))
    aircraft = fold([balance(work=100), balance(250, day=5)], rules=rules).aircraft["501"]
    assert (aircraft.releases, aircraft.phase, aircraft.in_station) == (1, 2, False)


def test_an_extension_does_nothing_for_an_aircraft_in_the_station():
    assert residuals(balance(work=100), Extension(march(5), "501", 10 * HOUR)) == (0, 100)


def test_a_phase_number_gives_a_waiting_aircraft_that_size_of_check():
    second = CheckBalance(march(5), "501", "phase", phase=2)
    assert residuals(balance(0), second, rules=with_check(later_work_hours=(5000,))) == (0, 500)


def test_the_day_that_a_phase_check_was_last_done_gives_its_due_date():
    done = CheckBalance(march(5), "501", "phase", done_on=date(2025, 11, 10))
    state = fold([balance(50), done], rules=with_check(calendar_periods=12))
    assert state.aircraft["501"].due == date(2026, 11, 10)
