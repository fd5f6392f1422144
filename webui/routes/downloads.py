"""A plan as a page to print, as a file, and as a calendar to subscribe to."""

from fastapi import HTTPException, Response

from service.downloads import Ending, bulletin_of, download, published_bulletin
from service.plans import read_plan
from service.schedules.reading import calendar_with_schedule
from service.signing import brief_page
from service.squadron.reading import NotGoneOutError, own_bulletin
from webui.answers import attachment, printable
from webui.fields import PlanNumber, own_squadron
from webui.routing import EVERYONE, WHOLE_WING, ThisCaller, ThisWing, router_for

everyone, whole_wing = router_for(EVERYONE), router_for(WHOLE_WING)
routers = everyone, whole_wing


@everyone.get("/download/{ending}")
def plan_file(
    caller: ThisCaller,
    wing: ThisWing,
    ending: Ending,
    number: PlanNumber = None,
    squadron: str | None = None,
    station: str | None = None,
) -> Response:
    if (own := own_squadron(caller, squadron)) is None:
        bulletin = bulletin_of(wing, number, squadron, station)
    elif station is not None:
        raise HTTPException(403, "You may see only your squadron's part of a plan.")
    else:
        try:
            bulletin = own_bulletin(wing, own, number)
        except NotGoneOutError as error:
            raise HTTPException(403, str(error)) from error
    file = download(bulletin, ending)
    return printable(file.content) if ending == "html" else attachment(file)


@whole_wing.get("/brief")
def brief(wing: ThisWing, number: PlanNumber = None) -> Response:
    return printable(brief_page(wing, read_plan(wing, number).version.id))


@everyone.get("/calendar/{key}.ics")
def calendar(caller: ThisCaller, wing: ThisWing, key: str) -> Response:
    """The gate has found the caller by `key`, which it takes on no other path."""
    own = caller.person.squadron
    file = download(own_bulletin(wing, own) if own else published_bulletin(wing), "ics")
    return Response(calendar_with_schedule(wing, file.content, own), media_type=file.media_type)
