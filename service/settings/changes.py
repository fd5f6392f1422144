"""How two versions of the settings differ, in the words of their forms."""

import re
from collections.abc import Iterator
from datetime import date
from operator import attrgetter
from typing import NamedTuple

from service.settings.fields import SettingField, fields_of
from service.settings.labels import in_units
from service.settings.reach import TOPICS, SettingsTopic
from service.settings.wing import Settings


class SettingChange(NamedTuple):
    # Such as "Phase check" or "Check 100 h".
    where: str
    # The field's label. Empty where a whole check, station or the like comes or goes.
    what: str
    before: str
    after: str

    def __str__(self) -> str:
        if self.what:
            return f"{self.where}, {self.what}: from {self.before} to {self.after}"
        if self.after == _ABSENT:
            return f"{self.where} removed ({self.before})"
        return f"{self.where} added: {self.after}"


_ABSENT = "not there"
# A label that begins so reads on from its figure, as in "3 working days on the line".
_COUNTED = ("working days", "days", "weeks", "months", "hours", "landings", "minutes", "docks")


def changes_between(before: Settings, after: Settings, today: date) -> Iterator[SettingChange]:
    """Yield each difference in the settings that forms edit."""
    for topic in TOPICS:
        if not topic.each:
            yield from _in_fields(topic.title, topic, "", before, after, today)
            continue
        old, new = names_in(topic, before), names_in(topic, after)
        for name in {**old, **new}:
            where = f"{topic.each.capitalize()} “{name}”"
            if name not in new:
                yield SettingChange(where, "", summary(topic, before, name, today), _ABSENT)
            elif name not in old:
                yield SettingChange(where, "", _ABSENT, summary(topic, after, name, today))
            elif old[name] != new[name]:
                yield from _in_fields(where, topic, name, before, after, today)


def names_in(topic: SettingsTopic, settings: Settings) -> dict[str, object]:
    """Return the checks, stations or the like of a topic that has many, by name."""
    return dict(attrgetter(topic.holds[0])(settings))


def summary(topic: SettingsTopic, settings: Settings, name: str, today: date) -> str:
    """Say what one check, station or the like has that is not the default."""
    fields = fields_of(topic, settings, name)
    own = [f for f in fields if f.value != f.default or len(fields) == 1]
    figures = (_figure(field, settings, today) for field in own)
    return "; ".join(figures) or "nothing of its own"


def _figure(field: SettingField, settings: Settings, today: date) -> str:
    label = in_units(field.label[:1].lower() + field.label[1:], settings.wing.period)
    words = field.shape.words(field.value, today)
    if "so many" in label:
        return label.replace("so many", words)
    if label.startswith(_COUNTED) and words[:1].isdecimal() and "," not in label:
        count = f"{words} {label}"
        return re.sub(r"^(1 (?:working )?\w+)s\b", r"\1", count)
    if field.value is True:
        return label
    # Such a label begins a sentence, which its value ends.
    return f"{label} {words}" if label.startswith(("it ", "the ", "only ")) else f"{label}: {words}"


def _in_fields(
    where: str, topic: SettingsTopic, name: str, before: Settings, after: Settings, today: date
) -> Iterator[SettingChange]:
    for old, new in zip(fields_of(topic, before, name), fields_of(topic, after, name), strict=True):
        if old.value != new.value:
            words = (each.shape.words(each.value, today) for each in (old, new))
            yield SettingChange(where, in_units(new.label, after.wing.period), *words)
