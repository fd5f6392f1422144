import tomllib
from datetime import date
from random import Random

import pytest

from planner.ledger.entries import CheckBalance, Flight, Totals, Work
from planner.ledger.left import left_of
from service.settings.wing import Settings
from tests.support.ledger import HOUR, balance, flight, fold, march, work
from tests.support.programme import DEPOT, LINE_CHECKS


def rules_of(config):
    return Settings.model_validate(tomllib.loads(config)).rules


RULES = rules_of('check.clears = ["annual"]\n' + LINE_CHECKS + DEPOT)


def stated(check, hours, day=1):
    return CheckBalance(march(day), "501", check, hours_left=round(hours * HOUR))


def event(day, name, check):
    return Work(march(day), "501", 0, name, check)


def hours_to(check, entries, rules=RULES):
    aircraft = fold(entries, rules=rules).aircraft["501"]
    hours = left_of(aircraft, rules.programme.checks[check]).hours
    return None if hours is None else hours / HOUR


@pytest.mark.parametrize(
    ("next_from", "late", "expected"),
    [
        ("done", -4, 100),
        ("done", 4, 100),
        # The window of the tolerance, on either side.
        ("due", -4, 104),
        ("due", 4, 96),
        ("due", 10, 90),
        ("due", -11, 100),
        ("due", 11, 100),
        ("earlier", -4, 100),
        ("earlier", 4, 96),
        ("earlier", 11, 89),
    ],
)
def test_the_next_interval_counts_from_when_it_was_due_or_done(next_from, late, expected):
    rules = rules_of(f'checks.A = {{hours = 100, tolerance_hours = 10, next_from = "{next_from}"}}')
    entries = [balance(200), stated("A", 12), flight(2, 12 + late), event(3, "done", "A")]
    assert hours_to("A", entries, rules) == expected


@pytest.mark.parametrize(("done", "expected"), [(8, 9), (13, 9), (14, 13), (2, 1)])
def test_a_date_inside_its_window_keeps_its_rhythm(done, expected):
    rules = rules_of('checks.A = {days = 30, tolerance_days = 3, next_from = "due"}')
    entries = [balance(200), CheckBalance(march(1), "501", "A", due=march(10))]
    aircraft = fold([*entries, event(done, "done", "A")], rules=rules).aircraft["501"]
    assert left_of(aircraft, rules.programme.checks["A"]).day == date(2026, 4, expected)


def test_a_check_clears_what_those_that_it_clears_clear():
    entries = [balance(200), stated("50 h", 3), event(5, "done", "annual"), flight(6, 2)]
    assert (hours_to("50 h", entries), hours_to("100 h", entries)) == (48, 98)


def test_a_check_that_is_done_and_cleared_on_one_day_is_renewed_once():
    entries = [balance(200), stated("100 h", 4), event(5, "done", "100 h")]
    assert hours_to("100 h", [*entries, event(5, "done", "annual")]) == 104


@pytest.mark.parametrize(
    "events",
    [
        [event(5, "done", "50 h")],
        [work(5, event="inducted"), work(5, event="released")],
        [event(5, "inducted", "overhaul"), event(5, "released", "overhaul")],
    ],
)
def test_the_flights_of_the_day_come_off_the_new_interval(events):
    assert hours_to("50 h", [balance(200), flight(5, 2), *events]) == 48


def test_a_check_with_no_record_is_unknown_and_so_is_one_done_before_the_records_start():
    assert hours_to("50 h", [balance(200)]) is None
    entries = [balance(200, day=10), event(2, "done", "annual")]
    assert hours_to("50 h", entries) is None
    assert fold(entries, rules=RULES).aircraft["501"].record_of("annual").day == date(2027, 3, 2)


def test_a_limit_at_a_total_waits_for_the_totals_and_follows_their_correction():
    entries = [balance(200), CheckBalance(march(1), "501", "50 h", due_at_hours=1030 * HOUR)]
    entries += [flight(2, 4), stated("100 h", 60)]
    assert (hours_to("50 h", entries), hours_to("life", entries)) == (None, None)
    entries += [Totals(march(5), "501", 1010 * HOUR), flight(6, 1)]
    assert [hours_to(name, entries) for name in ("50 h", "100 h", "life")] == [19, 55, 6989]


def test_a_visit_renews_the_phase_and_leaves_its_turn():
    rules = rules_of("check.work_hours = [100, 400]\n" + DEPOT)
    entries = [balance(20), CheckBalance(march(1), "501", "phase", phase=2)]
    entries += [event(3, "inducted", "overhaul")]
    assert fold(entries, rules=rules).aircraft["501"].away == "overhaul"
    entries += [event(9, "released", "overhaul"), flight(10, 2)]
    aircraft = fold(entries, rules=rules).aircraft["501"]
    assert (aircraft.away, aircraft.residual_hours, aircraft.phase) == (None, 298 * HOUR, 2)
    # A release that is logged again gives nothing back.
    assert hours_to("overhaul", [*entries, event(11, "released", "overhaul")], rules) == 1198


def test_phase_checks_take_their_sizes_in_turn():
    rules, entries, sizes = rules_of("check.work_hours = [100, 400]"), [balance(20)], []
    for day in (2, 6, 10):
        entries.append(work(day, event="inducted"))
        sizes.append(fold(entries, rules=rules).aircraft["501"].residual_work / HOUR)
        entries.append(work(day + 2, event="released"))
    assert sizes == [100, 400, 100]


def test_an_aircraft_away_for_a_visit_that_has_left_the_settings_is_down():
    state = fold([balance(20), event(3, "inducted", "overhaul")], rules=rules_of(""))
    assert [(each.tail, each.last_day) for each in state.downtimes] == [("501", None)]


def test_entries_give_the_same_checks_in_any_order():
    # Any seed will do. It is fixed so that a failure can be repeated.
    random = Random(15)
    entries = [balance(250), Totals(march(1), "501", 900 * HOUR, 700), stated("100 h", 9)]
    for day in range(1, 16):
        entries.append(Flight(march(day), "501", random.randint(1, 4) * HOUR, landings=day % 4))
        done = random.sample(["50 h", "100 h", "tyres", "annual"], random.randint(0, 2))
        entries += [event(day, "done", name) for name in done]
    expected = fold(entries, rules=RULES).aircraft
    for _ in range(20):
        random.shuffle(entries)
        assert fold(entries, rules=RULES).aircraft == expected
