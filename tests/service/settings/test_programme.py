import pytest

from planner.errors import InputError
from service.settings.wing import read_settings

VISIT = 'station = "Depot", duration_days = 30'


@pytest.mark.parametrize(
    ("config", "problem"),
    [
        (
            'checks.A = {hours = 9, clears = ["B"]}\nchecks.B = {days = 9, clears = ["A"]}',
            'checks.A.clears: "A" and "B" clear one another in a circle',
        ),
        (
            'check.clears = ["A"]\nchecks.A = {hours = 9, clears = ["phase"]}',
            '"A" and "phase" clear one another in a circle',
        ),
        ('checks.A = {hours = 9, clears = ["A"]}', 'checks.A.clears: "A" clears itself'),
        ('check.clears = ["tyre"]\nchecks.tyres.days = 9', 'no check "tyre". Did you mean "tyres"'),
        (f"checks.A = {{{VISIT}}}", 'checks.A.station: there is no station "Depot"'),
        ('squadrons.Red.station = "North"', 'squadrons.Red.station: there is no station "North"'),
        ("checks.A = {hours = 9, tolerance_hours = 10}", "checks.A.tolerance_hours: is 10, which"),
        ("checks.A = {months = 1, tolerance_days = 40}", "checks.A.tolerance_days: is 40, which"),
        ("checks.A = {days = 9, tolerance_hours = 1}", "the check has no hours"),
        ("checks.A = {}", "checks.A.hours: is missing"),
        ("checks.A = {hours = 9, once = true}", "checks.A.once"),
        ("checks.A = {hours = 9, duration_days = 3}", "checks.A.duration_days: is for a visit"),
        ('checks.A.station = "Station"', "checks.A.duration_days: is missing"),
        ("checks.A = {life = true, days = 9}", "checks.A.days: is not for a life limit"),
        (
            'checks.A = {life = true, hours = 9}\nchecks.B = {days = 9, clears = ["A"]}',
            "which nothing clears",
        ),
        ("checks.Phase.hours = 9", '"phase" is the name of [check]'),
        ('checks."50 h".hours = 50\nchecks.50H.hours = 50', 'could not tell it from "50 h"'),
        ('checks."a\\nb".hours = 9', "must be a name on one line"),
        ("stations.station.docks = 1", "stations.station"),
        ("check.work_hours = []", "check.work_hours"),
    ],
)
def test_a_programme_that_contradicts_itself_is_refused_by_name(tmp_path, config, problem):
    (path := tmp_path / "planner.toml").write_text(config, "utf-8")
    with pytest.raises(InputError) as refusal:
        read_settings(path)
    assert problem in str(refusal.value)
