"""The API gives the commands' own JSON."""

from concurrent.futures import ThreadPoolExecutor
from functools import partial

from tests.support.night import FLIGHTS, latest


def log(*rows):
    return {"file": ("log.csv", "\n".join([FLIGHTS, *rows]))}


def test_it_ingests_replans_approves_and_reads_as_the_commands_do(home, server):
    officer, row = server.person("script", "officer"), "2026-03-02,101,1.5"
    expected = home.json("ingest", home.write("log.csv", FLIGHTS, row), "--dry-run")
    assert officer.api("POST", "ingest", files=log(row), data={"dry_run": 1}).json() == expected
    assert home.hours("101") == 20
    refusal = officer.api("POST", "ingest", files=log(row, "2026-03-02,1O2,1"))
    assert refusal.status_code == 422 and 'Did you mean "102"?' in refusal.json()["problems"][0]
    assert officer.api("POST", "ingest", files=log(row)).json()["aircraft"] == expected["aircraft"]

    assert officer.api("POST", "approve").json() == {"problems": ["No plan awaits approval."]}
    assert officer.api("POST", "replan").json() == home.json("plan")
    approved = officer.api("POST", "approve").json()
    assert (approved["approval"]["who"], latest(home)["id"]) == ("script", 1)
    assert home.json("log")["runs"][0]["who"] == "script"
    for command in ("status", "plan", "due"):
        assert officer.api("GET", command).json() == home.json(command)
        only = officer.api("GET", f"{command}?squadron=Red").json()
        assert only == home.json(command, "--squadron", "Red")
    assert officer.api("GET", "plan?number=99999999999").status_code == 422


def test_overlapping_uploads_beside_a_night_count_each_hour_once(home, server):
    officer, days = server.officer(), [f"2026-03-{day:02}" for day in range(2, 8)]

    def send(first):
        rows = [f"{day},103,1" for day in days[first : first + 3]]
        return officer.api("POST", "ingest", files=log(*rows)).status_code

    with ThreadPoolExecutor(8) as pool:
        sent = [pool.submit(send, first) for first in (0, 1, 2, 3, 0, 3)]
        read = [pool.submit(lambda: officer.get("/").status_code) for _ in range(6)]
        home.ok("daemon", "--once")
    assert {each.result() for each in sent + read} == {200}
    assert home.hours("103") == 260 - len(days)


def test_the_plan_that_is_named_is_approved_or_none_is(home, server):
    officer = server.officer()
    home.ok("replan")
    home.ok("replan")
    as_curl_f = {"number": (None, "1")}
    for place in ("params", "data", "json"):
        assert officer.api("POST", "approve", **{place: {"number": 1}}).status_code == 422
    assert officer.api("POST", "approve", files=as_curl_f).status_code == 422
    refusals = {
        'number: it is given as both "2" and "1". Give one.': ("?number=2", {"files": as_curl_f}),
        'number: it is given as both "2" and "3". Give one.': ("?number=2&number=3", {}),
        'There is no parameter "numbr". Did you mean "number"?': ("", {"json": {"numbr": 1}}),
        'There is no parameter "id". This route takes number.': ("?id=1", {}),
        "The body is neither a form nor a JSON object.": ("", {"content": "[1]"}),
    }
    for problem, (query, body) in refusals.items():
        assert officer.api("POST", f"approve{query}", **body).json() == {"problems": [problem]}
    assert officer.api("POST", "approve", data={"number": ""}).status_code == 422
    assert home.json("plan", 2)["approval"]["state"] == "held"
    approved = officer.api("POST", "approve?number=2&_=17", data={"number": "02"}).json()
    assert (approved["id"], approved["approval"]["state"]) == (2, "approved")


def test_a_dry_run_records_nothing_wherever_it_is_asked_for(home, server):
    officer, file = server.officer(), log("2026-03-02,101,1.5")
    assert officer.api("POST", "ingest?dry_run=true", files=file).json()["dry_run"]
    assert officer.api("POST", "ingest?dry_run=true", files=file, data={"dry_run": 1}).is_success
    for query, form in ("dryrun=true", {}), ("", {"dry-run": 1}), ("dry_run=1", {"dry_run": 0}):
        refusal = officer.api("POST", f"ingest?{query}", files=file, data=form)
        assert refusal.status_code == 422 and "dry_run" in refusal.json()["problems"][0]
    assert officer.api("POST", "ingest", data={"file": "log.csv"}).status_code == 422
    assert officer.api("POST", "ingest", files=file | {"dry_run": ("d", "1")}).status_code == 422
    assert home.hours("101") == 20
    blanks = {"dry_run": "", "corrects": ""}
    assert officer.api("POST", "ingest", files=file, data=blanks).is_success
    assert home.hours("101") == 18.5


def test_a_parameter_that_takes_several_values_counts_each(home, server):
    file = log("2026-03-02,101,1.5", "2026-03-02,G-ABCD,1", "2026-03-02,G-WXYZ,1")
    send = partial(
        server.officer().api, "POST", files=file, data={"other_tail": ["G-ABCD", "G-WXYZ"]}
    )
    assert "given as both" in send("ingest?other_tail=G-ABCD").text
    assert send("ingest").is_success and home.hours("101") == 18.5


def test_a_reading_route_honours_its_body_and_refuses_a_misspelt_filter(server):
    officer = server.officer()
    red = officer.api("GET", "status", json={"squadron": "Red"}).json()
    assert [each["name"] for each in red["squadrons"]] == ["Red"]
    assert officer.api("GET", "status?squadorn=Red").status_code == 422


def test_amending_one_key_of_a_layout_leaves_the_others(home, server):
    with (home.path / "planner.toml").open("a") as settings:
        settings.write(
            '[tables.layouts.ops]\nheaders = ["A", "B"]\nsquadron = "Red"\nexact = true\n'
        )
    officer = server.officer()
    columns = {"header": ["A", "B"], "field": ["tail", "hours"]}
    assert officer.api("POST", "layouts/amend?name=ops", data=columns).is_success
    for ignored in {"tail": "101"}, {"unit": "minutes"}:
        refusal = officer.api("POST", "layouts/amend?name=ops&date_order=mdy", data=ignored)
        assert refusal.status_code == 422 and next(iter(ignored)) in refusal.text
    [layout] = home.json("layouts")["layouts"]
    assert layout["columns"] == {"A": "tail", "B": "hours"}
    assert (layout["squadron"], layout["exact"]) == ("Red", True)
