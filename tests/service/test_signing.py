import pytest

from tests.support.wing import small_wing

FIRST = ("--as-of", "2026-03-01")
CONFIG = '[delivery]\napproval = true\n[solver]\nmethod = "auto"'


@pytest.fixture
def signed(tmp_path):
    """A wing whose first plan is approved."""
    home = small_wing(tmp_path, CONFIG, wing="horizon = 6")
    home.ok("replan", *FIRST)
    home.ok("approve", "--by", "the commander")
    return home


def entries(plan):
    return {row["tail"]: row["entries"] for row in plan["aircraft"]}


def moved(home):
    """Holds a plan in which 101 enters later than was signed."""
    home.ok("pin", "101", "2026-07", *FIRST)
    return home.json("replan", *FIRST)


def test_an_approval_records_who_and_when(signed):
    approval = signed.json("plan")["approval"]
    assert (approval["state"], approval["who"]) == ("approved", "the commander")
    assert approval["at"].startswith("20")


def test_the_diff_is_against_the_last_approved_plan_however_many_were_held_since(signed):
    moved(signed)
    signed.ok("aircraft", "down", "202", "--from", "2026-05-01", "--to", "2026-05-08")
    signed.ok("replan", *FIRST)
    shown = signed.ok("diff")
    assert "101 enters on 3 Aug" in shown and "plan 1" in shown.lower()


def test_a_held_plan_is_no_baseline_so_the_signed_entries_come_back(signed):
    before = entries(signed.json("plan"))
    assert entries(moved(signed)) != before
    signed.ok("unpin", "101", *FIRST)
    assert entries(signed.json("replan", *FIRST)) == before


def test_a_rejected_plan_is_dropped_and_cannot_be_approved(signed):
    held = moved(signed)["id"]
    signed.ok("reject", "--reason", "not before the exercise")
    assert signed.json("plan")["id"] == 1
    assert "No plan awaits approval" in signed.refused("approve", held)
    assert "await" in signed.refused("reject")


def test_the_commanders_page_has_what_changed_and_why_and_a_place_to_sign(signed):
    moved(signed)
    page = (signed.path / "approval" / "latest.html").read_text("utf-8")
    for fact in ("101 enters on 3 Aug", "it is pinned to that day", "Risks", "Signature"):
        assert fact in page
