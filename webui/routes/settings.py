"""The settings, in forms: each edit is shown with what it would do, and only then saved."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from fastapi import HTTPException, Request, Response

from planner.calendar.workdays import day_text
from planner.errors import Advice, InputError
from planner.remedies import Command
from planner.words import counted, some
from saved_tables.values.names import name_key
from service.configuring import Reconfiguration, change_settings, removal
from service.layouts import layout_lines, saved_layouts
from service.settings.changes import names_in, summary
from service.settings.described import Edits, bad_setting
from service.settings.examples import example_named, example_programmes
from service.settings.fields import SettingField, edits_from, fields_of
from service.settings.reach import TOPICS, SettingsTopic
from service.settings.settings_file import SettingsChangedError
from service.start import squadrons_of
from service.wing import Wing
from webui.answers import page, redirect_with
from webui.notices import Notice, Reversal
from webui.routing import OFFICERS, WHOLE_WING, ThisWing, router_for
from webui.setting_problems import FormProblems
from webui.typed import Texts, Typed, TypedForm, clash_words, marks_of

readers, officers = router_for(WHOLE_WING), router_for(OFFICERS)
routers = readers, officers

# It is asked for on the first day, and cannot be changed after that.
_FIXED = "wing.period"
_LISTED = 50


@dataclass(slots=True)
class SettingsForm:
    """The form of a topic, or of one of its checks, stations or the like."""

    topic: SettingsTopic
    name: str
    # Whether it adds a check or the like, whose name is then a field.
    is_new: bool
    fields: list[SettingField]
    # What its fields hold: the settings, under whatever this person has typed.
    texts: dict[str, Sequence[str]] = field(init=False)
    problems: FormProblems = field(default_factory=FormProblems)

    def __post_init__(self) -> None:
        self.texts = dict(self.present)

    @property
    def present(self) -> Texts:
        return {each.name: each.shown for each in self.fields}

    @property
    def section(self) -> tuple[str, ...]:
        return self.topic.section(self.name)

    def take(self, typed: TypedForm) -> None:
        """Put in what this person changed, and object where somebody else has changed it too."""
        self.texts |= typed.own_changes(self.present)
        for name in typed.clashes(self.present):
            self.problems.add(name, clash_words(self.present[name]))


@officers.get("/layouts")
def layouts_page(request: Request, wing: ThisWing) -> Response:
    return _list(request, wing, _topic("layouts"), FormProblems())


@readers.get("/settings/{slug}")
def topic_page(
    request: Request,
    wing: ThisWing,
    slug: str,
    name: str | None = None,
    find: str = "",
    start: int = 0,
) -> Response:
    topic = _topic(slug)
    if topic.each and name is None:
        return _list(request, wing, topic, FormProblems(), find, max(start, 0))
    return _show(request, _form(wing, topic, name or ""))


@officers.post("/settings/{slug}")
def edit(request: Request, wing: ThisWing, slug: str, typed: Typed) -> Response:
    form = _form(wing, _topic(slug), typed.one("name"), is_new=bool(typed.one("is_new")))
    if not typed.one("ask"):
        form.take(typed)
    try:
        if typed.one("step") != "edit" and not form.problems:
            return _preview_or_save(request, wing, form, typed)
    except InputError as error:
        form.problems.place(error.refusals, form.fields, form.section)
    if typed.one("ask") == "example":
        return _list(request, wing, form.topic, form.problems)
    return _show(request, form)


def _preview_or_save(
    request: Request, wing: Wing, form: SettingsForm, typed: TypedForm
) -> Response:
    edits, step, warnings = _edits(wing, form, typed), typed.one("step"), []
    if step in ("save", "correct"):
        try:
            done = change_settings(
                wing, edits, seen=typed.one("seen"), is_correction=step == "correct"
            )
            # One form can put back only its own section.
            is_own = all(key[: len(form.section)] == form.section for key in edits)
            edited = Wing(wing.home, done.draft.after)
            undo = _reversal(edited, form) if is_own or not typed.one("ask") else None
            return redirect_with(request, f"/settings/{form.topic.slug}", _saved(done, undo))
        except SettingsChangedError:
            warnings = ["Somebody has changed the settings meanwhile. This is what yours does now."]
    trial = change_settings(wing, edits, keep=False)
    if not trial.changes:
        raise InputError("You have changed nothing yet.")
    has_date = any(key[-1] == "since" and day for key, day in edits.items())
    may_correct = trial.counts_from and not has_date
    return page(
        request,
        "settings_preview.html",
        form=form,
        ask={name: typed.one(name) for name in ("ask", "example")},
        was=marks_of(form.present),
        trial=trial,
        correction=may_correct and change_settings(wing, edits, is_correction=True, keep=False),
        warnings=warnings,
        changes=[(", ".join(filter(None, each[:2])), *each[2:]) for each in trial.changes],
        counts_from=trial.counts_from and day_text(trial.counts_from, wing.as_of().day),
    )


def _edits(wing: Wing, form: SettingsForm, typed: TypedForm) -> Edits:
    """Return the edits that a form asks for, which are only ever of its own fields."""
    if typed.one("ask") == "example":
        return example_named(typed.one("example")).edits(is_new_wing=False)
    if typed.one("ask") == "remove" and form.topic.each:
        return removal(wing.settings, form.section)
    if form.is_new and not form.name:
        raise InputError(bad_setting(form.section, "cannot be left empty"))
    if form.is_new and name_key(form.name) in map(name_key, names_in(form.topic, wing.settings)):
        raise InputError(bad_setting(form.section, f"is taken by another {form.topic.each}"))
    edits = edits_from(form.fields, form.texts)
    is_absent = form.topic.each and form.name not in names_in(form.topic, wing.settings)
    return {form.section: {}, **edits} if is_absent else edits


def _reversal(edited: Wing, form: SettingsForm) -> Reversal:
    """Return the form that asks to put back what this one held."""
    now = _form(edited, form.topic, form.name)
    fields: Mapping[str, object] = {**form.present, "was": marks_of(now.present)}
    fields = {"ask": "remove"} if form.is_new else fields
    return Reversal(f"/settings/{form.topic.slug}", {**fields, "name": form.name})


def _saved(done: Reconfiguration, undo: Reversal | None) -> Notice:
    lines = [f"{each}." for each in done.changes]
    if len(lines) > 5:
        lines = [f"{counted(len(lines), 'change')}, which Records lists."]
    next_step = Advice("The settings are saved.", "To plan by them now: ", Command("replan"))
    unknown = list(dict.fromkeys(limit.check for limit in done.limits if limit.is_unknown))
    lack = f"Nothing says yet when each aircraft is due for {some(unknown)}." if unknown else ""
    asks = [Advice(lack, "Type it in ", Command("aircraft set", check=c), ".") for c in unknown[:1]]
    return Notice([next_step, *lines], asks, effect=done.effect, undo=undo)


def _topic(slug: str) -> SettingsTopic:
    for topic in TOPICS:
        if topic.slug == slug:
            return topic
    raise HTTPException(404, "There is nothing at this address.")


def _form(wing: Wing, topic: SettingsTopic, name: str, *, is_new: bool = False) -> SettingsForm:
    name, squadrons = " ".join(name.split()), squadrons_of(wing)
    known = [*_names(wing, topic, squadrons)] if topic.each else [name]
    fields = fields_of(topic, wing.settings, name, squadrons)
    is_new = bool(topic.each) and (is_new or name not in known)
    # A check that is added counts for the past too, so it has no date to give.
    left_out = (_FIXED, "checks.since") if is_new else (_FIXED,)
    return SettingsForm(topic, name, is_new, [f for f in fields if f.name not in left_out])


def _names(wing: Wing, topic: SettingsTopic, squadrons: list[str]) -> list[str]:
    """List a topic's checks or the like. Every squadron is there, with or without settings."""
    named = list(names_in(topic, wing.settings))
    return sorted({*named, *squadrons}) if topic.slug == "squadrons" else named


def _list(
    request: Request,
    wing: Wing,
    topic: SettingsTopic,
    problems: FormProblems,
    find: str = "",
    start: int = 0,
) -> Response:
    names, today = _names(wing, topic, squadrons_of(wing)), wing.as_of().day
    found = [name for name in names if find.strip().casefold() in name.casefold()]
    end = start + _LISTED
    summaries = {name: summary(topic, wing.settings, name, today) for name in found[start:end]}
    if topic.slug == "layouts":
        summaries = {name: " ".join(layout_lines(saved_layouts(wing)[name])) for name in summaries}
    return page(
        request,
        "settings_list.html",
        total=len(names),
        find=find,
        more=end if found[end:] else None,
        topic=topic,
        summaries=summaries,
        examples=example_programmes().values() if topic.slug == "checks" else (),
        problems=problems,
    )


def _show(request: Request, form: SettingsForm) -> Response:
    return page(request, "settings_form.html", form=form, was=marks_of(form.present))
