"""Real answers are held against the API's own description, which must name each of their keys."""

import re
import sqlite3
from contextlib import closing
from datetime import UTC, datetime, timedelta
from pathlib import Path

import pytest
from jsonschema import Draft202012Validator

from tests.releases.stories import STORIES
from tests.support.missions import MISSIONS
from tests.support.night import FLIGHTS
from tests.support.scheduled import scheduled_wing
from tests.support.web import served
from tests.support.wing import Home

SCHEMAS = "#/components/schemas/"
ON_A_WING_WITH = """
[delivery]
approval = true
[solver]
method = "afh1"
[reserves.bank]
hours = 100
[tables.layouts.ops]
headers = ["Reg", "Day", "Time"]
columns = { Time = "hours" }
"""


@pytest.fixture
def home(tmp_path):
    tasking = ",daily,Red,Early,08:30,1,1,,,", ",daily,Blue,Winch,09:00,1,1,,hoist,"
    home = scheduled_wing(tmp_path, *tasking, config=ON_A_WING_WITH, hours_left={"102": 2})
    home.ingest(MISSIONS, f"Baltic,{day(0)},{day(60)},1,31,1,,", name="missions.csv")
    return home


def day(ahead: int) -> str:
    return str(datetime.now(UTC).date() + timedelta(ahead))


def log(*rows):
    return {"file": ("log.csv", "\n".join([FLIGHTS, *rows]))}


def closed(schema):
    """The same schema, with no key allowed but those that it names."""
    if isinstance(schema, list):
        return list(map(closed, schema))
    if not isinstance(schema, dict):
        return schema
    shut = {"additionalProperties": False} if "properties" in schema else {}
    return {key: closed(value) for key, value in schema.items()} | shut


def faults(description, answer) -> list[str]:
    request = answer.request
    operation = description["paths"][request.url.path][request.method.lower()]
    schema = operation["responses"][str(answer.status_code)]["content"]["application/json"]
    whole = closed(schema["schema"] | {"components": description["components"]})
    validator = Draft202012Validator(whole, format_checker=Draft202012Validator.FORMAT_CHECKER)
    errors = list(validator.iter_errors(answer.json()))
    # Where null is allowed too, the fault that matters is the first.
    causes = [cause for error in errors for cause in error.context[:1] or [error]]
    return [re.sub(r"\[\d+]", "[]", each.json_path) + f": {each.message[:200]}" for each in causes]


def test_every_answer_has_the_keys_and_the_types_that_are_described(home, server):
    officer, red = server.officer(), server.person("Red ops", "squadron", "Red")
    description = officer.get("/openapi.json").json()
    reads = [path[5:] for path, methods in description["paths"].items() if "get" in methods]
    sent = officer.api("POST", "ingest", files=log("2026-03-02,101,1.5", "2026-03-03,103,1"))
    correction = {"corrects": sent.json()["files"][0]["import_id"], "dry_run": True}
    answers = [
        sent,
        officer.api("POST", "ingest", files=log("2026-03-02,101,2"), data=correction),
        officer.api("POST", "replan"),
        officer.api("GET", "status"),
        officer.api("POST", "approve"),
        officer.api("POST", "reschedule", json={"days": 3}),
        officer.api("POST", "fix", json={"tail": "103", "on": day(2), "sortie": "Early"}),
        officer.api("POST", "layouts/amend", json={"name": "ops", "date_order": "mdy"}),
        *(officer.api("GET", path) for path in reads),
        officer.api("POST", "free", json={"tail": "103"}),
        officer.api("POST", "layouts/remove", json={"name": "ops"}),
    ]
    assert [each.text for each in answers if each.status_code != 200] == []
    assert {each.request.url.path for each in answers} == set(description["paths"])

    answers += (red.api("GET", path) for path in reads)
    answers += (
        officer.api("POST", "approve", content="number 3"),
        server.client().api("GET", "status"),
        officer.api("POST", "approve", data={"number": "9" * 300_000}),
        officer.api("POST", "approve"),
    )
    assert {each.status_code for each in answers} == {200, 400, 401, 403, 413, 422}
    found = {f"{each.url.path} {fault}" for each in answers for fault in faults(description, each)}
    assert not found, "Bring webui/schemas/ up to date:\n" + "\n".join(sorted(found))

    del description["components"]["schemas"]["TableReport"]["properties"]["known"]
    assert "'known' was unexpected" in faults(description, sent)[0]


@pytest.mark.release
def test_the_plans_that_a_release_stored_are_as_described_too(tmp_path):
    release = Path(__file__).parents[1] / "releases" / "81b863e"
    with closing(sqlite3.connect(file := tmp_path / "released.db")) as database:
        database.executescript((release / "planner.sql").read_text("utf-8"))
    (home := Home(tmp_path)).path.mkdir()
    (home.path / "planner.toml").write_text(STORIES[release.name].settings, "utf-8")
    home.ok("restore", file)
    with served(home.path) as server:
        officer = server.person("script", "officer")
        description = officer.get("/openapi.json").json()
        for answer in (officer.api("GET", path) for path in ("status", "plan", "due")):
            assert (answer.status_code, faults(description, answer)) == (200, [])


def test_each_route_names_its_token_and_a_schema_for_every_status(server):
    description = server.officer().get("/openapi.json").json()
    [scheme] = description["components"]["securitySchemes"].values()
    assert scheme["scheme"] == "bearer"
    for path, methods in description["paths"].items():
        for operation in methods.values():
            answers = operation["responses"]
            assert operation["security"]
            assert set(map(int, answers)) == {200, 400, 401, 403, 413, 422, 500, 503}
            for answer in answers.values():
                named = answer["content"]["application/json"]["schema"].get("$ref", "")
                assert named.startswith(SCHEMAS), f"{path} needs a response_model."
