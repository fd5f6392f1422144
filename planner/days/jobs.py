"""A plan's checks and visits as jobs for the stations, with the day on which each could begin."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from itertools import accumulate

from planner.calendar.periods import DAY, periods_after
from planner.days.basis import Basis
from planner.days.bookings import bookings_of
from planner.days.stay import Stay
from planner.days.tours import back_by
from planner.ledger.checks.programme import NamedCheck
from planner.ledger.checks.records import date_after
from planner.model.instance import PHASE, Aircraft, Check, Instance
from planner.model.plan import AircraftPlan, Plan
from planner.snapshot.visits import last_day_away, planned_limits
from planner.units import Tenths


@dataclass(slots=True, eq=False)
class HangarJob:
    tail: str
    number: int
    # The aircraft's phase check, and the visit if the job is one.
    check: Check
    visit: NamedCheck | None
    station: str
    # The checks whose limits it renews, its own first.
    renews: list[str]
    # The plan's periods. One that is grounded already has entered in period 0.
    entry: int
    exit: int | None
    work: Tenths
    # What the plan has done of it by the end of each period, from period 0.
    planned: list[Tenths]
    # As the last plan had it.
    earlier: Stay | None
    # The first day on which it may take a dock, and the day on which it did if that is past.
    ready: date
    begun: date | None = None
    due: date | None = None
    pinned_for: date | None = None
    # It is on a mission until the day before this, whatever else would bring the job forward.
    home_from: date = date.min
    # These change as it is laid out.
    dock: int = 0
    done: float = 0
    end: date | None = None

    @property
    def left(self) -> float:
        return self.work - self.done

    @property
    def name(self) -> str:
        return self.renews[0]

    def last_day(self, today: date) -> date | None:
        """Of a visit that has begun. One that has run over is expected to end today."""
        return (
            max(today, last_day_away(self.visit, self.begun)) if self.visit and self.begun else None
        )

    def falls_due(self, dates: Mapping[str, date | None], basis: Basis) -> None:
        """Bring the job forward to the last working day that the dates which it renews allow."""
        self.due = min(filter(None, map(dates.get, self.renews)), default=None)
        if self.due and not self.pinned_for:
            self.ready = min(self.ready, basis.working_days.last_by(self.due))


@dataclass(slots=True)
class Itinerary:
    """One aircraft's jobs in order, which may be at different stations."""

    jobs: list[HangarJob]
    # By check: its calendar limit, once the jobs that have ended are done.
    dates: dict[str, date | None]

    def after(self, job: HangarJob, basis: Basis) -> HangarJob | None:
        """Note that a job has ended, and return the next, with the date that this leaves it."""
        assert job.end
        for name in job.renews:
            if name != PHASE:
                self.dates[name] = date_after(job.end, basis.programme.checks[name].terms)
            elif limit := job.check.calendar_periods:
                self.dates[name] = periods_after(job.end, limit, basis.period.length)
            else:
                self.dates[name] = None
        following = next(iter(self.jobs[self.jobs.index(job) + 1 :]), None)
        if following:
            following.falls_due(self.dates, basis)
        return following


def due_dates(row: AircraftPlan, basis: Basis) -> dict[str, date | None]:
    """By check: the calendar limits that a plan starts from."""
    aircraft = basis.aircraft[row.tail]
    visits = {check.name: left.day for check, left in planned_limits(aircraft, basis.programme)}
    return {PHASE: aircraft.due, **visits}


def itineraries(
    basis: Basis, instance: Instance, plan: Plan, earlier: Mapping[tuple[str, str, int], Stay]
) -> dict[str, Itinerary]:
    """By tail. Only an aircraft's first job has its calendar limit set."""
    checks = {squadron.name: squadron.check for squadron in instance.squadrons}
    fleet = {aircraft.tail: aircraft for aircraft in instance.aircraft}
    found = {}
    for row in plan.aircraft:
        jobs = []
        for booking in bookings_of(row, basis):
            entry, exit, is_phase = booking.entry, booking.exit, booking.check == PHASE
            own = range(entry + 1, (exit or instance.periods) + 1)
            worked = (hours if period in own else 0 for period, hours in enumerate(row.worked, 1))
            job = HangarJob(
                tail=row.tail,
                number=booking.number,
                check=checks[row.squadron],
                visit=None if is_phase else basis.programme.checks[booking.check],
                station=booking.station,
                renews=basis.renewed_by(booking.check, row.squadron),
                entry=entry,
                exit=exit,
                work=phase_work(booking.number, fleet[row.tail], checks[row.squadron], basis)
                if is_phase
                else 0,
                planned=[0, *accumulate(worked)],
                earlier=earlier.get(booking.key),
                ready=(basis.period + entry).start,
                home_from=back_by(row, basis, entry),
            )
            jobs.append(job)
        if jobs:
            found[row.tail] = Itinerary(jobs, due_dates(row, basis))
            _date_the_next(found[row.tail], row, basis, instance)
    return found


def phase_work(number: int, aircraft: Aircraft, check: Check, basis: Basis) -> Tenths:
    """What there is to do of the phase check with this number."""
    later = number - basis.aircraft[aircraft.tail].releases - 1
    return (0 if later else aircraft.residual_work) or check.work_of(aircraft.phase + later)


def _date_the_next(
    itinerary: Itinerary, row: AircraftPlan, basis: Basis, instance: Instance
) -> None:
    """Set the dates that only an aircraft's next or current checks can have."""
    job, aircraft = itinerary.jobs[0], basis.aircraft[row.tail]
    earlier = job.earlier
    if aircraft.away:
        job.begun = aircraft.away_since
    elif aircraft.in_station or (not job.entry and earlier and earlier.start < basis.day):
        _take_as_begun(job, basis)
    for each in {each.name: each for each in reversed(itinerary.jobs)}.values():
        if not each.begun:
            _pin(each, basis)
    if job.begun:
        return
    job.falls_due(itinerary.dates, basis)

    # An induction that has slipped into this period need not wait for the next.
    unforced = earlier and (earlier.pinned_for, earlier.due) == (None, job.due)
    if job.entry == 1 and earlier and unforced and not job.pinned_for:
        flown_out = _flown_out(row.flown[0], basis, instance)
        job.ready = min(job.ready, max(earlier.start, flown_out))


def _pin(job: HangarJob, basis: Basis) -> None:
    pins = (pin for pin in basis.pins if (pin.tail, pin.check or PHASE) == (job.tail, job.name))
    day = min((pin.on_day for pin in pins if pin.on_day and pin.on_day >= basis.day), default=None)
    # With a later entry, the solver could not keep the pin, and says so.
    if day and job.entry <= basis.number_of(day):
        job.pinned_for = job.ready = day


def _take_as_begun(job: HangarJob, basis: Basis) -> None:
    """Start a job with no induction on record: as planned, or else when it was grounded."""
    aircraft = basis.aircraft[job.tail]
    grounded = aircraft.grounded_on if aircraft.grounded and aircraft.grounded_on else basis.day
    planned = job.earlier.start if job.earlier and job.earlier.start <= basis.day else grounded
    job.begun = basis.working_days.first_from(max(grounded, planned))


def _flown_out(hours: Tenths, basis: Basis, instance: Instance) -> date:
    """The day after an aircraft has flown these hours, at the pace of its most in a period."""
    whole = basis.flying_days.among(basis.period.days_from(basis.period.start))
    needed = math.ceil(hours * len(whole) / instance.max_flight_hours)
    days = [day for day in whole if day >= basis.day][:needed]
    return days[-1] + DAY if days else basis.day
