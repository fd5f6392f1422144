"""Which kind a table is taken for, where its headers fit several, and what each kind refuses."""

from datetime import date

import pytest

from planner.ledger.entries import Capacity, CheckBalance
from service.settings.wing import Settings
from tests.support.tables import HOUR, entries, problems, read

CHECKS = {"100 h": {"hours": 100}, "tyres": {"landings": 200}, "annual": {"months": 12}}
CHECKS |= {"life": {"life": True, "hours": 8000}}
WING = {
    "tails": ["501", "502", "2"],
    "squadrons": ["Red"],
    "missions": ["Baltic"],
    "programme": Settings.model_validate({"checks": CHECKS, "stations": {"Depot": {}}}).programme,
}
SPAN = "2026-03-02,2026-03-20"


@pytest.mark.parametrize(
    ("headers", "row", "kind"),
    [
        ("tail,squadron,check,hours left", "501,Red,100 h,40", "due"),
        ("tail,squadron,check,hours left,work left", "501,Red,100 h,40,", "fleet"),
        ("date,tail,flight time,check,hours left", "2026-03-02,501,1.5,100 h,40", "flights"),
        ("date,tail,squadron,total hours,due at", "2026-03-02,501,Red,1500,1600", "fleet"),
        ("date,tail,hours,event", "2026-03-02,501,3,inducted", "work"),
        ("date,tail,flight time,event", "2026-03-02,501,1.5,", "flights"),
        ("tail,mission,from,to,reason", f"501,Baltic,{SPAN},swap", "deployments"),
        ("tail,mission,from,to,reason", f"501,Ferry,{SPAN},bird strike", "downtime"),
        ("tail,squadron,hours left,total hours,date", "501,Red,40,1500,2026-03-02", "fleet"),
        ("tail,squadron,hours left,total hours,date", "501,Red,40,,2026-03-02", "fleet"),
        ("date,tail,hours,fuel added,oil added", "2026-03-02,501,1.5,20,1", "flights"),
        ("date,tail,hours,oil", "2026-03-02,501,1.5,1\n2026-03-03,501,1.5,", "flights"),
        ("date,name", "2026-06-04,Corpus Christi\n2026-07-01,Wing photo", "holidays"),
        ("serial,part,description,tail,date,tso", "E1,engine,Left,501,2026-03-02,90", "parts"),
        ("squadron,period,hours", "Red,2026-03,40", "requirements"),
    ],
)
def test_the_kind_with_the_best_evidence_is_read(saved, headers, row, kind):
    assert [table.kind.name for table in read(saved(headers, row), **WING)] == [kind]


@pytest.mark.parametrize(
    ("headers", "row", "refusal"),
    [
        (
            "date,mission,from,to,aircraft,hours",
            f"2026-03-02,Baltic,{SPAN},2,1",
            "fit both a flights table and a missions",
        ),
        (
            "mission,from,to,aircraft",
            f"Baltic,{SPAN},4",
            "a missions table, but has no column for hours",
        ),
        ("employee,holiday,date", "Jo Day,Annual leave,2026-03-04", "people's time"),
        ("name,date", "Jo Smith,2026-03-04\nLEE A.,2026-03-09", "people's time"),
        ("date,holiday,type", "2026-03-04,Jo,Sick leave", "people's time"),
        ("date,subject", "2026-03-04,Safety meeting", "nothing says that it is a list of holidays"),
        ("date,holiday", "31 May,Memorial Day", "has no year"),
        ("2026\ndate,holiday", '"Monday, May 31",Memorial Day', "not that day of the week in 2026"),
        ("date,tail,oil added (qt),hours", "2026-03-02,501,1,2.5", "an oil log"),
        ("date,tail,gallons,vendor,hours", "2026-03-02,501,80,Acme,2.5", "a fuel log"),
        ("date,tail,litres,price", "2026-03-02,501,80,2.5", "a fuel log"),
        ("date,tail,zeit,fuel", "2026-03-02,501,1.5,80", "a flights table, but has no column"),
        ("part,serial,date,qty,price", "engine,E7,2026-03-02,1,900", "a list of purchases"),
        ("serial,part,tail,date,status", "E1,engine,501,2026-03-02,U/S", "cannot be on 501"),
        ("serial,part,tail,date,status", "E1,engine,,2026-03-02,Blue", "whether the part can be"),
        ("serial,part,tail,date,notes", "E1,engine,,2026-03-02,sent for repair", "is no spare"),
        ("serial,part,tail,date,serviceable", "E1,engine,,2026-03-02,no", "is no spare"),
        ("serial,part,tail,date,cycles", "E1,engine,501,2026-03-02,90", "its landings since new"),
        ("tail,from,to,pilot", f"501,{SPAN},Bob", "suggests flying"),
        ("tail,mission,from,home on", f"501,Baltic,{SPAN}", "may be its last day on the mission"),
        ("mission,from,to,aircraft,hours,owner", f"Baltic,{SPAN},1,9,Red", "may be its squadron"),
        (
            "mission,from,to,aircraft,hours,least stay",
            f"Baltic,{SPAN},1,9,ages",
            "not a least stay",
        ),
        ("tail,squadron,hours left,deadline", "501,Red,40,2026-09-01", "its check falls due"),
        ("tail,squadron,total hours,due at", "501,Red,1500,90000", "is impossible"),
        ("station,period,hours,docks", "Depot,2026-03,,1\nStation,2026-03,,2", "gives no hours"),
        ("tail,check,hours left", "501,wash,5", "Give it a [checks.NAME] section"),
        ("tail,check,phase no", "501,100 h,2", "only the phase check has a sequence"),
        ("tail,check,phase no", "501,phase,0", "is not a phase's number"),
        (
            "tail,check,last done date,due date",
            "501,annual,2026-03-20,2026-03-02",
            "after it is due",
        ),
        ("tail,check,date,last done date", f"501,annual,{SPAN}", "after the row's own date"),
        ("tail,check,last done hours", "501,life,100", "a life limit, which is never done"),
        ("tail,check,total hours,last done hours", "501,100 h,900,950", "but the total is 900"),
        ("tail,check,total landings,last done landings", "501,tyres,90,95", "but the total is 90."),
        (
            "tail,check,total landings,due at landings,landings left",
            "501,tyres,90,150,70",
            "leaves 60",
        ),
        ("date,tail,hours", f"2026-03-02,{'5' * 101},1", "too long for a name"),
        ("tail,takeoff,landing", "501,2026-03-02 10:00,11:00\n501,12:00,13:00", "has no date"),
        ("date,tail,hours", "2026-03-02,501,1\nTotal,,lots", 'the total "lots" is not a duration'),
    ],
)
def test_a_table_is_refused_for_its_true_cause(saved, headers, row, refusal):
    [problem] = problems(saved(headers, row), **WING)
    assert refusal in problem


def test_a_part_has_its_cycles_since_new_and_is_no_spare_once_it_is_unfit(saved):
    path = saved(
        "Serial,Part,Tail,Date,CSN,Condition",
        "E1,engine,501,2026-03-02,900,Serviceable",
        "E2,engine,,2026-03-02,,Unserviceable - scrap",
        "E3,engine,At repair,2026-03-02,,",
        "E4,engine,,2026-03-02,,Overhauled",
    )
    assert [(each.tail, each.total_landings, each.status) for each in entries(path, **WING)] == [
        ("501", 900, ""),
        ("", None, "scrapped"),
        ("", None, "unserviceable"),
        ("", None, ""),
    ]


def test_a_holiday_with_no_year_is_in_that_of_the_title_above_it(saved):
    path = saved(
        "2026 Holiday Schedule",
        "Date,Holiday",
        '"Friday, July 03 *",Independence Day',
        "2027 Holiday Schedule",
        "Date,Holiday",
        '"Monday, May 31",Memorial Day',
        '"Friday, December 31, 2027",New Year',
    )
    days = [str(each.day) for each in entries(path)]
    assert days == ["2026-07-03", "2027-05-31", "2027-12-31"]


def test_a_date_that_could_be_either_is_shown_as_it_was_read(saved):
    [table] = read(saved("Flt Dt,Acft No.,Hours", "03/02/2026,501,1"), date_order="dmy")
    assert table.reading.columns[0].why == '"03/02/2026" is 3 February 2026'


def test_a_column_of_dates_gives_the_periods_of_a_station(saved):
    path = saved("date,station hours", "2026-03-01,400")
    assert entries(path) == [Capacity(date(2026, 3, 1), 400 * HOUR)]


def test_a_fleet_table_gives_each_aircraft_its_next_phase(saved):
    path = saved("tail,squadron,hours left,phase no", "501,Red,40,Phase 2")
    assert CheckBalance(None, "501", "phase", phase=2) in entries(path)


def test_a_take_off_at_24_00_is_on_the_next_day(saved):
    [flight] = entries(saved("date,tail,takeoff,hours", "2026-03-02,501,24:00,1.5"))
    assert (flight.day, flight.takeoff) == (date(2026, 3, 3), 0)
