"""A refusal in the browser's words, which name a control or a page and never a flag."""

import re
from collections.abc import Iterable

from planner.errors import Refusal
from planner.remedies import Command, EditSettings, InTerminal, Option, ReadWith, SayMeaning, Step

# The label of the control for each option, where that is not the option's own name.
_CONTROLS = {
    "add": "more sorties",
    "replace": "corrections",
    "as-of": "the form's date",
    "by": "Approved by",
    "column": "It really holds",
    "corrects": "It takes the place of",
    "due": "Due by",
    "table": "The table is",
    "time": "The time that counts",
    "timezone": "Time zone",
    "unit": "Its numbers are",
    "work": "Or work left",
}
# The page or the control that does what each command does, where that has another name.
_PLACES = {
    "inbox": "Records",
    "free": "Free it",
    "ingest": "Records",
    "init": "Start",
    "log": "Records",
    "pin": "Steer the plan",
}


def in_browser(problem: str | Refusal) -> str:
    """Word a problem for a page. One that is only a sentence stays as it is."""
    return problem if isinstance(problem, str) else problem.worded(_step_words)


def in_page_words(notes: Iterable[str]) -> list[str]:
    """Word the notes of a receipt for a page, where a correction is a control and no flag."""
    control = _control("corrects", r"import \1")
    return [re.sub(r"--corrects (\d+)(?=\.$)", control, note) for note in notes]


def _step_words(step: Step) -> str:
    match step:
        case Option("corrects", value) if value:
            return _control("corrects", f"import {value}")
        case Option(name, value):
            # A value such as "Air time=hours" names its column, which the place has named already.
            return _control(name, value.strip('"').rpartition("=")[2])
        case Command(name, arguments):
            if name.startswith("aircraft"):
                return "“Record what happened” on the aircraft's page"
            place = f"“{_PLACES.get(name, name.capitalize())}”"
            return f"{place} on import {arguments}" if name == "undo" and arguments else place
        case SayMeaning("state", _, meaning):
            return f'put "{step.key}" = "{meaning}" under [tables.states] in planner.toml'
        case SayMeaning(of, text, meaning):
            column = f'for "{text}"' if text else "for that column"
            return f"choose {_control(of, meaning)} {column}"
        case ReadWith(key, value):
            return f"choose {_control(key, value)}"
        case EditSettings():
            return step.by_hand
        case InTerminal():
            return ""


def _control(option: str, value: str) -> str:
    label = _CONTROLS.get(option, option.replace("-", " ").capitalize())
    return f"“{label}: {value}”" if value else f"“{label}”"
