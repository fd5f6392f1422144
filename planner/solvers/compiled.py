"""Numba's compiler, with its machine code kept on disk between runs."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
import numpy as np

from planner.model.arrays import Ints
from planner.solvers.compiled_cache import keep_on_disk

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
    """Compile with Numba on the first call, and keep the code on disk where that can be done."""
    options: dict[str, Any] = {
        "error_model": "numpy",
        "nogil": True,
        "no_cfunc_wrapper": True,
        **more,
    }
    dispatcher = numba.njit(**options)(function)
    keep_on_disk(dispatcher, function)
    return cast(Function, dispatcher)
