"""Numba's cache, made safe. This file holds all use of Numba's private parts, and kernel_cache.py guards it.

Numba's own cache is keyed on the kernel's file alone and outlives an upgrade, so constants and inlined
code from other files go stale. It also raises where a file is damaged or the disk is full.
"""

import hashlib
import pickle
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

from numba.core import caching, serialize


@cache
def _core_digest() -> bytes:
    sources = sorted(Path(__file__).parents[1].rglob("*.py"))
    return hashlib.sha256(b"\0".join(path.read_bytes() for path in sources if path.is_file())).digest()


def _seal(key: object, code: bytes) -> bytes:
    return hashlib.sha256(_core_digest() + repr(key).encode() + code).digest()


class _SealedFiles(caching.IndexDataCacheFile):
    """A kernel's files, in which each entry carries a hash of the core, its key and itself.

    Numba keeps an index file for each kernel, which maps each key to a numbered file of compiled code. It writes
    the index first, so after a failed write the index points at whatever older code had that number.
    """

    def _load_index(self) -> dict[object, str]:
        try:
            return dict(super()._load_index())
        except Exception:  # a damaged pickle can raise anything
            return {}

    def save(self, key: object, data: object) -> None:
        code = serialize.dumps(data)
        super().save(key, (_seal(key, code), code))

    def load(self, key: object) -> Any:
        try:
            seal, code = super().load(key)
            return pickle.loads(code) if seal == _seal(key, code) else None
        except Exception:  # missing or damaged
            return None


class _ReadOnlyLocator(caching.InTreeCacheLocator):
    def ensure_cache_path(self) -> None:
        """Kernels that were prepared when an image was built need no writable folder."""


class _Storage(caching.CompileResultCacheImpl):
    """Numba's choice of a folder, with the one beside the source as a last resort even if it is read-only."""

    _locator_classes = (*caching.CompileResultCacheImpl._locator_classes, _ReadOnlyLocator)  # type: ignore[assignment]


class SealedCache(caching.FunctionCache):
    """One kernel's cache. It writes to Numba's folder, and reads from that and then from the one beside the source."""

    _impl_class = _Storage

    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function)
        # Were Numba to keep its files under another name, it would go past the seals, and could load stale code.
        if not isinstance(self._cache_file, caching.IndexDataCacheFile):
            raise TypeError("a cache has other files")
        name = self._impl.filename_base
        beside_source = Path(function.__code__.co_filename).parent / "__pycache__"
        self._writable = _SealedFiles(self._cache_path, name, _core_digest())
        self._prepared = _SealedFiles(str(beside_source), name, _core_digest())  # filled when an image is built
        self._cache_file = self._writable

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        for files in (self._writable, self._prepared):
            self._cache_file = files
            compiled = super().load_overload(sig, target_context)
            if compiled is not None:
                return compiled
        return None

    def save_overload(self, sig: Any, data: Any) -> None:
        self._cache_file = self._writable
        super().save_overload(sig, data)


def replace_cache(compiled: Any, new_cache: object) -> None:
    """Give a Numba function another cache than the one that it has."""
    if not isinstance(compiled._cache, caching.NullCache):
        raise TypeError("a kernel has another kind of cache")
    compiled._cache = new_cache
