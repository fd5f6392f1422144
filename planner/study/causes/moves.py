"""Why each stay, each tour and this period's hours differ from those of the held plan.

The held plan is lived through under tonight's facts. What it then cannot keep was forced. The cause
is the news without which it can, or else the rule that stood in the way.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from datetime import date

from planner.calendar.periods import DAY
from planner.calendar.workdays import day_text
from planner.days.basis import OTHER, Cause, OtherAircraft
from planner.days.held import NOTABLE_DAYS
from planner.days.stay import Stay
from planner.days.versions import PlanVersion, hours_left
from planner.model.arrays import NO_LIMIT
from planner.model.daily.broken_pins import why_not_served
from planner.model.daily.problem import DayProblem, TourSpan
from planner.model.daily.rules import NO_DOCK
from planner.model.plan import NONE_KEEPS_THEM
from planner.solvers.daily.effort import Effort
from planner.study.causes.news import NewFact, NewsSince
from planner.study.causes.trial import HeldTrial, StayName
from planner.units import to_tenths

# A limit explains a stay that begins no more than so many days before the limit is reached.
NEAR_DAYS = 14


@dataclass(frozen=True, slots=True, eq=False)
class _Difference:
    """This is one way in which the new plan leaves the held one."""

    # What is stored of it, which has no words yet.
    cause: Cause
    # How many periods a trial must live through to show it.
    periods: int
    # Whether a trial has it as the held plan does.
    is_as_held: Callable[[HeldTrial], bool]


def causes_of_moves(
    new: PlanVersion, problem: DayProblem, news: NewsSince, effort: Effort
) -> tuple[Cause, ...]:
    """Return the causes that could be shown, with the effort that is allowed."""
    if problem.published is None or not news.held.basis.is_by_days:
        return ()
    return tuple(_Inquiry(new, problem, news, effort).causes())


class _Inquiry:
    """This tries the held plan with and without each piece of news."""

    def __init__(
        self, new: PlanVersion, problem: DayProblem, news: NewsSince, effort: Effort
    ) -> None:
        self.old, self.new, self.problem, self.news, self.effort = (
            news.held,
            new,
            problem,
            news,
            effort,
        )
        self.today = new.basis.day
        self.last_day = min(problem.last_day, self.old.period(self.old.instance.periods).last_day)

    def causes(self) -> Iterator[Cause]:
        """Yield a cause for each difference that has one."""
        moves, orders = [*self._stays(), *self._tours()], self.news.orders()
        if not (moves or orders):
            return
        held = HeldTrial(self.problem, self.new.basis, self.problem.periods if moves else 1)
        forced = [move for move in moves if not move.is_as_held(held)]
        better = self._better_plan(held, len(moves))
        tails = dict.fromkeys(move.cause.tail for move in sorted(forced, key=lambda m: m.periods))
        orders.sort(key=lambda each: each.tail not in tails)
        own = (fact for tail in tails for fact in self.news.of_its_limits(tail, self.problem))
        chosen = [move for move in moves if better and move not in forced]
        if not self._flies_as_much(held):
            # News is behind the search's moves if the held plan would fly as much without it.
            chosen = [
                _Difference(m.cause, self.problem.periods, self._flies_as_much) for m in chosen
            ]
        unexplained = [*forced, *self._hours(held), *(m for m in chosen if m not in moves)]
        blamed: dict[_Difference, Cause] = {}
        for news in (*orders, *own):
            # An aircraft's own flying is tried only while a move of its own has no cause.
            is_open = any(move.cause.tail == news.tail for move in forced if move in unexplained)
            if unexplained and (news in orders or is_open):
                shown = self._due_to(news, unexplained)
                blamed |= {each: self._blamed(each.cause, news) for each in shown}
                unexplained = [each for each in unexplained if each not in blamed]
        for move in chosen:
            cause = blamed.pop(move, move.cause)
            yield replace(cause, words="; ".join(filter(None, [cause.words, better])))
        yield from blamed.values()
        for cause in (each.cause for each in unexplained if each in forced):
            by_rule = self._of_a_tour if cause.kind == "tour" else self._of_a_stay
            if found := by_rule(cause, held) or (better and replace(cause, words=better)):
                yield found

    def _flies_as_much(self, trial: HeldTrial) -> bool:
        """Whether a trial through the whole horizon leaves no more unflown than the new plan."""
        plan = self.new.plan
        return trial.plan.unflown.total <= to_tenths(plan.shortfall_hours + plan.dip_hours)

    def _due_to(self, news: NewFact, differences: list[_Difference]) -> list[_Difference]:
        """Return the differences that go away without some news."""
        periods = max(each.periods for each in differences)
        if not self.effort.allows((self.problem.period(periods).last_day - self.today).days + 1):
            return []
        trial = HeldTrial(news.without(), self.new.basis, periods)
        return [each for each in differences if each.is_as_held(trial)]

    def _blamed(self, cause: Cause, news: NewFact) -> Cause:
        """Give a cause the words of the news that was shown to force it."""
        if news.tail == cause.tail:
            return replace(cause, words=news.words)
        squadron = self.new.basis.aircraft[cause.tail].squadron
        is_private = news.squadron not in (None, squadron) or news.mission not in (
            None,
            cause.about,
        )
        if news.tail is None:
            return replace(cause, words=news.words, is_private=is_private)
        words, other = f"to fit in with {OTHER}, {news.words}", OtherAircraft(news.tail)
        return replace(cause, words=words, other=other, is_private=is_private)

    def _better_plan(self, held: HeldTrial, moves: int) -> str | None:
        """Say that the new plan, with so many `moves`, is better than a trial, if it is."""
        plan, words = self.new.plan, "the search found a better plan"
        if (gain := plan.why_entries_moved) and gain != NONE_KEEPS_THEM:
            if gain.startswith("that "):
                return f"{words}, which {gain.removeprefix('that ')}"
            return f"{words}, in which {gain.replace(' then ', ' ')}"
        lacks = to_tenths(plan.shortfall_hours), to_tenths(plan.dip_hours)
        if lacks != held.plan.unflown:
            return words if lacks < held.plan.unflown else None
        if moves < len(held.refusals):
            return f"{words}, which moves fewer checks"
        return words if plan.objective > held.plan.objective else None

    def _stays(self) -> Iterator[_Difference]:
        """Yield each stay that is new, gone or on other days, among those that both plans reach."""
        for aircraft in self.new.basis.aircraft.values():
            before, after = (
                {s.key: s for s in v.stays_to_come(aircraft)} for v in (self.old, self.new)
            )
            for name in before | after if aircraft.tail in self.old.basis.aircraft else ():
                then, now = before.get(name), after.get(name)
                first = min(stay.start for stay in (then, now) if stay)
                if first <= self.last_day and not (
                    then and now and self._is_kept(then, now.start, now.end)
                ):
                    yield self._moved_stay(name, then, now)

    def _moved_stay(self, name: StayName, then: Stay | None, now: Stay | None) -> _Difference:
        """Describe one stay's move."""
        by_its_end = bool(then and now and self._begins_as(then, now.start))

        def is_as_held(trial: HeldTrial) -> bool:
            found = trial.stays.get(name)
            if then is None or found is None:
                return then is None and (found is None or found.start > self.last_day)
            if by_its_end:
                return self._is_kept(then, found.start, found.end)
            return found.start == then.start

        day = min(self.last_day, then.start) if then else self.last_day
        cause = Cause("stay", *name, was=then.start if then else None)
        return _Difference(cause, max(1, self.new.basis.number_of(day)), is_as_held)

    def _begins_as(self, then: Stay, start: date) -> bool:
        """Whether a stay that begins on `start` keeps its held day, or has begun already."""
        if start == self.today and self._is_in(then):
            return True
        return start == then.start or start < self.today

    def _is_in(self, stay: Stay) -> bool:
        """Whether an aircraft is in its dock for this stay as the plan begins."""
        own = next(each for each in self.problem.aircraft if each.tail == stay.tail)
        return bool(own.under_way and own.under_way.check == stay.check)

    def _is_kept(self, then: Stay, start: date, end: date | None) -> bool:
        """Whether a stay on these days is as it was held, but for a small shift of its end."""
        shift = abs(end - then.end).days if end and then.end else 0
        return self._begins_as(then, start) and shift < NOTABLE_DAYS

    def _tours(self) -> Iterator[_Difference]:
        """Yield each aircraft and mission whose days together have changed."""
        tours = *self.old.tours, *self.new.tours
        for tail, mission in dict.fromkeys((tour.tail, tour.mission) for tour in tours):
            then, now = (self._days_on(each, tail, mission) for each in (self.old, self.new))
            if then != now and tail in self.new.basis.aircraft:
                last = max(then ^ now)

                def is_as_held(
                    trial: HeldTrial,
                    tour: tuple[str, str] = (tail, mission),
                    then: set[date] = then,
                    last: date = last,
                ) -> bool:
                    return all(day > last for day in trial.days_on(*tour) ^ then)

                yield _Difference(
                    Cause("tour", tail, mission), self.new.basis.number_of(last), is_as_held
                )

    def _days_on(self, version: PlanVersion, tail: str, mission: str) -> set[date]:
        """Return the days to come, within both plans, on which one has an aircraft on a mission."""
        own = (tour for tour in version.tours if (tour.tail, tour.mission) == (tail, mission))
        spans = ((max(self.today, t.start), min(self.last_day, t.end or date.max)) for t in own)
        return {first + n * DAY for first, last in spans for n in range((last - first).days + 1)}

    def _hours(self, held: HeldTrial) -> Iterator[_Difference]:
        """Yield each change in this period's hours. News is its cause if it makes half of it."""
        basis, before = self.new.basis, {row.tail: row for row in self.old.plan.aircraft}
        for row in (row for row in self.new.plan.aircraft if row.tail in before):
            left = hours_left(
                before[row.tail], self.old.basis, basis.period, basis.flown.get(row.tail, 0)
            )
            if left and (more := row.flown[0] - left[0]):

                def is_as_held(trial: HeldTrial, tail: str = row.tail, more: int = more) -> bool:
                    return (held.hours_now(tail) - trial.hours_now(tail)) / more >= 0.5

                yield _Difference(Cause("hours", row.tail), 1, is_as_held)

    def _of_a_tour(self, cause: Cause, held: HeldTrial) -> Cause | None:
        """Word a change of tour by the rule that took the aircraft off it, if there is one."""
        tour = cause.tail, cause.about
        gone = self._days_on(self.old, *tour) - self._days_on(self.new, *tour)
        if not (lost := gone - held.days_on(*tour)) or cause.about not in held.fleet.mission_index:
            return None
        why = why_not_served(held.plan, TourSpan(*tour, min(lost), min(lost)))
        return replace(cause, words=why) if why else None

    def _of_a_stay(self, cause: Cause, held: HeldTrial) -> Cause | None:
        """Word a stay's move by the rule that forces one in the same direction, if there is one."""
        name, was = (cause.tail, cause.about, cause.number), cause.was or date.max
        now = next((stay for stay in self.new.stays_of(cause.tail) if stay.key == name), None)
        is_sooner = now is not None and now.start < was
        found, why = held.stays.get(name), held.refusals.get(name)
        if found and now and max(found.start, now.start) < was:
            if (found.start - now.start).days > NEAR_DAYS:
                return None
            if found.stay.due < NO_LIMIT // 2 and found.stay.hours_left > held.fleet.spent:
                due = held.fleet.horizon.day_text(found.stay.due)
                return replace(cause, words=f"it falls due on {due}")
            by_then = day_text(found.start, self.today)
            return replace(cause, words=f"it reaches its limit by {by_then}")
        if cause.was is None or why is None or (is_sooner and why != NO_DOCK):
            return None
        on_its_day = f"on {day_text(max(cause.was, self.today), self.today)}"
        if why == NO_DOCK and (other := self._in_its_dock(cause, held)):
            squadrons = {self.new.basis.aircraft[tail].squadron for tail in (cause.tail, other)}
            words = f"{on_its_day} its dock is taken by {OTHER}, whose own days have changed"
            return replace(
                cause, words=words, other=OtherAircraft(other), is_private=len(squadrons) > 1
            )
        return replace(cause, words=f"{on_its_day} {why}")

    def _in_its_dock(self, cause: Cause, held: HeldTrial) -> str | None:
        """Name an aircraft that a trial has in a stay's station on its day, though not planned."""
        fleet, day = held.fleet, max(cause.was or self.today, self.today)
        station = fleet.station[fleet.index[cause.tail], fleet.check_names.index(cause.about)]
        planned = {stay.key for stay in self.old.stays if stay.covers(day)}
        for name, (start, end, stay) in held.stays.items():
            if (
                stay.time.station == station
                and start <= day <= (end or date.max)
                and name not in planned
            ):
                return name[0]
        return None
