"""The live wing at one moment, as the dashboard, the pages and the next replan all see it."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date, datetime

from planner.calendar.periods import AsOf
from planner.days.held import tonights_problem
from planner.days.presumed import with_returns, with_write_offs
from planner.days.versions import PlanVersion
from planner.errors import InputError
from planner.ledger.rules import WingRules
from planner.ledger.state import WingState
from planner.model.daily.problem import DayProblem
from planner.remedies import Command, Remedy
from planner.reports.alert import Alert, by_urgency
from planner.reports.alerts import cautions, plan_alerts, unconfirmed_since, wing_alerts
from planner.reports.due.alerts import close_items
from planner.reports.due.items import DueItem
from planner.reports.figures.wing_view import WingView
from planner.reports.news import News
from planner.reports.outlook.night import NightOutlook
from planner.reports.stale import PlanToday, news_since, out_of_date
from service.expected_back import expected_back_alerts
from service.night.alerts import night_alerts
from service.schedules.alerts import schedule_alerts
from storage.baseline import baseline, mistakes_in
from storage.beginning import not_begun_text
from storage.database.daemon import DaemonState as DaemonState
from storage.database.runs import Run
from storage.database.store import Records

REPLAN: Remedy = "Make a new one with ", Command("replan"), "."


@dataclass(frozen=True, slots=True)
class Situation:
    rules: WingRules
    state: WingState
    # The most urgent first.
    alerts: list[Alert]
    # By squadron: the day since which its hours are unconfirmed.
    unconfirmed: Mapping[str, date]
    # The plan in force, which is the last that went out, and a newer one that awaits approval.
    version: PlanVersion | None
    awaiting: PlanVersion | None
    # What has happened that the plan in force did not know.
    news: Sequence[News]
    # The last replan that ended, well or not.
    last_run: Run | None
    daemon: DaemonState
    # The plan that a replan holds on to, and the undone imports that the one in force rests on.
    baseline: PlanVersion | None
    undone: tuple[str, ...]
    # The named checks that are overdue, close or unknown, soonest first.
    close: list[DueItem]
    # The record beside the plan in force.
    view: WingView
    as_of: AsOf
    # That of the newest plan, which may be out of date or await approval.
    outlook: NightOutlook | None

    @property
    def followed(self) -> PlanVersion | None:
        """The plan that a daily schedule follows: the one in force, or else a wing's first."""
        return self.version or self.awaiting

    def problem(self) -> DayProblem:
        """What a replan would solve."""
        return tonights_problem(self.state, self.rules, self.baseline)


def read_situation(records: Records, as_of: AsOf, now: datetime | None = None) -> Situation:
    """Read the wing. With `now`, also alert on a silent daemon and a missed night."""
    rules, refused = records.rules, records.imports.refused_files()
    newest = newest_plan(records, as_of)
    version = _published(records, newest)
    awaiting = None if newest is version else newest
    held = baseline(records, version, as_of.day) if version else None
    state = with_returns(with_write_offs(records.states.on(as_of), rules, held), held)
    view = WingView.live(state, rules, version, records.schedules.in_force(as_of))
    undone, close = _undone(records, version), close_items(view, None, rules.due_warning_days)
    news = news_since(view, state, rules, undone)
    outlook = NightOutlook.of(awaiting or version, state, rules, records.past.last_change())
    alerts = [
        *night_alerts(records, now),
        *wing_alerts(state, rules, refused, view, close, outlook),
        *expected_back_alerts(records, state),
        *schedule_alerts(records, state, view.schedule, version or awaiting),
        *_plan_alerts(records, state, view, news, awaiting),
    ]
    if not state.aircraft and (begins := not_begun_text(records, as_of.day)):
        alerts.append(Alert("not_begun", begins))
    return Situation(
        rules=rules,
        state=state,
        alerts=by_urgency(alerts),
        unconfirmed=unconfirmed_since(state, rules, refused),
        version=version,
        awaiting=awaiting,
        news=news,
        last_run=records.runs.last_ended(),
        daemon=records.daemon.state(),
        # Before any plan is approved, each holds on to the one before it all the same.
        baseline=held or awaiting,
        undone=undone,
        close=close,
        view=view,
        as_of=as_of,
        outlook=outlook,
    )


def read_plan_today(records: Records, version: PlanVersion, as_of: AsOf) -> PlanToday:
    """Read the wing, and set a plan beside it."""
    return plan_today(records, read_situation(records, as_of), version)


def plan_today(records: Records, situation: Situation, version: PlanVersion) -> PlanToday:
    """Set any plan beside today's record. One that does not reach today stays as it was made."""
    in_force = situation.version.id if situation.version else None
    view, news = situation.view, situation.news
    if version.id != in_force:
        view, news = _beside(records, situation.state, version, situation.view)
    if view.day < version.basis.day or not view.ahead:
        return PlanToday(WingView.as_planned(version), news, version.basis.cautions, in_force)
    return PlanToday(view, news, cautions(situation.alerts), in_force)


def _beside(
    records: Records, state: WingState, version: PlanVersion, in_force: WingView
) -> tuple[WingView, list[News]]:
    """Return the record beside a plan that is not in force, and what that plan did not know."""
    view = WingView.live(state, records.rules, version, in_force.schedule)
    return view, news_since(view, state, records.rules, _undone(records, version))


def _plan_alerts(
    records: Records,
    state: WingState,
    view: WingView,
    news: Sequence[News],
    awaiting: PlanVersion | None,
) -> Iterator[Alert]:
    """Yield what the newest plan leaves undone, and how it or the one in force is out of date."""
    remedy = REPLAN
    if awaiting:
        label = f"In plan {awaiting.id}, which awaits approval:"
        yield from (replace(each, what=f"{label} {each.what}") for each in plan_alerts(awaiting))
        if its_news := _beside(records, state, awaiting, view)[1]:
            what = out_of_date(f"Plan {awaiting.id}, which awaits approval,", its_news)
            yield Alert("stale", what, remedy=REPLAN)
        else:
            approve = Command("approve", awaiting.id)
            remedy = f"Plan {awaiting.id} is up to date: send it out with ", approve, "."
    elif view.version:
        yield from plan_alerts(view.version)
    if view.version and news:
        yield Alert("stale", out_of_date(f"Plan {view.version.id}", news), remedy=remedy)


def _published(records: Records, newest: PlanVersion | None) -> PlanVersion | None:
    """Return the newest plan if it has gone out, and else the last one before it that has."""
    if newest is None or newest.has_gone_out:
        return newest
    plan_id = records.plans.id_published(newest.basis.day)
    return records.plans.get(plan_id) if plan_id else None


def _undone(records: Records, version: PlanVersion | None) -> tuple[str, ...]:
    mistakes = mistakes_in(records, version) if version else []
    return tuple(f"import {each.id} ({each.source})" for each in mistakes)


def newest_plan(records: Records, as_of: AsOf) -> PlanVersion | None:
    """The newest plan for this day, which may await approval.

    One made for a later day counts only if it is the only one.
    """
    return records.plans.in_force(as_of.day) or (
        records.plans.in_force() if as_of.whole_day else None
    )


def required_plan(records: Records, as_of: AsOf) -> PlanVersion:
    """The newest plan, which may await approval. Raises InputError if there is none."""
    if version := newest_plan(records, as_of):
        return version
    cause = f"There is no plan for {as_of.day} yet."
    raise InputError.because(cause, "Make one with ", Command("replan"), ".")


def numbered_plan(records: Records, number: int | None, as_of: AsOf) -> PlanVersion:
    """A plan by number, or else the newest. Raises InputError if there is none."""
    if not number:
        return required_plan(records, as_of)
    if version := records.plans.get(number):
        return version
    raise InputError.because(f"There is no plan {number}.", "Find them with ", Command("log"), ".")
