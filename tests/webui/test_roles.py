"""Every route, under every role, under none and under a revoked token."""

import pytest

from service.access import derive
from tests.support.night import FLIGHTS, drop
from webui.app import ROUTERS, create_app

OFFICER, SENDERS = {"officer"}, {"officer", "squadron"}
WHOLE_WING, EVERYONE = {"officer", "viewer"}, {"officer", "squadron", "viewer"}
FORMS = "add capabilities deploy done down extend induct move release rename retire return set"
FORMS += " set-check totals up work"
ORDERS = f"{FORMS} move-check pin-hours unpin pin-mission"
PART_FORMS = "add done fit mark remove set swap"
PUBLIC = {"GET /sign-in", "POST /sign-in"}
ALLOWED = {
    "GET /static/site.css": EVERYONE,
    "GET /static/site.js": EVERYONE,
    "GET /openapi.json": EVERYONE,
    "GET /": EVERYONE,
    "GET /squadron": EVERYONE,
    "GET /due": EVERYONE,
    "GET /download/{ending}": EVERYONE,
    "GET /calendar/{key}.ics": EVERYONE,
    "GET /api/status": EVERYONE,
    "GET /api/plan": EVERYONE,
    "GET /api/due": EVERYONE,
    "GET /api/outlook": EVERYONE,
    "GET /outlook": EVERYONE,
    "GET /outlook/score": WHOLE_WING,
    "GET /schedule": EVERYONE,
    "GET /schedule/download/{ending}": EVERYONE,
    "GET /api/schedule": EVERYONE,
    "GET /fleet": WHOLE_WING,
    "GET /parts": WHOLE_WING,
    "GET /part": WHOLE_WING,
    **{f"{way} /part/{order}": OFFICER for way in ("GET", "POST") for order in PART_FORMS.split()},
    "GET /docks": WHOLE_WING,
    "GET /aircraft": WHOLE_WING,
    "GET /plan": WHOLE_WING,
    "GET /brief": WHOLE_WING,
    "GET /records": WHOLE_WING,
    "GET /export/{kind}": WHOLE_WING,
    "GET /whatif": WHOLE_WING,
    "GET /whatif/{number}": WHOLE_WING,
    "GET /steer": OFFICER,
    "GET /uploads/{key}": SENDERS,
    "GET /start": OFFICER,
    "GET /start/template": OFFICER,
    "GET /held/{number}": OFFICER,
    "GET /undo/{number}": OFFICER,
    "GET /tasks/{task_id}": OFFICER,
    "GET /tasks/{task_id}/progress": OFFICER,
    "GET /access": OFFICER,
    "GET /upkeep": OFFICER,
    **{f"POST /upkeep/{act}": OFFICER for act in ("nights", "check", "backup")},
    "GET /layouts": OFFICER,
    **{f"GET /{path}": WHOLE_WING for path in ("wing", "wing/{grid}", "settings/{slug}")},
    **{f"POST /{path}": OFFICER for path in ("wing/{grid}", "settings/{slug}")},
    "GET /api/layouts": OFFICER,
    **{f"POST {api}/layouts/{act}": OFFICER for api in ("", "/api") for act in ("amend", "remove")},
    **{f"GET /report/{page}": SENDERS for page in ("schedule", "sortie", "broken", "back", "sent")},
    **{f"POST /report/{form}": SENDERS for form in ("schedule", "sortie", "broken", "back")},
    **{f"POST /report/{form}": SENDERS for form in ("correct", "take-back", "undo")},
    "POST /uploads": SENDERS,
    "POST /uploads/{key}/record": SENDERS,
    "POST /uploads/{key}/drop": SENDERS,
    "POST /api/ingest": SENDERS,
    "POST /start": OFFICER,
    **{f"GET /aircraft/{order}": OFFICER for order in FORMS.split()},
    **{f"POST /aircraft/{order}": OFFICER for order in ORDERS.split()},
    "POST /plan/{number}/approve": OFFICER,
    "POST /plan/{number}/reject": OFFICER,
    "POST /held/{number}/record": OFFICER,
    "POST /undo/{number}": OFFICER,
    "POST /whatif": OFFICER,
    "POST /whatif/mission": OFFICER,
    "POST /tasks/{task_id}/cancel": OFFICER,
    **{f"POST /whatif/{{number}}/{act}": OFFICER for act in ("adopt", "again", "drop")},
    "POST /access": OFFICER,
    **{f"POST /access/{act}": OFFICER for act in ("revoke", "undo", "handed-over")},
    "POST /api/replan": OFFICER,
    "POST /api/approve": OFFICER,
    **{f"POST /{path}": OFFICER for path in ("reschedule", "schedule/fix", "schedule/free")},
    **{f"POST /api/{path}": OFFICER for path in ("reschedule", "fix", "free")},
    "POST /replan": OFFICER,
    "POST /sign-out": EVERYONE,
}


@pytest.mark.long
def test_every_route_is_known_and_answers_only_its_roles(home, server):
    routes = {f"{m} {route.path}" for r in ROUTERS for route in r.routes for m in route.methods}
    assert routes == ALLOWED.keys() | PUBLIC
    # The application has no other. FastAPI lists either the routers or their routes.
    assert len(create_app(server.site).routes) in (len(ROUTERS), len(routes))

    drop(home, "bad.csv", FLIGHTS, "2026-03-02,201,x")
    home.ok("daemon", "--once")
    home.ok("approve")
    home.ok("reschedule")
    held = home.json("inbox")["held"][0]["import_id"]
    clients = {
        "none": server.client(),
        "revoked": server.person("Gone", "officer"),
        "viewer": server.person("Commander", "viewer"),
        "squadron": server.person("Red ops", "squadron", "Red"),
        "officer": server.officer(),
    }
    home.ok("access", "revoke", "Gone")
    officer = clients["officer"]
    officer.finish(
        asked := officer.submit("/aircraft/pin-hours", tail="103", period="2", hours="9")
    )
    task_id = asked.history[0].headers["location"].rpartition("/")[2]

    for role, client in clients.items():
        before = home.json("log"), home.json("access", "list")
        cookie = client.cookies.get(server.site.cookie_name, "")
        upload = client.upload(FLIGHTS, "2026-03-02,101,1").url.path.rpartition("/")[2]
        for route, roles in ALLOWED.items():
            method, pattern = route.split()
            key = derive(cookie, "calendar") if "calendar" in route else upload or "none"
            number = 1 if "whatif" in route else held
            path = (
                pattern.replace("{grid}", "station")
                .replace("{slug}", "flying")
                .format(key=key, number=number, task_id=task_id, ending="csv", kind="fleet")
            )
            options = {
                "params": {"name": "Red", "squadron": "Red", "tail": "101"}
                if "uploads" not in path
                else {}
            }
            if path.startswith("/api/"):
                answer = client.api(method, path.removeprefix("/api/"))
                assert not answer.is_redirect
            elif method == "GET":
                answer = client.get(path, **options)
            else:
                answer = client.post(path, data={"form_key": client.form_key})

            if role in ("none", "revoked"):
                assert answer.status_code == 401, (role, route)
            elif role not in roles:
                assert answer.status_code == 403, (role, route)
            elif method == "GET":
                leads_on = path in ("/start", f"/tasks/{task_id}")
                assert answer.status_code == (303 if leads_on else 200), (role, route)
            else:
                assert answer.status_code in (200, 303, 422), (role, route)
            assert "default-src 'none'" in answer.headers["content-security-policy"]
        if role not in SENDERS:
            assert (home.json("log"), home.json("access", "list")) == before, role

    assert clients["none"].get("/sign-in").status_code == 200
    assert clients["none"].get("/nowhere").status_code == 401
