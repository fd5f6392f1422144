"""One aircraft's duties are variables inside a window of days, and constants outside it.

Quick checks take no slot and no day, so they are left out here, and added to each solution.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

from planner.model.sorties import costs
from planner.model.sorties.judge import SortieJudge
from planner.model.sorties.problem import Duties, LimitLeft, LineJob
from planner.model.sorties.walk import may_start
from planner.solvers.sorties.terms import ONE, ZERO, Term, TermModel, fixed, total


@dataclass(frozen=True, slots=True)
class Room:
    """This is what the aircraft outside a window leave to those in it."""

    days: range
    # By go, by squadron and day, and by day.
    seats: list[int]
    spares: dict[tuple[str, int], int]
    slots: dict[int, int]


class TailModel:
    """This holds one aircraft's variables, adds its rules to a model, and sums its own costs."""

    def __init__(
        self, terms: TermModel, judge: SortieJudge, index: int, now: Duties, room: Room
    ) -> None:
        self.terms, self.problem, self.now, self.room = terms, judge.problem, now, room
        self.aircraft = aircraft = self.problem.aircraft[index]
        self.flies, self.stands_by = self._goes(), self._spare_days()
        self._on_day: dict[int, list[int]] = defaultdict(list)
        for go in self.flies:
            self._on_day[self.problem.goes[go].day].append(go)
        self._use = {unit: self._daily_use(unit) for unit in ("minutes", "landings")}
        before = self.problem.published[index] if self.problem.published else Duties()
        self.jobs = self._jobs(before)
        self.in_check = self._days_in_check()
        self.slot = {d: t for d, t in self.in_check.items() if aircraft.absences.get(d) != "stay"}
        for day in room.days:
            self._limit_day(day)
        self._keep_after_window()
        fixes = (self.flies.get(go, ZERO) * -judge.fix_price for go in sorted(aircraft.fixed_goes))
        self.cost = total([self._keep_limits(), *self._own_costs(), *self._changes(before), *fixes])

    def _goes(self) -> dict[int, Term]:
        """Express whether the aircraft flies each go. Outside the window, it stays as it is."""
        problem, aircraft = self.problem, self.aircraft
        kept = (go for go in self.now.goes if problem.goes[go].day not in self.room.days)
        flies = dict.fromkeys(sorted({*kept, *aircraft.flown_goes}), ONE)
        for day in self.room.days:
            for go in () if day in aircraft.absences else self._goes_of(day):
                is_fit = set(problem.goes[go].needs) <= set(aircraft.has)
                if go not in flies and is_fit and self.room.seats[go]:
                    flies[go] = self.terms.new(go in self.now.goes)
        return flies

    def _goes_of(self, day: int) -> list[int]:
        """Return the goes that the aircraft's squadron has on a day."""
        return self.problem.goes_on.get((self.aircraft.squadron, day), [])

    def _spare_days(self) -> dict[int, Term]:
        """Express whether the aircraft is a spare on each day."""
        aircraft, room = self.aircraft, self.room
        stands_by = {day: ONE for day in sorted(self.now.spare_days) if day not in room.days}
        for day in room.days:
            is_free = day not in aircraft.absences and (day or not aircraft.flown_minutes)
            if is_free and room.spares.get((aircraft.squadron, day)):
                stands_by[day] = self.terms.new(day in self.now.spare_days)
        return stands_by

    def _daily_use(self, unit: str) -> list[Term]:
        """Return the minutes or landings of each day, without those that are flown already."""
        goes, flown = self.problem.goes, self.aircraft.flown_goes
        return [
            total(self.flies[g] * getattr(goes[g], unit) for g in self._on_day[d] if g not in flown)
            for d in range(self.problem.days)
        ]

    def _jobs(self, before: Duties) -> dict[LineJob, Term]:
        """Express whether the aircraft has each job that takes days on the line."""
        problem, aircraft, room = self.problem, self.aircraft, self.room
        long = {job for job in self.now.jobs if problem.checks[job.check].line_days}
        kept = {job for job in long if job.start not in room.days} | aircraft.fixed_jobs
        jobs = dict.fromkeys(sorted(kept), ONE)
        for name in aircraft.checks:
            if not problem.checks[name].line_days:
                continue
            first = self._first_useful_day(name)
            for day in room.days:
                job = LineJob(day, name)
                is_idle = day in aircraft.absences and first < problem.days
                is_useful = day >= first or is_idle or job in long or job in before.jobs
                if is_useful and job not in jobs and self._has_room(job):
                    jobs[job] = self.terms.new(job in long)
        return jobs

    def _first_useful_day(self, check: str) -> int:
        """Return the first day on which a check could be half used, if it can fall due at all."""
        days, reserve = self.problem.days, self.problem.reserves[self.aircraft.squadron]
        first = days
        for allowance in (each for each in self.aircraft.allowances if each.check == check):
            use = [ONE] * days if allowance.unit == "days" else self._use[allowance.unit]
            left = allowance.left
            if left - sum(each.high for each in use) >= getattr(reserve, allowance.unit):
                continue
            for day in range(first):
                if left <= allowance.interval // 2 + use[day].high:
                    first = day
                    break
                left -= use[day].high
        return first

    def _has_room(self, job: LineJob) -> bool:
        """Say whether the aircraft may begin a job, and the line has a slot on all its days."""
        problem, aircraft = self.problem, self.aircraft
        if (job.start == 0 and aircraft.flown_minutes) or not may_start(problem, aircraft, job):
            return False
        days = problem.slot_days(aircraft, frozenset([job]))
        return all(self.room.slots.get(day, problem.slots) > 0 for day in days)

    def _days_in_check(self) -> dict[int, Term]:
        """Return whether a job holds the aircraft on each day. Several at once share the day."""
        by_day: dict[int, dict[str, list[Term]]] = defaultdict(lambda: defaultdict(list))
        for job, term in self.jobs.items():
            for day in self.problem.days_held(job):
                by_day[day][job.check].append(term)
        in_check = {}
        for day, by_check in sorted(by_day.items()):
            held = [total(terms) for terms in by_check.values()]
            if any(term.low for term in held):
                in_check[day] = ONE
            elif len(held) == 1 and held[0].high == 1:
                in_check[day] = held[0]
            else:
                in_check[day] = self.terms.new(max(term.now for term in held))
                for term in held:
                    self.terms.at_most(term - in_check[day], 0)
        return in_check

    def _limit_day(self, day: int) -> None:
        """Let it do one thing at a time on a day, and keep to the most that a day may have."""
        problem, aircraft, goes = self.problem, self.aircraft, self.problem.goes
        ground = self.in_check.get(day, ZERO) + self.stands_by.get(day, ZERO)
        self.terms.at_most(ground, 1)
        for go in self._on_day[day]:
            start = goes[go].start
            airborne = (g for g in self._on_day[day] if goes[g].start <= start)
            busy = total(self.flies[g] for g in airborne if start < problem.ready_at(goes[g]))
            self.terms.at_most(busy + ground, max(1, busy.low))
            for other in (*self._on_day[day - 1], *self._on_day[day + 1]):
                if problem.clash(goes[go], goes[other]):
                    self.terms.at_most(self.flies[go] + self.flies[other], 1)
        flown = aircraft.flown_minutes if day == 0 else 0
        self.terms.at_most(self._use["minutes"][day], max(0, problem.most_minutes - flown))
        for allowance in filter(self._is_quick, aircraft.allowances):
            most = max(0, allowance.left) if flown else allowance.interval
            if allowance.unit != "days":
                self.terms.at_most(self._demand(allowance, day), most)
            elif not most:
                self.terms.at_most(self._use["minutes"][day], 0)

    def _keep_after_window(self) -> None:
        """Keep a job that starts in the window from running into the duties after it."""
        for day, held in self.in_check.items():
            if day >= self.room.days.stop and (self._on_day[day] or day in self.stands_by):
                self.terms.at_most(held, 0)

    def _is_quick(self, allowance: LimitLeft) -> bool:
        """Say whether a limit is renewed by a check that takes no day on the line."""
        check = self.problem.checks.get(allowance.check)
        return check is not None and not check.line_days

    def _demand(self, allowance: LimitLeft, day: int) -> Term:
        """Return what must be left of an allowance on a day, for its flying or to be a spare."""
        use = self._use[allowance.unit][day]
        if day not in self.stands_by:
            return use
        need = self.problem.spare_needs[self.aircraft.squadron, day]
        longest: int = getattr(need, allowance.unit)
        return use + self.stands_by[day] * longest

    def _keep_limits(self) -> Term:
        """Keep every limit that a quick check cannot renew, and price the one that is near."""
        imminent = []
        for allowance in self.aircraft.allowances:
            if not self._is_quick(allowance):
                keep = self._keep_date if allowance.unit == "days" else self._keep_count
                price = costs.imminent_price(self.problem, allowance.check)
                imminent.append(keep(allowance, self._renewals(allowance), price > 0) * price)
        return self.terms.highest(imminent)

    def _renewals(self, allowance: LimitLeft) -> dict[int, Term]:
        """Return whether an allowance is renewed at the end of each day, the last for any later."""
        problem, found = self.problem, defaultdict[int, Term](lambda: ZERO)
        for job, term in self.jobs.items():
            check = problem.checks[job.check]
            if allowance.check in check.renews:
                day = problem.last_day(job) if check.line_days else job.start - 1
                found[min(day, problem.days - 1)] += term
        for day, checks in self.aircraft.renewals.items():
            if allowance.check in checks:
                found[day] += ONE
        return dict(found)

    def _keep_count(self, allowance: LimitLeft, renewals: dict[int, Term], is_priced: bool) -> Term:
        """Keep a limit in minutes or landings, and return whether it is imminent at the end."""
        problem, use = self.problem, self._use[allowance.unit]
        reserve = getattr(problem.reserves[self.aircraft.squadron], allowance.unit)
        # More than can still be used is of no account, and leaving it out tightens the relaxation.
        usable = sum(each.high for each in use) + reserve
        if allowance.left >= usable:
            return ZERO
        interval = allowance.interval
        if allowance.repays_overrun and -interval < allowance.left < 0:
            interval += allowance.left
        left = fixed(interval if -1 in renewals else max(0, allowance.left))
        for day in range(problem.days):
            if (demand := self._demand(allowance, day)).high:
                self.terms.at_most(demand - left, 0)
            left, usable = left - use[day], usable - use[day].high
            if renewal := renewals.get(day):
                full = min(interval, usable)
                if renewal.low:
                    left = fixed(full)
                elif left.low < full:
                    most = left + renewal * (full - max(0, left.low))
                    left = self.terms.new(most.now, max(0, left.low), full)
                    self.terms.at_most(left - most, 0)
        if not is_priced or left.low >= reserve:
            return ZERO
        is_near = self.terms.new(left.now < reserve)
        self.terms.at_most(left * -1 - is_near * reserve, -reserve)
        return is_near

    def _keep_date(self, allowance: LimitLeft, renewals: dict[int, Term], is_priced: bool) -> Term:
        """Keep a limit in days, and return whether it is imminent at the end."""

        def cover(day: int) -> Term:
            since = day - allowance.interval
            return total(term for last, term in renewals.items() if since < last < day)

        days = self.problem.days
        for day in range(max(0, allowance.left), days):
            duties = [
                *map(self.flies.__getitem__, self._on_day[day]),
                self.stands_by.get(day, ZERO),
            ]
            if not (renewed := cover(day)).low:
                for duty in duties:
                    if duty.parts or (duty.low and day):
                        self.terms.at_most(duty - renewed, 0)
        is_near = is_priced and allowance.left <= days
        return self.terms.highest([ONE - cover(days)]) if is_near else ZERO

    def _own_costs(self) -> Iterator[Term]:
        """Yield the costs that rest on this aircraft alone, such as its jobs and its line days."""
        problem, aircraft = self.problem, self.aircraft
        for job, term in self.jobs.items():
            yield term * costs.job_price(problem, aircraft, job)
        yield from (t * costs.LINE_DAY for d, t in self.slot.items() if d in problem.line_places)
        for day in aircraft.milestones:
            ahead = total(self._use["minutes"][: day + 1]) - fixed(aircraft.pace[day])
            yield self.terms.highest([ahead, ahead * -1]) * costs.OFF_PACE

    def _changes(self, before: Duties) -> Iterator[Term]:
        """Yield a credit for each published duty that is kept, and a price for each new job."""
        problem = self.problem
        for go in sorted(before.goes & self.flies.keys()):
            yield self.flies[go] * -costs.change_price(problem, problem.goes[go].day)
        for day in sorted(before.spare_days & self.stands_by.keys()):
            yield self.stands_by[day] * -costs.spare_change_price(day)
        for job, term in self.jobs.items():
            price = costs.change_price(problem, job.start)
            yield term * (-price if job in before.jobs else price)
