"""The plan that a replan holds on to: the last that went out, unless it rests on a mistake."""

from datetime import date

from planner.days.versions import PlanVersion
from storage.database.imports import Import
from storage.database.store import Records

# A plan from before a mistake is gone back to only if it is at most this many periods old.
OLDEST_BASELINE = 1


def mistakes_in(records: Records, version: PlanVersion) -> list[Import]:
    """The imports that a plan was made from, and that have been undone since."""

    def knew(each: Import) -> bool:
        last = version.basis.last_import
        return each.at <= version.made_at if last is None else each.id <= last

    return [undone for undone, undo in records.imports.undone() if knew(undone) and not knew(undo)]


def baseline(records: Records, published: PlanVersion, day: date) -> PlanVersion:
    """The newest published plan with no mistake in it, if one is recent enough."""
    version: PlanVersion | None = published
    oldest = records.rules.period_of(day) + -OLDEST_BASELINE
    while version and mistakes_in(records, version):
        earlier = records.plans.id_published(day, before=version.id)
        version = records.plans.get(earlier) if earlier else None
        if version and version.basis.period < oldest:
            return published
    return version or published
