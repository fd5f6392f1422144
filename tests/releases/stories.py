"""The wing that each release lived through as it was recorded. Never edit a released story."""

from dataclasses import dataclass, field


@dataclass(frozen=True)
class Story:
    settings: str
    # A wing's first weeks. Each line is run in a folder that holds the example wing's tables.
    steps: list[str]
    # Their answers come from what is stored, so they must never change.
    readings: list[str]
    # Their figures may improve, but their keys must stay.
    questions: list[str]
    # By file name: tables beside the example wing's.
    tables: dict[str, str] = field(default_factory=dict)


TODAY = "--as-of 2026-01-20"
START = "init fleet.csv requirements.csv station.csv --config planner.toml --as-of 2026-01-01"
START += " --json"
STUDIES = [
    "diff 1 2 --json",
    f"snapshot {TODAY}",
    "health --json",
    f"explain {TODAY} --json",
    f"whatif --docks +1 --ideals --most-flying {TODAY} --json",
    f"simulate --method afh1 --runs 1 --periods 2 {TODAY} --json",
    "solve instance.json --json",
]

ONE_CHECK = Story(
    settings="""
wing = {name = "Example", timezone = "UTC", horizon = 4}
check.calendar_periods = 24
solver.method = "afh1"
daemon.settle_seconds = 0
""",
    steps=[
        START,
        "ingest flights.csv work.csv --as-of 2026-01-12 --json",
        "replan --as-of 2026-01-12 --json",
        "aircraft down A12 --from 2026-01-15 --to 2026-02-20 --reason strike",
        "aircraft add A19 Alpha --hours 200 --as-of 2026-01-13",
        "aircraft set A14 --hours 120 --reason audit --as-of 2026-01-13",
        "aircraft move A19 Bravo --as-of 2026-01-14",
        "undo 9",
        "pin A13 2026-03 --hours 10 --as-of 2026-01-14",
        f"daemon --once {TODAY}",
    ],
    readings=[
        "plan 1 --json",
        "plan 2 --json",
        "log --json",
        f"explain A12 {TODAY} --json",
        f"explain A16 {TODAY} --json",
        f"status {TODAY} --json",
    ],
    questions=STUDIES,
)

PROGRAMME = Story(
    settings="""
wing = {name = "Example", timezone = "UTC", horizon = 6}
check = {interval_hours = 200, work_hours = [240, 300], calendar_periods = 24, early_hours = 10}
station.docks = 2
stations.Depot.docks = 1
flying.max_flight_hours = 35
solver = {method = "afh1", time_limit = 5}
daemon.settle_seconds = 0
reserves.alert = {hours = 100, squadrons = ["Bravo"]}

[checks]
"50 h" = {hours = 50, tolerance_hours = 5}
life = {life = true, hours = 5000}

[checks.overhaul]
hours = 900
station = "Depot"
duration_days = 40
early_hours = 40
clears = ["phase"]
""",
    tables={
        "due.csv": """tail,check,date,hours left,total hours
A12,overhaul,2026-01-01,55,4000
A13,50 h,2026-01-01,20,4950
B22,overhaul,2026-01-01,400,1200
""",
        "missions.csv": """mission,from,to,aircraft,hours,least stay,needs,squadron
Baltic,2026-01-15,2026-04-10,1,20,2,pod,
""",
    },
    steps=[
        START,
        "aircraft set A15 --capabilities pod --as-of 2026-01-02",
        "aircraft set B25 --capabilities pod --as-of 2026-01-02",
        "ingest due.csv missions.csv --as-of 2026-01-02 --json",
        "ingest flights.csv work.csv --as-of 2026-01-12 --json",
        "replan --as-of 2026-01-12 --json",
        "aircraft deploy A15 Baltic --from 2026-01-15 --as-of 2026-01-15",
        "aircraft down B22 --from 2026-01-15 --to 2026-02-20 --reason strike",
        "aircraft rename B24 B42 --as-of 2026-01-15",
        "pin A11 --on 2026-03-02 --as-of 2026-01-16",
        f"daemon --once {TODAY}",
    ],
    readings=[
        "plan 1 --json",
        "plan 2 --json",
        "log --json",
        f"explain A12 {TODAY} --json",
        f"explain A15 {TODAY} --json",
        f"due {TODAY} --json",
        f"status {TODAY} --json",
    ],
    questions=[
        *STUDIES[:3],
        f"explain --time-limit 1 {TODAY} --json",
        f"whatif --mission Baltic --aircraft 2 --time-limit 1 {TODAY} --json",
        STUDIES[5],
        "solve instance.json --method afh1 --json",
    ],
)

# By the name of the release's folder. 1.0 is commit 6a07ef9.
STORIES = {"1.0": ONE_CHECK, "81b863e": PROGRAMME}
