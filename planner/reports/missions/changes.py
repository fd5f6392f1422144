"""How the missions, and the tails on them, differ between a plan and what came after it."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from itertools import groupby

from planner.calendar.periods import Period
from planner.days.basis import Basis
from planner.days.versions import PlanVersion
from planner.ledger.entries import MissionOrder
from planner.ledger.state import WingState
from planner.model.plan import AircraftPlan
from planner.words import listed


def mission_news(basis: Basis, missions: Mapping[str, MissionOrder], today: date) -> dict[str, str]:
    """By name: what has become of the missions within a plan's reach, in words."""
    horizon = Period(basis.station[-1].day, basis.period.length).last_day

    def wanted(orders: Mapping[str, MissionOrder]) -> dict[str, MissionOrder]:
        return {
            n: o for n, o in orders.items() if o.aircraft and o.end >= today and o.day <= horizon
        }

    then, now, news = wanted(basis.missions), wanted(missions), {}
    for name in then | now:
        if name not in then:
            news[name] = f"{name} is new"
        elif name not in missions or not missions[name].aircraft:
            news[name] = f"{name} was called off"
        elif then[name] != missions[name]:
            news[name] = f"{name} was changed"
    return news


def moved_off_plan(version: PlanVersion, state: WingState) -> Iterator[str]:
    """The aircraft that have deployed or come back since a plan, other than as it has them."""
    number = version.basis.number_of(state.day)
    for row in version.plan.aircraft:
        then, now = version.basis.aircraft[row.tail], state.aircraft.get(row.tail)
        if now is None or now.deployment == then.deployment:
            continue
        planned = row.mission_in(number)
        is_home_early = planned == then.mission and planned in state.missions
        if now.mission != planned and (now.mission or is_home_early):
            yield row.tail


def changed_tours(
    was: AircraftPlan, row: AircraftPlan, old: PlanVersion, new: PlanVersion
) -> Iterator[tuple[str, str, Period]]:
    """Each mission on which an aircraft's stay has changed, that in words, and from when."""
    last = min(old.period(old.instance.periods), new.period(new.instance.periods))

    def periods(version: PlanVersion, plan: AircraftPlan, name: str) -> list[Period]:
        own = (version.period(n) for n, each in enumerate(plan.missions, 1) if each == name)
        order = version.basis.missions.get(name)
        is_over = order is None or order.end < new.basis.day
        return [] if is_over else [each for each in own if each >= new.basis.period]

    for name in dict.fromkeys(filter(None, (*was.missions, *row.missions))):
        then, now = periods(old, was, name), periods(new, row, name)
        if differing := [each for each in {*then} ^ {*now} if each <= last]:
            what = f"serves {name} {span_text(now)}, not {span_text(then)}" if then and now else ""
            if not what:
                what = f"{'now' if now else 'no longer'} serves {name} {span_text(now or then)}"
            yield name, what, min(differing)
        elif then and now:
            before, after = old.basis.missions[name], new.basis.missions[name]
            if before.day != after.day and new.basis.day <= after.day and after.day in now[0]:
                yield name, f"leaves for {name} on {after.day}, not {before.day}", now[0]
            elif before.end != after.end and after.end in now[-1]:
                yield name, f"is back from {name} after {after.end}", now[-1]


def span_text(periods: Sequence[Period]) -> str:
    """Such as "in May 2026 and from July 2026 to September 2026"."""
    runs = groupby(enumerate(periods), lambda pair: pair[1].since(periods[0]) - pair[0])
    names = ([period.name for _, period in run] for _, run in runs)
    return listed(f"from {run[0]} to {run[-1]}" if run[1:] else f"in {run[0]}" for run in names)
