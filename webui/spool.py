"""Uploaded files, kept on disk while their sender looks at how they read."""

import re
import secrets
import shutil
import tempfile
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from fastapi import UploadFile

from planner.errors import InputError
from webui.spool_folder import SpoolFolder

# A person's oldest file makes room for their next. A wing may start from a file for each table.
MOST_EACH = 16
LONGEST_NAME_BYTES = 160
_GONE = "That upload is no longer here: it was recorded or dropped, or waited too long."


class Spool:
    def __init__(self) -> None:
        self.folder = SpoolFolder()
        # By the sender's id, and then by key, the oldest first.
        self._files: dict[int, dict[str, Path]] = {}
        self._lock = threading.Lock()

    @contextmanager
    def scratch(self) -> Iterator[Path]:
        """A folder for the length of the block."""
        with tempfile.TemporaryDirectory(
            dir=self.folder.path(), ignore_cleanup_errors=True
        ) as folder:
            yield Path(folder)

    def add(self, sender: int, file: UploadFile) -> str:
        """Keep a file, and return its key."""
        key = secrets.token_hex(16)
        path = save(file, self.folder.path() / key)
        with self._lock:
            own = self._files.setdefault(sender, {})
            own[key] = path
            while len(own) > MOST_EACH:
                _remove(own.pop(next(iter(own))))
        return key

    def path(self, sender: int, key: str) -> Path:
        if (path := self._files.get(sender, {}).get(key)) is None or not path.exists():
            raise InputError.because(_GONE, "Send the file again if need be.")
        return path

    @contextmanager
    def taking(self, sender: int, key: str) -> Iterator[Path]:
        """Use a file up, so that a second click cannot record it twice. It stays on an error."""
        with self._lock:
            path = self.path(sender, key)
            del self._files[sender][key]
        try:
            yield path
        except BaseException:
            self._files[sender][key] = path
            raise
        _remove(path)

    def close(self) -> None:
        self.folder.remove()


def save(file: UploadFile, folder: Path) -> Path:
    """Copy an upload into a new folder, under the nearest to its name that is safe."""
    if not file.filename:
        raise InputError("Choose a file first.")
    folder.mkdir()
    with (path := folder / _safe_name(file.filename)).open("wb") as copy:
        shutil.copyfileobj(file.file, copy)
    return path


def _safe_name(given: str) -> str:
    name = re.split(r"[/\\]", given)[-1]
    name = "".join(c if c.isprintable() and c not in '<>:"|?*' else "_" for c in name)
    name = name.encode()[-LONGEST_NAME_BYTES:].decode(errors="ignore").strip(". ")
    # Windows takes these for devices, whatever follows the dot.
    is_device = re.match(r"(?i)(con|prn|aux|nul|com\d|lpt\d)(\.|$)", name)
    return f"_{name}" if is_device else name or "upload"


def _remove(path: Path) -> None:
    shutil.rmtree(path.parent, ignore_errors=True)
