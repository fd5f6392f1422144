import pytest

from planner.errors import InputError
from planner.model.instance import Check
from service.settings.settings_file import SettingsFile
from service.settings.wing import Settings, read_settings


def settings_of(tmp_path, text, encoding="utf-8"):
    path = tmp_path / "planner.toml"
    path.write_text(text, encoding=encoding)
    return read_settings(path)


def test_the_commented_config_gives_the_defaults():
    assert read_settings(SettingsFile.of_defaults().path).model_dump() == Settings().model_dump()


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_config_reads_however_notepad_saved_it(tmp_path, encoding):
    assert settings_of(tmp_path, '[wing]\nname = "Πτέρυγα"', encoding).wing.name == "Πτέρυγα"


def test_another_type_inherits_what_it_does_not_override(tmp_path):
    text = '[check]\nearly_hours = 5\n[squadrons."2 Sqn".check]\ninterval_hours = 200'
    assert settings_of(tmp_path, text).rules.check_of("2 Sqn") == Check(2000, 3200, early_hours=50)


@pytest.mark.parametrize(
    ("text", "place"),
    [
        ("[wing]\nhorizn = 12", "wing.horizn: is not a known key"),
        ('[wing]\nhorizon = "12"', "wing.horizon"),
        ("[wing]\nhorizon = 2026-01-01", "wing.horizon"),
        ('[wing]\ntimezone = "Europe"', "wing.timezone"),
        pytest.param(f'[wing]\ntimezone = "Europe{"/Athens" * 5000}"', "wing.timezone", id="deep"),
        ("[check]\ninterval_hours = nan", "check.interval_hours"),
        ("[check]\nmax_work_per_period = 0", "check.max_work_per_period"),
        ("[station]\ndocks = -1", "station.docks"),
        ("[flying]\ntolerance = [1.1, 0.9]", "flying.tolerance"),
        ("[flying]\nmin_residual_hours = 400", "check.interval_hours: is below"),
        ("[solver]\nweights = [0.5, 0.5, 0.5, 0.5]", "solver.weights: must sum to 1"),
        ('[tables]\nencoding = "klingon"', "tables.encoding"),
        ('[tables.columns]\nKennung = "plane"', "tables.columns.Kennung"),
        ('[station]\nworking_days = ["Lundi"]', "is not a day of the week"),
        ("[station]\nmin_residual_work = 400", "check.work_hours: is below"),
        ("[checks.life]\nlife = true", "life: needs hours or landings"),
        ("[checks.a]\nhours = 5\nearly_hours = 6", "is above the check's own hours"),
        ("[wing\n", "line 1"),
    ],
)
def test_a_bad_setting_is_refused_by_name(tmp_path, text, place):
    with pytest.raises(InputError, match=place):
        settings_of(tmp_path, text)


@pytest.mark.parametrize(
    ("text", "key"),
    [
        ("[flying]\ntolerance = [0.9, 11]", ("flying", "tolerance", 1)),
        ('[checks."1.5 h"]\nhours = 1.5\nclears = ["x"]', ("checks", "1.5 h", "clears")),
        (
            "[squadrons.A.check]\ninterval_hours = 1\n[flying]\nmin_residual_hours = 2",
            ("squadrons", "A", "check", "interval_hours"),
        ),
        ('[mail]\nusername = "me"\nsecurity = "none"', ("mail", "security")),
        ("[flying]\nmin_flight_hours = 51", ("flying", "min_flight_hours")),
        ("[mail.stations]\nDepot = []", ("mail", "stations", "Depot")),
    ],
)
def test_a_refused_setting_names_its_key_as_data(tmp_path, text, key):
    with pytest.raises(InputError) as refused:
        settings_of(tmp_path, text)
    [refusal] = refused.value.refusals
    assert (refusal.place.file, refusal.place.setting) == (str(tmp_path / "planner.toml"), key)
