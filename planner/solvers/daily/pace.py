"""Each aircraft has a pace at its even share, and a pace that it cannot pass."""

import numpy as np

from planner.model.arrays import AT_HOME, Ints
from planner.model.daily.fleet import PHASE_CHECK, DayFleet
from planner.model.daily.horizon import running_total
from planner.model.daily.problem import StayPin


class Pace:
    """This knows each aircraft's even share of each day, and the most that it can fly in any days.

    Its arrays are by day and aircraft. Those that end in `before` are running totals.
    """

    def __init__(self, fleet: DayFleet) -> None:
        self.fleet, horizon = fleet, fleet.horizon
        flying_days = np.maximum(1, horizon.by_period(horizon.flies))[:, None]
        usual = np.minimum((fleet.full / flying_days)[horizon.period_of], fleet.ceiling)
        is_fit = (fleet.day_cap > 0) & (fleet.life > fleet.spent) & (fleet.ordered == AT_HOME)
        share = (usual / np.maximum(1, fleet.by_squadron(is_fit)))[:, fleet.squadron] * is_fit
        # By aircraft: the calendar days that a phase check takes, and that an interval lasts.
        self.check_days = self._check_days()
        self.interval_days = fleet.interval[:, PHASE_CHECK] / np.maximum(share.mean(axis=0), 1e-3)
        # Those that are out of the docks fly the share of those that are in.
        in_dock = np.minimum(0.5, self.check_days / self.interval_days)
        self.share = share / (1 - in_dock)
        self.share_before = running_total(self.share)
        # What an aircraft of the wing flies on an average calendar day: the unit of many prices.
        on_missions = (fleet.wanted * fleet.mission_hours).sum() / fleet.days / fleet.size
        self.usual_day = max(1.0, float(self.share.mean() + on_missions))
        self.working_days_before: Ints = running_total(horizon.works)
        held = fleet.problem.published
        self.last_fixed_day = horizon.number(held.fixed_through) if held else -1
        self.published = fleet.missions_by_day(held.tours if held else ())
        self._cap_before: Ints = running_total(fleet.day_cap)
        self._whole: Ints = np.minimum(fleet.period_cap, horizon.by_period(fleet.day_cap))
        self._whole_before: Ints = running_total(self._whole)
        self._period_of = np.append(horizon.period_of, horizon.period_of[-1])

    def most(self, aircraft: Ints | int, first: Ints | int, stop: Ints | int) -> Ints:
        """Return the most that aircraft can fly at home from day `first` up to day `stop`."""
        edges, before = self.fleet.horizon.edges, self._cap_before
        first = np.minimum(first, self.fleet.days)
        stop = np.clip(stop, first, self.fleet.days)
        begins, ends = self._period_of[first], self._period_of[stop]
        head = before[np.minimum(stop, edges[begins + 1]), aircraft] - before[first, aircraft]
        tail = before[stop, aircraft] - before[edges[ends], aircraft]
        between = self._whole_before[ends, aircraft] - self._whole_before[begins + 1, aircraft]
        later = between + np.minimum(tail, self._whole[ends, aircraft])
        hours: Ints = np.minimum(head, self._whole[begins, aircraft]) + later * (ends > begins)
        return hours

    def _check_days(self) -> np.ndarray:
        """Estimate, for each aircraft, the calendar days that a phase check takes with no queue."""
        fleet = self.fleet
        hours = fleet.station_hours[fleet.station[:, PHASE_CHECK]]
        a_day = np.minimum(hours, fleet.pace[fleet.squadron]).mean(axis=1)
        sizes = [np.mean(each.checks[PHASE_CHECK].sizes) for each in fleet.problem.squadrons]
        needed = np.array(sizes)[fleet.squadron] / np.maximum(a_day, 1e-3)
        days: np.ndarray = np.minimum(needed, fleet.days)
        return days

    def is_within_reach(self, pin: StayPin) -> bool:
        """Whether an aircraft could be ready for its pinned stay, if it flew its most every day."""
        fleet, day = self.fleet, self.fleet.horizon.start_number(pin.day)
        place = aircraft, _ = fleet.index[pin.tail], fleet.check_names.index(pin.check)
        on_missions = fleet.mission_hours[:day].max(axis=1, initial=0).sum()
        most = self.most(aircraft, 0, day) + on_missions
        by_date = day >= fleet.opening_day(*place, int(fleet.first_due[place]))
        return bool(by_date or fleet.first_hours[place] - fleet.allowance[place] <= most)
