"""Missions in the browser."""

from datetime import UTC, datetime

import pytest

from tests.support.missions import FLEET, MISSIONS
from tests.support.night import night_wing
from tests.support.web import served, words
from tests.webui.test_squadron import everything_seen_by


@pytest.mark.long
def test_an_officer_records_a_deployment_of_which_another_squadron_learns_nothing(tmp_path):
    home = night_wing(tmp_path, "[reserves.Hush]\nhours = 900\nsquadrons = ['Blue']", fleet=FLEET)
    today = datetime.now(UTC).date()
    home.ingest(MISSIONS, f"Gulf,{today},,1,5,,,Red", f"Hush-hush,{today},,2,5,,pod,Blue")
    with served(home.path) as server:
        officer = server.officer()
        officer.submit("/aircraft/capabilities", tail="101", capabilities="skis, pod")
        page = officer.submit("/aircraft/deploy", tail="101", mission="Gulf")
        assert "Back from its mission" in words(page) and "pod, skis" in page.text
        home.ok("replan")
        assert "Gulf covered 101" in words(first := officer.get("/"))
        assert "Hush-hush lacks" in words(first)
        asked = {"name": "Far", "aircraft": "1", "hours": "9", "first": "2190-01-01"}
        assert "changes no mission within the plan" in words(
            officer.submit("/whatif/mission", **asked, back="/whatif")
        )
        seen = everything_seen_by(server.person("Red ops", "squadron", "Red"))
        assert "101 on Gulf" in seen and "Hush" not in seen and "Blue" not in seen
        officer.submit("/aircraft/return", tail="101")
    assert home.state().aircraft["101"].mission is None
