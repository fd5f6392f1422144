"""The alerts as things to decide, each with the page on which that is done."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import groupby

from planner.reports.alerts import ADVISORY, Alert
from webui.templating import url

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
    if alert.tail:
        label, link = f"Open {alert.tail}", url("/aircraft", tail=alert.tail)
    elif alert.kind in _PAGES:
        label, link = _PAGES[alert.kind]
    elif alert.kind.startswith("check"):
        label, link = "Due list", "/due"
    else:
        return Point(alert.message, None, None)
    # The link takes the place of a closing sentence that names a command.
    *said, last = re.split(r"(?<=\.) (?=[A-Z`])", alert.message)
    message = " ".join(said) if said and "`planner " in last else alert.message
    message = message.replace(", and `planner inbox` says why", "")
    return Point(message, label, link) if with_links else Point(message, None, None)
