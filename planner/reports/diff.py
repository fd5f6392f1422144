"""What changed from one plan version to a later one, and why."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import zip_longest
from typing import Literal, TypeAlias

from planner.calendar.periods import MONTHS, Period
from planner.days.versions import PlanVersion, hours_left, moves_made, visits_to_come
from planner.ledger.checks.programme import station_name
from planner.model.instance import PHASE
from planner.model.plan import AircraftPlan
from planner.reports.missions.changes import changed_tours
from planner.reports.reasons import Reasons
from planner.units import Hours, to_hours
from planner.words import hours_text

ChangeKind: TypeAlias = Literal["fleet", "entry", "exit", "visit", "dates", "mission", "hours"]

# A check's last day is an estimate, so a smaller shift of it is no news.
NOTABLE_DAYS = 5
_VERBS = {
    "entry": ("enters", "enter"),
    "exit": ("is released", "leave the station"),
    "visit": ("leaves for {}", "leave for {}"),
}


@dataclass(frozen=True, slots=True)
class Change:
    kind: ChangeKind
    tail: str
    squadron: str
    # Such as "507 enters in May, not June".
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

    What has happened since, and what only the longer horizon shows, is no change.
    """
    reasons = Reasons(old, new)
    changes = list(_in_fleet(old, new))
    before = {row.tail: row for row in old.plan.aircraft}
    for row in new.plan.aircraft:
        if was := before.get(row.tail):
            changes += _in_stays(was, row, reasons)
            changes += _in_tours(was, row, reasons)
            changes += _in_hours(was, row, reasons)
    changes.sort(key=lambda change: (change.kind != "fleet", change.kind == "hours", change.period))
    return [change for change in changes if squadron in (None, change.squadron)]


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


def _in_stays(was: AircraftPlan, row: AircraftPlan, reasons: Reasons) -> Iterator[Change]:
    """For each check, a move to another period or else to other days."""
    old, new = reasons.old.basis, reasons.new.basis
    before = visits_to_come(was, old.aircraft[row.tail], new.aircraft[row.tail])
    for check in dict.fromkeys([PHASE, *new.programme.visits, *old.programme.visits]):
        if check == PHASE:
            moves = _in_moves(was, row, reasons)
        else:
            then, now = ([p for name, p in each if name == check] for each in (before, row.visits))
            moves = _moved("visit", row, then, now, reasons, check)
        programme = new.programme if check in (PHASE, *new.programme.visits) else old.programme
        station = station_name(programme.station_for(check, row.squadron))
        for change in list(moves) or _in_dates(row, check, reasons):
            yield replace(change, check=check, station=station)


def _in_moves(was: AircraftPlan, row: AircraftPlan, reasons: Reasons) -> Iterator[Change]:
    old, new = reasons.old, reasons.new
    entered, left = moves_made(old.basis.aircraft[row.tail], new.basis.aircraft[row.tail])
    entries = list(_moved("entry", row, was.entries[entered:], row.entries, reasons))
    yield from entries
    # An aircraft that enters later leaves later. Only a check under way is news by itself.
    under_way = new.basis.aircraft[row.tail].in_phase_check
    shown = 1 if entries and under_way else 0 if entries else None
    yield from _moved("exit", row, was.exits[left:][:shown], row.exits[:shown], reasons)


def _moved(
    kind: Literal["entry", "exit", "visit"],
    row: AircraftPlan,
    before: Sequence[int],
    after: Sequence[int],
    reasons: Reasons,
    check: str = PHASE,
) -> Iterator[Change]:
    old, new = reasons.old, reasons.new
    end = min(old.period(old.instance.periods), new.period(new.instance.periods))
    beyond = end + 1
    does, do = (verb.format(check) for verb in _VERBS[kind])
    for then, now in zip_longest(map(old.period, before), map(new.period, after)):
        if min(then or beyond, beyond) == min(now or beyond, beyond):
            continue
        if then and now:
            what = f"{does} in {_name(now, new)}, not {_name(then, new)}"
        elif now:
            what = f"now {does} in {_name(now, new)}"
        else:
            what = f"does not {do} in {_name(then, new)}, nor later in the plan"
        earlier = (now or beyond) < (then or beyond)
        first = max(1, min(then or beyond, now or beyond).since(new.basis.period) + 1)
        why = reasons.for_move(row.tail, earlier=earlier, of_work=kind == "exit")
        yield Change(kind, row.tail, row.squadron, f"{row.tail} {what}", why, first)


def _in_dates(row: AircraftPlan, check: str, reasons: Reasons) -> Iterator[Change]:
    """The change to a next check that keeps its periods but not its days."""
    aircraft = reasons.new.basis.aircraft[row.tail]
    then, now = reasons.old.next_stay(aircraft, check), reasons.new.next_stay(aircraft, check)
    if not (then and now):
        return
    goes, is_out, is_in = "goes in", "is out", aircraft.in_station
    if check != PHASE:
        goes, is_out = f"leaves for {check}", f"is back from {check}"
        is_in = aircraft.away == check and not aircraft.is_presumed_away
    if now.start != then.start and not is_in:
        what, days = f"{goes} on {now.start}, not {then.start}", (now.start, then.start)
    elif now.end and then.end and abs(now.end - then.end).days >= NOTABLE_DAYS:
        what, days = f"{is_out} on {now.end}, not {then.end}", (now.end, then.end)
    else:
        return
    first, why = max(1, reasons.new.basis.number_of(min(days))), reasons.for_dates(now, then)
    yield Change("dates", row.tail, row.squadron, f"{row.tail} {what}", why, first)


def _in_tours(was: AircraftPlan, row: AircraftPlan, reasons: Reasons) -> Iterator[Change]:
    for name, what, period in changed_tours(was, row, reasons.old, reasons.new):
        first, why = reasons.new.basis.number_of(period.start), reasons.for_tour(row.tail, name)
        yield Change(
            "mission", row.tail, row.squadron, f"{row.tail} {what}", why, first, mission=name
        )


def _in_hours(was: AircraftPlan, row: AircraftPlan, reasons: Reasons) -> Iterator[Change]:
    """The change in this period's hours, against what was left of the old plan's figure."""
    old, new = reasons.old.basis, reasons.new.basis
    serves = row.mission_in(1)
    served = was.missions[new.period.since(old.period) :][:1]
    if serves and served == (serves,) and old.missions[serves] == new.missions[serves]:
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
    yield Change("hours", row.tail, row.squadron, what, reasons.for_hours(row.tail), 1, more)


def _name(period: Period, new: PlanVersion) -> str:
    """A period's name, with its year only where that is ambiguous."""
    near = period.length == "month" and -1 <= period.since(new.basis.period) < 11
    return MONTHS[period.start.month - 1] if near else period.name
