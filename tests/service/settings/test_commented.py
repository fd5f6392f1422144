import re
import tomllib
from typing import get_args

from pydantic import BaseModel

from service.settings.commented import commented_settings
from service.settings.settings_file import SettingsFile
from service.settings.wing import Settings


def test_the_shipped_defaults_are_made_from_the_descriptions():
    """After editing one, run `python -m service.settings.commented > config/planner.toml`."""
    assert SettingsFile.of_defaults().path.read_text("utf-8") == commented_settings()


def undescribed(section):
    for key, field in section.model_fields.items():
        if not field.description:
            yield f"{section.__name__}.{key}"
        for inner in (field.annotation, *get_args(field.annotation)):
            if isinstance(inner, type) and issubclass(inner, BaseModel):
                yield from undescribed(inner)


def test_every_setting_is_described():
    assert list(undescribed(Settings)) == []


def test_every_example_is_a_value_that_its_key_takes():
    text = re.sub(r'(?m)^# (\[\S.*\]$|(?:\w+|"[^"]+") = )', r"\1", commented_settings())
    settings = Settings.model_validate(tomllib.loads(text))
    assert settings.checks["overhaul"].months == 56
    assert settings.tables.columns == {"Kennung": "tail"}
