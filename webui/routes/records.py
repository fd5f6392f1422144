"""What has been recorded and planned: the history, undoing an import, and the tables as files."""

from typing import Annotated

from fastapi import Query, Request, Response

from saved_tables.kinds import NAMES, KindName
from service import ingest
from service.downloads import MEDIA_TYPES, Download
from service.grids.recording import SHEETS
from service.history import read_history, read_import, read_undoing
from service.night.held import held_files
from webui.answers import attachment, page, redirect_with
from webui.fields import NumberInPath
from webui.notices import Notice
from webui.routing import OFFICERS, WHOLE_WING, ThisSite, ThisWing, router_for
from webui.work import export

readers, officers = router_for(WHOLE_WING), router_for(OFFICERS)
routers = readers, officers

MOST_ROWS = 2_000


@readers.get("/records")
def records(
    request: Request, wing: ThisWing, limit: Annotated[int, Query(ge=1, le=MOST_ROWS)] = 20
) -> Response:
    history = read_history(wing, limit)
    has_more = limit < MOST_ROWS and limit in (len(history.imports), len(history.runs))
    return page(
        request,
        "records.html",
        history=history,
        held=held_files(wing),
        more=min(MOST_ROWS, limit * 10) if has_more else None,
        tables=NAMES,
        titles={kind: sheet.title for kind, sheet in SHEETS.items()},
    )


@officers.get("/undo/{number}")
def undo_page(request: Request, wing: ThisWing, number: NumberInPath) -> Response:
    _, effect = ingest.undo(wing, number, keep=False)
    target, undoing = read_import(wing, number), read_undoing(wing, number)
    return page(request, "undo.html", target=target, undoing=undoing, effect=effect)


@officers.post("/undo/{number}")
def undo(request: Request, wing: ThisWing, number: NumberInPath) -> Response:
    notes, effect = ingest.undo(wing, number)
    target = read_import(wing, number)
    if target and target.kind in ("file", "command"):
        notes[0] = read_undoing(wing, number).done
    # A dismissal is the only undo that can be undone itself.
    dismissal = target.undone_by if target and target.kind == "refused" else None
    return redirect_with(request, "/records", Notice(notes, effect=effect, import_id=dismissal))


@readers.get("/export/{kind}")
def export_table(site: ThisSite, wing: ThisWing, kind: KindName) -> Response:
    with site.spool.scratch() as folder:
        export(wing, kind, file := folder / f"{kind}.xlsx")
        return attachment(Download(file.name, MEDIA_TYPES["xlsx"], file.read_bytes()))
