from dataclasses import replace
from datetime import date

import pytest

from planner.ledger.entries import Capacity, Deadline, Downtime, Pinning, Requirement
from planner.model.plan import Event, PinCost, Plan, SquadronPlan
from planner.reports.figures.aircraft_plan import aircraft_plan
from planner.reports.figures.forecast import forecast
from planner.reports.figures.limits import limits
from planner.reports.figures.next_check import next_check
from planner.reports.figures.squadron import flowchart, squadron_summary
from planner.reports.figures.standing import next_in, standings
from planner.reports.figures.timeline import timeline
from planner.reports.figures.wing_view import WingView
from planner.reports.news import orders_since
from planner.reports.quality import pin_cost, quality
from tests.support.ledger import HOUR, RULES, balance, figures, flight, fold, march, work
from tests.support.versions import planned, version

APRIL, MAY = date(2026, 4, 1), date(2026, 5, 1)


def view(entries, *rows, since=(), day=None):
    """The wing on `day`, beside a plan of 1 March that did not know of the entries `since`."""
    held = version(entries, march(1), *rows) if rows else None
    return WingView.live(fold([*figures(15), *entries, *since], day), RULES, held)


def test_a_down_aircraft_keeps_its_hours_in_the_bank_and_an_overdue_one_does_not():
    now = view(
        [
            balance(250),
            balance(100, tail="502"),
            balance(80, tail="503", due=march(16)),
            balance(work=40, tail="504"),
            Downtime(march(10), "502", None, ""),
            flight(5, 10),
        ]
    )
    red = squadron_summary(now, "Red")
    assert (red.aircraft, red.available, red.bank, red.ideal_bank) == (4, 1, 340, 150 + 300)
    assert (red.flown, red.required_so_far) == (10, pytest.approx(129 * 10 / 22))
    assert flowchart(now, "Red").tails == ("502", "501")
    conditions = [each.condition for each in standings(now, "Red")]
    assert conditions == ["grounded", "overdue", "down", "available"]


@pytest.mark.parametrize(
    ("since", "tenths"),
    [
        ([], 300),
        ([flight(5, 12)], 180),
        ([flight(5, 20), flight(6, 20)], 0),
        ([balance(7, day=9)], 70),
        ([work(9, event="inducted")], 0),
        ([Deadline(march(2), "501", march(10), "")], 0),
        ([Downtime(march(10), "501", None, "")], 0),
        ([Downtime(march(10), "501", march(20), "")], 300),
    ],
)
def test_hours_to_fly_are_those_of_the_plan_that_the_aircraft_still_can(since, tenths):
    (standing,) = standings(view([balance(100)], planned(hours=[30]), since=since), None)
    assert standing.to_fly == tenths


def test_an_induction_that_is_late_is_listed_apart_and_one_that_is_made_is_not():
    fleet = [balance(10), balance(20, tail="502")]
    rows = planned(hours=[10], entries=(1,)), planned("502", [20], entries=(1,), exits=(3,))
    now = view(fleet, *rows, since=[flight(20, 20, "502")], day=date(2026, 4, 5))
    fleet = standings(now, None)
    assert [each.next_move(now) for each in fleet] == [
        "1 Apr to 29 May, dock 2",
        "was to go in on 1 Apr",
    ]
    assert [each.aircraft.tail for each in next_in(fleet, late=True)] == ["501"]
    assert next_in(fleet) == []


@pytest.mark.parametrize(
    ("entries", "given_up", "cause"),
    [
        ([balance(60)], {}, "hours"),
        ([balance(60, due=MAY)], {}, "hours"),
        ([balance(64)], {2: 40}, "early"),
        ([balance(64, due=date(2026, 4, 20))], {2: 40}, "date"),
        ([balance(60), Pinning(APRIL, "501", None)], {}, "pin"),
    ],
)
def test_the_next_check_is_put_down_to_what_decides_it(entries, given_up, cause):
    now = view(
        entries, replace(planned(hours=[30, 30], entries=(2,), exits=(3,)), given_up=given_up)
    )
    check = next_check(now, standings(now, None)[0])
    assert check.decided_by == cause and "dock 1 from 1 May" in check.message
    assert ("gives up 4.0 h" in check.message) == bool(given_up)


def test_an_aircrafts_plan_carries_its_residuals_through_a_check():
    row = planned(hours=[40, 20, 0, 0, 5], work=[0, 0, 200, 120], entries=(2,), exits=(4,))
    plan = list(aircraft_plan(view([balance(60)], row), "501"))[:5]
    assert [(step.residual_hours, step.residual_work, step.notes) for step in plan] == [
        (200, 0, ()),
        (0, 3200, ("enters on 1 May",)),
        (0, 1200, ()),
        (3000, 0, ("released on 30 Jun",)),
        (2950, 0, ()),
    ]


def test_the_forecast_sums_the_squadrons_and_leaves_out_periods_that_are_over():
    now = view([balance(60)], planned(), day=APRIL)
    red = SquadronPlan("Red", (), (), (0, 3, 2, 2, *[3] * 8), (0, *[500] * 11), (0,) * 12)
    blue = SquadronPlan("Blue", (), (), (1,) * 12, (*[70] * 11, 10), (0,) * 12)
    held = replace(now.version, plan=replace(now.version.plan, squadrons=(red, blue)))
    ahead = forecast(replace(now, version=held), None)
    assert (ahead.available.lowest, ahead.available.worst.name) == (3, "May 2026")
    assert (ahead.bank.lowest, ahead.bank.worst.name) == (51, "February 2027")


def test_checks_share_a_dock_in_turn_and_only_an_empty_dock_closes():
    fleet = [balance(work=50), balance(9, tail="502"), balance(9, tail="503")]
    rows = (
        planned(exits=(1,)),
        planned("502", entries=(1,), exits=(3,)),
        planned("503", entries=(1,), exits=(3,)),
    )
    now = view([*fleet, Capacity(APRIL, 481 * HOUR, 2)], *rows)
    lanes = timeline(now, None).lanes
    tails = [[slot.stay.tail for slot in lane.slots] for lane in lanes]
    assert tails == [["501", "502"], ["503"], []]
    assert [[period.name for period in lane.closed] for lane in lanes] == [[], [], ["May 2026"]]
    assert limits(now, None)["Docks"] == ["down to 2 in May 2026", "up to 3 in June 2026"]


@pytest.mark.parametrize(
    ("since", "news"),
    [
        ([flight(5, 12), work(9, event="inducted")], []),
        ([balance(7, day=9)], ["501 has a new figure for its hours"]),
        ([balance(7, day=9, tail="502")], ["502 has joined Red"]),
        ([Deadline(march(2), "501", MAY, "")], ["501 has a new figure for its due date"]),
        ([Downtime(march(9), "501", None, "hydraulic leak")], ["501 is down: hydraulic leak"]),
        (
            [Downtime(MAY, "501", MAY, ""), Pinning(APRIL, "501", None)],
            ["501 is down from 1 May through 1 May", "501 has a new pin"],
        ),
        ([Requirement(MAY, "Red", HOUR)], ["Red has a new requirement for May 2026"]),
        ([Capacity(MAY, HOUR)], ["the station has new hours or docks for May 2026"]),
    ],
)
def test_orders_since_a_plan_are_news_to_it_and_logs_are_not(since, news):
    known = [balance(100), Downtime(march(2), "501", march(3), "")]
    found = orders_since(version(known, march(1), planned()), fold([*figures(15), *known, *since]))
    assert [each.words for each in found] == news


@pytest.mark.parametrize(
    ("fields", "said"),
    [
        ({"bound": 1000}, "best possible"),
        ({"bound": 1003.1}, "within 0.4% of best"),
        ({"events": (Event("fallback", 1, ""),)}, "fallback: time ran out"),
        (
            {"events": (Event("solver", 1, ""), Event("fallback", 1, ""))},
            "fallback: the solver failed",
        ),
        ({}, "flyable, not proven best"),
        ({"shortfall_hours": 2.5}, "2.5 h short of the band's low end"),
    ],
)
def test_a_plans_quality_is_in_plain_words_and_never_flatters(fields, said):
    assert quality(replace(Plan("hsh", 1000, None, 0, 0, 0, (), (), ()), **fields)) == said


def test_the_cost_of_pins_is_in_hours_and_as_a_share_of_the_free_plan():
    plan = Plan("cpsat", 980, None, 3.0, 0, 0, (), (), (), PinCost(20, 3.0))
    assert pin_cost(plan) == (
        "the pins cost 3.0 h of flying and 2.0% of the aircraft and hours kept in hand"
    )
