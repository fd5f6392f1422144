"""Starting a wing from the template."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated

from fastapi import File, Form, Request, Response, UploadFile

from planner.calendar.periods import PeriodLength
from planner.errors import InputError, Refusal
from planner.units import SECONDS_PER_HOUR
from planner.words import counted
from service.downloads import MEDIA_TYPES, Download
from service.parsing import parse_count, parse_day, parse_hours
from service.settings.settings_file import SettingsFile
from service.start import start_wing, write_blank_workbook, write_first_settings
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
    return page(request, "start.html", has_settings=SettingsFile.of(site.home).exists())


@router.get("/start/template")
def template(site: ThisSite, period: PeriodLength = "month") -> Response:
    with site.spool.scratch() as folder:
        has_settings = SettingsFile.of(site.home).exists()
        config = None if has_settings else write_first_settings(folder, {"wing.period": period})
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
        if not SettingsFile.of(site.home).exists():
            chosen: dict[str, str | float | bool] = {
                "wing.name": required("Name", _printable, name),
                "wing.period": period,
                "check.interval_hours": required("Hours between checks", _hours, interval),
                "check.work_hours": required("Work in a check", _hours, work),
                "station.docks": required("Docks", parse_count, docks),
                "delivery.approval": approval,
            }
            config = write_first_settings(folder, chosen)
        paths = [save(file, folder / str(number)) for number, file in enumerate(files)]
        try:
            wing, receipt = start_wing(site.home, paths, config, as_of, caller.person.name)
        except InputError as error:
            raise InputError(*(_without_file(each, config) for each in error.refusals)) from None
    # Now, so that the first officer's link outlives this server.
    site.wing()
    state = receipt.effect.after
    size = f"{len(state.aircraft)} aircraft in {counted(len(state.squadrons), 'squadron')}"
    warnings = [warning for file in receipt.files for warning in file.warnings]
    return redirect_with(request, "/", Notice([f"Started {wing.rules.name}: {size}."], warnings))


def _without_file(refusal: Refusal, config: Path | None) -> Refusal:
    """Drop the name of the scratch file that holds the form's settings, which nobody has seen."""
    is_in_it = config is not None and refusal.place.file == str(config)
    return replace(refusal, place=replace(refusal.place, file="")) if is_in_it else refusal


def _hours(typed: str) -> float:
    hours = parse_hours(typed) / SECONDS_PER_HOUR
    return int(hours) if hours.is_integer() else hours


def _printable(typed: str) -> str:
    if not typed.isprintable():
        raise InputError("it must be printable text.")
    return typed
