"""What binds the plan besides flight hours, in words: dates, downtime, pins, docks and types."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from datetime import date
from itertools import pairwise
from typing import TypeAlias

from planner.calendar.periods import PeriodLength
from planner.ledger.aircraft import AircraftState
from planner.ledger.checks.programme import NamedCheck, station_name
from planner.ledger.entries import Downtime
from planner.model.instance import PHASE, Check
from planner.reports.figures.deployments import days_text
from planner.reports.figures.wing_view import WingView
from planner.reports.quality import pin_cost
from planner.reports.wording import pins_text
from planner.snapshot.pins import pin_runs, why_overtaken
from planner.snapshot.visits import planned_limits
from planner.units import Tenths, to_hours
from planner.words import counted, hours_text, listed

Phrases: TypeAlias = Mapping[str, Iterable[str]]


def limits(view: WingView, squadron: str | None) -> dict[str, list[str]]:
    """Phrases under each heading that has any, for one squadron or for the wing."""
    members = view.members(squadron)
    return _headed(
        _due_dates(view, members),
        _of_tails(view, {each.tail for each in members}),
        {"Docks": _dock_changes(view), "Checks": _types(view, view.names(squadron))},
        {"Visits": _visits(view, view.names(squadron)), "Reserves": _reserves(view, squadron)},
    )


def aircraft_limits(view: WingView, aircraft: AircraftState) -> dict[str, list[str]]:
    """The phrases of `limits` for one aircraft."""
    due = [view.day_text(aircraft.due)] if aircraft.due and aircraft.available else []
    rules = {"Checks": _types(view, [aircraft.squadron]), "Due by date": due}
    tours = view.tours_of(aircraft.tail)
    out = aircraft.deployment
    missions = {
        "Capabilities": aircraft.capabilities,
        "Deployed": [f"on {out.mission} since {view.day_text(out.day)}"] if out else [],
        "Missions": [f"{each.mission}, {days_text(each.start, each.end, view)}" for each in tours],
    }
    return _headed(rules, missions, _of_tails(view, {aircraft.tail}))


def _headed(*groups: Phrases) -> dict[str, list[str]]:
    every = {heading: list(phrases) for group in groups for heading, phrases in group.items()}
    return {heading: phrases for heading, phrases in every.items() if phrases}


def _of_tails(view: WingView, tails: set[str]) -> Phrases:
    return {
        "Downtime": (
            f"{d.tail} {downtime_text(d, view)}" for d in view.downtimes if d.tail in tails
        ),
        "Pins": _pins(view, tails),
        "Given up": _given_up(view, tails),
        "Idle": _idle(view, tails),
    }


def downtime_text(downtime: Downtime, view: WingView) -> str:
    """Such as "down from 1 May through 9 May (bird strike)"."""
    last = downtime.last_day
    until = f"through {view.day_text(last)}" if last else "until further notice"
    assumed = view.version.basis.usual_repairs if view.version and not last else ()
    for each in assumed:
        if each.last_day and (each.tail, each.day) == (downtime.tail, downtime.day):
            until += f", planned as a usual repair through {view.day_text(each.last_day)}"
    reason = f" ({downtime.reason})" if downtime.reason else ""
    return f"down from {view.day_text(downtime.day)} {until}{reason}"


def _check_text(check: Check, length: PeriodLength) -> str:
    """Such as "every 300 h or 24 months, 320 h of work over 2+ months"."""
    every = f"every {to_hours(check.interval_hours):g} h"
    if check.calendar_periods:
        every += f" or {counted(check.calendar_periods, length)}"
    sizes = listed(f"{to_hours(size):g}" for size in check.sizes)
    work = f"{sizes} h of work{' in turn' if check.later_work_hours else ''}"
    if (least := math.ceil(min(check.sizes) / (check.max_work_per_period or math.inf))) > 1:
        work += f" over {least}+ {length}s"
    early = [f"up to {to_hours(check.early_hours):g} h early"] if check.early_hours else []
    if check.early_periods:
        early.append(f"up to {counted(check.early_periods, length)} before its date")
    return ", ".join([every, *early, work])


def _visits(view: WingView, names: list[str]) -> Iterator[str]:
    """Such as "overhaul every 1200 h or 56 months, 120 days at Depot"."""
    for visit in view.programme.visits.values():
        if any(map(visit.applies_to, names)) and not visit.position:
            stay = f"{counted(visit.duration_days, 'day')} at {station_name(visit.station)}"
            yield f"{visit.name} {_intervals(visit)}, {stay}"


def _reserves(view: WingView, squadron: str | None) -> Iterator[str]:
    """Such as "alert 400 h, lowest 412.5 h"."""
    if view.version is None:
        return
    held = {each.name: min(each.held) for each in view.version.plan.reserves}
    for each in view.version.basis.reserves:
        if squadron is None or each.squadrons == (squadron,):
            yield f"{each.name} {to_hours(each.hours):,g} h, lowest {to_hours(held[each.name]):,} h"


def _intervals(check: NamedCheck) -> str:
    terms = check.terms
    counts = (terms.landings, "landing"), (terms.days, "day"), (terms.months, "month")
    parts = [f"{to_hours(terms.hours):g} h"] if terms.hours else []
    parts += [counted(count, unit) for count, unit in counts if count]
    return f"{'at' if check.is_life else 'every'} {' or '.join(parts)}" if parts else "once"


def _due_dates(view: WingView, members: list[AircraftState]) -> Phrases:
    """The due dates that fall within the plan."""
    end = max(view.ahead.values(), default=view.period).last_day
    dated = sorted((each.due, each.tail) for each in members if each.due and each.available)
    dated = sorted(
        dated
        + [
            (left.day, f"{each.tail}'s {check.name}")
            for each in members
            for check, left in planned_limits(each, view.programme)
            if left.day and each.away != check.name
        ]
    )
    return {"Due by date": (f"{tail} on {view.day_text(due)}" for due, tail in dated if due <= end)}


def _pins(view: WingView, tails: set[str]) -> Iterator[str]:
    pins = [pin for pin in view.pins if pin.tail in tails and pin.day >= view.period.start]
    for run in pin_runs(pins, view.period.length):
        overtaken = " (overtaken)" if why_overtaken(run[0], view, view.programme) else ""
        yield f"{run[0].tail} {pins_text(run, view.period.length)}{overtaken}"
    if not (pins and view.version):
        return
    if not set(pins) <= set(view.version.basis.pins):
        yield "the next plan will show what the pins cost"
    elif cost := pin_cost(view.version.plan):
        yield cost


def _given_up(view: WingView, tails: set[str]) -> Iterator[str]:
    for tail, aircraft in view.aircraft.items():
        if tail in tails and aircraft.written_off:
            yield f"{tail} goes in with its last {hours_text(aircraft.residual_hours)} unflown"
    losses = sorted(loss for loss in _losses(view) if loss[1] in tails)
    if len(losses) > 1:
        yield f"{to_hours(sum(hours for *_, hours in losses)):,} h in all"
    for _, tail, when, hours in losses:
        yield f"{tail} enters {when} with {to_hours(hours)} h left"


def _losses(view: WingView) -> Iterator[tuple[date, str, str, Tenths]]:
    """For each coming phase check that takes unflown hours: its day, its tail, when, and those."""
    version, ahead = view.version, view.ahead
    for stay in view.stays:
        if stay.given_up and stay.check == PHASE and stay.progress == "planned":
            yield stay.start, stay.tail, f"on {view.day_text(stay.start)}", stay.given_up
    for row in version.plan.aircraft if version and not version.basis.is_by_days else ():
        for number in row.given_up.keys() & ahead.keys():
            yield ahead[number].start, row.tail, f"in {ahead[number].name}", row.given_up[number]


def _dock_changes(view: WingView) -> Iterator[str]:
    if (version := view.version) is None:
        return
    basis, ahead = version.basis, view.ahead
    for station in basis.stations:
        docks = [(p, basis.docks_open(n, version.instance, station)) for n, p in ahead.items()]
        for (_, before), (period, after) in pairwise(docks):
            if before != after:
                change = f"{'down' if after < before else 'up'} to {after} in {period.name}"
                yield f"{station} {change}" if station else change


def _idle(view: WingView, tails: set[str]) -> Iterator[str]:
    """Each aircraft's first period with next to no flying, and why."""
    ahead = view.ahead
    for row in view.version.plan.aircraft if view.version else ():
        if row.tail in tails and (periods := [n for n in row.idle if n in ahead]):
            more = f" and {counted(len(periods) - 1, 'more ' + view.period.length)}"
            when = ahead[periods[0]].name + (more if len(periods) > 1 else "")
            yield f"{row.tail} in {when}: {row.idle[periods[0]]}"


def _types(view: WingView, names: list[str]) -> Iterator[str]:
    """Each kind of check and, where there are several, the squadrons that have it."""
    squadrons = defaultdict(list)
    for name in names:
        squadrons[view.checks[name]].append(name)
    for check, alike in squadrons.items():
        whose = f"{listed(alike)}: " if len(squadrons) > 1 else ""
        yield whose + _check_text(check, view.period.length)
