"""The form that starts a wing. All that has been typed and sent stays in it from step to step."""

import hashlib
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import get_origin

from pydantic import ValidationError

from planner.errors import InputError, Place
from planner.remedies import Option, Step
from service.first_day import STATION_HOURS, FirstDay, Rehearsal, TypedSquadron
from service.grids.sheet import TypedRow
from service.parsing import parse_day
from service.settings.described import Edits
from service.settings.examples import example_programmes
from service.settings.fields import SettingField, edits_from, fields_of
from service.settings.reach import TOPICS
from service.settings.settings_file import SettingsDraft, SettingsFile
from service.start import settings_to_start_with
from webui.controls import Control
from webui.instructions import ReadingForm
from webui.reading_remedies import reading_control
from webui.setting_problems import FormProblems
from webui.typed import TypedForm, marks_of

# The settings without which a first plan is not this wing's.
_ASKED = (
    "wing.name",
    "wing.timezone",
    "wing.period",
    "wing.horizon",
    "check.interval_hours",
    "check.work_hours",
    "station.docks",
    "station.working_days",
    "flying.max_flight_hours",
    "flying.max_hours_per_day",
    "daemon.in_serve",
    "delivery.approval",
)
_OF_AN_AIRCRAFT = ("tail", "residual_hours", "residual_work")
# Between them they keep the form within the fields that it may have.
_MOST_SQUADRONS, _MOST_AIRCRAFT = 20, 160
_ROWS_AT_A_TIME = 4


@dataclass(slots=True)
class SentFile:
    """A file that waits for the start, and what has been said of how to read it."""

    key: str
    path: Path
    reading: ReadingForm


class StartForm:
    def __init__(self, home: Path, typed: TypedForm) -> None:
        self.problems, self.files = FormProblems(), list[SentFile]()
        self._base = settings_to_start_with(home)
        self._is_fresh = not SettingsFile.of(home).exists()
        chosen = typed.one("choose") or typed.one("example")
        self.example = example_programmes().get(chosen)
        settings = self._base.draft(self._given).after
        every = {
            f.name: f for topic in TOPICS if not topic.each for f in fields_of(topic, settings)
        }
        self.fields: dict[str, SettingField] = {name: every[name] for name in _ASKED}
        present = {name: field.shown for name, field in self.fields.items()}
        self.was = marks_of(present)
        self.settings = present | (typed.own_changes(present) if typed.one("was") else {})
        # How many lines of aircraft each squadron has.
        counts = [int(n) for n in typed.one("rows").split() if n.isdecimal() and len(n) < 4]
        self.rows = [min(count, _MOST_AIRCRAFT) for count in counts[:_MOST_SQUADRONS]]
        self.rows = self.rows or [_ROWS_AT_A_TIME]
        self.texts = {name: typed.one(name) for name in typed.texts}

    @property
    def _given(self) -> Edits:
        """The edits that come before any typing."""
        usual: dict[tuple[str, ...], object] = {("daemon", "in_serve"): True}
        usual |= {("delivery", "approval"): True} if self._is_fresh else {}
        return {**usual, **(self.example.edits(is_new_wing=True) if self.example else {})}

    def text(self, name: str) -> str:
        return self.texts.get(name, "")

    def add_rows(self, squadron: int | None) -> None:
        """Give a squadron more lines for aircraft or, with None, add a squadron."""
        if sum(self.rows) + _ROWS_AT_A_TIME > _MOST_AIRCRAFT or len(self.rows) >= _MOST_SQUADRONS:
            self.problems.add("", "That is as many as can be typed. Send the rest as a table.")
        elif squadron is None:
            self.rows.append(_ROWS_AT_A_TIME)
        elif squadron < len(self.rows):
            self.rows[squadron] += _ROWS_AT_A_TIME

    def draft(self) -> SettingsDraft:
        """Return the settings as typed. Raises InputError, with each refusal at its setting."""
        return self._base.draft(self._edits())

    def _edits(self) -> Edits:
        return {**self._given, **edits_from(self.fields.values(), self.settings)}

    def first_day(self) -> FirstDay:
        """Return all that the form says. Raises InputError for a bad setting or day."""
        try:
            day = parse_day(self.text("day")) if self.text("day") else None
        except InputError as error:
            raise InputError(replace(error.refusals[0], place=Place(field="day"))) from None
        files = {file.path: file.reading.instructions() for file in self.files}
        squadrons = list(map(self._squadron, range(len(self.rows))))
        return FirstDay(self._base, self._edits(), day, squadrons, self.text(STATION_HOURS), files)

    def mark(self) -> str:
        """Return a mark of all that the form says, by which to start just what was shown."""
        said = list(map(self._squadron, range(len(self.rows))))
        whole = self.draft().content, self.text("day"), self.text(STATION_HOURS), said, self.files
        return hashlib.sha256(repr(whole).encode()).hexdigest()[:20]

    def take_problems(self, rehearsal: Rehearsal) -> None:
        """Put a rehearsal's refusals by their fields, with a field for each missing requirement."""
        self.problems.at_fields(rehearsal.refusals)
        for name in rehearsal.unasked:
            names = [
                self.text(f"s{number}.squadron").casefold() for number in range(len(self.rows))
            ]
            free = (n for n, own in enumerate(names) if not own and not self._squadron(n).aircraft)
            number = names.index(name.casefold()) if name.casefold() in names else next(free, None)
            if number is None:
                number = len(self.rows)
                self.rows.append(0)
            self.texts[f"s{number}.squadron"] = name
            self.problems.add(f"s{number}.hours", f"A plan needs the hours that {name} must fly.")

    def _squadron(self, number: int) -> TypedSquadron:
        lines = (self._row(f"s{number}.{n}", _OF_AN_AIRCRAFT) for n in range(self.rows[number]))
        aircraft = [line for line in lines if any(line.values.values())]
        return TypedSquadron(self._row(f"s{number}", ("hours", "squadron")), aircraft)

    def _row(self, key: str, headers: Sequence[str]) -> TypedRow:
        cells = {header: f"{key}.{header}" for header in headers}
        return TypedRow({header: self.text(cell) for header, cell in cells.items()}, cells)


def reading_from(fields: Sequence[tuple[str, str]]) -> ReadingForm:
    """Take what is said of how to read a file out of the fields of a larger form."""
    given: dict[str, object] = {}
    for name, described in ReadingForm.model_fields.items():
        if values := [value for own, value in fields if own == name]:
            given[name] = values if get_origin(described.annotation) is list else values[-1]
    with suppress(ValidationError):
        return ReadingForm.model_validate(given)
    return ReadingForm()


def field_for(step: Step, reading: ReadingForm) -> Control | None:
    """Return a link to the field for a step. A new reading by a link would empty the form."""
    control = reading_control(step, reading, "")
    if control is None or control.address.startswith("#"):
        return control
    is_of_checks = isinstance(step, Option) and step.name.endswith("checks")
    return Control(control.label, "#new_checks" if is_of_checks else "#columns")


def kept_reading(text: str) -> ReadingForm:
    """Read what an earlier step said of a file, which the form has carried since."""
    with suppress(ValidationError):
        return ReadingForm.model_validate_json(text)
    return ReadingForm()
