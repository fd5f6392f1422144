import json
import shutil
import subprocess
import sys
from pathlib import Path

from python_calamine import CalamineWorkbook

ROOT = Path(__file__).parents[2]
# Runs several commands in one process, which finds the edited package first.
_COMMANDS = """
import json, sys
sys.path[:0] = sys.argv[1:3]
from cli.main import main
sys.exit(any(main(["--home", "home", *command]) for command in json.loads(sys.argv[3])))
"""


def test_a_new_kind_of_table_is_one_new_file_and_one_line(tmp_path):
    kinds = shutil.copytree(ROOT / "saved_tables", tmp_path / "saved_tables") / "kinds"
    shutil.copy(Path(__file__).with_name("retirements.py"), kinds)
    listing = kinds / "__init__.py"
    listing.write_text(listing.read_text().replace('"work",\n', '"work",\n    "retirements",\n'))

    wing = ROOT / "config" / "example-wing"
    tail = (wing / "fleet.csv").read_text().splitlines()[1].split(",")[0]
    # The second file has a header that only the settings explain.
    (tmp_path / "gone.csv").write_text(f"Reg;Struck off;Reason\n{tail};13/03/2026;Sold\n")
    (tmp_path / "same.csv").write_text(f"Reg,Weg,Reason\n{tail},2026-03-13,Sold\n")
    (tmp_path / "own.toml").write_text('[tables.columns]\nWeg = "retired_on"\n')
    tables = [str(wing / f"{name}.csv") for name in ("fleet", "requirements", "station")]
    commands = [
        ["init", *tables, "--config", "own.toml", "--as-of", "2026-03-01"],
        ["ingest", "gone.csv", "--as-of", "2026-03-20"],
        ["ingest", "same.csv", "--table", "retirements", "--as-of", "2026-03-20"],
        ["export", "retirements", "out.csv"],
        ["template", "blank.xlsx"],
    ]
    done = subprocess.run(
        [sys.executable, "-c", _COMMANDS, tmp_path, ROOT, json.dumps(commands)],
        cwd=tmp_path,
        capture_output=True,
        text=True,
    )

    assert done.returncode == 0, done.stderr
    assert "retirements: 1 recorded" in done.stdout
    assert "retirements: 0 recorded, 1 already known" in done.stdout
    exported = (tmp_path / "out.csv").read_text().splitlines()
    assert exported == ["tail,retired on,reason", f"{tail},2026-03-13,Sold"]
    sheet = CalamineWorkbook.from_path(tmp_path / "blank.xlsx").get_sheet_by_name("retirements")
    assert sheet.to_python() == [["tail", "retired on", "reason"]]
