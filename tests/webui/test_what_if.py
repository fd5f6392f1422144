"""What-ifs and pins in the browser."""

from functools import partial

import pytest

from tests.support.night import night_wing
from tests.support.web import served, words


@pytest.mark.long
def test_a_pin_that_is_dropped_or_cannot_hold_records_nothing(home, server):
    officer = server.officer()
    home.ok("replan")
    before = home.json("log")
    tried = partial(officer.submit, "/aircraft/pin-hours", tail="103", period="2")
    assert "it may fly at most 50.0 h then" in words(officer.finish(tried(hours="60")))
    trial = officer.finish(tried(hours="31"))
    assert "103 pinned to fly 31.0 h" in words(trial) and "Adopt it" in words(trial)
    officer.submit(f"{trial.url.path}/drop")
    assert "is not kept" in words(officer.submit(f"{trial.url.path}/adopt"))
    assert home.json("log") == before


@pytest.mark.long
def test_a_what_if_shows_its_hours_outlives_the_server_and_is_adopted(tmp_path):
    home = night_wing(tmp_path, wing="horizon = 3")
    home.ok("replan")
    shown = home.json("whatif", "--lose", "103")
    with served(home.path) as server:
        officer = server.person("One", "officer")
        assert "below zero" in words(officer.submit("/whatif", docks="-9", back="/whatif"))
        page = officer.finish(officer.submit("/whatif", hours="500", squadron="Red", first="2"))
    assert "Red must fly 500.0 h in each month from" in words(page)
    with served(home.path) as server:
        officer = server.person("Another", "officer")
        both = words(officer.get("/whatif"))
        assert "Without 103" in both and "Red's hours set to 500" in both
        adopted = officer.finish(officer.submit(f"/whatif/{shown['number']}/adopt"))
        assert "Plan 2 is the plan that was shown" in words(adopted)
        assert "Plan it again" in words(officer.get(page.url.path))
    assert home.json("plan")["aircraft"] == shown["changed"]["aircraft"]
