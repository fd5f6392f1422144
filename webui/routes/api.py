"""The commands' own JSON, for scripts, and its OpenAPI description."""

import asyncio
from datetime import date
from functools import partial
from typing import Annotated, Any

from fastapi import Depends, File, HTTPException, Query, Request, Response, UploadFile
from fastapi.security import HTTPBearer
from pydantic import BeforeValidator, Field

from planner.errors import InputError
from planner.ledger.line import MOST_DAYS
from planner.words import listed
from saved_tables.options import SavedLayout
from service import layouts, signing, uploads
from service.due import MAX_WITHIN_DAYS, due_list
from service.parsing import parse_day
from service.plans import read_plan
from service.schedules import fixing
from service.squadron.reading import own_bulletin, own_due_list, own_status
from service.status import read_status, status_json
from service.uploads import Instructions, Upload
from webui import work
from webui.answers import as_json
from webui.fields import PlanNumber, own_squadron
from webui.instructions import LayoutForm
from webui.routes.outlook import Periods, outlook_for
from webui.routes.schedule import schedule_for
from webui.routing import EVERYONE, OFFICERS, SENDERS, ThisCaller, ThisSite, ThisWing, router_for
from webui.schemas import MessagesJson, ProblemsJson
from webui.schemas.due import DueListJson
from webui.schemas.outlook import OutlookJson
from webui.schemas.plan import ApprovedPlanJson, PlanJson
from webui.schemas.records import LayoutsJson, ReceiptJson
from webui.schemas.schedule import NewScheduleJson, ScheduleJson
from webui.schemas.status import StatusJson
from webui.spool import save
from webui.tasks import Task

ABOUT = (
    "A parameter counts alike in the query, in a form and in a JSON object. One that is unknown, "
    "or that is given twice with different values, is refused. Later versions may add keys to an "
    "answer. A path that does not exist answers 404, and a wrong method 405, each with `problems`."
)
_ANSWERS = {
    400: "The body is neither a form nor a JSON object, or the server has another name.",
    401: "There is no token, or it is wrong or was revoked.",
    403: "The token's role may not do this, or not for that squadron.",
    413: "The body is too large.",
    422: "The request was refused, and nothing changed.",
    500: "The planner met a fault of its own.",
    503: "The database, the disk or the solve failed, or the server is stopping.",
}
_DESCRIBED: dict[str, Any] = {
    "prefix": "/api",
    "include_in_schema": True,
    # The gate has checked the token. This only says so in the description.
    "dependencies": [Depends(HTTPBearer(auto_error=False))],
    "responses": {
        code: {"model": ProblemsJson, "description": why} for code, why in _ANSWERS.items()
    },
}
readers, officers = router_for(EVERYONE, **_DESCRIBED), router_for(OFFICERS, **_DESCRIBED)
senders, description = router_for(SENDERS, files=True, **_DESCRIBED), router_for(EVERYONE)
routers = readers, senders, officers, description

_OF_ONE_FILE = "tail", "ruling", "save_as", "corrects"
Squadron = Annotated[str | None, Query(description="Only this squadron.")]
# A form may send a field that was left blank.
Flag = Annotated[bool, BeforeValidator(lambda given: given or False)]
Corrects = Annotated[
    Annotated[int, Field(ge=1, le=2**31 - 1)] | None,
    BeforeValidator(lambda given: given or None),
    Query(description="The import whose place it takes, whole."),
]


@readers.get("/status", response_model=StatusJson)
def status(caller: ThisCaller, wing: ThisWing, squadron: Squadron = None) -> Response:
    """As `planner status --json`. A squadron gets only its own part."""
    own = own_squadron(caller, squadron)
    found = own_status(wing, own) if own else read_status(wing, squadron=squadron)
    return as_json(status_json(found))


@readers.get("/plan", response_model=PlanJson)
def plan(
    caller: ThisCaller, wing: ThisWing, number: PlanNumber = None, squadron: Squadron = None
) -> Response:
    """As `planner plan --json`. A squadron gets its own part of the last plan that went out."""
    if (own := own_squadron(caller, squadron)) is None:
        return as_json(read_plan(wing, number, squadron).to_json())
    version = own_bulletin(wing, own).version
    if number not in (None, version.id):
        raise HTTPException(403, "A squadron may read only the last plan that went out.")
    return as_json(version.to_json())


@readers.get("/due", response_model=DueListJson)
def due(
    caller: ThisCaller,
    wing: ThisWing,
    within: Annotated[int | None, Query(ge=0, le=MAX_WITHIN_DAYS, description="Days.")] = None,
    squadron: Squadron = None,
) -> Response:
    """As `planner due --json`. A squadron gets only its own aircraft."""
    if own := own_squadron(caller, squadron):
        return as_json(own_due_list(wing, own, within).to_json())
    return as_json(due_list(wing, within=within, squadron=squadron).to_json())


@readers.get("/outlook", response_model=OutlookJson)
def outlook(
    caller: ThisCaller,
    wing: ThisWing,
    periods: Periods = None,
    squadron: Squadron = None,
    as_of: Annotated[date | None, Query(description="From the start of this day.")] = None,
) -> Response:
    """As `planner outlook --json`. A squadron gets only its own, with its own history."""
    day = as_of and parse_day(as_of.isoformat())
    return as_json(outlook_for(caller, wing, squadron, periods, day).to_json())


@readers.get("/schedule", response_model=ScheduleJson)
def schedule(caller: ThisCaller, wing: ThisWing, squadron: Squadron = None) -> Response:
    """As `planner schedule --json`. A squadron gets only its own part."""
    return as_json(schedule_for(caller, wing, squadron).to_json())


@senders.post("/ingest", response_model=ReceiptJson)
def ingest(
    site: ThisSite,
    caller: ThisCaller,
    wing: ThisWing,
    file: Annotated[list[UploadFile], File(description="One table, as it was saved.")],
    dry_run: Flag = False,
    add: Flag = False,
    replace: Flag = False,
    corrects: Corrects = None,
    add_checks: Flag = False,
    skip_new_checks: Flag = False,
    other_tail: Annotated[list[str] | None, Query(description="Aircraft to pass over.")] = None,
) -> Response:
    """As `planner ingest --json`. A squadron may send logs of its own aircraft."""
    if len(file) != 1:
        raise InputError("Send one file at a time.")
    if add and replace:
        raise InputError("Give add or replace, not both.")
    said = Instructions(
        SavedLayout(other_tails=other_tail or (), skip_new_checks=skip_new_checks),
        ruling="add" if add else "replace" if replace else None,
        corrects=corrects,
        add_checks=add_checks,
    )
    with site.spool.scratch() as folder:
        upload = Upload(save(file[0], folder / "file"), caller.person.squadron)
        action = uploads.rehearse if dry_run else uploads.record
        return as_json(work.with_file(action, wing, upload, said).to_json())


@officers.get("/layouts", response_model=LayoutsJson)
def list_layouts(wing: ThisWing) -> Response:
    """As `planner layouts --json`."""
    return as_json(layouts.layouts_json(wing))


@officers.post("/layouts/amend", response_model=MessagesJson)
def amend_layout(
    request: Request, wing: ThisWing, form: Annotated[LayoutForm, Query()]
) -> Response:
    """As `planner layouts amend`. `header`, `field` and `unit` go together, one for a column."""
    if of_one_file := [name for name in _OF_ONE_FILE if getattr(form, name)]:
        raise InputError(f"A layout has no {listed(of_one_file)}: that is said of one file.")
    if max(len(form.field), len(form.unit)) > len(form.header):
        raise InputError("Give a header for each field and each unit.")
    given = request.query_params
    squadron = form.squadron if "squadron" in given else None
    exact = form.exact if "exact" in given else None
    done = layouts.amend_layout(wing, form.name, form.instructions().flags, squadron, exact)
    return as_json({"messages": [done]})


@officers.post("/layouts/remove", response_model=MessagesJson)
def remove_layout(wing: ThisWing, name: str) -> Response:
    """As `planner layouts remove`."""
    return as_json({"messages": [layouts.remove_layout(wing, name)]})


@officers.post("/replan", response_model=PlanJson)
async def replan(site: ThisSite, caller: ThisCaller, _: ThisWing) -> Response:
    """As `planner replan --json`. It answers when the plan is made."""
    done, _warnings = await _solved(
        site.tasks.start("replan", "Replan by a program", caller.person.name, work.replan_alone)
    )
    return as_json(done.version.to_json())


@officers.post("/reschedule", response_model=NewScheduleJson)
async def reschedule(
    site: ThisSite,
    caller: ThisCaller,
    _: ThisWing,
    days: Annotated[int | None, Query(ge=1, le=MOST_DAYS)] = None,
) -> Response:
    """As `planner reschedule --json`. It answers when the schedule is made."""
    making = partial(work.reschedule, days=days)
    task = site.tasks.start("reschedule", "Reschedule", caller.person.name, making)
    made, warnings = await _solved(task)
    return as_json(made.to_json() | {"out_of_date": [], "messages": warnings})


@officers.post("/fix", response_model=MessagesJson)
def fix(
    wing: ThisWing,
    tail: str,
    on: str,
    sortie: str | None = None,
    start: str | None = None,
    check: str | None = None,
) -> Response:
    """As `planner fix`."""
    asked = fixing.FixRequest(tail, parse_day(on), sortie, start, check)
    return as_json({"messages": [fixing.fix(wing, asked)]})


@officers.post("/free", response_model=MessagesJson)
def free(wing: ThisWing, tail: str, on: str | None = None, name: str | None = None) -> Response:
    """As `planner free`, where `name` is a sortie's or a check's."""
    return as_json({"messages": [fixing.free(wing, tail, parse_day(on) if on else None, name)]})


@officers.post("/approve", response_model=ApprovedPlanJson)
def approve(wing: ThisWing, number: PlanNumber = None) -> Response:
    """As `planner approve`. It answers with the plan, and `messages` about its delivery."""
    messages: list[str] = []
    number = signing.approve(wing, number, None, tell=messages.append, warn=messages.append)
    return as_json(read_plan(wing, number).to_json() | {"messages": messages})


@description.get("/openapi.json")
def openapi(request: Request) -> Response:
    described = request.app.openapi()
    return as_json(described | {"info": described["info"] | {"description": ABOUT}})


async def _solved(task: Task) -> Any:
    """Wait for a solve, and return its result. It goes on if the caller hangs up."""
    await asyncio.shield(asyncio.wrap_future(task.ended))
    if task.state == "refused":
        raise InputError(*task.problems)
    if task.state != "done":
        raise OSError(" ".join(map(str, task.problems)) or f"The {task.kind} was cancelled.")
    return task.result
