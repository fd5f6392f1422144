"""The problems of a refused form, each sorted to the field that it is about."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace

from planner.errors import Place, Refusal, as_data
from planner.remedies import EditSettings
from service.settings.described import Key
from service.settings.fields import SettingField, as_sentence, field_at
from service.settings.labels import label_of
from service.settings.reach import split_name, topic_of


@dataclass(slots=True)
class FormProblems:
    # By the name of each field. Those that are about no field are under "".
    by_name: dict[str, list[Refusal]] = field(default_factory=dict)

    def __bool__(self) -> bool:
        return bool(self.by_name)

    def at(self, name: str) -> list[Refusal]:
        return self.by_name.get(name, [])

    @property
    def in_fields(self) -> int:
        """How many fields have a problem."""
        return len(self.by_name.keys() - {""})

    @property
    def first(self) -> str:
        """The name of the first field that was found to have a problem."""
        return next(filter(None, self.by_name), "")

    def add(self, name: str, problem: str | Refusal) -> None:
        if (refusal := as_data(problem)) not in self.at(name):
            self.by_name.setdefault(name, []).append(refusal)

    def at_fields(self, refusals: Iterable[Refusal]) -> None:
        """Sort refusals whose place is the name of a field."""
        for refusal in refusals:
            name = refusal.place.field
            self.add(name, replace(refusal, place=Place()) if name else refusal)

    def place(
        self, refusals: Iterable[Refusal], fields: Sequence[SettingField], section: Key = ()
    ) -> None:
        """Sort refusals of settings to their fields. Those of `section` itself are of its name."""
        for refusal in refusals:
            key = refusal.place.setting
            if own := field_at(fields, key):
                self.add(own.name, own.reworded(refusal))
            elif key and key in (section, section[:-1], (*section, "[key]")):
                self.add("name", as_sentence(refusal))
            else:
                self.add("", _elsewhere(refusal) if key else refusal)


def _elsewhere(refusal: Refusal) -> Refusal:
    """Word the refusal of a setting that another form has, with the way to that form."""
    key = tuple(part for part in refusal.place.setting if isinstance(part, str))
    topic = topic_of(key)
    where = topic.title if topic else key[0].capitalize()
    where += f", “{name}”" if (name := split_name(key)[0]) else ""
    way = EditSettings(key, "Change that first"), "."
    return replace(as_sentence(refusal), remedy=way, place=Place(field=f"{where}, {label_of(key)}"))
