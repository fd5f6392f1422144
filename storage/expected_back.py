"""A downtime's last day may have been only an estimate, which nobody has confirmed since."""

from datetime import date

from planner.calendar.periods import DAY
from planner.ledger.entries import Downtime
from planner.ledger.matching.rows import Recorded
from planner.ledger.state import WingState
from storage.database.store import Records

# The source of an import that says that an aircraft is back.
SAID_TO_BE_BACK = "aircraft up"
# The question lapses so many days after the estimate.
_DAYS_ASKED = 30


def unconfirmed_returns(records: Records, state: WingState) -> list[Recorded[Downtime]]:
    """Return each aircraft's last downtime, if it ran out with no sign that the aircraft is back.

    A sortie, a dock or a mission since then is such a sign.
    """
    begun = records.ledger.standing(Downtime, last=state.day)
    last = {old.entry.tail: old for old in sorted(begun, key=lambda old: _end(old.entry))}
    return [
        last[tail]
        for tail, aircraft in state.aircraft.items()
        if tail in last and 0 < (state.day - (end := _end(last[tail].entry))).days <= _DAYS_ASKED
        if max(aircraft.last_flown_on or end, aircraft.released_on or end) <= end
        if not (aircraft.in_station or aircraft.away or aircraft.mission)
        if _was_an_estimate(records, last[tail])
    ]


def _end(downtime: Downtime) -> date:
    return downtime.last_day or date.max


def _was_an_estimate(records: Records, old: Recorded[Downtime]) -> bool:
    """Whether a downtime was recorded before its end was known.

    An order may expect an aircraft back on that very day. A log tells of days that are over.
    """
    source = records.imports.get(old.import_id)
    if source is None or source.source == SAID_TO_BE_BACK:
        return False
    return source.at.date() <= _end(old.entry) + (source.kind == "command") * DAY
