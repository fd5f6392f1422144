"""The live wing at one moment, as the dashboard, the pages and the next replan all see it."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date, datetime

from cli.night.alerts import night_alerts
from planner.errors import InputError
from planner.ledger.alerts import Alert, unconfirmed_since, wing_alerts
from planner.ledger.periods import AsOf
from planner.ledger.rules import WingRules
from planner.ledger.snapshot import next_instance
from planner.ledger.state import WingState
from planner.ledger.versions import PlanVersion
from planner.model.instance import Instance
from storage.database.daemon import DaemonState
from storage.database.runs import Run
from storage.database.store import Records


@dataclass(frozen=True, slots=True)
class Picture:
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

    def instance(self) -> Instance:
        """What a replan would solve."""
        return next_instance(self.state, self.rules, self.version)


def live_picture(records: Records, as_of: AsOf, now: datetime | None = None) -> Picture:
    """With `now`, the alerts also tell of a silent daemon and a missed night."""
    state, rules = records.states.on(as_of), records.rules
    refused = records.imports.refused_files()
    version, last_run = plan_in_force(records, as_of), records.runs.last_ended()
    alerts = night_alerts(records, now) + wing_alerts(state, rules, refused, version)
    unconfirmed = unconfirmed_since(state, rules, refused)
    return Picture(rules, state, alerts, unconfirmed, version, last_run, records.daemon.state())


def plan_in_force(records: Records, as_of: AsOf) -> PlanVersion | None:
    """A plan made ahead of its date waits for that date, unless there is no other."""
    return records.plans.in_force(as_of.day) or (
        records.plans.in_force() if as_of.whole_day else None
    )


def required_plan(records: Records, as_of: AsOf) -> PlanVersion:
    """The plan in force. Raises InputError if there is none."""
    if version := plan_in_force(records, as_of):
        return version
    raise InputError(f"There is no plan for {as_of.day} yet. Run `planner replan`.")
