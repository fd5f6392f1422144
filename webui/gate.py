"""What every request passes before any route: its host, its secret, and the answer's headers."""

import asyncio

from starlette.concurrency import run_in_threadpool
from starlette.datastructures import MutableHeaders
from starlette.requests import Request
from starlette.responses import PlainTextResponse, Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from planner.errors import InputError
from service.access import SecretKind
from service.failures import error_text
from webui.answers import is_api, problems_json, sign_in_page
from webui.site import Caller, Site, log

SIGN_IN, CALENDARS = "/sign-in", "/calendar/"
POLICY = (
    "default-src 'none'; style-src 'self'; script-src 'self'; connect-src 'self'; img-src data:; "
    "form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
)
# A route may set its own in place of any of these.
_HEADERS = {
    "Content-Security-Policy": POLICY,
    "Cache-Control": "no-store",
    "Cross-Origin-Opener-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}


class Gate:
    def __init__(self, app: ASGIApp, site: Site) -> None:
        self._app, self._site = app, site

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        has_answered = False

        async def send_with_headers(message: Message) -> None:
            nonlocal has_answered
            if message["type"] == "http.response.start":
                has_answered = True
                headers = MutableHeaders(scope=message)
                for name, value in _HEADERS.items():
                    headers.setdefault(name, value)
            await send(message)

        request = Request(scope)
        try:
            refusal = await self._refusal(request)
            await (refusal or self._app)(scope, receive, send_with_headers)
        except asyncio.CancelledError:
            # A server that is stopping cuts off what outlasts its grace, and would log a traceback.
            if not has_answered:
                words = "The server stopped first. Look in its records for whether this was done."
                await _bare_problem(request, words, 503)(scope, receive, send_with_headers)

    async def _refusal(self, request: Request) -> Response | None:
        if not self._site.address.answers_to(request.headers.get("host", "")):
            return _bare_problem(request, "This server does not answer to that name.", 400)
        request.state.site, request.state.caller = self._site, None
        if request.scope["path"] == SIGN_IN:
            return None
        if shown := self._secret(request):
            try:
                request.state.caller = await identify(request, *shown)
            except (InputError, OSError) as error:
                return unavailable(request, error)
        if request.state.caller:
            return None
        if is_api(request):
            response = problems_json(["Send a valid token, as `Authorization: Bearer TOKEN`."], 401)
        else:
            response = sign_in_page(401, has_failed=shown is not None)
        response.headers["WWW-Authenticate"] = "Bearer"
        return response

    def _secret(self, request: Request) -> tuple[SecretKind, str] | None:
        path = request.scope["path"]
        if path.startswith(CALENDARS):
            return "calendar", path.removeprefix(CALENDARS).removesuffix(".ics")
        scheme, _, token = request.headers.get("authorization", "").partition(" ")
        if scheme.lower() == "bearer":
            return "token", token.strip()
        # The API takes no cookie, so no other site can make a browser call it.
        cookie = None if is_api(request) else request.cookies.get(self._site.cookie_name)
        return ("cookie", cookie) if cookie else None


async def identify(request: Request, kind: SecretKind, secret: str) -> Caller | None:
    """The holder of a secret. For a wrong one it waits first, longer with each."""
    site: Site = request.state.site
    caller = await run_in_threadpool(site.identify, kind, secret)
    if caller is None:
        client = request.client.host if request.client else ""
        await asyncio.sleep(site.throttle.delay_after_failure(client))
    return caller


def unavailable(request: Request, error: Exception) -> Response:
    """The cause goes only to the log, since it is not known who is asking."""
    log.error(error_text(error))
    words = "The wing cannot be opened just now. The server's log says why."
    return _bare_problem(request, words, 503)


def _bare_problem(request: Request, words: str, status_code: int) -> Response:
    """Answer with one sentence and no page around it, for a caller who may be unknown."""
    if is_api(request):
        return problems_json([words], status_code)
    return PlainTextResponse(words, status_code)
