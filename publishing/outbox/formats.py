"""The files that a bulletin becomes, in the outbox and in the mail."""

import json

from publishing.outbox.bulletin import Bulletin
from publishing.outbox.calendar import plan_calendar
from publishing.outbox.sheets import plan_csv, plan_workbook
from publishing.pages.render import page, station_page

MEDIA_TYPES = {
    "html": "text/html",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "csv": "text/csv",
    "ics": "text/calendar",
    "json": "application/json",
}


def documents(bulletin: Bulletin) -> dict[str, bytes]:
    """A bulletin's files, by the ending of each name."""
    return {ending: document(bulletin, ending) for ending in MEDIA_TYPES}


def document(bulletin: Bulletin, ending: str) -> bytes:
    writers = {
        "html": _page,
        "xlsx": plan_workbook,
        "csv": plan_csv,
        "ics": plan_calendar,
        "json": _json,
    }
    return writers[ending](bulletin)


def _page(bulletin: Bulletin) -> bytes:
    version, previous, today = bulletin.version, bulletin.previous, bulletin.today
    if bulletin.audience.is_station:
        return station_page(version, previous, bulletin.audience.station, today).encode()
    return page(version, previous, bulletin.audience.squadron, bulletin.changes, today).encode()


def _json(bulletin: Bulletin) -> bytes:
    return json.dumps(bulletin.to_json()).encode()


def dated_name(bulletin: Bulletin) -> str:
    """A file name for a plan, which sorts from the oldest plan to the newest."""
    return f"{bulletin.version.basis.day}-plan-{bulletin.version.id:05}"
