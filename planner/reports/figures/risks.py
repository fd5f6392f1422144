"""What could go wrong with a plan, for whoever signs it."""

from collections.abc import Iterator, Sequence

from planner.days.versions import PlanVersion
from planner.reports.figures.forecast import forecast
from planner.reports.figures.wing_view import WingView
from planner.reports.missions.cover import lack_texts
from planner.reports.quality import fell_back
from planner.units import to_hours

# A bank that ends below this share of what it is today is being run down.
RUN_DOWN = 0.9


def risks(version: PlanVersion) -> list[str]:
    """A plan's risks, the gravest first. A shortfall is reported apart from them."""
    view, basis = WingView.as_planned(version), version.basis
    return [
        *(caution.message for caution in basis.cautions),
        *(f"{name}: {version.stamp(name)}." for name in basis.unconfirmed),
        *(note.message for note in version.date_notes),
        *_without_reserve(version),
        *(f"{d.tail} is down until further notice." for d in basis.downtimes if not d.last_day),
        *_falling_bank(view),
        *(event.message for event in version.plan.events if event.kind in ("pin", "solver")),
        *(["Time ran out, so a quick method made this plan."] if fell_back(version.plan) else []),
    ]


def unflown_texts(
    version: PlanVersion, names: Sequence[str], reader: str | None = None
) -> list[str]:
    """What a plan leaves undone for these squadrons, and of the reader's missions."""
    short, dips = (map(text, names) for text in (version.shortfall_text, version.dip_text))
    return list(filter(None, [*short, *lack_texts(version, reader), *dips]))


def _without_reserve(version: PlanVersion) -> Iterator[str]:
    most = version.instance.max_flight_hours
    for row in version.plan.squadrons:
        # Each period is flown by those that the one before it ends with.
        tours = [tour for tour in version.tours if tour.squadron == row.name]
        at_home = (
            up - sum(number in tour.periods for tour in tours)
            for number, up in enumerate(row.available, 2)
        )
        periods = zip(row.flown[1:], at_home, strict=False)
        tight = [hours > 0 and hours > most * (up - 1) for hours, up in periods]
        if any(tight):
            yield f"{row.name} has no aircraft to spare in {version.periods_with([0, *tight])}."


def _falling_bank(view: WingView) -> Iterator[str]:
    version, ahead = view.version, forecast(view, None)
    if version and ahead:
        now = to_hours(sum(aircraft.residual_hours for aircraft in version.instance.aircraft))
        if (last := ahead.bank.values[-1]) < RUN_DOWN * now:
            end = ahead.bank.periods[-1].name
            yield f"The wing's bank falls from {now:,.0f} h to {last:,.0f} h by {end}."
