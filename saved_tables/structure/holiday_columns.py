"""A list of days is one of holidays only if it is not of people's leave or of events."""

import re
from collections.abc import Sequence
from pathlib import PurePath

from saved_tables.cells import plain, quoted, words, written
from saved_tables.structure.candidates import Layout, Sample
from saved_tables.structure.evidence import are_tails, most
from saved_tables.structure.headers import parse_heading
from saved_tables.structure.other_records import CLOCKINGS
from saved_tables.structure.vocabulary import NO, YES
from saved_tables.values.dates import lacks_year, looks_like_date
from saved_tables.values.names import Names

_SAYS_HOLIDAY = re.compile(r"holiday|feiertag|f[eé]ri[eé]|feriado|festiv|feestdag|祝日|放假")
_FEAST = re.compile(
    r"\w day\b|^day of|holiday|christmas|xmas|easter|new year|(?:mon|thurs|fri)day|thanksgiving|"
    r"\beve\b|juneteenth|ascension|assumption|pentecost|whit(?:sun| )|epiphany|saints|corpus|"
    r"festival|\beid\b|diwali|clos(?:ed|ure)|shut ?down|stand.?down|\bbreak\b|day off|"
    r"(?:tag|dag|dagen)\b|neujahr|weihnacht|oster[nm]|pfingst|himmelfahrt|\bjour\b|f[eê]te|no[eë]l|"
    r"p[aâ]ques|toussaint|\bd[ií]a\b|navidad|natale?\b|pasqu|santo\b|a[nñ]o nuevo|"
    r"\b(?:wing|station|squadron|base)\b|ceremony|anniversary"
)
_OF_PEOPLE = frozenset(
    words(
        "employee employees staff person pilot crew member mechanic technician surname lastname "
        "firstname rank leave absence absent vacation pto approved approver"
    )
)
_LEAVE = re.compile(r"\b(?:leave|vacation|sick\w*|pto|toil|absen\w+|urlaub|cong[eé]s?)\b")
# Such as "Ann Lee", "Lee, A." or "SGT A. LEE".
_PERSON = re.compile(r"(?:[A-ZÀ-Þ][A-Za-zÀ-ÿ'-]*(?:[.,] ?| |$)){1,4}")
# With no word for a holiday anywhere, a table may have only these beside its own columns.
_HARMLESS = frozenset(words("day of week weekday year month note notes bunting"))


def fits_holidays(layout: Layout, table: Sample) -> bool:
    """Whether a table is a list of days that nothing shows to be other than holidays."""
    is_told = table.options.table == "holidays"
    return is_told or (_lists_days(layout, table) and not why_no_holidays(layout, table))


def _lists_days(layout: Layout, table: Sample) -> bool:
    """Whether a table has dates and no tails, and says that they are holidays or says no more."""
    days = table.cells(layout.columns["date"][0])
    tails = Names(table.options.tails, from_csv=False)
    if any(are_tails(table.cells_at(index), tails) for index in range(len(table.headers))):
        return False
    if _is_called_holidays(table) or most(_FEAST.search, _names(layout, table)):
        return not days or most(is_a_day, days)
    read = {column.index for columns in layout.columns.values() for column in columns}
    others = (header for index, header in enumerate(table.headers) if index not in read)
    harmless = _HARMLESS | _OF_PEOPLE
    says_no_more = all(harmless.issuperset(parse_heading(header).words) for header in others)
    return says_no_more and most(is_a_day, days)


def why_no_holidays(layout: Layout, table: Sample) -> str | None:
    """Say why a list of days may be of people or of events, and not of days without work."""
    if not _lists_days(layout, table):
        return None
    columns, names = layout.columns, _names(layout, table)
    are_feasts = most(lambda name: _FEAST.search(name) and not _LEAVE.search(name), names)
    for index, header in enumerate(table.headers):
        said, cells = parse_heading(header).words, table.cells_at(index)
        is_of_people = _OF_PEOPLE.intersection(said) and most(_may_be_a_person, cells)
        is_of_leave = most(_LEAVE.search, cells) and not are_feasts
        is_of_names = "name" in said and not {"holiday", "local", "en"}.intersection(said)
        if is_of_people or is_of_leave or (is_of_names and _of_people(index, table)):
            return f"its column {quoted(header)} suggests {CLOCKINGS}, and no list of holidays"
    is_own_form = all("name" in column.heading.words for column in columns.get("name", ()))
    is_marked = _is_called_holidays(table) or "day_off" in columns or "observed" in columns
    if names and not (is_own_form or is_marked or are_feasts):
        return "it has days and their subjects, and nothing says that it is a list of holidays"
    return None


def _may_be_a_person(cell: str) -> bool:
    """Whether a cell is a name or a staff number, and no feast, answer or small count."""
    return len(cell) > 2 and cell not in YES | NO | {"all"} and not _FEAST.search(cell)


def _of_people(index: int, table: Sample) -> bool:
    """Whether a column's cells are written as people's names are, with few feasts among them."""
    cells = {written(row[index]) for row in table.below if index < len(row)} - {""}
    # In a list that is called holidays, a single word is likelier a feast than a surname.
    least = 2 if _is_called_holidays(table) else 1
    people = [cell for cell in cells if _PERSON.fullmatch(cell[:60]) and len(words(cell)) >= least]
    return 2 * len(people) > len(cells) and not _has_feasts(table.cells_at(index))


def _has_feasts(names: Sequence[str]) -> bool:
    """Whether one name in four is a feast's, which is more than have a surname such as Day."""
    return 4 * sum(bool(_FEAST.search(name)) for name in names) >= len(names)


def _names(layout: Layout, table: Sample) -> list[str]:
    return [cell for column in layout.columns.get("name", ()) for cell in table.cells(column)]


def _is_called_holidays(table: Sample) -> bool:
    titles = (*table.headers, table.source.sheet or "", PurePath(table.source.file).stem)
    return any(_SAYS_HOLIDAY.search(plain(title)) for title in titles)


def is_a_day(cell: str) -> bool:
    """Whether a cell is a date, with its year or without."""
    return looks_like_date(cell) or lacks_year(cell)
