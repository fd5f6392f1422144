"""Routes that check the role, the origin and the size of a request before they read its body."""

import hmac
import os
from collections.abc import Callable, Coroutine
from typing import Annotated, Any, ClassVar, get_args

from fastapi import APIRouter, Depends, HTTPException, Request, Response
from fastapi.exceptions import RequestValidationError
from fastapi.routing import APIRoute
from starlette.concurrency import run_in_threadpool
from starlette.datastructures import FormData
from starlette.exceptions import HTTPException as StarletteError
from starlette.requests import ClientDisconnect
from starlette.types import Message

from planner.errors import InputError, Refusal
from planner.remedies import Command
from saved_tables.files.limits import MAX_BYTES
from service.access import Role
from service.failures import error_text, failure_advice
from service.wing import Wing
from webui.answers import is_api, problem_answer, redirect, refused_form
from webui.parameters import gather_into_query, sent_in_json
from webui.site import Caller, Site, log

EVERYONE: tuple[Role, ...] = get_args(Role)
WHOLE_WING: tuple[Role, ...] = ("officer", "viewer")
SENDERS: tuple[Role, ...] = ("officer", "squadron")
OFFICERS: tuple[Role, ...] = ("officer",)

LARGEST_FORM = 200_000
# The rest of an upload's form may have this on top of its files.
LARGEST_UPLOAD = MAX_BYTES + LARGEST_FORM
_LONGEST_FIELD, _MOST_FILES = 16_000, 12


class NotStartedError(Exception):
    """The route needs a wing, and the home has none yet."""


class GuardedRoute(APIRoute):
    roles: ClassVar[tuple[Role, ...]] = ()
    takes_files: ClassVar[bool] = False

    def get_route_handler(self) -> Callable[[Request], Coroutine[Any, Any, Response]]:
        handle = super().get_route_handler()

        async def guarded(request: Request) -> Response:
            typed: dict[str, str] = {}
            try:
                if request.state.caller.person.role not in self.roles:
                    raise HTTPException(403, "Your role may not do that.")
                if is_api(request):
                    request = _limited(request, self.takes_files)
                    if (body := await sent_in_json(request)) is None:
                        body = (await _form(request, self.takes_files)).multi_items()
                    gather_into_query(request, self.dependant, body)
                elif request.method == "POST":
                    request = _limited(request, self.takes_files)
                    typed = await _checked_form(request, self.takes_files)
                    answer = await handle(request)
                    leads_to = answer.headers.get("location", "")
                    request.state.site.tasks.keep_form(leads_to, request.url.path, typed)
                    return answer
                if request.method == "GET" and "viewer" in self.roles:
                    async with request.state.site.reading_turns:
                        return await handle(request)
                return await handle(request)
            except Exception as error:
                return await run_in_threadpool(_answer_to, error, request, typed)
            finally:
                await request.close()

        return guarded


def router_for(roles: tuple[Role, ...], *, files: bool = False, **options: Any) -> APIRouter:
    """The only way to add a route, so that each says who may use it."""
    route = type("Route", (GuardedRoute,), {"roles": roles, "takes_files": files})
    return APIRouter(route_class=route, **{"include_in_schema": False, **options})


def check_origin(request: Request) -> None:
    """Refuse what a browser says that another site has sent."""
    own = f"{'https' if request.state.site.address.is_secure else 'http'}://"
    own += request.headers["host"]
    if request.headers.get("origin", own).lower() != own.lower():
        raise HTTPException(403, "That form came from another site, and was ignored.")


def limited(request: Request, most: int, words: str) -> Request:
    """The same request, refused as soon as its body is known to have more than `most` bytes."""
    declared, received = request.headers.get("content-length", "0"), 0
    if not declared.isdecimal() or len(declared) > 18 or int(declared) > most:
        raise HTTPException(413, words)

    async def receive() -> Message:
        nonlocal received
        message = await request.receive()
        received += len(message.get("body", b""))
        if received > most:
            raise HTTPException(413, words)
        return message

    return Request(request.scope, receive)


def _limited(request: Request, takes_files: bool) -> Request:
    # Only the files of a multipart body go to disk. Any other body would be held in memory.
    content_type = request.headers.get("content-type", "").lower()
    if takes_files and content_type.startswith("multipart/form-data"):
        words = f"The file is too large: the limit is {MAX_BYTES / 1e6:.0f} MB. Split it."
        return limited(request, LARGEST_UPLOAD, words)
    return limited(request, LARGEST_FORM, "That form is too large.")


async def _form(request: Request, takes_files: bool) -> FormData:
    try:
        most_files = _MOST_FILES if takes_files else 0
        if takes_files:
            # The parser puts a large file in the system's temporary folder, which may be gone.
            request.state.site.spool.folder.path()
        return await request.form(max_files=most_files, max_part_size=_LONGEST_FIELD)
    except ValueError:
        # Older versions of Starlette pass the parser's error on.
        raise HTTPException(400, "That is not a well-formed form.") from None


async def _checked_form(request: Request, takes_files: bool) -> dict[str, str]:
    """Its text fields, once it is known to come from one of our own pages."""
    caller: Caller = request.state.caller
    if caller.cookie:
        check_origin(request)
    form = await _form(request, takes_files)
    typed = {name: value for name, value in form.items() if isinstance(value, str)}
    key = typed.pop("form_key", "")
    if caller.cookie and not hmac.compare_digest(key.encode(), caller.form_key.encode()):
        raise HTTPException(403, "That form is out of date. Open its page again.")
    return typed


def _answer_to(error: Exception, request: Request, typed: dict[str, str]) -> Response:
    problems: list[str | Refusal]
    match error:
        case StarletteError():
            return problem_answer(request, [error.detail], error.status_code)
        case ClientDisconnect():
            return Response(status_code=400)
        case NotStartedError() if not is_api(request):
            return redirect("/start")
        case NotStartedError():
            problems = [Refusal("There is no wing yet.", ("Start one with ", Command("init"), "."))]
        case RequestValidationError():
            problems = [f"{each['loc'][-1]}: {each['msg']}." for each in error.errors()]
        case InputError():
            problems = list(error.refusals)
        case _:
            log.error(error_text(error), exc_info=error if os.getenv("PLANNER_DEBUG") else None)
            is_officer = request.state.caller.person.role == "officer"
            failure = failure_advice(error_text(error))
            words = failure if is_officer else "That failed. The server's log says why."
            return problem_answer(request, [words], 503 if isinstance(error, OSError) else 500)
    if is_api(request):
        return problem_answer(request, problems, 422)
    if request.method == "POST":
        return refused_form(request, problems, typed)
    return problem_answer(request, problems, 404)


async def _site(request: Request) -> Site:
    site: Site = request.state.site
    return site


async def _caller(request: Request) -> Caller:
    caller: Caller = request.state.caller
    return caller


async def _wing(request: Request) -> Wing:
    if (wing := (await _caller(request)).wing) is None:
        raise NotStartedError
    return wing


ThisSite = Annotated[Site, Depends(_site)]
ThisCaller = Annotated[Caller, Depends(_caller)]
ThisWing = Annotated[Wing, Depends(_wing)]
