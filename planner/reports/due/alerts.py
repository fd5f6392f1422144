"""The named checks that are overdue, close or not on record."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

from planner.calendar.periods import DAY
from planner.reports.due.items import DueItem, near_items
from planner.reports.due.wording import excess_text, tolerance_text, when_text
from planner.reports.figures.wing_view import WingView
from planner.words import some

_STATE_IT = "Ingest a due table, or use `planner aircraft set`."


class CheckAlert(NamedTuple):
    kind: Literal["overdue", "check_due", "unknown"]
    message: str
    squadron: str
    tail: str | None = None


def close_items(view: WingView, squadron: str | None, notice_days: int) -> list[DueItem]:
    """Those that want attention. `notice_days` is for visits and life limits."""
    programme = view.programme
    line_days = programme.warning_days
    items = near_items(view, squadron, line_days, max(line_days, notice_days))
    return [item for item in items if item.state != "under_way"]


def check_alerts(view: WingView, items: Sequence[DueItem]) -> Iterator[CheckAlert]:
    """From the wing's `close_items`. An aircraft has at most one alert of each kind."""
    by_tail = defaultdict(list)
    for item in items:
        by_tail[item.tail].append(item)
    last_day = view.day + view.programme.warning_days * DAY
    for tail, own in by_tail.items():
        aircraft = view.aircraft[tail]
        # In a station it flies nothing, and what the stay clears needs no more doing.
        is_in = aircraft.in_station or aircraft.away
        own = [i for i in own if not (is_in and i.stay and i.stay.start <= view.day)]
        if overdue := [item for item in own if item.state == "overdue"]:
            yield CheckAlert("overdue", _overdue(tail, overdue, view), aircraft.squadron, tail)
        close = [
            item
            for item in own
            if item.state != "overdue" and item.forecast_date
            if item.kind != "line" or (item.forecast_date <= last_day and not item.is_covered)
            if item.state == "due" or not item.left.unknown or item.forecast_date <= last_day
        ]
        if close:
            message = f"{tail} is due for {some([_close(item, view) for item in close])}."
            yield CheckAlert("check_due", message, aircraft.squadron, tail)
    for squadron, words in unknown_checks(view, items):
        yield CheckAlert("unknown", f"{words} {_STATE_IT}", squadron)
    yield from _unknown_phases(view)


def _overdue(tail: str, items: Sequence[DueItem], view: WingView) -> str:
    past = some([f"{item.check.name} ({excess_text(item, view.day)})" for item in items])
    if any(item.kind == "life" for item in items):
        return f"{tail} is past {past}, and must not fly. Retire it, or record an extension."
    if all(item.kind == "visit" for item in items):
        return f"{tail} is overdue for {past}, and must not fly. Induct it."
    advice = "Once that is done, record it with `planner aircraft done`."
    return f"{tail} is overdue for {past}, and must not fly. {advice}"


def _close(item: DueItem, view: WingView) -> str:
    tolerance = tolerance_text(item) if item.state == "due" else ""
    return f"{item.check.name} ({', '.join(filter(None, [when_text(item, view), tolerance]))})"


def unknown_checks(view: WingView, items: Sequence[DueItem]) -> Iterator[tuple[str, str]]:
    """Each squadron that has checks with no record, with a sentence on them."""
    lacking: dict[str, dict[str, set[str]]] = defaultdict(lambda: defaultdict(set))
    for item in items:
        if item.left.unknown:
            lacking[item.squadron][item.check.name].add(item.tail)
    for squadron in view.checks:
        members = view.members(squadron)
        # The checks that the same aircraft lack go in one sentence.
        alike = defaultdict(list)
        for name in filter(lacking[squadron].__contains__, view.programme.checks):
            alike[tuple(a.tail for a in members if a.tail in lacking[squadron][name])].append(name)
        for tails, names in alike.items():
            lack = f"It is unknown when {some(names)} {'fall' if names[1:] else 'falls'} due"
            yield squadron, f"{lack} on {some(tails)}."


def _unknown_phases(view: WingView) -> Iterator[CheckAlert]:
    for squadron, phase_check in view.checks.items():
        unnumbered = [each.tail for each in view.members(squadron) if not each.is_phase_on_record]
        if phase_check.later_work_hours and unnumbered:
            lack = f"It is unknown which phase check is next on {some(unnumbered)}"
            advice = "Give it with `planner aircraft set --phase`."
            yield CheckAlert("unknown", f"{lack}, so the first is assumed. {advice}", squadron)
