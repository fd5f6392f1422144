from tests.support.eventful import MARKUP, ON_THE_DAY, eventful_wing, hostile_wing
from tests.support.wing import small_wing


def explained(home, tail, *flags):
    return " ".join(home.ok("explain", tail, *(flags or ON_THE_DAY)).split())


def test_every_entry_behind_the_hours_is_traced_to_its_row_and_a_correction_keeps_both(tmp_path):
    home = small_wing(tmp_path)
    home.ingest("id,date,tail,hours", "a,2026-03-03,102,2", "b,2026-03-05,102,1.5")
    home.ingest("id,date,tail,hours", "a,2026-03-03,102,3", "c,2026-03-20,102,9", name="fix.csv")
    fix, why = home.last_import(), home.json("explain", "102", *ON_THE_DAY)
    keys = "kind", "hours", "residual_hours", "source", "row", "reversed_by"
    assert [tuple(entry[key] for key in keys) for entry in why["entries"]] == [
        ("balance", None, 140, "fleet.csv", 3, None),
        ("flight", 2, None, "log.csv", 2, fix),
        ("flight", 3, 137, "fix.csv", 2, None),
        ("flight", 1.5, 135.5, "log.csv", 3, None),
    ]
    assert why["residual_hours"] == 135.5 and why["plan"] == []
    assert "No plan covers it yet" in explained(home, "102")


def test_each_aircraft_is_told_its_plan_and_the_rule_that_decides_its_check(tmp_path):
    home = eventful_wing(tmp_path)
    causes = {}
    for row in home.json("plan")["aircraft"]:
        why = home.json("explain", row["tail"], *ON_THE_DAY)
        causes[row["tail"]] = why["next_check"]["decided_by"]
        assert [leg["flight_hours"] for leg in why["plan"]] == row["flight_hours"]
        assert [leg["work_hours"] for leg in why["plan"]] == row["work_hours"]
    assert (causes["101"], causes["201"], causes["203"]) == ("pin", "date", "work")
    assert "the pins cost" in explained(home, "101")
    assert "down from 14 Mar through 10 Apr (hail)" in explained(home, "103")
    dated = explained(home, "201")
    assert "it must not fly from 20 Apr" in dated and "in 35 days" in dated


def test_an_aircraft_has_its_own_alerts_and_the_doubt_about_its_squadrons_log(tmp_path):
    fleet = "tail,squadron,residual_hours\n4,Red,50\n" + "".join(f"1{n},Blue,1\n" for n in range(4))
    home = small_wing(tmp_path, fleet=fleet)
    home.ingest("date,tail,hours", *(f"2026-03-15,1{n},{1 + (n == 0)}" for n in range(4)))

    def kinds(tail):
        return [alert["kind"] for alert in home.json("explain", tail, *ON_THE_DAY)["alerts"]]

    # "4 aircraft are grounded" is not about the aircraft called 4.
    assert (kinds("4"), kinds("10"), kinds("11")) == (["unconfirmed"], ["overflown"], [])


def test_a_retired_aircraft_keeps_its_record_and_an_unknown_one_is_refused(tmp_path):
    home = small_wing(tmp_path)
    home.ok("aircraft", "retire", "103", "--reason", "sold", "--as-of", "2026-03-10")
    said = explained(home, "103")
    assert "retired (sold)" in said and "103 is not in service on 2026-03-16" in said
    assert home.json("explain", "103", *ON_THE_DAY)["state"] is None
    assert 'Did you mean "101"?' in home.refused("explain", "1O1")


def test_names_in_an_explanation_stay_text(tmp_path):
    said = explained(hostile_wing(tmp_path), "<b>2", "--as-of", "2026-03-01")
    assert MARKUP in said and r"\x1b[31mhail" in said and "\x1b" not in said
