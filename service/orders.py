"""The officer's orders about one aircraft: an extension, a downtime, an induction and the like."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date

from service.effect import Effect
from service.implausible import doubts_of
from service.plain_receipt import PlainReceipt, plain_receipt
from service.wing import Wing
from storage.ingest.orders import Orders as Orders


@dataclass(frozen=True, slots=True)
class Recording:
    """What one import did to the ledger or, if it was only rehearsed, what it would do."""

    import_id: int
    # As the history has it, such as "501 from 2026-03-02: extended by 5.0 h".
    summary: str
    effect: Effect
    # The same for a page. With none, a page has the summary.
    plain: PlainReceipt | None = None

    @property
    def receipt(self) -> str:
        return f"Recorded as import {self.import_id}: {self.summary}."


def record_order(
    wing: Wing, day: date | None, order: Callable[[Orders], object], *, keep: bool = True
) -> Recording:
    """Record an order as of `day`, and work out its effect on the wing as it is now."""
    with wing.store.writing(keep=keep) as records:
        before = records.states.on(wing.as_of())
        order(orders := Orders(records, wing.signature(), wing.as_of(day).day))
        after, recorded = records.states.on(wing.as_of()), records.imports.get(orders.import_id)
        plain = plain_receipt(records, orders.import_id, wing.as_of().day)
    assert recorded is not None
    doubts = [
        doubt
        for entry in orders.entries
        for doubt in doubts_of(entry, before.aircraft.get(entry.tail), wing.rules)
    ]
    tail = next((entry.tail for entry in orders.entries), None)
    effect = Effect(
        before, after, records.rules, overlaps=orders.overlaps, doubts=doubts, tail=tail
    )
    return Recording(recorded.id, recorded.summary, effect, plain)


def give_order(wing: Wing, day: date | None, order: Callable[[Orders], str]) -> tuple[str, Effect]:
    """Record an order as of `day`. Return it in words, with its effect on the wing as it is now."""
    recording = record_order(wing, day, order)
    return recording.receipt, recording.effect
