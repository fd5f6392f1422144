"""What is on record from a squadron, for it to look over."""

from dataclasses import dataclass
from datetime import date

from planner.calendar.periods import DAY
from planner.ledger.entries import Downtime, Flight, Work, day_of
from planner.words import one_of
from service.squadron.reporting import SquadronRecords
from service.wing import Wing
from storage.database.imports import Import
from storage.database.ledger import Traced
from storage.database.sendings import Sendings
from storage.expected_back import unconfirmed_returns

DAYS_SHOWN, _FILES_SHOWN = 7, 10


@dataclass(frozen=True, slots=True)
class SquadronFleet:
    """This is a squadron's aircraft in service today, with those that are not known to be back."""

    name: str
    tails: list[str]
    downtimes: list[Downtime]


@dataclass(frozen=True, slots=True)
class SentRows:
    """These are a squadron's rows of some days, latest first, and the last files that it sent."""

    rows: list[Traced]
    files: list[Import]
    # Of all its own files, by import.
    file_names: dict[int, str]


def read_fleet(wing: Wing, squadron: str) -> SquadronFleet:
    """Raises InputError if the wing has no such squadron."""
    today = wing.as_of().day
    with wing.store.reading() as records:
        roster, downtimes = records.ledger.roster(), records.ledger.entries([Downtime])
        state = records.states.on(wing.as_of())
        awaited = [old.entry for old in unconfirmed_returns(records, state)]
    name = one_of(roster.squadrons, squadron, "squadron")
    own = (tail for tail in roster.tails if roster.squadron_on(tail, today) == name)
    tails = sorted(tail for tail in own if not roster.retired_by(tail, today))
    lasting = [each for each in downtimes if (each.last_day or today) >= today]
    return SquadronFleet(name, tails, [d for d in (*awaited, *lasting) if d.tail in tails])


def read_sent(wing: Wing, squadron: str, last: date) -> SentRows:
    """Read the rows of the week that ends on `last`. This week's have those still to come too."""
    first, end = last - (DAYS_SHOWN - 1) * DAY, date.max if last >= wing.as_of().day else last
    with wing.store.reading() as records:
        own, kinds = SquadronRecords(records, squadron), (Flight, Downtime, Work)
        standing = (old for kind in kinds for old in records.ledger.standing(kind, first, end))
        ids = [old.id for old in standing if own.may_touch(old.entry, old.import_id)]
        rows = sorted(records.ledger.with_ids(ids), key=lambda old: (day_of(old.entry), old.id))
        sendings = Sendings(records.session, records.ledger)
        in_force = sorted(each for each in own.files if not sendings.corrected_by(each))
        files = filter(None, map(records.imports.get, in_force[::-1][:_FILES_SHOWN]))
        return SentRows(rows[::-1], list(files), own.files)


def read_row(wing: Wing, squadron: str, entry_id: int) -> Traced:
    """Read one of a squadron's rows. Raises InputError for any other."""
    with wing.store.reading() as records:
        return SquadronRecords(records, squadron).entry(entry_id)
