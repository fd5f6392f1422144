"""The outlook that was stored with the last plan, and whether it still holds."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Self

from planner.calendar.workdays import day_text
from planner.days.outlook import Outlook
from planner.days.versions import PlanVersion
from planner.ledger.rules import WingRules
from planner.ledger.state import WingState
from planner.model.plan import Json


@dataclass(frozen=True, slots=True)
class NightOutlook:
    """This is a stored outlook, as the dashboard and the first page show it."""

    outlook: Outlook
    plan: int
    awaits_approval: bool
    # Why it is not of the wing as it stands. None if it is.
    why_old: str | None

    @classmethod
    def of(
        cls,
        version: PlanVersion | None,
        state: WingState,
        rules: WingRules,
        last_change: int,
    ) -> Self | None:
        """Return a plan's outlook, unless it has none or began in another period.

        `last_change` is the newest import that bears on an outlook.
        """
        if version is None or version.basis.period != state.period:
            return None
        basis, why = version.basis, None
        if (outlook := basis.outlook) is None:
            return None
        if basis.day != state.day:
            why = f"it was made on {day_text(basis.day, state.day)}"
        elif last_change > (basis.last_import or 0) or basis.flown != state.flown_by_tail:
            why = "the record has changed since"
        elif _settings_differ(version, outlook, rules):
            why = "the settings have changed since"
        awaits = bool(version.decision and version.decision.state == "held")
        return cls(outlook, version.id, awaits, why)

    @property
    def is_current(self) -> bool:
        """Whether it was made today, from the record and the settings as they are."""
        return self.why_old is None

    @property
    def note(self) -> str:
        """Say what it must be read with, if anything."""
        notes = [f"This is out of date: {self.why_old}."] if self.why_old else []
        held = f"It follows plan {self.plan}, which awaits approval."
        return " ".join([*notes, held] if self.awaits_approval else notes)

    def as_seen_by(self, squadron: str) -> Self | None:
        """Return what a squadron may see of it, which is nothing before its plan goes out."""
        own = None if self.awaits_approval else self.outlook.as_seen_by(squadron)
        return replace(self, outlook=own) if own else None

    def to_json(self, squadron: str | None) -> Json:
        outlook = self.outlook.only(squadron) if squadron else self.outlook
        return outlook.to_json() | {"plan": self.plan, "current": self.is_current}


def _settings_differ(version: PlanVersion, outlook: Outlook, rules: WingRules) -> bool:
    """Whether a setting that the outlook rests on is other than when it was made."""
    basis, instance = version.basis, version.instance
    pairs: Iterable[tuple[object, object]] = (
        (outlook.assumptions, rules.assumed),
        (outlook.lower_tolerance, rules.tolerance[0]),
        (basis.flying_days, rules.flying_days),
        (basis.working_days, rules.working_days),
        (basis.usual_docks, rules.docks),
        (basis.programme, rules.programme),
        (instance.max_flight_hours, rules.max_flight_hours),
        (instance.check.interval_hours, rules.check.interval_hours),
        (instance.check.sizes, rules.check.sizes),
    )
    return any(then != now for then, now in pairs)
