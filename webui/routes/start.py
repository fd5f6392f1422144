"""Starting a wing from the template."""

from pathlib import Path
from typing import Annotated

from fastapi import File, Form, Request, Response, UploadFile

from planner.calendar.periods import PeriodLength
from planner.errors import InputError
from planner.units import SECONDS_PER_HOUR
from planner.words import counted
from service.downloads import MEDIA_TYPES, Download
from service.parsing import parse_count, parse_day, parse_hours
from service.start import first_settings, start_wing, write_blank_workbook
from service.wing import CONFIG_NAME
from webui.answers import attachment, page, redirect, redirect_with
from webui.fields import Text, optional, required
from webui.notices import Notice
from webui.routing import OFFICERS, ThisCaller, ThisSite, router_for
from webui.spool import save

router = router_for(OFFICERS, files=True)
routers = (router,)


@router.get("/start")
def start_page(request: Request, site: ThisSite, caller: ThisCaller) -> Response:
    if caller.wing:
        return redirect("/")
    return page(request, "start.html", has_settings=(site.home / CONFIG_NAME).exists())


@router.get("/start/template")
def template(site: ThisSite, period: PeriodLength = "month") -> Response:
    with site.spool.scratch() as folder:
        has_settings = (site.home / CONFIG_NAME).exists()
        config = None if has_settings else _write(folder, first_settings({"period": period}))
        write_blank_workbook(site.home, file := folder / "wing.xlsx", config, None)
        return attachment(Download(file.name, MEDIA_TYPES["xlsx"], file.read_bytes()))


@router.post("/start")
def start(
    request: Request,
    site: ThisSite,
    caller: ThisCaller,
    files: Annotated[list[UploadFile], File()],
    name: Text = "",
    period: Annotated[PeriodLength, Form()] = "month",
    interval: Text = "",
    work: Text = "",
    docks: Text = "",
    approval: Annotated[bool, Form()] = False,
    day: Text = "",
) -> Response:
    if caller.wing:
        raise InputError("The wing is started already. Add to it under Records.")
    as_of = optional("Hours as of", parse_day, day)
    with site.spool.scratch() as folder:
        config = None
        if not (site.home / CONFIG_NAME).exists():
            chosen: dict[str, str | float | bool] = {
                "name": required("Name", _printable, name),
                "period": period,
                "interval_hours": required("Hours between checks", _hours, interval),
                "work_hours": required("Work in a check", _hours, work),
                "docks": required("Docks", parse_count, docks),
                "approval": approval,
            }
            config = _write(folder, first_settings(chosen))
        paths = [save(file, folder / str(number)) for number, file in enumerate(files)]
        try:
            wing, receipt = start_wing(site.home, paths, config, as_of, caller.person.name)
        except InputError as error:
            raise InputError(*(p.removeprefix(f"{config}, ") for p in error.problems)) from None
    # Now, so that the first officer's link outlives this server.
    site.wing()
    state = receipt.effect.after
    size = f"{len(state.aircraft)} aircraft in {counted(len(state.squadrons), 'squadron')}"
    warnings = [warning for file in receipt.files for warning in file.warnings]
    return redirect_with(request, "/", Notice([f"Started {wing.rules.name}: {size}."], warnings))


def _write(folder: Path, settings: str) -> Path:
    (config := folder / CONFIG_NAME).write_text(settings, "utf-8")
    return config


def _hours(typed: str) -> float:
    hours = parse_hours(typed) / SECONDS_PER_HOUR
    return int(hours) if hours.is_integer() else hours


def _printable(typed: str) -> str:
    if not typed.isprintable():
        raise InputError("it must be printable text.")
    return typed
