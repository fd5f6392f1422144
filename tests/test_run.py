"""run.py says where the planner cannot be installed, as pip would."""

import tomllib

import run


def test_a_python_or_a_system_with_no_wheel_is_refused_with_what_is_needed():
    assert run.why_not_here((3, 11), run.this_system()) == ""
    assert run.why_not_here((3, 14), "win-amd64") == ""
    assert "3.11 to 3.14 on this system, and this is 3.15" in run.why_not_here((3, 15), "win-amd64")
    assert "this is 3.10" in run.why_not_here((3, 10), "linux-x86_64")
    assert "3.11 to 3.13" in run.why_not_here((3, 14), "macos-x86_64")
    assert "try the x64 build" in run.why_not_here((3, 12), "win-arm64")


def test_pip_and_the_readme_allow_the_same_pythons():
    (_, oldest), (_, newest) = run.OLDEST_PYTHON, max(run.NEWEST_PYTHON.values())
    project = tomllib.loads(run.PROJECT.read_text("utf-8"))["project"]
    assert project["requires-python"] == f">=3.{oldest},<3.{newest + 1}"
    assert f"Python 3.{oldest} to 3.{newest}" in (run.ROOT / "README.md").read_text("utf-8")
