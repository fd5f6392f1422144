"""Reading the stored plans, what changed between two, and the instance of the next."""

from dataclasses import asdict, dataclass
from datetime import date

from planner.days.by_periods import instance_holding
from planner.days.versions import PlanVersion
from planner.model.plan import Json
from planner.model.to_json import instance_to_json
from planner.reports.diff import Change, news_between, plan_changes
from planner.reports.missions.own import missions_json
from planner.words import one_of
from service.situation import numbered_plan, read_plan_today, read_situation
from service.wing import Wing


@dataclass(frozen=True, slots=True)
class PlanExcerpt:
    """A plan version, and the squadrons of it that were asked for."""

    version: PlanVersion
    squadrons: list[str]

    def to_json(self) -> Json:
        data = self.version.to_json()
        data["squadrons"] = [row for row in data["squadrons"] if row["name"] in self.squadrons]
        data["aircraft"] = [row for row in data["aircraft"] if row["squadron"] in self.squadrons]
        if len(self.squadrons) < len(self.version.plan.squadrons):
            data |= missions_json(self.version, self.squadrons[0])
        return data


@dataclass(frozen=True, slots=True)
class Comparison:
    old: PlanVersion
    new: PlanVersion
    changes: list[Change]
    # What the later plan knew and the earlier did not.
    news: list[str]

    def to_json(self) -> Json:
        rows = [asdict(change) | {"message": change.message} for change in self.changes]
        return {"old": self.old.id, "new": self.new.id, "changes": rows, "news": self.news}


def read_plan(
    wing: Wing, number: int | None = None, squadron: str | None = None, day: date | None = None
) -> PlanExcerpt:
    """By default the newest plan, which may await approval, for every squadron."""
    with wing.store.reading() as records:
        version = numbered_plan(records, number, wing.as_of(day))
    names = [each.name for each in version.plan.squadrons]
    return PlanExcerpt(
        version, names if squadron is None else [one_of(names, squadron, "squadron")]
    )


def plan_notices(
    wing: Wing, version: PlanVersion, squadron: str | None, day: date | None
) -> list[str]:
    """Say whether a plan is not in force, and how it is out of date."""
    with wing.store.reading() as records:
        return read_plan_today(records, version, wing.as_of(day)).notices(squadron)


def compare_plans(
    wing: Wing,
    old: int | None = None,
    new: int | None = None,
    squadron: str | None = None,
    day: date | None = None,
) -> Comparison:
    """By default the newest plan, against the last that went out before it."""
    with wing.store.reading() as records:
        after = numbered_plan(records, new, wing.as_of(day))
        before = numbered_plan(records, old or after.previous_id or after.id, wing.as_of(day))
    # Reasons are about what happened in between, so they only read forward in time.
    before, after = sorted((before, after), key=lambda each: (each.basis.day, each.id))
    names = {each.name for version in (before, after) for each in version.plan.squadrons}
    only = None if squadron is None else one_of(names, squadron, "squadron")
    return Comparison(
        before, after, plan_changes(before, after, only), news_between(before, after, only)
    )


def snapshot_json(wing: Wing, day: date | None = None) -> Json:
    """The instance that a replan would solve."""
    with wing.store.reading() as records:
        situation = read_situation(records, wing.as_of(day))
    return instance_to_json(instance_holding(situation.state, situation.rules, situation.baseline))
