"""The application: every route behind the gate."""

from fastapi import FastAPI, Request, Response
from starlette.exceptions import HTTPException

from webui.answers import problem_answer
from webui.gate import Gate
from webui.routes import (
    access,
    aircraft,
    api,
    assets,
    downloads,
    layouts,
    orders,
    outlook,
    overview,
    parts,
    plans,
    records,
    reporting,
    schedule,
    settings,
    sign_in,
    start,
    steering,
    tasks,
    upkeep,
    uploads,
    whatif,
    wing,
)
from webui.site import Site

_FOR_PEOPLE = (
    start,
    outlook,
    overview,
    steering,
    aircraft,
    orders,
    reporting,
    parts,
    plans,
    schedule,
    downloads,
    uploads,
    records,
    whatif,
    tasks,
    access,
    upkeep,
    layouts,
    settings,
    wing,
)
ROUTERS = [router for group in (sign_in, assets, *_FOR_PEOPLE, api) for router in group.routers]


def create_app(site: Site) -> FastAPI:
    app = FastAPI(
        title="planner",
        summary="Flight and maintenance planning for an air wing",
        version="1",
        # FastAPI's own pages of documentation would load scripts from the internet.
        openapi_url=None,
        redirect_slashes=False,
        exception_handlers={HTTPException: _no_such_route},
    )
    for router in ROUTERS:
        app.include_router(router)
    app.add_middleware(Gate, site=site)
    return app


async def _no_such_route(request: Request, error: HTTPException) -> Response:
    words = "There is nothing at this address." if error.status_code == 404 else error.detail
    response = problem_answer(request, [words], error.status_code)
    response.headers.update(error.headers or {})
    return response
