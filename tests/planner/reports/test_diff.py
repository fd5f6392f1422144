from datetime import date

import pytest

from planner.ledger.entries import Capacity, Downtime, Pinning, Transfer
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
    "news",
    [
        [flight(6, 11.2, "507")],
        [Downtime(date(2026, 4, 1), "507", date(2026, 4, 30), "corrosion")],
        [Pinning(date(2026, 9, 1), "508")],
        [Capacity(date(2026, 7, 1), 50 * HOUR)],
    ],
)
def test_news_is_no_cause_in_a_plan_that_was_stored_with_none(news):
    assert messages(ON_PLAN + news, entering(3), IN_DOCK) == [
        "507 enters on 1 Jun, not 1 Jul: the cause is not known"
    ]


def test_a_stay_on_its_pinned_day_needs_no_trial():
    news = [*ON_PLAN, Pinning(date(2026, 7, 1), "507")]
    assert messages(news, entering(5), IN_DOCK) == [
        "507 enters on 3 Aug, not 1 Jul: it is pinned to that day"
    ]


def test_a_slow_check_moves_its_release():
    late = planned("508", exits=(3,))
    assert messages(ON_PLAN[:1], FLYING, late) == [
        "508 is released on 29 May, not 30 Apr: its work is 49.0 h behind plan"
    ]


def test_what_has_happened_and_what_a_longer_horizon_shows_are_no_change():
    news = [work(20, event="released", tail="508")]
    rows = entering(3), planned("508", entries=(12,))
    assert messages(news, *rows, day=date(2026, 4, 1)) == []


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
