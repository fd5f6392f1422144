"""Rule 7: the dock limit."""

import numpy as np
from ortools.sat.python.cp_model import CpModel, IntVar

from planner.model.arrays import Flags
from planner.model.checks import LIFE, VISITS
from planner.solvers.cpsat.counts.expressions import Amount, total
from planner.solvers.cpsat.counts.group import Group
from planner.solvers.cpsat.counts.individual import Individual
from planner.solvers.cpsat.counts.visits import Visits
from planner.solvers.cpsat.counts.wing import WingModel
from planner.solvers.cpsat.rules.rule import Rule


def limit_docks(wing: WingModel) -> None:
    """Let no station hold more than its docks, unless none of them entered in this plan."""
    fleet = wing.fleet
    for station in np.unique(fleet.checks.station[:LIFE][fleet.binding.checks[:LIFE]]).tolist():
        for t in wing.periods:
            _limit(wing, station, t)


def _limit(wing: WingModel, station: int, t: int) -> None:
    """Apply the dock limit to one station as period `t` ends."""
    fleet, start, model = wing.fleet, wing.fleet.start, wing.model
    newly_away, still_away = _on_visits(wing, station, t)
    inside = total([*(group.grounded[t] for group in wing.groups_in(station)), *newly_away])
    docks = int(fleet.all_docks[t, station] - still_away.sum())
    from_the_start = (start.work > 0) & ~start.has_entered & (fleet.station == station)
    excess = int(from_the_start.sum()) - docks
    if excess <= 0 or start.has_entered[still_away].any():
        model.add(inside <= docks)
        return
    crowded = model.new_bool_var(f"crowded[{station},{t}]")
    model.add(inside <= docks + excess * crowded)
    for group in wing.groups:
        if fleet.station[group.members[0]] == station:
            own = int(from_the_start[group.members].sum())
            _admit_none_while_crowded(model, group, t, own, crowded)
    if newly_away:
        model.add(total(newly_away) == 0).only_enforce_if(crowded)


def _on_visits(wing: WingModel, station: int, t: int) -> tuple[list[Amount], Flags]:
    """Count each group's new visitors in a station after period `t`, and flag the old ones."""
    fleet, start = wing.fleet, wing.fleet.start
    here = (fleet.checks.station == station)[VISITS, 0] & fleet.binding.checks[VISITS].any(axis=1)
    groups = wing.everyone if here.any() else []
    newly = [Visits(fleet, group.members, group.starts).newly_away(here, t) for group in groups]
    return newly, np.pad(here, 1)[start.place] & (start.periods_away > t + 1)


def _admit_none_while_crowded(
    model: CpModel, group: Group, t: int, from_the_start: int, crowded: IntVar
) -> None:
    """Let only those grounded from the start be so after period `t`, if the station is crowded."""
    if isinstance(group, Individual) and from_the_start:
        is_out = model.new_bool_var(f"is_out[{group.name},{t}]")
        model.add(group.entries[t] == 0).only_enforce_if(crowded, ~is_out)
        model.add(group.grounded[t] == 0).only_enforce_if(crowded, is_out)
    else:
        model.add(group.grounded[t] <= from_the_start).only_enforce_if(crowded)
        model.add(group.entries.during(t) == 0).only_enforce_if(crowded)


RULE = Rule(on_wing=[limit_docks])
