"""A day's schedule stands beside what was flown, sortie by sortie."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from planner.days.schedule import ScheduledSortie, SquadronSchedule
from planner.ledger.entries import Flight
from service.squadron.sending import was_its_own
from service.wing import Wing
from storage.database.ledger import Traced
from storage.database.store import Records
from storage.ingest.typed import tick_on


@dataclass(frozen=True, slots=True)
class FlownDay:
    """This is one squadron's day: each scheduled sortie with its flight, if that is on record."""

    day: date
    sorties: list[tuple[ScheduledSortie, Flight | None]]
    # The flights that answer to no sortie of the schedule.
    others: list[Flight]

    def of_go(self, go: ScheduledSortie) -> list[tuple[ScheduledSortie, Flight | None]]:
        """Return the sorties that take off together with one, each with its flight."""
        return [(s, f) for s, f in self.sorties if (s.start, s.name) == (go.start, go.name)]

    @property
    def flights(self) -> list[Flight]:
        return [*(flight for _, flight in self.sorties if flight), *self.others]


def tick_of(sortie: ScheduledSortie) -> str:
    """Name a sortie of a schedule, as the ledger keeps it beside a flight that was ticked off.

    The flight itself is given no take-off, since a log would have the true one and not this.
    """
    return f"{sortie.name} at {sortie.start}" + (f" for {sortie.tail}" if sortie.tail else "")


def read_flown_day(wing: Wing, squadron: str, day: date) -> FlownDay:
    """Read a squadron's day, by the last schedule that was made on it or before."""
    with wing.store.reading() as records:
        outline = records.schedules.outline(day)
        parts = records.schedules.get(outline.id).squadrons if outline else ()
        sorties = [s for part in parts if part.name == squadron for s in part.sorties]
        return _beside(day, sorties, _flights(records, squadron, day))


def flown_days(wing: Wing, parts: Sequence[SquadronSchedule], day: date) -> dict[str, FlownDay]:
    """Read one day of some squadrons' schedules, by squadron."""
    with wing.store.reading() as records:
        return {p.name: _beside(day, p.sorties, _flights(records, p.name, day)) for p in parts}


def _flights(records: Records, squadron: str, day: date) -> list[Traced]:
    roster, logged = records.ledger.roster(), records.ledger.standing(Flight, day, day)
    ids = [old.id for old in logged if was_its_own(old.entry.tail, day, squadron, roster)]
    return records.ledger.with_ids(ids)


def _beside(day: date, scheduled: Sequence[ScheduledSortie], logged: list[Traced]) -> FlownDay:
    """Give each flight to the sortie that it was ticked off as, or else to its tail's likeliest."""
    sorties = [sortie for sortie in scheduled if sortie.day == day]
    flights = {old.id: old.entry for old in logged if isinstance(old.entry, Flight)}
    pairs = sorted(
        (distance, place, old.id)
        for place, sortie in enumerate(sorties)
        for old in logged
        if (distance := _distance(sortie, flights[old.id], tick_on(old)))
    )
    flown: dict[int, Flight] = {}
    for _, place, entry_id in pairs:
        if place not in flown and entry_id in flights:
            flown[place] = flights.pop(entry_id)
    beside = [(sortie, flown.get(place)) for place, sortie in enumerate(sorties)]
    return FlownDay(day, beside, list(flights.values()))


def _distance(sortie: ScheduledSortie, flight: Flight, tick: str | None) -> tuple[int, int] | None:
    """Rank how likely a flight is to be a sortie, the least first. None if it cannot be."""
    if tick == tick_of(sortie):
        return 0, 0
    if tick and tick.startswith(f"{sortie.name} at {sortie.start}"):
        # A reschedule has given the go other tails since.
        return 1, flight.tail != sortie.tail
    if flight.tail != sortie.tail:
        return None
    if flight.takeoff is None:
        return 3, 0
    hours, minutes = map(int, sortie.start.split(":"))
    return 2, abs(flight.takeoff // 60 - 60 * hours - minutes)
