"""A proposal is planned as a replan would plan it, from the plan in force, and kept to adopt."""

from collections.abc import Sequence
from dataclasses import replace

from planner.calendar.periods import AsOf
from planner.days.outlook import MOST_PERIODS
from planner.days.versions import PlanVersion, nothing_new
from planner.errors import InputError
from planner.model.plan import Method
from planner.reports.diff import plan_changes
from planner.solvers.progress import OnProgress
from planner.study.proposal import Proposal
from service.draft import Draft
from service.situation import read_situation
from service.wing import Wing
from storage.database.store import Records
from storage.ingest.proposals import record_proposal
from storage.what_ifs import Asking, WhatIf, WhatIfs

# The events of a plan that whoever weighs it must hear of.
WARNING_KINDS = "solver", "pin", "shortfall", "uncovered", "dip"


def try_proposal(
    wing: Wing,
    as_of: AsOf,
    proposal: Proposal,
    time_limit: float | None = None,
    on_progress: OnProgress | None = None,
    findings: Sequence[str] = (),
) -> WhatIf:
    """Plan the wing without a proposal and with it. The wing's records stay as they are."""
    method, seconds = wing.settings.solver.method, time_limit or wing.settings.solver.time_limit
    with wing.store.writing(keep=False) as records:
        as_it_is = Draft.of(records, read_situation(records, as_of))
        before = _plan_from_the_same_facts(records, as_it_is, method)
        record_proposal(records, wing.signature(), proposal)
        situation = read_situation(records, as_of)
        rules = replace(situation.rules, weights=proposal.weights or situation.rules.weights)
        changed = Draft.of(records, replace(situation, rules=rules))
    before = before or as_it_is.solved(method, seconds, on_progress)
    after = before if proposal.changes_nothing else changed.solved(method, seconds, on_progress)
    before, after = (
        draft.with_outlook(version, MOST_PERIODS)
        for draft, version in ((as_it_is, before), (changed, after))
    )
    in_force = as_it_is.situation.version
    events = (event.message for event in after.plan.events if event.kind in WARNING_KINDS)
    asking = Asking(
        proposal=proposal,
        who=wing.signature().who,
        at=wing.now(),
        method=method,
        seconds=seconds,
        starts_from=in_force.id if in_force else None,
        last_import=as_it_is.basis.last_import,
        moves=tuple(plan_changes(in_force or before, after)),
        warnings=(*events, *(note.message for note in after.date_notes)),
        findings=tuple(findings),
    )
    answered = WhatIf(None, asking, before, after)
    try:
        return WhatIfs(wing.home).keep(answered)
    except OSError:
        return answered


def try_again(
    wing: Wing,
    number: int,
    as_of: AsOf,
    time_limit: float | None = None,
    on_progress: OnProgress | None = None,
) -> WhatIf:
    """Plan a kept what-if's proposal on the wing as it is now, in the place of that what-if."""
    kept = WhatIfs(wing.home)
    old = kept.get(number)
    if wing.rules.period_of(as_of.day) != old.after.basis.period:
        asked_in = old.after.basis.period.name
        raise InputError(f"What-if {number} has the figures of {asked_in}. Ask it anew.")
    proposal = old.asking.proposal.on(as_of.day)
    with wing.store.reading() as records:
        serving = records.states.on(as_of).aircraft
    if gone := sorted(proposal.tails - serving.keys()):
        raise InputError(f"{gone[0]} is no longer in service under that tail. Ask it anew.")
    new = try_proposal(wing, as_of, proposal, time_limit, on_progress)
    if new.number:
        kept.drop(number)
    return new


def _plan_from_the_same_facts(records: Records, draft: Draft, method: Method) -> PlanVersion | None:
    """Return the plan in force, if planning the wing as it is would only make it again."""
    held = draft.situation.baseline
    if held is None or held.plan.solver_failed or records.runs.of_plan(held.id).method != method:
        return None
    return held if nothing_new(draft.basis, draft.instance, held) else None
