"""What could go wrong with a plan, for whoever signs it."""

from collections.abc import Iterator, Sequence

from planner.days.basis import Basis
from planner.days.versions import PlanVersion
from planner.reports.figures.forecast import forecast
from planner.reports.figures.wing_view import WingView
from planner.reports.missions.cover import lack_texts
from planner.reports.outlook.repairs import usual_repair_text
from planner.reports.outlook.wording import poor_chance_texts
from planner.reports.quality import search_trouble
from planner.reports.shortfall import shortfalls
from planner.units import to_hours

# A bank that ends below this share of what it is today is being run down.
RUN_DOWN = 0.9


def risks(version: PlanVersion) -> list[str]:
    """A plan's risks, the gravest first. A shortfall is reported apart from them."""
    view, basis = WingView.as_planned(version), version.basis
    trouble = search_trouble(version.plan)
    return [
        *(caution.message for caution in basis.cautions),
        *(poor_chance_texts(basis.outlook) if basis.outlook else ()),
        *(f"{name}: {version.stamp(name)}." for name in basis.unconfirmed),
        *(note.message for note in version.date_notes),
        *_without_reserve(version),
        *_open_repairs(basis),
        *_falling_bank(view),
        *(event.message for event in version.plan.events if event.kind == "pin"),
        *([f"A better plan may exist: {trouble}."] if trouble else []),
    ]


def unflown_texts(
    version: PlanVersion, names: Sequence[str], reader: str | None = None
) -> list[str]:
    """What a plan leaves undone for these squadrons, and of the reader's missions."""
    own = [each for each in shortfalls(version) if each.squadron in names]
    short, dips = ([s.what for s in own if s.is_within_tolerance == each] for each in (False, True))
    return [*short, *lack_texts(version, reader), *dips]


def _open_repairs(basis: Basis) -> Iterator[str]:
    """Say what the plan assumed of each aircraft that is down with no estimate."""
    assumed = {each.tail: each.last_day for each in basis.usual_repairs}
    for tail in dict.fromkeys(each.tail for each in basis.downtimes if not each.last_day):
        if last_day := assumed.get(tail):
            yield usual_repair_text(tail, last_day, basis.day)
        else:
            yield f"{tail} is down until further notice."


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
            yield f"The hours left before checks fall from {now:,.0f} to {last:,.0f} by {end}."
