"""The alerts as things to decide, each with the page on which that is done."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import groupby

from planner.reports.alert import ADVISORY, AIRWORTHINESS, Alert
from webui.controls import control_for
from webui.links import url

# The page that deals with each kind of alert, for one that names no aircraft and no step.
PAGES = {
    kind: page
    for page, kinds in {
        ("See the plan", "/plan"): "approval stale dip dates pin",
        ("See the schedule", "/schedule"): "schedule",
        ("Ask what if", "/whatif"): "shortfall uncovered behind",
        ("Records", "/records"): "run_failed solver unconfirmed refused inbox",
        ("Due list", "/due"): "overdue due_soon check_due unknown no_due_date",
        ("Docks", "/docks"): "docks no_release no_induction work_overrun",
        ("Fleet", "/fleet"): "overflown flown_past meter_gap above_interval deployment",
        ("Who is down", "/fleet"): "expected_back",
        ("The missions", "/wing/missions"): "unsuited",
        ("The tasking", "/wing/tasking"): "tasking",
        ("The requirement", "/wing/requirements"): "tables_end",
        ("Settings", "/wing"): "config",
        ("Upkeep", "/upkeep"): "daemon",
    }.items()
    for kind in kinds.split()
}
# The kinds of alert that no page can put right, each with the reason.
NO_PAGE = {
    "not_begun": "It ends by itself, on the wing's first day.",
    "clock": "Only the machine's own settings can put its clock right.",
    "delivery": "The outbox, the mail server and the webhook are out of the browser's reach.",
}


@dataclass(frozen=True, slots=True)
class Point:
    message: str
    label: str | None
    link: str | None


@dataclass(frozen=True, slots=True)
class Topic:
    """The alerts of one kind."""

    is_urgent: bool
    # Whether an aircraft may be unfit to fly.
    is_of_safety: bool
    points: list[Point]


def topics(alerts: Iterable[Alert], *, with_links: bool) -> list[Topic]:
    """The urgent ones first."""
    found = [
        Topic(
            kind not in ADVISORY,
            kind in AIRWORTHINESS,
            [_point(alert, with_links) for alert in alike],
        )
        for kind, alike in groupby(alerts, lambda alert: alert.kind)
    ]
    return sorted(found, key=lambda topic: not topic.is_urgent)


def _point(alert: Alert, with_links: bool) -> Point:
    """Give an alert the link to its page, unless its remedy has controls of its own."""
    if not with_links or any(control_for(step, "officer") for step in alert.steps):
        return Point(alert.message, None, None)
    if alert.tail:
        return Point(alert.message, f"Open {alert.tail}", url("/aircraft", tail=alert.tail))
    return Point(alert.message, *PAGES.get(alert.kind, (None, None)))
