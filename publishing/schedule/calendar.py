"""Each go, each day's spares and each line check is an event that moves and never doubles."""

from collections import Counter
from collections.abc import Iterator
from datetime import UTC, date, datetime, time, timedelta, tzinfo
from uuid import NAMESPACE_OID, uuid5

from icalendar import Calendar, Event

from planner.calendar.periods import DAY
from planner.days.schedule import DailySchedule, SquadronSchedule
from planner.reports.schedule.grid import day_of
from planner.reports.schedule.wording import go_text, job_days
from planner.words import plain
from publishing.outbox.calendar import utc_zone

_SEQUENCE_EPOCH = datetime(2020, 1, 1, tzinfo=UTC)


def schedule_calendar(schedule: DailySchedule, zone: tzinfo, for_the_line: bool) -> bytes:
    """Write a schedule's calendar, or one with only its checks."""
    calendar = Calendar()
    calendar.add("prodid", "-//fmp-planner//EN")
    calendar.add("version", "2.0")
    calendar.add("x-wr-calname", "The line's jobs" if for_the_line else "Flying schedule")
    for event in _events(schedule, zone, for_the_line):
        calendar.add_component(event)
    if not calendar.subcomponents:
        calendar.add_component(utc_zone())
    return bytes(calendar.to_ical())


def with_schedule(content: bytes, schedule: DailySchedule, zone: tzinfo) -> bytes:
    """Return a calendar with a schedule's events added to its own."""
    before, ending, after = content.rpartition(b"END:VCALENDAR")
    events = (bytes(event.to_ical()) for event in _events(schedule, zone, False))
    return b"".join([before, *events, ending, after])


def _events(schedule: DailySchedule, zone: tzinfo, for_the_line: bool) -> Iterator[Event]:
    for part in schedule.squadrons:
        if not for_the_line:
            yield from _flying(schedule, part, zone)
        seen = Counter[tuple[str, str]]()
        for check in part.checks:
            seen[key := (check.tail, check.check)] += 1
            words = f"{check.tail}: {check.check} on the line", f"{part.name}, {job_days(check)}."
            yield _event(schedule, ("line", *key, seen[key]), check.start, check.end + DAY, *words)


def _flying(schedule: DailySchedule, part: SquadronSchedule, zone: tzinfo) -> Iterator[Event]:
    for day in (day_of(part, each) for each in schedule.dates):
        for line in day.goes:
            go = line.sortie
            start = datetime.combine(go.day, time.fromisoformat(go.start), zone).astimezone(UTC)
            tails = [*line.tails, *([f"{line.uncovered} with no tail"] if line.uncovered else [])]
            why = f": {line.why}" if line.why else ""
            words = f"{go.name}: {', '.join(tails)}", f"{part.name}, {go_text(go)}{why}."
            identity = "go", part.name, str(go.day), go.name, go.start
            yield _event(schedule, identity, start, start + timedelta(seconds=go.duration), *words)
        if day.spares:
            words = f"Spare: {', '.join(day.spares)}", f"{part.name}."
            yield _event(
                schedule, ("spare", part.name, str(day.day)), day.day, day.day + DAY, *words
            )


def _event(
    schedule: DailySchedule,
    identity: tuple[object, ...],
    start: date,
    end: date,
    summary: str,
    words: str,
) -> Event:
    event, elapsed = Event(), schedule.made_at - _SEQUENCE_EPOCH
    event.add("uid", str(uuid5(NAMESPACE_OID, repr((schedule.wing_name, *identity)))))
    event.add("sequence", min(max(0, int(elapsed.total_seconds())) + schedule.id, 2**31 - 1))
    event.add("dtstamp", schedule.made_at.astimezone(UTC))
    event.add("dtstart", start)
    event.add("dtend", end)
    event.add("summary", plain(summary))
    event.add("description", plain(f"{words} Schedule {schedule.id}."))
    event.add("transp", "TRANSPARENT")
    return event
