"""What changed from one plan version to a later one, and why."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal, TypeAlias

from planner.calendar.periods import MONTHS, Period
from planner.calendar.workdays import day_text
from planner.days.bookings import entry_period
from planner.days.held import NOTABLE_DAYS
from planner.days.remade import state_of
from planner.days.stay import Stay
from planner.days.versions import PlanVersion, hours_left
from planner.ledger.aircraft import AircraftState
from planner.ledger.checks.programme import station_name
from planner.model.instance import PHASE
from planner.model.plan import AircraftPlan
from planner.reports.missions.changes import changed_tours
from planner.reports.news import News, orders_since
from planner.reports.reasons import Reasons
from planner.units import Hours, to_hours
from planner.words import hours_text

ChangeKind: TypeAlias = Literal["fleet", "entry", "exit", "visit", "dates", "mission", "hours"]

_LEAVE = "leaves", "leave"


@dataclass(frozen=True, slots=True)
class Change:
    kind: ChangeKind
    tail: str
    squadron: str
    # Such as "507 enters on 12 May, not 2 Jun".
    what: str
    # Such as "flew 11.2 h over plan".
    why: str
    # The first period that it touches, by the new plan's numbers.
    period: int = 1
    # For "hours": how many more it is to fly in the rest of the present period.
    hours: Hours = 0
    # For a phase check or a visit: its name, and that of its station.
    check: str | None = None
    station: str | None = None
    # For "mission": its name.
    mission: str | None = None

    @property
    def message(self) -> str:
        return f"{self.what}: {self.why}"


def plan_changes(old: PlanVersion, new: PlanVersion, squadron: str | None = None) -> list[Change]:
    """Changes to the fleet, to checks and missions, then to the present period's hours.

    What has happened since, and what only the longer horizon shows, is no change. With a
    `squadron`, no reason names an aircraft, a mission or a requirement of another.
    """
    reasons = Reasons(old, new, squadron)
    changes = list(_in_fleet(old, new))
    before = {row.tail: row for row in old.plan.aircraft}
    for row in new.plan.aircraft:
        if was := before.get(row.tail):
            changes += _in_stays(row.tail, reasons)
            changes += _in_tours(row, reasons)
            changes += _in_hours(was, row, reasons)
    changes.sort(key=lambda change: (change.kind != "fleet", change.kind == "hours", change.period))
    return [change for change in changes if squadron in (None, change.squadron)]


def news_between(old: PlanVersion, new: PlanVersion, squadron: str | None = None) -> list[str]:
    """List what the later plan knew and the earlier did not. It need not have caused anything."""
    news = [*orders_since(old, state_of(new)), *_releases_off_plan(old, new)]
    return [each.words for each in news if each.concerns(squadron)]


def _releases_off_plan(old: PlanVersion, new: PlanVersion) -> Iterator[News]:
    """Yield each aircraft that has left its phase check well before or after its planned day."""
    for tail, now in new.basis.aircraft.items():
        then = old.basis.aircraft.get(tail)
        stay = old.next_stay(then) if then and now.releases > then.releases else None
        if stay and stay.end and now.released_on and abs(now.released_on - stay.end).days > 1:
            day, planned = (day_text(each, new.basis.day) for each in (now.released_on, stay.end))
            yield News.of(now, f"was released on {day}, not {planned}")


def _in_fleet(old: PlanVersion, new: PlanVersion) -> Iterator[Change]:
    then = {tail: each.squadron for tail, each in old.basis.aircraft.items()}
    now = {tail: each.squadron for tail, each in new.basis.aircraft.items()}
    for tail in then | now:
        left, joined = then.get(tail), now.get(tail)
        if left and left != joined:
            why = f"moved to {joined}" if joined else "retired"
            yield Change("fleet", tail, left, f"{tail} leaves {left}", why)
        if joined and left != joined:
            why = f"moved from {left}" if left else "new to the wing"
            yield Change("fleet", tail, joined, f"{tail} joins {joined}", why)


def _in_stays(tail: str, reasons: Reasons) -> Iterator[Change]:
    """Each stay that is new, gone or on other days, among those that both plans reach."""
    old, new = reasons.old, reasons.new
    aircraft = new.basis.aircraft[tail]
    before, after = ({s.key: s for s in each.stays_to_come(aircraft)} for each in (old, new))
    last_day = min(each.period(each.instance.periods).last_day for each in (old, new))
    for key in before | after:
        then, now = before.get(key), after.get(key)
        first = min(stay.start for stay in (then, now) if stay)
        if first <= last_day and (found := _in_stay(then, now, aircraft, reasons)):
            kind, what, why = found
            stay, period = now or before[key], max(1, new.basis.number_of(first))
            station = station_name(stay.station)
            about = kind, tail, aircraft.squadron, f"{tail} {what}", why, period
            yield Change(*about, check=stay.check, station=station)


def _in_stay(
    then: Stay | None, now: Stay | None, aircraft: AircraftState, reasons: Reasons
) -> tuple[ChangeKind, str, str] | None:
    """The kind of change to one stay, the change in words, and its reason."""
    stay, basis, day = now or then, reasons.new.basis, reasons.day
    assert stay
    is_phase = stay.check == PHASE
    moves: ChangeKind = "entry" if is_phase else "visit"
    does, do = ("enters", "enter") if is_phase else (f"{v} for {stay.check}" for v in _LEAVE)
    if now is None:
        what = f"does not {do} on {day(stay.start)}, nor later in the plan"
        return moves, what, reasons.for_start(now, then)
    if then is None:
        return moves, f"now {does} on {day(now.start)}", reasons.for_start(now, then)
    is_in = aircraft.in_station if is_phase else aircraft.away and not aircraft.is_presumed_away
    is_under_way = is_in and now == reasons.new.coming_stay(aircraft)
    if now.start != then.start and not is_under_way:
        what = f"{does} on {day(now.start)}, not {day(then.start)}"
        is_near = entry_period(now, basis) == entry_period(then, basis)
        return "dates" if is_near else moves, what, reasons.for_start(now, then)
    if now.end and then.end and abs(now.end - then.end).days >= NOTABLE_DAYS:
        is_out = "is released" if is_phase else f"is back from {stay.check}"
        same_period = basis.period_of(now.end) == basis.period_of(then.end)
        kind: ChangeKind = "dates" if same_period or not is_phase else "exit"
        return kind, f"{is_out} on {day(now.end)}, not {day(then.end)}", reasons.for_end(now, then)
    return None


def _in_tours(row: AircraftPlan, reasons: Reasons) -> Iterator[Change]:
    for name, what, day in changed_tours(row.tail, reasons.old, reasons.new):
        first, why = reasons.new.basis.number_of(day), reasons.for_tour(row.tail, name)
        yield Change(
            "mission", row.tail, row.squadron, f"{row.tail} {what}", why, first, mission=name
        )


def _in_hours(was: AircraftPlan, row: AircraftPlan, reasons: Reasons) -> Iterator[Change]:
    """The change in this period's hours, against what was left of the old plan's figure."""
    old, new = reasons.old.basis, reasons.new.basis
    serves = row.mission_in(1)
    served = was.missions[new.period.since(old.period) :][:1]
    is_all_away = serves and row.flown_on_missions(1) == row.flown[0]
    if (
        serves
        and is_all_away
        and served == (serves,)
        and old.missions[serves] == new.missions[serves]
    ):
        return  # It flies what the mission asks, as before.
    expected = hours_left(was, old, new.period, new.flown.get(row.tail, 0))
    if not expected or expected[0] == row.flown[0]:
        return
    sent = was.flown[new.period.since(old.period)]
    before = old.flown.get(row.tail, 0) if old.period == new.period else 0
    what = (
        f"{row.tail} has {to_hours(row.flown[0])} h to fly in {_name(new.period, reasons.new)}, "
        f"not {to_hours(sent)} h"
    )
    if (since := new.flown.get(row.tail, 0) - before) > 0:
        what += f" less the {hours_text(since)} flown since"
    more = to_hours(row.flown[0] - expected[0])
    why = reasons.for_hours(row.tail, row.flown[0] - expected[0])
    yield Change("hours", row.tail, row.squadron, what, why, 1, more)


def _name(period: Period, new: PlanVersion) -> str:
    """A period's name, with its year only where that is ambiguous."""
    near = period.length == "month" and -1 <= period.since(new.basis.period) < 11
    return MONTHS[period.start.month - 1] if near else period.name
