"""A squadron's own status and plan. It sees a plan only once that has gone out."""

from dataclasses import replace
from datetime import date
from typing import get_args

from planner.days.versions import PlanVersion
from planner.errors import InputError
from planner.reports.alerts import Alert, AlertKind, wing_alerts
from planner.reports.due.alerts import close_items
from planner.reports.due.items import due_items
from planner.reports.figures.wing_view import WingView
from publishing.outbox.bulletin import Bulletin
from service.due import DueList
from service.situation import Situation, read_situation
from service.squadron.own import own_changes, own_state, own_version
from service.status import Status
from service.wing import Wing
from storage.audience import Audience


def own_status(wing: Wing, squadron: str) -> Status:
    with wing.store.reading() as records:
        whole = read_situation(records, wing.as_of())
    version = _if_it_has(whole.published, squadron)
    version = version and own_version(version, squadron)
    state = own_state(whole.state, squadron, version.basis.missions if version else ())
    schedule = whole.view.schedule and whole.view.schedule.of_tails(state.aircraft)
    view = replace(WingView.live(state, whole.rules, version), schedule=schedule)
    close = close_items(view, squadron, whole.rules.due_warning_days)
    unconfirmed = {name: day for name, day in whole.unconfirmed.items() if name == squadron}
    outlook = whole.outlook and whole.outlook.as_seen_by(squadron)
    alerts = wing_alerts(state, whole.rules, (), version, (), close, outlook)
    # Each of these is made from the entries of its own squadron alone.
    alerts += [
        a for a in whole.alerts if a.kind in ("schedule", "tasking") and a.squadron == squadron
    ]
    situation = Situation(
        rules=whole.rules,
        state=state,
        alerts=_own_alerts(alerts, squadron, unconfirmed.get(squadron)),
        unconfirmed=unconfirmed,
        version=version,
        last_run=whole.last_run,
        daemon=whole.daemon,
        published=version,
        baseline=None,
        undone=(),
        close=close,
        view=view,
        as_of=whole.as_of,
        outlook=outlook,
    )
    return Status(situation, view, squadron, wing.now())


def own_due_list(wing: Wing, squadron: str, within: int | None) -> DueList:
    view = own_status(wing, squadron).view
    return DueList(view, due_items(view, squadron, within), within)


def own_bulletin(wing: Wing, squadron: str) -> Bulletin:
    """Its part of the last plan that went out. Raises InputError if there is none."""
    with wing.store.reading() as records:
        number = records.plans.id_published(wing.as_of().day)
        version = _if_it_has(records.plans.get(number) if number else None, squadron)
        if version is None:
            raise InputError(f"No plan has gone out to {squadron} yet.")
        previous = records.plans.get(version.previous_id) if version.previous_id else None
    own, audience = own_version(version, squadron), Audience("squadron", squadron)
    if previous is None or previous.basis.day > version.basis.day:
        return Bulletin(own, None, audience)
    changes = own_changes(previous, version, squadron)
    return Bulletin(own, own_version(previous, squadron), audience, changes)


def _if_it_has(version: PlanVersion | None, squadron: str) -> PlanVersion | None:
    planned = {each.name for each in version.plan.squadrons} if version else set()
    return version if squadron in planned else None


def _own_alerts(alerts: list[Alert], squadron: str, unconfirmed: date | None) -> list[Alert]:
    """Those of the alerts on its own state and plan that are addressed to it."""
    own = [each for each in alerts if each.squadron == squadron and each.kind != "unconfirmed"]
    if unconfirmed:
        # The wing's alert may name a refused file that another squadron sent.
        message = (
            f"{squadron}: hours unconfirmed since {unconfirmed}. Send the log from that day on."
        )
        own.append(Alert("unconfirmed", message, squadron))
    return sorted(own, key=lambda alert: get_args(AlertKind).index(alert.kind))
