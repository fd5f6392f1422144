import hashlib
import hmac

import pytest

from tests.support.night import configure, night, night_wing, retry, waiting
from tests.support.servers import SECRET

READERS = ["Blue", "Red", "station", "wing"]


def test_each_reader_is_posted_its_plan_signed_and_under_a_key_of_its_own(tmp_path, web):
    night(night_wing(tmp_path, web.settings()), "2026-03-02")
    assert sorted(each.to for each in web.received) == READERS
    assert len({each.key for each in web.received}) == 4
    for each in web.received:
        headers, body = each.raw
        digest = hmac.new(SECRET.encode(), body, hashlib.sha256).hexdigest()
        assert headers["X-Planner-Signature"] == f"sha256={digest}"
        assert each.plan["idempotency_key"] == each.key


@pytest.mark.parametrize("mood", ["refusing", "redirecting", "hanging", "dribbling", "forgetful"])
def test_a_server_that_recovers_gets_each_plan_under_one_key(tmp_path, web, mood, capsys):
    patience = "timeout_seconds = " + ("30" if mood in ("refusing", "redirecting") else "0.1")
    home = night_wing(tmp_path, f"{web.settings()}[delivery]\n{patience}")
    web.mood = mood
    assert night(home, "2026-03-02")
    keys = {delivery.key for delivery in waiting(home)}
    assert len(keys) == 4 and web.requests <= 4
    # It is also the token in the URL.
    assert SECRET not in capsys.readouterr().err + home.ok("log") + home.run("health").out

    web.mood = "well"
    configure(home, patience, "")
    retry(home, "2026-03-02 02:31")
    assert ({each.key for each in web.received}, waiting(home)) == (keys, [])


@pytest.mark.parametrize(
    ("variable", "cause"),
    [("PLANNER_WEBHOOK_SECRET", "is not set"), ("SSL_CERT_FILE", "certificate verify failed")],
)
def test_nothing_is_posted_unsigned_or_to_a_stranger(tmp_path, web, monkeypatch, variable, cause):
    monkeypatch.delenv(variable)
    home = night_wing(tmp_path, web.settings())
    night(home, "2026-03-02")
    assert web.requests == 0
    assert cause in waiting(home)[0].error
