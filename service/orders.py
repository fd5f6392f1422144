"""The officer's orders about one aircraft: an extension, a downtime, an induction and the like."""

from collections.abc import Callable
from datetime import date

from service.effect import Effect
from service.wing import Wing
from storage.ingest.orders import Orders as Orders


def give_order(wing: Wing, day: date | None, order: Callable[[Orders], str]) -> tuple[str, Effect]:
    """Record an order as of `day`. Return it in words, with its effect on the wing as it is now."""
    with wing.store.writing() as records:
        before = records.states.on(wing.as_of())
        orders = Orders(records, wing.signature(), wing.as_of(day).day)
        summary = order(orders)
        return summary, Effect(
            before, records.states.on(wing.as_of()), wing.rules, overlaps=orders.overlaps
        )
