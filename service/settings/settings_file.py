"""A wing's planner.toml on disk. Code outside this package reaches it only through here."""

import hashlib
import threading
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Self

from planner.errors import InputError
from service.settings.described import Edits
from service.settings.toml_file import encoding_of, parse_toml, read_content
from service.settings.wing import Settings, read_settings, settings_from

CONFIG_NAME = "planner.toml"
_ONE_WRITER = threading.Lock()


class SettingsChangedError(InputError):
    """The settings are not those that an edit began from."""

    def __init__(self, *problems: str) -> None:
        words = "Somebody has changed the settings meanwhile. Look at them, and try again."
        super().__init__(*problems or [words])


@dataclass(frozen=True, slots=True)
class SettingsDraft:
    """The settings as some edits would leave them. They are sound, and not yet saved."""

    before: Settings
    after: Settings
    # The whole of the new file.
    content: bytes
    # The version of the file that was edited.
    based_on: str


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

    def version(self) -> str:
        """Return a mark of the file as it is, which any change of it changes."""
        return _version(read_content(self.path))

    def draft(self, edits: Edits, seen: str | None = None) -> SettingsDraft:
        """Work out the file with these edits made, and its comments kept. Nothing is written.

        Raises InputError, with each bad key as the place of a refusal, and SettingsChangedError if
        the file is not the version that was `seen`.
        """
        from service.settings.toml_edits import edited

        content = read_content(self.path)
        if seen not in (None, _version(content)):
            raise SettingsChangedError
        before = settings_from(parse_toml(content, self.path), self.path.name)
        encoding = encoding_of(content)
        new = edited(content.decode(encoding), edits).encode(encoding)
        after = settings_from(parse_toml(new, Path(self.path.name)))
        return SettingsDraft(before, after, new, _version(content))

    def save(self, draft: SettingsDraft) -> None:
        """Write a draft. Raises SettingsChangedError if the file has changed since it was made."""
        with _ONE_WRITER:
            if self.version() != draft.based_on:
                raise SettingsChangedError
            self.write(draft.content)

    def write(self, content: bytes) -> None:
        """Replace the whole file in one step, so that no reader sees half of it."""
        from storage.atomic import replacing

        # The file may be a link, or be kept from other users for the webhook's address in it.
        with replacing(self.path.resolve()) as new:
            new.write_bytes(content)
            with suppress(FileNotFoundError):
                new.chmod(self.path.stat().st_mode)


def _version(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:20]
