import re

import pytest

from planner.errors import InputError
from service.settings.changes import names_in
from service.settings.fields import edits_from, fields_of, settings_in
from service.settings.reach import OUT_OF_REACH, TOPICS, split_name
from service.settings.settings_file import SettingsFile
from service.settings.shapes import parse_figure
from service.settings.wing import Settings

FIELDS = [field for topic in TOPICS for field in fields_of(topic, Settings(), "Any")]


def test_every_setting_is_in_a_form_or_is_stated_to_be_out_of_reach():
    paths = {
        split_name(key)[1] for key, _, _ in settings_in(Settings(), Settings.model_fields, "Any")
    }
    barred = {p for p in paths if p in OUT_OF_REACH or p.partition(".")[0] in OUT_OF_REACH}
    assert {"mail.host", "webhook.url"} <= barred
    assert sorted(field.name for field in FIELDS) == sorted(paths - barred)


def test_no_label_or_hint_names_a_key_or_the_file():
    of_the_file = re.compile(r"[a-z]_[a-z]|[a-z]\.[a-z]|\[|\btrue\b")
    assert [f.name for f in FIELDS if of_the_file.search(f"{f.label} {f.hint}")] == []


@pytest.mark.parametrize("example", ["fighter", "flight-school", "helicopter"])
def test_what_a_form_shows_reads_back_as_the_same_setting(example):
    folder = SettingsFile.of_defaults().path.parent / "programmes"
    settings = SettingsFile(folder / f"{example}.toml").read()
    for topic in TOPICS:
        for name in names_in(topic, settings) if topic.each else [""]:
            for field in fields_of(topic, settings, name):
                value = field.read(field.shown)
                if field.name.endswith("clears"):
                    assert set(value or ()) == set(field.value or ())
                else:
                    assert value == field.value or not (value or field.value), field.name


def test_shares_are_typed_in_percent_and_the_night_as_a_time():
    fields = [f for f in FIELDS if f.name in ("flying.tolerance", "daemon.schedule")]
    assert edits_from(
        fields, {"flying.tolerance": ["90", "107,5"], "daemon.schedule": ["4:05"]}
    ) == {
        ("flying", "tolerance"): [0.9, 1.075],
        ("daemon", "schedule"): "5 4 * * *",
    }


@pytest.mark.parametrize("text", ["1,200", "1.200", "1 200", "nan", "1e3", "12h"])
def test_a_figure_that_could_be_misread_is_refused(text):
    with pytest.raises(InputError):
        parse_figure(text)
