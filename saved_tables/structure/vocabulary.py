"""Several kinds of table share these names for their columns, and these words in their cells."""

import re
from typing import Literal

from saved_tables.cells import words

TAIL_NAMES = (
    "tail, tail no, tail id, aircraft tail, aircraft tail no, ac tail, registration, reg, reg no, "
    "registration no, regn, rego, aircraft registration, aircraft reg, ac reg, aircraft id, "
    "aircraft no, ac no, acft no, acft id, acft reg, acft tail, "
    " serial, serial no, aircraft serial, buno, side no, airframe, aircraft, "
    "acft, ac, plane, kennzeichen, immatriculation, matrícula, αεροσκάφος"
)
SQUADRON_NAMES = (
    "squadron, squadron name, squadron no, sqn, sqdn, sq, unit, staffel, escadron, escuadrón, μοίρα"
)
DAY_NAMES = "day, datum, fecha, ημερομηνία"
PERIOD_NAMES = (
    "period, month, week, year month, period start, week starting, week commencing, week of, "
    "monat, woche, mois, semaine, mes, semana, μήνας, περίοδος"
)
HOURS_NAMES = "hours, hour, stunden, heures, horas, ώρες"
WORK_NAMES = (
    "work hours, hours worked, work done, work, maintenance hours, man hours, labour, labor"
)
# Meters that run only in the air.
AIR_METERS = "flight meter", "air meter", "flight hobbs", "air hobbs", "airswitch"


CHECK_NAMES = "check, check name, check type, inspection, inspection type, inspection name"
TOTAL_HOURS_NAMES = (
    "total hours, airframe hours, airframe time, total time, ttaf, aftt, tsn, ttsn, "
    "time since new, hours since new, current hours"
)
TOTAL_LANDINGS_NAMES = (
    "total landings, landings total, airframe landings, landings since new, current landings, "
    "total ldgs"
)
TOTAL_CYCLES_NAMES = "total cycles, cycles since new, csn, tcsn"
PHASE_NAMES = "phase no, next phase no"


MISSION_NAMES = (
    "mission, mission name, deployment, deployment name, detachment, exercise, operation"
)
FIRST_DAY_NAMES = (
    "from, from date, date from, first day, start date, start, starts, first period, first"
)
LAST_DAY_NAMES = (
    "to, to date, date to, until, through, last day, end date, end, ends, last period, last"
)


LIKELY_TAIL_NAMES = "ident, aircraft ident, ac ident, tailnum, tailnumber, n no, lfz, luftfahrzeug"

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
