"""Rules 5 and 6: how much the station may work, and must."""

from planner.solvers.cpsat.counts.expressions import total
from planner.solvers.cpsat.counts.individual import Individual
from planner.solvers.cpsat.counts.wing import WingModel
from planner.solvers.cpsat.rules.rule import Rule

UNBOUNDED = 10**12


def limit_station_hours(wing: WingModel) -> None:
    """Hold the work of each station's squadrons to its hours in each period."""
    for station in wing.fleet.stations:
        groups = wing.groups_in(station)
        for t, hours in enumerate(wing.fleet.all_hours[:, station].tolist() if groups else ()):
            wing.model.add(total(group.worked[t] for group in groups) <= hours)


def never_idle_while_work_waits(wing: WingModel) -> None:
    """Apply rule 6 to the exact model. No other needs it: an earlier exit hardly ever harms."""
    for station in wing.fleet.stations if wing.exact else ():
        own = [
            one for one in wing.individuals if wing.fleet.station[one.variables.index] == station
        ]
        _never_idle(wing, station, own)


def _never_idle(wing: WingModel, station: int, each: list[Individual]) -> None:
    """Make one station work on these aircraft for all the hours that it can."""
    fleet, model = wing.fleet, wing.model
    for t, hours in enumerate(fleet.all_hours[:, station].tolist() if each else ()):
        waiting = [model.new_int_var(0, hours, f"waiting[{one.name},{t}]") for one in each]
        for one, can_take in zip(each, waiting, strict=True):
            cap = min(hours, int(fleet.work_cap[t, one.variables.index]))
            model.add_min_equality(can_take, [one.variables.work.left[t], cap])
        possible = model.new_int_var(0, hours, f"possible_work[{station},{t}]")
        excused = model.new_int_var(1, UNBOUNDED, f"excused_idling[{station},{t}]")
        model.add_min_equality(possible, [total(waiting), hours])
        grounded = total(one.grounded[t] for one in each)
        model.add_max_equality(excused, [1, fleet.instance.min_residual_work * grounded])
        model.add(possible - total(one.worked[t] for one in each) < excused)


HOURS = Rule(on_wing=[limit_station_hours])
NO_IDLING = Rule(on_wing=[never_idle_while_work_waits])
