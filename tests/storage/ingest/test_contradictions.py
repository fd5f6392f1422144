"""Orders and rows that contradict what is on record are refused, and record nothing."""

from datetime import date

import pytest

from planner.errors import InputError
from service.ingest import ingest_files, undo
from service.orders import give_order
from service.wing import open_wing
from tests.support.missions import BALTIC, MISSIONS, on, tasked_wing
from tests.support.programme import DEPOT, LINE_CHECKS

MARCH_2, MARCH_9 = date(2026, 3, 2), date(2026, 3, 9)
# By the words of its refusal, each given on 9 March.
ORDERS = {
    "no limit by landings": lambda o: o.set_check("101", "phase", None, 5, None, "card"),
    "must say where the figure": lambda o: o.set_check("101", "50 h", 5, None, None, " "),
    "Give what is left": lambda o: o.set_check("101", "50 h", None, None, None, "card"),
    'give "tyres" no limit by hours': lambda o: o.set_check("101", "tyres", 5, None, None, "card"),
    "so there is no 2": lambda o: o.set_totals("101", None, None, 2, "card"),
    "a life limit, which is never done": lambda o: o.done("101", "life"),
    "is only for Red": lambda o: o.done("201", "annual"),
    "takes no dock": lambda o: o.induct("101", "50 h"),
    "who granted": lambda o: o.extend("101", 3600, ""),
    "must be above zero": lambda o: o.extend("101", 0, "chief"),
    "has that name already": lambda o: o.rename("101", "101"),
    "cannot be blank": lambda o: o.rename("101", " "),
    "away for overhaul on 2026-03-09. Record its release first": lambda o: o.induct("103"),
    "is not away for overhaul": lambda o: o.release("101", "overhaul"),
    "not in its phase check": lambda o: o.release("103", "phase"),
    "is cancelled": lambda o: o.deploy("101", "South", None),
    "before it leaves": lambda o: o.deploy("101", "Baltic", MARCH_2),
    "has been on Baltic since": lambda o: o.deploy("102", "Baltic", None),
    "not on record as deployed": lambda o: o.come_back("101"),
    "has no pin": lambda o: o.unpin("101", None),
}
TABLES = {
    "Ingest its missions table first": ("tail,mission,from", "101,North,2026-03-05"),
    "begins on 2026-03-01": ("tail,mission,from", "101,Baltic,2026-02-05"),
    'no squadron "Green"': (MISSIONS, "North,2026-03-01,2026-04-30,1,9,,,Green"),
    "1 size of phase check": ("tail,check,phase no,date", "101,phase,2,2026-03-05"),
    '"101" is also in row 2': ("tail,from,reason", "101,2026-03-05,a", "101,2026-03-05,b"),
}


@pytest.fixture
def home(tmp_path):
    """102 is deployed, 103 is at the depot, and the mission South is cancelled."""
    cancelled = "South,2026-03-01,2026-06-30,0,9,,,"
    home = tasked_wing(tmp_path, BALTIC, cancelled, config=LINE_CHECKS + DEPOT)
    wing = open_wing(home.path)
    give_order(wing, MARCH_2, lambda orders: orders.deploy("102", "Baltic", None))
    give_order(wing, MARCH_2, lambda orders: orders.induct("103", "overhaul"))
    return home


def test_an_order_that_the_records_contradict_is_refused(home):
    wing, before = open_wing(home.path), home.last_import()
    for words, order in ORDERS.items():
        with pytest.raises(InputError, match=words):
            give_order(wing, MARCH_9, order)
    with pytest.raises(InputError, match="start on 2026-03-01"):
        give_order(wing, date(2026, 2, 1), lambda orders: orders.up("101"))
    assert home.last_import() == before


def test_a_row_that_the_records_contradict_is_refused(home):
    wing, before = open_wing(home.path), home.last_import()
    for words, lines in TABLES.items():
        with pytest.raises(InputError, match=words):
            ingest_files(wing, [home.write("table.csv", *lines)], wing.occasion(MARCH_9))
    assert home.last_import() == before


def test_an_undo_is_not_undone(home):
    wing = open_wing(home.path)
    undo(wing, home.last_import())
    with pytest.raises(InputError, match="is itself an undo"):
        undo(wing, home.last_import())


def test_an_undated_fleet_table_leaves_capabilities_as_they_are_on_record(home):
    said = home.ingest(
        "tail,squadron,hours left,capabilities", "102,Red,140,hoist", flags=on("03-09")
    )
    assert "The capabilities of 102 stay as they are on record" in said
    assert home.state("2026-03-10").aircraft["102"].capabilities == ("pod",)
