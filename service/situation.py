"""The live wing at one moment, as the dashboard, the pages and the next replan all see it."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import date, datetime
from typing import get_args

from planner.calendar.periods import AsOf
from planner.days.held import tonights_problem
from planner.days.presumed import with_returns, with_write_offs
from planner.days.versions import PlanVersion
from planner.errors import InputError
from planner.ledger.rules import WingRules
from planner.ledger.state import WingState
from planner.model.daily.problem import DayProblem
from planner.reports.alerts import Alert, AlertKind, unconfirmed_since, wing_alerts
from planner.reports.due.alerts import close_items
from planner.reports.due.items import DueItem
from planner.reports.figures.wing_view import WingView
from planner.reports.outlook.night import NightOutlook
from service.night.alerts import night_alerts
from service.schedules.alerts import schedule_alerts
from storage.baseline import baseline, mistakes_in
from storage.beginning import not_begun_text
from storage.database.daemon import DaemonState as DaemonState
from storage.database.runs import Run
from storage.database.store import Records


@dataclass(frozen=True, slots=True)
class Situation:
    rules: WingRules
    state: WingState
    # The most urgent first.
    alerts: list[Alert]
    # By squadron: the day since which its hours are unconfirmed.
    unconfirmed: Mapping[str, date]
    version: PlanVersion | None
    # The last replan that ended, well or not.
    last_run: Run | None
    daemon: DaemonState
    # The last plan that went out. It is not `version` while that awaits approval.
    published: PlanVersion | None
    # The plan that a replan holds on to, and the undone imports that the published one rests on.
    baseline: PlanVersion | None
    undone: tuple[str, ...]
    # The named checks that are overdue, close or unknown, soonest first.
    close: list[DueItem]
    view: WingView
    as_of: AsOf
    # That of the newest plan, which may be out of date or await approval.
    outlook: NightOutlook | None

    def problem(self) -> DayProblem:
        """What a replan would solve."""
        return tonights_problem(self.state, self.rules, self.baseline)


def read_situation(records: Records, as_of: AsOf, now: datetime | None = None) -> Situation:
    """Read the wing. With `now`, also alert on a silent daemon and a missed night."""
    rules, refused = records.rules, records.imports.refused_files()
    version = plan_in_force(records, as_of)
    published = _published(records, version)
    # Before any plan is approved, each holds on to the one before it all the same.
    held = baseline(records, published, as_of.day) if published else version
    state = with_returns(with_write_offs(records.states.on(as_of), rules, held), held)
    alerts = night_alerts(records, now)
    if not state.aircraft and (begins := not_begun_text(records, as_of.day)):
        alerts.insert(0, Alert("not_begun", begins))
    view = replace(WingView.live(state, rules, version), schedule=records.schedules.in_force(as_of))
    close = close_items(view, None, rules.due_warning_days)
    outlook = NightOutlook.of(version, state, rules, records.imports.newest_id())
    alerts += wing_alerts(state, rules, refused, version, _undone(records, version), close, outlook)
    alerts += schedule_alerts(records, state, view.schedule, published or version)
    alerts.sort(key=lambda alert: get_args(AlertKind).index(alert.kind))
    return Situation(
        rules=rules,
        state=state,
        alerts=alerts,
        unconfirmed=unconfirmed_since(state, rules, refused),
        version=version,
        last_run=records.runs.last_ended(),
        daemon=records.daemon.state(),
        published=published,
        baseline=held,
        undone=_undone(records, published),
        close=close,
        view=view,
        as_of=as_of,
        outlook=outlook,
    )


def _published(records: Records, in_force: PlanVersion | None) -> PlanVersion | None:
    if in_force is None or in_force.decision is None or in_force.decision.state == "approved":
        return in_force
    plan_id = records.plans.id_published(in_force.basis.day)
    return records.plans.get(plan_id) if plan_id else None


def _undone(records: Records, version: PlanVersion | None) -> tuple[str, ...]:
    mistakes = mistakes_in(records, version) if version else []
    return tuple(f"import {each.id} ({each.source})" for each in mistakes)


def plan_in_force(records: Records, as_of: AsOf) -> PlanVersion | None:
    """The plan for this day. One made for a later day counts only if it is the only one."""
    return records.plans.in_force(as_of.day) or (
        records.plans.in_force() if as_of.whole_day else None
    )


def required_plan(records: Records, as_of: AsOf) -> PlanVersion:
    """The plan in force. Raises InputError if there is none."""
    if version := plan_in_force(records, as_of):
        return version
    raise InputError(f"There is no plan for {as_of.day} yet. Run `planner replan`.")


def numbered_plan(records: Records, number: int | None, as_of: AsOf) -> PlanVersion:
    """A plan by number, or else the one in force. Raises InputError if there is none."""
    if not number:
        return required_plan(records, as_of)
    if version := records.plans.get(number):
        return version
    raise InputError(f"There is no plan {number}. `planner log` lists them.")
