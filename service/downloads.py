"""A plan as the files that its readers get, made on request."""

from dataclasses import dataclass
from typing import Literal, TypeAlias

from planner.errors import InputError
from planner.words import one_of
from publishing.outbox.bulletin import Bulletin as Bulletin
from publishing.outbox.formats import MEDIA_TYPES as MEDIA_TYPES
from publishing.outbox.formats import dated_name, document
from service.situation import Situation, numbered_plan, plan_today, read_situation
from service.wing import Wing
from storage.audience import WING, Audience

Ending: TypeAlias = Literal["html", "xlsx", "csv", "ics", "json"]


@dataclass(frozen=True, slots=True)
class Download:
    name: str
    media_type: str
    content: bytes


def bulletin_of(
    wing: Wing, number: int | None = None, squadron: str | None = None, station: str | None = None
) -> Bulletin:
    """A plan as it now stands, by default the one in force, for one of its readers.

    That is a squadron, a station or else the wing. The wing's own station is "".
    """
    with wing.store.reading() as records:
        situation = read_situation(records, wing.as_of())
    return bulletin_in(wing, situation, number, squadron, station)


def bulletin_in(
    wing: Wing,
    situation: Situation,
    number: int | None = None,
    squadron: str | None = None,
    station: str | None = None,
) -> Bulletin:
    """Return the same as `bulletin_of`, for a wing that has been read already."""
    with wing.store.reading() as records:
        read = (each for each in (situation.version, situation.awaiting) if each)
        at_hand = next((each for each in read if number in (None, each.id)), None)
        version = at_hand or numbered_plan(records, number, wing.as_of())
        previous = records.plans.get(version.previous_id) if version.previous_id else None
        today = plan_today(records, situation, version)
    audience = WING
    if station is not None:
        audience = Audience("station", station=one_of(version.basis.stations, station, "station"))
    if squadron is not None:
        names = [each.name for each in version.plan.squadrons]
        audience = Audience("squadron", one_of(names, squadron, "squadron"))
    # Reasons only read forward in time.
    is_earlier = previous and previous.basis.day <= version.basis.day
    return Bulletin(version, previous if is_earlier else None, audience, today=today)


def published_bulletin(wing: Wing) -> Bulletin:
    """The wing's, of the last plan that went out. Raises InputError if none has."""
    with wing.store.reading() as records:
        situation = read_situation(records, wing.as_of())
    if situation.version is None:
        raise InputError("No plan has gone out yet.")
    return bulletin_in(wing, situation)


def download(bulletin: Bulletin, ending: Ending) -> Download:
    reader = bulletin.audience.squadron or bulletin.audience.station or bulletin.audience.kind
    name = f"{dated_name(bulletin)}-{reader}.{ending}"
    return Download(name, MEDIA_TYPES[ending], document(bulletin, ending))
