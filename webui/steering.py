"""What the forms that steer the plan offer for one aircraft."""

from dataclasses import dataclass

from planner.ledger.entries import Pinning
from planner.model.instance import PHASE
from planner.reports.figures.wing_view import WingView
from planner.snapshot.pins import pin_runs


@dataclass(frozen=True, slots=True)
class Steering:
    # The names of the plan's periods that are not over.
    periods: list[str]
    # The form's value and the label of its phase check, and of each of its visits.
    checks: list[tuple[str, str]]
    missions: list[str]
    pins: list[list[Pinning]]


def steering_of(view: WingView, tail: str, horizon: int) -> Steering:
    """Return what can be steered. With no plan in force, that is within the wing's horizon."""
    periods = view.ahead.values() or [view.period + offset for offset in range(horizon)]
    aircraft = view.aircraft.get(tail)
    visits = [
        name
        for name, check in view.programme.visits.items()
        if aircraft and check.applies_to(aircraft.squadron)
    ]
    return Steering(
        periods=[period.name for period in periods] if aircraft else [],
        checks=[("", f"{PHASE} check"), *((name, name) for name in visits)],
        missions=[name for name, order in view.missions.items() if order.aircraft],
        pins=pin_runs((pin for pin in view.pins if pin.tail == tail), view.period.length),
    )
