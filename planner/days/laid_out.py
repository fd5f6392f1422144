"""From a solver's plan by days to the stays and tours that are stored with it."""

from collections import Counter
from collections.abc import Iterable, Iterator

from planner.days.basis import Basis
from planner.days.docks import in_docks
from planner.days.stay import Stay
from planner.model.daily.result import DatedPlan
from planner.model.instance import PHASE, Instance


def stays_of(
    dated: DatedPlan, basis: Basis, instance: Instance, earlier: Iterable[Stay] = ()
) -> tuple[Stay, ...]:
    """The plan's stays, by first day. Each keeps its dock from `earlier` where that is free."""
    return in_docks(_numbered(dated, basis), basis, instance, earlier)


def _numbered(dated: DatedPlan, basis: Basis) -> Iterator[Stay]:
    """Yield the plan's stays with the number that each keeps in every later plan."""
    begun = Counter[tuple[str, str]]()
    pinned = {(pin.tail, pin.check or PHASE, pin.on_day) for pin in basis.pins}
    for stay in dated.stays:
        begun[stay.tail, stay.check] += 1
        yield Stay(
            tail=stay.tail,
            number=basis.aircraft[stay.tail].times_done(stay.check) + begun[stay.tail, stay.check],
            dock=0,
            start=stay.start,
            end=stay.end,
            due=stay.due,
            pinned_for=stay.start if (stay.tail, stay.check, stay.start) in pinned else None,
            check=stay.check,
            station=stay.station,
            given_up=stay.given_up,
            position=basis.programme.position_of(stay.check),
        )
