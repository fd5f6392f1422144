"""How the missions, and the tails on them, differ between a plan and what came after it."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import date

from planner.calendar.periods import DAY, Period
from planner.calendar.workdays import day_text
from planner.days.basis import Basis
from planner.days.tours import Tour
from planner.days.versions import PlanVersion
from planner.ledger.entries import MissionOrder
from planner.ledger.state import WingState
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
    for row in version.plan.aircraft:
        then, now = version.basis.aircraft[row.tail], state.aircraft.get(row.tail)
        if now is None or now.deployment == then.deployment:
            continue
        planned = version.mission_on(row.tail, state.day)
        is_home_early = planned == then.mission and planned in state.missions
        if now.mission != planned and (now.mission or is_home_early):
            yield row.tail


def changed_tours(tail: str, old: PlanVersion, new: PlanVersion) -> Iterator[tuple[str, str, date]]:
    """Each mission on which an aircraft's days have changed, that in words, and from which day."""
    today = new.basis.day
    last = min(each.period(each.instance.periods).last_day for each in (old, new))
    before, after = (
        [tour for tour in each.tours if tour.tail == tail and (tour.end or last) >= today]
        for each in (old, new)
    )

    def days(tours: Sequence[Tour]) -> set[date]:
        spans = ((max(today, tour.start), min(last, tour.end or last)) for tour in tours)
        return {first + n * DAY for first, end in spans for n in range((end - first).days + 1)}

    for name in dict.fromkeys(tour.mission for tour in (*before, *after)):
        then, now = ([tour for tour in own if tour.mission == name] for own in (before, after))
        if differing := days(then) ^ days(now):
            what = f"{'now' if now else 'no longer'} serves {name} {_days_text(now or then, today)}"
            if then and not now and then[0].start < today:
                what = f"no longer serves {name}, as of {day_text(today, today)}"
            if then and now:
                what = f"serves {name} {_days_text(now, today)}, not {_days_text(then, today)}"
            yield name, what, min(differing)


def _days_text(tours: Sequence[Tour], today: date) -> str:
    """Such as "from 4 May through 30 Jun and from 1 Sep"."""
    return listed(
        f"from {day_text(t.start, today)}" + (f" through {day_text(t.end, today)}" if t.end else "")
        for t in tours
    )
