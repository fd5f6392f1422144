"""Starting a wing: typed in or from its tables, shown first, and then planned."""

from functools import partial
from typing import Annotated

from fastapi import File, Request, Response, UploadFile

from planner.calendar.periods import PeriodLength
from planner.errors import InputError
from saved_tables.structure.layout import NearMiss
from service.downloads import MEDIA_TYPES, Download
from service.first_day import Rehearsal, rehearse
from service.settings.examples import example_programmes
from service.settings.settings_file import SettingsFile
from service.start import when_it_begins, write_blank_workbook
from webui import work
from webui.answers import attachment, page, redirect, redirect_with
from webui.asking import Sent
from webui.instructions import ReadingForm, reading_context
from webui.notices import Notice
from webui.routing import OFFICERS, ThisCaller, ThisSite, router_for
from webui.site import Caller, Site
from webui.start_form import SentFile, StartForm, field_for, kept_reading, reading_from
from webui.typed import Typed, TypedForm

router = router_for(OFFICERS, files=True)
routers = (router,)


@router.get("/start")
def start_page(request: Request, site: ThisSite, caller: ThisCaller) -> Response:
    return redirect("/") if caller.wing else _show(request, StartForm(site.home, TypedForm({})))


@router.get("/start/template")
def template(site: ThisSite, period: PeriodLength = "month") -> Response:
    """Give the workbook to fill in, as the start form does before anything is typed in it."""
    form = StartForm(site.home, TypedForm({}))
    form.settings["wing.period"] = [period]
    return _template(site, form)


@router.post("/start")
def start(
    request: Request,
    site: ThisSite,
    caller: ThisCaller,
    typed: Typed,
    sent: Sent,
    files: Annotated[list[UploadFile | str] | None, File()] = None,
) -> Response:
    if caller.wing:
        raise InputError("The wing is started already. Change it under Wing.")
    form, (step, _, subject) = StartForm(site.home, typed), typed.one("step").partition(" ")
    _take_files(site, caller, form, typed, reading_from(sent.fields))
    for file in files or ():
        if not isinstance(file, str) and file.filename:
            _add_file(site, caller, form, file)
    if step == "drop":
        form.files = [file for file in form.files if file.key != subject]
    elif step == "more":
        form.add_rows(int(subject) if subject[:3].isdecimal() else None)
    try:
        if step == "template":
            return _template(site, form)
        if step in ("preview", "start", "read"):
            first = form.first_day()
            rehearsal = rehearse(site.home, first, caller.person.name)
            is_as_shown = step == "start" and typed.one("seen") == form.mark()
            if is_as_shown and rehearsal.receipt and not form.problems:
                rehearsal.start(first)
                return _started(request, site, caller, rehearsal)
            form.take_problems(rehearsal)
            return _show(request, form, rehearsal, subject, is_again=step == "start")
    except InputError as error:
        form.problems.place([r for r in error.refusals if r.place.setting], [*form.fields.values()])
        form.problems.at_fields(r for r in error.refusals if not r.place.setting)
    return _show(request, form)


def _take_files(
    site: Site, caller: Caller, form: StartForm, typed: TypedForm, reading: ReadingForm
) -> None:
    """Put into the form the files of its earlier steps. `reading` is of the one that was open."""
    for key in typed.texts.get("file", ()):
        try:
            said = reading if key == typed.one("open") else kept_reading(typed.one(f"said.{key}"))
            form.files.append(SentFile(key, site.spool.path(caller.person.id, key), said))
        except InputError:
            form.problems.add("", "One of your files is no longer here. Add it again.")


def _add_file(site: Site, caller: Caller, form: StartForm, file: UploadFile) -> None:
    """Keep a file. It takes the place of one with its name, and is read as that one was."""
    key = site.spool.add(caller.person.id, file)
    path = site.spool.path(caller.person.id, key)
    said = next((each.reading for each in form.files if each.path.name == path.name), ReadingForm())
    others = [each for each in form.files if each.path.name != path.name]
    form.files = [*others, SentFile(key, path, said)]


def _template(site: Site, form: StartForm) -> Response:
    with site.spool.scratch() as folder:
        (config := SettingsFile.of(folder)).write(form.draft().content)
        write_blank_workbook(site.home, file := folder / "wing.xlsx", config.path, None)
        return attachment(Download(file.name, MEDIA_TYPES["xlsx"], file.read_bytes()))


def _started(request: Request, site: Site, caller: Caller, rehearsal: Rehearsal) -> Response:
    # Now, so that the first officer's link outlives this server.
    site.wing()
    if when_it_begins(rehearsal.wing):
        return redirect_with(request, "/", Notice([f"Started {rehearsal.wing.rules.name}."]))
    task = site.tasks.start("replan", "The first plan", caller.person.name, work.replan)
    return redirect(f"/tasks/{task.id}")


def _show(
    request: Request,
    form: StartForm,
    rehearsal: Rehearsal | None = None,
    wanted: str = "",
    *,
    is_again: bool = False,
) -> Response:
    """Show the form, with the reading of the file that is `wanted`, or of the first refused one."""
    previews = rehearsal.previews if rehearsal else {}
    read = [file for file in form.files if file.path in previews]
    refused = [file for file in read if previews[file.path].refusals]
    opened = next((file for file in read if file.key == wanted), refused[0] if refused else None)
    is_ready = rehearsal and rehearsal.receipt and not form.problems
    reading: dict[str, object] = {}
    if opened:
        said, preview = opened.reading, previews[opened.path]
        reading = {"form": said, "preview": preview, "mend": partial(field_for, reading=said)}
        # A table that nothing tells is likelier the fleet than a log, on a wing's first day.
        is_untold = not (
            said.table or preview.readings or any(isinstance(r, NearMiss) for r in preview.refusals)
        )
        reading |= reading_context(preview, said.but(table="fleet") if is_untold else said)
    return page(
        request,
        "start.html",
        start=form,
        programmes=example_programmes().values(),
        previews=previews,
        refused=refused,
        opened=opened,
        ready=rehearsal if is_ready else None,
        seen=form.mark() if is_ready else "",
        is_again=is_again,
        **reading,
    )
