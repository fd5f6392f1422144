"""The server's own temporary folder, which the system may clean and a killed server leaves."""

import shutil
import tempfile
import threading
import time
from contextlib import suppress
from pathlib import Path

from filelock import BaseFileLock, FileLock

_PREFIX, _LOCK = "planner-uploads-", "in-use.lock"
# A folder with no lock in it is an earlier version's, or one that is being made.
_UNLOCKED_SECONDS = 24 * 3600


class SpoolFolder:
    """Its server holds a lock in it, which the system frees however that server ends."""

    def __init__(self) -> None:
        self._lock: BaseFileLock | None = None
        self._turn = threading.Lock()
        _remove_those_left_behind()

    def path(self) -> Path:
        """Return the folder, after making one if there is none or it has been cleaned away."""
        with self._turn:
            if self._lock is None or not Path(self._lock.lock_file).parent.is_dir():
                Path(tempfile.gettempdir()).mkdir(parents=True, exist_ok=True)
                # Under a new name, since any user may have taken the old one by now.
                folder = Path(tempfile.mkdtemp(prefix=_PREFIX))
                self._lock = FileLock(folder / _LOCK, thread_local=False)
                self._lock.acquire()
            return Path(self._lock.lock_file).parent

    def remove(self) -> None:
        with self._turn:
            if self._lock:
                self._lock.release()
                shutil.rmtree(Path(self._lock.lock_file).parent, ignore_errors=True)


def _remove_those_left_behind() -> None:
    for folder in Path(tempfile.gettempdir()).glob(f"{_PREFIX}*"):
        # Another user's cannot be opened, and the lock of one that is in use times out.
        with suppress(OSError):
            if folder.is_symlink():
                continue
            if (folder / _LOCK).exists():
                with FileLock(folder / _LOCK, timeout=0):
                    pass
            elif time.time() - folder.stat().st_mtime < _UNLOCKED_SECONDS:
                continue
            shutil.rmtree(folder)
