"""The saved layouts have a page, on which an officer amends or removes them."""

from typing import Annotated

from fastapi import Form, Request, Response

from service import layouts
from service.start import squadrons_of
from webui.answers import page, redirect_with
from webui.fields import Text
from webui.instructions import CHOICES, LayoutForm
from webui.notices import Notice
from webui.routing import OFFICERS, ThisWing, router_for

router = router_for(OFFICERS)
routers = (router,)


@router.get("/layouts")
def layouts_page(request: Request, wing: ThisWing) -> Response:
    return page(
        request,
        "layouts.html",
        layouts=layouts.saved_layouts(wing),
        lines_of=layouts.layout_lines,
        squadrons=squadrons_of(wing),
        choices=CHOICES,
    )


@router.post("/layouts/amend")
def amend(request: Request, wing: ThisWing, form: Annotated[LayoutForm, Form()]) -> Response:
    flags = form.instructions().flags
    done = layouts.amend_layout(wing, form.name, flags, form.squadron, form.exact)
    return redirect_with(request, "/layouts", Notice([done]))


@router.post("/layouts/remove")
def remove(request: Request, wing: ThisWing, name: Text = "") -> Response:
    return redirect_with(request, "/layouts", Notice([layouts.remove_layout(wing, name)]))
