"""The kinds of answer: a page, a redirect with a notice, a file, JSON, and a problem."""

import base64
import hashlib
import re
from collections.abc import Mapping, Sequence
from urllib.parse import quote

from starlette.requests import Request
from starlette.responses import HTMLResponse, RedirectResponse, Response

from planner.errors import Refusal
from service.downloads import Download
from service.json_text import json_text
from service.start import when_it_begins
from webui.notices import Notice
from webui.site import Caller, Site
from webui.templating import asset, templates

# A printable page is one file with its own style. It has no script and no form.
_PRINT_POLICY = (
    "default-src 'none'; style-src 'unsafe-inline'; img-src data:; form-action 'none'; "
    "base-uri 'none'; frame-ancestors 'none'"
)
_HEADINGS = {403: "Not allowed", 404: "Not found", 413: "Too large"}


def is_api(request: Request) -> bool:
    return bool(request.scope["path"].startswith("/api/"))


def page(request: Request, template: str, status_code: int = 200, /, **own: object) -> Response:
    site: Site = request.state.site
    caller: Caller = request.state.caller
    is_officer, query = caller.person.role == "officer", request.url.query
    shared = {
        "person": caller.person,
        "is_officer": is_officer,
        "form_key": caller.form_key,
        "wing": caller.wing,
        "begins": caller.wing and when_it_begins(caller.wing) if status_code == 200 else None,
        "path": request.url.path,
        "here": f"{request.url.path}?{query}" if query else request.url.path,
        "notice": site.notices.take(caller.person) if status_code == 200 else Notice(),
        "settings_problem": site.settings_problem if is_officer else None,
        "running": [each for each in site.tasks.all() if is_officer and not each.is_over],
    }
    return HTMLResponse(templates().get_template(template).render(shared | own), status_code)


def sign_in_page(status_code: int = 200, *, has_failed: bool = False) -> Response:
    """It holds its own style, since nothing else answers without a token."""
    style = asset("sign-in.css")
    digest = base64.b64encode(hashlib.sha256(style.encode()).digest()).decode()
    policy = (
        f"default-src 'none'; style-src 'sha256-{digest}'; img-src data:; form-action 'self'; "
        "base-uri 'none'; frame-ancestors 'none'"
    )
    html = templates().get_template("sign_in.html").render(style=style, has_failed=has_failed)
    return HTMLResponse(html, status_code, {"Content-Security-Policy": policy})


def redirect(path: str) -> Response:
    return RedirectResponse(path, 303)


def redirect_with(request: Request, path: str, notice: Notice) -> Response:
    request.state.site.notices.leave(request.state.caller.person, notice)
    return redirect(path)


def refused_form(
    request: Request, problems: Sequence[str | Refusal], typed: Mapping[str, str]
) -> Response:
    """Back to the form's page, with the problems and what was typed."""
    notice = Notice(problems=problems, form=request.url.path, typed=typed)
    return redirect_with(request, own_path(typed.get("back", "")), notice)


def own_path(given: str) -> str:
    """The path if it is one on this server, and else the first page."""
    return given if re.fullmatch(r"/(?![/\\])[!-~]*", given) else "/"


def problem_answer(
    request: Request, problems: Sequence[str | Refusal], status_code: int
) -> Response:
    if is_api(request):
        return problems_json(problems, status_code)
    # A calendar's key gives only that calendar, and not the frame of a page around a problem.
    if request.state.caller is None or request.scope["path"].startswith("/calendar/"):
        return Response(" ".join(map(str, problems)), status_code, media_type="text/plain")
    heading = _HEADINGS.get(status_code, "That did not work")
    return page(request, "problem.html", status_code, heading=heading, problems=problems)


def problems_json(problems: Sequence[str | Refusal], status_code: int) -> Response:
    return as_json({"problems": list(map(str, problems))}, status_code)


def as_json(data: object, status_code: int = 200) -> Response:
    return Response(json_text(data), status_code, media_type="application/json")


def printable(html: str | bytes) -> Response:
    return HTMLResponse(html, headers={"Content-Security-Policy": _PRINT_POLICY})


def attachment(file: Download) -> Response:
    """RFC 6266: the name in ASCII for any client, and in full for those that can take it."""
    name = re.sub(r'[\x00-\x1f\x7f/\\:*?"<>|]', "_", file.name)
    simple = re.sub(r"[^\w.-]", "_", name, flags=re.ASCII)
    disposition = f"attachment; filename=\"{simple}\"; filename*=UTF-8''{quote(name, safe='')}"
    return Response(file.content, 200, {"Content-Disposition": disposition}, file.media_type)
