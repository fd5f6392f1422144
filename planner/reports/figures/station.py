"""The plan as the station works to it: its days, its jobs in order, and its load."""

from collections import Counter
from dataclasses import dataclass
from datetime import date

from planner.calendar.periods import Period
from planner.days.hours_now import work_to_do
from planner.days.stays_now import StayNow
from planner.model.instance import OWN_STATION, PHASE
from planner.reports.figures.standing import last_day_text
from planner.reports.figures.timeline import slot_of
from planner.reports.figures.wing_view import WingView
from planner.units import Tenths

# How many periods are drawn day by day.
PERIODS_BY_DAY = {"month": 3, "week": 12}
WEEKS_TO_A_ROW = 4
# Checks bunch up in a period that has at least so many, and so many times the usual number.
BUNCH, BUNCH_OVER_USUAL = 3, 2.5


_NOTES = {
    "late": "has not gone in",
    "presumed": "taken to have gone in",
    "under_way": "under way",
    "overrun": "not released yet",
}


@dataclass(frozen=True, slots=True)
class StationJob:
    """One stay on a station's list of jobs."""

    stay: StayNow
    squadron: str
    # Such as "phase 2" or "overhaul".
    name: str
    # Still to do. A visit takes its days, and has none.
    work: Tenths
    # These are words, such as "about 29 May" and "under way".
    last_day: str
    note: str


@dataclass(frozen=True, slots=True)
class Load:
    period: Period
    planned: Tenths
    # In the first period, what is left of it.
    available: Tenths
    docks: int


def days_ahead(view: WingView) -> list[list[date]]:
    """The near periods' days, in rows of a month or of four weeks."""
    length = view.period.length
    near = list(view.ahead.values())[: PERIODS_BY_DAY[length]]
    periods = [period.days_from(period.start) for period in near]
    step = 1 if length == "month" else WEEKS_TO_A_ROW
    rows = (periods[at : at + step] for at in range(0, len(periods), step))
    return [[day for days in row for day in days] for row in rows]


def jobs_in_order(view: WingView, station: str | None = None) -> list[StationJob]:
    """One station's jobs or all, those under way first, then by first day and by last day."""

    def turn(stay: StayNow) -> tuple[bool, date, date]:
        return not stay.has_begun, max(stay.start, view.day), stay.end or date.max

    stays = sorted((stay for stay in view.stays if station in (None, stay.station)), key=turn)
    return [_job(view, stay) for stay in stays]


def _job(view: WingView, stay: StayNow) -> StationJob:
    aircraft, name, work = view.aircraft[stay.tail], stay.check, 0
    if stay.check == PHASE:
        check, later = view.checks[aircraft.squadron], stay.number - aircraft.releases - 1
        work = work_to_do(aircraft, check, later)
        turn_of_size = (aircraft.phase - 1 + later) % len(check.sizes) + 1
        name = f"{PHASE} {turn_of_size}" if check.later_work_hours else PHASE
    planned = "waits, grounded" if stay.waits else "pinned" if slot_of(view, stay).pinned else ""
    note = _NOTES.get(stay.progress, planned)
    return StationJob(stay, aircraft.squadron, name, work, last_day_text(stay, view), note)


def bunching(view: WingView, squadron: str | None) -> str:
    """Say where phase checks bunch up, as in "4 checks bunch up in May". It is empty if none do."""
    tails = {each.tail for each in view.members(squadron)}
    coming = (s for s in view.stays if s.check == PHASE and s.tail in tails and not s.has_begun)
    begun_in = Counter(Period.holding(stay.start, view.period.length) for stay in coming)
    for period in view.ahead.values():
        if begun_in[period] >= max(BUNCH, BUNCH_OVER_USUAL * begun_in.total() / len(view.ahead)):
            return f"{begun_in[period]} checks bunch up in {view.when(period)}"
    return ""


def workload(view: WingView, station: str = OWN_STATION) -> list[Load]:
    """A station's work in each period to come. It is empty for one that does no phase checks."""
    if (version := view.version) is None:
        return []
    instance = version.instance
    hours = {OWN_STATION: instance.station_hours} | {s.name: s.hours for s in instance.stations}
    squadrons = {squadron.name for squadron in instance.squadrons if squadron.station == station}
    rows = [row for row in view.rows if row.squadron in squadrons]
    return [
        Load(
            view.ahead[number],
            sum(row.worked[number - 1] for row in rows),
            available,
            version.basis.docks_open(number, instance, station),
        )
        for number, available in enumerate(hours.get(station, ()), 1)
        if number in view.ahead
    ]
