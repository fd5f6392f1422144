from datetime import date

import pytest

from tests.support.programme import due, programme_wing

MARCH_1 = "2026-03-01"


@pytest.fixture
def home(tmp_path):
    """An even share is 22 h a month: 1 h on each of March's 22 flying days."""
    home = programme_wing(tmp_path, required=66)
    home.ingest(
        "tail,check,date,hours left,landings left,due date",
        "102,50 h,2026-03-01,5,,",
        "102,100 h,2026-03-01,33,,",
        "102,tyres,2026-03-01,,20,2027-01-01",
        "102,annual,2026-03-01,,,2026-03-04",
        "103,50 h,2026-03-01,-2,,",
        "103,100 h,2026-03-01,-10.5,,",
        "103,life,2026-03-01,2200,,",
        "203,50 h,2026-03-01,3,,",
    )
    return home


def alerts(home, kind, day=MARCH_1):
    return [
        a["message"] for a in home.json("status", "--as-of", day)["alerts"] if a["kind"] == kind
    ]


def test_with_no_plan_an_even_share_of_the_requirement_brings_a_check_due(home):
    items = due(home, MARCH_1)
    forecasts = {key: (item["forecast_date"], item["decided_by"]) for key, item in items.items()}
    assert forecasts["102", "50 h"] == ("2026-03-06", "hours")
    # All of March, and 11 of April's 22 flying days.
    assert forecasts["102", "100 h"] == ("2026-04-15", "hours")
    assert forecasts["102", "annual"] == ("2026-03-04", "date")
    # A hundred months of the last requirement.
    assert forecasts["103", "life"] == ("2034-06-30", "hours")
    days = [day or "9999" for day, _ in forecasts.values()]
    assert days == sorted(days)


def test_landings_are_forecast_at_the_rate_on_record(home):
    home.ingest("date,tail,hours,landings", "2026-02-20,102,6,12", "2026-02-21,102,6,12")
    item = due(home, MARCH_1)["102", "tyres"]
    assert (item["forecast_date"], item["decided_by"]) == ("2026-03-13", "landings")


def test_with_a_plan_a_check_falls_due_in_the_period_whose_flying_reaches_it(home):
    home.ok("replan", "--as-of", MARCH_1)
    row = next(r for r in home.json("plan", "--as-of", MARCH_1)["aircraft"] if r["tail"] == "102")
    hours = row["flight_hours"]
    month = 3 + next(index for index in range(12) if sum(hours[: index + 1]) >= 33)
    assert date.fromisoformat(due(home, MARCH_1)["102", "100 h"]["forecast_date"]).month == month


def test_within_hides_only_what_is_known_to_be_further_off(home):
    near = due(home, MARCH_1, "--within", 7)
    assert {("102", "50 h"), ("103", "100 h"), ("101", "50 h")} <= near.keys()
    assert (
        not {("102", "100 h"), ("103", "life"), ("103", "phase"), ("201", "annual")} & near.keys()
    )
    unknown = near["101", "50 h"]
    assert (unknown["state"], unknown["hours_left"], unknown["forecast_date"]) == (
        "unknown",
        None,
        None,
    )


def test_status_tells_of_what_is_overdue_close_or_unknown(home):
    assert alerts(home, "overdue") == [
        "103 is overdue for 100 h (by 10.5 h), and must not fly. "
        "Once that is done, record it with `planner aircraft done 103 '100 h'`."
    ]
    close = alerts(home, "check_due")
    assert "102 is due for annual (4 Mar) and 50 h (about 6 Mar)." in close
    assert "103 is due for 50 h (now, in tolerance for 3.0 h)." in close
    assert any("when 50 h falls due on 201 and 202" in each for each in alerts(home, "unknown"))
    home.ok("aircraft", "done", "103", "100 H", "--as-of", "2026-03-02")
    assert not alerts(home, "overdue", "2026-03-03")


def test_status_finds_every_close_item_of_the_whole_list(home):
    home.ok("replan", "--as-of", MARCH_1)
    for day in (MARCH_1, "2026-03-20", "2026-04-10"):
        close = home.json("status", "--as-of", day)["due"]
        within = due(home, day, "--within", 14).values()
        named = [
            i for i in within if i["check"] != "phase" and (i["forecast_date"] or i["unknown"])
        ]
        assert named
        assert [item for item in named if item not in close] == []


def test_a_check_that_falls_due_just_after_a_stay_could_be_done_in_it(home):
    home.ok(
        "aircraft",
        "set",
        "203",
        "--check",
        "tyres",
        "--due",
        "2026-04-03",
        "--landings",
        99,
        "--reason",
        "log card",
        "--as-of",
        MARCH_1,
    )
    home.ok("replan", "--as-of", MARCH_1)
    items = due(home, MARCH_1)
    assert items["203", "tyres"]["could_be_done_in"] == items["203", "phase"]["stay"]
    assert items["203", "tyres"]["could_be_done_in"]["check"] == "phase"
    assert items["102", "50 h"]["could_be_done_in"] is None
    assert "Could be done in a dock" in home.ok("status", "--as-of", MARCH_1)


def test_explain_has_the_checks_and_the_entries_behind_them(home):
    home.ok("aircraft", "done", "102", "annual", "--as-of", "2026-03-03")
    told = home.json("explain", "102", "--as-of", "2026-03-04")
    assert {"50 h: 5.0 h left", "annual done"} <= {entry["message"] for entry in told["entries"]}
    assert {item["check"]: item["hours_left"] for item in told["checks"]}["100 h"] == 100
    assert "3 Mar 2027" in home.ok("explain", "102", "--as-of", "2026-03-04")


@pytest.mark.parametrize(
    ("command", "problem"),
    [
        (("aircraft", "done", "102", "tyre"), 'Did you mean "tyres"'),
        (("aircraft", "done", "201", "annual"), "only for Red"),
        (("aircraft", "done", "102", "life"), "never done"),
        (("aircraft", "done", "102", "tyres", "--as-of", "2199-01-01"), "in the future"),
        (("aircraft", "induct", "102", "--check", "tyres"), "takes no dock"),
        (("aircraft", "set", "102", "--check", "tyres", "--hours", 3, "--reason", "x"), "no limit"),
        (("aircraft", "set", "102", "--landings", 3, "--reason", "x"), "needs --check"),
        (("aircraft", "set", "102", "--phase", 2, "--reason", "x"), "1 size of phase check"),
        (("due", "--tail", "109"), 'no aircraft "109"'),
    ],
)
def test_a_command_that_cannot_be_right_is_refused(home, command, problem):
    assert problem in home.refused(*command)
