"""Keeping a server's processes small."""

import ctypes
import sys

from hsmix_core.monte_carlo import limit_table_cache

TABLE_MEGABYTES = 20  # for the samplers in each process: the tables of a few integrals
_M_ARENA_MAX = -8  # from glibc's malloc.h: the option of `mallopt` that limits the number of heaps


def _load_glibc() -> ctypes.CDLL | None:
    """This process's C library if it is glibc, which is known by its `malloc_trim`, and otherwise None."""
    if sys.platform != "linux":
        return None
    libc = ctypes.CDLL(None)
    return libc if hasattr(libc, "malloc_trim") else None


_glibc = _load_glibc()


def keep_small() -> None:
    """Limit the samplers' cache of tables, and have all threads share one heap.

    By itself glibc gives each thread a heap of its own, and each heap stays as large as it ever was.
    """
    limit_table_cache(TABLE_MEGABYTES)
    if _glibc:
        _glibc.mallopt(_M_ARENA_MAX, 1)


def give_back() -> None:
    """Return to the system what heavy work has freed."""
    if _glibc:
        _glibc.malloc_trim(0)
