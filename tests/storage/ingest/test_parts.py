"""Parts move between aircraft, and take the hours of the sorties that they flew."""

from contextlib import suppress
from datetime import date, timedelta
from random import Random

import pytest

from planner.errors import InputError
from service.ingest import ingest_files
from service.wing import open_wing
from storage.ingest.undo import undo_import
from tests.support.parts import PARTS, engine_wing, part_due, parts, places, totals
from tests.support.wing import small_wing

FLIGHTS = "date,tail,hours,landings"


@pytest.fixture
def home(tmp_path):
    return engine_wing(tmp_path)


def test_a_late_sortie_comes_off_the_engine_that_was_fitted_on_its_day(home):
    home.ingest(
        PARTS, "E3,engine,103,2026-03-10,,,", "E4,engine,102,2026-03-10,,,", name="swap.csv"
    )
    home.ingest(FLIGHTS, "2026-03-10,102,2,3", "2026-04-02,101,1,1")
    home.ingest(FLIGHTS, "2026-03-09,102,1.5,2", name="late.csv")
    found = parts(home)
    assert totals(home) == {"E1": 1001, "E2": 2001, "E3": 2971.5, "E4": 502, "E9": 100}
    assert (found["E3"]["total_landings"], found["E4"]["total_landings"]) == (2402, 403)
    assert (found["E3"]["tail"], found["E3"]["since"]) == ("103", "2026-03-10")

    history = home.json("explain", "e3", "--as-of", "2026-04-30")["entries"]
    assert [(line["kind"], line["tail"], line["total_hours"]) for line in history] == [
        ("fitting", "102", 2970),
        ("flight", "102", 2971.5),
        ("fitting", "103", 2971.5),
    ]
    assert "102 flew 1.5 h" in home.ok("explain", "E3")


def test_two_parts_in_one_position_and_one_part_in_two_are_refused(home):
    def refused(*rows):
        return home.refused("ingest", home.write("bad.csv", PARTS, *rows))

    both = "E3 and E9 would both be the engine of 102 on 2026-03-05"
    assert both in refused("E9,engine,102,2026-03-05,,,")
    twice = refused("E9,engine,201,2026-03-05,,,", "E9,engine,202,2026-03-05,,,")
    assert "E9 would be both on 201 and on 202 on 2026-03-05" in twice
    assert "E3 would be both on 102 and on 201" in refused("E3,engine,201,2026-03-01,,,")
    assert "of two kinds" in refused("E3,gearbox,102,2026-03-05,,,")
    assert "is the tail of an aircraft" in refused("201,engine,202,2026-03-05,,,")
    assert "E3 is on 102" in home.refused("part", "fit", "E3", "201")
    assert "--instead-of E3" in home.refused("part", "fit", "E9", "102")

    # Nor may an earlier day, an undo or a correction bring that about.
    home.ingest(PARTS, "E4,engine,,2026-03-20,,,", name="off.csv")
    taken_off = home.last_import()
    home.ok("part", "fit", "E9", "103", "--as-of", "2026-03-22")
    back_dated = "part", "fit", "N1", "103", "--kind", "engine", "--as-of", "2026-03-21"
    assert "N1 and E9 would both be the engine of 103 on 2026-03-22" in home.refused(*back_dated)
    assert "E4 and E9 would both be" in home.refused("undo", taken_off)
    other = home.write("off.csv", PARTS, "E2,engine,,2026-03-20,,,")
    assert "E4 and E9 would both be" in home.refused("ingest", other, "--corrects", taken_off)


def test_commands_fit_swap_and_remove_and_the_export_reads_back_as_nothing_new(home):
    home.ok("part", "swap", "E1", "E2", "--as-of", "2026-03-03")
    home.ok(
        "part", "fit", "N1", "--instead-of", "E3", "--total-hours", "0", "--as-of", "2026-03-04"
    )
    home.ok("part", "remove", "E4", "--reason", "chips", "--as-of", "2026-03-05")
    home.ok("part", "fit", "E4", "201", "--position", "No. 1", "--as-of", "2026-03-05")
    home.ok("part", "add", "G1", "Gearbox", "--as-of", "2026-03-06")
    home.ok("aircraft", "rename", "102", "112", "--as-of", "2026-03-07")
    expected = {
        "E2": ("101", "left"),
        "E1": ("101", "right"),
        "N1": ("112", None),
        "E4": ("201", "1"),
        **dict.fromkeys(("E3", "E9", "G1"), (None, None)),
    }
    assert places(home) == expected
    home.ok("export", "parts", path := home.files / "parts.csv")
    assert "parts: 0 recorded" in home.ok("ingest", path)
    assert places(home) == expected


def test_a_part_stays_on_a_retired_aircraft_until_it_is_taken_off(home):
    home.ok("aircraft", "retire", "103", "--as-of", "2026-03-05")
    assert places(home)["E4"] == ("103", None)
    assert ("E4", "wash") not in part_due(home)
    assert "was retired" in home.refused("part", "swap", "E4", "E9")
    home.ingest(PARTS, "E4,engine,201,2026-03-08,,,")
    home.ingest(FLIGHTS, "2026-03-09,201,2,1")
    assert totals(home)["E4"] == 502


def test_a_check_moves_with_its_engine_and_a_tail_with_two_is_asked_which(home):
    for serial, hours in ("E1", 10), ("E2", 20):
        figures = "--check", "wash", "--hours", hours, "--reason", "card", "--as-of", "2026-03-01"
        home.ok("part", "set", serial, *figures)
    home.ingest(FLIGHTS, "2026-03-02,101,3,1", "2026-03-06,101,1,1", "2026-03-12,103,2,1")
    choices = '"wash (left)" for E1 and "wash (right)" for E2'
    assert choices in home.refused("aircraft", "done", "101", "wash", "--as-of", "2026-03-05")
    work = home.write("work.csv", "date,tail,check,event", "2026-03-05,101,wash,done")
    assert choices in home.refused("ingest", work)
    set_it = "aircraft", "set", "101", "--hours", "5", "--reason", "card", "--check"
    assert choices in home.refused(*set_it, "wash")

    # It clears the wash of its own engine, and not of the other.
    home.ok("aircraft", "done", "101", "hot section (left)", "--as-of", "2026-03-05")
    home.ok("part", "swap", "E2", "E4", "--as-of", "2026-03-10")
    home.ok(*set_it, "wash (right)", "--as-of", "2026-03-11")
    items = part_due(home)
    left = {
        s: (items[s, "wash"]["tail"], items[s, "wash"]["hours_left"]) for s in ("E1", "E2", "E4")
    }
    assert left == {"E1": ("101", 24), "E2": ("103", 14), "E4": ("101", 5)}
    assert items["E1", "hot section"]["due_date"] == "2028-03-05"
    assert items["E2", "engine life"]["hours_left"] == 3000 - 2006

    # With one engine there is nothing to ask.
    home.ok("aircraft", "done", "103", "wash", "--as-of", "2026-03-13")
    assert part_due(home)["E2", "wash"]["hours_left"] == 25


def test_the_due_and_work_tables_name_a_part_by_its_serial(home):
    home.ingest(
        "serial,check,date,due at hours", "E1,wash,2026-03-01,1010", "E2,wash,2026-03-01,2020"
    )
    home.ingest(FLIGHTS, "2026-03-02,101,3,1", name="flights.csv")
    home.ingest("date,tail,serial,check,event", "2026-03-05,101,E2,wash,done", name="work.csv")
    assert [part_due(home)[serial, "wash"]["hours_left"] for serial in ("E1", "E2")] == [7, 25]
    shelved = home.write("shelf.csv", "date,serial,check,event", "2026-03-06,E9,wash,done")
    assert "E9 is on no aircraft" in home.refused("ingest", shelved)


def test_a_date_runs_on_while_a_part_is_on_the_shelf(home):
    figures = "--check", "hot section", "--due", "2026-03-20", "--hours", "300", "--reason", "card"
    home.ok("part", "set", "E9", *figures, "--as-of", "2026-03-01")
    assert part_due(home)["E3", "engine life"]["spare"] == "E9"
    late = part_due(home, "2026-03-20")
    item = late["E9", "hot section"]
    assert (item["tail"], item["state"], item["hours_left"]) == (None, "overdue", 300)
    assert late["E3", "engine life"]["spare"] is None
    alerts = home.json("status", "--as-of", "2026-03-16")["alerts"]
    assert any("Due on the shelf: hot section of E9 (20 Mar)" in a["message"] for a in alerts)

    home.ok("part", "done", "E9", "hot section", "--as-of", "2026-03-21")
    after = part_due(home, "2026-03-22")
    assert after["E9", "hot section"]["due_date"] == "2028-03-21"
    assert after["E9", "wash"]["hours_left"] == 25


def test_a_check_last_done_before_the_records_start_gives_no_hours(tmp_path):
    home = engine_wing(tmp_path, engines=["E3,engine,102,2025-01-01,,,"])
    home.ok("part", "done", "E3", "hot section", "--as-of", "2025-06-01")
    item = part_due(home)["E3", "hot section"]
    assert (item["hours_left"], item["due_date"]) == (None, "2027-06-01")


def test_a_list_that_marks_removals_is_not_read_as_fittings(home):
    header = "S/N,Component,Registration,Date installed,Date removed"
    path = home.write("history.csv", header, "N1,Engine,201,2026-03-02,2026-03-09")
    assert "suggests a removal" in home.refused("ingest", path)


class PlainRows:
    """This keeps the same facts as plain rows, and works out each part's flying day by day."""

    def __init__(self):
        # By import.
        self.sorties, self.moves = {}, {}

    def place(self, serial, day):
        own = [m for moves in self.moves.values() for m in moves if m[0] == serial and m[1] <= day]
        return max(own, key=lambda move: move[1])[2]

    def flying(self, serial, before):
        flown = [
            (tenths, landings)
            for sorties in self.sorties.values()
            for day, tail, tenths, landings in sorties
            if day < before and self.place(serial, day)[0] == tail
        ]
        return sum(tenths for tenths, _ in flown) * 360, sum(landings for _, landings in flown)


@pytest.mark.parametrize("seed", [1, *(pytest.param(n, marks=pytest.mark.long) for n in (2, 3))])
def test_each_part_has_the_hours_of_the_sorties_that_it_flew(tmp_path, seed):
    random, book, home = Random(seed), PlainRows(), small_wing(tmp_path)
    wing, start = open_wing(home.path), date(2026, 3, 1)
    slots = [(tail, side) for tail in ("102", "103", "202") for side in ("left", "right")]
    serials = [f"E{number}" for number in range(8)]
    # No day is used twice, so that no row is taken for a correction of another.
    flying_days, moving_days = (random.sample(range(1, 150), 149) for _ in range(2))
    kinds_seen = set()

    def send(header, rows, corrects=None):
        path = home.write(f"{random.random()}.csv", header, *(",".join(map(str, r)) for r in rows))
        return ingest_files(wing, [path], wing.occasion(corrects=corrects)).files[0].import_id

    def log(corrects=None):
        days = [start + timedelta(flying_days.pop()) for _ in range(3)]
        new = [
            (d, random.choice(slots)[0], random.randint(5, 30), random.randint(1, 4)) for d in days
        ]
        sorties = new + book.sorties.get(corrects, [])[:1]
        number = send(FLIGHTS, [(d, tail, t / 10, n) for d, tail, t, n in sorties], corrects)
        book.sorties.pop(corrects, None)
        book.sorties[number] = sorties

    def move(moves):
        rows = [(serial, "engine", tail, day, side, "", "") for serial, day, (tail, side) in moves]
        book.moves[send(PARTS, rows)] = moves

    def swap():
        day = start + timedelta(moving_days.pop())
        one, other = random.sample(serials, 2)
        move([(one, day, book.place(other, day)), (other, day, book.place(one, day))])

    def remove():
        move([(random.choice(serials), start + timedelta(moving_days.pop()), ("", ""))])

    def undo_a_fitting():
        if later := list(book.moves)[1:]:
            with wing.store.writing() as records:
                undo_import(records, number := random.choice(later), wing.signature())
            del book.moves[number]

    def correct_a_log():
        log(random.choice(list(book.sorties)))

    move([(s, start, slot) for s, slot in zip(serials, [*slots, ("", ""), ("", "")], strict=True)])
    log()
    for _ in range(36):
        step = random.choice([log, log, correct_a_log, swap, swap, swap, remove, undo_a_fitting])
        # One that would put two engines in one place is refused, and changes nothing.
        with suppress(*([] if step in (log, correct_a_log) else [InputError])):
            step()
            kinds_seen.add(step)
        day = start + timedelta(random.randint(1, 180))
        with wing.store.reading() as records:
            found = records.states.on(wing.as_of(day)).parts
        for serial in serials:
            part = found[serial]
            assert (part.flown, part.landings) == book.flying(serial, day)
            assert (part.tail, part.position) == book.place(serial, day)
        fitted = [(part.tail, part.position) for part in found.values() if part.tail]
        assert len(fitted) == len(set(fitted))
    assert len(kinds_seen) == 5
