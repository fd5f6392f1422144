"""Whether a what-if's missions are covered, by which tails, and at what cost."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from itertools import groupby
from typing import Self

from planner.calendar.workdays import day_text
from planner.days.versions import PlanVersion
from planner.model.plan import Json, MissionPlan, Plan
from planner.units import Hours, Tenths, to_hours
from planner.words import listed, some
from service.studies.trial_missions import MissionChange
from storage.what_ifs import WhatIf


@dataclass(frozen=True, slots=True)
class MissionAnswer:
    change: MissionChange
    before: Plan
    after: Plan
    # On the live wing: the changed plan, whose tours have their days.
    dated: PlanVersion | None = None

    @classmethod
    def of(cls, what_if: WhatIf, notes: Sequence[str] = ()) -> Self | None:
        """Return the answer of a what-if on the live wing, or None if it changes no mission."""
        proposal, after = what_if.asking.proposal, what_if.after
        if not proposal.missions:
            return None
        orders = {order.mission: order for order in proposal.missions}
        tried = [each.name for each in after.plan.missions if each.name in orders]
        was_wanted = (each.name for each in what_if.before.plan.missions)
        dropped = [name for name in was_wanted if name in orders and not orders[name].aircraft]
        change = MissionChange(after.instance, tried, dropped, list(notes))
        return cls(change, what_if.before.plan, after.plan, after)

    @property
    def flying_lost(self) -> Hours:
        """Of the squadrons' own requirements. Below zero it is a gain."""

        def unflown(plan: Plan) -> Tenths:
            return sum(sum(row.shortfall) + sum(row.dip) for row in plan.squadrons)

        return to_hours(unflown(self.after) - unflown(self.before))

    @property
    def is_covered(self) -> bool:
        return not any(any(each.missing) for each in self._tried)

    def sentences(self) -> list[str]:
        """Say who would go, what is lacking, and what that costs the rest of the wing."""
        return [*self._cover(), *self._elsewhere(), self._cost()]

    def to_json(self) -> Json:
        name = self.change.problem.period_name
        missions = [
            each.to_json()
            | {
                "covered": not any(each.missing),
                "tails": [
                    {"tail": tail, "first": name(periods[0]), "last": name(periods[-1])}
                    for tail, periods in self._stays(each.name)
                ],
            }
            for each in self._tried
        ]
        return {
            "covered": self.is_covered,
            "tried": missions,
            "dropped": self.change.dropped,
            "objective_cost": round(self.before.objective - self.after.objective, 3),
            "flying_cost_hours": self.flying_lost,
            "shortfall_by_cause": self.after.shortfall_by_cause,
            "messages": [*self.change.notes, *self.sentences()],
        }

    @property
    def _tried(self) -> list[MissionPlan]:
        return [each for each in self.after.missions if each.name in self.change.tried]

    def _stays(self, mission: str) -> list[tuple[str, range]]:
        rows = self.after.aircraft
        stays = [
            (r.tail, span) for r in rows for name, span in r.stays_on_missions if name == mission
        ]
        if self.dated:
            # Its periods give an aircraft only the mission that has most of its days.
            tours = (tour for tour in self.dated.tours if tour.mission == mission and tour.periods)
            stays = [(t.tail, range(t.periods[0], t.periods[-1] + 1)) for t in tours]
        return sorted(stays, key=lambda stay: (stay[1][0], stay[1][-1]))

    def _cover(self) -> Iterator[str]:
        name = self.change.problem.period_name
        for each in self._tried:
            if short := [name(number) for number, count in enumerate(each.missing, 1) if count]:
                up_to = "up to " if len(set(each.missing) - {0}) > 1 else ""
                lack = f"{each.name} is not covered: it lacks {up_to}{max(each.missing)} aircraft"
                doubt = "" if self.after.shortfall_proven else " A longer search may find more."
                yield f"{lack} in {some(short)}.{doubt}"
            else:
                yield f"{each.name} is covered."
            for when, together in groupby(self._tours(each.name), lambda tour: tour[1]):
                yield f"On {each.name}, {when}: {listed(tail for tail, _ in together)}."

    def _tours(self, mission: str) -> Iterator[tuple[str, str]]:
        """Yield each tail on a mission with its time there in words, earliest first."""
        if self.dated is None:
            name = self.change.problem.period_name
            for tail, span in self._stays(mission):
                yield tail, f"{name(span[0])} to {name(span[-1])}" if span[1:] else name(span[0])
            return
        today = self.dated.basis.day
        for tour in sorted(self.dated.tours, key=lambda t: (t.start, t.end or date.max)):
            if tour.mission == mission:
                first, last = day_text(tour.start, today), tour.end and day_text(tour.end, today)
                yield tour.tail, f"{first} to {last}" if last else f"from {first}"

    def _elsewhere(self) -> Iterator[str]:
        """What the other missions and the reserves lose by it."""
        missing = {each.name: each.missing for each in self.before.missions}
        for each in self.after.missions:
            if each.name not in self.change.tried and sum(each.missing) > sum(missing[each.name]):
                worse = self._periods_worse(missing[each.name], each.missing)
                yield f"{each.name} loses aircraft in {worse}."
        for then, now in zip(self.before.reserves, self.after.reserves, strict=True):
            if (more := sum(now.lacking) - sum(then.lacking)) > 0:
                worse = self._periods_worse(then.lacking, now.lacking)
                yield f"The reserve {now.name} lacks {to_hours(more):,} h more, in {worse}."

    def _periods_worse(self, before: Sequence[int], after: Sequence[int]) -> str:
        pairs = enumerate(zip(before, after, strict=True), 1)
        return some([self.change.problem.period_name(n) for n, (then, now) in pairs if now > then])

    def _cost(self) -> str:
        flying = "The squadrons fly as much as before"
        if lost := self.flying_lost:
            flying = f"The squadrons fly {abs(lost):,} h {'less' if lost > 0 else 'more'}"
        without = f"Without {listed(self.change.dropped)}, t" if self.change.dropped else "T"
        return f"{without}{flying[1:]}."
