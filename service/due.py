"""The due list of a live wing, and recording a check as done."""

from dataclasses import dataclass
from datetime import date

from planner.model.plan import Json
from planner.reports.due.items import DueItem, due_items, shelf_items, soonest_first
from planner.reports.figures.wing_view import WingView
from planner.words import one_of
from service.effect import Effect
from service.orders import give_order
from service.situation import read_situation
from service.wing import Wing

# A hundred years.
MAX_WITHIN_DAYS = 36_600


@dataclass(frozen=True, slots=True)
class DueList:
    view: WingView
    # Soonest first.
    items: list[DueItem]
    within: int | None

    def to_json(self) -> Json:
        version = self.view.version
        return {
            "as_of": self.view.day.isoformat(),
            "plan": version.id if version else None,
            "within_days": self.within,
            "items": [item.to_json() for item in self.items],
        }


def due_list(
    wing: Wing,
    day: date | None = None,
    *,
    within: int | None = None,
    squadron: str | None = None,
    tail: str | None = None,
) -> DueList:
    """At the start of `day`, or now. Raises InputError for an unknown squadron or tail."""
    with wing.store.reading() as records:
        situation = read_situation(records, wing.as_of(day))
        tail = None if tail is None else records.ledger.roster().tail_named(tail)
    view = situation.view
    squadron = None if squadron is None else one_of(view.checks, squadron, "squadron")
    within = None if within is None else min(within, MAX_WITHIN_DAYS)
    items = due_items(view, squadron, within, tail)
    if squadron is None and tail is None:
        items = soonest_first([*items, *shelf_items(view, situation.state.shelf, within)])
    return DueList(view, items, within)


def record_done(wing: Wing, tail: str, check: str, day: date | None = None) -> tuple[str, Effect]:
    """Record a check as done on `day`, or today. Return that in words, with its effect."""
    return give_order(wing, day, lambda orders: orders.done(tail, check))
