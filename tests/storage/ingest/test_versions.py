"""A correction is a new version of an import, and the wing ends as if only that had been sent."""

import random
from collections import Counter
from datetime import date

import pytest

from planner.errors import InputError
from planner.ledger.entries import Capacity, Downtime, Flight, Requirement
from service.ingest import ingest_files, undo
from service.orders import give_order
from service.wing import open_wing
from tests.support.long import long_after
from tests.support.wing import FLEET, HOUR, small_wing

LOG, DOWN, NEED = "date,tail,hours", "tail,from,to", "squadron,period,hours"
A, B, C = "2026-03-02,101,1", "2026-03-05,102,2", "2026-03-21,103,3"


class Desk:
    """This sends files to one open wing, which is quicker than a command for each."""

    def __init__(self, home):
        self.home, self.wing = home, open_wing(home.path)

    def send(self, *lines, name="log.csv", ruling=None, corrects=None):
        occasion = self.wing.occasion(None, ruling, corrects)
        return ingest_files(self.wing, [self.home.write(name, *lines)], occasion).files[0]

    def entries(self, kind):
        with self.wing.store.reading() as records:
            return records.ledger.entries([kind])

    def flights(self):
        return sorted(f"{f.day},{f.tail},{f.duration / HOUR:g}" for f in self.entries(Flight))

    def required(self, month):
        wanted = "Red", date(2026, month, 1)
        return [
            r.duration / HOUR for r in self.entries(Requirement) if (r.squadron, r.day) == wanted
        ]


@pytest.fixture
def desk(tmp_path):
    return Desk(small_wing(tmp_path, '[checks."50 h"]\nhours = 50\ndays = 60'))


def test_a_last_row_that_moves_is_named_as_staying_until_the_import_is_corrected(desk):
    first, moved = desk.send(LOG, A, C).import_id, "2026-03-12,103,3"
    [warning] = desk.send(LOG, A, moved, ruling="replace").warnings
    assert "103 on 2026-03-21: flew 3.0 h (row 3)" in warning and f"--corrects {first}" in warning
    desk.send(LOG, A, moved, corrects=first)
    assert desk.flights() == [A, moved]


def test_the_only_row_of_a_day_is_taken_back_however_often_the_log_was_corrected(desk):
    desk.send(LOG, A, B, C)
    for hours in 4, 5:
        desk.send(LOG, f"2026-03-02,101,{hours}", B, f"2026-03-21,103,{hours}", ruling="replace")
    assert not desk.send(LOG, A, C, ruling="replace").warnings
    assert desk.flights() == [A, C]


def test_a_correction_shows_its_rows_and_is_undone_and_made_again(desk):
    home, first = desk.home, desk.send(LOG, A, B, C).import_id
    rows = A, "2026-03-05,102,2.5", "2026-03-06,101,0.5"
    file = home.write("other name.csv", LOG, *rows)
    [report] = home.json("ingest", file, "--corrects", first)["files"]
    assert [(each["change"], each["row"]) for each in report["changes"]] == [
        ("changed", 3),
        ("removed", None),
        ("added", 4),
    ]
    assert report["tables"] == [{"table": "flights", "added": 2, "replaced": 2, "known": 1}]
    assert "corrected it" in home.refused("undo", first)
    undo(desk.wing, report["import_id"])
    assert desk.flights() == [A, B, C]
    for rows in [A], [A, B, C], []:
        desk.send(LOG, *rows, corrects=first)
        assert desk.flights() == rows


def test_a_check_that_is_moved_back_is_due_from_its_new_day(desk):
    head = "date,tail,event,check"
    first = desk.send(head, "2026-03-20,102,done,50 h").import_id
    assert desk.send(head, "2026-03-02,102,done,50 h", ruling="replace").stays[0].import_id == first
    desk.send(head, "2026-03-02,102,done,50 h", corrects=first)
    assert desk.home.state().aircraft["102"].record_of("50 h").day == date(2026, 5, 1)


@pytest.mark.parametrize("tail", ["102", "201"])
def test_a_downtime_moves_to_its_corrected_tail(desk, tail):
    desk.send(DOWN, "101,2026-03-02,2026-03-09")
    desk.send(DOWN, f"{tail},2026-03-02,2026-03-09", ruling="replace")
    assert [each.tail for each in desk.entries(Downtime)] == [tail]


def test_a_correction_may_add_a_sortie_as_long_as_another_squadrons(desk):
    desk.send(LOG, A, B)
    desk.send(LOG, "2026-03-05,201,1.1")
    desk.send(LOG, A, B, "2026-03-05,103,1.1", ruling="replace")
    assert desk.flights() == [A, B, "2026-03-05,103,1.1", "2026-03-05,201,1.1"]


def test_a_borrowed_aircraft_does_not_make_its_owners_log_an_earlier_version(desk):
    reds, blues = [A, B], ["2026-03-03,103,2.5", "2026-03-08,202,2"]
    desk.send(LOG, *reds)
    assert not desk.send(LOG, "2026-03-01,201,1", *blues).stays
    desk.send(LOG, "2026-03-01,201,1.3", *blues, ruling="replace")
    assert desk.flights() == sorted([*reds, *blues, "2026-03-01,201,1.3"])


def test_a_correction_leaves_and_names_the_rows_of_an_unrelated_log_of_its_name(desk):
    desk.send(LOG, A, B)
    desk.send(LOG, "2026-03-01,103,1.1", C)
    for _ in range(2):
        report = desk.send(LOG, "2026-03-01,103,1.4", C, ruling="replace")
        assert desk.flights() == ["2026-03-01,103,1.4", A, B, C]
        assert len(report.stays) == 2 and report.warnings


def test_a_correction_with_nothing_in_common_with_its_import_is_warned_of(desk):
    first = desk.send(LOG, A, B).import_id
    wrong = desk.send(LOG, "2026-03-10,201,1.2", name="blue.csv", corrects=first)
    assert f"undo {wrong.import_id}" in wrong.warnings[0]
    undo(desk.wing, wrong.import_id)
    assert not desk.send(LOG, "2026-03-10,101,1.2", name="red.csv", corrects=first).warnings


def test_downtimes_that_overlap_are_named_with_the_way_to_change_the_first(desk):
    desk.send(DOWN, "101,2026-03-02,2026-04-28")
    said = desk.home.ok("aircraft", "down", "101", "--from", "2026-03-05", "--to", "2026-03-13")
    assert "so it is down through 2026-04-28" in said
    assert "aircraft down 101 --from 2026-03-02 --to 2026-03-13" in said
    assert "overlaps" in desk.send(DOWN, "101,2026-04-01,2026-04-02", name="b.csv").warnings[0]
    assert not desk.send(DOWN, "101,2026-04-29,2026-04-30", name="c.csv").warnings


def test_a_row_that_another_import_also_sent_stays_until_both_are_corrected(desk):
    first, second = desk.send(LOG, A, B), desk.send(LOG, B, C, name="other.csv")
    report = desk.send(LOG, A, corrects=first.import_id)
    [stays] = report.stays
    assert f"that file again without it, with --corrects {second.import_id}" in report.warnings[0]
    assert (stays.import_id, desk.flights()) == (second.import_id, [A, B, C])
    third = desk.send(LOG, C, corrects=second.import_id)
    assert desk.flights() == [A, C]
    undo(desk.wing, third.import_id)
    undo(desk.wing, second.import_id)
    assert desk.flights() == [A]


def test_a_file_that_was_sent_twice_is_corrected_once(desk):
    first, _ = desk.send(LOG, A, B), desk.send(LOG, A, B)
    desk.send(LOG, A, corrects=first.import_id)
    assert desk.flights() == [A]


def test_a_further_sortie_stays_one_when_its_file_is_corrected(desk):
    desk.send(LOG, A)
    late = desk.send(LOG, A, name="late.csv", ruling="add")
    desk.send(LOG, "2026-03-02,101,2", corrects=late.import_id)
    assert desk.flights() == [A, "2026-03-02,101,2"]


@pytest.mark.parametrize("ruling", [None, "replace"])
def test_a_weekly_export_of_the_last_days_loses_and_doubles_nothing(desk, ruling):
    rows = [f"2026-03-{day:02},{101 + day % 3},1.5" for day in range(1, 29)]
    for week in range(3):
        report = desk.send(LOG, *rows[7 * week : 7 * week + 14], ruling=ruling)
        assert ruling or not report.warnings
    assert desk.flights() == rows and "--corrects" in report.notes[-1]


def test_a_requirement_shows_both_figures_and_gives_back_the_one_that_it_replaced(desk):
    wrong = desk.send(NEED, "Red,2026-04,500", "Red,2026-06,45", name="surge.csv")
    assert "40.0 h in April 2026. Changed to: Red must fly 500.0 h" in " ".join(wrong.notes)
    later = desk.send(NEED, "Red,2026-06,47", name="later.csv")
    right = desk.send(NEED, "Red,2026-05,50", "Red,2026-06,45", corrects=wrong.import_id)
    assert [desk.required(month) for month in (4, 5, 6)] == [[40], [50], [47]]
    undo(desk.wing, right.import_id)
    assert [desk.required(month) for month in (4, 5, 6)] == [[500], [40], [47]]
    undo(desk.wing, later.import_id)
    undo(desk.wing, wrong.import_id)
    assert [desk.required(month) for month in (4, 5, 6)] == [[40], [40], [40]]


def test_a_corrected_station_row_keeps_the_docks_that_another_import_gave(desk):
    desk.send("period,hours,docks", "2026-04,200,1", name="docks.csv")
    wrong = desk.send("period,station hours", "2026-04,20", name="hours.csv")
    desk.send("period,station hours", "2026-04,250", corrects=wrong.import_id)
    april = [(c.duration / HOUR, c.docks) for c in desk.entries(Capacity) if c.day.month == 4]
    assert april == [(200, None), (250, 1)]


def test_the_opening_fleet_is_corrected_as_of_its_own_day_and_orphans_nothing(desk):
    desk.send(LOG, A, B)
    give_order(desk.wing, date(2026, 4, 1), lambda o: o.set_residual("102", HOUR, None, None, "x"))
    fleet = FLEET.replace("101,Red,20", "101,Red,30").replace("102,Red,140", "102,Red,150")
    desk.send(fleet.replace("103,Red,260,\n", ""), corrects=1)
    assert (desk.home.hours("101"), desk.home.hours("102", "2026-03-20")) == (29, 148)
    assert "103" not in desk.home.state().aircraft
    with pytest.raises(InputError, match="it lacks 101, of which more is on record, in import 4"):
        desk.send(fleet.replace("101,Red,30,\n", ""), corrects=1)


@pytest.mark.parametrize(
    ("number", "cause"), [(99, "no import 99"), (2, "no table of requirements")]
)
def test_a_wrong_import_is_refused(desk, number, cause):
    assert cause in desk.home.refused(
        "ingest", desk.home.write("a.csv", LOG, A), "--corrects", number
    )


def random_row(rng, tails, number):
    return {
        "day": rng.randint(2, 8),
        "tail": rng.choice(tails),
        "hours": rng.choice([0.5, 1.1]),
        "id": f"S{number}",
        "takeoff": rng.randint(5, 9) * 2,
    }


def edited(rng, rows, tails):
    """Return a log with rows changed in any field, deleted and added."""
    rows = [dict(row) for row in rows]
    for _ in range(rng.randint(1, 3)):
        new, choice = random_row(rng, tails, rng.getrandbits(30)), rng.random()
        if choice < 0.25:
            rows.append(new)
        elif choice < 0.5 and len(rows) > 1:
            rows.pop(rng.randrange(len(rows)))
        else:
            field = rng.choice(list(new))
            rng.choice(rows)[field] = new[field]
    return list({(row["day"], row["tail"], row["takeoff"]): row for row in rows}.values())


def plain_rows(rows):
    return [f"2026-03-{row['day']:02},{row['tail']},{row['hours']}" for row in rows]


def log_lines(rows, extra):
    cells = [{"id": r["id"], "takeoff": f"{r['takeoff']}:00"}.get(extra, "") for r in rows]
    return [f"{LOG},{extra}", *map(",".join, zip(plain_rows(rows), cells, strict=True))]


@pytest.mark.parametrize("way", ["corrects", "replace"])
@pytest.mark.parametrize("seed", long_after(3, range(30), soak_after=10))
def test_logs_that_are_edited_at_random_end_as_their_last_versions(desk, way, seed):
    rng, extra = random.Random(seed), ["remarks", "id", "takeoff"][seed % 3]
    tails = {"Red": ["101", "102", "103"], "Blue": ["201", "202"]}
    logs = {
        name: edited(rng, [random_row(rng, own, n) for n in range(5)], own)
        for name, own in tails.items()
    }
    imports = {name: desk.send(*log_lines(rows, extra)).import_id for name, rows in logs.items()}
    for _ in range(8):
        name = rng.choice(sorted(logs))
        logs[name] = edited(rng, logs[name], tails[name])
        said = {"corrects": imports[name]} if way == "corrects" else {"ruling": "replace"}
        report = desk.send(*log_lines(logs[name], extra), **said)
        imports[name] = rng.choice([imports[name], report.import_id])

        on_record = Counter(desk.flights())
        meant = Counter(plain_rows([*logs["Red"], *logs["Blue"]]))
        assert not meant - on_record
        assert way == "replace" or on_record == meant
        surplus = [row.split(",") for row in (on_record - meant).elements()]
        own = [
            f"{tail} on {day}: flew {hours} h"
            for day, tail, hours in surplus
            if tail in tails[name]
        ]
        assert sorted(own) == sorted(row.entry.partition(" h")[0] + " h" for row in report.stays)
        assert all(row.entry in " ".join(report.warnings) for row in report.stays)
