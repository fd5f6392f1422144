"""The form in which a sender says how to read a file. Its page's address holds the answers."""

from typing import TYPE_CHECKING, Annotated, Any, Literal, Self, TypeAlias, get_args
from urllib.parse import urlencode

from pydantic import BaseModel, Field

from saved_tables.field_words import field_words
from saved_tables.kinds import NAMES, KindName, all_fields, kind_named
from saved_tables.options import (
    FIELDS,
    DateOrder,
    DecimalMark,
    LoggedTime,
    SavedLayout,
    State,
    Unit,
)
from saved_tables.reading import ColumnReading
from saved_tables.structure.layout import NearMiss
from service.uploads import Instructions, Preview

Blank = Literal[""]
if TYPE_CHECKING:
    FieldName: TypeAlias = str
else:
    FieldName = Literal[tuple(all_fields())]

_UNIT_WORDS: dict[Unit, str] = {
    "tenths": "tenths of an hour",
    "h:mm": "hours and minutes, as 1:30",
    "h.mm": "hours and minutes, as 1.30",
    "hhmm": "hours and minutes, as 0130",
}
_TABLE_WORDS = {
    "fleet": "the fleet",
    "flights": "a flight log",
    "due": "a due list",
    "work": "a log of work",
    "station": "the station's hours",
    "tasking": "a tasking",
}
UNITS: dict[str, str] = {unit: _UNIT_WORDS.get(unit, unit) for unit in get_args(Unit)}
TABLES = {name: _TABLE_WORDS.get(name, name) for name in NAMES}
CHOICES = {
    "fields": sorted(((field, field_words(field)) for field in all_fields()), key=lambda f: f[1]),
    "units": list(UNITS.items()),
    "tables": list(TABLES.items()),
}
_MOST_COLUMNS = 100


class ReadingForm(BaseModel):
    """This form says how to read a file, and what to do with it."""

    # These three go together, one of each for a column.
    header: list[str] = []
    field: list[FieldName | Blank] = []
    unit: list[Unit | Blank] = []
    # So do these two, for a word in a status column.
    word: list[str] = []
    state: list[State | Blank] = []
    other_tail: list[str] = []
    table: KindName | Blank = ""
    date_order: DateOrder | Blank = ""
    decimal: DecimalMark | Blank = ""
    time: LoggedTime | Blank = ""
    timezone: str = ""
    tail: str = ""
    new_checks: Literal["add", "skip", ""] = ""
    ruling: Literal["add", "replace", ""] = ""
    save_as: str = ""
    corrects: Annotated[int, Field(ge=1, le=2**31 - 1)] | Blank = ""
    # Whether each column is offered the fields that few tables have, too.
    every_field: bool = False

    def instructions(self) -> Instructions:
        flags = SavedLayout(
            table=self.table or None,
            date_order=self.date_order or None,
            decimal=self.decimal or None,
            time=self.time or None,
            timezone=self.timezone.strip() or None,
            columns=_pairs(self.header, self.field),
            units=_pairs(self.header, self.unit),
            states=_pairs(self.word, self.state),
            other_tails=tuple(dict.fromkeys(filter(None, map(str.strip, self.other_tail)))),
            skip_new_checks=self.new_checks == "skip",
        )
        tail, save_as = self.tail.strip() or None, self.save_as.strip() or None
        ruling, corrects = self.ruling or None, self.corrects or None
        return Instructions(flags, tail, ruling, save_as, corrects, self.new_checks == "add")

    def but(self, **answers: object) -> Self:
        """Return the form with other answers. Those for a list are added to it, and count last."""
        for name, answer in answers.items():
            if isinstance(given := getattr(self, name), list):
                padding = len(self.header) - len(given) if name in ("field", "unit") else 0
                answers[name] = [*given, *[""] * padding, answer]
        return self.model_copy(update=answers)

    def as_hidden_fields(self) -> list[tuple[str, str]]:
        """Return the answers that say something, so that what is recorded is what was shown."""
        said = self.instructions().flags
        given = self.model_dump(exclude={"save_as"}, exclude_defaults=True)
        fields = [(name, str(v)) for name, v in given.items() if not isinstance(v, list)]
        for header in {**said.columns, **said.units}:
            field, unit = said.columns.get(header, ""), said.units.get(header, "")
            fields += [("header", header), ("field", field), ("unit", unit)]
        for word, state in said.states.items():
            fields += [("word", word), ("state", state)]
        return fields + [("other_tail", tail) for tail in said.other_tails]

    def address(self, path: str) -> str:
        """Return the address of a page that reads its file by these answers."""
        return f"{path}?{urlencode(self.as_hidden_fields())}"


class LayoutForm(ReadingForm):
    """This form amends a saved layout."""

    name: str = ""
    squadron: str = ""
    exact: bool = False


def reading_context(preview: Preview, form: ReadingForm) -> dict[str, object]:
    """Return all that reading_fields.html needs, beside the form and the preview."""
    said, table = form.instructions().flags, form.table or _likeliest_table(preview)
    columns = _columns(preview)[:_MOST_COLUMNS]
    fields = fields_offered(table, every=form.every_field)
    fields += [(field, field_words(field)) for field in said.columns.values()]
    statuses = {w: state for reading in preview.readings for w, state in reading.statuses.items()}
    return {
        "said": said,
        "table": table,
        "columns": columns,
        "examples": _examples(preview),
        "has_unit": lambda column: _may_be_hours(column, table),
        "field_words": field_words,
        "statuses": dict.fromkeys(said.states) | statuses,
        "offers": CHOICES | {"fields": list(dict.fromkeys(fields))},
        "has_rare_fields": bool(kind_named(table).recognition.rare),
        "table_words": TABLES,
    }


def fields_offered(table: str, *, every: bool = False) -> list[tuple[str, str]]:
    """List what a column of one kind of table may hold, each with its plain words."""
    known = kind_named(table).recognition
    fields = dict.fromkeys([*known.names, *known.likely_names, "ignore"])
    return [(field, field_words(field)) for field in fields if every or field not in known.rare]


def _pairs(keys: list[str], values: list[Any]) -> dict[str, Any]:
    pairs = zip(keys, values, strict=False)
    return {key.strip(): value for key, value in pairs if key.strip() and value}


def _likeliest_table(preview: Preview) -> str:
    """Return the kind that a file was read as or came nearest to. Most files are flight logs."""
    misses = (each.table for each in preview.refusals if isinstance(each, NearMiss))
    return preview.readings[0].table if preview.readings else next(misses, "flights")


def _columns(preview: Preview) -> list[ColumnReading]:
    """Return each header once. Where no table was found, the fullest first row stands in."""
    columns = {c.header: c for reading in preview.readings for c in reading.columns if c.header}
    if columns:
        return list(columns.values())
    headers = max(preview.first_rows, key=lambda row: sum(map(bool, row)), default=[])
    return [ColumnReading(header, "passed over") for header in dict.fromkeys(headers) if header]


def _examples(preview: Preview) -> dict[str, str]:
    """Return the first cell under each of the first rows' cells, of which some are the headers."""
    examples: dict[str, str] = {}
    for number, row in enumerate(preview.first_rows, start=1):
        for at, header in enumerate(row):
            under = (each[at] for each in preview.first_rows[number:] if each[at : at + 1] != [])
            examples.setdefault(header, next(filter(None, under), ""))
    return examples


def _may_be_hours(column: ColumnReading, table: str) -> bool:
    """Whether a column is, or may turn out to be, one of durations."""
    if column.field is None or column.field not in all_fields():
        return column.why != "empty"
    kind = kind_named(table)
    return kind.own_fields.get(column.field, FIELDS.get(column.field)) == "hours"
