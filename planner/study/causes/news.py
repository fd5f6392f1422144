"""What a new plan knew that the held one did not, each with the problem as it would be without."""

from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property, partial
from typing import Any

from planner.calendar.workdays import day_text
from planner.days.held import due_by, tonights_problem
from planner.days.remade import problem_of, rules_of
from planner.days.versions import PlanVersion
from planner.ledger.aircraft import AircraftState
from planner.ledger.entries import Downtime, Pinning
from planner.ledger.rules import WingRules
from planner.ledger.state import WingState
from planner.model.daily.problem import DayAircraft, DayLimit, DayProblem
from planner.model.instance import PHASE
from planner.snapshot.pins import pinned_start
from planner.units import SECONDS_PER_TENTH, Tenths, to_hours
from planner.words import counted, hours_text, listed

# Less than this off plan is no news.
NOTABLE: Tenths = 5
# Two plans may round one limit apart by this much.
ROUNDING: Tenths = 2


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

    def of_its_limits(self, tail: str, problem: DayProblem) -> Iterator[NewFact]:
        """Yield how an aircraft's limits differ from those that the held plan expected today.

        What its hours flown account for is one fact, and whatever they do not is another.
        """
        then, now = self.then.aircraft.get(tail), self.state.aircraft[tail]
        has_gone_in = any(stay.start < self.state.day for stay in self.held.stays_of(tail))
        if then is None or now.away or now.in_station or has_gone_in:
            return
        flown = round((now.flown - then.flown) / SECONDS_PER_TENTH)
        tonight = next(each for each in problem.aircraft if each.tail == tail).limits
        before = {n: x for n, x in self._aircraft_then[tail].limits.items() if n in tonight}
        restated = {
            name: _less(limit, flown)
            for name, limit in before.items()
            if not _is_alike(_less(limit, flown), tonight[name], problem.write_off_hours)
        }
        if restated:
            words = self._why_restated(then, now, restated)
            yield NewFact(words, partial(_with_limits, problem, tail, restated), tail, now.squadron)
        planned = self._planned_so_far(tail)
        if abs(ahead := flown - planned) >= NOTABLE:
            words = f"flew {to_hours(abs(ahead))} h {'over' if ahead > 0 else 'under'} plan"
            limits = {n: _less(x, planned) for n, x in before.items() if n not in restated}
            yield NewFact(words, partial(_with_limits, problem, tail, limits), tail, now.squadron)

    def _why_restated(
        self, then: AircraftState, now: AircraftState, checks: Collection[str]
    ) -> str:
        """Say what the record shows to have changed these limits, other than the hours flown."""
        named = [self.rules.programme.checks.get(name) for name in checks if name != PHASE]
        fitted = {
            part.kind for part in now.parts if part.serial not in {p.serial for p in then.parts}
        }
        changed = sorted({check.part for check in named if check} & fitted)
        names = listed("check" if name == PHASE else name for name in checks)
        facts = [f"its {kind} has been changed" for kind in changed]
        if PHASE in checks and now.extended > then.extended:
            facts.append(f"extended by {hours_text(now.extended - then.extended)}")
        not_done = (name for name in checks if now.times_done(name) == then.times_done(name))
        is_restated = any(now.checks.get(name) != then.checks.get(name) for name in not_done)
        is_restated |= (now.balance_on, now.stated_on) != (then.balance_on, then.stated_on)
        if is_restated and not changed:
            facts.append(f"what is left to its {names} was set from its records")
        elif PHASE in checks and now.due and now.due != then.due:
            facts.append(f"its check is now due on {self._day(now.due)}")
        if now.landings != then.landings and any(c and c.terms.landings for c in named):
            facts.append(f"made {counted(now.landings - then.landings, 'landing')}")
        return listed(facts or [f"what is left to its {names} has changed"])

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
                first, last = min(changed)[1].name, max(changed)[1].name
                when = first if first == last else f"{first} to {last}"
                was, total = sum(changed.values()), sum(now.get(key, 0) for key in changed)
                by = "is spread otherwise"
                if total != was:
                    way = "risen" if total > was else "fallen"
                    by = f"has {way} by {hours_text(abs(total - was))}"
                words = f"the requirement of {name} for {when} {by}"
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


def _less(limit: DayLimit, flown: Tenths) -> DayLimit:
    """Return a limit as it stands after so much flying."""
    return limit._replace(hours=limit.hours and max(0, limit.hours - flown))


def _is_alike(expected: DayLimit, found: DayLimit, write_off: Tenths) -> bool:
    """Whether a limit is as expected, but for rounding and for last hours that are written off."""
    if expected.hours is None or found.hours is None:
        return (expected.hours, expected.due) == (found.hours, found.due)
    slack = ROUNDING + (0 if found.hours else write_off)
    return abs(expected.hours - found.hours) <= slack and found.due in (expected.due, None)


def _with_limits(problem: DayProblem, tail: str, limits: Mapping[str, DayLimit]) -> DayProblem:
    """Return the problem with some of one aircraft's limits replaced."""

    def changed(aircraft: DayAircraft) -> DayAircraft:
        if aircraft.tail != tail:
            return aircraft
        own = {**aircraft.limits, **limits}
        return replace(aircraft, limits=own, work=0 if own[PHASE].hours else aircraft.work)

    squadrons = (replace(s, aircraft=tuple(map(changed, s.aircraft))) for s in problem.squadrons)
    return replace(problem, squadrons=tuple(squadrons))
