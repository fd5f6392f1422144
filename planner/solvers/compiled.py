"""Numba's compiler, with its machine code kept on disk between runs."""

import hashlib
import inspect
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np

from planner.model.arrays import Ints

Function = TypeVar("Function", bound=Callable[..., Any])


def as_compiled(array: Ints) -> Ints:
    """Copy an array into the one type and layout for which the code has been compiled."""
    return np.array(array, np.int64, order="C")


def compiled(function: Function) -> Function:
    """Compile a function that only compiled code calls, which is quicker than an entry point."""
    return _compile(function, no_cpython_wrapper=True)


def in_place(function: Function) -> Function:
    """Compile a function that makes no array, and so need not count references to any.

    Counting them costs more than the work does, where tuples of arrays are passed for each cell.
    """
    return _compile(function, no_cpython_wrapper=True, _nrt=False)


def inlined(function: Function) -> Function:
    """Compile a function of the innermost loops. It may make no array, and counts no references."""
    return _compile(function, no_cpython_wrapper=True, forceinline=True, _nrt=False)


def entry_point(function: Function) -> Function:
    """Compile a function that Python calls."""
    return _compile(function)


def _compile(function: Function, **more: bool) -> Function:
    """Compile with Numba, and cache the code beside its source, in the user's cache or nowhere."""
    options: dict[str, Any] = {
        "error_model": "numpy",
        "nogil": True,
        "no_cfunc_wrapper": True,
        **more,
    }
    settings: Any = numba.config
    own = _cache_for(Path(inspect.getfile(function)).parent)
    usual, settings.CACHE_DIR = settings.CACHE_DIR, settings.CACHE_DIR or str(own)
    try:
        return cast(Function, numba.njit(cache=True, **options)(function))
    except RuntimeError:
        return cast(Function, numba.njit(**options)(function))
    finally:
        settings.CACHE_DIR = usual


@cache
def _cache_for(folder: Path) -> Path:
    """Name a cache for all compiled code in a folder, as Numba misses edits in other files."""
    sources = (path.read_bytes() for path in sorted(folder.glob("*.py")))
    used = (text for text in sources if b"solvers.compiled" in text or b"NamedTuple" in text)
    return folder / "__pycache__" / hashlib.sha256(b"".join(used)).hexdigest()[:16]
