"""Each mission with the aircraft that are on it, and those that the plan sends."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date

from planner.calendar.periods import Period
from planner.days.stay import Stay
from planner.days.tours import Tour
from planner.ledger.aircraft import AircraftState
from planner.ledger.entries import MissionOrder
from planner.ledger.missions import sole_squadron
from planner.model.plan import Json
from planner.reports.figures.timeline import Lane, Slot, Timeline
from planner.reports.figures.wing_view import WingView
from planner.words import in_hours, some


@dataclass(frozen=True, slots=True)
class MissionStanding:
    order: MissionOrder
    # On record as deployed today.
    deployed: list[AircraftState]
    # Those that are not over, by first day.
    tours: list[Tour]
    # The aircraft that it lacks in each period to come. None if the plan does not have it.
    missing: dict[Period, int] | None

    @property
    def is_short(self) -> bool:
        return any((self.missing or {}).values())

    def days(self, view: WingView) -> str:
        """Such as "1 May to 31 Jul"."""
        first, last = self.order.day, self.order.last_day
        return days_text(first, last, view)

    def cover(self, view: WingView) -> str:
        """Such as "covered", or "lacks 1 in May and Jun"."""
        if self.missing is None:
            is_later = view.ahead and self.order.day > max(view.ahead.values()).last_day
            return "past the plan" if is_later else "not planned yet"
        short = {view.when(period): count for period, count in self.missing.items() if count}
        if not short:
            return "covered" if self.missing else "planned"
        up_to = "up to " if len(set(short.values())) > 1 else ""
        return f"lacks {up_to}{max(short.values())} in {some(list(short), 3)}"

    def to_json(self) -> Json:
        order, missing = self.order, self.missing
        return {
            "name": order.mission,
            "from": order.day.isoformat(),
            "to": order.last_day and order.last_day.isoformat(),
            "aircraft": order.aircraft,
            "hours": in_hours(order.duration),
            "least_periods": order.least_periods,
            "needs": order.needs.splitlines(),
            "squadrons": order.squadrons.splitlines(),
            "deployed": [aircraft.tail for aircraft in self.deployed],
            "tours": [{"tail": tour.tail} | tour.to_json() for tour in self.tours],
            "missing": None if missing is None else {p.name: n for p, n in missing.items() if n},
        }


def days_text(first: date, last: date | None, view: WingView) -> str:
    if last == first:
        return view.day_text(first)
    return (
        f"{view.day_text(first)} to {view.day_text(last)}"
        if last
        else f"from {view.day_text(first)}"
    )


def mission_standings(view: WingView, squadron: str | None) -> list[MissionStanding]:
    """Those that are not over or cancelled. A squadron has its own, and those that it serves."""
    version, found = view.version, []
    planned = {each.name: each for each in version.plan.missions} if version else {}
    ahead = view.ahead if planned else {}
    for name, order in view.missions.items():
        tours = [t for t in view.tours if t.mission == name and squadron in (None, t.squadron)]
        deployed = [aircraft for aircraft in view.members(squadron) if aircraft.mission == name]
        is_asked = squadron in (None, *order.squadrons.splitlines())
        if not (order.aircraft and (is_asked or tours or deployed)):
            continue
        missing = None
        if version and name in planned and version.basis.missions[name] == order:
            # Whether other squadrons cover their part of a mission is not one squadron's business.
            is_own = squadron in (None, sole_squadron(order))
            missing = {p: planned[name].missing[n - 1] for n, p in ahead.items() if is_own}
        found.append(MissionStanding(order, deployed, tours, missing))
    return found


def mission_timeline(view: WingView, squadron: str | None) -> Timeline | None:
    """Lanes for each mission's tours, drawn as a dock's stays are, and one for what it lacks."""
    lanes = [lane for each in mission_standings(view, squadron) for lane in _lanes(each, view)]
    return Timeline(tuple(view.ahead.values()), lanes) if lanes and view.ahead else None


def _lanes(standing: MissionStanding, view: WingView) -> Iterator[Lane]:
    name, rows = standing.order.mission, _side_by_side(standing.tours)
    pinned = {(pin.tail, pin.day) for pin in view.pins if pin.mission == name}

    def slot(tour: Tour, place: int) -> Slot:
        assert view.version
        days = (view.version.period(number).start for number in tour.periods)
        stay = Stay(tour.tail, 0, place, tour.start, tour.end, check=name)
        return Slot(stay, tour.squadron, any((tour.tail, day) in pinned for day in days))

    for place, tours in enumerate(rows, 1):
        yield Lane(name if place == 1 else "", [slot(tour, place) for tour in tours], [])
    if short := [period for period, count in (standing.missing or {}).items() if count]:
        yield Lane("" if rows else name, [], short, "short")


def _side_by_side(tours: Sequence[Tour]) -> list[list[Tour]]:
    rows: list[list[Tour]] = []
    for tour in tours:
        if row := next((r for r in rows if (r[-1].end or date.max) < tour.start), None):
            row.append(tour)
        else:
            rows.append([tour])
    return rows
