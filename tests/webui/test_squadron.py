"""A squadron sees and sends only what is its own."""

import io
import re
import zipfile

import pytest

from tests.support.night import FLIGHTS, drop, night_wing
from tests.support.web import served, words

FLEET = """tail,squadron,residual_hours,residual_work
RX1,Red,20,
RX2,Red,140,
RX3,Red,260,
BQ1,Blue,30,
BQ2,Blue,210,
BQ3,Blue,,100
"""
OF_BLUE = re.compile("Blue|BQ|secret")
PROGRAMME = """
[checks]
"Blue wash" = {days = 30, squadrons = ["Blue"]}
oil = {hours = 50}
overhaul = {hours = 900, station = "Depot", duration_days = 40}
[stations]
Depot = {docks = 1}
"""


@pytest.fixture
def home(tmp_path):
    settings = f"[station]\ndocks = 1\n[delivery]\napproval = true\n{PROGRAMME}"
    return night_wing(tmp_path, settings, fleet=FLEET)


@pytest.fixture
def red(home):
    with served(home.path) as server:
        yield server.person("Red ops", "squadron", "Red")


def everything_seen_by(client) -> str:
    answers = [client.get(path) for path in ("/", "/due?within=36600", "/squadron?name=Red")]
    answers += [client.get(f"/download/{ending}") for ending in ("html", "csv", "ics", "json")]
    answers += [client.api("GET", path) for path in ("status", "plan", "due")]
    assert {answer.status_code for answer in answers} == {200}
    with zipfile.ZipFile(io.BytesIO(client.get("/download/xlsx").content)) as workbook:
        sheets = [
            workbook.read(name).decode() for name in workbook.namelist() if "theme" not in name
        ]
    return " ".join([*(answer.text for answer in answers), *sheets])


@pytest.mark.long
def test_no_page_json_or_download_names_another_squadron_or_its_aircraft(home, red):
    home.ingest("tail,check,hours left", "RX2,overhaul,30", "BQ2,overhaul,30")
    home.ok("replan")
    home.ok("approve")
    home.ok("aircraft", "down", "BQ2", "--reason", "secret")
    home.ok("aircraft", "set", "BQ3", "--work", 900, "--reason", "secret")
    home.ok("aircraft", "move", "RX3", "Blue")
    drop(home, "Blue secret.csv", "nothing that can be read")
    home.ok("daemon", "--once")
    home.ok("approve")
    # The officer's files for Red do tell of Blue, so there is something to hide.
    assert OF_BLUE.search((home.path / "outbox/squadrons/Red/latest.json").read_text("utf-8"))

    seen = everything_seen_by(red)
    assert "RX1" in seen and "RX3 leaves Red" in seen and "oil" in seen
    assert OF_BLUE.findall(seen) == []


def test_it_sees_a_plan_only_once_that_has_gone_out(home, red):
    home.ok("replan")
    assert "No plan has gone out" in words(red.get("/"))
    assert red.api("GET", "plan").status_code == 422
    assert red.api("GET", "status").json()["plan"] is None
    home.ok("approve")
    home.ok("replan")
    plan = red.api("GET", "plan").json()
    assert plan["id"] == red.api("GET", "status").json()["plan"]["id"] == 1
    assert plan["aircraft"] == home.json("plan", 1, "--squadron", "Red")["aircraft"]
    assert red.api("GET", "plan?number=2").status_code == 403
    assert red.get("/download/csv?number=2").status_code == 403


def test_another_squadron_is_refused_just_as_one_that_does_not_exist(red):
    for path in ("/squadron?name=", "/due?squadron=", "/download/csv?squadron="):
        real, unreal = red.get(f"{path}Blue"), red.get(f"{path}Bleu")
        assert (real.status_code, words(real)) == (unreal.status_code, words(unreal))
        assert real.status_code == 403
    for path in ("status", "plan", "due"):
        assert red.api("GET", f"{path}?squadron=Blue").status_code == 403


def test_it_records_its_own_log_and_no_row_or_table_of_anybody_else(home, red):
    def sent(*lines, **fields):
        return red.api("POST", "ingest", files={"file": ("log.csv", "\n".join(lines))}, data=fields)

    home.ingest(f"{FLIGHTS},id", "2026-03-02,BQ1,2,S1")
    before = home.json("log")
    problems = {}
    for tail in ("BQ1", "BQ9", "bq1"):
        refusal = sent(FLIGHTS, "2026-03-02,RX1,1", f"2026-03-02,{tail},1")
        assert refusal.status_code == 422
        problems[tail] = refusal.json()["problems"]
    for tail, said in problems.items():
        place = 'log.csv, row 3, column "tail"'
        cause = f'"{tail}" is no aircraft of Red on 2026-03-02.'
        assert said == [f"{place}: {cause} If it was visiting, give --other-tail {tail}."]
    assert "only an officer" in sent("squadron,period,hours", "Red,2026-05,1").text
    assert "only an officer" in sent("tail,squadron,residual_hours", "RX9,Red,300").text
    assert home.json("log") == before

    # Blue's log had this name and this id too.
    receipt = sent(f"{FLIGHTS},id", "2026-03-02,RX1,1.5,S1", replace="true")
    assert [each["tail"] for each in receipt.json()["aircraft"]] == ["RX1"]
    assert not OF_BLUE.search(receipt.text)
    assert (home.hours("RX1"), home.hours("BQ1")) == (18.5, 28)
    newest = home.json("log")["imports"][0]
    assert (newest["who"], newest["source"]) == ("Red ops", "Red/log.csv")

    review = red.upload(FLIGHTS, "2026-03-03,RX2,2")
    assert "138.0 h left" in words(red.submit(f"{review.url.path}/record"))
