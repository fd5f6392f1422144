"""A table marks a row that did not take place by these words and flags."""

import re
from collections.abc import Sequence

from saved_tables.cells import Cell, plain
from saved_tables.options import Field
from saved_tables.structure.vocabulary import NO, YES

# Said of a sortie in any column, these mean that it did not take place.
CALLED_OFF = re.compile(
    r"cancell?ed|cancel|cnx|cnxd|canx|cxl|cxld|cnl|scrubbed|no show|noshow|not flown|did not fly|"
    r"dnf|deleted|void|voided|ground abort(?:ed)?|gnd abort|gab|"
    r"storniert|abgesagt|annulee?|cancelado"
)
ON_THE_GROUND = re.compile(r"ground run|engine run|run up|runup|taxi test|taxi only")
# These mean that only beside rows that are called flights, since each may be a kind of flight too.
NOT_A_FLIGHT = re.compile(r"maintenance|ground|planned|scheduled|booked")
DEVICE = re.compile(r"(?:sim|simulator|fstd|ffs|ftd|fnpt|[ab]atd)(?: ?(?:i+|\d))?(?![a-z])")
# Words in the header of a flag that is "no" for a row which does not count.
COUNTS = frozenset(["active", "valid"])

_REMARK = re.compile(
    rf"(?i)\W*(?:(?:flight|sortie|mission) (?:was )?)?(?:{CALLED_OFF.pattern})\b"
    rf"(?! ifr| flight plan| fpl)|\W*{DEVICE.pattern}\W*$"
)
_CANCELLATION = re.compile(rf"(?:is|was)?(?:{CALLED_OFF.pattern}|cancell?ation|deletion)")
_OTHER_RECORD = re.compile(r"(?:is)?(?:sim|simulator|fstd|synthetic|duplicate|prevexp)")
# Words that make a header about something less than the whole sortie.
_PARTS = frozenset(["ifr", "imc", "instrument", "inst", "fpl", "plan", "approach", "engine", "not"])
_NOT_DONE_YET = re.compile(r"planned|scheduled|forecast|booked|postponed|not started")
_TERMS = frozenset(["policy", "fee", "deadline"])
_SAMPLE = 200


def marks_of_no_sortie(header: Sequence[str], cells: Sequence[Cell]) -> dict[Cell, Field]:
    """Return a column's cells that mark a row as no sortie, each with the field for it."""
    marks: dict[Cell, Field] = dict.fromkeys(_by_words(cells), "status")
    if not _PARTS.isdisjoint(header) or not _TERMS.isdisjoint(header):
        return marks
    answers = {plain(cell) for cell in cells[:_SAMPLE]}
    is_flag = answers <= YES | NO
    # Ones and zeros may be counts or hours, as under "Sim approaches".
    is_flag_in_words = is_flag and ("is" in header or not all(a[:1].isdigit() for a in answers))
    if any(map(_CANCELLATION.fullmatch, header)) or (
        is_flag_in_words and any(map(_OTHER_RECORD.fullmatch, header))
    ):
        marks |= {cell: "cancelled" for cell in cells if is_marked(cell)}
    elif is_flag and set(header) - {"is"} <= COUNTS and not COUNTS.isdisjoint(header):
        marks |= {cell: "status" for cell in cells if plain(cell) in NO}
    return marks


def marks_of_nothing_done(
    header: Sequence[str], cells: Sequence[Cell], *, may_be_planned: bool
) -> set[Cell]:
    """Return a column's cells that mark a row as cancelled or, unless `may_be_planned`, to come."""
    if any(map(_CANCELLATION.fullmatch, header)):
        return set(filter(is_marked, cells))
    marks = {cell for cell in cells if CALLED_OFF.fullmatch(plain(cell))}
    # Under another header, "Scheduled" is a kind of maintenance.
    if not may_be_planned and not {"status", "state"}.isdisjoint(header):
        marks |= {cell for cell in cells if _NOT_DONE_YET.fullmatch(plain(cell))}
    return marks


def is_marked(cell: Cell) -> bool:
    """Whether a filled cell under "Cancelled" or the like says yes, or why or when."""
    return plain(cell) not in NO and plain(cell) not in ("none", "nil", "null", "na")


def _by_words(cells: Sequence[Cell]) -> set[Cell]:
    """Return the cells whose own words say that there was no sortie, whatever their header."""
    marks: set[Cell] = {cell for cell in cells if isinstance(cell, str) and _REMARK.match(cell)}
    kinds = {plain(cell): cell for cell in cells[:_SAMPLE]}
    marks |= {cell for kind, cell in kinds.items() if ON_THE_GROUND.fullmatch(kind)}
    if not kinds.keys().isdisjoint(["flight", "flown", "completed", "actual"]):
        marks |= {cell for kind, cell in kinds.items() if NOT_A_FLIGHT.fullmatch(kind)}
    return marks
