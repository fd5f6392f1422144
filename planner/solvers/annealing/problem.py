"""A fleet and a candidate plan in the plain arrays that compiled code takes.

Checks are numbered as in model/checks.py. Unlike elsewhere, the first axis of an array is the
aircraft or the squadron.
"""

from typing import NamedTuple

import numpy as np

from planner.model.arrays import AT_HOME, Flags, Ints
from planner.model.changes import change_weights, published_departures, published_missions
from planner.model.checks import NO_CHECK, PHASE_CHECK
from planner.model.deployments import Deployments, first_stays
from planner.model.fleet import Fleet
from planner.model.judge import Verdict
from planner.solvers.compiled import as_compiled

# In place of a check's index.
NONE, PHASE = NO_CHECK, PHASE_CHECK
# In place of a mission's index: it is at home, and flies nothing for the sake of a reserve.
SPARED = AT_HOME - 1


class CheckArrays(NamedTuple):
    """These are the terms of each check, and what is left to it, by aircraft and check."""

    applies: Flags
    # What is left at the start, and what a renewal gives.
    first_hours: Ints
    first_periods: Ints
    interval: Ints
    calendar: Ints
    early_hours: Ints
    early_periods: Ints
    station: Ints
    # How long a visit lasts.
    periods: Ints
    # With a further axis: the checks that this one renews, itself included.
    renews: Flags


class StationArrays(NamedTuple):
    """These are the stations' docks and hours, and the work that each aircraft brings."""

    # By period and station.
    docks: Ints
    hours: Ints
    # By aircraft, at the start: the check that it is in, and the work or the periods left of it.
    first_place: Ints
    first_work: Ints
    first_away: Ints
    has_entered: Flags
    # By aircraft and turn: the sizes of its next phase checks, which then go round.
    sizes: Ints
    phases: Ints
    work_cap: Ints
    min_work: int


class FlyingArrays(NamedTuple):
    """These are what each aircraft may fly at home, and what each squadron must."""

    edges: Ints
    # By aircraft and period.
    cap: Ints
    pinned_hours: Ints
    down_next: Flags
    # By squadron and period.
    least: Ints
    full: Ints
    most: Ints
    min_hours: int


class OrderArrays(NamedTuple):
    """These are the pinned and the published departures, by aircraft, period and check."""

    pinned: Flags
    barred: Flags
    published: Flags
    # By period: what it costs to move a published departure across its end.
    weights: Ints
    has_any: bool


class MissionArrays(NamedTuple):
    """These are the deployments. An axis of missions ends with places for SPARED and AT_HOME."""

    # Without any mission, reserve or cost of being overdue, the rest is not looked at.
    has_any: bool
    # By mission and period.
    wanted: Ints
    hours: Ints
    weight: Ints
    least_stay: Ints
    # By aircraft, mission and period: it suits, is under way and is within the aircraft's limits.
    allowed: Flags
    # By aircraft: the stay that began before the plan, and the periods that it must last through.
    inherited: Ints
    owed_from: Ints
    owed_until: Ints
    # By aircraft and period.
    pinned: Ints
    published: Ints
    # By aircraft and reserve, and by reserve and period.
    holds: Flags
    floor: Ints
    overdue_weight: int
    min_hours: int


class WingArrays(NamedTuple):
    """This is all that the compiled annealing knows of a wing."""

    checks: CheckArrays
    stations: StationArrays
    flying: FlyingArrays
    orders: OrderArrays
    missions: MissionArrays


class Decisions(NamedTuple):
    """These are what the annealing moves, by aircraft and period."""

    # The check that it leaves for as the period ends.
    departs: Ints
    # Periods by which a phase check falls back in the station's order. Index 0 is one under way.
    delay: Ints
    # Its mission, AT_HOME or SPARED.
    serves: Ints


class Consequences(NamedTuple):
    """These follow from the decisions, by aircraft and period or by squadron and period."""

    # The check that it is in at the start of each period, and after the last.
    place: Ints
    # The check that ends with the period.
    ends: Ints
    worked: Ints
    flown: Ints
    available: Ints
    bank: Ints
    # By squadron: what it gives each reserve in each period, one reserve after another.
    held: Ints
    # By squadron and one of the indexes below. The last row is for the wing as a whole.
    totals: Ints


class SquadronRows(NamedTuple):
    """These are the rows of one squadron's aircraft. All but the last two run over periods."""

    first: int
    departs: Ints
    ends: Ints
    place: Ints
    serves: Ints
    # At home, so none while it serves a mission or is spared.
    cap: Ints
    pinned_hours: Ints
    # It is in no station and past no date, at the start of each period and after the last.
    may_fly: Flags
    # A date allows its departure, whatever hours it has left.
    by_date: Flags
    # By check: the hours left to it, and those of them that its missions to come will take.
    left: Ints
    promised: Ints


# Hours by which rules are broken, broken pins, and the costs that energy.py weighs.
FAULT, BROKEN_PINS, SHORTFALL, DIP, WAITS, SURPLUS, DEVIATION, UNEVENNESS = range(8)


def problem_of(fleet: Fleet) -> WingArrays:
    """Copy a fleet into the arrays that the compiled annealing takes."""
    checks, start = fleet.checks, fleet.start
    turns = range(len(checks.sizes))
    return WingArrays(
        CheckArrays(
            applies=checks.applies.T.copy(),
            first_hours=as_compiled(start.hours_to.T),
            first_periods=as_compiled(start.periods_to.T),
            interval=as_compiled(checks.interval.T),
            calendar=as_compiled(checks.calendar.T),
            early_hours=as_compiled(checks.early_hours.T),
            early_periods=as_compiled(checks.early_periods.T),
            station=as_compiled(checks.station.T),
            periods=as_compiled(checks.periods.T),
            renews=np.moveaxis(checks.renews, -1, 0).copy(),
        ),
        StationArrays(
            docks=as_compiled(fleet.all_docks),
            hours=as_compiled(fleet.all_hours),
            first_place=as_compiled(start.place),
            first_work=as_compiled(start.work),
            first_away=as_compiled(start.periods_away),
            has_entered=start.has_entered.copy(),
            sizes=as_compiled(np.column_stack([checks.work_of(start.phase + n) for n in turns])),
            phases=as_compiled(checks.turns),
            work_cap=as_compiled(fleet.work_cap.T),
            min_work=fleet.min_work,
        ),
        FlyingArrays(
            edges=as_compiled(fleet.edges),
            cap=as_compiled(np.minimum(fleet.flight_cap, fleet.most[:, fleet.squadron]).T),
            pinned_hours=as_compiled(fleet.pinned_hours.T),
            down_next=fleet.down_next.T.copy(),
            least=as_compiled(fleet.least.T),
            full=as_compiled(fleet.full.T),
            most=as_compiled(fleet.most.T),
            min_hours=fleet.min_hours,
        ),
        OrderArrays(
            pinned=np.dstack([fleet.pinned_entry, fleet.pinned_visit]).swapaxes(0, 1).copy(),
            barred=np.dstack([fleet.barred_entry, fleet.barred_visit]).swapaxes(0, 1).copy(),
            published=published_departures(fleet).swapaxes(0, 1).copy(),
            weights=as_compiled(change_weights(fleet)),
            has_any=bool(
                fleet.instance.published or fleet.pinned_entry.any() or fleet.pinned_visit.any()
            ),
        ),
        _missions(fleet),
    )


def _missions(fleet: Fleet) -> MissionArrays:
    """Copy a fleet's deployments into arrays, which are never looked at if it has none."""
    deployments = fleet.deployments or Deployments.of(fleet.instance).window(0, fleet.periods)
    owed_from = np.maximum(0, (fleet.start.stays or first_stays(fleet.instance)).resumes_in)

    def by_mission(by_period_and_mission: Ints) -> Ints:
        return as_compiled(np.pad(by_period_and_mission.T, ((0, 2), (0, 0))))

    return MissionArrays(
        has_any=fleet.deployments is not None,
        wanted=by_mission(deployments.wanted),
        hours=by_mission(deployments.hours),
        weight=by_mission(deployments.weight),
        least_stay=as_compiled(np.append(deployments.least_stay, [1, 1])),
        allowed=np.pad(deployments.allowed, ((0, 0), (0, 2), (0, 0)), constant_values=True).copy(),
        inherited=as_compiled(deployments.inherited),
        owed_from=as_compiled(owed_from),
        owed_until=as_compiled(owed_from + deployments.inherited_owed),
        pinned=as_compiled(fleet.pinned_mission.T),
        published=as_compiled(published_missions(fleet).T),
        holds=deployments.holds.copy(),
        floor=as_compiled(deployments.floor.T),
        overdue_weight=deployments.overdue_weight,
        min_hours=fleet.min_hours,
    )


def decisions_of(departures: Flags, exits: Flags, missions: Ints, fleet: Fleet) -> Decisions:
    """Make decisions of arrays by period and aircraft. The stations keep the order of exits."""
    departs = as_compiled(np.where(departures.any(axis=2), departures.argmax(axis=2), NONE).T)
    delay = np.zeros((fleet.size, fleet.periods + 1), np.int64)
    for begins, aircraft in np.argwhere(np.vstack([fleet.start.work > 0, departures[..., PHASE]])):
        later = np.flatnonzero(exits[begins:, aircraft])
        delay[aircraft, begins] = later[0] if later.size else fleet.periods - begins
    return Decisions(departs, delay, as_compiled(missions.T))


def decisions_in(plan: Verdict, fleet: Fleet) -> Decisions:
    """Read the decisions out of a judged plan, for a run to start from."""
    missions = np.where(spared(plan, fleet), SPARED, plan.schedule.serves)
    return decisions_of(plan.departures_by_check(fleet), plan.exits, missions, fleet)


def spared(plan: Verdict, fleet: Fleet) -> Flags:
    """Flag, by period and aircraft, those in a reserve that could fly at home and do not."""
    in_a_reserve = fleet.deployments.holds.any(axis=1) if fleet.deployments else False
    can_fly = (plan.states.bank[:-1] > 0) & ~plan.schedule.deployed
    is_spared: Flags = in_a_reserve & can_fly & (plan.schedule.flown == 0)
    return is_spared


def empty_outcome(fleet: Fleet) -> Consequences:
    """Make room for the consequences of any decisions on this fleet."""

    def zeros(*shape: int) -> Ints:
        return np.zeros(shape, np.int64)

    by_aircraft, by_squadron = (fleet.size, fleet.periods), (fleet.squadrons, fleet.periods)
    return Consequences(
        place=zeros(fleet.size, fleet.periods + 1),
        ends=zeros(*by_aircraft),
        worked=zeros(*by_aircraft),
        flown=zeros(*by_aircraft),
        available=zeros(*by_squadron),
        bank=zeros(*by_squadron),
        held=zeros(fleet.squadrons, len(fleet.instance.reserves) * fleet.periods),
        totals=zeros(fleet.squadrons + 1, UNEVENNESS + 1),
    )
