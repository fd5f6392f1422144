"""The forms of the officer's orders, and which of them suit an aircraft as it stands."""

from typing import NamedTuple

from planner.reports.figures.wing_view import WingView


class OrderForm(NamedTuple):
    """This is the form of one order. Its fields are in order.html."""

    label: str
    about: str


# By the last part of each one's address.
FORMS = {
    "down": OrderForm("It is broken", "It flies nothing until it is back."),
    "up": OrderForm("It is back", "Its downtime is over, and it may fly again."),
    "done": OrderForm("Check done", "The check starts afresh, with whatever it clears."),
    "induct": OrderForm("Induction", "It goes into a dock, and a phase check gives up its hours."),
    "work": OrderForm("Work done", "The hours come off the work that is left of its check."),
    "release": OrderForm("Release", "It leaves its dock, with a whole interval to fly."),
    "deploy": OrderForm("Deployed", "Its hours there count for the mission, not its squadron."),
    "return": OrderForm("Back from its mission", "It flies for its squadron again."),
    "extend": OrderForm("Extension", "It may fly more hours before its phase check."),
    "set": OrderForm("Set its hours", "Copy them from its records. That day's flights come off."),
    "set-check": OrderForm("Its other checks", "Set or extend them. What you leave empty stays."),
    "totals": OrderForm("Set its totals", "Its figures since new, and which phase check is next."),
    "capabilities": OrderForm("Capabilities", "All that it has for missions and sorties."),
    "move": OrderForm("Move to a squadron", "Its hours and its history go with it."),
    "rename": OrderForm("Rename", "Its hours, history, pins and plans follow it."),
    "retire": OrderForm("Retire", "It leaves the wing. Its history stays."),
    "add": OrderForm("Add an aircraft", "It joins the wing, or comes back to it."),
}


def offered_for(view: WingView, tail: str) -> tuple[dict[str, OrderForm], dict[str, OrderForm]]:
    """Return the forms that are likely to be wanted for an aircraft today, and the other ones."""
    if (aircraft := view.aircraft.get(tail)) is None:
        return {"add": FORMS["add"]._replace(label="Bring it back")}, {}
    is_in = aircraft.grounded or bool(aircraft.away)
    is_down = any(each.tail == tail and each.day <= view.day for each in view.downtimes)
    likely = {
        "up": is_down,
        "down": not (is_down or is_in),
        "induct": not (aircraft.in_station or aircraft.away),
        "work": aircraft.grounded,
        "release": is_in,
        "done": True,
        "return": bool(aircraft.mission),
    }
    useless = {"add"} | (set() if view.missions else {"deploy", "return"})
    useless |= set() if view.programme.checks else {"set-check"}
    first = {name: FORMS[name] for name, is_likely in likely.items() if is_likely}
    return first, {name: form for name, form in FORMS.items() if name not in {*first, *useless}}
