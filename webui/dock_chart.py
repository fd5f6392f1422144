"""The docks or the missions against days, as shares of the width of a chart."""

from dataclasses import dataclass, replace
from datetime import date
from itertools import zip_longest

from planner.calendar.periods import DAY, MONTHS
from planner.reports.figures.deployments import mission_timeline
from planner.reports.figures.timeline import Lane, Slot, Timeline, timeline
from planner.reports.figures.wing_view import WingView

# Up to this many days, the chart marks each week and shades the days off.
MOST_DAYS_IN_DETAIL = 100
# In percent of the narrowest chart: what a character of a label takes, and its margin.
CHARACTER_WIDTH = 1.2


@dataclass(frozen=True, slots=True)
class Bar:
    # In percent.
    left: float
    width: float
    # None where the dock is closed.
    slot: Slot | None = None
    # Empty where it would not fit, since half a tail reads as another.
    label: str = ""


@dataclass(frozen=True, slots=True)
class DockChart:
    first: date
    last: date
    ticks: list[tuple[float, str]]
    days_off: list[Bar]
    lanes: list[tuple[str, list[Bar]]]
    spare: int


def dock_chart(view: WingView, weeks: int | None = None) -> DockChart | None:
    """From this week's Monday, for some weeks or to the plan's end. None with nothing to draw."""
    return _chart(view, timeline(view, None), weeks)


def mission_chart(view: WingView, squadron: str | None) -> DockChart | None:
    """The same for the missions, to the plan's end."""
    return _chart(view, mission_timeline(view, squadron), None)


def _chart(view: WingView, docks: Timeline | None, weeks: int | None) -> DockChart | None:
    if not (view.version and docks and docks.lanes):
        return None
    first, last = view.day - view.day.weekday() * DAY, docks.periods[-1].last_day
    last = min(last, first + (7 * weeks - 1) * DAY) if weeks else last
    days = [first + offset * DAY for offset in range((last - first).days + 1)]

    def bar(start: date, end: date, slot: Slot | None = None) -> Bar:
        start, end = max(start, first), min(end, last)
        share = 100 / len(days)
        return Bar((start - first).days * share, ((end - start).days + 1) * share, slot)

    def bars(lane: Lane) -> list[Bar]:
        closed = [bar(period.start, period.last_day) for period in lane.closed]
        taken = [bar(slot.stay.start, min(slot.last_day, last), slot) for slot in lane.slots]
        return _labelled(
            sorted((b for b in closed + taken if b.width > 0), key=lambda b: b.left),
            lane.closed_word,
        )

    if len(days) <= MOST_DAYS_IN_DETAIL:
        ticks = {day: f"{day.day} {MONTHS[day.month - 1][:3]}" for day in days[::7]}
        days_off = [bar(day, day) for day in days if day not in view.version.basis.working_days]
    else:
        months = [day for day in days if day.day == 1]
        step = len(months) // 19 + 1
        ticks, days_off = (
            {day: _month_text(day, is_dated=day.month <= step) for day in months[::step]},
            [],
        )
    marks = [(bar(day, day).left, words) for day, words in ticks.items()]
    lanes = [(lane.name, own) for lane in docks.lanes if (own := bars(lane))]
    return DockChart(
        first, last, marks, days_off, lanes, docks.spare + len(docks.lanes) - len(lanes)
    )


def _month_text(day: date, *, is_dated: bool) -> str:
    """Name a month. Its year is whole, since "Feb 27" reads as a day."""
    return MONTHS[day.month - 1][:3] + (f" {day.year}" if is_dated else "")


def _labelled(bars: list[Bar], closed_word: str) -> list[Bar]:
    """A label may run past its own bar, as far as the next."""
    labelled = []
    for bar, following in zip_longest(bars, bars[1:]):
        label = bar.slot.label if bar.slot else closed_word
        room = (following.left if following else 100) - bar.left
        fits = room >= CHARACTER_WIDTH * (len(label) + 1)
        labelled.append(replace(bar, label=label) if fits else bar)
    return labelled
