"""Cookies end at Sign out, and links are neither lost nor revoked by a slip."""

import re
from datetime import timedelta

from service.access import derive
from tests.support.web import served, words
from tests.support.wing import Home


def with_cookie(server, cookie):
    client = server.client()
    client.cookies[server.site.cookie_name] = cookie
    return client


def links_on(page):
    return re.findall(r'/sign-in\?token=([\w-]+)"', page.text)


def test_signing_out_ends_every_copy_of_that_cookie_and_no_other(home, server):
    desk, phone = server.officer(), server.officer()
    cookie = desk.cookies[server.site.cookie_name]
    copy = with_cookie(server, cookie)
    home.ok("replan")
    home.ok("approve")
    home.ok("backup", backup := home.files / "backup.db")
    desk.sign_in(server.first_token)
    assert copy.get("/access").status_code == 200

    desk.submit("/sign-out")
    assert [each.get("/access").status_code for each in (desk, copy, phone)] == [401, 401, 200]
    assert server.client().get(f"/calendar/{derive(cookie, 'calendar')}.ics").status_code == 200
    home.ok("restore", backup, "--replace")
    desk.sign_in(server.first_token)
    assert [each.get("/access").status_code for each in (desk, copy, phone)] == [200, 401, 200]


def test_a_cookie_of_an_earlier_version_works_until_it_signs_out(server):
    cookie = derive(server.first_token, "cookie")
    old, copy = with_cookie(server, cookie), with_cookie(server, cookie)
    assert old.get("/access").status_code == 200
    old.form_key = derive(cookie, "form")
    old.submit("/sign-out")
    assert server.officer().get("/access").status_code == 200
    assert copy.get("/access").status_code == 401


def test_signing_out_ends_a_cookie_before_there_is_a_wing(tmp_path):
    with served(Home(tmp_path).path) as server:
        officer = server.officer()
        copy = with_cookie(server, officer.cookies[server.site.cookie_name])
        assert copy.get("/start").status_code == 200
        officer.submit("/sign-out")
        assert copy.get("/start").status_code == 401


def test_a_new_link_outlasts_a_reload_in_its_own_browser_until_it_is_passed_on(home, server):
    officer = server.officer()
    made = officer.submit("/access", name="Commander", role="viewer")
    [token] = links_on(made)
    assert made.request.method == "GET" and links_on(officer.get("/access")) == [token]
    assert links_on(server.officer().get("/access")) == []
    assert links_on(officer.submit("/access/handed-over", person=2)) == []
    assert server.client().sign_in(token).get("/fleet").status_code == 200


def test_revoking_asks_first_and_can_be_undone_for_a_short_time(server, monkeypatch):
    officer, viewer = server.officer(), server.person("Commander", "viewer")
    assert "signed out everywhere" in words(officer.submit("/access/revoke", name="Commander"))
    assert viewer.get("/fleet").status_code == 200
    revoked = officer.submit("/access/revoke", name="Commander", confirmed="true")
    assert '"/access/undo"' in revoked.text and viewer.get("/fleet").status_code == 401
    officer.submit("/access/undo", person=2)
    assert viewer.get("/fleet").status_code == 200

    officer.submit("/access/revoke", name="Commander", confirmed="true")
    monkeypatch.setattr("service.access.UNDO_WITHIN", timedelta(0))
    assert "can no longer be undone" in words(officer.submit("/access/undo", person=2))
    assert viewer.get("/fleet").status_code == 401
