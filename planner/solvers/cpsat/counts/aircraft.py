"""One aircraft, modelled exactly: for those that counts cannot describe, and for repair.

It gets variables only for the limits that can bind it, so most have just their phase check's.
"""

from collections.abc import Sequence

import numpy as np
from ortools.sat.python.cp_model import CpModel, IntVar

from planner.model.arrays import NO_LIMIT, Flags
from planner.model.checks import LIFE, PHASE_CHECK, VISITS
from planner.model.fleet import Fleet
from planner.solvers.cpsat.counts.due_dates import past_a_date, unless_overdue
from planner.solvers.cpsat.counts.expressions import Amount, RunningTotal, total
from planner.solvers.cpsat.counts.individual import (
    AircraftConstraint,
    AircraftVariables,
    Individual,
)
from planner.solvers.cpsat.counts.residual import Residual
from planner.solvers.cpsat.counts.visits import Visits


def add_aircraft(
    model: CpModel, fleet: Fleet, index: int, constraints: Sequence[AircraftConstraint]
) -> Individual:
    """Add one aircraft's variables to the model, and apply these constraints to each period."""
    return _AircraftBuilder(model, fleet, index).individual(constraints)


class _AircraftBuilder:
    """This adds where one aircraft is in each period, and what it has left to each limit."""

    def __init__(self, model: CpModel, fleet: Fleet, index: int) -> None:
        self.model, self.fleet, self.index = model, fleet, index
        self.periods = range(fleet.periods)
        self.caps = np.minimum(fleet.flight_cap[:, index], fleet.most[:, fleet.squadron[index]])
        # By visit: those that can bind it, and of those the ones that clear its phase check.
        self.own = fleet.binding.checks[VISITS, index]
        self.clearing = self.own & fleet.checks.clears_phase
        self.enters, self.exits = self._flags("enters"), self._flags("exits")
        self.up = [model.new_constant(int(not fleet.start.work[index])), *self._flags("up")]
        self.leaves_for: list[Sequence[Amount]] = [
            self._flags(f"leaves_for_{visit}") if binds else [0] * fleet.periods
            for visit, binds in enumerate(self.own)
        ]
        self.starts = [RunningTotal.of(each) for each in self.leaves_for]
        self.visits = Visits(fleet, [index], self.starts)
        # At the start of each period, and after the last.
        self.away = [self.visits.away(self.own, t) for t in range(-1, fleet.periods)]

    def individual(self, constraints: Sequence[AircraftConstraint]) -> Individual:
        """Add all of its variables and constraints, and return it as a group of one."""
        model, fleet, index = self.model, self.fleet, self.index
        self._be_in_one_place()
        one = self._variables()
        for t in self.periods:
            for constrain in constraints:
                constrain(model, one, t)
        entries, exits = RunningTotal.of(self.enters), RunningTotal.of(self.exits)
        one.work.take_its_time(model, entries, exits, one.work.fresh - int(fleet.check_work[index]))
        if not (one.is_dated or self.clearing.any()):
            one.hours.take_its_time(model, exits, entries, forgiven=int(fleet.early_hours[index]))
        overdue: list[Sequence[Amount]] = [one.overdue]
        left: list[Sequence[Amount]] = [one.hours.left]
        if fleet.binding.checks[LIFE, index]:
            life = int(fleet.start.hours_to[LIFE, index])
            left.append([life - total(one.hours.used[:t]) for t in range(fleet.periods + 1)])
        for visit in np.flatnonzero(self.own).tolist():
            is_past, hours_left = self._limit_by_visit(visit, one.hours.used)
            overdue.append(is_past)
            left.append(hours_left)
        in_date, bank = self._in_date_and_bank(one, overdue, left)
        return Individual(
            squadron=int(fleet.squadron[index]),
            members=[index],
            entries=entries,
            exits=exits,
            flown=list(one.hours.used),
            worked=list(one.work.used),
            grounded=[1 - up for up in self.up[1:]],
            available=[0 if fleet.down_next[t, index] else in_date[t] for t in self.periods],
            bank=bank,
            starts=self.starts,
            variables=one,
            away=self.away,
            overdue=overdue,
            left=left,
        )

    def _flags(self, name: str) -> list[IntVar]:
        """Add a boolean for each period."""
        return [self.model.new_bool_var(f"{name}[{self.index},{t}]") for t in self.periods]

    def _be_in_one_place(self) -> None:
        """Make entries and exits alternate, and keep visits apart from phase checks."""
        model, up = self.model, self.up
        for t in self.periods:
            model.add(up[t + 1] == up[t] + self.exits[t] - self.enters[t])
            model.add(self.enters[t] <= up[t])
            model.add(self.exits[t] <= 1 - up[t])
            if self.own.any():
                model.add(self.away[t + 1] <= up[t + 1])
                model.add(self.enters[t] + self.away[t] <= 1)

    def _renewals(self, check: int) -> list[IntVar]:
        """Return a flag for each period: whether it ends with this check renewed."""
        renewers: Flags = self.fleet.checks.renews[:, check, self.index]
        by_exit, by_visits = renewers[PHASE_CHECK], renewers[VISITS] & self.own
        if by_exit and not by_visits.any():
            return self.exits
        renewed = self._flags(f"renewed_{check}")
        for t in self.periods:
            returns = self.visits.returning(by_visits, t)
            self.model.add(renewed[t] == returns + (self.exits[t] if by_exit else 0))
        return renewed

    def _variables(self) -> AircraftVariables:
        """Add the hours, the date and the work of its phase check."""
        model, fleet, index, start = self.model, self.fleet, self.index, self.fleet.start
        renewed = self._renewals(PHASE_CHECK)
        is_being_renewed = fleet.checks.renews[start.place[index], PHASE_CHECK, index]
        first = 0 if is_being_renewed else int(start.hours[index])
        date = int(start.periods_left[index]) if first else NO_LIMIT
        calendar, early = int(fleet.calendar[index]), int(fleet.early_periods[index])
        overdue = by_date = past_a_date(model, f"overdue[{index}]", date, calendar, renewed)
        if early:
            name = f"may_enter[{index}]"
            by_date = past_a_date(model, name, date - early, calendar - early, renewed)
        is_dated = any(not isinstance(flag, int) or flag for flag in by_date)
        clears = [self.visits.leaving(self.clearing, t) for t in self.periods]
        return AircraftVariables(
            fleet=fleet,
            index=index,
            enters=self.enters,
            exits=self.exits,
            up=self.up,
            overdue=overdue,
            is_dated=is_dated,
            stops=[self.enters[t] + clears[t] for t in self.periods],
            may_lose_all=[by_date[t + 1] + clears[t] for t in self.periods],
            hours=self._hours(first, renewed, clears, is_dated=is_dated),
            work=self._work(),
            leaves_for=self.leaves_for,
        )

    def _hours(
        self, first: int, renewed: list[IntVar], clears: Sequence[Amount], *, is_dated: bool
    ) -> Residual:
        """Add its hours to the phase check. `clears` flags its leaving for a visit that does."""
        model, fleet, index = self.model, self.fleet, self.index
        interval, may_clear = int(fleet.interval[index]), bool(self.clearing.any())
        given_up: list[Amount] = [0] * fleet.periods
        if is_dated or may_clear or fleet.early_hours[index]:
            top = max(first, interval)
            given_up = [model.new_int_var(0, top, f"given_up[{index},{t}]") for t in self.periods]
        arrives = self._flags("hours_arrive") if may_clear else renewed
        for t in self.periods if may_clear else ():
            # None arrive if it leaves again at once, for a visit that clears the phase.
            model.add(arrives[t] <= renewed[t])
            model.add(arrives[t] <= 1 - clears[t])
            model.add(arrives[t] >= renewed[t] - clears[t])
        hours = Residual(
            model,
            f"hours[{index}]",
            first=first,
            fresh=interval,
            caps=self.caps,
            minimum=fleet.min_hours,
            present=[up - self.visits.away(self.clearing, t) for t, up in enumerate(self.up, -1)],
            arrives=arrives,
            lost=given_up,
        )
        if may_clear and hours.minimum > 1:
            self._leave_no_sliver(hours, clears)
        return hours

    def _leave_no_sliver(self, hours: Residual, clears: Sequence[Amount]) -> None:
        """Apply rule 8 as it leaves for a visit too, though those hours are then lost."""
        flies, is_out = self._flags("flies"), self._flags("is_out")
        for t in self.periods:
            self.model.add(hours.used[t] <= hours.top * flies[t])
            self.model.add(hours.lost[t] <= hours.top * (1 - is_out[t]))
            self.model.add(hours.lost[t] >= hours.minimum * (clears[t] + flies[t] - is_out[t] - 1))

    def _work(self) -> Residual:
        """Add its residual work, to which each entry brings the size whose turn it is."""
        model, fleet, index = self.model, self.fleet, self.index
        count = int(fleet.checks.turns[index]) if fleet.binding.turns else 1
        under_way = int(fleet.start.phase[index]) + bool(fleet.start.work[index])
        sizes = np.roll(fleet.checks.sizes[:count, index], -under_way).tolist()
        # Entries by their turn in the sequence. Each comes after one of the turn before.
        by_turn = [self.enters]
        if count > 1:
            by_turn = [self._flags(f"enters_turn_{turn}") for turn in range(count)]
            for t in self.periods:
                model.add(total(each[t] for each in by_turn) == self.enters[t])
                made = [total(each[: t + 1]) for each in by_turn]
                for turn in range(count):
                    model.add(made[turn] <= made[turn - 1] + (turn == 0))
        return Residual(
            model,
            f"work[{index}]",
            first=int(fleet.start.work[index]),
            fresh=max(sizes),
            caps=np.minimum(fleet.work_cap[:, index], fleet.all_hours[:, fleet.station[index]]),
            minimum=fleet.min_work,
            present=[1 - flag for flag in self.up],
            arrives=self.enters,
            lost=[0] * fleet.periods,
            brings=[
                total(size * each[t] for size, each in zip(sizes, by_turn, strict=True))
                for t in self.periods
            ],
        )

    def _limit_by_visit(
        self, visit: int, flown: Sequence[IntVar]
    ) -> tuple[list[Amount], list[Amount]]:
        """Let it leave for a visit only when that is due. Return its overdue flags and hours."""
        model, checks, start = self.model, self.fleet.checks, self.fleet.start
        name, place = f"{self.index},visit{visit}", (visit + 1, self.index)
        renewed = self._renewals(visit + 1)
        date, calendar = int(start.periods_to[place]), int(checks.calendar[place])
        early, early_hours = int(checks.early_periods[place]), int(checks.early_hours[place])
        by_date = past_a_date(model, f"may_leave[{name}]", date - early, calendar - early, renewed)
        # So many hours to a limit are as good as no limit.
        fullest_bank = max(start.hours[self.index], self.fleet.interval[self.index])
        far = int(self.caps.sum() + fullest_bank) + early_hours + 1
        first, fresh = min(far, int(start.hours_to[place])), min(far, int(checks.interval[place]))
        left: list[Amount] = [first]
        for t in self.periods:
            left.append(model.new_int_var(0, max(first, fresh), f"hours_to[{name},{t + 1}]"))
            model.add(left[t + 1] == fresh).only_enforce_if(renewed[t])
            model.add(left[t + 1] == left[t] - flown[t]).only_enforce_if(~renewed[t])
            is_excused = 1 - self.leaves_for[visit][t] + by_date[t + 1]
            model.add(left[t + 1] <= early_hours + far * is_excused)
        return past_a_date(model, f"overdue[{name}]", date, calendar, renewed), left

    def _in_date_and_bank(
        self, one: AircraftVariables, overdue: list[Sequence[Amount]], left: list[Sequence[Amount]]
    ) -> tuple[list[Amount], list[Amount]]:
        """Return whether it may fly as each period ends, and its bank then, under these limits."""
        model, hours, index = self.model, one.hours, self.index
        if len(left) == 1:
            return (
                unless_overdue(model, f"in_date[{index}]", one.overdue[1:], self.up[1:], 1),
                unless_overdue(model, f"bank[{index}]", one.overdue[1:], hours.left[1:], hours.top),
            )
        bank = [model.new_int_var(0, hours.top, f"bank[{index},{t}]") for t in self.periods]
        in_date = self._flags("in_date")
        for t in self.periods:
            for is_stopped in (self.away, *overdue):
                model.add(hours.used[t] <= hours.caps[t] * (1 - is_stopped[t]))
                model.add(bank[t] <= hours.top * (1 - is_stopped[t + 1]))
            for hours_left in left:
                model.add(hours.used[t] <= hours_left[t])
                model.add(bank[t] <= hours_left[t + 1])
            model.add(in_date[t] <= bank[t])
            model.add(in_date[t] + self.away[t + 1] <= self.up[t + 1])
        return list(in_date), list(bank)
