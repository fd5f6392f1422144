"""What people call the columns. Of two in one table, the one listed first is read.

Names that often mean something else are left out. "Sortie no" and "Flight no" start again each
day in many logs, and taken for ids they would turn new sorties into corrections.
"""

import re
from typing import Literal

from saved_tables.cells import words
from saved_tables.options import Field
from saved_tables.table import Kind

_TAIL = (
    "tail, tail no, tail id, aircraft tail, aircraft tail no, ac tail, registration, reg, reg no, "
    "registration no, regn, rego, aircraft registration, aircraft reg, ac reg, aircraft id, "
    "aircraft no, ac no, serial, serial no, aircraft serial, buno, side no, airframe, aircraft, "
    "acft, ac, plane, kennzeichen, immatriculation, matrícula, αεροσκάφος"
)
_SQUADRON = (
    "squadron, squadron name, squadron no, sqn, sqdn, sq, unit, staffel, escadron, escuadrón, μοίρα"
)
_DAY = "day, datum, fecha, ημερομηνία"
_PERIOD = (
    "period, month, week, year month, period start, week starting, week commencing, week of, "
    "monat, woche, mois, semaine, mes, semana, μήνας, περίοδος"
)
_HOURS = "hours, hour, stunden, heures, horas, ώρες"
_WORK = "work hours, hours worked, work done, work, maintenance hours, man hours, labour, labor"
# Meters that run only in the air.
AIR_METERS = "flight meter", "air meter", "flight hobbs", "air hobbs", "airswitch"
_METERS = *AIR_METERS, "meter", "hobbs", "airframe hours", "tach", "counter", "hours"


_CHECK = "check, check name, check type, inspection, inspection type, inspection name"
_HOURS_LEFT = (
    "hours left, hours remaining, remaining hours, residual hours, flight hours left, "
    "flight hours remaining, remaining flight hours, hours to go, time remaining, time left"
)
_TOTAL_HOURS = (
    "total hours, airframe hours, airframe time, total time, ttaf, aftt, tsn, ttsn, "
    "time since new, hours since new, current hours"
)
_TOTAL_LANDINGS = (
    "total landings, landings total, airframe landings, landings since new, current landings, "
    "total ldgs"
)
_PHASE = "phase no, next phase no"
STAY_UNITS = "days", "weeks", "months", "periods"


def _of_a_check(stems: str, measures: str) -> str:
    """The headers for one limit of a check, such as "due at landings" and "landings due at"."""
    pairs = ((stem, measure) for stem in stems.split(", ") for measure in measures.split(", "))
    return ", ".join(f"{stem} {measure}, {measure} {stem}" for stem, measure in pairs)


_DUE_AT = "due at, due, next due, next due at, limit"
_DONE_AT = "last done at, last done, done at, done, last, completed at, last complied, complied at"


_MISSION = "mission, mission name, deployment, deployment name, detachment, exercise, operation"
_FIRST_DAY = "from, from date, date from, first day, start date, start, starts, first period, first"
_LAST_DAY = "to, to date, date to, until, through, last day, end date, end, ends, last period, last"
# The reader refuses a period that is not the wing's.
_MISSION_HOURS = ", ".join(
    f"{hours}{each}{period}"
    for hours in ("hours", "flight hours", "flying hours")
    for each in (" per aircraft", " per tail", " each", "")
    for period in (" per month", " a month", " per week", " a week", " per period", "")
)
_LEAST_STAY = ", ".join(
    f"{stay}{unit}"
    for stay in ("least stay", "minimum stay", "min stay", "shortest stay", "least", "min")
    for unit in ("", *(f"{word} {s}" for word in ("", " in") for s in STAY_UNITS))
    if unit or " " in stay
)


def _meter(*ends: str) -> str:
    return ", ".join(f"{meter} {end}, {end} {meter}" for meter in _METERS for end in ends)


SYNONYMS: dict[Kind, dict[Field, str]] = {
    "fleet": {
        "tail": _TAIL,
        "squadron": _SQUADRON,
        "residual_hours": "residual hours, residual flight hours, residual flight time, "
        "residual flying hours, remaining hours, hours remaining, remaining flight hours, "
        "flight hours remaining, hours left, flight hours left, hours to check, hours to phase, "
        "hours to next check, hours to inspection, hours to go, time remaining, residual, "
        "remaining, reststunden",
        "residual_work": "residual work, residual maintenance, residual maintenance time, "
        "remaining work, work remaining, work hours remaining, work left, work hours left, "
        "work to go, maintenance remaining, maintenance hours remaining, restarbeit",
        "date": f"date, as of, as of date, as at, balance date, {_DAY}",
        "due": "due, due date, date due, check due, check due date, next check due, "
        "next check date, calendar due, calendar due date, calendar limit, due by",
        "reason": "reason",
        "total_landings": _TOTAL_LANDINGS,
        "phase": _PHASE,
        "capabilities": "capabilities, capability",
    },
    "missions": {
        "mission": _MISSION,
        "from": _FIRST_DAY,
        "to": _LAST_DAY,
        "aircraft": "aircraft required, aircraft needed, aircraft wanted, no of aircraft, "
        "aircraft count, no of tails, aircraft, tails, acft, ac",
        "hours": _MISSION_HOURS,
        "least_stay": _LEAST_STAY,
        "needs": "needs, capabilities, capability, required capabilities, capabilities needed, "
        "requires",
        "squadron": f"{_SQUADRON}, squadrons",
    },
    "deployments": {
        "tail": _TAIL,
        "mission": _MISSION,
        "from": f"{_FIRST_DAY}, deployed, deployed on, since",
        "to": _LAST_DAY,
    },
    "due": {
        "tail": _TAIL,
        "check": f"{_CHECK}, item, task, maintenance item",
        "date": f"date, as of, as of date, as at, status date, {_DAY}",
        "residual_hours": f"{_HOURS_LEFT}, remaining, left",
        "landings_left": "landings left, landings remaining, remaining landings, landings to go, "
        "ldgs left, ldgs remaining",
        "due": "due date, date due, next due date, due on, due by, calendar due, calendar limit, "
        "expiry date, expires, due, next due",
        "total_hours": _TOTAL_HOURS,
        "total_landings": _TOTAL_LANDINGS,
        "due_at": f"{_of_a_check(_DUE_AT, 'hours, total hours')}, due at, next due at",
        "due_at_landings": _of_a_check(_DUE_AT, "landings, total landings, ldgs"),
        "done_on": f"{_of_a_check(_DONE_AT, 'date')}, last done on, done on, completed on, "
        "date completed, last done, last completed, last complied, last performed",
        "done_at": f"{_of_a_check(_DONE_AT, 'hours, total hours')}, hours at last done, "
        "last done at, done at",
        "done_at_landings": f"{_of_a_check(_DONE_AT, 'landings, total landings, ldgs')}, "
        "landings at last done",
        "phase": _PHASE,
        "reason": "reason",
    },
    "work": {
        "date": f"date, work date, {_DAY}",
        "tail": _TAIL,
        "work_hours": f"{_WORK}, work time, arbeitsstunden",
        "hours": f"{_HOURS}, duration",
        "event": "event, action, milestone, status",
        "check": _CHECK,
    },
    "flights": {
        "date": "date, flight date, date of flight, date flown, sortie date, flt date, "
        f"takeoff date, departure date, date time, {_DAY}",
        "tail": _TAIL,
        "flight_time": "flight time, flight hours, flying time, flying hours, hours flown, "
        "flown hours, time flown, flown, flight duration, flt time, flt hours, air time, "
        "airborne time, total flight time, total flight hours, time flight, fh, flight, "
        "flugzeit, flugdauer, flugstunden, temps de vol, heures de vol, horas de vuelo, "
        "ώρες πτήσης",
        "hours": f"{_HOURS}, duration, sortie duration, sortie time, sortie hours, sortie length, "
        "elapsed, elapsed time, minutes, dauer, durée, duración, διάρκεια, total time, "
        "total hours, hours minutes, hh:mm, time",
        "block_time": "block time, block hours, block, blk time, time block, blockzeit",
        "meter_start": _meter("start", "out", "begin", "before"),
        "meter_end": _meter("end", "in", "stop", "after"),
        "takeoff": "takeoff, takeoff time, time of takeoff, to time, atd, wheels up, wheels off, "
        "departure time, dep time, time off, departure, dep, off, start time, start, t/o",
        "landing": "landing, landing time, time of landing, ldg time, land time, ata, "
        "wheels down, wheels on, arrival time, arr time, time on, landed, land, arrival, arr, on, "
        "end time, end, ldg",
        "off_block": "off block, off blocks, block off, block out, off block time, chocks off, "
        "time out, out",
        "on_block": "on block, on blocks, block on, block in, on block time, chocks on, "
        "time in, in",
        "id": "sortie id, flight id, id, log id, record id, entry id",
        "landings": "landings, no of landings, no landings, landing count, all landings, "
        "total landings, ldgs, no of ldgs, landungen, atterrissages, aterrizajes",
        "day_landings": "day landings, landings day, day ldgs, ldgs day, ldg day, day ldg, "
        "flight day landings",
        "night_landings": "night landings, landings night, night ldgs, ldgs night, ldg night, "
        "night ldg, flight night landings",
    },
    "downtime": {
        "tail": _TAIL,
        "from": "from, from date, date from, down from, out from, down since, since, first day, "
        "start date, start, von",
        "to": "to, to date, date to, down to, down until, until, through, last day, end date, "
        "end, bis",
        "reason": "reason, cause, remarks, remark, notes, note, comment, description, grund",
    },
    "requirements": {
        "squadron": _SQUADRON,
        "period": _PERIOD,
        "date": "date",
        "hours": "required hours, hours required, required flight hours, requirement, required, "
        f"flying requirement, target hours, target, planned hours, {_HOURS}, flight hours, "
        "flying hours",
    },
    "station": {
        "period": _PERIOD,
        "date": "date",
        "hours": "station hours, capacity, station capacity, available hours, hours available, "
        f"{_HOURS}, {_WORK}",
        "docks": "docks, dock, no of docks, docks available, bays, slots",
        "closed_docks": "closed docks, docks closed, closed bays, bays closed",
        "station": "station, station name",
    },
}

_ALSO_TAIL = "ident, aircraft ident, ac ident, tailnum, tailnumber, n no, lfz, luftfahrzeug"
_DUE = "inspection due, phase due, check at, inspection, due at, due hours, due at hours"

# Names that count only if the cells bear them out, as do those above in another order of words.
LIKELY: dict[Kind, dict[Field, str]] = {
    "fleet": {
        "tail": _ALSO_TAIL,
        "date": "status date, reading date, effective date, updated, last updated",
        "due": "expiry, expiry date, expires",
        "total_hours": f"{_TOTAL_HOURS}, hours flown, flight hours, hobbs, tach, current hobbs, "
        "current tach",
        "due_at": _DUE,
    },
    "work": {"tail": _ALSO_TAIL},
    "flights": {
        "date": "day of month",
        "year": "year, jahr",
        "month": "month, monat",
        "tail": _ALSO_TAIL,
        "flight_time": "airborne, airborne duration, air hours, time in air, time in service",
        "hours": "total duration, duration of flight, total",
        "block_time": "block duration, blockzeit in",
        "meter_time": ", ".join(f"{m}, {m} time" for m in (*AIR_METERS, "hobbs", "tach")),
        "takeoff": "startzeit, abflug, airborne at",
        "landing": "landung, landezeit, touchdown, stop, stop time, finish, finish time",
        "off_block": "block start, block start time, engine start, gate departure, gate out, aobt",
        "on_block": "block end, block end time, engine end, engine stop, shutdown, gate arrival, "
        "gate in, aibt",
        "leg": "leg, leg no, sector, sector no",
        "status": "status, state, outcome, result, disposition, sortie status, mission status, "
        "booking status, completed",
        "cancelled": "cancelled, canceled, cnx, cxl, deleted, void, voided, no show, not flown, "
        "previous experience",
        "simulator": "simulator, simulator time, simulated flight, ground simulator, sim, "
        "sim time, fstd, fstd time, simulator duration",
        "zone": "zone, time zone, timezone, tz, time basis, utc offset",
        "takeoff_zone": "takeoff zone, departure zone, departure timezone, departure tz, dep tz",
        "landing_zone": "landing zone, arrival zone, arrival timezone, arrival tz, arr tz",
        "unit": "unit, units, uom, time unit, duration unit",
    },
    "downtime": {
        "tail": _ALSO_TAIL,
        "from": "begin, begin date, date down",
        "to": "finish, finish date, stop, stop date, completion date, estimated end, ended",
        "reason": "defect, fault, discrepancy, squawk",
    },
}
# Words that a program puts round a name without changing its meaning, as in LOG_DATE.
PADDING = frozenset(
    words("log flight flt aircraft ac actual report next total is of time datetime")
)

# Words in a header that name an aircraft's tail, whatever else it says.
TAIL_WORDS = frozenset(
    words("tail registration reg regn rego aircraft acft kennzeichen immatriculation matrícula")
)
PLANNED = frozenset(
    words("planned plan scheduled sched schedule crs estimated est booked std sta etd eta")
)
# Words in a header that say why its dates are not those of the rows.
OTHER_DATES = PLANNED | frozenset(
    words(
        "created entered entry modified updated edited signed signature approved printed exported "
        "export invoice invoiced paid billed due expiry expiration expires next last previous "
        "birth inducted opened medical week month period timestamp submitted logged recorded "
        "reported raised checked verified reviewed authorised authorized fstd sim"
    )
)

TOTALS = frozenset(
    words("total totals subtotal sum totale totaux summe gesamt zwischensumme σύνολο итого")
)

# The words that tell one code page from another.
WORDS = TOTALS.union(*(words(names) for table in SYNONYMS.values() for names in table.values()))

EVENTS: dict[str, Literal["inducted", "released"]] = {
    **dict.fromkeys(["inducted", "induction", "induct", "in", "entered"], "inducted"),
    **dict.fromkeys(["released", "release", "out", "released to service", "rts"], "released"),
}

# A check on the line has only this event. The words say too little to tell a table's kind by.
DONE = frozenset(["done", "completed", "complete", "complied", "complied with", "c/w", "performed"])

# A row that carries the sum of earlier pages.
CARRIED = re.compile(
    r"(?:(?:totals?|hours|balance|amount|amt|time) )*"
    r"(?:(?:brought|carried) (?:forward|fwd|over)|[bc] f(?:wd)?|ubertrag|a reporter)"
    r"(?: totals?| from(?: \w+){1,3})?"
    r"|(?:previous|prior|opening) (?:totals?|balance|pages?|hours|experience)"
    r"|totals? (?:from )?previous pages?"
)
# Words in headers that tell of a crew or a route, and so of flying.
FLYING = frozenset(
    words(
        "pilot pic crew captain instructor student route landings ldg ldgs hobbs tach sortie "
        "sorties mission flight flying flown takeoff departure destination callsign"
    )
)
YES = frozenset(["yes", "y", "true", "t", "x", "1", "1.0", "1.00", "ja", "oui", "si", "✓"])
NO = frozenset(["no", "n", "false", "f", "0", "0.0", "0.00", "nein", "non"])
