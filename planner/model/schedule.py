"""A plan's decisions, and the states of the fleet that they lead through."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from planner.model.arrays import AT_HOME, NO_VISIT, Flags, Ints
from planner.model.checks import NO_CHECK, PHASE_CHECK, as_limits
from planner.model.deployments import Stays
from planner.model.instance import Instance, VisitLimit


@dataclass(frozen=True, slots=True)
class State:
    """This is where every aircraft stands at the start of a period, or of each of several."""

    # By check and aircraft: the hours left, and the periods that it may still fly in, this one
    # included. An aircraft that is in its phase check has no hours to it.
    hours_to: Ints
    periods_to: Ints
    # By aircraft: the check that it is in or NO_CHECK, and the work or the periods left of that.
    place: Ints
    work: Ints
    periods_away: Ints
    # Its next phase check or the one that it is in, from 0 and never reset.
    phase: Ints
    # Whether it has entered any station during the plan: rule 7 spares only those that have not.
    has_entered: Flags
    # None where no deployments bind.
    stays: Stays | None = None

    def __getitem__(self, t: int | slice) -> "State":
        return State(
            self.hours_to[t],
            self.periods_to[t],
            self.place[t],
            self.work[t],
            self.periods_away[t],
            self.phase[t],
            self.has_entered[t],
            self.stays and self.stays[t],
        )

    @classmethod
    def stacked(cls, states: "Sequence[State]") -> Self:
        """Join the states of consecutive periods along a new first axis."""
        stays = [state.stays for state in states if state.stays]
        return cls(
            np.array([state.hours_to for state in states]),
            np.array([state.periods_to for state in states]),
            np.array([state.place for state in states]),
            np.array([state.work for state in states]),
            np.array([state.periods_away for state in states]),
            np.array([state.phase for state in states]),
            np.array([state.has_entered for state in states]),
            Stays.stacked(stays) if stays else None,
        )

    @classmethod
    def first(cls, instance: Instance) -> Self:
        """Read where an instance's aircraft stand as its first period begins, but for stays."""
        aircraft, no_limit = instance.aircraft, VisitLimit()
        visits = [[a.visits.get(v.name, no_limit) for a in aircraft] for v in instance.visits]
        hours_to: list[Sequence[int | None]] = [
            [one.residual_hours for one in aircraft],
            *([left.hours for left in visit] for visit in visits),
            [one.life_hours for one in aircraft],
        ]
        periods_to: list[Sequence[int | None]] = [
            [one.due_period for one in aircraft],
            *([left.due_period for left in visit] for visit in visits),
            [None] * len(aircraft),
        ]
        work = np.array([one.residual_work for one in aircraft])
        # By check: the work or the periods that are left of it. Only one is above zero.
        inside = np.array([work, *([left.periods_left for left in visit] for visit in visits)])
        return cls(
            hours_to=np.array(list(map(as_limits, hours_to))),
            periods_to=np.array(list(map(as_limits, periods_to))),
            place=np.where(inside.any(axis=0), inside.argmax(axis=0), NO_CHECK),
            work=work,
            periods_away=inside[1:].sum(axis=0),
            phase=np.array([one.phase - 1 for one in aircraft]),
            has_entered=np.zeros(len(aircraft), bool),
        )

    @property
    def hours(self) -> Ints:
        """Return the hours that each aircraft has to its next phase check."""
        return self.hours_to[..., PHASE_CHECK, :]

    @property
    def periods_left(self) -> Ints:
        """Return the periods that each may fly in before its phase check, this one included."""
        return self.periods_to[..., PHASE_CHECK, :]

    @property
    def dates_left(self) -> Ints:
        """Return the periods that each may fly in before any date, this one included."""
        periods: Ints = self.periods_to.min(axis=-2)
        return periods

    @property
    def bank(self) -> Ints:
        """Return the hours that each aircraft can fly before any of its limits (rule 9)."""
        may_fly = (self.dates_left > 0) & (self.place == NO_CHECK)
        hours: Ints = self.hours_to.min(axis=-2) * may_fly
        return hours

    @property
    def in_date(self) -> Flags:
        """Flag the aircraft that have hours that they may fly: in no station, and past no limit."""
        return self.bank > 0

    @property
    def away(self) -> Flags:
        """Flag the aircraft that are away on a visit."""
        return self.periods_away > 0

    @property
    def in_a_station(self) -> Flags:
        """Flag the aircraft that are in their phase check, or away on a visit."""
        inside: Flags = self.place != NO_CHECK
        return inside

    @property
    def other_limits_allow(self) -> Ints:
        """Return the hours that each aircraft could fly if it had no phase check."""
        hours, periods = self.hours_to[..., 1:, :], self.periods_to[..., 1:, :]
        allowed: Ints = (hours * (periods > 0)).min(axis=-2) * ~self.away
        return allowed


@dataclass(frozen=True, slots=True)
class Schedule:
    """A schedule holds a plan's decisions by period and aircraft, or those of a single period."""

    flown: Ints
    worked: Ints
    # It enters at the period's end, whatever hours it has left.
    sent_in: Flags
    # The visit that it leaves for at the period's end, or NO_VISIT. None is no visit at all.
    visits: Ints | None = None
    # The mission that it serves, or AT_HOME. None is no mission at all.
    missions: Ints | None = None

    def __getitem__(self, t: int | slice) -> "Schedule":
        visits = None if self.visits is None else self.visits[t]
        missions = None if self.missions is None else self.missions[t]
        return Schedule(self.flown[t], self.worked[t], self.sent_in[t], visits, missions)

    def __len__(self) -> int:
        return len(self.flown)

    @property
    def leaves_for(self) -> Ints:
        """Return the visit that each aircraft leaves for, or NO_VISIT."""
        return np.full(self.flown.shape, NO_VISIT) if self.visits is None else self.visits

    @property
    def serves(self) -> Ints:
        """Return the mission that each aircraft serves, or AT_HOME."""
        return np.full(self.flown.shape, AT_HOME) if self.missions is None else self.missions

    @property
    def deployed(self) -> Flags:
        """Flag the aircraft that serve a mission."""
        if self.missions is None:
            return np.zeros(self.flown.shape, bool)
        deployed: Flags = self.missions != AT_HOME
        return deployed

    @property
    def flown_at_home(self) -> Ints:
        """Return the hours that count toward a squadron's requirement."""
        return self.flown if self.missions is None else self.flown * ~self.deployed

    @classmethod
    def joined(cls, parts: Sequence["Schedule"]) -> Self:
        """Join consecutive windows, or single periods, into one schedule."""
        has_visits = any(part.visits is not None for part in parts)
        has_missions = any(part.missions is not None for part in parts)
        return cls(
            np.vstack([part.flown for part in parts]),
            np.vstack([part.worked for part in parts]),
            np.vstack([part.sent_in for part in parts]),
            np.vstack([part.leaves_for for part in parts]) if has_visits else None,
            np.vstack([part.serves for part in parts]) if has_missions else None,
        )
