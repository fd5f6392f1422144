"""The API gives the commands' own JSON."""

from concurrent.futures import ThreadPoolExecutor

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


def test_the_description_has_every_route_of_the_api_and_its_token(server):
    description = server.officer().get("/openapi.json").json()
    names = "status", "plan", "due", "ingest", "replan", "approve"
    names += "schedule", "reschedule", "fix", "free"
    names += "layouts", "layouts/amend", "layouts/remove"
    assert set(description["paths"]) == {f"/api/{name}" for name in names}
    [scheme] = description["components"]["securitySchemes"].values()
    assert scheme["scheme"] == "bearer"
    for path in description["paths"].values():
        [operation] = path.values()
        assert operation["security"] and {"200", "401", "403", "422"} <= set(operation["responses"])
