"""Whether a what-if's missions are covered, by which tails, and at what cost."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby

from planner.model.plan import Json, MissionPlan, Plan
from planner.units import Hours, Tenths, to_hours
from planner.words import listed, some
from service.studies.trial_missions import MissionChange


@dataclass(frozen=True, slots=True)
class MissionAnswer:
    change: MissionChange
    before: Plan
    after: Plan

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
        return [*self.change.notes, *self._cover(), *self._elsewhere(), self._cost()]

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
            "messages": self.sentences(),
        }

    @property
    def _tried(self) -> list[MissionPlan]:
        return [each for each in self.after.missions if each.name in self.change.tried]

    def _stays(self, mission: str) -> list[tuple[str, range]]:
        rows = self.after.aircraft
        stays = [
            (r.tail, span) for r in rows for name, span in r.stays_on_missions if name == mission
        ]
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
            for span, together in groupby(self._stays(each.name), lambda stay: stay[1]):
                when = f"{name(span[0])} to {name(span[-1])}" if span[1:] else name(span[0])
                yield f"On {each.name}, {when}: {listed(tail for tail, _ in together)}."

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
        before, after, lost = self.before.objective, self.after.objective, self.flying_lost
        share = f"{(after - before) / max(before, 1):+.1%}"
        score = f"the score goes from {before:,.1f} to {after:,.1f} ({share})"
        flying = "The squadrons fly as much as before"
        if lost:
            flying = f"The squadrons fly {abs(lost):,} h {'less' if lost > 0 else 'more'}"
        without = f"Without {listed(self.change.dropped)}, t" if self.change.dropped else "T"
        return f"{without}{flying[1:]}, and {score if before != after else 'the score stays'}."
