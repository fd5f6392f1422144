"""What `status` shows of the wing or of one squadron, and its JSON."""

from dataclasses import dataclass
from datetime import date, datetime

from planner.days.versions import PlanVersion
from planner.model.plan import Json
from planner.reports.alert import Alert
from planner.reports.due.items import DueItem
from planner.reports.figures.deployments import mission_standings
from planner.reports.figures.squadron import squadron_summary
from planner.reports.figures.standing import standings
from planner.reports.figures.wing_view import WingView
from planner.reports.quality import quality
from planner.words import one_of
from service.situation import Situation, read_situation
from service.wing import Wing


@dataclass(frozen=True, slots=True)
class Status:
    situation: Situation
    view: WingView
    # None is the whole wing.
    squadron: str | None
    now: datetime

    @property
    def alerts(self) -> list[Alert]:
        """A squadron has its own alerts, and those of the whole wing."""
        ours = None, self.squadron
        return [a for a in self.situation.alerts if self.squadron is None or a.squadron in ours]

    @property
    def close(self) -> list[DueItem]:
        """The named checks that are overdue, close or unknown."""
        return [item for item in self.situation.close if self.squadron in (None, item.squadron)]


def read_status(wing: Wing, day: date | None = None, squadron: str | None = None) -> Status:
    with wing.store.reading() as records:
        situation = read_situation(records, wing.as_of(day), wing.now())
    view = situation.view
    name = None if squadron is None else one_of(view.checks, squadron, "squadron")
    return Status(situation, view, name, wing.now())


def status_json(status: Status) -> Json:
    view, situation = status.view, status.situation
    by_tail = {each.aircraft.tail: each for each in standings(view, status.squadron)}
    ended = situation.last_run.ended_at if situation.last_run else None
    return {
        "as_of": view.day,
        "alerts": [alert.to_json() for alert in status.alerts],
        "squadrons": [_squadron(status, name) for name in view.names(status.squadron)],
        "aircraft": [by_tail[tail].to_json(view) for tail in view.aircraft if tail in by_tail],
        "plan": _plan(newest) if (newest := situation.awaiting or view.version) else None,
        "plan_in_force": view.version.id if view.version else None,
        "due": [item.to_json() for item in status.close],
        "missions": [each.to_json() for each in mission_standings(view, status.squadron)],
        "outlook": situation.outlook and situation.outlook.to_json(status.squadron),
        "last_run": ended,
        "daemon": situation.daemon.to_json(status.now),
    }


def _squadron(status: Status, name: str) -> Json:
    figures = squadron_summary(status.view, name)
    return {
        "name": name,
        "aircraft": figures.aircraft,
        "available": figures.available,
        "bank_hours": round(figures.bank, 2),
        "ideal_bank_hours": round(figures.ideal_bank, 2),
        "flown_hours": round(figures.flown, 2),
        "required_hours": round(figures.required, 2),
        "required_hours_so_far": round(figures.required_so_far, 2),
        "unconfirmed_since": status.situation.unconfirmed.get(name),
    }


def _plan(version: PlanVersion) -> Json:
    whole = version.to_json()
    keys = "id", "as_of", "made_at", "status", "method", "objective", "bound", "shortfall_hours"
    more = "pin_cost", "dip_hours", "flyability", "approval", "shortfall_by_cause"
    return {key: whole[key] for key in (*keys, *more)} | {"quality": quality(version.plan)}
