"""What the parts of an instance must agree on, wherever it came from."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator

from planner.model.instance import (
    OWN_STATION,
    PHASE,
    Aircraft,
    Instance,
    Mission,
    Reserve,
    Squadron,
)

MAX_AIRCRAFT = 50_000
MAX_PERIODS = 1_000
MAX_AIRCRAFT_PERIODS = 5_000_000


def too_large(aircraft: int, periods: int) -> str | None:
    """Say why an instance of this size is refused, or return None if it is not."""
    if (
        aircraft > MAX_AIRCRAFT
        or periods > MAX_PERIODS
        or aircraft * periods > MAX_AIRCRAFT_PERIODS
    ):
        return (
            f"{aircraft:,} aircraft over {periods:,} periods is past the limit of "
            f"{MAX_AIRCRAFT:,} aircraft, {MAX_PERIODS:,} periods "
            f"and {MAX_AIRCRAFT_PERIODS:,} aircraft × periods"
        )
    return None


def contradictions(instance: Instance) -> Iterator[str]:
    """Yield each contradiction in an instance as "place: cause", with places as in its file."""
    lower, upper = instance.tolerance
    if lower > upper:
        yield f"tolerance: lower ({lower}) is above upper ({upper})"
    if not math.isclose(sum(instance.weights), 1, abs_tol=1e-6):
        yield f"weights: they sum to {sum(instance.weights):g}, and must sum to 1"
    yield from _one_per_period("docks", len(instance.docks), instance)
    if instance.period_names:
        yield from _one_per_period("period_names", len(instance.period_names), instance)
    yield from _repeated("squadrons", "name", (squadron.name for squadron in instance.squadrons))
    yield from _repeated("squadrons", "tail", (aircraft.tail for aircraft in instance.aircraft))
    if not instance.aircraft:
        yield "squadrons: there are no aircraft"
    for index, squadron in enumerate(instance.squadrons):
        yield from _in_squadron(f"squadrons[{index}]", squadron, instance)
    yield from _in_pins(instance)
    yield from _in_programme(instance)
    yield from _in_deployments(instance)


def _in_squadron(place: str, squadron: Squadron, instance: Instance) -> Iterator[str]:
    """Yield the contradictions in one squadron and its aircraft."""
    yield from _one_per_period(f"{place}.required_hours", len(squadron.required_hours), instance)
    yield from _within(f"{place}.hour_limits", squadron.hour_limits, instance.periods)
    if squadron.check.interval_hours < instance.min_residual_hours:
        yield f"{place}: its check's interval_hours is below min_residual_hours"
    if min(squadron.check.sizes) < instance.min_residual_work:
        yield f"{place}: its check's work_hours is below min_residual_work"
    for index, aircraft in enumerate(squadron.aircraft):
        yield from _in_aircraft(f"{place}.aircraft[{index}]", aircraft, instance.periods)


def _in_aircraft(place: str, aircraft: Aircraft, periods: int) -> Iterator[str]:
    """Yield the contradictions in one aircraft's residuals and limits."""
    if (aircraft.residual_hours > 0) == (aircraft.residual_work > 0):
        yield (
            f'{place}: "{aircraft.tail}" needs exactly one of residual_hours '
            "and residual_work above zero"
        )
    yield from _within(f"{place}.hour_limits", aircraft.hour_limits, periods)
    yield from _within(f"{place}.work_limits", aircraft.work_limits, periods)
    yield from _within(f"{place}.home_limits", aircraft.home_limits, periods)
    yield from _within(f"{place}.stays_home", sorted(aircraft.stays_home), periods)
    yield from _within(f"{place}.down", sorted(aircraft.down - {periods + 1}), periods)


def _in_pins(instance: Instance) -> Iterator[str]:
    """Yield the contradictions in the pins and the fixed entries."""
    visits = {aircraft.tail: aircraft.visits for aircraft in instance.aircraft}
    for key, pins in (("pins", instance.pins), ("fixed_entries", instance.fixed_entries)):
        for index, pin in enumerate(pins):
            if pin.tail not in visits:
                yield f'{key}[{index}].tail: there is no aircraft "{pin.tail}"'
            yield from _within(f"{key}[{index}].period", [pin.period], instance.periods)
            if pin.visit and pin.visit not in visits.get(pin.tail, [pin.visit]):
                yield f'{key}[{index}].visit: "{pin.visit}" does not apply to "{pin.tail}"'
            if pin.visit and pin.hours is not None:
                yield f"{key}[{index}]: give hours or a visit, not both"
            if pin.mission and (pin.visit or pin.hours is not None):
                yield f"{key}[{index}]: with a mission, give no hours and no visit"


def _in_programme(instance: Instance) -> Iterator[str]:
    """Yield the contradictions among stations, visits and the squadrons that use them."""
    stations = {station.name: station for station in instance.stations}
    visits = {visit.name for visit in instance.visits}
    for name, station in stations.items():
        yield from _one_per_period(f"stations.{name}.docks", len(station.docks), instance)
        if station.hours:
            yield from _one_per_period(f"stations.{name}.hours", len(station.hours), instance)
    yield from _repeated("visits", "name", (visit.name for visit in instance.visits))
    for index, visit in enumerate(instance.visits):
        if visit.name == PHASE:
            yield f'visits[{index}].name: "{PHASE}" is the name of the phase check'
        yield from _known(f"visits[{index}].station", [visit.station], {OWN_STATION, *stations})
        yield from _known(f"visits[{index}].clears", visit.clears, {PHASE, *visits})
    for index, squadron in enumerate(instance.squadrons):
        place = f"squadrons[{index}]"
        yield from _known(f"{place}.station", [squadron.station], {OWN_STATION, *stations})
        if squadron.station in stations and not stations[squadron.station].hours:
            yield f'{place}.station: "{squadron.station}" has no hours for phase checks'
        yield from _known(f"{place}: its check's clears", squadron.check.clears, visits)
        for number, aircraft in enumerate(squadron.aircraft):
            if aircraft.visits:
                yield from _in_visits(f"{place}.aircraft[{number}].visits", aircraft, visits)


def _in_visits(place: str, aircraft: Aircraft, visits: set[str]) -> Iterator[str]:
    """Yield the contradictions in what one aircraft has left to its visits."""
    yield from _known(place, aircraft.visits, visits)
    away = sum(left.periods_left > 0 for left in aircraft.visits.values())
    if away > 1:
        yield f'{place}: "{aircraft.tail}" can be away on only one visit'
    if away and aircraft.residual_work:
        yield f'{place}: "{aircraft.tail}" has residual_work, so it cannot be away on a visit too'


def _in_deployments(instance: Instance) -> Iterator[str]:
    """Yield the contradictions in the missions, the reserves and what refers to them."""
    missions = {mission.name: mission for mission in instance.missions}
    squadrons = {squadron.name for squadron in instance.squadrons}
    demands: dict[str, tuple[Mission | Reserve, ...]] = {
        "missions": instance.missions,
        "reserves": instance.reserves,
    }
    for key, each in demands.items():
        yield from _repeated(key, "name", (demand.name for demand in each))
        for index, demand in enumerate(each):
            yield from _known(f"{key}[{index}].squadrons", demand.squadrons or (), squadrons)
    for index, mission in enumerate(instance.missions):
        if mission.last < mission.first:
            yield f"missions[{index}]: last ({mission.last}) is before first ({mission.first})"
        yield from _within(
            f"missions[{index}].period_hours", mission.period_hours, instance.periods
        )
    for index, reserve in enumerate(instance.reserves):
        yield from _one_per_period(f"reserves[{index}].hours", len(reserve.hours), instance)
    for key, pins in (("pins", instance.pins), ("fixed_entries", instance.fixed_entries)):
        for index, pin in enumerate(pins):
            if pin.mission:
                yield from _known(f"{key}[{index}].mission", [pin.mission], set(missions))
    for index, squadron in enumerate(instance.squadrons):
        for number, aircraft in enumerate(squadron.aircraft):
            if served := aircraft.mission:
                place = f"squadrons[{index}].aircraft[{number}].mission"
                yield from _known(place, [served.name], set(missions))


def _known(place: str, names: Iterable[str], known: set[str]) -> Iterator[str]:
    """Yield a problem for each of the `names` that is not `known`."""
    for name in names:
        if name not in known:
            others = ", ".join(f'"{each}"' for each in sorted(known) if each) or "none"
            yield f'{place}: there is no "{name}". There are: {others}'


def _one_per_period(place: str, length: int, instance: Instance) -> Iterator[str]:
    """Yield a problem unless a list of this length has one value for each period."""
    if length != instance.periods:
        yield f"{place}: has {length} values, but station_hours has {instance.periods}"


def _repeated(place: str, what: str, names: Iterable[str]) -> Iterator[str]:
    """Yield a problem for each name that appears more than once."""
    for name, times in Counter(names).items():
        if times > 1:
            yield f'{place}: the {what} "{name}" appears {times} times'


def _within(place: str, given: Iterable[int], periods: int) -> Iterator[str]:
    """Yield a problem for each given period that lies outside the horizon."""
    for period in given:
        if not 1 <= period <= periods:
            yield f"{place}: period {period} is outside the horizon of 1 to {periods}"
