"""One cache, bounded in bytes, for the samplers' large tables."""

import threading
from collections.abc import Callable
from contextlib import suppress
from functools import wraps
from typing import Any, Protocol, TypeVar, cast

from cachetools import LRUCache


class Sized(Protocol):
    @property
    def nbytes(self) -> int: ...


Maker = TypeVar("Maker", bound=Callable[..., Sized])

_lock = threading.Lock()
_tables: LRUCache[Any, Sized]


def limit_table_cache(megabytes: int) -> None:
    """Empty the cache, and set its size. A server gives it less than a computation does."""
    global _tables
    _tables = LRUCache(megabytes * 2**20, getsizeof=lambda table: table.nbytes)


def remembered(make: Maker) -> Maker:
    """Decorate a function so that the tables that it makes are kept in the cache, by its arguments."""

    @wraps(make)
    def lookup(*arguments: Any) -> Sized:
        with _lock:
            table = _tables.get((make, arguments))
        if table is None:
            table = make(*arguments)
            with _lock, suppress(ValueError):  # raised for a table that is larger than the whole cache
                _tables[make, arguments] = table
        return table

    return cast(Maker, lookup)


limit_table_cache(256)
