"""Keeping a server's processes small."""

import ctypes
import sys

from hsmix_core.monte_carlo import limit_table_cache

TABLE_MEGABYTES = 20  # for the samplers in each process: one integral of order 7, and some smaller ones
_ARENA_MAX = -8  # an option of glibc's allocator

_libc = ctypes.CDLL(None) if sys.platform == "linux" else None


def keep_small() -> None:
    """By itself glibc gives each thread a heap of its own, and each heap stays as large as it ever was."""
    limit_table_cache(TABLE_MEGABYTES)
    if _libc and hasattr(_libc, "malloc_trim"):
        _libc.mallopt(_ARENA_MAX, 1)


def give_back() -> None:
    """Return to the system what heavy work has freed."""
    if _libc and hasattr(_libc, "malloc_trim"):
        _libc.malloc_trim(0)
