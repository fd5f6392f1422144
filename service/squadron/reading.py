"""A squadron's own status and plan. It sees a plan only once that has gone out."""

from dataclasses import replace

from planner.errors import InputError
from planner.remedies import Command, Remedy
from planner.reports.alert import Alert, by_urgency
from planner.reports.alerts import plan_alerts, wing_alerts
from planner.reports.due.alerts import close_items
from planner.reports.due.items import due_items
from planner.reports.figures.wing_view import WingView
from planner.reports.outlook.night import NightOutlook
from planner.reports.stale import out_of_date
from publishing.outbox.bulletin import Bulletin
from service.due import DueList
from service.situation import Situation, plan_today, read_situation
from service.squadron.own import own_changes, own_state, own_version, own_view
from service.status import Status
from service.wing import Wing
from storage.audience import Audience


class NotGoneOutError(InputError):
    """A squadron asked for a plan that has not gone out to it."""


def own_status(wing: Wing, squadron: str) -> Status:
    with wing.store.reading() as records:
        whole = read_situation(records, wing.as_of())
        # The wing's own outlook may be that of a plan which awaits approval.
        changed = records.past.last_change()
    outlook = NightOutlook.of(whole.version, whole.state, whole.rules, changed)
    view = own_view(whole.view, whole.state, whole.rules, squadron)
    state = own_state(whole.state, squadron, view.missions)
    close = close_items(view, squadron, whole.rules.due_warning_days)
    situation = Situation(
        rules=whole.rules,
        state=state,
        alerts=[],
        unconfirmed={name: day for name, day in whole.unconfirmed.items() if name == squadron},
        version=view.version,
        awaiting=None,
        news=[each for each in whole.news if each.concerns(squadron)],
        last_run=whole.last_run,
        daemon=whole.daemon,
        baseline=None,
        undone=(),
        close=close,
        view=view,
        as_of=whole.as_of,
        outlook=outlook and outlook.as_seen_by(squadron),
    )
    alerts = _own_alerts(situation, whole, squadron)
    return Status(replace(situation, alerts=alerts), view, squadron, wing.now())


def own_due_list(wing: Wing, squadron: str, within: int | None) -> DueList:
    view = own_status(wing, squadron).view
    return DueList(view, due_items(view, squadron, within), within)


def own_bulletin(wing: Wing, squadron: str, number: int | None = None) -> Bulletin:
    """Its part of a plan that went out, by default the last, as that now stands.

    Raises InputError if there is none.
    """
    with wing.store.reading() as records:
        whole = read_situation(records, wing.as_of())
        version = records.plans.get(number) if number else whole.version
        if number and not (version and version.has_gone_out and version.has_squadron(squadron)):
            raise NotGoneOutError(f"Plan {number} has not gone out to {squadron}.")
        if version is None or not version.has_squadron(squadron):
            raise InputError(f"No plan has gone out to {squadron} yet.")
        previous = records.plans.get(version.previous_id) if version.previous_id else None
        today = plan_today(records, whole, version)
    own, audience = own_version(version, squadron), Audience("squadron", squadron)
    is_live = today.view.aircraft is whole.state.aircraft
    today = replace(
        today,
        view=own_view(today.view, whole.state, whole.rules, squadron)
        if is_live
        else WingView.as_planned(own),
    )
    if previous is None or previous.basis.day > version.basis.day:
        return Bulletin(own, None, audience, today=today)
    changes = own_changes(previous, version, squadron)
    return Bulletin(own, own_version(previous, squadron), audience, changes, today)


def _own_alerts(own: Situation, whole: Situation, squadron: str) -> list[Alert]:
    """Return the alerts on a squadron's own state and plan that are addressed to it."""
    raised = [
        *wing_alerts(own.state, own.rules, (), own.view, own.close, own.outlook),
        *(plan_alerts(own.version) if own.version else ()),
        # Each of these is made from the entries of its own squadron alone.
        *(
            alert
            for alert in whole.alerts
            if alert.kind in ("expected_back", "schedule", "tasking")
        ),
    ]
    # The wing's alert on its hours may name a refused file that another squadron sent.
    alerts = [each for each in raised if each.squadron == squadron and each.kind != "unconfirmed"]
    if since := own.unconfirmed.get(squadron):
        what = f"{squadron}: hours unconfirmed since {since}."
        remedy: Remedy = "Send the log from that day on with ", Command("ingest"), "."
        alerts.append(Alert("unconfirmed", what, squadron, remedy=remedy))
    if own.version and own.news:
        what = out_of_date(f"Plan {own.version.id}", own.news)
        remedy = ("Until the next plan, the hours shown are those that can still be flown.",)
        alerts.append(Alert("stale", what, squadron, remedy=remedy))
    return by_urgency(alerts)
