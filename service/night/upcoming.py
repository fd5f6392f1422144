"""When the next nightly plan will be made, as far as the wing's record and settings show."""

from dataclasses import dataclass
from datetime import datetime

from service.night.alerts import LATE
from service.night.schedule import next_cycle
from service.wing import Wing


@dataclass(frozen=True, slots=True)
class NextNight:
    # None if nothing is set to make one.
    at: datetime | None
    # Whether its time has come, so that it is under way or about to be.
    is_due: bool = False


def next_night_while_served(wing: Wing) -> NextNight:
    """Work it out for a wing that is being served, where the setting alone makes the plan sure."""
    now = wing.now()
    with wing.store.reading() as records:
        daemon, due = records.daemon.state(), next_cycle(wing, records)
    condition = daemon.condition(now)
    # Where the system's scheduler runs each cycle, only its record shows that it does.
    is_kept_to = condition == "none" and daemon.next_run is not None and now <= due + LATE
    if wing.settings.daemon.in_serve or condition == "running" or is_kept_to:
        return NextNight(due, due <= now)
    return NextNight(None)
