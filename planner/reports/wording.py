"""The ledger's entries, and edits of the settings, in words."""

from collections.abc import Iterator, Sequence

from planner.calendar.periods import Period, PeriodLength
from planner.calendar.workdays import WEEKDAYS
from planner.ledger.checks.editions import Edition
from planner.ledger.checks.records import Usage
from planner.ledger.entries import (
    Balance,
    Capacity,
    CheckBalance,
    CheckFix,
    Deadline,
    Deployment,
    Downtime,
    Entry,
    Equipment,
    Extension,
    Fitting,
    Flight,
    Holiday,
    MissionOrder,
    Pinning,
    Renaming,
    Requirement,
    Retirement,
    SortieFix,
    TaskedGo,
    Totals,
    Transfer,
    Work,
)
from planner.ledger.matching.fittings import place_text
from planner.ledger.missions import days_of, hours_in
from planner.ledger.tasking import clock_text
from planner.model.instance import PHASE
from planner.units import Seconds, to_hours
from planner.words import counted, hours_text, listed


def residual_text(hours: Seconds, work: Seconds) -> str:
    if hours < 0:
        return f"{hours_text(-hours)} overflown"
    return f"{hours_text(work)} of work" if work else f"{hours_text(hours)} left"


def edit_text(edit: Edition) -> str:
    """From when an edit of a check counts, and how to give it another date."""
    section = f'[squadrons."{edit.squadron}".check]' if edit.squadron else "[check]"
    earlier = "Earlier releases keep what they gave."
    if edit.check != PHASE:
        section, earlier = f'[checks."{edit.check}"]', "Those done earlier keep what they gave."
    news = f"The edit of {section} counts from {edit.day}. {earlier}"
    if edit.since == edit.day:
        return news
    if edit.since:
        return f"{news} Its `since` was the date of an earlier edit: give another to date this one."
    return f"{news} If it held before, add its date there, as `since = YYYY-MM-DD`."


def describe(entry: Entry, period: PeriodLength) -> str:
    """What an entry says, less its day and its aircraft."""
    match entry:
        case Flight():
            at = ""
            if entry.takeoff is not None:
                at = " at {:02}:{:02}".format(*divmod(entry.takeoff // 60, 60))
            leg = f", leg {entry.leg}" if entry.leg else ""
            sortie = f" (id {entry.sortie_id}{leg})" if entry.sortie_id else ""
            landings = "" if entry.landings is None else f", {counted(entry.landings, 'landing')}"
            return f"flew {hours_text(entry.duration)}{at}{landings}{sortie}"
        case Work(check=str(check)):
            return {
                "inducted": f"inducted for {check}",
                "released": f"released from {check}",
                "done": f"{check} done",
                None: f"{hours_text(entry.duration)} of work on {check}",
            }[entry.event]
        case Totals():
            totals = usage_text(entry.total_hours, entry.total_landings)
            return f"totals of {totals}{_because(entry.reason)}"
        case CheckBalance():
            return f"{entry.check}: {', '.join(_figures(entry))}{_because(entry.reason)}"
        case Fitting():
            return f"{fitting_text(entry)}{_because(entry.reason)}"
        case Holiday():
            return f"holiday on {entry.day}{_because(entry.name)}"
        case Work():
            return entry.event or f"{hours_text(entry.duration)} of work done"
        case Balance():
            residual = residual_text(entry.residual_hours, entry.residual_work)
            due = f", due {entry.due}" if entry.due else ""
            return f"balance of {residual}{due}{_because(entry.reason)}"
        case Transfer():
            return f"moved to {entry.squadron}"
        case Deadline():
            return f"check due on {entry.due}{_because(entry.reason)}"
        case Extension():
            return f"extended by {hours_text(entry.duration)}{_because(entry.reason)}"
        case Renaming():
            return f"renamed from {entry.old_tail} to {entry.new_tail}"
        case Retirement():
            return f"retired{_because(entry.reason)}"
        case MissionOrder():
            return f"{entry.mission}: {mission_text(entry, period)}"
        case Deployment():
            until = f" through {entry.last_day}" if entry.last_day else ""
            return f"deployed on {entry.mission}{until}"
        case Equipment():
            has = ", ".join(entry.capabilities.splitlines()) or "none"
            return f"capabilities: {has}{_because(entry.reason)}"
        case TaskedGo():
            when = entry.day if entry.weekday is None else f"each {WEEKDAYS[entry.weekday]}"
            asked = f"{entry.aircraft:,} aircraft for {hours_text(entry.duration)}"
            at = clock_text(entry.takeoff // 60)
            return f"{entry.name} of {entry.squadron} at {at} on {when}: {asked}"
        case SortieFix():
            return f"fixed to {entry.name} at {clock_text(entry.takeoff // 60)}"
        case CheckFix():
            return f"{entry.check} fixed to start"
        case Pinning() if entry.on_day:
            return f"{_expected(entry)} on {entry.on_day}"
        case Pinning() if entry.is_departure:
            after = Period.holding(entry.day, period).name
            return f"{_expected(entry)} on the first working day after {after}"
        case Downtime():
            until = f"through {entry.last_day}" if entry.last_day else "until further notice"
            return f"down {until}{_because(entry.reason)}"
    return f"{_expected(entry)} in {Period.holding(entry.day, period).name}"


def fitting_text(fitting: Fitting) -> str:
    """Put a fitting into words, such as "engine E-12 on 501 (left), with totals of 850.0 h"."""
    totals = usage_text(fitting.total_hours, fitting.total_landings)
    where = f"{fitting.part} {fitting.serial} {place_text(fitting)}"
    return f"{where}, with totals of {totals}" if totals else where


def pins_text(run: Sequence[Pinning], period: PeriodLength) -> str:
    """One of `pin_runs`, less its aircraft."""
    if not run[1:]:
        return describe(run[0], period)
    first, last = (Period.holding(pin.day, period).name for pin in (run[0], run[-1]))
    return f"{_expected(run[0])} from {first} through {last}"


def mission_text(order: MissionOrder, period: PeriodLength) -> str:
    """All that a mission asks for, less its name, with every unit spelled out."""
    if not order.aircraft:
        return "cancelled"
    until = f"through {order.last_day}" if order.last_day else "until further notice"
    whose = f" of {' or '.join(order.squadrons.splitlines())}" if order.squadrons else ""
    needs = f" with {listed(order.needs.splitlines())}" if order.needs else ""
    stays = f" and staying at least {counted(order.least_periods, period)}"
    return (
        f"{order.aircraft:,} aircraft{whose}{needs} from {order.day} {until}, each flying "
        f"{hours_text(order.duration)} a {period}{stays if order.least_periods > 1 else ''}"
    )


def share_text(order: MissionOrder, length: PeriodLength) -> str:
    """What follows `mission_text` for a mission that takes only a part of one period."""
    period = Period.holding(order.day, length)
    is_brief = order.end <= period.last_day and len(days_of(order, period)) < period.days
    if not (order.aircraft and is_brief):
        return ""
    return f", which is {to_hours(hours_in(order, period))} h in its days"


def usage_text(hours: Seconds | None, landings: int | None) -> str:
    """Such as "1250.5 h and 900 landings", with whichever of the two there is."""
    parts = [] if hours is None else [hours_text(hours)]
    parts += [] if landings is None else [counted(landings, "landing")]
    return " and ".join(parts)


def total_cells(usage: Usage) -> tuple[str, str]:
    """Return the hours and the landings since new for a table, with a dash for an unknown one."""
    hours, landings = usage.total_hours, usage.total_landings
    return "–" if hours is None else hours_text(hours), "–" if landings is None else f"{landings:,}"


def _figures(balance: CheckBalance) -> Iterator[str]:
    if balance.phase:
        yield f"no. {balance.phase} of the sequence"
    if left := usage_text(balance.hours_left, balance.landings_left):
        yield f"{left} left"
    if due_at := usage_text(balance.due_at_hours, balance.due_at_landings):
        yield f"due at {due_at}"
    if balance.due:
        yield f"due on {balance.due}"
    done = [f"on {balance.done_on}"] if balance.done_on else []
    if done_at := usage_text(balance.done_at_hours, balance.done_at_landings):
        done.append(f"at {done_at}")
    if done:
        yield f"last done {' '.join(done)}"


def _expected(entry: Pinning | Requirement | Capacity) -> str:
    if isinstance(entry, Requirement):
        return f"{entry.squadron} must fly {hours_text(entry.duration)}"
    if isinstance(entry, Capacity):
        docks = "" if entry.docks is None else f" and {counted(entry.docks, 'dock')}"
        docks += f", {counted(entry.closed_docks, 'dock')} closed" if entry.closed_docks else ""
        if entry.station and not entry.duration:
            return f"{entry.station} has {docks.removeprefix(' and').lstrip(', ') or 'its docks'}"
        return f"{entry.station or 'the station'} has {hours_text(entry.duration)}{docks}"
    if entry.mission:
        return f"pinned to serve {entry.mission}"
    if entry.duration is None:
        return f"pinned to leave for {entry.check}" if entry.check else "pinned to enter"
    return f"pinned to fly {hours_text(entry.duration)}"


def _because(reason: str) -> str:
    return f" ({reason})" if reason else ""
