"""Small wings whose checks take less than a period, and their problems by days."""

from tests.support.wing import Home, small_wing

MARCH_1 = "--as-of", "2026-03-01"
SCHOOL = """
[check]
interval_hours = 100
work_hours = 24

[station]
docks = 2

[flying]
days = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"]
max_flight_hours = 200
"""


def fleet_with(*hours) -> str:
    """Red and Blue have an aircraft each with each of these hours left."""
    rows = [
        f"{n}0{i},{name},{h}" for n, name in ((1, "Red"), (2, "Blue")) for i, h in enumerate(hours)
    ]
    return "\n".join(["tail,squadron,residual_hours", *rows])


def school(tmp_path, config="", *, required=400, station=350) -> Home:
    """Six aircraft, whose check takes two days and comes round about every three weeks."""
    fleet = fleet_with(20, 55, 90)
    options = {"wing": "horizon = 3", "required": required, "station": station, "fleet": fleet}
    return small_wing(tmp_path, SCHOOL + config, **options)
