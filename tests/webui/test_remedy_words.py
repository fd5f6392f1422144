import copy
import pickle

import pytest

from planner.errors import Advice, InputError, Place, Refusal
from planner.remedies import ADD, REPLACE, Command, Option, ReadWith, SayMeaning
from tests.support.tables import read
from webui.in_tenths import in_tenths
from webui.remedy_words import in_browser, stored_words, with_controls


def test_one_refusal_is_a_flag_in_the_terminal_and_a_control_in_the_browser(tmp_path):
    (path := tmp_path / "log.csv").write_text("date,tail,hours\n2026-03-02,501,90\n")
    [refusal] = read(path)[0].refusals
    assert refusal.place == Place("log.csv", row=2, column="hours")
    assert refusal.cause == '"90" is impossible: it is more than 24 h.'
    assert refusal.steps == [SayMeaning("unit", "hours", "minutes")]
    assert 'give --unit "hours=minutes"' in str(refusal)
    assert in_browser(refusal).endswith('choose “Its numbers are: minutes” for "hours".')


@pytest.mark.parametrize(
    "step",
    [
        ADD,
        REPLACE,
        Option("unit", '"Air time=hours"'),
        Command("pin", "501", mission=""),
        Command("aircraft done"),
        Command("undo", "3"),
        SayMeaning("column", None, "tail"),
        SayMeaning("state", "WX", "flown"),
        ReadWith("timezone", "UTC"),
    ],
    ids=str,
)
def test_the_browser_names_no_flag_and_no_command(step):
    words = in_browser(Refusal("No.", (step,)))
    assert words != "No." and "--" not in words and "`" not in words


def test_a_refusal_is_still_data_after_a_child_process_has_sent_it():
    error = pickle.loads(pickle.dumps(InputError.because("No.", "Use ", ADD, ".")))
    assert (error.problems, error.refusals[0].steps) == (("No. Use --add.",), [ADD])


def test_a_note_keeps_its_remedy_through_a_copy_and_a_child_process():
    step = Command("aircraft done", "501", "100 h", as_of="2026-03-02")
    note = copy.deepcopy(pickle.loads(pickle.dumps(Advice("It is due.", "Use ", step, "."))))
    assert note == "It is due. Use `planner aircraft done 501 '100 h' --as-of 2026-03-02`."
    link = 'href="/aircraft/done?tail=501&amp;check=100+h&amp;day=2026-03-02"'
    assert link in with_controls(note, "officer")


def test_a_role_is_offered_only_the_steps_that_it_may_take():
    note = Advice("<b> is stale.", "Wait. Or use ", Command("replan"), ".")
    assert 'formaction="/replan"' in with_controls(note, "officer")
    assert with_controls(note, "viewer") == (
        "&lt;b&gt; is stale. Wait. The planning officer can see to it."
    )
    assert with_controls(Advice("No.", Command("log"), " lists them."), "squadron") == "No."


def test_a_stored_message_loses_only_its_sentences_for_the_terminal():
    stored = "a.csv, row 2: it flew 1.5 h twice. Use --add if both happened. Or delete it."
    assert stored_words(stored) == "a.csv, row 2: it flew 1.5 h twice. Or delete it."


def test_a_control_is_labelled_with_the_words_that_ask_for_it():
    note = Advice(
        "It is late.", "If it has left, record the release with ", Command("aircraft release"), "."
    )
    assert in_browser(note) == "It is late. If it has left, record the release."
    assert ">record the release</a>" in with_controls(note, "officer")


def test_hours_have_one_decimal_unless_that_would_hide_a_difference():
    assert in_tenths("156.83 h left after 1.25 h") == "156.8 h left after 1.25 h"
    assert in_tenths("50.03 h is more than 50.0 h") == "50.03 h is more than 50.0 h"
    assert in_tenths("12.34 h", beside="12.31 h") == "12.34 h"
