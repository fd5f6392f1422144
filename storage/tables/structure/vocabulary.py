"""What people call the columns. Of two in one table, the one listed first is read.

Names that often mean something else are left out. "Sortie no" and "Flight no" start again each
day in many logs, and taken for ids they would turn new sorties into corrections.
"""

from typing import Literal

from storage.tables.cells import words
from storage.tables.options import Field
from storage.tables.table import Kind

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
_METERS = "meter", "hobbs", "airframe hours", "tach", "counter", "hours"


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
    },
    "work": {
        "date": f"date, work date, {_DAY}",
        "tail": _TAIL,
        "work_hours": f"{_WORK}, work time, arbeitsstunden",
        "hours": f"{_HOURS}, duration",
        "event": "event, action, milestone, status",
    },
    "flights": {
        "date": "date, flight date, date of flight, date flown, sortie date, flt date, "
        f"takeoff date, departure date, date time, {_DAY}",
        "tail": _TAIL,
        "flight_time": "flight time, flight hours, flying time, flying hours, hours flown, "
        "flown hours, time flown, flown, flight duration, flt time, flt hours, air time, "
        "airborne time, total flight time, total flight hours, time flight, fh, flight, "
        "flugzeit, flugstunden, temps de vol, heures de vol, horas de vuelo, ώρες πτήσης",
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
    },
}

TOTALS = frozenset(
    words("total totals subtotal sum totale totaux summe gesamt zwischensumme σύνολο итого")
)

# The words that tell one code page from another.
WORDS = TOTALS.union(*(words(names) for table in SYNONYMS.values() for names in table.values()))

EVENTS: dict[str, Literal["inducted", "released"]] = {
    **dict.fromkeys(["inducted", "induction", "induct", "in", "entered"], "inducted"),
    **dict.fromkeys(["released", "release", "out", "released to service", "rts"], "released"),
}
