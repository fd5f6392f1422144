"""These prices and sizes steer planning by days.

A price is in hours of uneven flying. To fly `f` where an even share is `e` costs (f − e)² / e.
A *day* in a price is what an aircraft of the wing flies on an average calendar day.
"""

from dataclasses import dataclass


@dataclass(frozen=True)
class DayPrices:
    """These weigh a window's aims against each other."""

    # For each hour that a check takes unflown, unless its date asks for that.
    given_up: float = 4
    # For each hour by which an aircraft's flying falls below what starves it.
    starved: float = 4
    # For each day's share of flying that an aircraft loses by waiting past a date.
    overdue: float = 30
    # The same for each day by which a check with no limit in hours is done before its date.
    early: float = 0.3
    # For each day of a station's work that stands in a queue overnight, in days' shares of flying.
    queue: float = 1
    # For each hour that is not flown or that a mission lacks, and for each that a reserve lacks.
    unflown: float = 40
    reserve: float = 10
    # For each hour that a month ends with below the diagonal's bank.
    low_bank: float = 0.06
    # For beginning a tour, in days' shares of flying.
    tour: float = 5
    # For moving a published stay or tour, in days' shares of flying: where a better plan is sought,
    # and where it must only be mended or is too near to move.
    move: float = 10
    forced_move: float = 100


@dataclass(frozen=True)
class DaySizes:
    """These set how far a window looks, and how hard each search tries."""

    # What an hour of the objective is worth in each pass, from the most even to the best score.
    score_weights: tuple[float, ...] = 0.5, 3
    # The even shares that an aircraft flies, at most, so that a check by date takes fewer hours.
    haste: float = 1.5
    # A check is saved for a visit that renews it if that loses no more of its interval's flying.
    eked_share: float = 0.25
    # The bank that is sought for each aircraft, as a share of its interval.
    diagonal_bank: float = 0.52
    # A window decides about this part of the time from one check to the next, within these days.
    window_share: float = 0.25
    shortest_window: int = 28
    longest_window: int = 92
    # It looks one such time further ahead, within these days.
    shortest_lookahead: int = 56
    longest_lookahead: int = 400
    # Past its own days it counts by weeks for so long, and then by four weeks.
    days_by_weeks: int = 42
    # The stays that it sees of one aircraft, for each window's length.
    most_stays: int = 4
    # The most work that may queue in a station, as a share of one check.
    longest_queue: float = 0.6
    # A window's search ends so many days for each aircraft from its bound, or after this effort.
    gap: float = 0.3
    effort: float = 0.1
    # A window falls short once it leaves this share of its requirement unflown.
    notable_dip: float = 0.01
    # The share of the time limit that is kept for sharing out the hours, and for the judge.
    finishing: float = 0.1
    # Windows are undone until so many tries have been in vain.
    backtracks_in_vain: int = 2
    # The heuristics tilt flying toward the diagonal by this many even shares for a whole interval.
    tilt: float = 2
    # They first hurry from so many periods before a shortfall, and then from today.
    hurry_periods: int = 2
    # An aircraft that misses its pinned day is tried at each of these multiples of the pace that it
    # needs, and at the last with no other stay in the timetable.
    rushes: tuple[tuple[float, bool], ...] = (2, False), (1000, False), (1000, True)
    # A stay that must move waits so many days for each published stay that it then leaves alone.
    wait_for_a_gap: int = 20
    mending_rounds: int = 4
    # A heuristic moves a published stay to save so many periods of an aircraft being starved.
    idleness_for_a_move: int = 3
    # The days that the runner may live through, in all, once the time is up.
    spare_days: int = 3000


PRICE, SIZE = DayPrices(), DaySizes()
