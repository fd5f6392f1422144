"""Where compiled code is kept between runs, so that none is ever stale and damage is mended.

Numba's own cache sees only an edit of the function's own file, though its code holds whatever it
calls and every constant that it uses. And it raises on a file that it cannot read, for ever.
"""

import hashlib
import inspect
import re
import tempfile
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import llvmlite
import numba
import numpy as np
from numba.core.caching import FunctionCache
from numba.misc.appdirs import AppDirs

_IMPORT = re.compile(r"^ *from (planner[\w.]*) import (\([^)]*|.*)", re.MULTILINE)
_TOP = Path(__file__).parents[2]

# Why code could not be kept, each time that this process has found it so.
not_kept: list[str] = []


class _MendingCache(FunctionCache):
    """A fault of this cache costs a compilation, and never a plan."""

    def load_overload(self, signature: object, context: object) -> object:
        try:
            return super().load_overload(signature, context)
        except Exception:
            # With an empty index, the code that is compiled next takes the damaged file's place.
            with suppress(OSError):
                self.flush()
            return None

    def save_overload(self, signature: object, code: object) -> None:
        try:
            super().save_overload(signature, code)
        except Exception as error:
            not_kept.append(getattr(error, "strerror", None) or repr(error))


def keep_on_disk(dispatcher: Any, function: Callable[..., Any]) -> None:
    """Give a function that Numba will compile a cache, if there is anywhere to write one."""
    if (folder := _folder_for(Path(inspect.getfile(function)).parent)) is None:
        return
    settings: Any = numba.config
    usual, settings.CACHE_DIR = settings.CACHE_DIR, str(folder)
    try:
        # As `Dispatcher.enable_caching` does, with the cache that it would make.
        dispatcher._cache = _MendingCache(function)
    finally:
        settings.CACHE_DIR = usual


@cache
def _folder_for(package: Path) -> Path | None:
    """Choose the first place that can be written, and in it a folder for just this code."""
    chosen: str = getattr(numba.config, "CACHE_DIR", "")
    users: str = AppDirs("numba", appauthor=False).user_cache_dir
    name = f"planner-{_fingerprint(package)}"
    for place in filter(None, (chosen, str(package / "__pycache__"), users)):
        with suppress(OSError):
            (folder := Path(place, name)).mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=folder).close()
            return folder
    not_kept.append("no folder for it can be written")
    return None


def _fingerprint(package: Path) -> str:
    """Digest the compilers' versions, a package's compiled files, and all that those import."""
    waiting = [path for path in package.glob("*.py") if b"solvers.compiled" in path.read_bytes()]
    sources: dict[Path, str] = {}
    while waiting:
        if (path := waiting.pop()) not in sources:
            sources[path] = path.read_text("utf-8")
            waiting += _imported_by(sources[path])
    versions = numba.__version__, llvmlite.__version__, np.__version__
    texts = (*versions, *(sources[path] for path in sorted(sources)))
    return hashlib.sha256("\0".join(texts).encode()).hexdigest()[:16]


def _imported_by(source: str) -> list[Path]:
    """List the files of the planner's that a module imports from, or imports whole."""
    found = []
    for module, names in _IMPORT.findall(source):
        stem = _TOP.joinpath(*module.split("."))
        found += [stem.with_suffix(".py"), stem / "__init__.py"]
        found += [stem / f"{name}.py" for name in re.findall(r"\w+", names)]
    return [path for path in found if path.is_file()]
