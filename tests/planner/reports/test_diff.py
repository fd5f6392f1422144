from datetime import date

import pytest

from planner.ledger.entries import Capacity, Downtime, Pinning, Transfer, Work
from planner.reports.diff import plan_changes
from tests.support.ledger import HOUR, balance, flight, march, work
from tests.support.versions import planned, version

FLEET = [balance(100, tail="507"), balance(work=310, tail="508")]
FLYING = planned("507", hours=(33, 21, 23, 23), entries=(4,), exits=(5,))
IN_DOCK = planned("508", work=(154, 156), exits=(2,))
OLD = version(FLEET, march(1), FLYING, IN_DOCK)
# By 11 March, 7 of its 22 working days are gone.
ON_PLAN = [flight(5, 10.5, "507"), work(5, 49, tail="508")]


def messages(news, *rows, day=None, kinds=("fleet", "entry", "exit"), squadron=None):
    new = version([*FLEET, *news], day or march(11), *rows)
    return [c.message for c in plan_changes(OLD, new, squadron) if c.kind in kinds]


def entering(period):
    return planned("507", entries=(period,), exits=(period + 1,))


@pytest.mark.parametrize(
    ("news", "period", "message"),
    [
        (
            [flight(6, 11.2, "507")],
            3,
            "507 enters on 2026-06-01, not 2026-07-01: flew 11.2 h over plan",
        ),
        (
            [Pinning(date(2026, 7, 1), "507")],
            5,
            "507 enters on 2026-08-03, not 2026-07-01: pinned to enter in July 2026",
        ),
        (
            [Downtime(date(2026, 4, 1), "507", date(2026, 4, 30), "corrosion")],
            5,
            "507 enters on 2026-08-03, not 2026-07-01: down through 2026-04-30 (corrosion)",
        ),
        (
            [flight(6, 4.9, "507"), Pinning(date(2026, 9, 1), "508")],
            3,
            "507 enters on 2026-06-01, not 2026-07-01: to fit in with 508 "
            "(pinned to enter in September 2026); also flew 4.9 h over plan",
        ),
        (
            [balance(60, day=9, tail="507")],
            3,
            "507 enters on 2026-06-01, not 2026-07-01: its residual was set from its records",
        ),
        (
            [Capacity(date(2026, 7, 1), 50 * HOUR)],
            3,
            "507 enters on 2026-06-01, not 2026-07-01: now the station has 50.0 h in July 2026",
        ),
    ],
)
def test_a_moved_entry_is_given_its_cause(news, period, message):
    assert messages(ON_PLAN + news, entering(period), IN_DOCK) == [message]


def test_a_pin_elsewhere_is_a_likelier_cause_than_a_downtime_elsewhere():
    fleet, idle = [*FLEET, balance(200, tail="509")], planned("509")
    news = [*ON_PLAN, Downtime(march(11), "508"), Pinning(date(2026, 9, 1), "509")]
    old = version(fleet, march(1), FLYING, IN_DOCK, idle)
    new = version(fleet + news, march(11), entering(3), IN_DOCK, idle)
    (moved,) = (change for change in plan_changes(old, new) if change.kind == "entry")
    assert moved.why.startswith("to fit in with 509 (pinned")


def test_a_slow_check_moves_its_release():
    late = planned("508", exits=(3,))
    assert messages(ON_PLAN[:1], FLYING, late) == [
        "508 is released on 2026-05-29, not 2026-04-30: its work is 49.0 h behind plan"
    ]


def test_what_has_happened_and_what_a_longer_horizon_shows_are_no_change():
    news = [work(20, event="released", tail="508")]
    rows = entering(3), planned("508", entries=(12,))
    assert messages(news, *rows, day=date(2026, 4, 1)) == []


def test_a_release_made_as_planned_is_the_cause_of_nothing():
    news = [flight(5, 54, "507"), Work(date(2026, 4, 30), "508", 0, "released")]
    assert messages(news, entering(3), planned("508"), day=date(2026, 5, 1)) == [
        "507 enters on 2026-08-03, not 2026-07-01: the plan now reaches April 2027"
    ]


def test_hours_change_only_beyond_those_flown_since():
    def hours(left):
        row = planned("507", hours=(left,), entries=(4,), exits=(5,))
        return messages(ON_PLAN, row, IN_DOCK, kinds=["hours"])

    assert hours(22.5) == []
    assert hours(18)[0].startswith(
        "507 has 18.0 h to fly in March, not 33.0 h less the 10.5 h flown since: "
    )


def test_each_squadron_hears_of_its_own_side_of_a_move():
    news = [*ON_PLAN, Transfer(march(8), "507", "Blue")]
    assert messages(news, FLYING, IN_DOCK, squadron="Red") == ["507 leaves Red: moved to Blue"]
    assert messages(news, FLYING, IN_DOCK, squadron="Blue") == ["507 joins Blue: moved from Red"]
