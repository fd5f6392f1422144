"""The inbox folder: which files are ready to be read, and where they go afterwards."""

import os
import re
import stat
import sys
import time
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from itertools import count
from pathlib import Path

from storage.atomic import sweep, write_whole

ARCHIVE, REFUSED = "archive", "refused"
# Hidden files, Office and LibreOffice locks, a copy under way, and what Windows leaves in folders.
_NOT_A_TABLE = re.compile(
    r"(?is)[.~].*|.*(?:~|\.(?:tmp|part|partial|filepart|crdownload))|thumbs\.db|desktop\.ini"
)


@dataclass(frozen=True, order=True)
class Arrival:
    """A file as it was at one moment. They sort as they were saved, so a correction comes last."""

    modified: int
    path: Path
    size: int

    def is_unchanged(self, at: Path | None = None) -> bool:
        with suppress(FileNotFoundError):
            now = (at or self.path).stat()
            return (now.st_mtime_ns, now.st_size) == (self.modified, self.size)
        return False


class Inbox:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        # The folders in it that `arrivals` was not allowed to look into.
        self.closed: list[Path] = []

    def arrivals(self, settle_seconds: float) -> tuple[list[Arrival], list[Path]]:
        """The files that are ready, and those still being written. Waits for the newest to rest."""
        self.folder.mkdir(exist_ok=True)
        found = {}
        for path in self._files(self.folder):
            with suppress(FileNotFoundError):
                found[path] = path.stat()
        if not found:
            return [], []
        # A copy keeps the time at which its original was saved, but not its ctime.
        touched = max(max(each.st_mtime, each.st_ctime) for each in found.values())
        time.sleep(min(settle_seconds, max(0, touched + settle_seconds - time.time())))
        seen = sorted(Arrival(now.st_mtime_ns, path, now.st_size) for path, now in found.items())
        busy = _open_for_writing(list(found))
        ready = [each for each in seen if each.is_unchanged() and each.path not in busy]
        return ready, [each.path for each in seen if each not in ready]

    def put_away(self, arrival: Arrival, day: date, problems: Sequence[str] = ()) -> Path | None:
        """Move it to the archive or, with its problems, aside. None if it has changed since."""
        if not arrival.is_unchanged():
            return None
        folder = self.folder / (REFUSED if problems else ARCHIVE) / day.isoformat()
        folder.mkdir(parents=True, exist_ok=True)
        target = _free_name(folder, arrival.path)
        if problems:
            lines = [*problems, "", "Nothing in it was recorded. Correct it, and send it again.\n"]
            text = "\n".join(lines).encode(errors="replace")
            write_whole(target.with_name(f"{target.name}.problems.txt"), text)
            sweep(folder)
        arrival.path.rename(target)
        if not arrival.is_unchanged(target):
            # Saved again in the very moment of the move: what is new in it has not been read.
            target.rename(_free_name(arrival.path.parent, arrival.path))
            return None
        return target

    def _files(self, folder: Path) -> Iterator[Path]:
        for path in folder.iterdir():
            if _NOT_A_TABLE.fullmatch(path.name):
                continue
            if path.is_file():
                yield path
            elif path.is_dir() and not path.is_symlink() and path.name not in (ARCHIVE, REFUSED):
                try:
                    yield from self._files(path)
                except PermissionError:
                    self.closed.append(path)


def _free_name(folder: Path, path: Path) -> Path:
    # Cut short, so that a number and the ending for its problems still make a legal name.
    stem = os.fsencode(path.stem)[:200].decode(errors="ignore")
    names = (f"{stem}{f'-{n}' if n > 1 else ''}{path.suffix[:10]}" for n in count(1))
    return next(folder / name for name in names if not (folder / name).exists())


def _open_for_writing(paths: Sequence[Path]) -> set[Path]:
    """As far as the system tells. It catches a writer that pauses for longer than the wait."""
    busy = set()
    if sys.platform == "win32":
        sharing_violation = 32
        for path in paths:
            try:
                path.rename(path)
            except OSError as error:
                busy |= {path} if error.winerror == sharing_violation else set()
        return busy
    real = {path.resolve(): path for path in paths}
    for process in Path("/proc").glob("[0-9]*"):
        with suppress(OSError):
            for handle in (process / "fd").iterdir():
                with suppress(OSError):
                    file = handle.readlink()
                    if file in real and handle.lstat().st_mode & stat.S_IWUSR:
                        busy.add(real[file])
    return busy
