"""A bulletin as CSV for scripts, and as a workbook for people."""

from collections.abc import Callable, Iterator, Sequence

from planner.model.plan import AircraftPlan
from planner.units import Tenths, to_hours
from storage.outbox.audience import STATION
from storage.outbox.bulletin import Bulletin
from storage.tables.writing import Rows, Value, csv_bytes, xlsx_bytes


def plan_csv(bulletin: Bulletin) -> bytes:
    return csv_bytes(_by_aircraft_and_period(bulletin))


def plan_workbook(bulletin: Bulletin) -> bytes:
    flying = _grid(bulletin, lambda row: row.flown)
    sheets: dict[str, Rows] = {} if bulletin.audience == STATION else {"Flight hours": flying}
    sheets["Work hours"] = _grid(bulletin, lambda row: row.worked)
    sheets["Inductions and releases"] = [
        ("Period", "By", "Event", "Tail", "Squadron"),
        *((m.period.name, m.day, m.event, m.tail, m.squadron) for m in bulletin.moves),
    ]
    sheets["Changes"] = [
        ("Tail", "Squadron", "What changed, and why"),
        *((change.tail, change.squadron, change.message) for change in bulletin.changes),
    ]
    return xlsx_bytes(sheets)


def _by_aircraft_and_period(bulletin: Bulletin) -> Iterator[Sequence[Value]]:
    yield "plan", "squadron", "tail", "period", "flight_hours", "work_hours", "event", "note"
    events = {(move.tail, move.period): move.event for move in bulletin.moves}
    version, periods = bulletin.version, bulletin.periods
    for row in bulletin.aircraft:
        for period, flown, worked in zip(periods, row.flown, row.worked, strict=True):
            event = events.get((row.tail, period))
            if worked or event or bulletin.audience != STATION:
                amounts = period.name, to_hours(flown), to_hours(worked), event
                yield version.id, row.squadron, row.tail, *amounts, version.stamp(row.squadron)
    # The station must be warned even about a squadron that the plan sends it nothing from.
    for name, stamp in bulletin.stamps.items():
        if all(row.squadron != name for row in bulletin.aircraft):
            yield version.id, name, None, None, None, None, None, stamp


def _grid(bulletin: Bulletin, amounts: Callable[[AircraftPlan], Sequence[Tenths]]) -> Rows:
    periods, rows = bulletin.periods, bulletin.aircraft
    yield "Tail", "Squadron", *(period.name for period in periods)
    # Above the figures, where nobody can miss them.
    yield from ((warning,) for warning in bulletin.warnings)
    for row in rows:
        yield row.tail, row.squadron, *(to_hours(tenths) or None for tenths in amounts(row))
    totals = (sum(amounts(row)[index] for row in rows) for index in range(len(periods)))
    yield "Total", None, *map(to_hours, totals)
    yield ()
    yield (bulletin.title,)
