"""Wings with something to show: every real-fleet rule at once, and names that are not harmless."""

from tests.support.wing import Home, small_wing

DAY = "2026-03-16"
ON_THE_DAY = ("--as-of", DAY)
FLEET = """tail,squadron,residual_hours,residual_work,due
101,Red,20,,
102,Red,140,,
103,Red,260,,
201,Blue,90,,2026-04-20
202,Blue,180,,2027-09-01
203,Blue,,100,
"""
CONFIG = """
[check]
max_work_per_period = 160
[squadrons.Blue.check]
interval_hours = 200
work_hours = 150
calendar_periods = 24
early_hours = 5
[solver]
method = "auto"
time_limit = 20
"""
MARKUP, HTML, ESCAPE = "[bold]Red[/]", "<img src=x onerror=alert(1)>", "\x1b[31m"


def eventful_wing(folder) -> Home:
    """Planned on DAY for six months. 102 is pinned and 103 is down, and a dock closes in July."""
    home = small_wing(folder, CONFIG, wing="horizon = 6", required=30, fleet=FLEET)
    home.ingest("period,hours,docks", "2026-07,200,2", name="station-july.csv")
    home.ingest("date,tail,hours", "2026-03-10,101,2.5", "2026-03-13,102,4", "2026-03-13,201,6")
    home.ok(
        "aircraft", "down", "103", "--from", "2026-03-14", "--to", "2026-04-10", "--reason", "hail"
    )
    home.ok("pin", "102", "2026-04", "--hours", "12", *ON_THE_DAY)
    home.ok("pin", "101", "2026-04", *ON_THE_DAY)
    home.ok("replan", *ON_THE_DAY)
    return home


def hostile_wing(folder) -> Home:
    """Planned on 2026-03-01, with markup, HTML and an escape code wherever a name can go."""
    home, months = Home(folder), ("2026-03", "2026-04", "2026-05")
    fleet = (f"[i]1,{MARKUP},10", f"<b>2,{MARKUP},200", f"{{{{3}}}},{HTML},150")
    needs = (f"{name},{month},20" for name in (MARKUP, HTML) for month in months)
    name = 'name = "</title><script>alert(1)</script> :smile:"'
    home.ok(
        "init",
        home.write("fleet.csv", "tail,squadron,residual_hours", *fleet),
        home.write("needs.csv", "squadron,period,hours", *needs),
        home.write("station.csv", "period,hours", *(f"{month},320" for month in months)),
        *("--config", home.write("given.toml", "[wing]", name, "horizon = 3")),
        *("--as-of", "2026-03-01"),
    )
    home.ok("aircraft", "down", "<b>2", "--from", "2026-05-30", "--reason", f"{ESCAPE}hail")
    home.ok("replan", "--method", "afh1", "--as-of", "2026-03-01")
    return home
