"""A saved layout is amended or removed in one step, by the routes that releases have had."""

from typing import Annotated

from fastapi import Form, Request, Response

from service import layouts
from webui.answers import redirect_with
from webui.fields import Text
from webui.instructions import LayoutForm
from webui.notices import Notice
from webui.routing import OFFICERS, ThisWing, router_for

router = router_for(OFFICERS)
routers = (router,)


@router.post("/layouts/amend")
def amend(request: Request, wing: ThisWing, form: Annotated[LayoutForm, Form()]) -> Response:
    flags = form.instructions().flags
    done = layouts.amend_layout(wing, form.name, flags, form.squadron, form.exact)
    return redirect_with(request, "/layouts", Notice([done]))


@router.post("/layouts/remove")
def remove(request: Request, wing: ThisWing, name: Text = "") -> Response:
    return redirect_with(request, "/layouts", Notice([layouts.remove_layout(wing, name)]))
