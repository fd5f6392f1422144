"""Whatever the terminal can do, or a message asks for, the browser has a control for."""

import ast
import re
from functools import cache
from pathlib import Path
from typing import get_args
from urllib.parse import urlsplit

from cli.main import parser_for
from planner.remedies import Option
from planner.reports.alert import AlertKind
from tests.support.night import night_wing
from tests.support.web import served
from webui.app import ROUTERS
from webui.controls import CONTROLS, NO_CONTROL, field_of
from webui.decisions import NO_PAGE, PAGES
from webui.instructions import ReadingForm
from webui.order_forms import FORMS
from webui.reading_remedies import reading_control

ROOT = Path(__file__).parents[2]
BEHIND_PAGES = "planner", "publishing", "saved_tables", "service", "storage", "webui"
OF_THE_TERMINAL = re.compile(r"`planner |(?<![\w-])--[a-z]|planner\.toml")

CHANGE_NO_WING = {"demo", "export", "health", "simulate", "snapshot", "solve", "status", "template"}
CHANGE_NO_WING |= {"access list", "layouts list"}
# The options that a remedy may name though no form has a field for them, each with the reason.
NO_FIELD = {
    "home": "A server has one home, which is chosen as it starts.",
    "config": "The start form writes the settings itself.",
    "missions": "It is refused only for an instance file, which the browser does not take.",
    "sortie": "The form has one choice for a sortie or a check.",
    "start": "The form's choice of a sortie has its start.",
}
# The options that a file's review answers by a button, which reads the file again.
OF_A_REVIEW = {"add", "replace", "add-checks", "skip-new-checks", "other-tail"}
# An option whose field has another name, and is no order's.
FIELDS = {"column": "field", "save-layout": "save_as"}
# The modules whose words only a terminal, a log or a file shows.
FOR_THE_TERMINAL = {
    "planner/remedies.py",
    "service/backups.py",
    "service/doctor.py",
    "service/night/cycle.py",
    "storage/refusal_note.py",
    "webui/address.py",
    "webui/server.py",
}


def commands(group=None, words=()) -> dict:
    """Every command of the terminal, by its whole name."""
    found = {}
    for name, each in (group or parser_for([]).__self__).commands.items():
        is_group = hasattr(each, "commands")
        found |= commands(each, (*words, name)) if is_group else {" ".join((*words, name)): each}
    return found


@cache
def source() -> dict[str, list[ast.AST]]:
    paths = (path for top in BEHIND_PAGES for path in (ROOT / top).rglob("*.py"))
    texts = {path.relative_to(ROOT).as_posix(): path.read_text("utf-8") for path in paths}
    return {
        name: list(ast.walk(ast.parse(text)))
        for name, text in texts.items()
        if "planner.remedies" in text or OF_THE_TERMINAL.search(text)
    }


def calls(nodes, *names: str) -> list[ast.Call]:
    return [n for n in nodes if isinstance(n, ast.Call) and getattr(n.func, "id", "") in names]


def steps_named(kind: str) -> set[str]:
    """The first argument of each step of one kind that the source makes."""
    firsts = (call.args[0] for nodes in source().values() for call in calls(nodes, kind))
    return {first.value for first in firsts if isinstance(first, ast.Constant)}


def is_served(address: str, method: str = "GET") -> bool:
    path = urlsplit(re.sub(r"{\w+}", "1", address)).path
    routes = (route for router in ROUTERS for route in router.routes)
    return any(method in route.methods and route.path_regex.match(path) for route in routes)


def test_every_command_that_changes_a_wing_has_a_control_or_a_stated_reason():
    assert commands().keys() - CHANGE_NO_WING - CONTROLS.keys() - NO_CONTROL.keys() == set()
    assert {*CONTROLS, *NO_CONTROL, *CHANGE_NO_WING} - commands().keys() == set()
    for name, control in CONTROLS.items():
        assert is_served(control.address, "POST" if control.is_button else "GET"), name
        assert all(map(is_served, (control.otherwise, *control.by_role.values()))), name


def test_every_argument_and_flag_of_an_aircraft_command_is_a_field_of_its_form(tmp_path):
    config = (
        '[checks.depot]\nhours = 900\nlandings = 900\nmonths = 60\nstation = "D"\n'
        "duration_days = 9\n[stations.D]\ndocks = 1"
    )
    with served(night_wing(tmp_path, config).path) as server:
        officer = server.officer()
        pages = {name: officer.get(f"/aircraft/{name}?tail=101").text for name in FORMS}
    pages["set"] += pages["set-check"] + pages["totals"] + pages["capabilities"]
    # It asks for the day after the last, on which the aircraft is expected back.
    pages["down"] = pages["down"].replace('"expected"', '"last"')
    for name, command in commands().items():
        if name.startswith("aircraft "):
            fields = set(re.findall(r'name="(\w+)"', pages[name.removeprefix("aircraft ")]))
            flags = [each.opts[0][2:] for each in command.params if each.opts[0].startswith("--")]
            assert len(CONTROLS[name].arguments) + len(flags) == len(command.params), name
            assert {*CONTROLS[name].arguments, *(field_of(Option(f)) for f in flags)} <= fields, (
                name
            )


def test_every_kind_of_alert_has_a_page_or_a_stated_reason():
    assert set(get_args(AlertKind)) == PAGES.keys() | NO_PAGE.keys()
    assert [address for _, address in PAGES.values() if not is_served(address)] == []


def test_every_step_that_a_refusal_or_an_alert_can_name_has_a_control_or_a_stated_reason():
    assert steps_named("Command") - CONTROLS.keys() - NO_CONTROL.keys() == set()
    templates = "".join(p.read_text("utf-8") for p in (ROOT / "webui" / "templates").iterdir())
    options = steps_named("Option") | steps_named("ReadWith") | steps_named("SayMeaning")
    for name in OF_A_REVIEW:
        control = reading_control(Option(name, "N1"), ReadingForm(), "/held/1")
        assert control.address.startswith("/held/1?"), name
    options -= OF_A_REVIEW | NO_FIELD.keys()
    fields = {FIELDS.get(name) or field_of(Option(name)) for name in options}
    assert {name for name in fields if f'"{name}"' not in templates} == set()


def test_no_sentence_behind_a_page_has_a_flag_or_a_command_in_its_text():
    found = []
    for name, nodes in source().items():
        # A docstring, and the terminal's wording of a step, are for no page.
        exempt = {node.value for node in nodes if isinstance(node, ast.Expr)}
        exempt |= {n for c in calls(nodes, "InTerminal", "EditSettings") for n in ast.walk(c)}
        for node in () if name in FOR_THE_TERMINAL else set(nodes) - exempt:
            text = node.value if isinstance(node, ast.Constant) else None
            is_named = isinstance(text, str) and " " in text and OF_THE_TERMINAL.search(text)
            is_joined = isinstance(node, ast.FormattedValue) and calls(
                [node.value], "Command", "Option"
            )
            found += [f"{name}:{node.lineno}"] if is_named or is_joined else []
    assert not found, "\n".join(sorted(set(found)))
