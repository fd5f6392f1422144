"""Rule 3: each squadron flies its full load, or dips into its band, or falls short."""

from ortools.sat.python.cp_model import IntVar

from planner.model.unflown import ALL_FLOWN
from planner.solvers.cpsat.counts.expressions import total
from planner.solvers.cpsat.counts.wing import WingModel
from planner.solvers.cpsat.rules.rule import Rule


def fly_the_requirement(wing: WingModel) -> None:
    """Hold each squadron within its band, and count what it leaves of its full load."""
    fleet, model = wing.fleet, wing.model
    for squadron, groups in enumerate(wing.squadrons):
        for t in wing.periods:
            full, most = int(fleet.full[t, squadron]), int(fleet.most[t, squadron])
            flown = total(group.flown[t] for group in groups)
            if wing.serving:
                # Not by `-=`, with which OR-Tools would change the group's own sum.
                flown = flown - wing.mission_hours(fleet.members(squadron), t)
            if wing.allowed == ALL_FLOWN:
                model.add_linear_constraint(flown, full, most)
            else:
                unflown = _unflown(wing, t, squadron)
                model.add(flown <= most)
                model.add(total([flown, *unflown]) >= full)


def limit_what_goes_unflown(wing: WingModel) -> None:
    """Hold the total shortfall and the total dip to what the model allows."""
    for amounts, most in zip((wing.short, wing.dips), wing.allowed or (), strict=False):
        if any(amounts):
            wing.model.add(total(map(total, amounts)) <= most)


def _unflown(wing: WingModel, t: int, squadron: int) -> list[IntVar]:
    """Add variables for a squadron's shortfall and dip in period `t`, where there may be any."""
    least, full = int(wing.fleet.least[t, squadron]), int(wing.fleet.full[t, squadron])
    unflown: list[IntVar] = []
    if wing.allowed is None or wing.allowed.shortfall:
        unflown.append(wing.model.new_int_var(0, least, f"shortfall[{squadron},{t}]"))
        wing.short[t].append(unflown[-1])
    if full > least:
        unflown.append(wing.model.new_int_var(0, full - least, f"dip[{squadron},{t}]"))
        wing.dips[t].append(unflown[-1])
    return unflown


RULE = Rule(on_wing=[fly_the_requirement, limit_what_goes_unflown])
