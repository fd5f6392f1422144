"""Logs of groundings in their own words, and the tables that only look like them."""

from datetime import date

import pytest

from planner.ledger.entries import Downtime
from saved_tables.options import SavedLayout
from tests.support.tables import entries, problems, read

WING = {"tails": ["501", "502"], "squadrons": ["Red"]}
OUT, BACK = "2026-03-03", "2026-03-06"
LEAK = Downtime(date(2026, 3, 3), "501", date(2026, 3, 5), "leak")


@pytest.mark.parametrize(
    "table",
    [
        f"Tail,OOS Date,RTS Date,Reason,Technician|501,{OUT},{BACK},leak,Ann",
        f"Aircraft,Date Grounded,Returned to Service,Notes|501,{OUT} 09:00,{BACK} 16:00,leak",
        f"Reg,Out of service,Back in service,Description,Base|501,{OUT},{BACK},leak,North",
        f"Tail,Date Out,Date In,Reason|501,{OUT},{BACK},leak",
        f"Tail,Date In,Date Out,Reason|501,{OUT},{BACK},leak",
        f"Tail,Down,Up,Est. RTS,Cause|501,{OUT},,{BACK},leak",
        f"Tail,Down,Up,Est. RTS,Cause|501,{OUT},{BACK},2026-03-04,leak",
        f"AIRCRAFT,WO / Defect,AOG/OOS,Start Date,Time,Finish Date"
        f"|501,leak,U-MX,{OUT},15:00,2026-03-05",
        f"Tail,Status,Since,ETIC,Remarks|501,NMCM,{OUT},{BACK},leak|502,FMC,,,",
        f"Aircraft,Date Reported,Squawk,Grounded,Date Cleared|501,{OUT},leak,Yes,{BACK}"
        f"|502,{OUT},torn seat,No,",
        f"Aircraft,Opened,Squawk,Grounding?,Closed|501,{OUT},leak,No-go,{BACK}"
        f"|502,{OUT},radio,MEL,|502,{OUT},seat,No,",
        f"Aircraft,Opened,Squawk,Airworthy,Closed|501,{OUT},leak,No - parts,{BACK}"
        f"|502,{OUT},radio,Yes (MEL),",
        f"Aircraft,Reported,Description,Priority,Resolved|501,{OUT},leak,Ground Aircraft,{BACK}"
        f"|502,{OUT},torn seat,Fix Soon,",
    ],
)
def test_an_aircraft_is_out_until_the_day_before_it_is_back(saved, table):
    assert entries(saved(*table.split("|")), **WING) == [LEAK]


def test_a_clerks_line_that_it_is_broken_is_downtime(saved):
    path = saved("date,tail,status,remarks", f"{OUT},501,broken,leak")
    assert entries(path, **WING) == [Downtime(LEAK.day, "501", None, "leak")]


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        (f"Tail,Part No,Description,From,To|501,P-1,Pump,{OUT},{BACK}", "a list of parts"),
        (f"Mechanic,Aircraft,Start date,End date,Notes|Ann,501,{OUT},{OUT},", "people's time"),
        (f"Tail,Make,Model,Since,Notes|501,Maker,H1,{OUT},", "a fleet table, but has no column"),
        ("Tail,Type,Model,Base,Status,Status Reason|501,H,H1,North,Spare,", "or for hours left"),
        (f"Reg,Type,Start date,Base|501,H1,{OUT},North", "nothing says that these aircraft were"),
        (f"Tech,Tail,Time Out,Time In|Ann,501,{OUT} 08:00,{OUT} 12:00", "people's time"),
        ("Tail,Status,Reason|501,AOG,leak", "a downtime table, but has no column for first day"),
        (f"Tail,From,To,Customer|501,{OUT},{BACK},Acme", "nothing says that these aircraft were"),
        (f"Tail,Date Reported,Squawk,Date Cleared|501,{OUT},torn seat,", "these are reports"),
        (
            f"Tail,Opened,Squawk,Grounding?|501,{OUT},a,AOG|502,{OUT},b,Maybe",
            '"Maybe" does not say',
        ),
        (f"Tail,Down,Up,Status|501,{OUT},,Closed", "gives no day for that"),
        (f"Tail,Down since,Days down|501,{OUT},3", "how long it was out"),
    ],
)
def test_another_table_is_not_taken_for_downtime(saved, table, cause):
    [problem] = problems(saved(*table.split("|")), **WING)
    assert cause in problem


def test_the_kind_that_is_given_overrules_every_guess(saved):
    path = saved("Tail,Part No,From,To", f"501,P-1,{OUT},2026-03-05")
    [table] = read(path, **WING, flags=SavedLayout(table="downtime"))
    assert [entry.last_day for _, entry in table.rows] == [LEAK.last_day]
    path = saved("Tail,From,To,Reason", f"501,{OUT},{BACK},leak")
    [problem] = problems(path, **WING, flags=SavedLayout(table="fleet"))
    assert "as a fleet table, it has no column for squadron or for hours left" in problem
