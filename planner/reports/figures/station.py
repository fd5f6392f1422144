"""The plan as the station works to it: its days, its jobs in order, and its load."""

from dataclasses import dataclass
from datetime import date

from planner.calendar.periods import Period
from planner.days.versions import PlanVersion
from planner.model.instance import OWN_STATION, PHASE
from planner.reports.figures.timeline import Slot, planned_slots
from planner.units import Tenths

# How many periods are drawn day by day.
PERIODS_BY_DAY = {"month": 3, "week": 12}
WEEKS_TO_A_ROW = 4


@dataclass(frozen=True, slots=True)
class StationJob:
    slot: Slot
    # Still to do. A visit takes its days, and has none.
    work: Tenths
    under_way: bool
    # Such as "phase 2" or "overhaul".
    name: str


@dataclass(frozen=True, slots=True)
class Load:
    period: Period
    planned: Tenths
    # In the first period, what is left of it.
    available: Tenths
    docks: int


def days_ahead(version: PlanVersion) -> list[list[date]]:
    """The near periods' days, in rows of a month or of four weeks."""
    first = version.basis.period
    count = min(version.instance.periods, PERIODS_BY_DAY[first.length])
    periods = [(first + offset).days_from(first.start) for offset in range(count)]
    step = 1 if first.length == "month" else WEEKS_TO_A_ROW
    return [
        [day for days in periods[at : at + step] for day in days] for at in range(0, count, step)
    ]


def jobs_in_order(version: PlanVersion, station: str = OWN_STATION) -> list[StationJob]:
    """A station's jobs by first day, and then by last day."""
    basis = version.basis
    fleet = {aircraft.tail: aircraft for aircraft in version.instance.aircraft}
    checks = {squadron.name: squadron.check for squadron in version.instance.squadrons}
    jobs = []
    for slot in (each for each in planned_slots(version) if each.stay.station == station):
        stay, aircraft, check = slot.stay, basis.aircraft[slot.stay.tail], checks[slot.squadron]
        later = stay.number - aircraft.times_done(stay.check) - 1
        is_in = aircraft.in_station and stay.check == PHASE
        under_way = not later and (is_in or stay.start < basis.day)
        name, work = stay.check, 0
        if stay.check == PHASE:
            own = fleet[stay.tail]
            work = (0 if later else own.residual_work) or check.work_of(own.phase + later)
            turn_of_size = (aircraft.phase - 1 + later) % len(check.sizes) + 1
            name = f"{PHASE} {turn_of_size}" if check.later_work_hours else PHASE
        jobs.append(StationJob(slot, work, under_way, name))

    def turn(job: StationJob) -> tuple[date, date]:
        return max(job.slot.stay.start, version.basis.day), job.slot.stay.end or date.max

    return sorted(jobs, key=turn)


def workload(version: PlanVersion, station: str = OWN_STATION) -> list[Load]:
    """Empty for another station that does no phase checks."""
    instance = version.instance
    hours = {OWN_STATION: instance.station_hours} | {s.name: s.hours for s in instance.stations}
    squadrons = {squadron.name for squadron in instance.squadrons if squadron.station == station}
    rows = [row for row in version.plan.aircraft if row.squadron in squadrons]
    return [
        Load(
            version.period(number),
            sum(row.worked[number - 1] for row in rows),
            available,
            version.basis.docks_open(number, instance, station),
        )
        for number, available in enumerate(hours.get(station, ()), 1)
    ]
