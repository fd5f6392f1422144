import pytest

from planner.errors import InputError
from saved_tables.reader import read_tables
from service.settings.layout_file import new_layout
from service.settings.wing import read_settings
from storage.ingest.read_file import ReadFile

LOG = "date,tail,hours\n2026-03-02,501,1.5\n"


@pytest.mark.parametrize(
    ("settings", "name", "table", "refusal"),
    [
        ("", " ", LOG, "needs a name"),
        ("", "Red", LOG + "\nperiod,hours\n2026-03,400\n", "needs a file with one table"),
        ('[tables.layouts.Old]\nheaders = ["tail"]', "Red", LOG, 'those of the layout "Old"'),
    ],
)
def test_a_layout_that_cannot_be_saved_is_refused(tmp_path, settings, name, table, refusal):
    (config := tmp_path / "planner.toml").write_text(settings)
    (log := tmp_path / "log.csv").write_text(table)
    options = read_settings(config).table_options
    with pytest.raises(InputError, match=refusal):
        new_layout(name, [ReadFile(log, read_tables(log, options))], options)
