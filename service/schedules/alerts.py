"""Alerts say when the daily schedule is out of date, and when a tasking misses the requirement."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date

from planner.calendar.workdays import day_text
from planner.days.schedule_outline import ScheduleOutline, TailOutline, settings_digest
from planner.days.versions import PlanVersion
from planner.ledger.entries import TaskedGo
from planner.ledger.state import WingState, natural
from planner.ledger.tasking import TaskingBook
from planner.remedies import Command
from planner.reports.alert import Alert
from planner.reports.figures.wing_view import WingView
from planner.units import SECONDS_PER_TENTH
from planner.words import hours_text, some
from service.wing import Wing
from storage.database.schedules import LaterRows
from storage.database.store import Records

# These kinds of entry reach a schedule only through the next plan.
_FOR_THE_PLAN = {"capacity", "pin", "mission"}
# By kind of entry: what a new one says, with a place for its tails.
_NEWS = {
    "downtime": "the downtime of {} has changed",
    "flight": "the log of {} differs from it",
    "work": "work was recorded on {}",
    "sortie fix": "a fix of {} has changed",
    "check fix": "a fix of {} has changed",
    "tasking": "the tasking has changed",
    "requirement": "the requirement has changed",
}


def schedule_alerts(
    records: Records, state: WingState, outline: ScheduleOutline | None, plan: PlanVersion | None
) -> list[Alert]:
    """Return the alerts about the schedule in force under a plan, and about the tasking."""
    causes = why_outdated(records, state, outline, plan) if outline else {}
    remedy = "Make a new one with ", Command("reschedule"), "."
    alerts = [
        Alert("schedule", f"{_heading(name)}: {'; '.join(own)}.", name, remedy=remedy)
        for name, own in causes.items()
    ]
    return [*alerts, *_tasking_alerts(records, state)]


def lacks_a_schedule(wing: Wing, view: WingView) -> bool:
    """Whether a wing has a tasking and a plan in force, and no schedule has been made of them."""
    if view.schedule or not view.ahead:
        return False
    with wing.store.reading() as records:
        return bool(records.ledger.kinds_present([TaskedGo]))


def why_outdated(
    records: Records, state: WingState, outline: ScheduleOutline, plan: PlanVersion | None
) -> dict[str | None, list[str]]:
    """Return why a schedule is out of date, by squadron. The causes under None concern all."""
    if state.day < outline.as_of:
        return {}
    if state.day > outline.last_day:
        return {None: [f"it ended on {day_text(outline.last_day, state.day)}"]}
    shared = ["a newer plan is in force"] if plan and plan.id != outline.plan else []
    if outline.settings != settings_digest(records.rules):
        shared.append("the settings have changed")
    tails: dict[str, dict[str, set[str]]] = defaultdict(lambda: defaultdict(set))
    for rows in records.schedules.rows_after(outline.last_entry):
        if not _is_as_scheduled(rows, outline):
            aircraft = state.aircraft.get(rows.tail or "")
            if squadron := aircraft.squadron if aircraft else rows.squadron:
                tails[squadron][_news(rows, state)].add(rows.tail or "")
            elif (cause := _shared_news(rows)) not in shared:
                shared.append(cause)
    causes: dict[str | None, list[str]] = {None: shared} if shared else {}
    for squadron, news in sorted(tails.items()):
        causes[squadron] = [w.format(some(sorted(t, key=natural))) for w, t in sorted(news.items())]
    return causes


def _heading(squadron: str | None) -> str:
    return f"The schedule{f' of {squadron}' if squadron else ''} is out of date"


def _shared_news(rows: LaterRows) -> str:
    """Word rows that are of no squadron: of an aircraft that has left, a holiday or a part."""
    if rows.tail:
        return "an aircraft has left the wing"
    return "the holidays have changed" if rows.kind == "holiday" else "a part's record has changed"


def _news(rows: LaterRows, state: WingState) -> str:
    is_down = any(each.tail == rows.tail and each.day <= state.day for each in state.downtimes)
    if rows.kind == "downtime" and is_down and not rows.are_reversals:
        return "{} went down"
    return _NEWS.get(rows.kind, "the record of {} has changed")


def _is_as_scheduled(rows: LaterRows, outline: ScheduleOutline) -> bool:
    """Whether new rows of the ledger leave a schedule as sound as it was."""
    if rows.kind in _FOR_THE_PLAN or rows.day > outline.last_day:
        return True
    own, day = outline.aircraft.get(rows.tail or "", TailOutline()), (rows.day - outline.as_of).days
    if rows.kind == "flight" and not rows.are_reversals:
        scheduled = sum(seconds for each, seconds, _ in own.flying if each == day)
        return rows.duration <= scheduled - own.logged * (day == 0)
    if rows.kind == "work" and not rows.are_reversals:
        # Hours of work in a dock move no day until the next plan.
        is_planned = any((check, last) == (rows.check, day) for check, _, last in own.checks)
        return is_planned or rows.event is None
    return False


def _tasking_alerts(records: Records, state: WingState) -> Iterator[Alert]:
    """Yield an alert for each squadron whose tasking misses this period's or the next's hours."""
    ledger, periods = records.ledger, (state.period, state.period + 1)
    if not ledger.kinds_present([TaskedGo]):
        return
    rows = ledger.entries([TaskedGo], last=date.min)
    rows += ledger.entries([TaskedGo], state.period.start, periods[-1].last_day)
    book, (lower, upper) = TaskingBook(rows, records.rules), records.rules.tolerance
    for squadron in state.squadrons:
        for period in periods:
            required = state.requirements.get((squadron, period))
            if required is None or not book.covers(squadron, period):
                continue
            asked = book.asked(squadron, period.days_from(period.start))
            if not lower * required - SECONDS_PER_TENTH <= asked <= upper * required:
                figures = f"{hours_text(asked)}, and its requirement is {hours_text(required)}"
                words = f"The tasking of {squadron} for {period.name} comes to {figures}."
                tasking, hours = (Command("ingest", table=t) for t in ("tasking", "requirements"))
                remedy = "Change the one with ", tasking, ", or the other with ", hours, "."
                yield Alert("tasking", words, squadron, remedy=remedy)
                break
