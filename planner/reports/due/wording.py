"""An item of the due list in words, the same in the terminal, on a page and in a workbook."""

from collections.abc import Iterable, Iterator
from datetime import date
from itertools import groupby

from planner.calendar.workdays import day_text
from planner.days.stay import Stay
from planner.ledger.checks.records import last_day_allowed
from planner.model.instance import PHASE
from planner.reports.due.items import DueItem
from planner.reports.figures.wing_view import WingView
from planner.reports.wording import usage_text
from planner.units import SECONDS_PER_TENTH
from planner.words import counted, hours_text, listed


def left_cells(item: DueItem, today: date) -> tuple[str, str, str]:
    """Its hours, its landings and its date. Each is empty where the check has no such limit."""
    hours, landings, day, unknown = item.left
    return (
        "unknown" if "hours" in unknown else "" if hours is None else hours_text(hours),
        "unknown" if "landings" in unknown else "" if landings is None else f"{landings:,}",
        "unknown" if "date" in unknown else day_text(day, today) if day else "",
    )


def left_text(item: DueItem) -> str:
    """Such as "12.5 h and 40 landings left, due on 2026-05-01"."""
    hours, landings, day, _ = item.left
    usage = usage_text(hours, landings)
    return ", ".join([*([f"{usage} left"] if usage else []), *([f"due on {day}"] if day else [])])


def when_text(item: DueItem, view: WingView) -> str:
    """Such as "4 May", "about 4 May" where the flying decides, or "overdue"."""
    if item.state in ("overdue", "due", "under_way"):
        return {"overdue": "overdue", "due": "now", "under_way": "under way"}[item.state]
    if item.forecast_date is None:
        return "unknown" if item.left.unknown else "no forecast"
    day = view.day_text(item.forecast_date)
    if item.left.unknown:
        return f"{day} or sooner"
    return day if item.decided_by == "date" else f"about {day}"


def note_text(item: DueItem, view: WingView) -> str:
    """Say what the plan does about a check or what could be done, and of a part the shelf."""
    shelf = shelf_text(item) if item.is_change else "" if item.tail else "on the shelf"
    return "; ".join(filter(None, [_plan_text(item, view), shelf]))


def shelf_text(item: DueItem) -> str:
    """Say whether the shelf has a part to take the place of one at its life limit."""
    if not (item.part and (spare := item.part.spare)):
        return f"the shelf has no {item.check.part} with more life left"
    left = usage_text(spare.hours, spare.landings)
    return f"the shelf has {spare.serial}{f' ({left} left)' if left else ''}"


def assumption_text(item: DueItem, view: WingView) -> str:
    """Say so if the plan flies more after a change of part than the shelf can give, or else ""."""
    spare, left = item.part.spare if item.part else None, item.left.hours
    if left is None or not (item.stay and item.stay.check == item.check.name):
        return ""
    after = sum(view.hours_of(item.tail)) * SECONDS_PER_TENTH - max(0, left)
    if after <= 0 or (spare and (spare.hours is None or spare.hours >= after)):
        return ""
    return (
        f"The plan has {item.tail} fly some {hours_text(after)} after that change, so it counts on "
        f"another {item.check.part} being found."
    )


def change_text(item: DueItem) -> str:
    """Such as "a change of engine takes 3 days, and the shelf has E-9"."""
    days, unit = item.check.days_taken, "day" if item.check.is_visit else "working day"
    takes = f"takes {counted(days, unit)}" if days else "is needed"
    return f"a change of {item.check.part} {takes}, and {shelf_text(item)}"


def _plan_text(item: DueItem, view: WingView) -> str:
    stay = item.stay
    if item.state == "under_way":
        if stay is None or stay.end is None:
            return ""
        return f"{'was due out on' if stay.end < view.day else 'until'} {view.day_text(stay.end)}"
    if item.scheduled_for:
        return f"scheduled for {view.day_text(item.scheduled_for)}"
    if stay and stay.check == item.check.name:
        return f"planned for {view.day_text(stay.start)}"
    if stay and item.is_covered:
        day = f"on {view.day_text(stay.end)}" if stay.end else f"from {view.day_text(stay.start)}"
        return f"cleared first by {stay.check}, {day}"
    if item.dock_stay:
        return f"could be done {_during(item.dock_stay, view)}"
    return tolerance_text(item, view.day) if item.state == "due" else ""


def tolerance_text(item: DueItem, today: date) -> str:
    """How much further a check that is due may run. Empty if it may not."""
    terms, (hours, landings, day, _), rest = item.check.terms, item.left, []
    if hours is not None and hours < SECONDS_PER_TENTH:
        hours += terms.tolerance_hours * SECONDS_PER_TENTH
        rest.append(f"for {hours_text(hours)}" if hours >= SECONDS_PER_TENTH else "")
    if landings is not None and landings <= 0:
        landings += terms.tolerance_landings
        rest.append(f"for {counted(landings, 'landing')}" if landings > 0 else "")
    if day and terms.tolerance_days:
        rest.append(f"through {day_text(last_day_allowed(day, terms), today)}")
    return f"in tolerance {' or '.join(rest)}" if rest and all(rest) else ""


def excess_text(item: DueItem, today: date) -> str:
    """How far past its limits a check is, such as "by 3.0 h" or "since 2026-05-01"."""
    hours, landings, day, _ = item.left
    past = [f"by {hours_text(-hours)}"] if hours is not None and hours < 0 else []
    past += [f"by {counted(-landings, 'landing')}"] if landings is not None and landings < 0 else []
    past += [f"since {day_text(day, today)}"] if day and day <= today else []
    return " and ".join(past)


def dock_lines(items: Iterable[DueItem], view: WingView) -> Iterator[str]:
    """For each stay, the checks on the line that could be done during it."""
    pairs = [(item.dock_stay, item.title) for item in items if item.dock_stay]
    pairs.sort(key=lambda pair: (pair[0].start, pair[0].tail))
    for stay, together in groupby(pairs, lambda pair: pair[0]):
        yield f"{stay.tail}: {listed(name for _, name in together)}, {_during(stay, view)}"


def _during(stay: Stay, view: WingView) -> str:
    what = "its phase check" if stay.check == PHASE else stay.check
    if stay.start <= view.day and stay.end:
        return f"during {what}, until {view.day_text(stay.end)}"
    return f"during {what}, from {view.day_text(stay.start)}"
