"""A plan in the making: what it is read from, and the version that a solve makes of that."""

from dataclasses import dataclass, replace
from datetime import UTC, datetime
from typing import Self

from planner.days.basis import Basis
from planner.days.laid_out import stays_of
from planner.days.versions import PlanVersion
from planner.model.daily.problem import DayProblem
from planner.model.instance import Instance
from planner.model.plan import Event, Method
from planner.reports.alerts import cautions
from planner.reports.figures.year import FlyingYear
from planner.reports.reasons import NOW_BY_DAYS
from planner.snapshot.instance import next_instance
from planner.solvers.progress import OnProgress
from planner.solvers.solve_by_days import solve_by_days
from planner.study.causes.explained import explained
from planner.study.outlook.experience import Experience, learn
from planner.study.outlook.forecast import USUAL_PERIODS, outlook_of_plan
from service.situation import Situation
from storage.database.store import Records
from storage.logbook import read_logbook
from storage.this_year import tallies


@dataclass(frozen=True, slots=True)
class Draft:
    situation: Situation
    problem: DayProblem
    basis: Basis
    # The same wing by periods, from which a stored plan's pages read its settings.
    instance: Instance
    experience: Experience

    @classmethod
    def of(cls, records: Records, situation: Situation) -> Self:
        """Raises InputError if there is nothing to plan from."""
        state, rules, problem = situation.state, situation.rules, situation.problem()
        warnings = cautions(situation.alerts)
        logbook = read_logbook(records, situation.as_of)
        year = FlyingYear.of_results(state.period, rules.first_month)
        basis = replace(
            Basis.of(state, rules, problem.periods, situation.unconfirmed, warnings),
            this_year=tallies(records, state, year.first),
            fit_days=logbook.fit_days(year.first.start, state.day),
            last_import=records.imports.newest_id(),
            undone=situation.undone,
        )
        experience = learn(logbook, situation.as_of)
        return cls(situation, problem, basis, next_instance(state, rules), experience)

    def with_outlook(self, version: PlanVersion, periods: int = USUAL_PERIODS) -> PlanVersion:
        """Return a version of this draft with its outlook, which is stored with it."""
        outlook = outlook_of_plan(self.experience, self.situation.rules, version, periods)
        return replace(version, basis=replace(version.basis, outlook=outlook))

    def solved(self, method: Method, seconds: float, on_progress: OnProgress | None) -> PlanVersion:
        """The version that a replan would store. It has no number yet."""
        dated = solve_by_days(self.problem, method, seconds, on_progress)
        plan, held, published = dated.plan, self.situation.baseline, self.situation.version
        if held and not held.basis.is_by_days:
            upgrade = Event("stability", 1, f"Dates may have moved, because {NOW_BY_DAYS}.")
            plan = replace(plan, events=(upgrade, *plan.events))
        version = PlanVersion(
            id=0,
            made_at=datetime.now(UTC),
            basis=self.basis,
            instance=self.instance,
            plan=plan,
            previous_id=published.id if published else None,
            stays=stays_of(dated, self.basis, self.instance, held.stays if held else ()),
            spans=dated.tours,
        )
        state, rules = self.situation.state, self.situation.rules
        return explained(version, held, state, rules, seconds - plan.seconds)
