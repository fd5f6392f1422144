"""The named checks that are overdue, close or not on record."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import product

from planner.calendar.periods import DAY
from planner.ledger.part import PartState
from planner.remedies import Command, EditSettings, Remedy
from planner.reports.alert import Alert
from planner.reports.due.items import DueItem, near_items, shelf_items
from planner.reports.due.wording import (
    assumption_text,
    change_text,
    excess_text,
    tolerance_text,
    when_text,
)
from planner.reports.figures.wing_view import WingView
from planner.words import some


def close_items(view: WingView, squadron: str | None, notice_days: int) -> list[DueItem]:
    """Those that want attention. `notice_days` is for visits and life limits."""
    programme = view.programme
    line_days = programme.warning_days
    items = near_items(view, squadron, line_days, max(line_days, notice_days))
    return [item for item in items if item.state != "under_way"]


def check_alerts(view: WingView, items: Sequence[DueItem]) -> Iterator[Alert]:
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
            yield _overdue(overdue, view)
        close = [
            item
            for item in own
            if item.state != "overdue" and item.forecast_date
            if item.kind != "line" or (item.forecast_date <= last_day and not item.is_covered)
            if item.state == "due" or not item.left.unknown or item.forecast_date <= last_day
        ]
        if close:
            message = f"{tail} is due for {some([_close(item, view) for item in close])}."
            changes = [item for item in close if item.is_change]
            message += "".join(f" For {_serial(item)}, {_change(item, view)}" for item in changes)
            remedy = _change_it(changes[0]) if changes else ()
            yield Alert("check_due", message, aircraft.squadron, tail, remedy=remedy)
    for squadron, words in unknown_checks(view, items):
        tails = {item.tail for item in items if item.left.unknown and item.squadron == squadron}
        state_it = Command("aircraft set", *(tails if len(tails) == 1 else ()), check="")
        remedy = "Send a due table with ", Command("ingest"), ", or use ", state_it, "."
        yield Alert("unknown", words, squadron, remedy=remedy)
    yield from _lacking_parts(view)
    yield from _unknown_phases(view)


def shelf_alerts(view: WingView, shelf: Iterable[PartState]) -> Iterator[Alert]:
    """Tell of the parts on the shelf whose dates have come or are close, since those run on."""
    items = shelf_items(view, shelf, view.programme.warning_days)
    if dated := [item for item in items if item.decided_by == "date"]:
        due = some([_close(item, view) for item in dated])
        yield Alert(
            "check_due", f"Due on the shelf: {due}.", remedy=("See ", Command("parts"), ".")
        )


def _overdue(items: Sequence[DueItem], view: WingView) -> Alert:
    """Say that one aircraft must not fly, with the remedy of its gravest check."""
    gravest = max(items, key=lambda i: (i.check.ends_service, i.is_change, i.kind == "line"))
    tail, name = gravest.tail, gravest.check.name
    past = some([f"{item.title} ({excess_text(item, view.day)})" for item in items])
    what = (
        f"{tail} is {'past' if gravest.check.is_life else 'overdue for'} {past}, and must not fly."
    )
    remedy: Remedy
    if gravest.check.ends_service:
        extend = Command("aircraft set", tail, check=name)
        remedy = "Use ", Command("aircraft retire", tail), ", or extend its life with ", extend, "."
    elif gravest.is_change:
        what, remedy = f"{what} A{_change(gravest, view)[1:]}", _change_it(gravest)
    elif gravest.kind == "visit":
        remedy = "Induct it with ", Command("aircraft induct", tail, check=name), "."
    else:
        remedy = "Once that is done, record it with ", Command("aircraft done", tail, name), "."
    return Alert("overdue", what, gravest.squadron, tail, remedy=remedy)


def _change(item: DueItem, view: WingView) -> str:
    """Say what a change of part takes, what the shelf has, and what the plan takes for granted."""
    return f"{change_text(item)}. {assumption_text(item, view)}".rstrip()


def _change_it(item: DueItem) -> Remedy:
    """Return how to record a change of part: for its spare or, with none, for a new one."""
    command = Command("part fit", instead_of=_serial(item))
    if item.part and item.part.spare:
        command = Command("part swap", item.part.serial, item.part.spare.serial)
    return "Once it is changed, record that with ", command, "."


def _serial(item: DueItem) -> str:
    return item.part.serial if item.part else ""


def _close(item: DueItem, view: WingView) -> str:
    tolerance = tolerance_text(item, view.day) if item.state == "due" else ""
    return f"{item.title} ({', '.join(filter(None, [when_text(item, view), tolerance]))})"


def _lacking_parts(view: WingView) -> Iterator[Alert]:
    """Tell of the aircraft with no part of a kind, or fewer than is usual in their squadron."""
    remedy = (
        *("Record each with ", Command("part fit"), ", or send a parts table with "),
        *(Command("ingest"), ". If one cannot fly without it, use ", Command("aircraft down"), "."),
    )
    for (kind, checks), squadron in product(view.programme.part_checks.items(), view.checks):
        counts = {a.tail: sum(p.kind == kind for p in a.parts) for a in view.members(squadron)}
        if not (counts and any(check.applies_to(squadron) for check in checks)):
            continue
        # With two counts as common as each other, the higher.
        usual = max(Counter(counts.values()).items(), key=lambda pair: pair[::-1])[0]
        if not any(counts.values()) and _is_fitted_anywhere(kind, view):
            what = f"No {kind} is on record in {squadron}, so no check of one is counted there."
            edit = f"name the squadrons that have one under each check with part = {kind!r}"
            step = EditSettings(("checks", checks[0].name, "squadrons"), edit)
            yield Alert("config", what, squadron, remedy=("If its type has none, ", step, "."))
        elif bare := [tail for tail, count in counts.items() if not count]:
            what = f"No {kind} is on record on {some(bare)}, so no check of one is counted there."
            yield Alert("unknown", what, squadron, remedy=remedy)
        if short := [tail for tail, count in counts.items() if 0 < count < usual]:
            what = f"Of the usual {usual}, at least one {kind} is missing on {some(short)}."
            yield Alert("unknown", what, squadron, remedy=remedy)


def _is_fitted_anywhere(kind: str, view: WingView) -> bool:
    return any(part.kind == kind for aircraft in view.aircraft.values() for part in aircraft.parts)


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


def _unknown_phases(view: WingView) -> Iterator[Alert]:
    for squadron, phase_check in view.checks.items():
        unnumbered = [each.tail for each in view.members(squadron) if not each.is_phase_on_record]
        if phase_check.later_work_hours and unnumbered:
            lack = f"It is unknown which phase check is next on {some(unnumbered)}"
            remedy = "Give it with ", Command("aircraft set", phase=""), "."
            yield Alert("unknown", f"{lack}, so the first is assumed.", squadron, remedy=remedy)
