"""Why a plan changed: what the later version knew that the earlier did not.

An aircraft's own news comes first, then what was decided for its squadron, the station or another
aircraft, then what merely happened.
"""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from datetime import date

from planner.calendar.periods import DAY, PeriodLength
from planner.days.basis import Basis
from planner.days.stay import Stay
from planner.days.versions import PlanVersion
from planner.ledger.entries import Capacity, Downtime, Pinning, Requirement
from planner.model.instance import PHASE
from planner.reports.missions.changes import mission_news
from planner.reports.news import is_same_interval, restated
from planner.reports.stale import planning_settings
from planner.reports.wording import describe, pins_text
from planner.snapshot.pins import pin_runs
from planner.units import SECONDS_PER_TENTH, Seconds, Tenths
from planner.words import hours_text

# Less than this off plan is no reason for anything.
NOTABLE = 5 * SECONDS_PER_TENTH
NOW_BY_DAYS = "checks are now planned by days, where the last plan gave each whole periods"


class Reasons:
    def __init__(self, old: PlanVersion, new: PlanVersion) -> None:
        self.old, self.new = old, new
        # A reason that holds for every change.
        self._for_all = f"{new.basis.undone[0]} was undone" if new.basis.undone else None
        if new.basis.is_by_days and not old.basis.is_by_days:
            self._for_all = NOW_BY_DAYS
        self._rows = {row.tail: row for row in old.plan.aircraft if row.tail in new.basis.aircraft}
        self._missions = mission_news(old.basis, new.basis.missions, new.basis.day)
        self._orders = {tail: next(self._new_orders(tail), None) for tail in self._rows}
        self._news = {t: self._orders[t] or next(self._own_news(t), None) for t in self._rows}
        self._over_plan = {tail: self._flown_over_plan(tail) for tail in self._rows}

    def for_move(self, tail: str, *, earlier: bool) -> str:
        """Why an induction moved: the new facts and, short of an order, the solver's reason."""
        return self._with_need(tail, self._for_all or self._cause_of_move(tail, earlier))

    def for_tour(self, tail: str, mission: str) -> str:
        """Why an aircraft's stay on a mission changed. Those that serve it too count first."""
        own = self._for_all or self._orders[tail] or self._missions.get(mission) or self._news[tail]
        serving = {t.tail for v in (self.old, self.new) for t in v.tours if t.mission == mission}
        others = sorted(self._others(tail, wing_wide=True), key=lambda other: other not in serving)
        decided = (
            own
            or _to_fit_in([other for other in others if other in serving], self._news)
            or self._decided_elsewhere(tail, others)
        )
        off_plan = _off_plan(max(0, self._over_plan[tail]), of_work=False)
        return decided or self._with_need(
            tail, off_plan or self._happened_to(others, self._longer_horizon())
        )

    def for_start(self, now: Stay, then: Stay) -> str:
        """Why a stay begins on another day of the same period."""
        aircraft, is_sooner = self.new.basis.aircraft[now.tail], now.start < then.start
        if not (self._for_all or self._news[now.tail]):
            if is_sooner and aircraft.in_phase_check and now.check == PHASE:
                return "it has flown its hours, and a dock is free"
            if then.start < self.new.basis.day and not (aircraft.in_phase_check or aircraft.away):
                return "it has not gone in yet"
        return self.for_move(now.tail, earlier=is_sooner)

    def for_end(self, now: Stay, then: Stay) -> str:
        """Why a stay that has begun, or keeps its first day, ends on another day."""
        if news := self._for_all or self._news[now.tail]:
            return news
        aircraft = self.new.basis.aircraft[now.tail]
        if _settings(self.old) != _settings(self.new):
            return "the wing's settings have changed"
        if now.check != PHASE:
            has_moved = now.start != then.start
            return (
                f"it left on {now.start}" if has_moved else f"its {now.check} has run past its days"
            )
        ahead = self._worked_over_plan(now.tail)
        in_step = (ahead > 0) == ((now.end or date.max) < (then.end or date.max))
        off_plan = _off_plan(ahead, of_work=True) if in_step else None
        shared = next(self._shared_news(aircraft.squadron), None)
        return shared or off_plan or "the work ahead of it in the station has changed"

    def _with_need(self, tail: str, cause: str) -> str:
        follows = self.new.previous_id == self.old.id and not self._for_all
        need = self.new.plan.why_entries_moved if follows and not self._orders[tail] else None
        return f"{cause}; {need}" if need else cause

    def _cause_of_move(self, tail: str, earlier: bool) -> str:
        """The likeliest cause. Flying off plan counts only if it pushes the same way."""
        ahead = self._over_plan[tail]
        off_plan = _off_plan(ahead, of_work=False) if (ahead > 0) == earlier else None
        if news := self._news[tail]:
            return news
        # A new pin forces entries to move, where a downtime may only take hours.
        pinned = {pin.tail for pin in self.new.basis.pins if pin not in self.old.basis.pins}
        others = sorted(self._others(tail, wing_wide=True), key=lambda other: other not in pinned)
        decided = self._decided_elsewhere(tail, others)
        if decided and off_plan:
            # A plan holds still under small deviations, so the decision is the likelier cause.
            return f"{decided}; also {off_plan}"
        return decided or off_plan or self._happened_to(others, self._longer_horizon())

    def for_hours(self, tail: str) -> str:
        """Why an aircraft's hours changed. Other squadrons count only through moved entries."""
        mates = self._others(tail, wing_wide=False)
        others = self._others(tail, wing_wide=any(map(self._entries_moved, [tail, *mates])))
        return (
            self._for_all
            or self._news[tail]
            or self._decided_elsewhere(tail, mates)
            or _to_fit_in(others, self._orders)
            or self._happened_to(mates)
        )

    def _entries_moved(self, tail: str) -> bool:
        return self._coming_entries(self.old, tail) != self._coming_entries(self.new, tail)

    def _coming_entries(self, version: PlanVersion, tail: str) -> set[date]:
        """The first days of its stays that lie within both plans' horizons."""
        first, last = self.new.basis.day, self.old.period(self.old.instance.periods).last_day
        return {stay.start for stay in version.stays_of(tail) if first <= stay.start <= last}

    def _new_orders(self, tail: str) -> Iterator[str]:
        old, new = self.old.basis, self.new.basis
        orders_then, orders_now = _orders(old, tail, new), _orders(new, tail, new)
        added = [order for order in orders_now if order not in orders_then]
        gone = [order for order in orders_then if order not in orders_now]
        yield from _orders_in_words(added, new.period.length)
        yield from (f"no longer {words}" for words in _orders_in_words(gone, new.period.length))

    def _own_news(self, tail: str) -> Iterator[str]:
        then, now = self.old.basis.aircraft[tail], self.new.basis.aircraft[tail]
        if now.squadron != then.squadron:
            yield f"moved to {now.squadron}"
        same_interval = is_same_interval(then, now) and now.available and then.available
        if same_interval and now.due != then.due:
            yield f"its check is now due on {now.due}"
        unexplained = then.residual_hours - now.residual_hours != now.flown - then.flown
        if now.extended > then.extended:
            yield f"extended by {hours_text(now.extended - then.extended)}"
        if now.balance_on != then.balance_on or (same_interval and unexplained):
            yield "its residual was set from its records"
        if now.capabilities != then.capabilities:
            yield "its capabilities have changed"
        planned = self.old.mission_on(tail, self.new.basis.day)
        if now.deployment and now.mission not in (then.mission, planned):
            yield f"deployed on {now.mission} on {now.deployment.day}"
        elif then.mission == planned != now.mission and planned in self.new.basis.missions:
            yield f"came back from {planned}"
        for name in restated(then, now, self.new.basis.programme):
            yield f"what is left to its {name} was set from its records"
        if now.away and now.away != then.away and not self._was_to_begin(tail, now.away):
            yield f"left for {now.away} on {now.away_since}"
        for name in self.new.basis.programme.visits:
            if now.times_done(name) > then.times_done(name) and not self._has_ended(tail, name):
                yield f"its {name} was done on {now.record_of(name).done_on}"
        is_grounded = then.available and now.grounded and now.in_phase_check
        if is_grounded and not self._was_to_begin(tail, PHASE):
            yield f"grounded on {now.grounded_on}"
        if now.releases == then.releases and now.in_phase_check and self._has_ended(tail, PHASE, 1):
            yield "it has not been released on its day"
        if now.beyond_estimate is not None:
            yield "its check has run past the estimate"
        if now.releases > then.releases and not self._has_ended(tail, PHASE):
            yield "released from its check"

    def _was_to_begin(self, tail: str, check: str) -> bool:
        """Whether the old plan had this stay begin by the next working day, which is no news."""
        stay = self.old.next_stay(self.old.basis.aircraft[tail], check)
        by = self.new.basis.working_days.first_from(self.new.basis.day + DAY)
        return bool(stay and stay.start <= by)

    def _has_ended(self, tail: str, check: str, days_ago: int = 0) -> bool:
        """Whether the old plan had this stay over by now, or by so many days ago."""
        stay = self.old.next_stay(self.old.basis.aircraft[tail], check)
        return bool(stay and stay.end and stay.end <= self.new.basis.day - days_ago * DAY)

    def _others(self, tail: str, *, wing_wide: bool) -> list[str]:
        """The other aircraft, those of its own squadron first."""
        squadron = self.new.basis.aircraft[tail].squadron
        others = [
            other
            for other in self._rows
            if other != tail and (wing_wide or self.new.basis.aircraft[other].squadron == squadron)
        ]
        return sorted(others, key=lambda other: self.new.basis.aircraft[other].squadron != squadron)

    def _decided_elsewhere(self, tail: str, others: Sequence[str]) -> str | None:
        shared = self._shared_news(self.new.basis.aircraft[tail].squadron)
        return next(shared, None) or _to_fit_in(others, self._orders)

    def _happened_to(self, others: Sequence[str], likelier: str | None = None) -> str:
        """The first cause that fits. `likelier` is tried before others' flying off plan."""
        if news := _to_fit_in(others, self._news) or likelier:
            return news
        other = max(others, key=lambda other: abs(self._over_plan[other]), default=None)
        if other and (off_plan := _off_plan(self._over_plan[other], of_work=False)):
            return f"to fit in with {other} ({off_plan})"
        return self._by_the_solver()

    def _shared_news(self, squadron: str) -> Iterator[str]:
        old, new = self.old.basis, self.new.basis
        planned_before = {figure.day for figure in old.station}
        known = {*old.requirements, *old.all_figures}
        own = [figure for figure in new.requirements if figure.squadron == squadron]
        figures: list[Requirement | Capacity] = [*own, *new.all_figures, *new.requirements]
        for figure in figures:
            is_comparable = (getattr(figure, "station", None) or "") in old.stations
            if figure.day in planned_before and is_comparable and figure not in known:
                yield f"now {describe(figure, new.period.length)}"
        yield from self._missions.values()
        yield from (
            f"{tail} has left the wing" for tail in old.aircraft if tail not in new.aircraft
        )
        yield from (
            f"{tail} has joined the wing" for tail in new.aircraft if tail not in old.aircraft
        )
        if _settings(self.old) != _settings(self.new):
            yield "the wing's settings have changed"

    def _longer_horizon(self) -> str | None:
        then, now = (each.period(each.instance.periods) for each in (self.old, self.new))
        return f"the plan now reaches {now.name}" if now > then else None

    def _by_the_solver(self) -> str:
        old, new, then, now = self.old, self.new, self.old.plan, self.new.plan
        if now.shortfall_hours < then.shortfall_hours:
            return f"it cuts the shortfall from {then.shortfall_hours} h to {now.shortfall_hours} h"
        if longer := self._longer_horizon():
            return longer
        if now.objective > then.objective:
            return f"it raises the objective from {then.objective:,.1f} to {now.objective:,.1f}"
        if new.basis.day > old.basis.day:
            return f"fewer days are left in {new.basis.period.name}"
        return f"planned again, by {now.method}"

    def _flown_over_plan(self, tail: str) -> Seconds:
        flown = self.new.basis.aircraft[tail].flown - self.old.basis.aircraft[tail].flown
        basis, stays = self.old.basis, self.old.stays_of(tail)

        def flies(day: date) -> bool:
            return day in basis.flying_days and not any(stay.covers(day) for stay in stays)

        return flown - self._due_by_now(self._rows[tail].flown, flies)

    def _worked_over_plan(self, tail: str) -> Seconds:
        then, now = self.old.basis.aircraft[tail], self.new.basis.aircraft[tail]
        if not (then.grounded and now.grounded):
            return 0
        basis, stays = self.old.basis, self.old.stays_of(tail)

        def works(day: date) -> bool:
            return day in basis.working_days and any(stay.covers(day) for stay in stays)

        done = then.residual_work - now.residual_work
        return done - self._due_by_now(self._rows[tail].worked, works)

    def _due_by_now(self, planned: Sequence[Tenths], counts: Callable[[date], bool]) -> Seconds:
        """The old plan's amounts up to the new plan's day, spread over the days that count."""
        due = 0
        for number, amount in enumerate(planned, 1):
            ahead = self.old.period(number).days_from(self.old.basis.day)
            if ahead[0] >= self.new.basis.day:
                break
            days = list(filter(counts, ahead)) or ahead
            due += amount * sum(day < self.new.basis.day for day in days) // len(days)
        return due * SECONDS_PER_TENTH


def _to_fit_in(others: Sequence[str], news: Mapping[str, str | None]) -> str | None:
    for other in others:
        if words := news[other]:
            # No brackets within brackets.
            aside = re.sub(r" \((.*)\)$", r", \1", words)
            return f"to fit in with {other} ({aside})"
    return None


def _off_plan(ahead: Seconds, of_work: bool) -> str | None:
    if abs(ahead) < NOTABLE:
        return None
    amount = hours_text(abs(ahead))
    if of_work:
        return f"its work is {amount} {'ahead of' if ahead > 0 else 'behind'} plan"
    return f"flew {amount} {'over' if ahead > 0 else 'under'} plan"


def _orders(basis: Basis, tail: str, now: Basis) -> list[Pinning | Downtime]:
    """An aircraft's pins and downtimes, less those that are simply over by `now`."""
    pins = (pin for pin in basis.pins if pin.day >= now.period.start)
    downtimes = (each for each in basis.downtimes if (each.last_day or now.day) >= now.day)
    orders: list[Pinning | Downtime] = [*pins, *downtimes]
    return [order for order in orders if order.tail == tail]


def _orders_in_words(orders: Sequence[Pinning | Downtime], length: PeriodLength) -> Iterator[str]:
    runs = pin_runs((order for order in orders if isinstance(order, Pinning)), length)
    yield from (pins_text(run, length) for run in runs)
    yield from (describe(order, length) for order in orders if isinstance(order, Downtime))


def _settings(version: PlanVersion) -> object:
    instance, basis = version.instance, version.basis
    days = basis.working_days, basis.flying_days, basis.daily_limits, instance.min_flight_hours
    limits = instance.max_flight_hours, instance.min_residual_hours, instance.min_residual_work
    checks = {squadron.check for squadron in instance.squadrons}
    programme = planning_settings(basis.programme), basis.reserves, instance.overdue_hours
    return limits, checks, programme, instance.tolerance, instance.weights, instance.docks[-1], days
