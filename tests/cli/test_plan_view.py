from dataclasses import replace
from datetime import UTC

from cli.plan_view import show_heading
from planner.model.plan import Event
from tests.support.ledger import balance, march
from tests.support.versions import planned, version


def test_many_slivers_do_not_bury_a_shortfall(capsys):
    events = (*[Event("sliver", 1, "Parked.")] * 17, Event("shortfall", 1, "Red is short."))
    plain = version([balance(100)], march(1), planned())
    show_heading(replace(plain, plan=replace(plain.plan, events=events)), UTC)
    lines = capsys.readouterr().out.splitlines()[1:]
    assert lines == ["Red is short.", *["Parked."] * 3, "`planner log` has 14 more like that."]
