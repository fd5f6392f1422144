"""An order may give up something that its form does not show: hours, or a planned mission."""

from collections.abc import Iterator

from planner.reports.figures.wing_view import WingView
from planner.words import hours_text
from service.effect import Effect


def given_up(effect: Effect, view: WingView) -> Iterator[str]:
    """Yield a sentence for each thing that an order would give up, of the wing as `view` has it."""
    for tail, before, after in effect.aircraft:
        if before is None:
            continue
        if after and after.in_station and before.residual_hours > 0:
            left = hours_text(before.residual_hours)
            yield f"{tail} still has {left} to fly. Those hours are lost when it goes in."
        if after and after.squadron == before.squadron:
            continue
        for tour in view.tours_of(tail):
            if tour.end is None or tour.end >= view.day:
                planned = f"The plan has {tail} on {tour.mission} from {tour.start}."
                if after is None:
                    yield f"{planned} That mission lacks an aircraft until the next plan."
                else:
                    yield f"{planned} The next plan may have to send another aircraft."
