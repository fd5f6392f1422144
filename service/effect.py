"""What a change to the ledger did to the wing: each aircraft before and after, and new alerts."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from planner.errors import Refusal
from planner.ledger.aircraft import AircraftState
from planner.ledger.matching.overlaps import Overlap
from planner.ledger.rules import WingRules
from planner.ledger.state import WingState
from planner.model.plan import Json
from planner.reports.alert import Alert
from planner.reports.alerts import wing_alerts
from planner.reports.due.items import due_items
from planner.reports.due.wording import left_text
from planner.reports.figures.wing_view import WingView
from planner.reports.outlook.repairs import newly_assumed
from planner.reports.wording import residual_text
from planner.words import hours_text, in_hours, listed


class AircraftChange(NamedTuple):
    tail: str
    # None while it is not in the wing.
    before: AircraftState | None
    after: AircraftState | None

    @property
    def texts(self) -> tuple[str, str]:
        """Before and after, in words."""
        return _words(self.before), _words(self.after)

    def to_json(self) -> Json:
        return {"tail": self.tail, "before": _json(self.before), "after": _json(self.after)}


@dataclass(frozen=True, slots=True)
class Effect:
    before: WingState
    after: WingState
    rules: WingRules
    # With this, the states hold only that squadron, and the wing's alerts are left out.
    squadron: str | None = None
    # The downtimes on record that an order's own has overlapped.
    overlaps: Sequence[Overlap] = ()
    # What is hard to believe in the figures that were given.
    doubts: Sequence[str] = ()
    # The one aircraft that an order was about.
    tail: str | None = None
    # Those that it also changed, as a swap of parts does.
    other_tails: Sequence[str] = ()

    @property
    def signs_of_a_slip(self) -> list[str | Refusal]:
        """The warnings that are worth a second look before the change is made."""
        return [*self.doubts, *(overlap.warning for overlap in self.overlaps)]

    @property
    def warnings(self) -> list[str | Refusal]:
        return [*self.signs_of_a_slip, *newly_assumed(self.before, self.after)]

    @property
    def checks(self) -> list[tuple[str, str, str]]:
        """Each named check of `tail` that changed, with what was and is left of it in words."""
        if self.tail not in self.before.aircraft or not self.rules.programme.checks:
            return []
        before, after = self._checks_in(self.before), self._checks_in(self.after)
        pairs = ((name, before.get(name, "unknown"), left) for name, left in after.items())
        return [(name, old, new) for name, old, new in pairs if old != new]

    def _checks_in(self, state: WingState) -> dict[str, str]:
        view = WingView.live(state, self.rules, None)
        return {
            f"{tail}: {item.check.name}" if self.other_tails else item.check.name: (
                left_text(item) or "unknown"
            )
            for tail in (self.tail, *self.other_tails)
            for item in due_items(view, tail=tail)
            if item.kind != "phase"
        }

    @property
    def aircraft(self) -> list[AircraftChange]:
        """The aircraft that changed."""
        before, after = self.before.aircraft, self.after.aircraft
        changes = (AircraftChange(t, before.get(t), after.get(t)) for t in {**after, **before})
        return [each for each in changes if _words(each.before) != _words(each.after)]

    @property
    def rows(self) -> list[tuple[str, str, str]]:
        """Each aircraft that changed, with how it was and is in words."""
        return [(change.tail, *change.texts) for change in self.aircraft]

    @property
    def new_alerts(self) -> list[Alert]:
        known = set(wing_alerts(self.before, self.rules))
        raised = [
            a for a in wing_alerts(self.after, self.rules) if self.squadron in (None, a.squadron)
        ]
        untold = {"unconfirmed", "check_due"}
        # A squadron that was behind already is no news, though every sortie changes by how much.
        behind = {each.squadron for each in known if each.kind == "behind"}
        raised = [a for a in raised if a.kind != "behind" or a.squadron not in behind]
        if self.before.missions != self.after.missions:
            # The table's own warnings have said so.
            untold.add("unsuited")
        return [each for each in raised if each not in known and each.kind not in untold]


def _json(aircraft: AircraftState | None) -> Json | None:
    if aircraft is None:
        return None
    return {
        "squadron": aircraft.squadron,
        "residual_hours": in_hours(aircraft.residual_hours),
        "residual_work": in_hours(aircraft.residual_work),
        "overflown_hours": in_hours(aircraft.overflown),
        "mission": aircraft.mission,
        "capabilities": list(aircraft.capabilities),
    }


def _words(aircraft: AircraftState | None) -> str:
    if aircraft is None:
        return "not in the wing"
    parts = [aircraft.squadron, residual_text(aircraft.residual_hours, aircraft.residual_work)]
    parts += [f"overflown by {hours_text(aircraft.overflown)}"] if aircraft.overflown else []
    parts += [f"flew {hours_text(aircraft.charged)} unreleased"] if aircraft.charged else []
    parts += [f"due {aircraft.due}"] if aircraft.due and not aircraft.grounded else []
    parts += [f"with {listed(aircraft.capabilities)}"] if aircraft.capabilities else []
    parts += [f"deployed on {aircraft.mission}"] if aircraft.mission else []
    return ", ".join(parts)
