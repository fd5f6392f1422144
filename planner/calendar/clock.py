"""How far two readings of the clock may disagree before one of them must be wrong."""

from datetime import datetime, timedelta

# More than two machines' clocks differ by.
SKEW = timedelta(hours=1)


def is_ahead(recorded: datetime | None, now: datetime) -> bool:
    """Whether something was recorded at a time that, by the present clock, is still to come."""
    return recorded is not None and recorded - now > SKEW
