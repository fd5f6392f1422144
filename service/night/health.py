"""Whether plans are being made and delivered, for monitoring."""

from dataclasses import dataclass
from datetime import datetime

from planner.model.plan import Json
from planner.reports.alert import Alert
from service.night.alerts import health_problems
from service.wing import Wing
from storage.database.daemon import DaemonState


@dataclass(frozen=True, slots=True)
class Health:
    problems: list[Alert]
    daemon: DaemonState
    now: datetime

    def to_json(self) -> Json:
        return {
            "healthy": not self.problems,
            "problems": [{"kind": each.kind, "message": each.message} for each in self.problems],
            "daemon": self.daemon.to_json(self.now),
        }


def read_health(wing: Wing) -> Health:
    now = wing.now()
    with wing.store.reading() as records:
        return Health(health_problems(records, now), records.daemon.state(), now)
