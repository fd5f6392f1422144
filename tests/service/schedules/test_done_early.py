"""A check that is done ahead of its day leaves the schedule."""

from tests.support.wing import small_wing


def test_a_check_that_was_done_early_is_not_scheduled_again(tmp_path):
    fleet = "tail,squadron,residual_hours\n101,Red,200\n201,Blue,200"
    home = small_wing(tmp_path, "[checks.wash]\nhours = 40\nline_days = 1", fleet=fleet)
    home.ingest("tail,check,date,hours left", "101,wash,2026-03-01,9", name="due.csv")
    days = "Mon", "Tue", "Wed", "Thu"
    home.ingest("weekday,squadron,name,start,hours", *(f"{day},Red,Nav,09:00,2" for day in days))
    home.ok("replan", "--as-of", "2026-03-02")

    def jobs(day):
        schedule = home.json("reschedule", "--as-of", day, "--time-limit", "1")
        return [(job["tail"], job["start"]) for job in schedule["checks"]]

    assert jobs("2026-03-02") == [("101", "2026-03-06")]
    home.ok("aircraft", "done", "101", "wash", "--as-of", "2026-03-02")
    assert jobs("2026-03-06") == []
