"""How kernels are compiled and cached."""

import hashlib
import re
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

from numba import njit

Function = TypeVar("Function", bound=Callable[..., Any])

_ABOVE_PACKAGE = Path(__file__).parents[3]
# Kernels get every array from their caller, so reference counting would only cost time.
_OPTIONS: dict[str, Any] = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}
_HELPER_OPTIONS: dict[str, Any] = _OPTIONS | {"no_cpython_wrapper": True}


def kernel(function: Function) -> Function:
    """Compiles a function that Python calls."""
    # Numba's cache notices changes to a function's own file, but not to the files of its helpers
    # and constants. The cache is found by this name, so a change to any of them starts a new one.
    function.__qualname__ += f"_{_digest(function.__module__)}"
    return cast(Function, njit(cache=True, nogil=True, **_OPTIONS)(function))


def helper(function: Function) -> Function:
    """Compiles a function into each kernel that calls it."""
    return cast(Function, njit(forceinline=True, **_HELPER_OPTIONS)(function))


def subroutine(function: Function) -> Function:
    """A helper that is called from many places or seldom, and so is not worth copying in."""
    return cast(Function, njit(**_HELPER_OPTIONS)(function))


@cache
def _digest(module: str) -> str:
    """Of the module's source, and of all that it imports from robocell."""
    sources: dict[str, str] = {}
    waiting = [module]
    while waiting:
        name = waiting.pop()
        path = _ABOVE_PACKAGE.joinpath(*name.split(".")).with_suffix(".py")
        if name not in sources and path.is_file():
            sources[name] = path.read_text("utf-8")
            for package, names in re.findall(r"from (robocell\S*) import (.*)", sources[name]):
                waiting += [package, *(f"{package}.{each}" for each in re.findall(r"\w+", names))]
    return hashlib.sha256(repr(sorted(sources.items())).encode()).hexdigest()[:8]
