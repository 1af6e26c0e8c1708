"""Keeps compiled kernels on disk. Whatever goes wrong here costs only a compilation.

Numba's own cache fails a solve over a damaged index or a full disk, hangs on Windows in a folder
that it cannot write to, and misses changes to a kernel's helpers and constants.
"""

import hashlib
import os
import pickle
import re
import sys
import uuid
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import numba
from numba.core.caching import NullCache
from numba.core.compiler import CompileResult
from numba.core.serialize import dumps
from platformdirs import user_cache_path

_ABOVE_PACKAGE = Path(__file__).parents[3]
_CHECKSUM_BYTES = hashlib.sha256().digest_size


def cache_folders() -> list[Path]:
    """Kernels are read from any of these, and written to the first that takes them."""
    if chosen := os.environ.get("NUMBA_CACHE_DIR"):
        return [Path(chosen) / "robocell"]
    return [Path(__file__).parent / "__pycache__", user_cache_path("robocell", appauthor=False)]


class KernelCache(NullCache):
    """One checksummed file for each signature, so there is no index for two processes to spoil."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self._name = f"{function.__name__}-{_short_hash(function.__module__)}"
        self._version = _short_hash(_sources_behind(function.__module__))

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        target_context.refresh()
        for folder in cache_folders():
            with suppress(Exception):
                content = (folder / self._filename(sig, target_context.codegen())).read_bytes()
                checksum, payload = content[:_CHECKSUM_BYTES], content[_CHECKSUM_BYTES:]
                if checksum == hashlib.sha256(payload).digest():
                    return CompileResult._rebuild(target_context, *pickle.loads(payload))
        return None

    def save_overload(self, sig: Any, cres: Any) -> None:
        # Addresses in this process's memory would mean nothing to the next.
        for folder in [] if cres.library.has_dynamic_globals else cache_folders():
            with suppress(Exception):
                payload = dumps(cres._reduce())
                self._write(folder / self._filename(sig, cres.codegen), payload)
                return

    def _filename(self, signature: Any, codegen: Any) -> str:
        build = (str(signature), codegen.magic_tuple(), numba.__version__, sys.version)
        return f"{self._name}-{self._version}-{_short_hash(build)}.kernel"

    def _write(self, path: Path, payload: bytes) -> None:
        path.parent.mkdir(parents=True, exist_ok=True)
        draft = path.with_name(f"{uuid.uuid4().hex[:12]}.draft")
        try:
            draft.write_bytes(hashlib.sha256(payload).digest() + payload)
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)
        for old in path.parent.glob(f"{self._name}-*.kernel"):
            if self._version not in old.name:
                old.unlink(missing_ok=True)


def _short_hash(value: object) -> str:
    return hashlib.sha256(repr(value).encode()).hexdigest()[:10]


@cache
def _sources_behind(module: str) -> list[tuple[str, str]]:
    """The module's source, and that of all it imports from robocell, directly or not."""
    sources: dict[str, str] = {}
    waiting = [module]
    while waiting:
        name = waiting.pop()
        path = _ABOVE_PACKAGE.joinpath(*name.split(".")).with_suffix(".py")
        if name not in sources and path.is_file():
            sources[name] = path.read_text("utf-8")
            for package, names in re.findall(r"from (robocell\S*) import (.*)", sources[name]):
                waiting += [package, *(f"{package}.{each}" for each in re.findall(r"\w+", names))]
    return sorted(sources.items())
