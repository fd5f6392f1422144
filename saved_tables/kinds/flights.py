"""A flight log has a row for each sortie.

Names that often mean something else are left out. "Sortie no" and "Flight no" start again each
day in many logs, and taken for ids they would turn new sorties into corrections.
"""

from functools import partial

from planner.ledger.entries import Flight
from planner.remedies import InTerminal
from planner.units import SECONDS_PER_HOUR, Seconds
from saved_tables.description import Recognition, RowShape, TableKind
from saved_tables.example_wing import ExampleWing
from saved_tables.export_columns import TAIL_COLUMN, Export, Written, as_hours
from saved_tables.matching.logs import match_flights
from saved_tables.matching.on_record import in_date_order
from saved_tables.records.flights import read_flights
from saved_tables.records.log_columns import (
    marks_not_flown,
    marks_totals,
    other_dates,
    other_hours,
    other_tails,
    time_zones,
)
from saved_tables.records.part_hours import PART, other_parts, with_parts_of_hours
from saved_tables.records.purpose import refuse_other_records
from saved_tables.structure.candidates import Contest, Evidence, Layout, Sample
from saved_tables.structure.columns import are_takeoffs_dated, find_date, is_past_a_day
from saved_tables.structure.evidence import most
from saved_tables.structure.signs import (
    OF_FLYING,
    OWN_TAIL_HINT,
    lists_aircraft,
    says_flown,
    says_worked,
    with_tails_of_a_log,
)
from saved_tables.structure.vocabulary import (
    AIR_METERS,
    DAY_NAMES,
    HOURS_NAMES,
    LIKELY_TAIL_NAMES,
    TAIL_NAMES,
)
from saved_tables.values.durations import clock_text
from saved_tables.writing import Value

_METERS = *AIR_METERS, "meter", "hobbs", "airframe hours", "tach", "counter", "hours"


def _meter(*ends: str) -> str:
    """List the headers for one end of any meter's reading, such as "hobbs out" and "out hobbs"."""
    return ", ".join(f"{meter} {end}, {end} {meter}" for meter in _METERS for end in ends)


def _complete(layout: Layout, sample: Sample) -> Layout:
    """Find the dates and the tails, where no header has a known name for them."""
    layout = with_parts_of_hours(layout, sample)
    if any(field in layout.columns for field in OF_FLYING):
        find_date(layout.columns, sample.headers, sample.below, sample.options)
    return with_tails_of_a_log(layout, sample)


def _has_dates(layout: Layout, sample: Sample) -> bool:
    """Whether the sorties have dates, in a column of their own or with their take-offs."""
    return "date" in layout.columns or are_takeoffs_dated(layout.columns, sample.below)


def _lacks(layout: Layout, sample: Sample) -> list[str]:
    """List what a log lacks, which is its dates if its take-offs are only times of day."""
    return layout.lacking or ([] if _has_dates(layout, sample) else ["date"])


def _evidence(contest: Contest) -> Evidence:
    """Weigh the case for a flight log. Hours that nothing calls flown may be totals, or work."""
    log, sample = contest.layout, contest.sample
    if any(_has_only_totals(log, rival, sample) for rival in contest.rivals):
        return Evidence.WEAK
    is_about_work = any(
        says_worked(rival, sample) or "residual_work" in rival.columns
        for rival in contest.rivals_as_sure
    )
    return Evidence.WEAK if is_about_work and not says_flown(log) else Evidence.FAIR


def _has_only_totals(log: Layout, rival: Layout, sample: Sample) -> bool:
    """Whether the hours that would make it a log are airframes' totals, in a list of aircraft."""
    if not lists_aircraft(rival):
        return False
    totals = {
        column.index
        for column in rival.columns.get("total_hours", ())
        if most(is_past_a_day, sample.cells(column))
    }
    fields = ("hours", "meter_time", *OF_FLYING)
    hours = (column for field in fields for column in log.columns.get(field, ()))
    return {column.index for column in hours if sample.cells(column)} <= totals


def _takeoff(flight: Flight, _: str) -> Value:
    """Write the time of a take-off, with its offset from UTC if the log gave one."""
    if flight.takeoff is None:
        return None
    return clock_text(flight.takeoff) + _offset_text(flight.utc_offset)


def _offset_text(offset: Seconds | None) -> str:
    """Spell an offset from UTC as "Z" or "+02:00", or as nothing if it is not known."""
    if not offset:
        return "" if offset is None else "Z"
    return ("+" if offset > 0 else "-") + clock_text(abs(offset))[:5]


def _examples(wing: ExampleWing) -> list[Flight]:
    day, hour = wing.past.start, SECONDS_PER_HOUR
    return [Flight(day, "101", 3 * hour // 2), Flight(day, "201", 2 * hour)]


KIND = TableKind(
    name="flights",
    own_fields={PART: "hours"},
    recognition=Recognition(
        names={
            "date": "date, flight date, date of flight, date flown, sortie date, flt date, "
            f"takeoff date, departure date, date time, {DAY_NAMES}",
            "tail": TAIL_NAMES,
            "flight_time": "flight time, flight hours, flying time, flying hours, hours flown, "
            "flown hours, time flown, flown, flight duration, flt time, flt hours, air time, "
            "airborne time, total flight time, total flight hours, time flight, fh, flight, "
            "flugzeit, flugdauer, flugstunden, temps de vol, heures de vol, horas de vuelo, "
            "ώρες πτήσης",
            "hours": f"{HOURS_NAMES}, duration, sortie duration, sortie time, sortie hours, "
            "sortie length, elapsed, elapsed time, minutes, dauer, durée, duración, διάρκεια, "
            "total time, total hours, hours minutes, hh:mm, time",
            "block_time": "block time, block hours, block, blk time, time block, blockzeit",
            "meter_start": _meter("start", "out", "begin", "before"),
            "meter_end": _meter("end", "in", "stop", "after"),
            "takeoff": "takeoff, takeoff time, time of takeoff, to time, atd, wheels up, "
            "wheels off, departure time, dep time, time off, departure, dep, off, start time, "
            "start, t/o",
            "landing": "landing, landing time, time of landing, ldg time, land time, ata, "
            "wheels down, wheels on, arrival time, arr time, time on, landed, land, arrival, "
            "arr, on, end time, end, ldg",
            "off_block": "off block, off blocks, block off, block out, off block time, chocks off, "
            "time out, out",
            "on_block": "on block, on blocks, block on, block in, on block time, chocks on, "
            "time in, in",
            PART: "part hours",
            "id": "sortie id, flight id, id, log id, record id, entry id",
            "landings": "landings, no of landings, no landings, landing count, all landings, "
            "total landings, ldgs, no of ldgs, landungen, atterrissages, aterrizajes",
            "day_landings": "day landings, landings day, day ldgs, ldgs day, ldg day, day ldg, "
            "flight day landings",
            "night_landings": "night landings, landings night, night ldgs, ldgs night, ldg night, "
            "night ldg, flight night landings",
        },
        likely_names={
            "date": "day of month",
            "year": "year, jahr",
            "month": "month, monat",
            "tail": LIKELY_TAIL_NAMES,
            "flight_time": "airborne, airborne duration, air hours, time in air, time in service",
            "hours": "total duration, duration of flight, total",
            "block_time": "block duration, blockzeit in",
            "meter_time": ", ".join(f"{m}, {m} time" for m in (*AIR_METERS, "hobbs", "tach")),
            "takeoff": "startzeit, abflug, airborne at",
            "landing": "landung, landezeit, touchdown, stop, stop time, finish, finish time",
            "off_block": "block start, block start time, engine start, gate departure, gate out, "
            "aobt",
            "on_block": "block end, block end time, engine end, engine stop, shutdown, "
            "gate arrival, gate in, aibt",
            "leg": "leg, leg no, sector, sector no",
            "status": "status, state, outcome, result, disposition, sortie status, mission status, "
            "booking status, completed",
            "cancelled": "cancelled, canceled, cnx, cxl, deleted, void, voided, no show, "
            "not flown, previous experience",
            "simulator": "simulator, simulator time, simulated flight, ground simulator, sim, "
            "sim time, fstd, fstd time, simulator duration",
            "zone": "zone, time zone, timezone, tz, time basis, utc offset",
            "takeoff_zone": "takeoff zone, departure zone, departure timezone, departure tz, "
            "dep tz",
            "landing_zone": "landing zone, arrival zone, arrival timezone, arrival tz, arr tz",
            "unit": "unit, units, uom, time unit, duration unit",
        },
        needs=(
            "date takeoff off_block",
            "tail",
            "hours flight_time block_time meter_start+meter_end takeoff+landing off_block+on_block "
            "meter_time",
        ),
        rare=(
            *("off_block", "on_block", PART, "day_landings", "night_landings", "year", "month"),
            *("meter_time", "leg", "simulator", "zone", "takeoff_zone", "landing_zone", "unit"),
        ),
        complete=_complete,
        fits=_has_dates,
        evidence=_evidence,
        lacks=_lacks,
        hints={
            "tail": OWN_TAIL_HINT,
            "hours": (
                ". Two columns of clock times do as well",
                InTerminal(', as "NAME=takeoff" and "NAME=landing"'),
            ),
        },
    ),
    rows=RowShape(is_log=True),
    refuse_lookalike=refuse_other_records,
    read=read_flights,
    suspicions=(
        other_tails,
        partial(other_dates, may_cross_midnight=True),
        marks_not_flown,
        marks_totals,
        other_parts,
        other_hours,
        time_zones,
    ),
    match=match_flights,
    squadron_may_send=True,
    recorded=in_date_order(Flight),
    export=Export(
        (
            Written("date", "day"),
            TAIL_COLUMN,
            Written("hours", "duration", as_hours),
            Written("id", "sortie_id", is_text=True),
            Written("takeoff", "takeoff", _takeoff),
            Written("leg", "leg", is_rare=True, in_template=False),
            Written("landings", "landings", is_rare=True),
        )
    ),
    examples=_examples,
)
