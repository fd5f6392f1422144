"""Rule 4: an aircraft enters with no hours left, unless its type or its date allows some."""

from collections.abc import Iterator

from planner.model.rules.replay import Fault, Replay


def within_the_allowance(replay: Replay) -> Iterator[Fault]:
    """Yield a fault for each aircraft that enters with more hours than it may give up."""
    before, sent_in = replay.before, replay.schedule.sent_in
    broken = (before.hours - replay.schedule.flown) * sent_in > replay.fleet.can_give_up(before)
    return replay.aircraft_faults(broken, "enters with too many hours left")
