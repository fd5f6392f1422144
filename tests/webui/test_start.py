"""Starting a wing in the browser."""

from datetime import UTC, datetime

import pytest

from planner.calendar.periods import Period
from service.wing import open_wing
from tests.support.page_forms import PageForm, error_at, press
from tests.support.web import served, words
from tests.support.wing import Home

NOW = Period.holding(datetime.now(UTC).date(), "month")
TYPED = {
    "wing.name": "Club",
    "wing.timezone": "UTC",
    "wing.horizon": "2",
    "check.interval_hours": "100",
    "check.work_hours": "16",
    "station_hours": "80",
    "s0.squadron": "School",
    "s0.hours": "60",
    "s0.0.tail": "007",
    "s0.0.residual_hours": "31,5",
    "s0.1.tail": "G-AB",
    "s0.1.residual_work": "8",
}


@pytest.fixture
def home(tmp_path):
    return Home(tmp_path)


def test_a_small_wing_is_typed_in_with_a_mistake_and_ends_with_its_first_plan(home):
    home.path.mkdir()
    (config := home.path / "planner.toml").write_text('# Ours.\n[solver]\nmethod = "afh1"\n')
    with served(home.path) as server:
        officer = server.officer()
        assert officer.get("/plan").headers["location"] == "/start"
        page = press(officer, officer.get("/start"), "preview", TYPED | {"s0.1.tail": "007"})
        assert "listed twice" in error_at(page, "s0.1.tail")
        assert PageForm(page).fields["s0.0.residual_hours"] == ["31,5"]

        page = press(officer, page, "preview", {"s0.1.tail": "G-AB", "s0.hours": "160"})
        assert "its 2 aircraft may fly only 100.0 h" in words(page)
        page = press(officer, page, "start", {"s0.hours": "60"})
        assert "look once more" in words(page) and list(home.path.iterdir()) == [config]
        assert "Made plan 1" in words(officer.finish(press(officer, page, "start")))

    state, settings = home.state(), open_wing(home.path).settings
    assert (home.hours("007"), state.aircraft["G-AB"].residual_work) == (31.5, 8 * 3600)
    assert state.requirements["School", NOW + 13] == 60 * 3600
    assert (settings.check.interval_hours, settings.daemon.in_serve) == (100, True)
    assert config.read_text().startswith("# Ours.")
    with served(home.path) as again:
        assert again.first_token is None
        assert "Club" in words(again.client().sign_in(server.first_token).get("/"))


def test_a_header_is_taught_for_one_file_and_what_the_files_lack_is_asked_for(home, server):
    officer, later = server.officer(), (NOW + 1).start
    fleet = "Tail,Squadron,Hours\n1,Red,20\n2,Blue,90"
    required = f"Squadron,Period,Hours\nRed,{later},33"
    files = [("files", ("fleet.csv", fleet)), ("files", ("required.csv", required))]
    page = press(officer, officer.get("/start"), "preview", {"day": str(later)}, files)
    assert "fleet.csv cannot be read yet" in words(page)

    page = press(officer, page, "preview", field=["", "", "residual_hours"])
    assert "Blue must fly" in error_at(page, "s0.hours")
    assert "A plan needs this" in error_at(page, "station_hours")
    assert not home.path.exists()
    typed = {"s0.hours": "10", "station_hours": "99", "s1.squadron": "Red", "s1.hours": "20"}
    page = press(officer, press(officer, page, "more"), "preview", typed)
    assert "The wing begins on" in words(press(officer, page, "start"))
    state = home.state(str(later))
    assert home.hours("2", str(later)) == 90
    assert [state.requirements["Red", NOW + n] / 3600 for n in (1, 2)] == [33, 20]


def test_a_due_list_brings_its_own_checks_to_the_start(server):
    officer = server.officer()
    due = "Tail,Check,Interval hours,Hours left\n007,Oil change,50,12"
    page = press(officer, officer.get("/start"), "preview", TYPED, {"files": ("due.csv", due)})
    assert 'href="#new_checks"' in page.text
    page = press(officer, page, "preview", new_checks="add")
    assert "Its other checks are Oil change." in words(page)


def test_an_example_leaves_what_was_typed_and_its_workbook_starts_a_wing(server):
    officer = server.officer()
    page = press(
        officer, officer.get("/start"), None, {"station.docks": "5"}, choose="flight-school"
    )
    fields = PageForm(page).fields
    assert [fields[name] for name in ("wing.period", "check.interval_hours", "station.docks")] == [
        ["week"],
        ["500"],
        ["5"],
    ]
    workbook = press(officer, page, "template").content
    page = press(officer, page, "preview", files={"files": ("wing.xlsx", workbook)})
    assert "Its other checks are 50 h, 100 h, annual" in words(page)


def test_an_interval_far_above_every_aircrafts_hours_is_queried(server):
    officer = server.officer()
    fleet = "Tail,Squadron,Hours left\n" + "".join(f"{n},School,{n * 39}\n" for n in range(1, 6))
    typed = {name: text for name, text in TYPED.items() if name.count(".") < 2}
    typed["check.interval_hours"] = "2000"
    page = press(officer, officer.get("/start"), "preview", typed, [("files", ("a.csv", fleet))])
    assert "no aircraft of School has more than 195.0 h left" in words(page)
    page = press(officer, page, "preview", {"check.interval_hours": "200"})
    assert "has more than" not in words(page)
