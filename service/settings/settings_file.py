"""A wing's planner.toml on disk. Code outside this package reaches it only through here."""

from pathlib import Path
from typing import Self

from service.settings.wing import Settings, read_settings

CONFIG_NAME = "planner.toml"


class SettingsFile:
    """A file of settings, which need not exist yet."""

    def __init__(self, path: Path) -> None:
        self.path = path

    @classmethod
    def of(cls, home: Path) -> Self:
        """Return the file that holds the settings of the wing in a folder."""
        return cls(home / CONFIG_NAME)

    @classmethod
    def of_defaults(cls) -> Self:
        """Return the commented defaults, in a checkout or in an installed package."""
        installed = Path(__file__).with_name(CONFIG_NAME)
        in_checkout = installed.parents[2] / "config" / CONFIG_NAME
        return cls(installed if installed.exists() else in_checkout)

    def exists(self) -> bool:
        return self.path.exists()

    def read(self) -> Settings:
        """Read the settings. Raises InputError, with each bad key as the place of a refusal."""
        return read_settings(self.path)

    def content(self) -> bytes:
        """Return the file as it was saved, with its comments, to copy it or back it up."""
        return self.path.read_bytes()

    def write(self, content: bytes) -> None:
        """Replace the whole file in one step, so that no reader sees half of it."""
        from storage.atomic import write_whole

        write_whole(self.path, content)
