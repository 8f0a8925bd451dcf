"""Validation at the public edge. Every message names the argument, its value and what is allowed."""

import math
import reprlib
from collections.abc import Iterable
from numbers import Real
from typing import Any, NoReturn

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]

MAX_DIMENSION = 8
MAX_ORDER = 10
ALPHA_RANGE = (0.001, 1000.0)
MAX_SEED = 2**63 - 1


class InputError(ValueError):
    """The caller's input is at fault. Any other ValueError is a fault of ours."""


def refuse(name: str, value: object, allowed: str) -> NoReturn:
    shown = value.item() if isinstance(value, np.generic) else value
    raise InputError(f"{name} = {reprlib.repr(shown)} is not allowed: it must be {allowed}")


def _is_within(value: Any, low: float, high: float) -> bool:
    return isinstance(value, float | int | Real) and not isinstance(value, bool) and low <= value <= high  # type: ignore[operator]


def integer(name: str, value: Any, low: int, high: int) -> int:
    if not _is_within(value, low, high) or value != int(value):
        refuse(name, value, f"a whole number from {low:,} to {high:,}")
    return int(value)


def number(name: str, value: Any, low: float, high: float) -> float:
    value = value[()] if isinstance(value, np.ndarray) else value
    if not _is_within(value, low, high):
        refuse(name, value, f"a number from {low:g} to {high:g}")
    return float(value)


def numbers(name: str, value: Any, low: float, high: float, allowed: str | None = None) -> Array:
    """`value` as a float array of any shape, with every entry in [low, high]."""
    if type(value) is float and low <= value <= high:
        return np.asarray(value)
    allowed = allowed or f"a number from {low:g} to {high:g}"
    try:
        array = np.asarray(value)
    except ValueError:
        refuse(name, value, allowed)
    if array.dtype.kind not in "fiu" and not all(_is_within(each, low, high) for each in array.flat):
        refuse(name, value, allowed)
    array = array.astype(float, copy=False)
    inside = (array >= low) & (array <= high)
    if not inside.all():
        refuse(name, array[~inside].flat[0], allowed)
    return array


def choice(name: str, value: object, options: Iterable[str]) -> str:
    """The option that `value` spells, in any letter case."""
    for option in options:
        if str(value).lower() == option.lower():
            return option
    refuse(name, value, "one of " + ", ".join(options))


def dimension(d: object) -> int:
    return integer("d", d, 1, MAX_DIMENSION)


def family(n1: object, n2: object, max_order: int = MAX_ORDER) -> tuple[int, int]:
    first, second = integer("n1", n1, 0, max_order), integer("n2", n2, 0, max_order)
    integer("n = n1 + n2", first + second, 2, max_order)
    return first, second


def size_ratios(alpha: object) -> Array:
    return numbers("alpha", alpha, *ALPHA_RANGE)


def packing_fractions(eta: object) -> Array:
    return numbers("eta", eta, 0, math.nextafter(1, 0), "a number with 0 <= eta < 1")


def seed(value: object) -> int:
    return integer("seed", value, 0, MAX_SEED)


def float_if_scalar(values: Array) -> Any:
    return float(values) if np.ndim(values) == 0 else values
