"""What is taken to be true of a wing until its own record says otherwise."""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Assumptions:
    """These are the settings of [outlook]. Each counts for less as the record grows."""

    breaks_per_100_hours: float = 1.0
    # The calendar days of a usual repair: half take longer.
    repair_days: int = 4
    # How much longer than its estimate a check takes on average, as a share.
    check_overrun: float = 0.1
    # The share of its requirement that a squadron flies.
    flown_share: float = 1.0
    # The standard deviation of a day's flying, as a share of a usual day.
    daily_spread: float = 0.35
