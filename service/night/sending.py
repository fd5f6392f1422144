"""Delivering what is queued, for the commands and the daemon alike."""

from collections.abc import Callable, Iterator
from functools import partial

from publishing.delivery.courier import Attempt, Courier
from service.situation import read_plan_today
from service.wing import Wing


def attempts(wing: Wing, *, only_due: bool = False) -> Iterator[Attempt]:
    beside_today = partial(read_plan_today, as_of=wing.as_of())
    return Courier(wing.store, wing.delivery_options, wing.now, beside_today).deliver(
        only_due=only_due
    )


def deliver(wing: Wing, warn: Callable[[str], None]) -> list[Attempt]:
    """Send everything now. Warn of a server that fails, and raise OSError if the outbox does."""
    made = list(attempts(wing))
    failed = [attempt for attempt in made if attempt.failed]
    for warning in (warning for attempt in made for warning in attempt.warnings):
        warn(warning)
    for attempt in failed:
        if not attempt.is_outbox:
            warn(f"{attempt.message} The daemon will try again.")
    for attempt in failed:
        if attempt.is_outbox:
            raise OSError(f"{attempt.message} The plan is stored, and the next run will write it.")
    return made
