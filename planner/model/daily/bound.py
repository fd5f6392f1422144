"""What no plan by days can beat, by arithmetic alone.

The bounds leave out the docks, the pins and the missions' days, so they are true but seldom tight.
"""

import numpy as np

from planner.model.arrays import NO_LIMIT, Ints
from planner.model.daily.fleet import PHASE_CHECK, DayFleet
from planner.model.daily.judge import DayVerdict, objective_of
from planner.model.objective import Measures
from planner.units import Tenths


def reach(fleet: DayFleet) -> Ints:
    """By period and squadron: how much of its requirement it could fly with nobody in a dock."""
    by_period = fleet.horizon.by_period
    most = np.minimum(fleet.period_cap, by_period(fleet.day_cap)) * (fleet.life > 0)
    in_its_days = np.minimum(by_period(fleet.ceiling), fleet.required)
    hours: Ints = np.minimum(fleet.by_squadron(most), in_its_days)
    return hours


def least_shortfall(fleet: DayFleet) -> Tenths:
    """What the squadrons cannot fly, and the missions lack, even with no aircraft in a dock."""
    most, has_life = reach(fleet), fleet.life > 0
    fit = (~fleet.down[:-1] & has_life).astype(np.int64) @ fleet.suits
    missing = np.maximum(0, fleet.wanted - fit) * fleet.mission_hours
    return int(np.maximum(0, fleet.least - most).sum() + missing.sum())


def best_objective(plan: DayVerdict) -> float:
    """No plan that leaves no more hours unflown than this one has a higher objective."""
    fleet = plan.fleet
    ends = fleet.horizon.edges[1:]
    available = fleet.by_squadron(~fleet.down[ends] & (fleet.life > fleet.spent))
    hours, interval = fleet.first_hours[:, PHASE_CHECK], fleet.interval[:, PHASE_CHECK]
    fullest = fleet.by_squadron(np.minimum(np.maximum(hours, interval), fleet.life))
    longest = np.array([interval[fleet.members(q)].max(initial=0) for q in range(len(fullest))])
    required, unflown = fleet.full.cumsum(axis=0), plan.unflown.total
    first = fleet.by_squadron(hours)
    own, by_visits = _most_checks(fleet), _most_renewals_by_visits(fleet)
    banks = np.minimum(
        first - np.maximum(0, required - unflown) + longest * (own + by_visits), fullest
    )
    checks = np.minimum(own.sum(axis=1), _most_checks_by_the_stations(fleet))
    gained = longest.max() * (checks + by_visits.sum(axis=1))
    wing = first.sum() - np.maximum(0, required.sum(axis=1) - unflown) + gained
    wing_bank = max(0, int(np.minimum(wing, banks.sum(axis=1)).min()))
    squadron_bank = min(max(0, int(banks.min())), wing_bank // len(fullest))
    lows = int(available.sum(axis=1).min()), wing_bank, int(available.min()), squadron_bank
    return objective_of(fleet, Measures(*lows))


def _most_checks(fleet: DayFleet) -> Ints:
    """By period and squadron: the phase checks that it could have flown its aircraft to by then."""
    on_missions = fleet.horizon.by_period(fleet.mission_hours).sum(axis=1)[:, None] * fleet.size
    flown = (fleet.most + on_missions).cumsum(axis=0)
    counts = np.zeros_like(flown)
    for squadron in range(counts.shape[1]):
        members = fleet.members(squadron)
        if members.start == members.stop:
            continue
        check, allowance = (
            fleet.check(members.start, PHASE_CHECK),
            fleet.allowance[members.start, 0],
        )
        is_dated = fleet.first_due[members, PHASE_CHECK] < NO_LIMIT
        again = int(fleet.interval[members.start, PHASE_CHECK] - allowance)
        if check.interval_days or check.interval_months or again <= 0:
            counts[:, squadron] = fleet.days * fleet.size
            continue
        needs = np.maximum(0, fleet.first_hours[members, PHASE_CHECK] - allowance) * ~is_dated
        needs = np.sort(needs[needs < again]).cumsum()
        firsts = np.searchsorted(needs, flown[:, squadron], side="right")
        counts[:, squadron] = firsts + (flown[:, squadron] - np.append(0, needs)[firsts]) // again
    checks: Ints = counts
    return checks


def _most_checks_by_the_stations(fleet: DayFleet) -> Ints:
    """By period: the phase checks that the stations have had the hours for."""
    hours = fleet.horizon.by_period(fleet.station_hours.sum(axis=0)).cumsum()
    least = min(min(each.checks[PHASE_CHECK].sizes) for each in fleet.problem.squadrons)
    begun = sum(0 < each.work < least for each in fleet.aircraft)
    checks: Ints = begun + (hours / least + 1e-6).astype(np.int64)
    return checks


def _most_renewals_by_visits(fleet: DayFleet) -> Ints:
    """By period and squadron: the visits that could have ended, and renewed a phase check."""
    ends = fleet.horizon.edges[1:]
    counts = np.zeros((len(ends), fleet.size), np.int64)
    for aircraft, visit in np.argwhere(fleet.renews[:, :, PHASE_CHECK] & fleet.applies).tolist():
        if visit != PHASE_CHECK:
            is_away = fleet.aircraft[aircraft].under_way is not None
            counts[:, aircraft] += ends // fleet.check(aircraft, visit).duration_days + is_away
    return fleet.by_squadron(counts)
