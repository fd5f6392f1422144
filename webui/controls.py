"""The control that the browser offers for each step of a remedy, and who may use it."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from urllib.parse import quote

from planner.remedies import Command, EditSettings, Option, ReadWith, SayMeaning, Step
from service.access import Role
from service.settings.labels import LABELS
from service.settings.reach import split_name
from webui.links import url
from webui.wing_addresses import grid_link, setting_address

_OFFICERS: tuple[Role, ...] = ("officer",)
_WHOLE_WING: tuple[Role, ...] = ("officer", "viewer")
_SENDERS: tuple[Role, ...] = ("officer", "squadron")
_EVERYONE: tuple[Role, ...] = ("officer", "viewer", "squadron")


@dataclass(frozen=True, slots=True)
class Control:
    """A button that does something, or a link to the form that does."""

    label: str
    # In `CONTROLS`, it may name the command's arguments, as in "/undo/{number}".
    address: str
    # The names of the command's arguments. Those that the address lacks go into its query.
    arguments: tuple[str, ...] = ()
    roles: tuple[Role, ...] = _OFFICERS
    # Whether it acts at once, with no form between.
    is_button: bool = False
    # Where to go when the command lacks an argument that the address names.
    otherwise: str = "/"
    # A role's own address, where it has another page for the same thing.
    by_role: Mapping[Role, str] = field(default_factory=dict)


def _order(name: str, label: str, *arguments: str, clerks: str = "") -> tuple[str, Control]:
    """Make the control of an `aircraft` command. `clerks` is a squadron's page for it."""
    control = Control(label, f"/aircraft/{name}", ("tail", *arguments))
    for_clerks = replace(control, roles=_SENDERS, by_role={"squadron": clerks})
    return f"aircraft {name}", for_clerks if clerks else control


# By the name of the command that each does the work of.
CONTROLS: dict[str, Control] = dict(
    [
        _order("add", "Add an aircraft", "squadron"),
        _order("deploy", "Deployed", "mission"),
        _order("done", "Check done", "check"),
        _order("down", "It is broken", clerks="/report/broken"),
        _order("extend", "Extension"),
        _order("induct", "Induction"),
        _order("move", "Move to a squadron", "squadron"),
        _order("release", "Release"),
        _order("rename", "Rename", "new"),
        _order("retire", "Retire"),
        _order("return", "Back from its mission"),
        _order("set", "Set from its records"),
        _order("up", "It is back", clerks="/report/back"),
        _order("work", "Work done"),
    ]
) | {
    "accept": Control("Look at the file", "/held/{number}", ("number",), otherwise="/records#held"),
    "access add": Control("Access", "/access"),
    "access revoke": Control("Access", "/access"),
    "adopt": Control("Adopt", "/whatif/{number}", ("number",), otherwise="/whatif"),
    "approve": Control("Approve", "/plan", ("number",)),
    "backup": Control("Backup", "/upkeep#backup"),
    "brief": Control("Page to sign", "/brief", ("number",), _WHOLE_WING),
    "daemon": Control("the nightly plan", "/upkeep#nights"),
    "diff": Control("What changed", "/plan", roles=_WHOLE_WING),
    "outlook": Control("the outlook", "/outlook", roles=_EVERYONE),
    "doctor": Control("Upkeep", "/upkeep#machine"),
    "due": Control("Due list", "/due", roles=_EVERYONE),
    "explain": Control("The plan", "/plan", roles=_WHOLE_WING),
    "fix": Control("Fix by hand", "/schedule#fixes"),
    "free": Control("Free it", "/schedule#fixes"),
    "inbox": Control("Held files", "/records#held", roles=_WHOLE_WING),
    "ingest": Control("Send a file", "/records#send", (), _SENDERS, by_role={"squadron": "/#send"}),
    "init": Control("Start", "/start"),
    "layouts amend": Control("Remembered layouts", "/layouts"),
    "layouts remove": Control("Remembered layouts", "/layouts"),
    "log": Control("Records", "/records#imports", roles=_WHOLE_WING),
    "part add": Control("Add a part", "/part/add", ("serial", "kind")),
    "part done": Control("Check done", "/part/done", ("serial", "check")),
    "part fit": Control("Fit a part", "/part/fit", ("serial", "tail")),
    "part mark": Control("Its condition", "/part/mark", ("serial", "status")),
    "part remove": Control("Remove the part", "/part/remove", ("serial",)),
    "part set": Control("Set its figures", "/part/set", ("serial",)),
    "part swap": Control("Swap parts", "/part/swap", ("serial", "other")),
    "parts": Control("Parts", "/parts", roles=_WHOLE_WING),
    "pin": Control("Steer the plan", "/steer", ("tail",)),
    "plan": Control("The plan", "/plan", ("number",), _WHOLE_WING),
    "reject": Control("Reject", "/plan", ("number",)),
    "replan": Control("Replan", "/replan", is_button=True),
    "reschedule": Control("Reschedule", "/reschedule", is_button=True),
    "schedule": Control("Schedule", "/schedule", roles=_EVERYONE),
    "undo": Control("Undo", "/undo/{number}", ("number",), otherwise="/records#imports"),
    "unpin": Control("Free a pin", "/steer", ("tail",)),
    "whatif": Control("What if", "/whatif"),
}

# The commands that the browser has no control for, each with the reason.
NO_CONTROL = {
    "restore": "It replaces the database under the server, which has to be stopped first.",
    "serve": "It starts the server that the browser talks to.",
}

# The name of the field for each option, and its label, where they are not the option's own name.
_FIELDS = {
    "as-of": "day",
    "from": "day",
    "to": "last",
    "work": "work_left",
    "mission-hours": "hours",
}
_LABELS = {
    "add": "more sorties",
    "replace": "corrections",
    "as-of": "the form's date",
    "by": "Approved by",
    "column": "It really holds",
    "corrects": "It takes the place of",
    "due": "Due by",
    "mission-hours": "Hours for each",
    "table": "The table is",
    "time": "The time that counts",
    "timezone": "Time zone",
    "unit": "Its numbers are",
    "state": "It means",
    "work": "Work left",
}


def control_for(step: Step, role: Role) -> Control | None:
    """Return the control that takes a step from any page, or None if this role has none."""
    if isinstance(step, Command):
        return _for_command(step, role)
    return _for_edit(step, role) if isinstance(step, EditSettings) else None


def _for_command(command: Command, role: Role) -> Control | None:
    """Return the control that does a command, filled in with what the command is given."""
    control = CONTROLS.get(command.name)
    if control is None or role not in control.roles:
        return None
    if grid := grid_link(command):
        return Control(*grid) if role == "officer" else None
    given = dict(zip(control.arguments, command.arguments, strict=False))
    address = control.by_role.get(role, control.address)
    if "{" in address:
        is_whole = len(given) == len(control.arguments)
        quoted = {name: quote(value, safe="") for name, value in given.items()}
        address = address.format_map(quoted) if is_whole else control.otherwise
    elif not control.is_button:
        path, mark, part = address.partition("#")
        given |= {field_of(option): option.value for option in command.options}
        address = url(path, **given) + mark + part
    # With its tail and its day, there is nothing left to ask.
    is_whole_answer = command.name == "aircraft up" and {"tail", "day"} <= given.keys()
    return Control(control.label, address, is_button=control.is_button or is_whole_answer)


def _for_edit(edit: EditSettings, role: Role) -> Control | None:
    """Return the link to a setting, labelled to stand where the edit does in its sentence."""
    verb, known = "Change" if edit.by_hand[:1].isupper() else "change", split_name(edit.setting)[1]
    label = f"{verb} “{LABELS[known].text}”" if known in LABELS else f"{verb} the settings"
    address = setting_address(edit.setting)
    return Control(label, address) if address and role == "officer" else None


def field_of(option: Option) -> str:
    """Return the name that a form gives to the field for an option."""
    return _FIELDS.get(option.name, option.name.replace("-", "_"))


def choice_words(step: Option | SayMeaning | ReadWith) -> str:
    """Word a step that is a field of the refused form, by that field's label."""
    match step:
        case Option("corrects", value) if value:
            return _labelled("corrects", f"import {value}")
        case Option(name, value):
            # A value such as "Air time=hours" names its column, which the place has named already.
            return _labelled(name, value.strip('"').rpartition("=")[2])
        case SayMeaning(of, text, meaning):
            subject = f'"{text}"' if text else "that column"
            return f"choose {_labelled(of, meaning)} for {subject}"
        case ReadWith(key, value):
            return f"choose {_labelled(key, value)}"


def _labelled(option: str, value: str) -> str:
    label = _LABELS.get(option, option.replace("-", " ").replace("_", " ").capitalize())
    return f"“{label}: {value}”" if value else f"“{label}”"
