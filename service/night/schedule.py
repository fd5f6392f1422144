"""When the next cycle is due."""

from collections.abc import Iterable
from datetime import UTC, datetime, timedelta, tzinfo

from apscheduler.triggers.combining import OrTrigger
from apscheduler.triggers.cron import CronTrigger

from planner.calendar.clock import is_ahead
from service.night.cron import WEEKDAYS, parse_cron
from service.wing import Wing
from storage.database.store import Records


def next_time(line: str, zone: tzinfo, after: datetime) -> datetime:
    """The line's next time, in UTC. A skipped time comes an hour later, a repeated one once."""
    trigger = _trigger(line)
    # The trigger runs on the face of the wall clock, where every day has each time just once.
    face = after.astimezone(zone).replace(tzinfo=UTC, fold=0)
    while True:
        face = trigger.get_next_fire_time(None, face + timedelta(microseconds=1))
        moment: datetime = face.replace(tzinfo=zone).astimezone(UTC)
        if moment > after:
            return moment


def next_cycle(wing: Wing, records: Records) -> datetime:
    """When the next cycle is due. That is in the past if nights were missed."""
    covered, retry_at = records.daemon.covered_until(), records.daemon.state().retry_at
    if is_ahead(covered, wing.now()):
        # The clock was wrong, and has been put back.
        return wing.now()
    scheduled = next_time(wing.settings.daemon.schedule, wing.zone, covered)
    return min(scheduled, retry_at or scheduled)


def _trigger(line: str) -> OrTrigger:
    def field(values: Iterable[object]) -> str:
        return ",".join(map(str, values))

    cron = parse_cron(line)
    times = {"minute": field(cron.minutes), "hour": field(cron.hours), "month": field(cron.months)}
    by_date = {"day": field(cron.days)}
    by_weekday = {"day_of_week": field(WEEKDAYS[number] for number in cron.weekdays)}
    days = [by_date, by_weekday] if cron.either_day else [by_date | by_weekday]
    return OrTrigger([CronTrigger(**times, **each, timezone=UTC) for each in days])
