import hashlib
import hmac
from datetime import UTC, datetime, timedelta
from email.utils import format_datetime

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
        assert headers["User-Agent"].startswith("fmp-planner/")


@pytest.mark.long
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


@pytest.mark.long
@pytest.mark.parametrize("as_date", [False, True])
def test_a_server_that_asks_for_a_pause_is_left_alone_even_by_a_new_plan(tmp_path, web, as_date):
    home = night_wing(tmp_path, web.settings())
    in_three_hours = format_datetime(datetime.now(UTC) + timedelta(hours=3), usegmt=True)
    web.mood, web.retry_after = "refusing", in_three_hours if as_date else "10800"
    night(home, "2026-03-02")
    web.mood = "well"
    home.ok("aircraft", "retire", "101", "--as-of", "2026-03-02")
    night(home, "2026-03-02")
    retry(home, "2026-03-02 05:25")
    assert (web.requests, "asked for a pause" in waiting(home)[0].error) == (1, True)
    retry(home, "2026-03-02 05:31")
    assert (sorted(each.to for each in web.received), waiting(home)) == (READERS, [])


@pytest.mark.parametrize(
    ("given", "next_try"),
    [("9" * 400, "03 02:30"), ("soon", "02 02:31"), ("Sun, 06 Nov 1994 08:49:37 GMT", "02 02:31")],
    ids=["endless", "words", "past"],
)
def test_a_pause_lasts_a_day_at_most_and_nonsense_is_ignored(tmp_path, web, given, next_try):
    home = night_wing(tmp_path, web.settings())
    web.mood, web.retry_after = "refusing", given
    night(home, "2026-03-02")
    assert {f"{each.next_try.astimezone(UTC):%d %H:%M}" for each in waiting(home)} == {next_try}
