"""Why a plan changed, as far as that is known.

A reason is either evident from the two plans, or was shown by trial when the later one was made.
"""

from collections import Counter
from datetime import date

from planner.calendar.workdays import day_text
from planner.days.basis import Cause
from planner.days.held import NOTABLE_DAYS, due_by
from planner.days.stay import Stay
from planner.days.versions import PlanVersion
from planner.model.instance import PHASE
from planner.reports.missions.changes import mission_news
from planner.snapshot.pins import pinned_start
from planner.units import SECONDS_PER_TENTH, Tenths, to_hours

NOW_BY_DAYS = "checks are now planned by days, where the last plan gave each whole periods"
NOT_KNOWN = "the cause is not known"
# In place of a cause that lies in another squadron.
ELSEWHERE = "to fit in with the rest of the wing"
# Less work than this off plan is no reason for anything.
NOTABLE_WORK: Tenths = 5


class Reasons:
    """This gives the reason for each change between two plans, to the wing or to one squadron."""

    def __init__(self, old: PlanVersion, new: PlanVersion, squadron: str | None = None) -> None:
        self.old, self.new, self._is_for_a_squadron = old, new, squadron is not None
        self._shown = {(c.kind, c.tail, c.about, c.number): c for c in new.basis.causes}
        self._missions = mission_news(old.basis, new.basis.missions, new.basis.day)

    def for_start(self, now: Stay | None, then: Stay | None) -> str:
        """Say why a stay is new, is gone, or begins on another day."""
        stay = now or then
        assert stay
        basis = self.new.basis
        aircraft = basis.aircraft[stay.tail]
        if now and self._is_pinned(now):
            return "it is pinned to that day"
        if now and now.start < basis.day:
            return "it has gone in already"
        is_next = stay.number == aircraft.times_done(stay.check) + 1
        if then and then.start < basis.day and is_next and not aircraft.away:
            return "it has not gone in yet"
        return self._of_stay(stay, then)

    def for_end(self, now: Stay, then: Stay) -> str:
        """Say why a stay that has begun, or keeps its first day, ends on another day."""
        aircraft, today = self.new.basis.aircraft[now.tail], self.new.basis.day
        is_later = (now.end or date.max) > (then.end or date.max)
        slip = (now.end or date.max) - (then.end or date.max) - (now.start - then.start)
        if now.start != then.start and abs(slip.days) < NOTABLE_DAYS:
            return f"it went in on {self.day(now.start)}, not {self.day(then.start)}"
        if now.start <= today and is_later:
            if now.check == PHASE and aircraft.beyond_estimate is not None:
                return "its check has run past the estimate"
            if then.end and then.end < today:
                return "it has not been released on its day"
        ahead = self._work_over_plan(now, then)
        if abs(ahead) >= NOTABLE_WORK and (ahead < 0) == is_later and not self._stored(now, then):
            return (
                f"its work is {to_hours(abs(ahead))} h {'behind' if is_later else 'ahead of'} plan"
            )
        return self._of_the_queue(now, then, is_later) or self._of_stay(now, then)

    def for_tour(self, tail: str, mission: str) -> str:
        """Say why an aircraft's days on a mission have changed."""
        old, new = self.old.basis, self.new.basis
        then, now = old.aircraft[tail], new.aircraft[tail]
        if any(p.tail == tail and p.mission == mission and p not in old.pins for p in new.pins):
            return f"it is pinned to {mission}"
        planned = self.old.mission_on(tail, new.day)
        if now.deployment and now.mission == mission and mission not in (then.mission, planned):
            return f"it deployed on {self.day(now.deployment.day)}"
        if then.mission == planned == mission != now.mission and mission in new.missions:
            return f"it has come back from {mission}"
        is_in_both = all(mission in b.missions and b.missions[mission].aircraft for b in (old, new))
        if mission in self._missions and not is_in_both:
            return self._missions[mission]
        return self._worded(self._if_measured("tour", tail, mission))

    def for_hours(self, tail: str, more: Tenths) -> str:
        """Say why an aircraft has so many `more` hours in the rest of this period, or fewer."""
        old, new = self.old.basis, self.new.basis
        for pin in new.pins:
            is_new = pin.tail == tail and pin.day in new.period and pin not in old.pins
            if is_new and pin.duration is not None:
                return "its hours are pinned"
        if cause := self._if_measured("hours", tail):
            return self._worded(cause)
        before, after = (self._days_in_a_dock(each, tail) for each in (self.old, self.new))
        if after != before and (after > before) == (more < 0):
            return f"it is in a dock for {'more' if after > before else 'less'} of that time"
        return "its squadron's hours were shared out again"

    def day(self, day: date) -> str:
        """Write a date as it read when the later plan was made."""
        return day_text(day, self.new.basis.day)

    def _is_pinned(self, stay: Stay) -> bool:
        """Whether a pin of the later plan gives a stay its first day."""
        basis = self.new.basis
        own = (
            p for p in basis.pins if p.is_departure and (p.tail, p.check or PHASE) == stay.key[:2]
        )
        days = (
            basis.working_days.first_from(pinned_start(pin, basis.period.length)) for pin in own
        )
        return stay.start in days

    def _days_in_a_dock(self, version: PlanVersion, tail: str) -> int:
        """Count the flying days left in this period that a plan has an aircraft in a dock."""
        basis, stays = self.new.basis, version.stays_of(tail)
        days = basis.flying_days.among(basis.period.days_from(basis.day))
        return sum(any(stay.covers(day) for stay in stays) for day in days)

    def _of_the_queue(self, now: Stay, then: Stay, is_later: bool) -> str | None:
        """Name the aircraft that a station works on first in one plan, and less so in the other.

        A station works on its aircraft in the order in which they came in.
        """
        old, new = self.old.basis, self.new.basis
        figures = (
            [
                f
                for f in each.figures(now.station)
                if new.period.start <= f.day <= (now.end or f.day)
            ]
            for each in (old, new)
        )
        if now.check != PHASE or next(figures) != next(figures):
            return None
        before, after = _days_ahead(self.old, then), _days_ahead(self.new, now)
        longer = (after - before) if is_later else (before - after)
        if not longer or longer.total() < NOTABLE_DAYS / 2:
            return None
        ((tail, _),) = longer.most_common(1)
        squadrons = {
            b.aircraft[t].squadron for b in (old, new) for t in (tail, now.tail) if t in b.aircraft
        }
        if self._is_for_a_squadron and len(squadrons) > 1:
            return ELSEWHERE
        if is_later:
            return f"the station must first work on {tail}"
        return f"less of the work on {tail} stands ahead of it"

    def _stored(self, stay: Stay, then: Stay | None) -> Cause | None:
        """Return the cause that was shown for a stay's move, if it was a move from this day."""
        cause = self._shown.get(("stay", *stay.key))
        return cause if cause and cause.was == (then and then.start) else None

    def _of_stay(self, stay: Stay, then: Stay | None) -> str:
        """Give the cause that was shown for a stay's move, or say that there is none."""
        return self._worded(self._stored(stay, then))

    def _if_measured(self, kind: str, tail: str, about: str = "") -> Cause | None:
        """Return a stored cause, if the earlier plan is the one that the later held on to."""
        found = (c for key, c in self._shown.items() if key[:3] == (kind, tail, about))
        return next(found, None) if self.new.basis.held_id == self.old.id else None

    def _worded(self, cause: Cause | None) -> str:
        """Put a cause into words for this reader."""
        basis = self.new.basis
        if cause:
            return ELSEWHERE if cause.is_private and self._is_for_a_squadron else cause.text
        if basis.is_by_days and not self.old.basis.is_by_days:
            return NOW_BY_DAYS
        if basis.undone and self.new.previous_id == self.old.id != basis.held_id:
            mistake = "an import" if self._is_for_a_squadron else basis.undone[0]
            return f"{mistake} was undone, so the plan starts again from the one before it"
        return NOT_KNOWN

    def _work_over_plan(self, now: Stay, then: Stay) -> Tenths:
        """Return how much more was done of a phase check, between the plans, than was planned."""
        old, new = self.old.basis, self.new.basis
        before, after = old.aircraft[now.tail], new.aircraft[now.tail]
        is_the_same = now.check == PHASE and now.number == before.releases + 1
        if not (is_the_same and before.grounded and after.grounded):
            return 0
        row = next(each for each in self.old.plan.aircraft if each.tail == now.tail)
        due = due_by(
            self.old, row.worked, new.day, lambda d: d in old.working_days and then.covers(d)
        )
        return (before.residual_work - after.residual_work) // SECONDS_PER_TENTH - due


def _days_ahead(version: PlanVersion, stay: Stay) -> Counter[str]:
    """By tail: the days of a phase check on which an earlier one shares its station's hours."""
    last_day, days = version.period(version.instance.periods).last_day, Counter[str]()
    for other in version.stays:
        if (other.check, other.station) == (PHASE, stay.station) and other.start < stay.start:
            days[other.tail] += max(0, ((other.end or last_day) - stay.start).days + 1)
    return +days
