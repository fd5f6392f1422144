"""A plan with what changed and why: replanning, approving and rejecting."""

from functools import partial

from fastapi import Request, Response

from planner.errors import InputError
from planner.reports.diff import news_between
from planner.reports.figures.forecast import forecast
from planner.reports.figures.risks import risks, unflown_texts
from planner.reports.figures.squadron import squadron_summary
from planner.reports.figures.wing_view import WingView
from planner.reports.stale import out_of_date
from service import signing
from service.downloads import bulletin_in
from service.plans import read_plan
from service.status import read_status
from webui import work
from webui.answers import page, redirect, redirect_with
from webui.asking import Sent
from webui.fields import NumberInPath, PlanNumber, Text
from webui.notices import Notice
from webui.routing import OFFICERS, WHOLE_WING, ThisCaller, ThisSite, ThisWing, router_for
from webui.templating import url

readers, officers = router_for(WHOLE_WING), router_for(OFFICERS)
routers = readers, officers


@readers.get("/plan")
def plan_page(request: Request, wing: ThisWing, number: PlanNumber = None) -> Response:
    situation = read_status(wing).situation
    newest = situation.awaiting or situation.version
    if (number := number or (newest.id if newest else None)) is None:
        return page(request, "no_plan.html")
    bulletin = bulletin_in(wing, situation, number)
    version, is_held = bulletin.version, number in signing.awaiting_approval(wing)
    view = WingView.as_planned(version)
    news = bulletin.today.news if bulletin.today and version is situation.version else ()
    refusal, doubt = signing.objections(wing, version) if is_held else ("", "")
    return page(
        request,
        "plan.html",
        version=version,
        previous=bulletin.previous,
        view=view,
        in_force=situation.version,
        is_held=is_held,
        refusal=refusal,
        stale=doubt or out_of_date(f"Plan {number}", news),
        changes=bulletin.changes,
        new_facts=news_between(bulletin.previous, version) if bulletin.previous else [],
        unflown=unflown_texts(version, view.names(None)),
        risks=risks(version),
        summary=partial(squadron_summary, view),
        forecast=partial(forecast, view),
    )


@officers.post("/replan")
def replan(site: ThisSite, caller: ThisCaller, _: ThisWing) -> Response:
    # A second click joins the replan that has yet to read the wing.
    waiting = (t for t in site.tasks.all() if (t.title, t.state) == ("Replan", "waiting"))
    task = next(waiting, None) or site.tasks.start(
        "replan", "Replan", caller.person.name, work.replan
    )
    return redirect(f"/tasks/{task.id}")


@officers.post("/plan/{number}/approve")
def approve(
    request: Request,
    wing: ThisWing,
    sent: Sent,
    number: NumberInPath,
    by: Text = "",
) -> Response:
    # The form sends back what its page said of the plan, which an order may have overtaken since.
    seen = dict(sent.fields).get("seen")
    if seen is not None and not sent.is_confirmed:
        refusal, doubt = signing.objections(wing, read_plan(wing, number).version)
        if doubt and doubt != seen and not refusal:
            return sent.ask_first(f"Send plan {number} all the same?", "Approve and send", [doubt])
    done: list[str] = []
    warnings: list[str] = []
    try:
        signing.approve(wing, number, by, tell=done.append, warn=warnings.append)
    except (InputError, OSError) as error:
        if not done:
            raise
        # It is approved all the same.
        warnings.append(str(error))
    request.state.site.schedule_under(number, request.state.caller.person)
    return redirect_with(request, url("/plan", number=number), Notice(done, warnings))


@officers.post("/plan/{number}/reject")
def reject(
    request: Request, wing: ThisWing, number: NumberInPath, by: Text = "", reason: Text = ""
) -> Response:
    done: list[str] = []
    signing.reject(wing, number, by, reason, tell=done.append)
    done.append("The next replan may propose it again. To rule out a move, pin that aircraft.")
    return redirect_with(request, url("/plan", number=number), Notice(done))
