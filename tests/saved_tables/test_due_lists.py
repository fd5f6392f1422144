"""Due lists in the shapes of trackers' exports and hangar boards, with made-up rows."""

from datetime import date

import pytest

from planner.ledger.entries import CheckBalance, Totals
from saved_tables.options import SavedLayout
from service.settings.wing import Settings
from tests.support.tables import HOUR, entries, problems, read, save_workbook

CHECKS = {
    "100 h": {"hours": 100},
    "annual": {"months": 12},
    "tyres": {"landings": 200},
    "gear pin": {"hours": 600, "days": 90},
    "wash": {"hours": 40},
    "21-04-07": {"landings": 3000},
}
WING = {
    "tails": ["501", "502"],
    "squadrons": ["Red"],
    "programme": Settings.model_validate({"checks": CHECKS}).programme,
}
TODAY = date(2026, 3, 1)


def limits(path, **options):
    """By tail and check: the hours, the landings and the date, each as left or as ("at", total)."""
    [table], found = read(path, **WING, **options), {}
    assert table.problems == []
    for number, each in table.rows:
        if isinstance(each, CheckBalance):
            left = table.time_left.get((number, each.check))
            due = left.due_from(TODAY) if left else each.due
            hours = each.due_at_hours and ("at", each.due_at_hours / HOUR)
            landings = each.due_at_landings and ("at", each.due_at_landings)
            assert (each.tail, each.check) not in found
            found[each.tail, each.check] = (
                hours if each.hours_left is None else each.hours_left / HOUR,
                landings if each.landings_left is None else each.landings_left,
                due and str(due),
            )
    return found


THREE = {
    ("501", "100 h"): (45, None, None),
    ("501", "annual"): (None, None, "2026-04-15"),
    ("501", "tyres"): (None, 45, None),
}


@pytest.mark.parametrize(
    "table",
    [
        "Tail,Item,Remaining,Unit|501,100 h,45,H|501,annual,45,D|501,tyres,45,C",
        "Tail,Item,Time remaining,|501,100 h,45,HRS|501,annual,45,Days|501,tyres,45,AFL",
        "Tail,Basis,Item,Hours left|501,hours,100 h,45|501,days,annual,45|501,cycles,tyres,45",
        "Reg,Description,Due in|501,100 h,45 hrs|501,annual,45 days|501,tyres,45 landings",
        "A/C,Task,REM (FH),REM (DY),REM (FC)|501,100 h,45,,|501,annual,,45,|501,tyres,,,45",
        "Tail,Item,Interval,To go|501,100 h,100 h,45|501,annual,365 days,45|501,tyres,200 ldg,45",
        "Tail,Item,Remaining,,|,,Days,Hours,Cycles|501,100 h,,45,|501,annual,45,,|501,tyres,,,45",
        "Tail,Hrs till 100 hr,Annual due,Tyres landings left,Model|501,45,15 Apr 2026,45,C172",
        "Tail,Name,Months left,Days left,Hours left,Ldgs left|501,100 h,0,19,45,"
        "|501,annual,1,14,,|501,tyres,,,,45",
    ],
    ids=[
        "beside",
        "unheaded",
        "apart",
        "within",
        "header",
        "interval",
        "two rows",
        "board",
        "rest",
    ],
)
def test_45_days_are_never_45_hours(saved, table):
    assert limits(saved(*table.split("|"))) == THREE


def test_one_cell_may_give_two_limits_and_one_column_dates_and_hours(saved):
    path = saved(
        "Tail,Item,Next due,Remaining",
        "501,gear pin,1250.5 h / 15 Apr 2026,",
        "502,gear pin,15 Apr 2026,45",
        "501,100-hour inspection,1300,",
        "502,100 h,,2.5 h overdue",
        "Total,,,47",
    )
    assert limits(path) == {
        ("501", "gear pin"): (("at", 1250.5), None, "2026-04-15"),
        ("502", "gear pin"): (None, None, "2026-04-15"),
        ("501", "100 h"): (("at", 1300), None, None),
        ("502", "100 h"): (-2.5, None, None),
    }


@pytest.mark.parametrize(
    ("table", "expected"),
    [
        ("Tail,Item,Hours since inspection|501,100 h,55", (45, None, None)),
        ("Tail,Item,TSN,TSO,TBO|501,gear pin,2000,555,600", (45, None, None)),
        ("Tail,Item,Cycles since|501,tyres,155", (None, 45, None)),
        (
            "Tail,Item,Hours left,Days left,Status|501,gear pin,45,-1,Overdue",
            (45, None, "2026-02-28"),
        ),
        (
            "Tail,Item,Remaining,Unit|501,wash,45,Flt hrs|501,Cable,55,Hoist cycles",
            (45, None, None),
        ),
        ("Tail,Item,Remaining|501,wash,45 h / 55 hoist hours", (45, None, None)),
        ("Tail,Item,Next due|501,annual,Apr 2026", (None, None, "2026-04-01")),
    ],
)
def test_a_limit_is_read_in_a_trackers_own_form(saved, table, expected):
    assert list(limits(saved(*table.split("|"))).values()) == [expected]


def test_the_time_since_overhaul_is_not_that_since_another_check(saved):
    path = saved("Tail,Item,TSN,TSO,TBO", "501,100 h,2000,55,1500")
    assert entries(path, **WING) == []


DIRECTIVES = [
    ["AD No.", "Subject", "Recurring", "Interval", "Interval type", "Next due TAT", "Next due TAC"],
    ["21-04-07", "Flap track", "YES", "3,000", "C", None, "12,000"],
    ["19-02-01", "Placard", "NO", None, None, None, None],
    ["gear pin", "Pin", "YES", 600, "H", "9,600", None],
]


def test_a_sheet_of_directives_is_its_aircrafts_and_a_second_row_a_second_limit(tmp_path):
    rows = [[*row, None] for row in DIRECTIVES] + [[None, "Pin", "YES", 90, "D", None, None, None]]
    rows[0][-1], rows[-1][-1] = "Next due date", date(2026, 4, 15)
    rows[2][-1:] = ["N/A"]
    expected = {
        ("502", "21-04-07"): (None, ("at", 12000), None),
        ("502", "gear pin"): (("at", 9600), None, "2026-04-15"),
    }
    assert limits(save_workbook(tmp_path / "ADs 502.xlsx", Status=rows)) == expected
    assert limits(save_workbook(tmp_path / "ADs.xlsx", Status=rows), tail="502") == expected
    assert "--tail" in problems(tmp_path / "ADs.xlsx", **WING)[0]


EXPORT = (
    "Registration,Airframe Hours,Tracked By,Equipment Hours,Description,Serial Number,"
    "Compliance Hours,Interval Hours,Interval Landings,Next Due Hours,Max Next Due Hours,"
    "Remaining Landings,Hours Since New"
)


def test_an_engines_check_counts_its_own_hours_and_the_sooner_of_two_is_kept(saved):
    path = saved(
        EXPORT,
        "501,4000,Airframe,4000,100 h,X9,3930,100,0,4030,4040,0,77",
        "501,4000,Engine 1,900,Wash,E1,880,40,0,920,925,0,900",
        "501,4000,Engine 2,3990,Wash,E2,3957,40,0,,,0,3990",
    )
    assert limits(path) == {
        ("501", "100 h"): (("at", 4030), None, None),
        ("501", "wash"): (7, None, None),
    }
    assert {e for e in entries(path, **WING) if isinstance(e, Totals)} == {
        Totals(None, "501", 4000 * HOUR)
    }
    assert "Only the soonest" in read(path, **WING)[0].warnings[0]


def test_a_limit_by_the_tach_counts_from_the_tach_and_not_the_hobbs(saved):
    path = saved("Tail,Item,Current Hobbs,Current Tach,Due Tach", "501,100 h,2400,1980.5,2000")
    assert limits(path) == {("501", "100 h"): (19.5, None, None)}


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        ("Tail,Item,Remaining|501,100 h,45 days", "is not hours but days"),
        ("Tail,Item,Remaining,Unit|501,100 h,4,h|501,wash,3,h|501,tyres,4,pax", 'the unit "pax"'),
        ("Tail,Item,Interval,Remaining|501,annual,12 months,3", "may be days or months"),
        ("Tail,Component,Item,Due at|501,Engine,wash,920", "the hours of Engine are not given"),
        ("Tail,Item,Due tach|501,100 h,2000", "what the tach shows now is not given"),
        ("Tail,Item,Due date,Hours left approx|501,gear pin,2026-04-15,9", "may be a limit"),
        ("Tail,Annual,100 h due|501,2026-04-15,1300", 'whether "annual" is due then'),
        ("Tail,Current annual,100 h due|501,2026-04-15,1300", 'whether "annual" is due then'),
        ("Tail,Item,Interval,Last done|501,ELT,24,2026-01-05", 'what "24" counts'),
        ("Tail,Item,Last done,Due date|501,anual,2026-01-05,", 'Did you mean "annual"?'),
        ("Tail,Item,Hours left,Status|501,100 h,4,OVERDUE|502,100 h,-4,Overdue", "no minus sign"),
        ("Tail,Item,Days left,Overdue?|501,annual,5,Yes|502,annual,9,No", "no minus sign"),
        ("Tail,Squadron,Hours left,Remarks|501,Red,4,past due", "no minus sign"),
        ("Tail,Item,Due date|501,annual,15 April", "has no year"),
        ("Tail,Item,Hours left|501,100 h,4|501,100 h,4 parsecs", "is not a duration"),
    ],
)
def test_a_figure_that_may_mean_something_else_is_refused(saved, table, cause):
    [problem] = problems(saved(*table.split("|")), **WING)
    assert cause in problem


@pytest.mark.parametrize(
    ("table", "sections"),
    [
        (
            "Reg,Item Number,Description,Interval Hours,Interval Months,Last Done Date"
            "|501,1,Hook,,12,2026-01-05|501,2,Chip detector,150,0,2026-01-05",
            {"Hook": {"months": 12}, "Chip detector": {"hours": 150}},
        ),
        (
            "Tail,Item,Interval,Tolerance,Last done|501,Oil,50 hr / 4 months,5 h,2026-01-05"
            "|502,oil,25 h or 4 mo,30 h,2026-01-05|501,ELT,2 years,,2026-01-05",
            {"Oil": {"hours": 25, "months": 4, "tolerance_hours": 5}, "ELT": {"months": 24}},
        ),
        (
            "tail,ad_number,title,applies,compliance_hours,next_due_hours,recurring"
            "|501,11-10-09,Seat track,yes,1180,1280,yes|501,04-21-05,Muffler,no,,,"
            "|501,20-01-01,Spar,yes,,5000,no|501,99-01-01,Placard,yes,20,,no",
            {"11-10-09 Seat track": {"hours": 100}, "20-01-01 Spar": {"once": True}},
        ),
    ],
)
def test_unknown_checks_are_offered_once_with_the_intervals_of_the_list(saved, table, sections):
    [found] = read(saved(*table.split("|")), **WING)
    assert {check.name: check.section for check in found.new_checks} == sections
    [problem] = found.problems
    assert "--add-checks" in problem


@pytest.mark.parametrize(
    "table",
    [
        "Tail,Squadron,Inspection,Interval,Hours left|501,Red,300 hr,300,45|502,Red,300 hr,300,9",
        "Tail,Squadron,Coming up,Hours left|501,Red,100 h,45|502,Red,annual,9",
        "Tail,Squadron,Hours left,100 h due|501,Red,45,1300",
    ],
)
def test_a_fleet_table_that_mentions_checks_stays_one(saved, table):
    assert [each.kind.name for each in read(saved(*table.split("|")), **WING)] == ["fleet"]


def test_two_long_descriptions_that_begin_alike_stay_two_checks(saved):
    text = "Torque check of the tail rotor drive shaft couplings after installation, " * 2
    rows = (f'501,"{text}{end}",10,4' for end in ("forward", "aft"))
    [table] = read(saved("Tail,Description,Interval hours,Hours left", *rows), **WING)
    assert [len(name) for name in {check.name for check in table.new_checks}] == [100, 100]


def test_unknown_checks_and_visitors_can_be_passed_over(saved):
    path = saved("Tail,Check,Hours left", "501,100 h,45", "501,Hook,3", "G-ABCD,100 h,9")
    flags = SavedLayout(skip_new_checks=True, other_tails=["G-ABCD"])
    assert limits(path, flags=flags) == {("501", "100 h"): (45, None, None)}
