"""What a new plan knew that the held one did not, each with the problem as it would be without."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property, partial
from typing import Any

from planner.calendar.workdays import day_text
from planner.days.held import due_by, tonights_problem
from planner.days.remade import problem_of, rules_of
from planner.days.versions import PlanVersion
from planner.ledger.entries import Downtime, Pinning
from planner.ledger.rules import WingRules
from planner.ledger.state import WingState
from planner.model.daily.problem import DayAircraft, DayProblem
from planner.model.instance import PHASE
from planner.snapshot.pins import pinned_start
from planner.units import SECONDS_PER_TENTH, Tenths, to_hours
from planner.words import hours_text, listed

# Less than this off plan is no news.
NOTABLE: Tenths = 5


@dataclass(frozen=True, slots=True)
class NewFact:
    """This is one new fact. It is a cause only once a run without it has shown that."""

    # Such as "down through 30 Apr (corrosion)" for an aircraft, or else a whole clause.
    words: str
    without: Callable[[], DayProblem]
    # The aircraft, the squadron or the mission that the words are about, if any.
    tail: str | None = None
    squadron: str | None = None
    mission: str | None = None


class NewsSince:
    """This sets the wing as it is tonight against what the held plan was made from."""

    def __init__(self, held: PlanVersion, state: WingState, rules: WingRules) -> None:
        self.held, self.then, self.state, self.rules = held, held.basis, state, rules

    def orders(self) -> list[NewFact]:
        """List what has been decided or reported since: downtime, pins, tables and settings."""
        return [
            *self._downtimes(),
            *self._pins(),
            *self._missions(),
            *self._requirements(),
            *self._stations(),
            *self._settings(),
            *self._fleet(),
        ]

    def of_its_limits(self, tail: str, problem: DayProblem) -> NewFact | None:
        """Return how an aircraft's limits differ from those that the held plan expected today."""
        then, now = self.then.aircraft.get(tail), self.state.aircraft[tail]
        stays = self.held.stays_of(tail)
        if (
            then is None
            or now.away
            or now.in_station
            or any(s.start < self.state.day for s in stays)
        ):
            return None
        planned = self._planned_so_far(tail)
        ahead = round((now.flown - then.flown) / SECONDS_PER_TENTH) - planned
        facts = []
        if now.extended > then.extended:
            facts.append(f"extended by {hours_text(now.extended - then.extended)}")
        if (now.balance_on, now.stated_on) != (then.balance_on, then.stated_on):
            facts.append("what it has left was set from its records")
        elif now.due and now.due != then.due:
            facts.append(f"its check is now due on {self._day(now.due)}")
        if abs(ahead) >= NOTABLE:
            facts.append(f"flew {to_hours(abs(ahead))} h {'over' if ahead > 0 else 'under'} plan")
        without = partial(self._as_expected, tail, planned, problem)
        return NewFact(listed(facts), without, tail, now.squadron) if facts else None

    def _as_expected(self, tail: str, planned: Tenths, problem: DayProblem) -> DayProblem:
        """Return the problem with one aircraft's old limits, less the hours that it was to fly."""

        def expected(aircraft: DayAircraft) -> DayAircraft:
            if aircraft.tail != tail:
                return aircraft
            limits = dict(aircraft.limits)
            for name, limit in self._aircraft_then[tail].limits.items():
                if name in limits:
                    limits[name] = limit._replace(
                        hours=limit.hours and max(0, limit.hours - planned)
                    )
            return replace(
                aircraft, limits=limits, work=0 if limits[PHASE].hours else aircraft.work
            )

        squadrons = (
            replace(s, aircraft=tuple(map(expected, s.aircraft))) for s in problem.squadrons
        )
        return replace(problem, squadrons=tuple(squadrons))

    @cached_property
    def _aircraft_then(self) -> dict[str, DayAircraft]:
        """By tail: each aircraft as the held plan began."""
        return {each.tail: each for each in problem_of(self.held, self.rules).aircraft}

    def _planned_so_far(self, tail: str) -> Tenths:
        """Return the hours that the held plan gave an aircraft up to today."""
        row = next(each for each in self.held.plan.aircraft if each.tail == tail)
        stays, flying_days = self.held.stays_of(tail), self.then.flying_days
        return due_by(
            self.held,
            row.flown,
            self.state.day,
            lambda day: day in flying_days and not any(stay.covers(day) for stay in stays),
        )

    def _downtimes(self) -> Iterator[NewFact]:
        """Yield each downtime that is new, or lasts longer than the held plan assumed."""
        state, assumed = self.state, {d.tail: d.last_day for d in self.then.usual_repairs}
        for downtime in state.downtimes:
            others = tuple(each for each in state.downtimes if each != downtime)
            words, key = self._down_words(downtime), (downtime.tail, downtime.day)
            before = [each for each in self.then.downtimes if (each.tail, each.day) == key]
            before = [replace(d, last_day=d.last_day or assumed.get(d.tail)) for d in before]
            if not before or state.planned_end(downtime) > (before[0].last_day or date.max):
                yield self._of_tail(downtime.tail, words, downtimes=(*others, *before))

    def _down_words(self, downtime: Downtime) -> str:
        """Put a downtime into words, such as "down through 30 Apr (corrosion)"."""
        since = f" from {self._day(downtime.day)}" if downtime.day > self.state.day else ""
        last = downtime.last_day
        until = f"through {self._day(last)}" if last else "until further notice"
        return f"down{since} {until}" + (f" ({downtime.reason})" if downtime.reason else "")

    def _pins(self) -> Iterator[NewFact]:
        """Yield the new pins of each aircraft, together."""
        pins = self.state.pins
        new = [pin for pin in pins if pin not in self.then.pins and pin.tail in self.state.aircraft]
        for tail in dict.fromkeys(pin.tail for pin in new):
            own = [pin for pin in new if pin.tail == tail]
            words = listed(dict.fromkeys(map(self._pin_words, own)))
            yield self._of_tail(tail, words, pins=tuple(pin for pin in pins if pin not in own))

    def _pin_words(self, pin: Pinning) -> str:
        """Put a pin into words, such as "pinned to 4 May"."""
        if pin.mission:
            return "pinned to a mission"
        period = self.rules.period_of(pin.day)
        if pin.duration is not None:
            return f"pinned to fly {hours_text(pin.duration)} in {period.name}"
        day = self.rules.working_days.first_from(pinned_start(pin, period.length))
        return f"pinned to {self._day(day)}"

    def _missions(self) -> Iterator[NewFact]:
        """Yield each mission that is new or changed."""
        for name, order in self.state.missions.items():
            if order != (before := self.then.missions.get(name)):
                missions = {n: o for n, o in self.state.missions.items() if n != name}
                what = "is new" if before is None else "has changed"
                without = self._with(missions=missions | ({name: before} if before else {}))
                yield NewFact(f"{name} {what}", without, mission=name)

    def _requirements(self) -> Iterator[NewFact]:
        """Yield each squadron whose requirement has changed."""
        now, period_of = self.state.requirements, self.then.period_of
        then = {(r.squadron, period_of(r.day)): r.duration for r in self.then.requirements}
        for name in self.state.squadrons:
            own = {k: h for k, h in then.items() if k[0] == name and k[1] >= self.state.period}
            if changed := {key: hours for key, hours in own.items() if now.get(key, 0) != hours}:
                first = min(period for _, period in changed).name
                words = f"the requirement of {name} has changed, from {first}"
                yield NewFact(words, self._with(requirements={**now, **changed}), squadron=name)

    def _stations(self) -> Iterator[NewFact]:
        """Yield each station whose hours or docks have changed."""
        state = self.state
        for name in self.then.stations:
            then = {self.then.period_of(each.day): each for each in self.then.figures(name)}
            then = {
                p: f for p, f in then.items() if p >= state.period and f != state.figures(p, name)
            }
            if then:
                others = {**state.other_stations, **{(name, p): f for p, f in then.items()}}
                own = {**state.station, **then}
                words = f"the hours or docks of {name or 'the station'} have changed"
                without = self._with(other_stations=others) if name else self._with(station=own)
                yield NewFact(f"{words}, from {min(then).name}", without)

    def _settings(self) -> Iterator[NewFact]:
        """Yield the settings, if those of the held plan would pose another problem."""
        rules, docks = rules_of(self.held, self.rules), self.then.usual_docks or self.rules.docks
        rules = replace(rules, horizon=self.rules.horizon, docks=docks)
        if rules.programme.visits.keys() != self.rules.programme.visits.keys():
            return  # The wing's record cannot be read under the old programme.
        before = tonights_problem(self.state, rules, self.held)
        if before != tonights_problem(self.state, self.rules, self.held):
            yield NewFact("the wing's settings have changed", lambda: before)

    def _fleet(self) -> Iterator[NewFact]:
        """Yield each aircraft that has left its squadron, for another or for good."""
        for tail, then in self.then.aircraft.items():
            now = self.state.aircraft.get(tail)
            if then.squadron in self.state.squadrons and not (
                now and now.squadron == then.squadron
            ):
                back = {**self.state.aircraft, tail: replace(now or then, squadron=then.squadron)}
                in_order = dict(sorted(back.items(), key=lambda pair: pair[1].squadron))
                words = "moved to another squadron" if now else "retired"
                yield NewFact(words, self._with(aircraft=in_order), tail, then.squadron)

    def _of_tail(self, tail: str, words: str, **as_before: Any) -> NewFact:
        """Make the news of one aircraft, given the fields of the state as they were before it."""
        return NewFact(words, self._with(**as_before), tail, self.state.aircraft[tail].squadron)

    def _with(self, **as_before: Any) -> Callable[[], DayProblem]:
        """Return what poses tonight's problem with some fields of the state put back."""
        return lambda: tonights_problem(replace(self.state, **as_before), self.rules, self.held)

    def _day(self, day: date) -> str:
        """Write a date for people."""
        return day_text(day, self.state.day)
