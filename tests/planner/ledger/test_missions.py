"""Deployed aircraft in the wing's state and in tonight's instance."""

from dataclasses import replace
from datetime import date

from planner.ledger.entries import Deployment, Downtime, Equipment, MissionOrder
from planner.ledger.missions import WingReserve
from planner.model.instance import Pin, Served
from planner.reports.alerts import wing_alerts
from planner.snapshot.instance import next_instance
from tests.support.ledger import HOUR, RULES, balance, figures, flight, fold, march, work

# An hour a day in March.
BALTIC = MissionOrder(march(1), "Baltic", date(2026, 6, 15), 1, 31 * HOUR, least_periods=3)
GONE = Deployment(march(5), "501", "Baltic")


def instance_of(*entries, day=None, rules=RULES):
    return next_instance(fold([*figures(14), *entries], day, rules), rules)


def test_hours_on_a_mission_come_off_the_aircraft_and_not_off_the_requirement():
    sorties = flight(4, 1), flight(5, 2), flight(10, 4), flight(11, 8)
    state = fold([balance(100), BALTIC, replace(GONE, last_day=march(10)), *sorties])
    assert state.aircraft["501"].residual_hours == 85 * HOUR
    assert state.flown_by_squadron["Red"] == 9 * HOUR
    assert state.aircraft["501"].mission is None


def test_a_deployment_ends_with_its_mission_or_with_an_induction():
    def mission_after(*entries):
        return fold([balance(100), GONE, *entries]).aircraft["501"].mission

    assert mission_after(BALTIC) == "Baltic"
    assert mission_after(replace(BALTIC, last_day=march(15))) is None
    assert mission_after(BALTIC, work(9, event="inducted")) is None


def test_a_part_of_a_period_has_its_share_of_the_hours():
    brief = MissionOrder(date(2026, 5, 4), "Flag", date(2026, 5, 13), 1, 31 * HOUR, 2)
    long, short = instance_of(balance(200), BALTIC, brief).missions
    # 16 days are left of March, and it has half of June.
    assert [long.hours_in(period) for period in range(1, 5)] == [160, 310, 310, 155]
    assert (short.first, short.last, short.hours, short.least_periods) == (3, 3, 100, 1)
    assert not short.period_hours


def test_a_deployed_aircraft_is_held_there_and_has_its_time_served():
    instance = instance_of(balance(200), BALTIC, GONE, day=date(2026, 4, 10))
    assert instance.pins == (Pin("501", 1, mission="Baltic"),)
    assert instance.aircraft[0].mission == Served("Baltic", 1)


def test_a_last_day_on_record_holds_it_only_as_long_as_its_hours_last():
    instance = instance_of(balance(60), BALTIC, replace(GONE, last_day=date(2026, 6, 1)))
    assert [pin.period for pin in instance.pins] == [1, 2]


def test_a_downtime_keeps_an_aircraft_off_a_mission_for_that_period():
    down = Downtime(date(2026, 4, 6), "501", date(2026, 4, 8))
    assert instance_of(balance(200), BALTIC, down).aircraft[0].stays_home == {2}


def test_capabilities_match_however_they_are_spelled():
    rules = replace(RULES, reserves=(WingReserve("alert", 500, ("ecm-pod",)),))
    fitted = Equipment(march(1), "501", "ECM pod")
    instance = instance_of(balance(200), fitted, replace(BALTIC, needs="ecm Pod"), rules=rules)
    assert instance.missions[0].needs == instance.reserves[0].needs == ("ECM pod",)
    assert instance.aircraft[0].capabilities == {"ECM pod"}


def test_a_mission_that_no_aircraft_could_fly_raises_an_alert():
    def alerts(**changes):
        entries = balance(200), Equipment(march(1), "501", "pod"), replace(BALTIC, **changes)
        return [a.message for a in wing_alerts(fold(entries), RULES) if a.kind == "unsuited"]

    assert alerts() == alerts(aircraft=0, needs="skis") == []
    assert 'none has "pods". Did you mean "pod"?' in alerts(needs="pods")[0]
    assert "Only 1 aircraft suits" in alerts(aircraft=2)[0]
    assert "takes 330.0 h, and a check gives only 300.0 h" in alerts(duration=110 * HOUR)[0]
