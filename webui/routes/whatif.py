"""Asking what if, and the answers side by side."""

from functools import partial
from typing import Annotated

from fastapi import Form, Request, Response

from planner.errors import InputError
from planner.study.summary import wing_available
from service.parsing import parse_count, parse_hours
from service.status import read_status
from service.studies import STUDY_SECONDS
from service.studies.parsing import parse_adjustment, parse_docks
from service.studies.subject import subject_of
from service.studies.trial_missions import TrialMission
from service.studies.whatif import Answer, Question
from webui import work
from webui.answers import page, redirect
from webui.comparison import side_by_side
from webui.fields import Text, optional, required
from webui.routing import OFFICERS, WHOLE_WING, ThisCaller, ThisSite, ThisWing, router_for

readers, officers = router_for(WHOLE_WING), router_for(OFFICERS)
routers = readers, officers


@readers.get("/whatif")
def whatif_page(request: Request, site: ThisSite, wing: ThisWing) -> Response:
    view = read_status(wing).view
    tasks = [each for each in site.tasks.all() if each.kind == "whatif" and each.state == "done"]
    answers: list[Answer] = [task.result for task in tasks]
    # The wing may have changed between two questions, so each has its own baseline.
    columns = [(answer.changed or answer.baseline, answer.baseline) for answer in answers]
    columns = [(answer.baseline, answer.baseline) for answer in answers[-1:]] + columns
    subjects = [answer.subject for answer in answers[-1:] + answers]
    available = [
        {subject.period_label(n): count for n, count in enumerate(wing_available(plan), 1)}
        for subject, (plan, _) in zip(subjects, columns, strict=True)
    ]
    return page(
        request,
        "whatif.html",
        view=view,
        periods=[view.period + offset for offset in range(wing.rules.horizon)],
        tasks=tasks,
        plans=[plan for plan, _ in columns],
        rows=side_by_side(columns),
        available=available,
        missions=[name for name, order in view.missions.items() if order.aircraft],
    )


@officers.post("/whatif")
def ask(
    site: ThisSite,
    caller: ThisCaller,
    wing: ThisWing,
    hours: Text = "",
    squadron: Text = "",
    docks: Text = "",
    station_hours: Text = "",
    lose: Text = "",
    first: Text = "",
    last: Text = "",
    most_flying: Annotated[bool, Form()] = False,
) -> Response:
    question = Question(
        seconds=STUDY_SECONDS,
        hours=optional("Flying hours", parse_adjustment, hours),
        docks=optional("Docks", parse_docks, docks),
        station_hours=optional("Station hours", parse_adjustment, station_hours),
        lose=[lose] if lose else [],
        first=first or None,
        last=last or None,
        squadron=squadron if squadron and (hours.strip() or most_flying) else None,
        most_flying=most_flying,
    )
    changes = {
        f"{squadron or 'flying'} hours {hours}": question.hours,
        f"docks {docks}": question.docks,
        f"station hours {station_hours}": question.station_hours,
        f"without {lose}": lose,
        f"the most that {squadron or 'the wing'} can fly": most_flying,
    }
    if not any(changes.values()):
        raise InputError("Name a change, such as +1 under Docks.")
    # Refused here, the form keeps what was typed.
    subject = subject_of(wing.home, None, None)
    question.scenario(subject).applied_to(subject.problem)
    words = changes | {f"from {first}": first, f"through {last}": last}
    title = ", ".join(phrase for phrase, is_given in words.items() if is_given)
    title = title[0].upper() + title[1:]
    task = site.tasks.start("whatif", title, caller.person.name, partial(work.what_if, question))
    return redirect(f"/tasks/{task.id}")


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
    trial, phrases = None, [f"without {drop}"] if drop else []
    if not drop or any(each.strip() for each in (name, aircraft, hours)):
        trial = TrialMission(
            required("Mission", str, name),
            required("Aircraft", parse_count, aircraft),
            required("Hours for each", parse_hours, hours),
            *(each.strip() or None for each in (first, last, least_stay, needs, squadron)),
        )
        phrases.insert(0, f"with {trial.aircraft} aircraft on {trial.name}")
    question = Question(STUDY_SECONDS, mission=trial, drop_missions=[drop] if drop else [])
    # Refused here, the form keeps what was typed.
    question.missions(subject_of(wing.home, None, None))
    title = "W" + ", ".join(phrases)[1:]
    task = site.tasks.start("whatif", title, caller.person.name, partial(work.what_if, question))
    return redirect(f"/tasks/{task.id}")
