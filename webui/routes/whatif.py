"""Asking what if, the answers side by side, and adopting one."""

from dataclasses import replace
from functools import partial
from typing import Annotated

from fastapi import Form, Request, Response

from planner.calendar.workdays import day_text
from planner.days.versions import PlanVersion
from planner.errors import InputError
from planner.reports.outlook.wording import chance_of_text
from planner.study.summary import wing_available
from service.parsing import parse_count, parse_hours
from service.status import read_status
from service.studies import kept
from service.studies.comparison import CHANCE_HEADERS, changed_chances, versions_side_by_side
from service.studies.mission_answer import MissionAnswer
from service.studies.parsing import parse_adjustment, parse_docks
from service.studies.subject import live_subject
from service.studies.trial_missions import TrialMission
from service.studies.whatif import Question
from service.wing import Wing
from webui import work
from webui.answers import page, redirect, redirect_with
from webui.fields import Text, optional, required
from webui.notices import Notice
from webui.routing import OFFICERS, WHOLE_WING, ThisCaller, ThisSite, ThisWing, router_for
from webui.site import Caller, Site

readers, officers = router_for(WHOLE_WING), router_for(OFFICERS)
routers = readers, officers


@readers.get("/whatif")
def whatif_page(request: Request, wing: ThisWing, again: int = 0) -> Response:
    """`again` leads on to the what-if with that number."""
    if again:
        return redirect(f"/whatif/{again}")
    view, answers = read_status(wing).view, kept.kept_what_ifs(wing)[::-1]
    # The wing may have changed between two questions, so each has its own baseline.
    columns = [(each.before, each.before) for each in answers[:1]]
    columns += [(each.after, each.before) for each in answers]
    return page(
        request,
        "whatif.html",
        view=view,
        periods=[view.period + offset for offset in range(wing.rules.horizon)],
        stations=list(wing.rules.programme.stations),
        answers=answers,
        rows=versions_side_by_side(columns) if columns else [],
        available=[_available(version) for version, _ in columns],
        missions=[name for name, order in view.missions.items() if order.aircraft],
    )


def _available(version: PlanVersion) -> dict[str, int]:
    """Return the aircraft that are available as each period ends, by its name."""
    counts = enumerate(wing_available(version.plan), 1)
    return {version.period(number).name: count for number, count in counts}


@readers.get("/whatif/{number}")
def one_answer(request: Request, wing: ThisWing, number: int) -> Response:
    what_if, as_of = kept.kept_what_if(wing, number), wing.as_of()
    before, after = what_if.before, what_if.after
    return page(
        request,
        "what_if.html",
        what_if=what_if,
        asked_on=day_text(what_if.asking.at.astimezone(wing.zone).date(), as_of.day),
        is_overtaken=kept.is_overtaken(wing, what_if, as_of),
        missions=MissionAnswer.of(what_if),
        chances=[CHANCE_HEADERS, *changed_chances(before, after)],
        chance_of=after.basis.outlook and chance_of_text(after.basis.outlook),
        rows=versions_side_by_side([(before, before), (after, before)]),
    )


@officers.post("/whatif/{number}/adopt")
def adopt(site: ThisSite, caller: ThisCaller, wing: ThisWing, number: int) -> Response:
    title = f"Adopt: {kept.kept_what_if(wing, number).asking.proposal.title}"
    task = site.tasks.start("adopt", title, caller.person.name, partial(work.adopt, number))
    return redirect(f"/tasks/{task.id}")


@officers.post("/whatif/{number}/again")
def plan_again(site: ThisSite, caller: ThisCaller, wing: ThisWing, number: int) -> Response:
    title = kept.kept_what_if(wing, number).asking.proposal.title
    again = partial(work.what_if_again, number)
    return redirect(f"/tasks/{site.tasks.start('whatif', title, caller.person.name, again).id}")


@officers.post("/whatif/{number}/drop")
def drop(request: Request, wing: ThisWing, number: int) -> Response:
    title = kept.drop(wing, number).asking.proposal.title
    return redirect_with(request, "/whatif", Notice([f"Dropped: {title}."]))


@officers.post("/whatif")
def ask(
    site: ThisSite,
    caller: ThisCaller,
    wing: ThisWing,
    hours: Text = "",
    squadron: Text = "",
    docks: Text = "",
    station_hours: Text = "",
    station: Text = "",
    lose: Text = "",
    first: Text = "",
    last: Text = "",
    most_flying: Annotated[bool, Form()] = False,
) -> Response:
    question = Question(
        hours=optional("Flying hours", parse_adjustment, hours),
        docks=optional("Docks", parse_docks, docks),
        station_hours=optional("Station hours", parse_adjustment, station_hours),
        lose=[lose] if lose else (),
        first=first or None,
        last=last or None,
        squadron=squadron if squadron and (hours.strip() or most_flying) else None,
        station=station if station and (docks + station_hours).strip() else None,
        most_flying=most_flying,
    )
    if replace(question, first=None, last=None) == Question():
        raise InputError("Name a change, such as +1 under Docks.")
    return _asked(site, caller, wing, question)


@officers.post("/whatif/mission")
def ask_about_a_mission(
    site: ThisSite,
    caller: ThisCaller,
    wing: ThisWing,
    name: Text = "",
    aircraft: Text = "",
    hours: Text = "",
    first: Text = "",
    last: Text = "",
    least_stay: Text = "",
    needs: Text = "",
    squadron: Text = "",
    drop: Text = "",
) -> Response:
    trial = None
    if not drop or any(each.strip() for each in (name, aircraft, hours)):
        trial = TrialMission(
            required("Mission", str, name),
            required("Aircraft", parse_count, aircraft),
            required("Hours for each", parse_hours, hours),
            *(each.strip() or None for each in (first, last, least_stay, needs, squadron)),
        )
    return _asked(site, caller, wing, Question(mission=trial, drop_missions=[drop] if drop else []))


def _asked(site: Site, caller: Caller, wing: Wing, question: Question) -> Response:
    """Start planning a question. It is refused here, so that the form keeps what was typed."""
    subject = live_subject(wing)
    change, missions = question.scenario(subject), question.missions(subject)
    change.applied_to(subject.problem)
    title = question.title(change, subject, missions)
    task = site.tasks.start("whatif", title, caller.person.name, partial(work.what_if, question))
    return redirect(f"/tasks/{task.id}")
