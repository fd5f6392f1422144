"""The outlook: will the hours be flown, and how sure is that?"""

from datetime import date
from typing import Annotated

from fastapi import Query, Request, Response

from planner.days.outlook import MOST_PERIODS, Outlook
from planner.reports.outlook import scores
from service.outlook import own_outlook, read_backtest, read_outlook
from service.wing import Wing
from webui.answers import page
from webui.fields import own_squadron
from webui.routing import EVERYONE, WHOLE_WING, ThisCaller, ThisWing, router_for
from webui.site import Caller

everyone, whole_wing = router_for(EVERYONE), router_for(WHOLE_WING)
routers = everyone, whole_wing

Periods = Annotated[int | None, Query(ge=1, le=MOST_PERIODS, description="By default, 3.")]
# A page waits for its score, so it goes back only so many periods.
SCORED_PERIODS = 12


def outlook_for(
    caller: Caller, wing: Wing, squadron: str | None, periods: int | None, day: date | None = None
) -> Outlook:
    """Return the outlook that a caller may see."""
    if own := own_squadron(caller, squadron):
        return own_outlook(wing, own, day, periods)
    return read_outlook(wing, day, periods, squadron)


@everyone.get("/outlook")
def outlook_page(
    request: Request,
    caller: ThisCaller,
    wing: ThisWing,
    periods: Periods = None,
    squadron: str = "",
) -> Response:
    outlook = outlook_for(caller, wing, squadron or None, periods)
    return page(request, "outlook.html", outlook=outlook, squadron=squadron)


@whole_wing.get("/outlook/score")
def score_page(request: Request, wing: ThisWing) -> Response:
    backtest = read_backtest(wing, periods=SCORED_PERIODS)
    return page(request, "outlook_score.html", backtest=backtest, scores=scores)
