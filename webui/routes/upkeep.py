"""What keeps the planner going: its nightly plan, its health, its machine and a backup."""

from contextlib import ExitStack
from pathlib import Path
from typing import Annotated

from fastapi import Form, Request, Response
from starlette.responses import FileResponse
from starlette.types import Receive, Scope, Send

from service.configuring import change_settings
from service.night.health import read_health
from service.night.upcoming import next_night_while_served
from webui import work
from webui.answers import own_path, page, redirect, redirect_with
from webui.fields import Text
from webui.notices import Notice, Reversal
from webui.routing import OFFICERS, ThisCaller, ThisSite, ThisWing, router_for
from webui.wing_addresses import setting_address

router = router_for(OFFICERS)
routers = (router,)


class _ScratchFile(FileResponse):
    """A file whose folder is removed once it has been sent, or its reader has hung up."""

    def __init__(self, path: Path, scratch: ExitStack) -> None:
        super().__init__(path, media_type="application/vnd.sqlite3", filename=path.name)
        self._scratch = scratch

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        with self._scratch:
            await super().__call__(scope, receive, send)


@router.get("/upkeep")
def upkeep_page(request: Request, site: ThisSite, wing: ThisWing) -> Response:
    checks = [task for task in site.tasks.all() if (task.kind, task.state) == ("doctor", "done")]
    health = read_health(wing)
    return page(
        request,
        "upkeep.html",
        night=next_night_while_served(wing),
        last_night=health.daemon.last_cycle,
        time_address=setting_address(("daemon", "schedule")),
        faults=health.problems,
        checked=checks[-1] if checks else None,
    )


@router.post("/upkeep/nights")
def set_nights(
    request: Request, wing: ThisWing, on: Annotated[bool, Form()], back: Text = "/"
) -> Response:
    change_settings(wing, {("daemon", "in_serve"): on})
    done = f"From now on this server makes {'a' if on else 'no'} nightly plan."
    undo = Reversal("/upkeep/nights", {"on": not on})
    return redirect_with(request, own_path(back), Notice([done], undo=undo))


@router.post("/upkeep/check")
def check_the_machine(site: ThisSite, caller: ThisCaller, _: ThisWing) -> Response:
    task = site.tasks.start("doctor", "Check of the machine", caller.person.name, work.doctor)
    return redirect(f"/tasks/{task.id}")


@router.post("/upkeep/backup")
def download_backup(site: ThisSite, wing: ThisWing) -> Response:
    """It is a form, so that no other site can have an officer's browser fetch it."""
    with ExitStack() as stack:
        folder = stack.enter_context(site.spool.scratch())
        work.back_up(wing, file := folder / f"planner-backup-{wing.now():%Y-%m-%d-%H%M}.db")
        return _ScratchFile(file, stack.pop_all())
