"""The rules that every plan obeys, numbered as in docs/model.md. The judge applies them all."""

from planner.model.rules import (
    docks,
    early_entry,
    flying,
    least_residuals,
    missions,
    station,
    visits,
)
from planner.model.rules.replay import Rule

# Every method has these built in, so a plan that breaks one shows a bug.
BUILT_IN: tuple[Rule, ...] = (
    flying.within_each_aircrafts_hours,
    flying.within_the_tolerance,
    early_entry.within_the_allowance,
    station.within_each_aircrafts_work,
    station.within_its_hours,
    station.never_idle_while_work_waits,
    docks.no_more_grounded_than_docks,
    least_residuals.no_residual_below_its_minimum,
    visits.only_when_due_and_in_no_station,
    visits.no_entry_while_away,
    missions.served_by_able_aircraft,
    missions.no_stay_cut_short,
)
# List a new rule here. The methods ask the judge about these, and drop what it refuses.
FURTHER: list[Rule] = []
