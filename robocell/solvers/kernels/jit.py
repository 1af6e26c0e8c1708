"""How kernels are compiled."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

from numba import njit, types

from robocell.solvers.kernels.cache import KernelCache

Function = TypeVar("Function", bound=Callable[..., Any])

# Kernels get every array from their caller, so reference counting would only cost time.
_OPTIONS: dict[str, Any] = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}


def kernel(function: Function) -> Function:
    """Compiles a function that Python calls."""
    compiled: Any = njit(nogil=True, **_OPTIONS)(function)
    compiled._cache = KernelCache(function)
    return cast(Function, compiled)


def helper(function: Function) -> Function:
    """Compiles a function into each kernel that calls it."""
    return _inner(function, forceinline=True)


def subroutine(function: Function) -> Function:
    """A helper that is called from many places or seldom, and so is not worth copying in."""
    return _inner(function)


def _inner(function: Function, **options: Any) -> Function:
    options |= _OPTIONS | {"no_cpython_wrapper": True}
    compiled: Any = njit(**options)(function)
    template = compiled.get_call_template
    # Otherwise Numba compiles it once more for each constant and each width of whole number.
    compiled.get_call_template = lambda args, kws: template(tuple(map(_plain, args)), kws)
    return cast(Function, compiled)


def _plain(kind: Any) -> Any:
    kind = types.unliteral(kind)
    return types.int64 if kind == types.int32 else kind
