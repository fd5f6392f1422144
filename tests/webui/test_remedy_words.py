import pickle

import pytest

from planner.errors import InputError, Place, Refusal
from planner.remedies import ADD, REPLACE, Command, Option, ReadWith, SayMeaning
from tests.support.tables import read
from webui.remedy_words import in_browser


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
        Command("pin", "501 --mission"),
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
