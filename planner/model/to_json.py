"""An instance as the content of its file."""

from collections.abc import Mapping

from planner.model.instance import (
    EVENNESS_BUDGET,
    Aircraft,
    Check,
    Instance,
    Mission,
    Pin,
    Published,
    Reserve,
    Squadron,
    Station,
    Visit,
    VisitLimit,
)
from planner.model.plan import Json
from planner.units import Tenths, to_hours


def instance_to_json(instance: Instance) -> Json:
    """Return the instance file's content, without the optional keys that it does not use."""
    usual = instance.evenness_budget == EVENNESS_BUDGET
    budget = {} if usual else {"evenness_budget": instance.evenness_budget}
    return (
        {
            "format": 1,
            "name": instance.name,
            "check": _check_json(instance.check),
            "docks": _docks_json(instance.docks),
            "station_hours": list(map(to_hours, instance.station_hours)),
            "max_flight_hours": to_hours(instance.max_flight_hours),
            "min_residual_hours": to_hours(instance.min_residual_hours),
            "min_residual_work": to_hours(instance.min_residual_work),
            "tolerance": dict(zip(("lower", "upper"), instance.tolerance, strict=True)),
            "weights": list(instance.weights),
            "squadrons": [
                _squadron_json(squadron, instance.check) for squadron in instance.squadrons
            ],
        }
        | _used(
            period_names=list(instance.period_names),
            pins=list(map(_pin_json, instance.pins)),
            fixed_entries=list(map(_pin_json, instance.fixed_entries)),
            published=instance.published and _published_json(instance.published),
            rolling=instance.rolling,
            min_flight_hours=to_hours(instance.min_flight_hours),
            stations={station.name: _station_json(station) for station in instance.stations},
            visits=list(map(_visit_json, instance.visits)),
            missions=list(map(_mission_json, instance.missions)),
            reserves=list(map(_reserve_json, instance.reserves)),
            overdue_hours=to_hours(instance.overdue_hours),
        )
        | budget
    )


def _used(**values: object) -> Json:
    """Keep the keys whose values are not empty, zero or None."""
    return {key: value for key, value in values.items() if value}


def _given(**values: object) -> Json:
    """Keep the keys whose values are not None, so that a zero is written too."""
    return {key: value for key, value in values.items() if value is not None}


def _hours(amount: Tenths | None) -> float | None:
    """Convert tenths to hours, and let None pass."""
    return None if amount is None else to_hours(amount)


def _docks_json(docks: tuple[int, ...]) -> int | list[int]:
    """Write docks as one number if they never change, and else as a list."""
    return docks[0] if len(set(docks)) == 1 else list(docks)


def _check_json(check: Check, unless_as_in: Check | None = None) -> Json:
    """Write a phase check, without the keys that it shares with the one it inherits from."""
    inherited = _check_keys(unless_as_in or Check(0, 0))
    return {key: value for key, value in _check_keys(check).items() if value != inherited.get(key)}


def _check_keys(check: Check) -> Json:
    """Write every key of a phase check that has a value."""
    sizes = list(map(to_hours, check.sizes))
    return _given(
        interval_hours=to_hours(check.interval_hours),
        work_hours=sizes if check.later_work_hours else sizes[0],
        max_work_per_period=_hours(check.max_work_per_period),
        early_hours=to_hours(check.early_hours),
        calendar_periods=check.calendar_periods,
        early_periods=check.early_periods,
        clears=list(check.clears),
    )


def _station_json(station: Station) -> Json:
    """Write a station as its file has it."""
    return {"docks": _docks_json(station.docks)} | _used(hours=list(map(to_hours, station.hours)))


def _visit_json(visit: Visit) -> Json:
    """Write a visit as its file has it."""
    return {"name": visit.name, "station": visit.station, "periods": visit.periods} | _used(
        interval_hours=_hours(visit.interval_hours),
        calendar_periods=visit.calendar_periods,
        early_hours=to_hours(visit.early_hours),
        early_periods=visit.early_periods,
        clears=list(visit.clears),
    )


def _visit_limit_json(left: VisitLimit) -> Json:
    """Write what an aircraft has left until a visit."""
    away = left.periods_left or None
    return _given(hours=_hours(left.hours), due_period=left.due_period, periods_left=away)


def _demand_json(demand: Mission | Reserve) -> Json:
    """Write the keys that a mission and a reserve share."""
    squadrons = None if demand.squadrons is None else list(demand.squadrons)
    return _used(name=demand.name, needs=list(demand.needs)) | _given(squadrons=squadrons)


def _mission_json(mission: Mission) -> Json:
    """Write a mission as its file has it."""
    return _demand_json(mission) | _given(
        first=mission.first,
        last=mission.last,
        aircraft=mission.aircraft,
        hours=to_hours(mission.hours),
        least_periods=mission.least_periods,
        weight_hours=_hours(mission.weight_hours),
        period_hours=_limits_json(mission.period_hours) or None,
    )


def _reserve_json(reserve: Reserve) -> Json:
    """Write a reserve, with one number for its hours if they never change."""
    hours = list(map(to_hours, reserve.hours))
    return _demand_json(reserve) | {"hours": hours[0] if len(set(hours)) == 1 else hours}


def _squadron_json(squadron: Squadron, wing_check: Check) -> Json:
    """Write a squadron, with only those keys of its check that differ from the wing's."""
    return {
        "name": squadron.name,
        "required_hours": list(squadron.required_hours),
        "aircraft": list(map(_aircraft_json, squadron.aircraft)),
    } | _used(
        check=_check_json(squadron.check, unless_as_in=wing_check),
        hour_limits=_limits_json(squadron.hour_limits),
        station=squadron.station,
    )


def _limits_json(limits: Mapping[int, Tenths]) -> Json:
    """Write limits in hours, keyed by the period's number as text."""
    return {str(period): to_hours(limit) for period, limit in limits.items()}


def _aircraft_json(aircraft: Aircraft) -> Json:
    """Write an aircraft as its file has it."""
    return _used(
        tail=aircraft.tail,
        residual_hours=to_hours(aircraft.residual_hours),
        residual_work=to_hours(aircraft.residual_work),
        hour_limits=_limits_json(aircraft.hour_limits),
        work_limits=_limits_json(aircraft.work_limits),
        down=sorted(aircraft.down),
        flown_hours=to_hours(aircraft.flown_hours),
        visits={name: _visit_limit_json(left) for name, left in aircraft.visits.items()},
        capabilities=sorted(aircraft.capabilities),
        mission=aircraft.mission and aircraft.mission._asdict(),
        home_limits=_limits_json(aircraft.home_limits),
        stays_home=sorted(aircraft.stays_home),
    ) | _given(
        due_period=aircraft.due_period,
        phase=aircraft.phase if aircraft.phase > 1 else None,
        life_hours=_hours(aircraft.life_hours),
    )


def _pin_json(pin: Pin) -> Json:
    """Write a pin or a fixed entry as its file has it."""
    return _given(
        tail=pin.tail,
        period=pin.period,
        hours=_hours(pin.hours),
        visit=pin.visit,
        mission=pin.mission,
    )


def _published_json(published: Published) -> Json:
    """Write the published plan as an instance file has it."""
    return {
        "periods": published.periods,
        "min_gain": published.min_gain,
        "aircraft": [
            {
                "tail": tail,
                "entries": list(row.entries),
                "exits": list(row.exits),
                "flight_hours": list(map(to_hours, row.flight_hours)),
            }
            | _used(visits=[visit._asdict() for visit in row.visits], missions=list(row.missions))
            for tail, row in published.aircraft.items()
        ],
    }
