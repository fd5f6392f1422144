"""A squadron's own status and plan. It sees a plan only once that has gone out."""

from dataclasses import replace

from planner.days.versions import PlanVersion
from planner.errors import InputError
from planner.reports.alerts import Alert
from planner.reports.due.alerts import close_items
from planner.reports.due.items import due_items
from planner.reports.figures.wing_view import WingView
from publishing.outbox.bulletin import Bulletin
from service.due import DueList
from service.situation import Situation, read_situation
from service.squadron.privacy import Privacy, own_changes, own_state, own_version
from service.status import Status
from service.wing import Wing
from storage.audience import Audience

# The alerts that come from the plan in force, which may still await approval.
_OF_THE_PLAN = {"shortfall", "dip", "dates", "uncovered", "deployment"}


def own_status(wing: Wing, squadron: str) -> Status:
    with wing.store.reading() as records:
        whole, roster = read_situation(records, wing.as_of()), records.ledger.roster()
    version = _if_it_has(whole.published, squadron)
    version = version and own_version(version, squadron)
    state = own_state(whole.state, squadron, version.basis.missions if version else ())
    privacy = Privacy(roster, squadron, [*state.aircraft, *state.missions])
    view = WingView.live(state, whole.rules, version)
    situation = replace(
        whole,
        state=state,
        alerts=_own_alerts(whole, squadron, privacy),
        unconfirmed={name: day for name, day in whole.unconfirmed.items() if name == squadron},
        version=version,
        published=version,
        baseline=None,
        undone=(),
        close=close_items(view, squadron, whole.rules.due_warning_days),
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
        roster = records.ledger.roster()
    own, audience = own_version(version, squadron), Audience("squadron", squadron)
    if previous is None or previous.basis.day > version.basis.day:
        return Bulletin(own, None, audience)
    before = own_version(previous, squadron)
    names = [*own.basis.aircraft, *own.basis.missions, *before.basis.missions]
    changes = own_changes(previous, version, squadron, Privacy(roster, squadron, names))
    return Bulletin(own, before, audience, changes)


def _if_it_has(version: PlanVersion | None, squadron: str) -> PlanVersion | None:
    planned = {each.name for each in version.plan.squadrons} if version else set()
    return version if squadron in planned else None


def _own_alerts(whole: Situation, squadron: str, privacy: Privacy) -> list[Alert]:
    hidden = {"delivery"} if whole.version is whole.published else {"delivery", *_OF_THE_PLAN}
    alerts = []
    for alert in whole.alerts:
        if alert.squadron != squadron or alert.kind in hidden:
            continue
        if alert.kind == "unconfirmed":
            # Its own message may name a refused file that another squadron sent.
            since = whole.unconfirmed[squadron]
            message = f"{squadron}: hours unconfirmed since {since}. Send the log from that day on."
            alerts.append(replace(alert, message=message))
        elif not privacy.names_another(alert.message):
            alerts.append(alert)
    return alerts
