import ast
import tomllib
from collections import defaultdict
from pathlib import Path

ROOT = Path(__file__).parents[1]


def test_no_class_name_is_defined_twice():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))
    files = defaultdict(list)
    packages = project["tool"]["hatch"]["build"]["targets"]["wheel"]["packages"]
    for package in (*packages, "benchmarks", "tests"):
        for path in (ROOT / package).rglob("*.py"):
            for node in ast.parse(path.read_bytes()).body:
                if isinstance(node, ast.ClassDef):
                    files[node.name].append(str(path.relative_to(ROOT)))
    assert "InputError" in files
    assert {name: paths for name, paths in files.items() if len(paths) > 1} == {}
