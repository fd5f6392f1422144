"""A stored plan, and what is left of it on a later night."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import asdict, dataclass, replace
from datetime import UTC, date, datetime
from functools import cached_property
from typing import Literal

from planner.calendar.periods import Period
from planner.days.basis import Basis
from planner.days.bookings import Booking, bookings_of
from planner.days.notes import DateNote, date_notes
from planner.days.stay import Stay
from planner.days.tours import Tour, tour_of, tours_by_periods
from planner.ledger.aircraft import AircraftState
from planner.ledger.missions import hours_in
from planner.model.daily.problem import TourSpan
from planner.model.instance import PHASE, Instance
from planner.model.plan import AircraftPlan, Event, Json, Plan
from planner.units import SECONDS_PER_TENTH, Seconds, Tenths
from planner.words import counted, listed

_SEQUENCE_EPOCH = datetime(2020, 1, 1, tzinfo=UTC)


@dataclass(frozen=True, slots=True)
class Decision:
    """What became of a plan that needed approval. Nobody has decided on one that is held."""

    state: Literal["held", "approved", "rejected"]
    who: str | None = None
    at: datetime | None = None
    reason: str = ""

    def to_json(self) -> Json:
        return asdict(self) | {"at": self.at and self.at.isoformat(timespec="seconds")}


@dataclass(frozen=True)
class PlanVersion:
    """This is a plan as it is stored: with its number, its dates and what it was made from."""

    id: int
    made_at: datetime
    basis: Basis
    instance: Instance
    plan: Plan
    # The version that the squadrons held when this one was made.
    previous_id: int | None
    # The latest `made_at` of this version and those before it. The clock may have gone back since.
    clock_reached: datetime | None = None
    # By first day.
    stays: tuple[Stay, ...] = ()
    # None for a plan that needed no approval.
    decision: Decision | None = None
    # The tours of a plan by days. Those of a plan by periods follow from its periods.
    spans: tuple[TourSpan, ...] = ()

    @property
    def sequence(self) -> int:
        """A number that rises with each version, even after a restore or a change of the clock."""
        elapsed = (self.clock_reached or self.made_at) - _SEQUENCE_EPOCH
        return max(0, int(elapsed.total_seconds())) + self.id

    @property
    def has_gone_out(self) -> bool:
        """Whether the plan was approved, or needed no approval."""
        return self.decision is None or self.decision.state == "approved"

    @property
    def wing_name(self) -> str:
        return self.instance.name.removesuffix(f", {self.basis.day}")

    def has_squadron(self, name: str) -> bool:
        return any(each.name == name for each in self.plan.squadrons)

    def period(self, number: int) -> Period:
        """The month or week that the plan calls period `number`."""
        return self.basis.period + (number - 1)

    def stamp(self, squadron: str) -> str | None:
        """The warning that every form of a squadron's plan must carry, if any."""
        since = self.basis.unconfirmed.get(squadron)
        return f"hours unconfirmed since {since}" if since else None

    def periods_with(self, gaps: Sequence[int]) -> str:
        """Name the periods whose figure in `gaps` is above zero."""
        names = [self.period(number).name for number, gap in enumerate(gaps, 1) if gap]
        many = f"{counted(len(names), self.basis.period.length)} from {names[0]}"
        return listed(names) if len(names) <= 3 else many

    @cached_property
    def _stays_by_tail(self) -> dict[str, list[Stay]]:
        by_tail = defaultdict(list)
        for stay in self.stays:
            by_tail[stay.tail].append(stay)
        return dict(by_tail)

    @cached_property
    def tours(self) -> list[Tour]:
        """By first day."""
        tours = [tour_of(span, self.basis, self.instance.periods) for span in self.spans]
        for row in () if self.basis.is_by_days else self.plan.aircraft:
            tours += tours_by_periods(row, self.basis, self.stays_of(row.tail))
        return sorted(tours, key=lambda tour: tour.start)

    def stays_of(self, tail: str) -> Sequence[Stay]:
        """An aircraft's stays, by first day."""
        return self._stays_by_tail.get(tail, ())

    def hours_on(self, tour: Tour) -> Tenths:
        """What an aircraft flies on one of its tours, within the plan."""
        order = replace(self.basis.missions[tour.mission], day=tour.start, last_day=tour.end)
        return sum(hours_in(order, self.period(number), self.basis.day) for number in tour.periods)

    def mission_on(self, tail: str, day: date) -> str | None:
        """The mission that the plan has an aircraft on, on this day."""
        return next((t.mission for t in self.tours if t.tail == tail and t.covers(day)), None)

    def bookings(self, row: AircraftPlan) -> list[Booking]:
        """An aircraft's checks, with the periods in which the plan's figures count them."""
        return bookings_of(row, self.basis, self.stays_of(row.tail))

    @cached_property
    def date_notes(self) -> list[DateNote]:
        """The warnings about aircraft that wait for a dock."""
        notes = []
        for row in self.plan.aircraft:
            tours = [tour for tour in self.tours if tour.tail == row.tail] if row.missions else []
            notes += date_notes(row, self.basis, self.stays_of(row.tail), tours)
        return notes

    @property
    def date_events(self) -> list[Event]:
        """The warnings about aircraft that wait for a dock, as events of the plan."""
        return [Event("dates", note.period, note.message) for note in self.date_notes]

    def next_stay(self, aircraft: AircraftState, check: str = PHASE) -> Stay | None:
        """Return the stay for this check that an aircraft, as it is now, is in or comes to next."""
        wanted = aircraft.tail, check, aircraft.times_done(check) + 1
        return next((stay for stay in self.stays_to_come(aircraft) if stay.key == wanted), None)

    def coming_stay(self, aircraft: AircraftState) -> Stay | None:
        """Return the stay that an aircraft, as it is now, is in or else comes to next."""
        if aircraft.away or aircraft.in_station:
            return self.next_stay(aircraft, aircraft.away or PHASE)
        stays = self.stays_to_come(aircraft)
        return next((s for s in stays if s.number == aircraft.times_done(s.check) + 1), None)

    def stays_to_come(self, aircraft: AircraftState) -> list[Stay]:
        """List the stays that an aircraft, as it is now, has not been released from."""
        own = self.stays_of(aircraft.tail)
        return [stay for stay in own if stay.number > aircraft.times_done(stay.check)]

    def to_json(self) -> Json:
        """The plan file, with what places it in the wing's calendar."""
        data = self.plan.to_json()
        for row in data["aircraft"]:
            row["stays"] = [stay.to_json() for stay in self.stays if stay.tail == row["tail"]]
            row["tours"] = [tour.to_json() for tour in self.tours if tour.tail == row["tail"]]
        data["events"] += map(asdict, self.date_events)
        return {
            "id": self.id,
            "as_of": self.basis.day.isoformat(),
            "made_at": self.made_at.isoformat(timespec="seconds"),
            "period_names": list(self.instance.period_names),
            "unconfirmed": {name: self.stamp(name) for name in self.basis.unconfirmed},
            "approval": self.decision and self.decision.to_json(),
        } | data


def nothing_new(basis: Basis, instance: Instance, version: PlanVersion) -> bool:
    """Whether a version was made on this day from these very facts, whatever was then published."""
    no_results: Json = {"this_year": (), "fit_days": None, "outlook": None}
    now, then = (
        replace(each, unconfirmed={}, cautions=(), last_import=None, undone=(), **no_results)
        for each in (basis, version.basis)
    )
    return now == then and instance == version.instance


def worth_a_change(plan: Plan, published: Plan, min_gain: float) -> bool:
    """Whether a plan flies more than the published one, or scores `min_gain` better."""
    unflown, before = ((each.shortfall_hours, each.dip_hours) for each in (plan, published))
    if unflown != before:
        return unflown < before
    return plan.objective > published.objective * (1 + min_gain)


def hours_left(
    row: AircraftPlan, basis: Basis, period: Period, flown_in_period: Seconds
) -> tuple[Tenths, ...]:
    """An aircraft's planned hours from `period` on, less what it has flown of the first."""
    elapsed = period.since(basis.period)
    if elapsed >= len(row.flown):
        return ()
    first, *later = row.flown[elapsed:]
    since = flown_in_period - (0 if elapsed else basis.flown.get(row.tail, 0))
    return max(0, first - round(since / SECONDS_PER_TENTH)), *later
