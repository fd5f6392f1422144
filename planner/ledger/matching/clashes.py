"""An aircraft is in one place at a time, so two of its sorties cannot overlap."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date, datetime, timedelta, tzinfo
from typing import Literal, NamedTuple

from planner.ledger.entries import Flight
from planner.units import Seconds

_DAY = 86_400
# One crew's landing and the next crew's take-off are read off two watches.
_TWO_WATCHES = 120
# Hours that were logged with no landing time may include this much taxiing before the take-off.
_TAXIING = 45 * 60
_METER_ROUNDING = 360

Span = tuple[Seconds, Seconds]


class Clash(NamedTuple):
    """A clash is two sorties, by their places in the list that was searched, the earlier first."""

    first: int
    second: int
    # "wall" is by their times as written, where only one of the two names its zone.
    by: Literal["clock", "wall", "meter"]


def clashes(flights: Sequence[Flight], zone: tzinfo) -> list[Clash]:
    """Find the sorties that overlap. Times with no zone are taken to be in `zone`."""
    timed, metered = defaultdict(list), defaultdict(list)
    for place, flight in enumerate(flights):
        # A take-off at 00:00 with no landing is as likely a date with no time.
        if flight.duration and (flight.takeoff or flight.landing):
            timed[flight.tail].append(place)
        if flight.meter:
            metered[flight.tail, flight.meter].append(place)

    found: dict[tuple[int, int], Clash] = {}
    for places in timed.values():
        is_mixed = len({flights[place].utc_offset is None for place in places}) > 1
        spans = [(*_airborne(flights[at], zone if is_mixed else None), at) for at in places]
        found |= {pair: Clash(*pair, "clock") for pair in _overlaps(spans, _TWO_WATCHES)}
        spans = [(*_written(flights[at]), at) for at in places if is_mixed]
        for pair in _overlaps(spans, _TWO_WATCHES):
            if (flights[pair[0]].utc_offset is None) != (flights[pair[1]].utc_offset is None):
                found.setdefault(pair, Clash(*pair, "wall"))
    for places in metered.values():
        for pair in _overlaps([(*_readings(flights[at]), at) for at in places], _METER_ROUNDING):
            found.setdefault(pair, Clash(*pair, "meter"))
    return sorted(found.values())


def is_one_sortie(a: Flight, b: Flight, zone: tzinfo) -> bool:
    """Whether two sorties that clash are the same one, told twice."""
    has_two_ids = a.sortie_id and b.sortie_id and a.sortie_id != b.sortie_id
    if has_two_ids or a.duration != b.duration:
        return False
    if a.takeoff is not None and b.takeoff is not None:
        return _airborne(a, zone)[0] == _airborne(b, zone)[0]
    return a.day == b.day and _readings(a) == _readings(b)


def _overlaps(
    spans: list[tuple[Seconds, Seconds, int]], slack: Seconds
) -> Iterator[tuple[int, int]]:
    """Pair the index of each span that starts inside an earlier one with the longest such."""
    furthest: tuple[Seconds, Seconds, int] | None = None
    for start, end, place in sorted(spans):
        if (
            furthest
            and start < end
            and (start < furthest[1] - slack or start == furthest[0] < furthest[1])
        ):
            yield min(place, furthest[2]), max(place, furthest[2])
        if furthest is None or end > furthest[1]:
            furthest = start, end, place


def _written(flight: Flight) -> Span:
    """Return when a sortie was surely in the air, in seconds by the clock of its own log."""
    takeoff = flight.takeoff or 0
    least = max(flight.duration // 2, flight.duration - _TAXIING)
    midnight = flight.day.toordinal() * _DAY
    return midnight + takeoff, midnight + (flight.landing or takeoff + least)


def _airborne(flight: Flight, zone: tzinfo | None) -> Span:
    """Return a sortie's take-off and landing in UTC.

    With no `zone`, unzoned times stay as written.
    """
    start, end = _written(flight)
    offset = flight.utc_offset
    if offset is None:
        offset = _offset(zone, flight.day, flight.takeoff or 0) if zone else 0
    return start - offset, end - offset


def _offset(zone: tzinfo, day: date, time: Seconds) -> Seconds:
    """Return how many seconds a zone is ahead of UTC at a time of a day."""
    moment = datetime(day.year, day.month, day.day, tzinfo=zone) + timedelta(seconds=time)
    return int((moment.utcoffset() or timedelta()).total_seconds())


def _readings(flight: Flight) -> Span:
    """Return a sortie's meter readings at its start and its end, with zero for any missing."""
    return flight.meter_start or 0, flight.meter_end or 0
