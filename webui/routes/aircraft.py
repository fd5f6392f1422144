"""One aircraft's page has its checks, its plan, and every entry behind its hours."""

from typing import Annotated

from fastapi import Query, Request, Response

from planner.reports.figures.aircraft_plan import aircraft_plan
from planner.reports.figures.limits import aircraft_limits
from planner.reports.figures.next_check import next_check
from service.explanation import explain_aircraft
from webui.answers import page
from webui.decisions import topics
from webui.order_forms import offered_for
from webui.routing import WHOLE_WING, ThisWing, router_for

router = router_for(WHOLE_WING)
routers = (router,)

ENTRIES_TO_A_PAGE = 50


@router.get("/aircraft")
def aircraft_page(
    request: Request, wing: ThisWing, tail: str, older: Annotated[int, Query(ge=0, le=10**6)] = 0
) -> Response:
    """`older` counts pages of entries back from the newest."""
    found = explain_aircraft(wing, tail)
    view, standing = found.view, found.standing
    newest_first = found.record[::-1][older * ENTRIES_TO_A_PAGE :]
    return page(
        request,
        "aircraft.html",
        found=found,
        topics=topics(found.alerts, with_links=False),
        view=view,
        order_forms=offered_for(view, found.tail),
        standing=standing,
        next_check=standing and next_check(view, standing),
        limits=aircraft_limits(view, standing.aircraft) if standing else {},
        plan=list(aircraft_plan(view, found.tail)) if standing else [],
        lines=newest_first[:ENTRIES_TO_A_PAGE],
        older=older,
        has_older=len(newest_first) > ENTRIES_TO_A_PAGE,
    )
