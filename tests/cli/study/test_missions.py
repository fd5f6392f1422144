"""Asking whether the wing can take on a deployment."""

import pytest

from tests.support.missions import BALTIC, MISSIONS, on, tasked_wing

GULF = "--mission", "Gulf", "--mission-hours", 20, "--from", "2026-04", "--to", "2026-05"


@pytest.fixture
def home(tmp_path):
    return tasked_wing(tmp_path, BALTIC)


def test_a_what_if_says_who_would_go_or_what_is_lacking_and_stores_nothing(home):
    before = home.json("log")
    answer = home.json("whatif", *GULF, "--aircraft", 1, "--needs", "night", *on("03-01"))
    [tried] = answer["missions"]["tried"]
    assert tried["covered"] and {each["tail"] for each in tried["tails"]} <= {"103", "201"}
    assert answer["missions"]["objective_cost"] == pytest.approx(
        answer["afresh"]["objective"] - answer["changed"]["objective"]
    )
    table = home.write("more.csv", MISSIONS, "Gulf,2026-04,2026-05,3,20,,pod,")
    said = " ".join(home.ok("whatif", "--missions", table, *on("03-01")).split())
    # Three aircraft have a pod, and one of them is wanted on Baltic.
    assert "Gulf is not covered: it lacks 1 aircraft in April 2026 and May 2026" in said
    without = home.json("whatif", "--drop-mission", "baltic", *on("03-01"))
    assert without["missions"]["dropped"] == ["Baltic"] and not without["changed"].get("missions")
    assert "give --aircraft" in home.run("whatif", *GULF, *on("03-01")).err
    assert home.json("log") == before
