import random
import tomllib
from copy import deepcopy
from datetime import date

import pytest

from planner.errors import InputError
from service.settings.settings_file import SettingsChangedError, SettingsFile
from service.settings.toml_edits import edited

OURS = """\
# Ours.
[check]
interval_hours = 300  # from the manual
# since = 2026-04-01

# The small one.
[checks.wash]
days = 90

# The large one.
[checks.overhaul]
hours = 1600

# How we fly.
[flying]
days = [
  "Mon",  # always
]
"""


@pytest.fixture
def file(tmp_path):
    (path := tmp_path / "planner.toml").write_text(OURS)
    return SettingsFile(path)


def test_an_edit_keeps_each_comment_with_what_it_is_about(file):
    edits = {
        ("check", "interval_hours"): 400.0,
        ("check", "since"): date(2026, 5, 1),
        ("checks", "wash"): None,
        ("checks", "100 h"): {"hours": 100},
        ("flying", "spares"): 1,
        ("line", "slots"): 2,
    }
    file.save(file.draft(edits))
    assert file.path.read_text() == (
        "# Ours.\n[check]\ninterval_hours = 400  # from the manual\n"
        "# since = 2026-04-01\nsince = 2026-05-01\n\n"
        '# The large one.\n[checks.overhaul]\nhours = 1600\n\n[checks."100 h"]\nhours = 100\n\n'
        '# How we fly.\n[flying]\ndays = [\n  "Mon",  # always\n]\nspares = 1\n\n'
        "[line]\nslots = 2\n"
    )


def test_a_bad_edit_is_refused_by_its_key(file):
    with pytest.raises(InputError) as refused:
        file.draft({("checks", "wash", "tolerance_days"): 90})
    assert [r.place.setting for r in refused.value.refusals] == [
        ("checks", "wash", "tolerance_days")
    ]


def test_settings_that_changed_meanwhile_are_not_overwritten(file):
    seen, draft = file.version(), file.draft({("station", "docks"): 5})
    file.path.write_text(OURS + "spares = 2\n")
    with pytest.raises(SettingsChangedError):
        file.save(draft)
    with pytest.raises(SettingsChangedError):
        file.draft({("station", "docks"): 5}, seen)
    assert file.read().flying.spares == 2


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_file_from_notepad_stays_as_notepad_saved_it(file, encoding):
    file.path.write_bytes(OURS.replace("\n", "\r\n").encode(encoding))
    file.path.chmod(mode := 0o600)
    file.save(file.draft({("flying", "spares"): 1}))
    assert file.content() == (OURS + "spares = 1\n").replace("\n", "\r\n").encode(encoding)
    assert file.path.stat().st_mode & 0o777 == mode


def test_edits_give_the_same_data_however_the_file_is_written():
    texts = [
        "",
        OURS,
        'check.interval_hours = 1\nchecks.wash.days = 9\nline = { slots = 1 }\nchecks."a.b".days=2',
        "[checks]\nwash = { days = 9 }\n[line]\n[checks.tyres]\n[checks.x.y]\nx = '''\n[no]'''",
        SettingsFile.of_defaults().content().decode(),
    ]
    sections = [("check",), ("line",), ("checks", "wash"), ("checks", "a.b"), ("checks", "tyres")]
    values = [None, 2.5, 'a "b" # [c]', [date(2026, 1, 1)]]
    chance = random.Random(1)
    for text in texts * 4:
        expected = tomllib.loads(text)
        for _ in range(8):
            path, value = (*chance.choice(sections), chance.choice(["days", "slots"])), None
            if chance.random() < 0.3:
                path, value = path[:-1], chance.choice([None, {"days": 3}])
            else:
                value = chance.choice(values)
            text = edited(text, {path: value})
            table = expected = filled(expected)
            for name in path[:-1]:
                table = table.setdefault(name, {})
            table[path[-1]] = deepcopy(value)
            assert filled(tomllib.loads(text)) == filled(expected)


def filled(table):
    inner = {k: filled(v) if isinstance(v, dict) else v for k, v in table.items()}
    return {key: value for key, value in inner.items() if value not in (None, {})}
