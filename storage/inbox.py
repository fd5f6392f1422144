"""The inbox folder says which files are ready to be read, and where they go afterwards."""

import hashlib
import os
import re
import stat
import sys
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from datetime import date
from itertools import count
from pathlib import Path

from planner.ledger.matching.rows import Ruling
from storage.atomic import sweep, write_whole
from storage.refusal_note import NOTE_ENDING, RefusalNote, heading_of, name_and_ruling, note_of

ARCHIVE, REFUSED = "archive", "refused"
# Hidden files, Office and LibreOffice locks, a copy under way, and what Windows leaves in folders.
_NOT_A_TABLE = re.compile(
    r"(?is)[.~].*|.*(?:~|\.(?:tmp|part|partial|filepart|crdownload))|thumbs\.db|desktop\.ini"
)
_READING = ".reading-"


@dataclass(frozen=True, order=True)
class Arrival:
    """An arrival is a file as it was at one moment.

    They sort as saved, so a correction comes last.
    """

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
        # The folders in it that `arrivals` did not look into, each with the reason.
        self.unread: dict[Path, str] = {}

    def arrivals(self, settle_seconds: float) -> tuple[list[Arrival], list[Path]]:
        """Return the files that are ready, and those still being written.

        Waits for the newest to rest.
        """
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

    def sent_as(self, arrival: Arrival) -> tuple[str, Ruling]:
        """Return a file's path in the inbox, and the ruling that its name gives, if any."""
        return name_and_ruling(arrival.path.relative_to(self.folder).as_posix())

    @contextmanager
    def reading(self, arrival: Arrival) -> Iterator[None]:
        """Leave a mark that outlasts the block only if the process dies in it."""
        mark, deaths = self._mark(arrival), self.deaths(arrival)
        # A full disk is reported by what needs it more.
        with suppress(OSError):
            mark.write_bytes(b"." * (deaths + 1))
        try:
            yield
        finally:
            with suppress(OSError):
                if deaths:
                    os.truncate(mark, deaths)
                else:
                    mark.unlink()

    def deaths(self, arrival: Arrival) -> int:
        """Return how many runs have died while they read this very file."""
        with suppress(OSError):
            return self._mark(arrival).stat().st_size
        return 0

    def forget_deaths(self, but: Sequence[Arrival]) -> None:
        """Remove the marks of runs that died, except those for the files in `but`."""
        for mark in set(self.folder.glob(f"{_READING}*")).difference(map(self._mark, but)):
            with suppress(OSError):
                mark.unlink()

    def held(self, import_id: int, name: str, day: date) -> Path | None:
        """Return where a file that was refused on about that day lies now, if it is still there."""
        heading = RefusalNote(import_id, name, ()).heading
        for note in sorted(self.folder.glob(f"{REFUSED}/*/*{NOTE_ENDING}"), reverse=True):
            path = note.with_name(note.name.removesuffix(NOTE_ENDING))
            if path.is_file() and heading_of(path) == heading:
                return path
        # A file whose note has no heading is known only where no other took its name.
        path = self.folder / REFUSED / day.isoformat() / Path(name).name
        is_alone = not path.with_name(f"{path.stem}-2{path.suffix}").exists()
        return path if path.is_file() and is_alone and heading_of(path) is None else None

    def archive_held(self, path: Path, day: date) -> None:
        """Move a refused file that has been accepted to the archive."""
        (folder := self.folder / ARCHIVE / day.isoformat()).mkdir(parents=True, exist_ok=True)
        path.rename(_free_name(folder, path))
        note_of(path).unlink(missing_ok=True)

    def put_away(
        self, arrival: Arrival, day: date, refusal: RefusalNote | None = None
    ) -> Path | None:
        """Move a file to the archive or, with its refusal, aside.

        Return where, or None if it has changed.
        """
        if not arrival.is_unchanged():
            return None
        folder = self.folder / (REFUSED if refusal else ARCHIVE) / day.isoformat()
        folder.mkdir(parents=True, exist_ok=True)
        target = _free_name(folder, arrival.path)
        if refusal:
            write_whole(note_of(target), refusal.to_text().encode(errors="replace"))
            sweep(folder)
        arrival.path.rename(target)
        if not arrival.is_unchanged(target):
            # Saved again in the very moment of the move: what is new in it has not been read.
            target.rename(_free_name(arrival.path.parent, arrival.path))
            return None
        return target

    def _mark(self, arrival: Arrival) -> Path:
        """Return the hidden file whose size counts the runs that died reading an arrival."""
        identity = f"{arrival.path.relative_to(self.folder)!r} {arrival.size} {arrival.modified}"
        return self.folder / (_READING + hashlib.sha256(identity.encode()).hexdigest()[:16])

    def _files(self, folder: Path) -> Iterator[Path]:
        for path in folder.iterdir():
            if _NOT_A_TABLE.fullmatch(path.name):
                continue
            if path.is_file():
                yield path
            elif path.is_dir() and not (folder == self.folder and path.name in (ARCHIVE, REFUSED)):
                try:
                    yield from self._files_below(path)
                except OSError as error:
                    self.unread[path] = f"cannot be read ({error.strerror or 'no permission'})"

    def _files_below(self, folder: Path) -> Iterator[Path]:
        if folder.is_symlink():
            self.unread[folder] = "is a link, which is not followed"
        elif folder.name not in (ARCHIVE, REFUSED):
            yield from self._files(folder)
        elif any(folder.iterdir()):
            self.unread[folder] = "is not read, since its name says that it holds old files"


def _free_name(folder: Path, path: Path) -> Path:
    # Cut short, so that a number and the ending for its problems still make a legal name.
    stem = os.fsencode(path.stem)[:200].decode(errors="ignore")
    names = (f"{stem}{f'-{n}' if n > 1 else ''}{path.suffix[:10]}" for n in count(1))
    return next(folder / name for name in names if not (folder / name).exists())


def _open_for_writing(paths: Sequence[Path]) -> set[Path]:
    """Return the files that some process has open for writing, as far as the system tells."""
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
