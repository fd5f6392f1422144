"""The alerts as things to decide, each with the page on which that is done."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import groupby

from planner.errors import as_data
from planner.reports.alerts import ADVISORY, Alert
from webui.links import url

# The page that deals with each kind of alert, where that is not the aircraft's own.
_PAGES = {
    "approval": ("Review it", "/plan"),
    "stale": ("See the plan", "/plan"),
    "schedule": ("See the schedule", "/schedule"),
    "tasking": ("Add a table", "/records"),
    "shortfall": ("Ask what if", "/whatif"),
    "uncovered": ("Ask what if", "/whatif"),
    "unsuited": ("Add a table", "/records"),
    "dip": ("See the plan", "/plan"),
    "unconfirmed": ("Logs", "/records"),
    "refused": ("Logs", "/records"),
    "behind": ("Logs", "/records"),
    "tables_end": ("Add a table", "/records"),
    "check_due": ("Due list", "/due"),
    "docks": ("Docks", "/docks"),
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
    points: list[Point]


def topics(alerts: Iterable[Alert], *, with_links: bool) -> list[Topic]:
    """The urgent ones first."""
    found = [
        Topic(kind not in ADVISORY, [_point(alert, with_links) for alert in alike])
        for kind, alike in groupby(alerts, lambda alert: alert.kind)
    ]
    return sorted(found, key=lambda topic: not topic.is_urgent)


def _point(alert: Alert, with_links: bool) -> Point:
    """Give an alert the link to its page, unless its remedy has controls of its own."""
    if not with_links or as_data(alert.message).steps:
        return Point(alert.message, None, None)
    if alert.tail:
        return Point(alert.message, f"Open {alert.tail}", url("/aircraft", tail=alert.tail))
    return Point(alert.message, *_PAGES.get(alert.kind, (None, None)))
