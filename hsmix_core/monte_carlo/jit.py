"""The one way in which kernels are compiled."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

from .kernel_cache import keep_on_disk

Function = TypeVar("Function", bound=Callable[..., Any])


def kernel(function: Function) -> Function:
    """Compile a serial kernel that releases the GIL, so that threads can run it side by side.

    Numba's own `parallel=True` is not safe under a forking, threaded server.
    """
    compiled = numba.njit(nogil=True, error_model="numpy")(function)
    keep_on_disk(compiled)
    return cast(Function, compiled)


def inlined(function: Function) -> Function:
    """Compile a piece of a kernel into its caller."""
    return cast(Function, numba.njit(inline="always", error_model="numpy")(function))


def axes_of(d: int) -> tuple[int, ...]:
    """Kernels take d as the length of a tuple, which Numba knows when it compiles, and unrolls."""
    return tuple(range(d))
