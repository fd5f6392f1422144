"""Rules 13 to 15: missions. A pool only counts who serves each, and knows no least stay."""

from collections.abc import Iterator

import numpy as np

from planner.model.arrays import AT_HOME
from planner.model.deployments import Deployments
from planner.solvers.cpsat.counts.expressions import Amount, total
from planner.solvers.cpsat.counts.group import Group
from planner.solvers.cpsat.counts.individual import Individual
from planner.solvers.cpsat.counts.wing import WingModel
from planner.solvers.cpsat.rules.rule import Rule


def serve_missions(wing: WingModel) -> None:
    """Add how many of each group serve each mission, with their hours and their least stays."""
    if not (deployments := wing.fleet.deployments):
        return
    allowed = deployments.allowed
    for group in wing.groups:
        able = allowed[group.members].sum(axis=0)
        wing.serving[group.members[0]] = {
            mission: [
                wing.model.new_int_var(0, most, f"serving[{group.name},{mission},{t}]")
                if most
                else 0
                for t, most in enumerate(able[mission].tolist())
            ]
            for mission in np.flatnonzero(able.any(axis=1)).tolist()
        }
        _fly_at_home_or_on_one_mission(wing, group)
    for one in wing.individuals:
        _stay_long_enough(wing, deployments, one)
        _keep_the_stays_under_way(wing, deployments, one)


def count_missing_tails(wing: WingModel) -> None:
    """Add each tail that a mission lacks to the shortfall."""
    if not (deployments := wing.fleet.deployments):
        return
    for t, mission in np.argwhere(deployments.wanted).tolist():
        wanted = int(deployments.wanted[t, mission])
        missing = wing.model.new_int_var(0, wanted, f"missing[{mission},{t}]")
        serving = (each[mission][t] for each in wing.serving.values() if mission in each)
        wing.model.add(missing + total(serving) >= wanted)
        wing.short[t].append(int(deployments.weight[t, mission]) * missing)


def _fly_at_home_or_on_one_mission(wing: WingModel, group: Group) -> None:
    """Let only a group's available aircraft deploy, and only the others fly at home."""
    fleet, members, serving = wing.fleet, group.members, wing.serving[group.members[0]]
    for t in wing.periods:
        deployed = total(tails[t] for tails in serving.values())
        at_home = group.flown[t] - wing.mission_hours(members[:1], t)
        can_fly = group.available[t - 1] if t else int(fleet.start.in_date[members].sum())
        wing.model.add(deployed <= can_fly)
        wing.model.add(at_home >= 0)
        wing.model.add(
            at_home <= int(fleet.flight_cap[t, members].max()) * (len(members) - deployed)
        )


def _stay_long_enough(wing: WingModel, deployments: Deployments, one: Individual) -> None:
    """Make each stay that an aircraft begins last its least periods."""
    stays, aircraft = wing.fleet.start.stays, one.variables.index
    assert stays
    for mission, serves in wing.serving[aircraft].items():
        resumes = stays.resumes_in[aircraft] if deployments.inherited[aircraft] == mission else -1
        for t in wing.periods:
            if isinstance(serves[t], int) or t == resumes:
                continue
            begins = serves[t] - (serves[t - 1] if t else int(stays.mission[aircraft] == mission))
            for later in serves[t + 1 : t + deployments.least_stay[mission]]:
                wing.model.add(begins <= later)


def _keep_the_stays_under_way(wing: WingModel, deployments: Deployments, one: Individual) -> None:
    """Hold an aircraft on a stay that began before this window, for as long as rule 14 says."""
    stays, aircraft = wing.fleet.start.stays, one.variables.index
    assert stays
    under_way = [(stays.mission[aircraft], 0, stays.owed[aircraft], stays.is_inherited[aircraft])]
    if (first := stays.resumes_in[aircraft]) >= 0:
        owed = deployments.inherited_owed[aircraft]
        under_way.append((deployments.inherited[aircraft], first, owed, np.True_))
    for mission, first, owed, is_inherited in under_way:
        serves = wing.serving[aircraft].get(mission, [0] * len(wing.periods))
        for t in wing.periods[first : first + owed] if mission != AT_HOME else ():
            if is_inherited and isinstance(serves[t], int):
                break
            hours = max(1, int(deployments.hours[t, mission]))
            excuses = list(_cannot_fly(wing, one, t, hours)) if is_inherited else []
            wing.model.add(total([serves[t], *excuses]) >= (serves[t - 1] if t > first else 1))


def _cannot_fly(wing: WingModel, one: Individual, t: int, hours: int) -> Iterator[Amount]:
    """Yield flags, each of which is set only if the aircraft cannot fly these hours in `t`."""
    yield from (flags[t] for flags in (one.away, *one.overdue))
    for limit, left in enumerate(one.left):
        yield (lacks := wing.model.new_bool_var(f"lacks_hours[{one.name},{limit},{t}]"))
        least = hours + (wing.fleet.min_hours if limit == 0 else 0)
        wing.model.add(total([left[t]]) < least).only_enforce_if(lacks)
        if wing.exact:
            # It may be flown out. The judge excuses that, so a bound must too.
            wing.model.add(total([left[t]]) != hours).only_enforce_if(lacks)


RULE = Rule(on_wing=[serve_missions, count_missing_tails])
