"""What an import did is told in plain sentences, for those who do not think in imports."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from planner.calendar.periods import DAY, PeriodLength
from planner.ledger.entries import (
    Balance,
    Deployment,
    Downtime,
    Entry,
    Extension,
    Flight,
    Renaming,
    Retirement,
    Transfer,
    Work,
    day_of,
)
from planner.reports.wording import describe, residual_text
from planner.words import hours_text, listed
from storage.database.store import Records
from storage.expected_back import SAID_TO_BE_BACK

_MOST_NAMED = 4


@dataclass(frozen=True, slots=True)
class PlainReceipt:
    """This says what came onto the record or went off it. Its dates are in ISO form."""

    facts: str
    is_taken_back: bool = False

    @property
    def done(self) -> str:
        return f"Taken back: {self.facts}." if self.is_taken_back else f"{self.facts}."

    @property
    def proposed(self) -> str:
        return f"This {'takes back' if self.is_taken_back else 'records'}: {self.facts}."


def plain_receipt(records: Records, import_id: int, today: date) -> PlainReceipt:
    """Tell what a form or an order recorded."""
    recorded, length = records.imports.get(import_id), records.rules.period
    assert recorded is not None
    if recorded.kind == "undo" and (undone := records.imports.undone_by_it(import_id)):
        return plain_undoing(records, undone.id)
    new = [each.entry for each in records.ledger.added_by(import_id)]
    old = [each.entry for each in records.ledger.reversed_by(import_id)]
    match recorded.source, [*new, *old]:
        case source, [Downtime() as down, *_] if source == SAID_TO_BE_BACK:
            since = down.last_day + DAY if new and down.last_day else down.day
            if since > today and not new:
                return PlainReceipt(_facts(old, length), is_taken_back=True)
            return PlainReceipt(f"{down.tail} is back{'' if since == today else f' from {since}'}")
        case "aircraft return", [Deployment() as out, *_]:
            return PlainReceipt(f"{out.tail} is back from {out.mission}")
        case _, [Flight(), Flight()] if new and old:
            return PlainReceipt(f"{_facts(new, length)} (it was: {_facts(old, length)})")
    return PlainReceipt(_facts(new or old, length) or recorded.summary, bool(old and not new))


def plain_undoing(records: Records, undone_id: int) -> PlainReceipt:
    """Tell what undoing an import takes back, or brings back."""
    undone = records.imports.get(undone_id)
    assert undone is not None
    if undone.kind != "command":
        return PlainReceipt(f"all of {undone.source.rpartition('/')[2]}", is_taken_back=True)
    receipt = plain_receipt(records, undone_id, undone.at.date())
    return PlainReceipt(receipt.facts, not receipt.is_taken_back)


def _facts(entries: Sequence[Entry], length: PeriodLength) -> str:
    flights = [entry for entry in entries if isinstance(entry, Flight)]
    if len(flights) > _MOST_NAMED:
        days, hours = sorted({str(f.day) for f in flights}), sum(f.duration for f in flights)
        return f"{len(flights)} sorties flew on {listed(days)}, {hours_text(hours)} in all"
    more = [f"and {len(rest):,} more"] if (rest := entries[2 * _MOST_NAMED :]) else []
    return "; ".join([*(_fact(entry, length) for entry in entries[: 2 * _MOST_NAMED]), *more])


def _fact(entry: Entry, length: PeriodLength) -> str:
    """Word one entry as a sentence with no full stop."""
    tail, day = getattr(entry, "tail", ""), day_of(entry)
    match entry:
        case Flight() | Transfer():
            return f"{tail} {describe(entry, length)} on {day}"
        case Downtime():
            why = f" ({entry.reason})" if entry.reason else ""
            back = f", and is expected back on {entry.last_day + DAY}" if entry.last_day else ""
            return f"{tail} is down from {day}{why}{back}"
        case Work():
            check = f"{entry.check or 'phase'} check"
            did = {
                "inducted": f"went in for its {check}",
                "released": f"was released from its {check}",
                "done": f"had its {check}",
                None: f"had {hours_text(entry.duration)} of work on its {check}",
            }
            return f"{tail} {did[entry.event]} on {day}"
        case Extension():
            return f"{tail} may fly {hours_text(entry.duration)} more before its phase check"
        case Balance():
            left = residual_text(entry.residual_hours, entry.residual_work)
            due = f", and is due by {entry.due}" if entry.due else ""
            return f"{tail} is in {entry.squadron} with {left} on {day}{due}"
        case Retirement():
            return f"{tail} is retired from {day}"
        case Renaming():
            return f"{entry.old_tail} is called {entry.new_tail} from {day}"
        case Deployment():
            return f"{tail} is {describe(entry, length)}, from {day}"
    return f"{tail} on {day}, {describe(entry, length)}" if tail else describe(entry, length)
