"""Who has access: giving a link, and revoking one."""

from typing import Annotated

from fastapi import Form, Request, Response

from planner.errors import InputError
from service import access
from service.access import Role
from service.status import read_status
from webui.answers import page, redirect, redirect_with
from webui.asking import Sent
from webui.fields import Text
from webui.notices import Notice, Reversal
from webui.routing import OFFICERS, ThisCaller, ThisSite, ThisWing, router_for

router = router_for(OFFICERS)
routers = (router,)

PersonId = Annotated[int, Form()]


@router.get("/access")
def access_page(request: Request, site: ThisSite, caller: ThisCaller, wing: ThisWing) -> Response:
    people, squadrons = access.people(wing, revoked_too=True), read_status(wing).view.names(None)
    in_force = {each.id for each in people if not each.revoked_at}
    links = [each for each in site.new_links.of(caller.browser) if each.person.id in in_force]
    return page(request, "access.html", people=people, squadrons=squadrons, new_links=links)


@router.post("/access")
def add(
    site: ThisSite,
    caller: ThisCaller,
    wing: ThisWing,
    role: Annotated[Role, Form()],
    name: Text = "",
    squadron: Text = "",
) -> Response:
    its_squadron = squadron if role == "squadron" else None
    site.new_links.keep(caller.browser, access.grant(wing, name, role, its_squadron))
    return redirect("/access")


@router.post("/access/handed-over")
def handed_over(site: ThisSite, caller: ThisCaller, person: PersonId) -> Response:
    site.new_links.drop(person, caller.browser)
    return redirect("/access")


@router.post("/access/revoke")
def revoke(
    request: Request, caller: ThisCaller, wing: ThisWing, sent: Sent, name: Text
) -> Response:
    person = access.named(access.people(wing), name)
    if person.id == caller.person.id:
        raise InputError("You cannot revoke your own link here. Another officer can.")
    if not sent.is_confirmed:
        effect = (
            f"{person.name} is signed out everywhere at once. Their link and their calendars stop "
            "working, and so does any script that uses the link. What they recorded stays."
        )
        return sent.ask_first(f"Revoke the access of {person.name}?", "Revoke", [effect])
    person = access.revoke(wing, person.name)
    undo = Reversal("/access/undo", {"person": person.id})
    return redirect_with(
        request, "/access", Notice([f"{person.name} no longer has access."], undo=undo)
    )


@router.post("/access/undo")
def undo_revoking(request: Request, wing: ThisWing, person: PersonId) -> Response:
    name = access.undo_revoking(wing, person).name
    return redirect_with(
        request, "/access", Notice([f"{name} has access again, by the same link."])
    )
