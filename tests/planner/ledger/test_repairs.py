from datetime import date, timedelta

from planner.ledger.entries import Downtime
from planner.ledger.repairs import RepairTimes

TODAY = date(2026, 6, 1)


def broke(days_ago: int, days: int | None = None) -> Downtime:
    day = TODAY - timedelta(days_ago)
    return Downtime(day, "101", days and day + timedelta(days - 1))


def test_the_usual_repair_is_the_settings_until_the_record_outweighs_it():
    assert RepairTimes.learnt([], TODAY, 4).usual() == 4
    assert RepairTimes.learnt([broke(100, 12)], TODAY, 4).usual() in (5, 6, 7)
    assert RepairTimes.learnt([broke(100, 12)] * 60, TODAY, 4).usual() in (11, 12)


def test_repairs_that_are_not_over_are_not_taken_for_short_ones():
    still_out = RepairTimes.learnt([broke(100, 2)] * 50 + [broke(60)] * 50, TODAY, 4).still_out
    assert 0.35 < still_out[55] < 0.5


def test_an_aircraft_that_outlasts_a_usual_repair_is_not_expected_back_anew_each_night():
    times, downtime = RepairTimes.learnt([], TODAY, 4), broke(0)
    nights = [TODAY + timedelta(days) for days in range(2000)]
    ends = [times.assumed_end(downtime, night) for night in nights]
    assert ends[:4] == [date(2026, 6, 4)] * 4
    assert all(end >= night for end, night in zip(ends, nights, strict=True))
    assert len(set(ends[:60])) < 8
