"""A message as a page shows it, with a control in the place of each step of its remedy."""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from datetime import date
from itertools import pairwise
from typing import TypeAlias

from markupsafe import Markup, escape

from planner.errors import Refusal, as_data
from planner.people_dates import dated
from planner.remedies import Command, EditSettings, InTerminal, Option, Remedy, RemedyPart, Step
from planner.words import plain
from service.access import Role
from service.failures import in_parts
from webui.controls import CONTROLS, Control, choice_words, control_for
from webui.in_tenths import in_tenths
from webui.wing_addresses import grid_link

# A page's own control for a step, such as that of a file read again with it. None if it has none.
Mend: TypeAlias = Callable[[Step], Control | None]

_AFTER_A_SENTENCE = re.compile(r"(?<=[.?])(?= [A-Z]|\s*$)")
# The last clause before a command: "record its release" in "If so, record its release with".
_DOING_WITH = re.compile(
    r"(?P<lead>(?:^|.*[,:] )\s*(?:(?:[Oo]r|and) )?)(?P<verb>[^,:]{3,40}?),? with $"
)
_IMPORT_NUMBER = re.compile(r"^Recorded as import \d+: ")


def with_controls(
    words: str | Refusal, role: Role, mend: Mend | None = None, today: date | None = None
) -> Markup:
    """Write a message as HTML. A sentence whose step this role cannot take is left out."""
    said = _for_people(as_data(words), today) if today else as_data(words)
    kept, barred = [escape(plain(Refusal(said.cause, place=said.place))).strip()], []
    for sentence in _sentences(said.remedy):
        parts = [_html(part, role, mend) for part in _as_choices(sentence)]
        if None in parts:
            barred += [step for step, html in zip(sentence, parts, strict=True) if html is None]
        else:
            kept.append(Markup().join(filter(None, _as_verbs(sentence, parts, role))).strip())
    return Markup(" ").join(filter(None, [*kept, _who_can(barred, role)]))


def in_browser(words: str | Refusal) -> str:
    """Write a message as the text that an officer's page has, with each control's label."""
    return with_controls(words, "officer").striptags()


def stored_words(text: str) -> str:
    """Leave out of a message that was stored as text its paths, and its words for the terminal."""
    return "".join(part for part in in_parts(text) if isinstance(part, str)).strip()


def _for_people(said: Refusal, today: date) -> Refusal:
    cause = in_tenths(dated(_IMPORT_NUMBER.sub("Recorded: ", said.cause), today))
    remedy = tuple(dated(part, today) if isinstance(part, str) else part for part in said.remedy)
    return Refusal(cause, remedy, said.place)


def _sentences(remedy: Remedy) -> Iterator[list[RemedyPart]]:
    sentence: list[RemedyPart] = []
    for part in remedy:
        first, *later = _AFTER_A_SENTENCE.split(part) if isinstance(part, str) else [part]
        sentence.append(first)
        for text in later:
            yield sentence
            sentence = [text]
    yield sentence


def _as_choices(sentence: list[RemedyPart]) -> Iterator[RemedyPart]:
    """Yield a sentence's parts, with "choose" where the terminal has one give an option."""
    for part, following in pairwise([*sentence, ""]):
        is_before_one = isinstance(part, str) and isinstance(following, Option)
        yield re.sub(r"\bgive $", "choose ", str(part)) if is_before_one else part


def _as_verbs(
    sentence: list[RemedyPart], parts: list[Markup | None], role: Role
) -> list[Markup | None]:
    """Make each control the words that lead up to it, so that no sentence says a thing twice.

    "Record the release with [Release]" becomes "[Record the release]".
    """
    parts = list(parts)
    for place, (words, step) in enumerate(pairwise(sentence)):
        control = (
            control_for(step, role) if isinstance(step, Command) and not grid_link(step) else None
        )
        # A grid's title, or a label in lower case, is a noun that can stand in a sentence.
        if control and control.label[0].isupper() and (found := _DOING_WITH.fullmatch(str(words))):
            parts[place] = escape(plain(found["lead"]))
            parts[place + 1] = _drawn(replace(control, label=found["verb"]))
    return parts


def _html(part: RemedyPart, role: Role, mend: Mend | None) -> Markup | None:
    """Write one part of a remedy, or return None for a step that this role cannot take."""
    match part:
        case str():
            return escape(plain(part))
        case InTerminal():
            return Markup()
        case Command() | EditSettings():
            return _drawn(control_for(part, role))
    if mend and (control := mend(part)):
        return _drawn(control)
    if isinstance(part, Option) and part.name == "corrects" and part.value and not mend:
        sending = control_for(Command("ingest"), role)
        return _drawn(sending and Control(f"Correct import {part.value}", sending.address))
    return escape(plain(choice_words(part)))


def _drawn(control: Control | None) -> Markup | None:
    if control is None:
        return None
    # A form may not stand inside a sentence, so a button sends the one that every page has.
    button = '<button class="step" form="steps" formaction="{}">{}</button>'
    html = button if control.is_button else '<a class="step" href="{}">{}</a>'
    return Markup(html).format(control.address, plain(control.label))


def _who_can(barred: list[RemedyPart], role: Role) -> str:
    """Say who can take the steps that were left out, unless they only show something."""
    commands = [CONTROLS.get(step.name) for step in barred if isinstance(step, Command)]
    if role == "officer":
        return "Whoever looks after the planner's machine can see to it." if barred else ""
    only_show = all(each and "viewer" in each.roles for each in commands)
    is_shown = only_show and len(commands) == len(barred)
    return "" if is_shown else "The planning officer can see to it."
