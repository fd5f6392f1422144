"""From the checked sections of an instance file to an instance. Hours become tenths here, once."""

from collections.abc import Mapping

from planner.errors import InputError
from planner.model import instance_schema as schema
from planner.model.instance import (
    Aircraft,
    Check,
    Instance,
    Mission,
    Pin,
    PlannedVisit,
    Published,
    PublishedAircraft,
    Reserve,
    Served,
    Squadron,
    Station,
    Visit,
    VisitLimit,
)
from planner.model.plan import Json
from planner.units import Tenths, to_tenths


def instance_from(file: schema.InstanceFile) -> Instance:
    """Convert a checked instance file into an instance."""
    periods = len(file.station_hours)
    w1, w2, w3, w4 = file.weights
    return Instance(
        name=file.name,
        check=check_from(file.check.given()),
        docks=_by_period(file.docks, periods),
        station_hours=tuple(map(to_tenths, file.station_hours)),
        max_flight_hours=to_tenths(file.max_flight_hours),
        min_residual_hours=to_tenths(file.min_residual_hours),
        min_residual_work=to_tenths(file.min_residual_work),
        tolerance=(file.tolerance.lower, file.tolerance.upper),
        weights=(w1, w2, w3, w4),
        squadrons=tuple(
            Squadron(
                squadron.name,
                tuple(squadron.required_hours),
                tuple(map(_aircraft, squadron.aircraft)),
                check_from(file.check.given() | squadron.check.given()),
                _limits(f'squadron "{squadron.name}", hour_limits', squadron.hour_limits),
                squadron.station,
            )
            for squadron in file.squadrons
        ),
        pins=tuple(
            Pin(pin.tail, pin.period, _tenths(pin.hours), pin.visit, pin.mission)
            for pin in file.pins
        ),
        fixed_entries=tuple(
            Pin(each.tail, each.period, None, each.visit, each.mission)
            for each in file.fixed_entries
        ),
        published=_published(file.published) if file.published else None,
        period_names=tuple(file.period_names),
        rolling=file.rolling,
        min_flight_hours=to_tenths(file.min_flight_hours),
        evenness_budget=file.evenness_budget,
        stations=tuple(
            Station(name, _by_period(station.docks, periods), tuple(map(to_tenths, station.hours)))
            for name, station in file.stations.items()
        ),
        visits=tuple(map(_visit, file.visits)),
        missions=tuple(map(_mission, file.missions)),
        reserves=tuple(_reserve(reserve, periods) for reserve in file.reserves),
        overdue_hours=to_tenths(file.overdue_hours),
    )


def check_from(given: Json) -> Check:
    """Convert the keys of a phase check, as a file gives them, into a check."""
    work = given["work_hours"]
    first, *later = map(to_tenths, work if isinstance(work, list) else [work])
    return Check(
        interval_hours=to_tenths(given["interval_hours"]),
        work_hours=first,
        max_work_per_period=_tenths(given.get("max_work_per_period")),
        early_hours=to_tenths(given.get("early_hours", 0)),
        calendar_periods=given.get("calendar_periods"),
        later_work_hours=tuple(later),
        early_periods=given.get("early_periods", 0),
        clears=tuple(given.get("clears", ())),
    )


def _visit(given: schema.VisitKeys) -> Visit:
    """Convert a file's visit."""
    return Visit(
        name=given.name,
        station=given.station,
        periods=given.periods,
        interval_hours=_tenths(given.interval_hours),
        calendar_periods=given.calendar_periods,
        early_hours=to_tenths(given.early_hours),
        early_periods=given.early_periods,
        clears=tuple(given.clears),
    )


def _mission(given: schema.MissionKeys) -> Mission:
    """Convert a file's mission."""
    return Mission(
        name=given.name,
        first=given.first,
        last=given.last,
        aircraft=given.aircraft,
        hours=to_tenths(given.hours),
        least_periods=given.least_periods,
        needs=tuple(given.needs),
        squadrons=None if given.squadrons is None else tuple(given.squadrons),
        weight_hours=_tenths(given.weight_hours),
        period_hours=_limits(f'mission "{given.name}", period_hours', given.period_hours),
    )


def _reserve(given: schema.ReserveKeys, periods: int) -> Reserve:
    """Convert a file's reserve, and give it hours for each period."""
    hours = given.hours if isinstance(given.hours, list) else [given.hours] * periods
    squadrons = None if given.squadrons is None else tuple(given.squadrons)
    return Reserve(given.name, tuple(map(to_tenths, hours)), tuple(given.needs), squadrons)


def _tenths(hours: float | None) -> Tenths | None:
    """Convert hours to tenths, and let None pass."""
    return None if hours is None else to_tenths(hours)


def _by_period(docks: int | list[int], periods: int) -> tuple[int, ...]:
    """Repeat a single count of docks for each period, or keep a list as it is."""
    return tuple(docks) if isinstance(docks, list) else (docks,) * periods


def _limits(place: str, hours: Mapping[str, float]) -> dict[int, Tenths]:
    """Convert hours keyed by a period's number as text. Raise InputError for any other key."""
    for period in hours:
        if not (period.isdecimal() and len(period) < 9 and str(int(period)) == period):
            raise InputError(f'{place}: "{period}" is not a period')
    return {int(period): to_tenths(limit) for period, limit in hours.items()}


def _aircraft(given: schema.AircraftKeys) -> Aircraft:
    """Convert a file's aircraft."""
    return Aircraft(
        given.tail,
        to_tenths(given.residual_hours),
        to_tenths(given.residual_work),
        _limits(f'aircraft "{given.tail}", hour_limits', given.hour_limits),
        _limits(f'aircraft "{given.tail}", work_limits', given.work_limits),
        frozenset(given.down),
        given.due_period,
        to_tenths(given.flown_hours),
        given.phase,
        _tenths(given.life_hours),
        {
            name: VisitLimit(_tenths(left.hours), left.due_period, left.periods_left or 0)
            for name, left in given.visits.items()
        },
        frozenset(given.capabilities),
        Served(given.mission.name, given.mission.periods) if given.mission else None,
        _limits(f'aircraft "{given.tail}", home_limits', given.home_limits),
        frozenset(given.stays_home),
    )


def _published(given: schema.PublishedKeys) -> Published:
    """Convert a file's published plan."""
    aircraft = {
        row.tail: PublishedAircraft(
            tuple(row.entries),
            tuple(row.exits),
            tuple(map(to_tenths, row.flight_hours)),
            tuple(PlannedVisit(visit.name, visit.period) for visit in row.visits),
            tuple(row.missions),
        )
        for row in given.aircraft
    }
    return Published(given.periods, aircraft, given.min_gain)
