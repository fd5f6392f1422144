"""The daily schedule has its page and its files here, with rescheduling and fixing by hand."""

from fastapi import Request, Response

from planner.calendar.workdays import day_words
from planner.errors import Advice
from planner.remedies import Command
from planner.reports.schedule.grid import weeks_of
from service.downloads import Ending
from service.parsing import parse_day
from service.schedules import fixing
from service.schedules.reading import (
    NoScheduleError,
    ScheduleInForce,
    read_schedule,
    schedule_download,
)
from service.squadron.flown import flown_days
from service.wing import Wing
from webui import work
from webui.answers import attachment, own_path, page, printable, redirect, redirect_with
from webui.fields import Text, own_squadron, required
from webui.flown_week import with_hours_flown
from webui.near_days import near_days
from webui.notices import Notice
from webui.routing import EVERYONE, OFFICERS, ThisCaller, ThisSite, ThisWing, router_for
from webui.site import Caller

everyone, officers = router_for(EVERYONE), router_for(OFFICERS)
routers = everyone, officers


def schedule_for(caller: Caller, wing: Wing, squadron: str | None) -> ScheduleInForce:
    """Read the schedule that a caller asks for. A squadron gets only its own."""
    own = own_squadron(caller, squadron)
    return read_schedule(wing, squadron=own or squadron, is_own=own is not None)


@everyone.get("/schedule")
def schedule_page(
    request: Request, caller: ThisCaller, wing: ThisWing, squadron: str = ""
) -> Response:
    try:
        found = schedule_for(caller, wing, squadron or None)
    except NoScheduleError:
        return page(request, "schedule.html", found=None, squadron=None)
    parts, dates = found.schedule.squadrons, found.schedule.dates
    goes = sorted({(sortie.start, sortie.name) for part in parts for sortie in part.sorties})
    checks = [
        name for name, each in wing.recorded_rules().programme.checks.items() if each.is_on_the_line
    ]
    flown = flown_days(wing, parts, found.today)
    near = near_days(found)
    return page(
        request,
        "schedule.html",
        found=found,
        flown=flown,
        weeks=[
            with_hours_flown(week, flown[part.name])
            for part in parts
            for week in weeks_of(found.schedule, part, found.today)
        ],
        later=[day for day in dates if day > max((d for _, d in near), default=found.today)],
        squadron=parts[0].name if squadron or caller.person.squadron else None,
        near=near,
        tails=[each.tail for part in parts for each in part.tails],
        duties=[(f"{start} {name}", f"{name} at {start}") for start, name in goes]
        + [(f"check {name}", f"Check: {name}") for name in checks],
        days=[(str(day), day_words(day)) for day in dates if day >= found.today],
    )


@everyone.get("/schedule/download/{ending}")
def schedule_file(
    caller: ThisCaller,
    wing: ThisWing,
    ending: Ending,
    squadron: str | None = None,
    line: bool = False,
) -> Response:
    file = schedule_download(wing, schedule_for(caller, wing, squadron), ending, for_the_line=line)
    return printable(file.content) if ending == "html" else attachment(file)


@officers.post("/reschedule")
def reschedule(site: ThisSite, caller: ThisCaller, _: ThisWing) -> Response:
    # A second click joins the reschedule that has yet to read the wing.
    waiting = (t for t in site.tasks.all() if (t.kind, t.state) == ("reschedule", "waiting"))
    task = next(waiting, None) or site.tasks.start(
        "reschedule", "Reschedule", caller.person.name, work.reschedule
    )
    return redirect(f"/tasks/{task.id}")


@officers.post("/schedule/fix")
def fix(
    request: Request,
    wing: ThisWing,
    tail: Text = "",
    duty: Text = "",
    day: Text = "",
    back: Text = "/schedule",
) -> Response:
    """A duty is "check" or a sortie's start, then a space, then the name."""
    on, (kind, _, name) = required("On", parse_day, day), duty.partition(" ")
    if kind == "check":
        asked = fixing.FixRequest(tail, on, check=name)
    else:
        asked = fixing.FixRequest(tail, on, sortie=name, start=kind)
    done = [fixing.fix(wing, asked), Advice("", "To keep to it now, ", Command("reschedule"), ".")]
    return redirect_with(request, own_path(back), Notice(done))


@officers.post("/schedule/free")
def free(
    request: Request,
    wing: ThisWing,
    tail: Text = "",
    day: Text = "",
    name: Text = "",
    back: Text = "/schedule",
) -> Response:
    done = fixing.free(wing, tail, required("On", parse_day, day), name or None)
    return redirect_with(request, own_path(back), Notice([done]))
