"""A file on its way in: sent, looked at, put right and recorded. The inbox's held files too."""

from functools import partial
from typing import Annotated

from fastapi import Form, Query, Request, Response, UploadFile

from planner.errors import InputError
from planner.people_dates import dated
from planner.remedies import Option
from planner.words import counted
from saved_tables.options import SavedLayout
from service import uploads
from service.ingest import Receipt
from service.night.held import held_files
from service.uploads import Upload
from service.wing import Wing
from storage.ingest.report import FileReport
from webui.answers import page, redirect, redirect_with
from webui.fields import NumberInPath
from webui.instructions import ReadingForm, reading_context
from webui.notices import Notice
from webui.reading_remedies import reading_control
from webui.routing import OFFICERS, SENDERS, ThisCaller, ThisSite, ThisWing, router_for
from webui.site import Caller
from webui.work import with_file

with_files, senders = router_for(SENDERS, files=True), router_for(SENDERS)
officers = router_for(OFFICERS)
routers = with_files, senders, officers

Asked = Annotated[ReadingForm, Query()]
Confirmed = Annotated[ReadingForm, Form()]


@with_files.post("/uploads")
def send(site: ThisSite, caller: ThisCaller, _: ThisWing, file: UploadFile) -> Response:
    return redirect(f"/uploads/{site.spool.add(caller.person.id, file)}")


@senders.get("/uploads/{key}")
def review(
    request: Request, site: ThisSite, caller: ThisCaller, wing: ThisWing, key: str, form: Asked
) -> Response:
    upload = Upload(site.spool.path(caller.person.id, key), caller.person.squadron)
    return _review(request, wing, upload, upload.path.name, form)


@senders.post("/uploads/{key}/record")
def record(
    request: Request, site: ThisSite, caller: ThisCaller, wing: ThisWing, key: str, form: Confirmed
) -> Response:
    with site.spool.taking(caller.person.id, key) as path:
        upload = Upload(path, caller.person.squadron)
        receipt = with_file(uploads.record, wing, upload, form.instructions())
    return _recorded(request, caller, receipt)


@senders.post("/uploads/{key}/drop")
def drop(request: Request, site: ThisSite, caller: ThisCaller, key: str) -> Response:
    with site.spool.taking(caller.person.id, key) as path:
        notice = Notice([f"Dropped {path.name}. Nothing was recorded."])
    return redirect_with(request, _desk_of(caller), notice)


@officers.get("/held/{number}")
def review_held(request: Request, wing: ThisWing, number: NumberInPath, form: Asked) -> Response:
    return _review(request, wing, *_held(wing, number), form)


@officers.post("/held/{number}/record")
def accept(
    request: Request, caller: ThisCaller, wing: ThisWing, number: NumberInPath, form: Confirmed
) -> Response:
    upload, _ = _held(wing, number)
    return _recorded(request, caller, with_file(uploads.record, wing, upload, form.instructions()))


def _held(wing: Wing, number: int) -> tuple[Upload, str]:
    """A held file, and its name in the inbox."""
    for held in held_files(wing):
        if held.import_id == number and held.path:
            return Upload(held.path, held_as=number), held.file
    raise InputError(f"The inbox no longer holds a file as import {number}.")


def _review(request: Request, wing: Wing, upload: Upload, name: str, form: ReadingForm) -> Response:
    preview = with_file(uploads.preview, wing, upload, form.instructions())
    stays = preview.receipt.files[0].stays if preview.receipt else []
    steps = (step for refusal in preview.refusals for step in refusal.steps)
    likely = [row.import_id for row in stays]
    likely += [
        int(s.value) for s in steps if isinstance(s, Option) and s.name == "corrects" and s.value
    ]
    files = uploads.correctable(wing, upload.squadron, [*likely, form.corrects or 0])
    return page(
        request,
        "review.html",
        name=name,
        held_as=upload.held_as,
        mend=partial(reading_control, form=form, path=request.url.path),
        preview=preview,
        has_answers=form.instructions().flags != SavedLayout(),
        form=form,
        correctable=[(number, dated(label, wing.as_of().day)) for number, label in files.items()],
        offered={each: files[each] for each in likely if each in files},
        **reading_context(preview, form),
    )


def _rows_recorded(file: FileReport) -> str:
    """Say how many rows of a file went in, as in "24 new rows, and 3 already known"."""
    parts = [counted(sum(table.added for table in file.tables), "new row")]
    if replaced := sum(table.replaced for table in file.tables):
        parts.append(f"in place of {replaced:,} earlier")
    if known := sum(table.known for table in file.tables):
        parts.append(f"and {known:,} already known")
    return ", ".join(parts)


def _recorded(request: Request, caller: Caller, receipt: Receipt) -> Response:
    [file] = receipt.files
    added = f"Added {counted(len(receipt.new_checks), 'check')} to the settings."
    notice = Notice(
        [f"Recorded {file.file}: {_rows_recorded(file)}."]
        + ([added] if receipt.new_checks else []),
        file.warnings,
        effect=receipt.effect,
        import_id=file.import_id if caller.person.role == "officer" else None,
    )
    return redirect_with(request, _desk_of(caller), notice)


def _desk_of(caller: Caller) -> str:
    return "/records" if caller.person.role == "officer" else "/"
