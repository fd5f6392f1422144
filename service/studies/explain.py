"""What limits the plan in force, found by planning again with more of each resource."""

from dataclasses import asdict, dataclass
from datetime import date

from planner.days.remade import problem_of
from planner.days.versions import PlanVersion
from planner.model.plan import Json, Plan
from planner.study.limits import RELIEFS, Remedy, remedies
from planner.study.problems import for_its_score
from planner.study.solving import planned
from service.situation import required_plan
from service.studies.measures import better, figures_json
from service.wing import Wing


@dataclass(frozen=True, slots=True)
class PlanLimits:
    version: PlanVersion
    # The best plan that was found with nothing changed, and every entry free to move.
    best: Plan
    # By the name of the relief.
    relieved: dict[str, Plan]
    remedies: list[Remedy]

    def to_json(self) -> Json:
        return {
            "plan": {"id": self.version.id} | figures_json(self.version.plan),
            "afresh": figures_json(self.best),
            "limits": [{"change": name} | figures_json(p) for name, p in self.relieved.items()],
            "remedies": list(map(asdict, self.remedies)),
        }


def explain_plan(wing: Wing, day: date | None, seconds: float) -> PlanLimits:
    """`seconds` is the time limit of each solve."""
    with wing.store.reading() as records:
        version = required_plan(records, wing.as_of(day))
    problem = for_its_score(problem_of(version, wing.recorded_rules()))
    again = planned(problem, seconds)
    # A plan that was made by periods is no plan by days, so nothing is measured from it.
    is_better = better(again, version.plan) or not version.basis.is_by_days
    best = again if is_better else version.plan
    relieved = {name: planned(each.applied_to(problem), seconds) for name, each in RELIEFS.items()}
    cures = remedies(problem, seconds) if best.shortfall_hours else []
    return PlanLimits(version, best, relieved, cures)
