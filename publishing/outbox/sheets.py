"""A bulletin as CSV for scripts, and as a workbook for people."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence

from planner.ledger.checks.programme import station_name
from planner.model.instance import PHASE
from planner.model.plan import AircraftPlan
from planner.reports.due.wording import note_text
from planner.reports.figures.limits import downtime_text
from planner.reports.figures.wing_view import WingView
from planner.reports.figures.year import this_year
from planner.units import Hours, Tenths, to_hours
from planner.words import in_hours
from publishing.outbox.bulletin import Bulletin
from saved_tables.writing import Rows, Value, csv_bytes, xlsx_bytes


def plan_csv(bulletin: Bulletin) -> bytes:
    return csv_bytes(_by_aircraft_and_period(bulletin))


def plan_workbook(bulletin: Bulletin) -> bytes:
    view, flies = bulletin.view, not bulletin.audience.is_station
    sheets: dict[str, Rows] = {}
    if flies:
        sheets["Flight hours"] = _flight_hours(bulletin)
        sheets["Aircraft"] = _aircraft(bulletin, view)
        sheets["This year"] = _this_year(bulletin)
    sheets["Work hours"] = _grid(bulletin, bulletin.worked)
    sheets["Inductions and releases"] = [
        ("Period", "By", "Event", "Tail", "Squadron", "Dock", "Due", "Check", "Station"),
        *(
            (m.period.name, m.day, m.event, m.tail, m.squadron)
            + ((m.stay.dock, m.stay.due) if m.stay else (None, None))
            + (m.check, station_name(m.station))
            for m in bulletin.moves
        ),
    ]
    if bulletin.tours:
        sheets["Deployments"] = _deployments(bulletin)
    sheets["Changes"] = [
        ("Tail", "Squadron", "What changed, and why"),
        *((change.tail, change.squadron, change.message) for change in bulletin.changes),
    ]
    if view.programme.checks:
        sheets["Due" if flies else "Could be done in a dock"] = _due(bulletin)
    return xlsx_bytes(sheets)


def _deployments(bulletin: Bulletin) -> Rows:
    yield "Mission", "Tail", "Squadron", "From", "Through", "Hours to fly"
    for tour in bulletin.tours:
        hours = to_hours(bulletin.version.hours_on(tour))
        yield tour.mission, tour.tail, tour.squadron, tour.start, tour.end, hours


def _due(bulletin: Bulletin) -> Rows:
    yield (
        *("Tail", "Squadron", "Check", "State", "Falls due", "Decided by"),
        *("Hours left", "Landings left", "Due date", "Last done", "Note"),
    )
    for item in bulletin.due:
        hours, landings, day, unknown = item.left
        yield (
            *(item.tail, item.squadron, item.title, item.state.replace("_", " ")),
            *(item.forecast_date, item.decided_by),
            "unknown" if "hours" in unknown else None if hours is None else in_hours(hours),
            "unknown" if "landings" in unknown else landings,
            "unknown" if "date" in unknown else day,
            *(item.last_done, note_text(item, bulletin.view) or None),
        )


def _by_aircraft_and_period(bulletin: Bulletin) -> Iterator[Sequence[Value]]:
    columns = "plan", "squadron", "tail", "period", "flight_hours", "work_hours", "event", "note"
    version, view = bulletin.version, bulletin.view
    # A wing with one check in one station keeps the columns that its scripts know.
    programme = version.basis.programme
    more = ("check", "station") if programme.visits or programme.stations else ()
    last = ("mission",) if version.basis.missions and not bulletin.audience.is_station else ()
    # What must be done before the hours, and what the reader must know of the plan.
    has_first = bool(programme.checks) and not bulletin.audience.is_station
    notices = [" ".join(bulletin.notices)] if bulletin.notices else []
    notes = ("do_first",) * has_first + ("notice",) * len(notices)
    yield *columns, "date", "dock", *more, *last, *notes
    moves = defaultdict(list)
    for move in bulletin.moves:
        moves[move.tail, move.period].append(move)
    for row in bulletin.aircraft:
        first, work = bulletin.standings[row.tail].first, bulletin.worked(row)
        for number, period in view.ahead.items():
            flown, worked, own = row.flown[number - 1], work[number - 1], moves[row.tail, period]
            if not (worked or own) and bulletin.audience.is_station:
                continue
            # A second event of the period gets a row of its own, with no hours.
            for index, each in enumerate(own or [None]):
                hours = (0.0, 0.0) if index else (to_hours(flown), to_hours(worked))
                yield (
                    *(version.id, row.squadron, row.tail, period.name, *hours),
                    *(each.event if each else None, version.stamp(row.squadron)),
                    *((each.day, each.stay.dock) if each and each.stay else (None, None)),
                    *((each.check, station_name(each.station)) if each else (None, None))[
                        : len(more)
                    ],
                    *(row.mission_in(number) for _ in last),
                    *[(first or None) if period == view.period and not index else None] * has_first,
                    *notices,
                )
    # The station must be warned even about a squadron that the plan sends it nothing from.
    for name, stamp in bulletin.stamps.items():
        if all(row.squadron != name for row in bulletin.aircraft):
            yield version.id, name, *[None] * 5, stamp, *[None] * (2 + len(more + last + notes))


def _aircraft(bulletin: Bulletin, view: WingView) -> Rows:
    yield (
        *("Tail", "Squadron", "State", "Hours left", "Work left", "Due date", "Downtime"),
        *(f"Flown in {view.period.short}", f"To fly in {view.period.short}"),
        *("Do first", "Check from", "Check through", "Dock", "Note"),
    )
    for tail, each in bulletin.standings.items():
        stay, squadron = each.stay, each.aircraft.squadron
        left = each.aircraft.residual_hours, each.aircraft.residual_work
        is_visit = stay and stay.check != PHASE
        visit = f"{stay.check} at {station_name(stay.station)}" if stay and is_visit else None
        downtime = "; ".join(downtime_text(d, view) for d in view.downtimes if d.tail == tail)
        yield (
            *(tail, squadron, each.state, in_hours(left[0]), in_hours(left[1]) or None),
            *(each.due, downtime or None, in_hours(each.flown), to_hours(each.to_fly or 0)),
            each.first or None,
            *((stay.start, stay.end, stay.dock) if stay else (None, None, None)),
            "; ".join(
                filter(None, [visit, each.next_tour(view), each.idle and f"Idle: {each.idle}"])
            )
            or None,
        )


def _this_year(bulletin: Bulletin) -> Rows:
    basis, view, flown, to_fly = bulletin.version.basis, bulletin.view, "Flown", "To fly"
    if view.period != basis.period or any(
        view.flown_by_squadron.get(row.name, 0) != basis.flown_by_squadron.get(row.name, 0)
        for row in bulletin.squadrons
    ):
        made = view.day_text(basis.day)
        flown, to_fly = f"Flown by {made}", f"Planned on {made}"
    yield "Squadron", "Period", "Required", flown, to_fly, "Ahead or behind"
    for squadron in bulletin.squadrons:
        year = this_year(bulletin.version, squadron.name)
        for each in year:
            yield squadron.name, each.name, each.required, each.flown, each.to_fly, each.balance


def _flight_hours(bulletin: Bulletin) -> Rows:
    """The grid of hours to fly. Beside an overdue aircraft's, it says what must be done first."""
    standings = bulletin.standings.items()
    first = {tail: each.first for tail, each in standings if each.condition == "overdue"}
    first = first if any(first.values()) else {}
    return _grid(bulletin, lambda row: row.flown, list(_requirement(bulletin)), first)


def _requirement(bulletin: Bulletin) -> Iterator[tuple[str, Sequence[Hours]]]:
    """The rows that give the requirement, and what is already flown of the present period."""
    view, names = bulletin.view, [row.name for row in bulletin.squadrons]
    required = [sum(each) for each in zip(*map(bulletin.version.basis.asked, names), strict=True)]
    if bulletin.tours:
        away = (sum(row.flown_on_missions(n) for row in bulletin.aircraft) for n in view.ahead)
        yield "Of that, on missions", list(map(to_hours, away))
    yield "Already flown", [in_hours(sum(view.flown_by_squadron.get(name, 0) for name in names))]
    yield "Required", [in_hours(required[number - 1]) for number in view.ahead]


def _grid(
    bulletin: Bulletin,
    amounts: Callable[[AircraftPlan], Sequence[Tenths]],
    below: Sequence[tuple[str, Sequence[Hours]]] = (),
    first: Mapping[str, str] | None = None,
) -> Rows:
    """A row for each aircraft and a column for each period, with one for any `first`."""
    ahead, rows = bulletin.view.ahead, bulletin.aircraft
    yield "Tail", "Squadron", *["Do first"] * bool(first), *(p.name for p in ahead.values())
    # Above the figures, where nobody can miss them.
    yield from ((warning,) for warning in bulletin.warnings)
    for row in rows:
        figures = (to_hours(amounts(row)[number - 1]) or None for number in ahead)
        yield row.tail, row.squadron, *([first.get(row.tail)] if first else ()), *figures
    totals = [to_hours(sum(amounts(row)[number - 1] for row in rows)) for number in ahead]
    for label, sums in (("Total", totals), *below):
        yield label, *[None] * (1 + bool(first)), *sums
    yield ()
    yield (bulletin.title,)
