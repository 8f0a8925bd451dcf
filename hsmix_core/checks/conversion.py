"""From the objects in which people hold numbers to plain arrays, without importing the libraries that made them."""

import re
from collections.abc import Iterator, Mapping, Set, ValuesView
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

_PURE_NUMBERS = {"": 1.0, "1": 1.0, "-": 1.0, "dimensionless": 1.0, "%": 0.01, "percent": 0.01}
_NOT_NUMBERS = (str, bytes, bool, np.bool_, complex, np.complexfloating, Mapping, Set)
_REAL_KINDS = "fiu"  # NumPy's codes for floats, integers and unsigned integers
_CONVERTING_METHODS = ("m_as", "to_value", "rescale")  # of pint, of astropy and unyt, and of quantities

_PREFIX = r"(?:[kdcmµμunp]|kilo|deci|centi|milli|micro|nano)?"
_PER = r"(?:\s*/.*|\s+\S+-[123])?"  # nothing, or a denominator such as "/mL" or " L-1"


class _Measure(NamedTuple):
    """How to tell that a unit measures number, volume, mass or area."""

    units: tuple[str, ...]  # a library's quantity must convert to one of these
    labels: tuple[str, ...]  # a unit that is mere text must match one of these patterns


_MEASURES = {
    "number": _Measure(
        units=("mol", "mol/m**3", "mol/kg", "1/m**3", "1/m**2"),
        labels=(
            rf"{_PREFIX}(?:mol|moles?|molar|M){_PER}",  # mmol/L, µM
            rf"(?:counts?|particles|#){_PER}",  # counts, particles/mL
            r"1\s*/.*",  # 1/cm3
        ),
    ),
    "volume": _Measure(
        units=("m**3",),
        labels=(
            rf"{_PREFIX}(?:l|L|litres?|liters?){_PER}",  # mL, µL/L
            rf"{_PREFIX}m(?:3|\^3|\*\*3|³){_PER}",  # cm3, µm³/mL
            r"cc",
            r"vol\.? ?%",  # vol%, vol. %
        ),
    ),
    "mass": _Measure(
        units=("kg", "kg/m**3"),
        labels=(
            rf"{_PREFIX}(?:g|grams?){_PER}",  # mg/mL
            r"wt\.? ?%",  # wt%, wt. %
        ),
    ),
    "area": _Measure(
        units=("m**2",),
        labels=(rf"{_PREFIX}m(?:2|\^2|\*\*2|²){_PER}",),  # nm², m2/g
    ),
}


class UnitError(TypeError):
    """The value has a unit that cannot be converted. The argument is that unit."""


def _is_from(library: str, value: Any) -> bool:
    """Whether the value's class comes from this library.

    Testing for an attribute would not do, since pandas offers a table's labels as attributes.
    """
    return any(kind.__module__.partition(".")[0] == library for kind in type(value).__mro__)


def _unit_of(value: Any) -> Any:
    """The unit of a pint, astropy, unyt or quantities object, the label on one of xarray or pandas, or None."""
    if not hasattr(value, "attrs"):
        return getattr(value, "units", getattr(value, "unit", None))
    held = value.data if _is_from("xarray", value) else None  # it may be a quantity
    return getattr(held, "units", value.attrs.get("units"))


def _in_label(value: Any, own: str, unit: Any) -> Any:
    """`value`, whose unit is the mere text `own`, in `unit`. Only pure numbers, such as per cents, are converted."""
    if own == unit:
        return value
    wanted = unit or ""
    if own not in _PURE_NUMBERS or wanted not in _PURE_NUMBERS:
        raise UnitError(own)
    return value * (_PURE_NUMBERS[own] / _PURE_NUMBERS[wanted])


def _magnitude(value: Any, unit: Any) -> Any:
    """`value` in `unit`, which is None for a pure number."""
    own = _unit_of(value)
    if hasattr(value, "attrs"):
        value = value.data if _is_from("xarray", value) else np.asarray(value)
    try:
        if isinstance(own, str):
            return _in_label(value, own, unit)
        method = next(name for name in _CONVERTING_METHODS if hasattr(value, name))
        magnitude = getattr(value, method)("" if unit is None else unit)
    except Exception:  # each library raises errors of its own
        raise UnitError(own) from None
    return getattr(magnitude, "magnitude", magnitude)


def _is_sequence(value: Any) -> bool:
    return isinstance(value, list | tuple | Iterator | ValuesView)


def _bearer(value: Any) -> Any:
    """What carries the unit: the value itself, or the first entry of a list that has no unit of its own."""
    if isinstance(value, list | tuple):
        is_listed = True
    else:  # a row of anything but plain real numbers may hold quantities
        is_listed = getattr(value, "ndim", 0) == 1 and value.dtype.kind not in _REAL_KINDS
    if _unit_of(value) is None and is_listed:
        return next(iter(value), None)
    return value


def shared_unit(value: Any) -> Any:
    return _unit_of(_bearer(value))


def _converts(value: Any, unit: str | None) -> bool:
    try:
        _magnitude(value, unit)
    except UnitError:
        return False
    return True


def measure_of(amounts: Any) -> str | None:
    """What the amounts' unit measures, as a key of `_MEASURES`, if it says."""
    bearer = _bearer(amounts)
    unit = _unit_of(bearer)
    if isinstance(unit, str):
        for name, measure in _MEASURES.items():
            if any(re.fullmatch(label, unit.strip()) for label in measure.labels):
                return name
        return None
    if unit is None or _converts(bearer, None):
        return None
    for name, measure in _MEASURES.items():
        if any(_converts(bearer, known_unit) for known_unit in measure.units):
            return name
    return None


def _entries(sequence: Any, unit: Any, flatten_entries: bool) -> list[Any]:
    """A sequence's entries in `unit`, as plain numbers or as arrays of one shape, or a TypeError."""
    entries = list(sequence)
    are_plain = set(map(type, entries)) <= {float, int, np.float64}
    if unit is None and are_plain:
        return entries
    arrays = [as_array(entry, unit) for entry in entries]
    if flatten_entries:
        arrays = [array.reshape(()) if array.size == 1 else array for array in arrays]
    if len({array.shape for array in arrays}) > 1:
        raise TypeError(sequence)
    return arrays


def as_array(value: Any, unit: Any = None, flatten_entries: bool = False) -> NDArray[Any]:
    """Real numbers in `unit`, or a TypeError. Single precision is kept, since it says how much was rounded.

    With `flatten_entries`, a list's one-element arrays count as numbers.
    """
    if isinstance(value, _NOT_NUMBERS) or np.ma.is_masked(value):
        raise TypeError(value)
    if _unit_of(value) is not None:
        return as_array(_magnitude(value, unit), None, flatten_entries)
    if _is_sequence(value):
        value = _entries(value, unit, flatten_entries)
        unit = None  # the entries are converted
    array = np.asarray(value)
    if array.dtype.kind == "O" and array.ndim:
        return as_array(array.tolist(), unit)
    if unit is not None:  # a bare number among quantities
        raise UnitError(unit)
    if array.dtype.kind == "O":  # Decimal, Fraction, a huge int, or the numbers of mpmath and SymPy
        try:
            return np.asarray(float(array.item()))
        except (ValueError, OverflowError):
            raise TypeError(value) from None
    if array.dtype.kind not in _REAL_KINDS:
        raise TypeError(value)
    return array
