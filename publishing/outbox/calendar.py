"""Inductions, releases, due checks and tours as iCalendar events, which move rather than double."""

from collections import Counter
from collections.abc import Iterator
from datetime import UTC, date, datetime, timedelta
from uuid import NAMESPACE_OID, uuid5

from icalendar import Calendar, Event, Timezone, TimezoneStandard

from planner.calendar.periods import DAY
from planner.days.tours import Tour
from planner.model.instance import PHASE
from planner.reports.due.items import DueItem
from planner.reports.due.wording import left_text
from planner.reports.figures.moves import Move
from planner.words import plain
from publishing.outbox.bulletin import Bulletin

# RFC 5545, section 3.3.8.
_LARGEST_INTEGER = 2**31 - 1


def plan_calendar(bulletin: Bulletin) -> bytes:
    calendar = Calendar()
    calendar.add("prodid", "-//fmp-planner//EN")
    calendar.add("version", "2.0")
    calendar.add("x-wr-calname", plain(f"Checks: {bulletin.audience.name}"))
    stamps = " and ".join(f"{stamp} ({name})" for name, stamp in bulletin.stamps.items())
    if warning := " ".join(filter(None, [*bulletin.notices, stamps])):
        calendar.add("x-wr-caldesc", plain(warning))
    for move in bulletin.moves:
        calendar.add_component(_event(bulletin, move, "CONFIRMED"))
    for move in _called_off(bulletin):
        calendar.add_component(_event(bulletin, move, "CANCELLED"))
    for event in (*_due_events(bulletin), *_tour_events(bulletin)):
        calendar.add_component(event)
    if not calendar.subcomponents:
        # RFC 5545, section 3.6, wants at least one component, and this one shows as nothing.
        calendar.add_component(utc_zone())
    return bytes(calendar.to_ical())


def utc_zone() -> Timezone:
    """Return a component that shows as nothing, for a calendar that has no event."""
    standard = TimezoneStandard()
    standard.add("dtstart", datetime.fromisoformat("1970-01-01T00:00"))
    standard.add("tzoffsetfrom", timedelta(0))
    standard.add("tzoffsetto", timedelta(0))
    zone = Timezone()
    zone.add("tzid", "UTC")
    zone.add_component(standard)
    return zone


def _event(bulletin: Bulletin, move: Move, status: str) -> Event:
    words = f"{move.squadron}, {_span(move)}."
    event = _all_day(bulletin, _identity(move), move.day, move.squadron, words, status)
    event.add("summary", plain(_capitalised(move.words)))
    event.add("location", plain(_capitalised(move.place)))
    return event


def _due_events(bulletin: Bulletin) -> Iterator[Event]:
    """One for each named check that falls due within the plan. Once it is done, that moves on."""
    items = _due_within_plan(bulletin)
    for key, (day, item) in items.items():
        status = "CONFIRMED" if item.decided_by == "date" else "TENTATIVE"
        yield _due_event(bulletin, key, day, item, status)
    if bulletin.previous:
        before = _due_within_plan(Bulletin(bulletin.previous, None, bulletin.audience))
        for key in (key for key in before if key not in items):
            yield _due_event(bulletin, key, *before[key], "CANCELLED")


def _due_within_plan(bulletin: Bulletin) -> dict[tuple[str, ...], tuple[date, DueItem]]:
    if bulletin.audience.is_station:
        return {}
    first, last = bulletin.view.day, bulletin.periods[-1].last_day
    return {
        (item.tail, "due", item.check.name): (max(first, item.forecast_date), item)
        for item in bulletin.due
        if item.kind != "phase" and item.state != "under_way" and not item.is_covered
        if item.forecast_date and item.forecast_date <= last
    }


def _due_event(
    bulletin: Bulletin, identity: tuple[str, ...], day: date, item: DueItem, status: str
) -> Event:
    words = f"{item.squadron}, {left_text(item)}."
    event = _all_day(bulletin, identity, day, item.squadron, words, status)
    state = "overdue" if item.state == "overdue" else "due"
    event.add("summary", plain(f"{item.tail}: {item.title} {state}"))
    return event


def _tour_events(bulletin: Bulletin) -> Iterator[Event]:
    """One over all the days of each tour, as far as the plan reaches."""
    tours = _numbered_tours(bulletin)
    yield from (_tour_event(bulletin, key, tour, "CONFIRMED") for key, tour in tours.items())
    if bulletin.previous:
        before = _numbered_tours(Bulletin(bulletin.previous, None, bulletin.audience))
        for key, tour in before.items():
            if key not in tours and (tour.end or date.max) >= bulletin.view.day:
                yield _tour_event(bulletin, key, tour, "CANCELLED")


def _numbered_tours(bulletin: Bulletin) -> dict[tuple[object, ...], Tour]:
    seen, numbered = Counter[tuple[str, str]](), dict[tuple[object, ...], Tour]()
    for tour in bulletin.tours:
        seen[tour.tail, tour.mission] += 1
        numbered[tour.tail, "tour", tour.mission, seen[tour.tail, tour.mission]] = tour
    return numbered


def _tour_event(bulletin: Bulletin, identity: tuple[object, ...], tour: Tour, status: str) -> Event:
    until = f"through {tour.end}" if tour.end else "to past the plan"
    words = f"{tour.squadron}, from {tour.start} {until}."
    event = _all_day(bulletin, identity, tour.start, tour.squadron, words, status)
    del event["dtend"]
    event.add("dtend", max(tour.start, tour.end or bulletin.periods[-1].last_day) + DAY)
    event.add("summary", plain(f"{tour.tail} on {tour.mission}"))
    return event


def _all_day(
    bulletin: Bulletin,
    identity: tuple[object, ...],
    day: date,
    squadron: str,
    words: str,
    status: str,
) -> Event:
    version = bulletin.version
    stamp, words = version.stamp(squadron), f"{words} Plan {version.id}."
    event = Event()
    event.add("uid", str(uuid5(NAMESPACE_OID, repr((version.wing_name, *identity)))))
    event.add("sequence", min(version.sequence, _LARGEST_INTEGER))
    event.add("dtstamp", version.made_at.astimezone(UTC))
    event.add("dtstart", day)
    event.add("dtend", day + DAY)
    event.add("description", plain(f"{stamp}. {words}" if stamp else words))
    event.add("status", status)
    event.add("transp", "TRANSPARENT")
    return event


def _capitalised(words: str) -> str:
    """A name in them keeps its capitals."""
    return words[:1].upper() + words[1:]


def _span(move: Move) -> str:
    if (stay := move.stay) is None:
        return f"by the end of {move.period.name} if a dock comes free"
    about = "about " if stay.is_off_plan and stay.check == PHASE else ""
    until = f" through {about}{stay.end}" if stay.end else ""
    waits = f", and grounded from {stay.due}" if stay.waits else ""
    return f"in {stay.place} from {stay.start}{until}{waits}"


def _identity(move: Move) -> tuple[object, ...]:
    """That of a phase check leaves out its name, as the events that calendars already hold do."""
    return move.tail, move.event, move.number, *([] if move.check == PHASE else [move.check])


def _called_off(bulletin: Bulletin) -> list[Move]:
    """The moves of the plan before that are neither planned any more, nor made."""
    if bulletin.previous is None:
        return []
    planned = set(map(_identity, bulletin.moves))

    def made(move: Move) -> bool:
        now = bulletin.view.aircraft.get(move.tail)
        if now is None:
            return False
        is_in = now.in_phase_check if move.check == PHASE else now.away == move.check
        return move.number <= now.times_done(move.check) + (move.event == "induction" and is_in)

    before = Bulletin(bulletin.previous, None, bulletin.audience).moves
    return [move for move in before if _identity(move) not in planned and not made(move)]
