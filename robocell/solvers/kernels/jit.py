"""How kernels are compiled and cached."""

import hashlib
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

from numba import njit

Function = TypeVar("Function", bound=Callable[..., Any])

_SOURCES = b"".join(
    path.read_bytes() for path in sorted(Path(__file__).parents[1].glob("**/kernels/*.py"))
)
_DIGEST = hashlib.sha256(_SOURCES).hexdigest()[:8]
# Kernels get every array from their caller, so reference counting would only cost time.
_OPTIONS: dict[str, Any] = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}


def kernel(function: Function) -> Function:
    """Compiles a function that Python calls."""
    # Numba's cache notices changes to a function's own file, but not to its helpers' files.
    # The cache is found by this name, so any change to any kernel starts a new one.
    function.__qualname__ += f"_{_DIGEST}"
    return cast(Function, njit(cache=True, nogil=True, **_OPTIONS)(function))


def helper(function: Function) -> Function:
    """Compiles a function that only kernels call."""
    options: dict[str, Any] = _OPTIONS | {"no_cpython_wrapper": True}
    return cast(Function, njit(forceinline=True, **options)(function))
