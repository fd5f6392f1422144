"""The fields of the settings' forms, made from the description of each setting."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import cache
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin
from zoneinfo import available_timezones

from pydantic.fields import FieldInfo

from planner.calendar.periods import MONTHS
from planner.calendar.workdays import WEEKDAYS
from planner.errors import InputError, Place, Refusal
from planner.ledger.checks.programme import OWN_STATION_NAME
from planner.model.instance import PHASE
from planner.words import some
from saved_tables.field_words import field_words
from saved_tables.kinds import all_fields, kind_named
from saved_tables.options import Unit
from service.settings import shapes
from service.settings.described import Edits, Key, bad_setting, is_section
from service.settings.labels import CHOICE_WORDS, LABELS, in_form_words, setting_label
from service.settings.reach import SettingsTopic, split_name, topic_of
from service.settings.wing import LayoutSettings, Settings

# The shares that are typed in percent.
_SHARES = {path for path, label in LABELS.items() if label.text.endswith(", in %")}


@dataclass(frozen=True, slots=True)
class SettingField:
    """One setting as a form shows it."""

    key: tuple[str, ...]
    label: str
    heading: str
    hint: str
    shape: shapes.Shape
    value: object
    # What it is while the file does not have it.
    default: object

    @property
    def name(self) -> str:
        """Its name in a form."""
        return split_name(self.key)[1]

    @property
    def shown(self) -> list[str]:
        return self.shape.shown(self.value)

    def read(self, texts: Sequence[str]) -> object:
        """Return the value that was typed. Raises InputError, at this setting."""
        try:
            value = self.shape.read(texts)
        except InputError as error:
            raise InputError(*(bad_setting(self.key, r.cause) for r in error.refusals)) from None
        if value is None and self.default:
            raise InputError(bad_setting(self.key, "cannot be left empty"))
        return value

    def reworded(self, refusal: Refusal) -> Refusal:
        """Word a refusal of this setting as a sentence to stand by its field."""
        said = as_sentence(refusal)
        if isinstance(self.shape, shapes.PairLines) and (
            word := refusal.place.setting[len(self.key) :]
        ):
            meanings = re.findall(r"'(\w+)'", refusal.cause)
            known = some([each.replace("_", " ") for each in meanings], 10)
            return Refusal(f'The meaning of "{word[0]}" is not known. Those known are {known}.')
        if self.name not in _SHARES:
            return said
        return replace(said, cause=re.sub(r"\d+(\.\d+)?", _in_percent, said.cause))


def _in_percent(share: re.Match[str]) -> str:
    return f"{shapes.figure_text(float(share[0]) * 100)}%"


def as_sentence(refusal: Refusal) -> Refusal:
    """Word the refusal of a setting, whose cause follows its key, as a sentence with no place."""
    cause = re.sub(r"^(String|List|Value|Dictionary) ", "", in_form_words(refusal.cause))
    cause = f"This {cause}" if re.match(r"(is|has|must|should|needs|c\w+ be) ", cause) else cause
    cause = cause[:1].upper() + cause[1:] + ("" if cause.endswith((".", "?")) else ".")
    return replace(refusal, cause=cause, place=Place())


def fields_of(
    topic: SettingsTopic, settings: Settings, name: str = "", squadrons: Sequence[str] = ()
) -> list[SettingField]:
    """Return the fields of a topic's form or, given its `name`, of one check, station or the like.

    `squadrons` are those that the wing has, to choose from.
    """
    found = []
    for key, described, value in settings_in(settings, {path[0] for path in topic.paths}, name):
        if topic_of(key) is topic and (shape := _shape(key, described, value, settings, squadrons)):
            label = setting_label(key)
            hint = in_form_words(described.description or "") if label.hint is None else label.hint
            default = None if described.is_required() else described.default
            found.append(SettingField(key, label.text, label.heading, hint, shape, value, default))
    places = {path: place for place, path in enumerate(LABELS)}
    return sorted(found, key=lambda field: places.get(field.name, len(places)))


def edits_from(fields: Iterable[SettingField], typed: Mapping[str, Sequence[str]]) -> Edits:
    """Return the edits that the texts typed in some fields ask for, and heed no other name.

    Raises InputError with every field that cannot be read.
    """
    edits, refusals = {}, list[Refusal]()
    for field in fields:
        try:
            if list(texts := typed.get(field.name, ())) != field.shown:
                edits[field.key] = field.read(texts)
        except InputError as error:
            refusals += error.refusals
    if refusals:
        raise InputError(*refusals)
    return edits


def field_at(fields: Iterable[SettingField], key: Key) -> SettingField | None:
    """Return the field that a key, or an item in one, belongs to."""
    return next((field for field in fields if key[: len(field.key)] == field.key), None)


def settings_in(
    settings: Settings, sections: Iterable[str], name: str
) -> Iterator[tuple[tuple[str, ...], FieldInfo, object]]:
    """Yield each key of some sections, with its description and its value.

    Of a set of named sections it takes the one with this `name`, which need not exist.
    """
    for section in sorted(set(sections) & Settings.model_fields.keys()):
        yield from _keys(
            (section,), Settings.model_fields[section], getattr(settings, section), name
        )


def _keys(
    path: tuple[str, ...], described: FieldInfo, value: Any, name: str
) -> Iterator[tuple[tuple[str, ...], FieldInfo, object]]:
    section = described.annotation
    if get_origin(section) is dict and is_section(get_args(section)[1]):
        path, section, value = (*path, name), get_args(section)[1], value.get(name)
    if not is_section(section):
        yield path, described, value
        return
    for key, own in section.model_fields.items():
        usual = None if own.is_required() else own.default
        yield from _keys((*path, key), own, getattr(value, key, usual), name)


def _shape(
    key: tuple[str, ...],
    described: FieldInfo,
    value: Any,
    settings: Settings,
    squadrons: Sequence[str],
) -> shapes.Shape | None:
    """Choose a setting's shape by what it names, or else by its type. With None it has no field."""
    path, types = split_name(key)[1], _types(described.annotation)
    may_be_unset = NoneType in types
    match key[-1]:
        case "timezone":
            unset = "the server's own" if path == "wing.timezone" else "the wing's time zone"
            return shapes.OneOf({"": unset} | _named([*_zones(), *filter(None, [value])]))
        case "station":
            places = {OWN_STATION_NAME: "at the wing's own station"}
            places |= {name: f"at {name}" for name in settings.stations}
            return shapes.OneOf(({"": "on the line"} if may_be_unset else {}) | places)
        case "clears":
            others = [
                n for n, c in settings.checks.items() if not c.life and key[:2] != ("checks", n)
            ]
            choices = ({PHASE: "the phase check"} if key[0] == "checks" else {}) | _named(others)
            has_none = key[0] == "squadrons"
            return shapes.AnyOf(
                choices | ({shapes.NONE_OF_THEM: "none of them"} if has_none else {}), has_none
            )
        case "first_month":
            return shapes.OneMonth({str(number): name for number, name in enumerate(MONTHS, 1)})
        case "squadron":
            return shapes.OneOf({"": "anybody"} | _named([*squadrons, *filter(None, [value])]))
        case "columns" | "units" if layout := key[2:] and settings.tables.layouts.get(key[2]):
            choices = _named(get_args(Unit))
            if key[-1] == "columns":
                choices = {field: field_words(field) for field in _fields_of(layout)}
            return shapes.OneForEach([*dict.fromkeys([*layout.headers, *value])], choices)
        case "squadrons":
            return shapes.AnyOf(_named([*squadrons, *value]))
    if path == "daemon.schedule":
        return shapes.NightTime()
    if path == "flying.days" or key[-1] == "working_days":
        return shapes.AnyOf(_named(WEEKDAYS))
    return _shape_by_type(path, types, described)


def _shape_by_type(path: str, types: list[Any], described: FieldInfo) -> shapes.Shape | None:
    first, may_be_unset = types[0], NoneType in types
    items = _types(get_args(first)[0]) if get_origin(first) is list else []
    scale = 100 if path in _SHARES else 1
    if first is bool:
        return shapes.Tick()
    if first is int or first is float:
        return shapes.FigureInput(
            1, first is int, any(get_origin(each) is list for each in types), scale
        )
    if items == [float]:
        return shapes.FigureInput(len(described.default), scale=scale)
    if first is date or items == [date]:
        return shapes.DayLines(may_be_unset) if items else shapes.OneDay()
    if get_origin(first) is Literal:
        words = CHOICE_WORDS.get(path.rpartition(".")[2], {})
        values = ["", *get_args(first)] if may_be_unset else get_args(first)
        return shapes.OneOf({each: words.get(each, each or "not set") for each in values})
    # Free text could name a host or a path, so it has no field until it is given a label.
    if path not in LABELS:
        return None
    if get_origin(first) is dict:
        return shapes.PairLines()
    return shapes.NameLines() if items else shapes.FreeText()


def _types(annotation: Any) -> list[Any]:
    """Return the plain types that an annotation allows."""
    if get_origin(annotation) is Annotated:
        return _types(get_args(annotation)[0])
    if get_origin(annotation) in (Union, UnionType):
        return [each for member in get_args(annotation) for each in _types(member)]
    return [annotation]


def _fields_of(layout: LayoutSettings) -> list[str]:
    """List what a column may hold in the kind of table that a layout is for."""
    if layout.table is None:
        return all_fields()
    known = kind_named(layout.table).recognition
    return [*known.names, *known.likely_names, *layout.columns.values(), "ignore"]


def _named(names: Iterable[str]) -> dict[str, str]:
    return {name: name for name in names}


@cache
def _zones() -> list[str]:
    """List UTC and the zones of places, without the old names that stand for them."""
    places = re.compile(
        r"(Africa|America|Antarctica|Asia|Atlantic|Australia|Europe|Indian|Pacific)/"
    )
    return ["UTC", *sorted(filter(places.match, available_timezones()))]
