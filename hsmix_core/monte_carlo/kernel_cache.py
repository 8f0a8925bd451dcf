"""Compiled kernels on disk. Where Numba's private parts are not as sealed_cache.py expects, they stay in memory."""

import threading
import warnings
from typing import Any

import numba

_thread = threading.local()
_has_warned = False


def has_stored() -> bool:
    """Whether this thread has compiled a kernel that a new process would find on disk."""
    return getattr(_thread, "has_stored", False)


def _warn_once(cause: Exception) -> None:
    global _has_warned
    if not _has_warned:
        _has_warned = True
        warnings.warn(
            f"hsmix cannot keep compiled code on disk with Numba {numba.__version__} ({cause!r}). "
            "The results are the same, but each process compiles the samplers anew.",
            stacklevel=1,
        )


class _Guarded:
    """A kernel's cache, whose failure costs only a compilation."""

    def __init__(self, cache: Any) -> None:
        self._cache = cache

    def __getattr__(self, name: str) -> Any:
        return getattr(self._cache, name)

    def load_overload(self, *arguments: Any, **keywords: Any) -> Any:
        try:
            return self._cache.load_overload(*arguments, **keywords)
        except Exception as cause:  # changed private parts can raise anything
            _warn_once(cause)
            return None

    def save_overload(self, *arguments: Any, **keywords: Any) -> None:
        try:
            self._cache.save_overload(*arguments, **keywords)
        except OSError:  # a full or read-only disk
            return
        except Exception as cause:
            _warn_once(cause)
        else:
            _thread.has_stored = True


def keep_on_disk(compiled: Any) -> None:
    """Give a Numba function the cache."""
    try:
        from . import sealed_cache  # here, since even importing it may fail

        cache = sealed_cache.SealedCache(compiled.py_func)
        sealed_cache.replace_cache(compiled, _Guarded(cache))
    except RuntimeError:  # there is no source file to key it on
        return
    except Exception as cause:
        _warn_once(cause)
