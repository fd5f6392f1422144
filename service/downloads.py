"""A plan as the files that its readers get, made on request."""

from dataclasses import dataclass
from typing import Literal, TypeAlias

from planner.errors import InputError
from planner.words import one_of
from publishing.outbox.bulletin import Bulletin as Bulletin
from publishing.outbox.formats import MEDIA_TYPES as MEDIA_TYPES
from publishing.outbox.formats import dated_name, document
from service.situation import numbered_plan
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
    """For a squadron, a station or else the wing. The wing's own station is ""."""
    with wing.store.reading() as records:
        version = numbered_plan(records, number, wing.as_of())
        previous = records.plans.get(version.previous_id) if version.previous_id else None
    audience = WING
    if station is not None:
        audience = Audience("station", station=one_of(version.basis.stations, station, "station"))
    if squadron is not None:
        names = [each.name for each in version.plan.squadrons]
        audience = Audience("squadron", one_of(names, squadron, "squadron"))
    # Reasons only read forward in time.
    is_earlier = previous and previous.basis.day <= version.basis.day
    return Bulletin(version, previous if is_earlier else None, audience)


def published_bulletin(wing: Wing) -> Bulletin:
    """The wing's, of the last plan that went out. Raises InputError if none has."""
    with wing.store.reading() as records:
        number = records.plans.id_published(wing.as_of().day)
    if number is None:
        raise InputError("No plan has gone out yet.")
    return bulletin_of(wing, number)


def download(bulletin: Bulletin, ending: Ending) -> Download:
    reader = bulletin.audience.squadron or bulletin.audience.station or bulletin.audience.kind
    name = f"{dated_name(bulletin)}-{reader}.{ending}"
    return Download(name, MEDIA_TYPES[ending], document(bulletin, ending))
