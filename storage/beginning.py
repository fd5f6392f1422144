"""A wing may be started as of a day that is still to come."""

from datetime import date

from storage.database.store import Records


def not_begun_text(records: Records, day: date) -> str | None:
    """Say when the wing begins, if that is after `day`."""
    first = records.ledger.first_day()
    if first is None or first <= day:
        return None
    return f"The wing begins on {first}. Until then it has no aircraft, and nothing to plan."
