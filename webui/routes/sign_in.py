"""Trading a token for a cookie, and giving the cookie up."""

from urllib.parse import parse_qs

from fastapi import APIRouter, Request, Response
from starlette.concurrency import run_in_threadpool

from planner.errors import InputError
from webui.answers import redirect, sign_in_page
from webui.gate import SIGN_IN, identify, unavailable
from webui.routing import EVERYONE, ThisCaller, ThisSite, check_origin, limited, router_for

# The gate lets only this path through without a token.
public, signed_in = APIRouter(include_in_schema=False), router_for(EVERYONE)
routers = public, signed_in

COOKIE_SECONDS = 30 * 24 * 3600
_LARGEST_FORM = 2_000


@public.get(SIGN_IN)
async def follow_link(request: Request, site: ThisSite, token: str = "") -> Response:
    return await _sign_in(request, site, token) if token else sign_in_page()


@public.post(SIGN_IN)
async def paste_link(request: Request, site: ThisSite) -> Response:
    check_origin(request)
    body = await limited(request, _LARGEST_FORM, "That is too long for a link.").body()
    [pasted, *_] = parse_qs(body.decode(errors="replace")).get("token", [""])
    return await _sign_in(request, site, pasted.strip().rpartition("token=")[2])


@signed_in.post("/sign-out")
def sign_out(site: ThisSite, caller: ThisCaller) -> Response:
    site.sign_out(caller)
    response = redirect(SIGN_IN)
    response.delete_cookie(site.cookie_name, secure=site.address.is_secure, httponly=True)
    return response


async def _sign_in(request: Request, site: ThisSite, token: str) -> Response:
    try:
        if (caller := await identify(request, "token", token)) is None:
            return sign_in_page(401, has_failed=True)
        held = request.cookies.get(site.cookie_name)
        cookie = await run_in_threadpool(site.sign_in, caller, held)
    except (InputError, OSError) as error:
        return unavailable(request, error)
    # The redirect takes the token out of the address bar.
    response = redirect("/")
    response.set_cookie(
        site.cookie_name,
        cookie,
        max_age=COOKIE_SECONDS,
        secure=site.address.is_secure,
        httponly=True,
        # Not strict, or a link that is followed from a mail would arrive without it.
        samesite="lax",
    )
    return response
