"""A plan's stays as they now stand: the record first, and the plan second."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, fields, replace
from datetime import date
from itertools import count
from typing import Literal, Self, TypeAlias

from planner.calendar.periods import DAY
from planner.calendar.workdays import Workdays
from planner.days.stay import Stay
from planner.days.versions import PlanVersion
from planner.ledger.aircraft import AircraftState
from planner.ledger.checks.programme import Programme
from planner.model.instance import PHASE
from planner.model.plan import Json
from planner.snapshot.visits import last_day_away

# "late" has not begun, though its day has passed. "presumed" has no induction on record, but its
# day has passed with the aircraft ready for it. "overrun" has begun, and is past its last day.
Progress: TypeAlias = Literal["planned", "late", "presumed", "under_way", "overrun"]


@dataclass(frozen=True, slots=True)
class StayNow(Stay):
    """A stay that an aircraft has not been released from, with the days that the record gives."""

    progress: Progress = "planned"
    # The same stay as the plan has it. None where the aircraft went in with no plan for that.
    planned: Stay | None = None
    # Whether it began on another day than the plan has, so that its last day is an estimate.
    is_off_plan: bool = False

    @classmethod
    def of(cls, stay: Stay, progress: Progress) -> Self:
        """Take a stay of the plan with its days as they are."""
        own = {each.name: getattr(stay, each.name) for each in fields(Stay)}
        return cls(**own, progress=progress, planned=stay)

    @property
    def has_begun(self) -> bool:
        return self.progress not in ("planned", "late")

    def soonest_end(self, today: date) -> date | None:
        """Return its last day, or the first that can still be that if it is late in or out."""
        if self.end and self.progress == "late":
            return today + (self.end - self.start)
        return self.end and max(self.end, today)

    def to_json(self) -> Json:
        return Stay.to_json(self) | {"progress": self.progress}


def wing_stays(
    fleet: Iterable[AircraftState],
    version: PlanVersion | None,
    today: date,
    programme: Programme,
    docks: Mapping[str, int],
) -> tuple[StayNow, ...]:
    """Return the stays of all these aircraft by first day. `docks` are each station's today."""
    stays = [stay for each in fleet for stay in stays_now(each, version, today, programme)]
    settled = [stay for stay in stays if not stay.is_off_plan]
    for stay in sorted((each for each in stays if each.is_off_plan), key=lambda each: each.start):
        settled.append(replace(stay, dock=_free_dock(stay, settled, docks.get(stay.station, 0))))
    return tuple(sorted(settled, key=lambda stay: (stay.start, stay.station, stay.dock)))


def stays_now(
    aircraft: AircraftState, version: PlanVersion | None, today: date, programme: Programme
) -> list[StayNow]:
    """Return one aircraft's stays: any that it is in, and then those that the plan has to come."""
    to_come = {
        stay.key: stay
        for stay in (version.stays_to_come(aircraft) if version else ())
        if stay.check == PHASE or stay.check in programme.checks
    }
    stays = []
    for check, since in _in_docks_on_record(aircraft):
        number = aircraft.times_done(check) + 1
        if version and (planned := to_come.pop((aircraft.tail, check, number), None)):
            stay = _as_inducted(planned, since, aircraft, version)
        else:
            station = programme.station_for(check, aircraft.squadron)
            where = aircraft.tail, number, 0, since, None
            position = "" if check == PHASE else programme.checks[check].position
            stay = StayNow(
                *where, check=check, station=station, position=position, is_off_plan=True
            )
        if check != PHASE and stay.is_off_plan:
            stay = replace(stay, end=last_day_away(programme.checks[check], since))
        stays.append(replace(stay, progress=_begun("under_way", stay, today)))
    return stays + [StayNow.of(s, _progress(s, aircraft, today)) for s in to_come.values()]


def _is_on_its_day(day: date, planned: date, working_days: Workdays) -> bool:
    """Whether an induction is the planned one: on that day, or as the working day before ends."""
    return working_days.last_by(planned - DAY) <= day <= planned


def _in_docks_on_record(aircraft: AircraftState) -> Iterator[tuple[str, date]]:
    """Yield each check that the record has an aircraft in a dock for, and since when."""
    if aircraft.away and aircraft.away_since and not aircraft.is_presumed_away:
        yield aircraft.away, aircraft.away_since
    if aircraft.in_station and (since := aircraft.inducted_on or aircraft.grounded_on):
        yield PHASE, since


def _as_inducted(
    planned: Stay, since: date, aircraft: AircraftState, version: PlanVersion
) -> StayNow:
    """Move a planned stay to the day of its induction. It keeps its count of working days."""
    stay, then = StayNow.of(planned, "under_way"), version.basis.aircraft[aircraft.tail]
    was_in = then.times_done(planned.check) + 1 == planned.number and (
        then.in_station if planned.check == PHASE else then.away_since == since
    )
    working_days = version.basis.working_days
    if was_in:
        # The plan has counted its days from the record, but begins a stay only on a working day.
        is_dated = planned.check != PHASE or aircraft.inducted_on
        return replace(stay, start=since) if is_dated else stay
    if planned.check == PHASE and not aircraft.inducted_on and aircraft.last_worked_on:
        # Only its work says that it is in, so it is taken to have waited for its day.
        since = max(since, min(planned.start, aircraft.last_worked_on))
    if _is_on_its_day(since, planned.start, working_days):
        return replace(stay, start=since)
    if planned.end is None:
        return replace(stay, start=since, is_off_plan=True)
    days = (planned.start + n * DAY for n in range((planned.end - planned.start).days + 1))
    end = working_days.first_from(since)
    for _ in working_days.among(days)[1:]:
        end = working_days.first_from(end + DAY)
    return replace(stay, start=since, end=end, is_off_plan=True)


def _progress(stay: Stay, aircraft: AircraftState, today: date) -> Progress:
    """Say how far a planned stay has come, which has no induction on record."""
    if stay.start >= today:
        return "planned"
    is_next = stay.number == aircraft.times_done(stay.check) + 1
    is_ready = aircraft.in_phase_check if stay.check == PHASE else aircraft.away == stay.check
    has_flown_since = (aircraft.last_flown_on or date.min) > stay.start
    is_in = is_next and is_ready and not has_flown_since
    return _begun("presumed", stay, today) if is_in else "late"


def _begun(progress: Progress, stay: Stay, today: date) -> Progress:
    return "overrun" if stay.end and stay.end < today else progress


def _free_dock(stay: StayNow, others: Iterable[StayNow], docks: int) -> int:
    """Choose a dock that nobody is in: the planned one, or else the one that is free longest."""
    there = [each for each in others if each.station == stay.station and each.progress != "late"]
    taken = {each.dock for each in there if each.has_begun}
    free = [dock for dock in range(1, docks + 1) if dock not in taken]

    def fit(dock: int) -> tuple[date, bool]:
        wanted = (each.start - DAY for each in there if each.dock == dock)
        return min([stay.end or date.max, *wanted]), dock == stay.dock

    return max(free, key=fit, default=next(dock for dock in count(1) if dock not in taken))
