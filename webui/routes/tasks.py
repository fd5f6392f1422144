"""A solve under way: its progress, cancelling it, and what to do with its result."""

from functools import partial

from fastapi import Request, Response

from planner.errors import InputError
from planner.reports.quality import quality
from service.studies.pin_trial import PinTrial
from webui import work
from webui.answers import as_json, own_path, page, redirect, redirect_with
from webui.comparison import side_by_side
from webui.fields import Text
from webui.notices import Notice
from webui.routing import OFFICERS, ThisCaller, ThisSite, ThisWing, router_for
from webui.templating import url

router = router_for(OFFICERS)
routers = (router,)


@router.get("/tasks/{task_id}")
def task_page(request: Request, site: ThisSite, _: ThisWing, task_id: str) -> Response:
    task = site.tasks.get(task_id)
    if task.state != "done":
        return page(request, "task.html", task=task)
    if task.kind == "whatif":
        return redirect("/whatif")
    if task.kind == "reschedule":
        made, warnings = task.result
        return redirect_with(request, "/schedule", Notice([f"Made schedule {made.id}."], warnings))
    if task.kind == "replan":
        done, warnings = task.result
        notice = Notice([f"Made plan {done.version.id}: {quality(done.version.plan)}."], warnings)
        return redirect_with(request, url("/plan", number=done.version.id), notice)
    trial: PinTrial = task.result
    rows = side_by_side([(trial.in_force.plan, None), (trial.plan, trial.in_force.plan)])
    return page(request, "pin_trial.html", task=task, trial=trial, rows=rows)


@router.get("/tasks/{task_id}/progress")
def progress(site: ThisSite, task_id: str) -> Response:
    task = site.tasks.get(task_id)
    return as_json({"is_over": task.is_over, "words": task.words, "share": task.share_done})


@router.post("/tasks/{task_id}/cancel")
def cancel(site: ThisSite, task_id: str) -> Response:
    site.tasks.cancel(site.tasks.get(task_id))
    return redirect(f"/tasks/{task_id}")


@router.post("/tasks/{task_id}/keep")
def keep(site: ThisSite, caller: ThisCaller, task_id: str) -> Response:
    task = site.tasks.get(task_id)
    if (task.kind, task.state) != ("pin", "done"):
        raise InputError("Only a pin that has been tried can be kept.")
    trial: PinTrial = task.result
    keeping = partial(work.keep_pin, trial.request)
    replan = site.tasks.start("replan", f"Replan with {trial.words}", caller.person.name, keeping)
    site.tasks.forget(task)
    return redirect(f"/tasks/{replan.id}")


@router.post("/tasks/{task_id}/drop")
def drop(request: Request, site: ThisSite, task_id: str, then: Text = "/") -> Response:
    site.tasks.forget(task := site.tasks.get(task_id))
    return redirect_with(request, own_path(then), Notice([f"Dropped: {task.title}."]))
