"""The example programmes, from which a wing can start its own."""

from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from planner.words import one_of
from service.settings.described import Edits
from service.settings.toml_file import read_toml

# The sections that say how aircraft are maintained, whatever the wing.
_PROGRAMME = ("check", "checks", "stations")


@dataclass(frozen=True, slots=True)
class ExampleProgramme:
    name: str
    sections: dict[str, dict[str, Any]]

    @property
    def title(self) -> str:
        return str(self.sections["wing"]["name"]).capitalize()

    @property
    def checks(self) -> list[str]:
        return list(self.sections["checks"])

    def edits(self, *, is_new_wing: bool) -> Edits:
        """Return the edits that take it up. A wing that is under way takes only its checks."""
        return {
            (section, key): value
            for section, keys in self.sections.items()
            for key, value in keys.items()
            if (section, key) != ("wing", "name") and (is_new_wing or section in _PROGRAMME)
        }


@cache
def example_programmes() -> dict[str, ExampleProgramme]:
    """Return the examples by name, from a checkout or from an installed package."""
    installed = Path(__file__).with_name("programmes")
    folder = installed if installed.exists() else installed.parents[2] / "config" / "programmes"
    paths = sorted(folder.glob("*.toml"))
    return {path.stem: ExampleProgramme(path.stem, read_toml(path)) for path in paths}


def example_named(name: str) -> ExampleProgramme:
    """Raises InputError if there is no such example."""
    return example_programmes()[one_of(example_programmes(), name, "example")]
