"""A solve under way: its progress, cancelling it, and what to do with its result."""

from fastapi import Request, Response

from planner.reports.quality import quality
from webui.answers import as_json, own_path, page, redirect, redirect_with
from webui.notices import Notice
from webui.routing import OFFICERS, ThisSite, ThisWing, router_for
from webui.templating import url

router = router_for(OFFICERS)
routers = (router,)


@router.get("/tasks/{task_id}")
def task_page(
    request: Request, site: ThisSite, _: ThisWing, task_id: str, back: bool = False
) -> Response:
    """Show a task, or lead to its result. With `back`, lead to its form as it was filled in."""
    task = site.tasks.get(task_id)
    if back:
        problems = task.problems if task.state == "refused" else ()
        as_sent = Notice(problems=problems, form=task.form, typed=task.typed)
        return redirect_with(request, own_path(task.typed.get("back", "")), as_sent)
    if task.state != "done":
        return page(request, "task.html", task=task)
    if task.kind == "whatif":
        return redirect(f"/whatif/{task.result}")
    if task.kind == "night":
        return redirect("/")
    if task.kind == "follow":
        return redirect("/schedule")
    if task.kind == "doctor":
        return redirect("/upkeep#machine")
    if task.kind == "reschedule":
        made, warnings = task.result
        return redirect_with(request, "/schedule", Notice([f"Made schedule {made.id}."], warnings))
    if task.kind == "adopt":
        done, import_id, warnings = task.result
        words = f"Adopted. Plan {done.version.id} is the plan that was shown."
        notice = Notice([words], warnings, import_id=import_id)
    else:
        done, warnings = task.result
        notice = Notice([f"Made plan {done.version.id}: {quality(done.version.plan)}."], warnings)
    return redirect_with(request, url("/plan", number=done.version.id), notice)


@router.get("/tasks/{task_id}/progress")
def progress(site: ThisSite, task_id: str) -> Response:
    task = site.tasks.get(task_id)
    return as_json({"is_over": task.is_over, "words": task.words, "share": task.share_done})


@router.post("/tasks/{task_id}/cancel")
def cancel(site: ThisSite, task_id: str) -> Response:
    site.tasks.cancel(site.tasks.get(task_id))
    return redirect(f"/tasks/{task_id}")
