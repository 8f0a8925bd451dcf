"""Input, validated and converted once. Every message names the argument, its value and what is allowed."""

import math
import reprlib
from collections.abc import Callable, Iterable, Sequence
from typing import Any, NoReturn

import numpy as np
from numpy.typing import NDArray

from .conversion import UnitError, as_array, measure_of, shared_unit

__all__ = [
    "ALPHA_RANGE",
    "MAX_DIMENSION",
    "MAX_ORDER",
    "Array",
    "InputError",
    "choice",
    "dimension",
    "family",
    "integer",
    "number",
    "refuse",
]

Array = NDArray[Any]
Numbers = Array | Sequence[float] | Sequence[Sequence[float]]

MAX_DIMENSION = 8
MAX_ORDER = 10
ALPHA_RANGE = (0.001, 1000.0)
MAX_SEED = 2**63 - 1
_ROUNDINGS = 4  # a value this many last places beyond a limit is taken to be at it
_WHOLE_TOLERANCE = 1e-12  # a float this close to a whole number is taken to be that number


class InputError(ValueError):
    """What every refusal raises. Its message names the argument, its value and what is allowed.

    It is a ValueError. Any other ValueError from hsmix is a fault of hsmix.

    Examples
    --------
    >>> import hsmix_core as hs
    >>> try:
    ...     hs.Mixture.binary(alpha=0.5, x1=25)
    ... except hs.InputError as error:
    ...     print(error)
    x1 = 25 is not allowed: it must be a number from 0 to 1
    """


def refuse(name: str, value: object, allowed: str) -> NoReturn:
    shown = value.item() if isinstance(value, np.generic) else value
    raise InputError(f"{name} = {' '.join(reprlib.repr(shown).split())} is not allowed: it must be {allowed}")


def _array(name: str, value: Any, allowed: str, unit: Any = None, flatten_entries: bool = False) -> Array:
    try:
        return as_array(value, unit, flatten_entries)
    except UnitError as error:
        wanted = f"a pure number, and it has the unit {error}" if unit is None else f"all in units like {unit}"
        refuse(name, value, wanted)
    except TypeError:
        refuse(name, value, f"{allowed}, and not masked" if np.ma.is_masked(value) else allowed)


def _within(name: str, array: Array, low: float, high: float, allowed: str) -> Array:
    values = array.astype(float, copy=False)
    if ((values >= low) & (values <= high)).all():
        return values
    rounding = _ROUNDINGS * float(np.finfo(np.float32 if array.dtype == np.float32 else float).eps)
    # A limit of 0 has no last place of its own, so it takes that of 1, or of `high` if that is smaller.
    slack_below = rounding * (abs(low) if low != 0 else min(high, 1))
    slack_above = rounding * high
    inside = (values >= low - slack_below) & (values <= high + slack_above)
    if not inside.all():
        refuse(name, values[~inside].flat[0], allowed)
    return np.asarray(values.clip(low, high))


def numbers(name: str, value: Any, low: float, high: float, allowed: str | None = None) -> Array:
    """`value` as a float array of any shape, with every entry in [low, high]."""
    if type(value) is float and low <= value <= high:
        return np.asarray(value)
    allowed = allowed or f"a number from {low:g} to {high:g}"
    return _within(name, _array(name, value, allowed), low, high, allowed)


def listed(name: str, value: Any, low: float, high: float, any_unit: bool = False) -> Array:
    """One or more numbers in a row. With `any_unit` they may have a unit, and all are given in that of the first."""
    if type(value) is tuple and len(value) == 2 and all(type(each) is float and low <= each <= high for each in value):
        return np.array(value)  # every move of a slider makes a binary mixture
    allowed = f"a number from {low:g} to {high:g}"
    array = _array(name, value, allowed, shared_unit(value) if any_unit else None, flatten_entries=True)
    if array.ndim != 1 or array.size == 0:
        refuse(name, value, "a list of one or more numbers")
    return _within(name, array, low, high, allowed)


def amounts_by(amounts: Any, by: str, d: int) -> None:
    """Refuse amounts whose unit says that they are not `by` number or volume. A disc's volume is its area."""
    measure = measure_of(amounts)
    if measure == "area" and d != 2:
        refuse("amounts", amounts, "by number or by volume, and its unit is that of an area")
    needed = "number" if measure == "number" else "volume"
    if measure is not None and by != needed:
        proviso = ", if all sizes have one density" if measure == "mass" else ""
        refuse("by", by, f"{needed!r} for amounts in {shared_unit(amounts)}{proviso}")


def number(name: str, value: Any, low: float, high: float, allowed: str | None = None) -> float:
    """One number, which may come in an array, as it does from SciPy's solvers."""
    if type(value) in (float, int) and low <= value <= high:
        return float(value)
    allowed = allowed or f"a number from {low:g} to {high:g}"
    if type(value) is int:  # it is out of range, and the message shows it as given
        refuse(name, value, allowed)
    array = _array(name, value, allowed)
    if array.size != 1:
        refuse(name, value, allowed)
    return float(_within(name, array, low, high, allowed).item())


def integer(name: str, value: Any, low: int, high: int) -> int:
    if type(value) is int and low <= value <= high:
        return value
    allowed = f"a whole number from {low:,} to {high:,}"
    array = _array(name, value, allowed)
    if array.size != 1 or not math.isfinite(array.item()):
        refuse(name, value, allowed)
    given = array.item()
    nearest: int = round(given)
    is_whole = abs(given - nearest) <= _WHOLE_TOLERANCE
    is_in_range = low <= nearest <= high
    if not (is_whole and is_in_range):
        refuse(name, value, allowed)
    return nearest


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
    allowed = "a number with 0 <= eta < 1"
    etas = numbers("eta", eta, 0, 1, allowed)
    if (etas == 1).any():
        refuse("eta", 1.0, allowed)
    return etas


def seed(value: object) -> int:
    return integer("seed", value, 0, MAX_SEED)


def pointwise(compute: Callable[[Any], Array], points: Any) -> float | Array:
    """`compute(points)` as a float if it is one number. Masked points are not computed, and stay masked."""
    inner = getattr(points, "magnitude", points)  # a quantity may hold the masked array
    if not isinstance(inner, np.ma.MaskedArray):
        values = compute(points)
        return float(values) if np.ndim(values) == 0 else values
    kept = ~np.ma.getmaskarray(inner)
    # A masked scalar is computed as a row of one point or of none, and `[()]` makes it a scalar again.
    values = compute(points[kept] if inner.ndim else inner.compressed())
    whole = np.ma.masked_array(np.full(inner.shape + values.shape[1:], np.nan), mask=True)
    whole[kept] = values
    return whole if whole.ndim else whole[()]
