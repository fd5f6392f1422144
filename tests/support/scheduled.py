"""A small wing has a tasking and checks on the line, and is planned from Monday 2 March 2026."""

from tests.support.night import night_wing
from tests.support.wing import Home

MONDAY = "2026-03-02"
AS_OF = "--as-of", MONDAY
FLEET = """tail,squadron,residual_hours,capabilities
101,Red,250,hoist
102,Red,200,
103,Red,150,
201,Blue,220,
202,Blue,180,
"""
SETTINGS = """
[checks."50 h"]
hours = 50
line_days = 2
[checks.tyres]
landings = 60
[line]
slots = 1
[squadrons.Red]
spares = 1
"""
TASKING = "date,weekday,squadron,name,start,hours,aircraft,landings,needs,priority"


def scheduled_wing(tmp_path, *tasking: str, config="", hours_left=None) -> Home:
    """Each aircraft has 45 h to its 50 h check, unless `hours_left` says otherwise by tail."""
    home = night_wing(tmp_path, SETTINGS + config, fleet=FLEET)
    left = dict.fromkeys(("101", "102", "103", "201", "202"), 45) | (hours_left or {})
    due = [f"{tail},50 h,2026-03-01,{hours}," for tail, hours in left.items()]
    due += [f"{tail},tyres,2026-03-01,,50" for tail in left if tail != "202"]
    home.ingest("tail,check,date,hours left,landings left", *due, name="due.csv")
    if tasking:
        home.ingest(TASKING, *tasking, name="tasking.csv")
    home.ok("replan", "--method", "afh1", *AS_OF)
    return home


def tails_on(schedule: dict, day: str, name: str) -> list[str | None]:
    return [s["tail"] for s in schedule["sorties"] if (s["date"], s["name"]) == (day, name)]
