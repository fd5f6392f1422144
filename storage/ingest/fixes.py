"""The officer's fixes of the daily schedule are entries of the ledger, like any other order."""

from collections.abc import Sequence
from datetime import date
from operator import attrgetter

from planner.ledger.entries import CheckFix, SortieFix
from planner.ledger.matching.rows import Recorded, Row
from planner.reports.wording import describe
from storage.database.imports import Signature
from storage.database.store import Records


def standing_fixes(records: Records, first: date) -> list[Recorded[SortieFix | CheckFix]]:
    """Return the fixes for a day or later, in the order in which they were made."""
    sorties, checks = (
        records.ledger.standing(SortieFix, first),
        records.ledger.standing(CheckFix, first),
    )
    return sorted([*sorties, *checks], key=attrgetter("id"))


def record_fixes(
    records: Records,
    signature: Signature,
    added: Sequence[SortieFix | CheckFix],
    freed: Sequence[Recorded[SortieFix | CheckFix]],
) -> str:
    """Record new fixes and free old ones, as one import. Return that in words."""

    def words(fix: SortieFix | CheckFix) -> str:
        return f"{fix.tail} on {fix.day}: {describe(fix, records.rules.period)}"

    summary = "; ".join([*map(words, added), *(f"cancelled {words(old.entry)}" for old in freed)])
    import_id = records.imports.add(signature, "command", "fix" if added else "free")
    records.ledger.append(import_id, map(Row, added), freed)
    records.imports.sum_up(import_id, summary)
    return f"Recorded as import {import_id}: {summary}."
