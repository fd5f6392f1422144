"""A due list's figures count hours, landings or time, and often say which: "45 days", "600 FH"."""

import re
from typing import Literal, NamedTuple, TypeAlias

from saved_tables.cells import Cell, CellError, plain, words, written
from saved_tables.values.dates import looks_like_date, month_named
from saved_tables.values.figures import NUMBER

# "other" is anything that no log here counts, such as engine starts.
Dimension: TypeAlias = Literal[
    "hours", "landings", "cycles", "days", "weeks", "months", "years", "date", "other"
]
METERS = frozenset(["tach", "hobbs"])

_WORDS: dict[Dimension, str] = {
    "hours": "h hr hrs hour hours fh fhs afh std stunden heures horas tat tt ttaf aftt tsn tis "
    "tach hobbs",
    "landings": "l ldg ldgs lnd lndg landing landings afl landungen",
    "cycles": "c cy cyc cycs cycle cycles fc fcs afc tac csn",
    "days": "d dy dys day days tage jours dias",
    "weeks": "w wk wks week weeks wochen",
    "months": "m mo mos mon mth mths mt month months monate mois meses",
    "years": "y yr yrs year years jahre ans",
    "date": "date calendar",
    "other": "rin rins start starts lift lifts enc rounds shots firings actuations",
}
_BY_WORD = {word: dimension for dimension, said in _WORDS.items() for word in said.split()}
_ANY_COUNT = frozenset(["other", "events", "operations", "ops", "uses"])
_OF_THE_AIRCRAFT = frozenset(
    words("flight flt flying airframe aircraft ac calendar engine eng total tach hobbs")
) | {"a/c", "a/f"}
_OWN_METERS = frozenset(words("hoist winch cargo hook sling apu heater"))
_PERIODS = {
    "daily": "1 day",
    "weekly": "1 week",
    "monthly": "1 month",
    "quarterly": "3 months",
    **dict.fromkeys(["annual", "annually", "yearly"], "12 months"),
}
_PERIOD = re.compile(rf"\b(?:{'|'.join(_PERIODS)})\b")
_ASIDE = re.compile(
    r"\(?whichever .*|\b(?:every|each|at|flight|flying|calendar|left|remaining|to go)\b|±|\+/-"
)
_OVERDUE = re.compile(r"\b(?:overdue|past due|late|over)(?: by)?\b")
# A slash without spaces is a date's, unless a unit stands before it.
_BETWEEN = re.compile(r"(?i)\n|[;|@]| / | or |(?<![a-z]{3})(?<=[a-z])/|(?<=[a-z]s)/|(?<=[a-z]s), ")
_IN_BRACKETS = re.compile(r"(?<=\w) \((\d[^()]*)\)$")
_UNIT = r"(?:[a-z]+ (?=cycles|hours|hrs|starts|lifts|events))?[a-z]+"
_ONE = re.compile(rf"(?P<figure>\(?-? ?(?:\d+:\d\d|{NUMBER})\)?)[ -]?(?P<unit>{_UNIT})\.?[,/ ]*")
_LONGEST = 200


class Quantity(NamedTuple):
    """This is one figure of a cell, with what it counts if the cell says so."""

    figure: Cell
    dimension: Dimension | None = None


def dimension_named(word: str) -> Dimension | None:
    """Return what a word of a header or a cell, such as "FC", counts."""
    return _BY_WORD.get(word)


def unit_in(cell: Cell) -> Dimension | None:
    """Return what a cell of a column of units names, such as "Flight hours", or None."""
    text = plain(cell)[:_LONGEST].replace("(s)", "").strip(".")
    *whose, last = text.split() or [""]
    dimension = "other" if last in _ANY_COUNT else _BY_WORD.get(last)
    if dimension is None or _OF_THE_AIRCRAFT.issuperset(whose):
        return dimension
    # "Hoist cycles" and "APU hours" are not those of a flight log.
    is_its_own = dimension in ("cycles", "other") or _OWN_METERS.issuperset(whose)
    return "other" if is_its_own and len(whose) < 3 and whose[0][0].isalpha() else None


def split_quantities(cell: Cell) -> list[Quantity]:
    """Take apart a cell such as "100 h / 12 months". A figure with no unit is left as written."""
    if not isinstance(cell, str):
        return [Quantity(cell)]
    if len(cell) > _LONGEST:
        raise CellError("is too long for a figure.", "Write one such as 12.5, 45 days or 300 ldg.")
    pieces = [cell] if is_date(cell) else _BETWEEN.split(_IN_BRACKETS.sub(r"@\1", written(cell)))
    return [quantity for piece in pieces if piece.strip() for quantity in _quantities(piece)]


def is_date(cell: Cell) -> bool:
    """Whether a cell can only be a date or a month, and no number with marks or units in it."""
    text = plain(cell)
    is_figure = re.fullmatch(r"[\d,]*\.?\d*|[\d.]*,\d*|\d+(?: \d{3})+(?:[.,]\d+)?", text)
    return not is_figure and (looks_like_date(text) or month_named(text) is not None)


def _quantities(piece: str) -> list[Quantity]:
    """Read a date, or figures that each have their unit, as in "1 year 3 months"."""
    if is_date(piece):
        return [Quantity(piece, "date")]
    text = _ASIDE.sub("", _PERIOD.sub(lambda word: _PERIODS[word[0]], plain(piece)))
    sign = "-" if _OVERDUE.search(text) else ""
    text = " ".join(_OVERDUE.sub("", text).split())
    found = list(_ONE.finditer(text))
    dimensions = [unit_in(each["unit"]) for each in found]
    is_whole = "".join(each[0] for each in found) == text
    has_minutes = dimensions == ["hours", "months"] and re.fullmatch(r"[^/]*\d ?m", text)
    if not found or not is_whole or None in dimensions or has_minutes:
        is_duration = dimensions[:1] == ["hours"] or re.search(r"\d ?min", text)
        return [Quantity(sign + text.removeprefix(sign), "hours" if is_duration else None)]
    return [
        Quantity(sign + each["figure"].strip().removeprefix(sign), dimension)
        for each, dimension in zip(found, dimensions, strict=True)
    ]
