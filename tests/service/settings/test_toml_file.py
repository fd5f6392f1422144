import pytest

from service.settings.toml_file import read_toml
from tests.support.wing import Home


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("horizon = " + "9" * 5000, "line 2: a number is far too long"),
        ("horizon = 0x" + "f" * 5000, "line 2: a number is far too long"),
        ("a" + ".a" * 2000 + " = 1", "line 2: a key has more than 20 dotted parts"),
        ("[a" + ' . "="' * 2000 + "]", "line 2: a key has more than 20 dotted parts"),
    ],
    ids=["integer", "hexadecimal", "key", "table"],
)
def test_settings_of_absurd_size_are_refused(tmp_path, line, cause):
    home = Home(tmp_path)
    config = home.write("given.toml", "[wing]", line)
    outcome = home.run("template", tmp_path / "wing.xlsx", "--config", config)
    assert (outcome.code, cause in outcome.err) == (2, True)


def test_dots_and_digits_in_text_comments_and_lists_are_no_excess(tmp_path):
    long = "1." * 500
    lines = f"# it's {long}", f'a = "\\"{long}"', f"b = '''\n{long}'''", f"c = [{'1.5, ' * 50}]"
    path = Home(tmp_path).write("given.toml", *lines)
    assert read_toml(path) == {"a": f'"{long}', "b": long, "c": [1.5] * 50}
