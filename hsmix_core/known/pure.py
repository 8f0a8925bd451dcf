"""The one-component fluid: its virial coefficients b_n, its freezing point and its equations of state."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cache
from typing import Any

import numpy as np
from numpy.polynomial import polynomial

from .. import checks
from ..checks import Array, InputError
from ..data import tables
from .geometry import triplet_virial

TABLES = ("modern", "2001")
EQUATIONS = ("pade", "CS", "pade2001", "kolafa")

# Bernard and Krauth (2011); Hoover and Ree (1968); Skoge, Donev, Stillinger and Torquato (2006).
FREEZING = {2: 0.700, 3: 0.494, 4: 0.31, 5: 0.19}
# Kolafa and Rottner (2006), to ρσ² = 0.9; Kolafa, Labík and Malijevský (2004).
FIT_ENDS = {2: 0.70686, 3: 0.534}


class PureVirials(dict[int, float]):
    """b_n by n, for one d and one table. b_0 only ever appears times zero."""

    def __init__(self, d: int, table: str, known: dict[int, float]) -> None:
        super().__init__({0: 0.0, 1: 1.0, **known})
        self.d, self.table = d, table

    def __missing__(self, n: int) -> float:
        held = f"it stops at n = {max(self)}" if len(self) > 2 else "it stops at d = 5"
        raise InputError(f"table = {self.table!r} has no b_{n} for d = {self.d}: {held}, and 'modern' goes on")


@cache
def pure_virials(d: int, table: str) -> PureVirials:
    if d == 1:
        return PureVirials(d, table, dict.fromkeys(range(2, checks.MAX_ORDER + 1), 1.0))
    known = {int(row["n"]): float(row["b_n"]) for row in tables.rows(f"pure_virial_{table}.csv") if int(row["d"]) == d}
    return PureVirials(d, table, known)


@cache
def pure_virial_error(d: int, n: int) -> float:
    """The standard error of the modern b_n."""
    listed = (row for row in tables.rows("pure_virial_modern.csv") if (int(row["d"]), int(row["n"])) == (d, n))
    return next((float(row["error"]) for row in listed), 0.0)


@cache
def exact_b2_b3(d: int) -> tuple[float, float]:
    return 2.0 ** (d - 1), float(triplet_virial(d, 1.0, 1.0, 1.0))


class PureFluid(ABC):
    """An equation of state Z_s(η), in forms that keep their digits. Arguments may be complex."""

    end = 1.0  # the η up to which it holds

    @abstractmethod
    def excess(self, eta: Array) -> Array:
        """Z_s(η) − 1."""

    @abstractmethod
    def excess_and_slope(self, start: Array, end: Array) -> tuple[Array, Array]:
        """Z_s(start) − 1, and [Z_s(end) − Z_s(start)] / (end − start) however close the two are."""


def contact_value(d: int, eta: Array, pure: PureFluid) -> Array:
    """g_s = (Z_s − 1)/(2^(d−1) η), as a slope so that it keeps its digits down to η = 0."""
    return pure.excess_and_slope(np.zeros_like(eta), eta)[1] / 2 ** (d - 1)


def horner(coefficients: Sequence[Any] | Array, x: Array) -> Any:
    value = coefficients[-1]
    for coefficient in coefficients[-2::-1]:
        value = value * x + coefficient
    return value


def _divided(coefficients: Sequence[float] | Array, start: Array, end: Array) -> tuple[Any, Any]:
    """A polynomial at `start`, and its divided difference from there to `end`, with no subtraction."""
    value: Any = coefficients[-1]
    slope: Any = 0.0
    for coefficient in coefficients[-2::-1]:
        slope = slope * end + value
        value = value * start + coefficient
    return value, slope


class RationalFluid(PureFluid):
    """Z_s = 1 + η top(η) / [bottom(η) (1 − η)^d]."""

    def __init__(self, d: int, top: Sequence[float], bottom: Sequence[float]) -> None:
        self.d, self.top, self.bottom = d, list(top), list(bottom)

    def excess(self, eta: Array) -> Array:
        return eta * horner(self.top, eta) / (horner(self.bottom, eta) * (1 - eta) ** self.d)

    def excess_and_slope(self, start: Array, end: Array) -> tuple[Array, Array]:
        top, top_slope = _divided([0.0, *self.top], start, end)
        bottom, bottom_slope = _divided(self.bottom, start, end)
        free, free_at_end = 1 - start, 1 - end
        pole_slope = _divided([0.0] * self.d + [1.0], free, free_at_end)[1]
        pole, bottom_at_end = free**self.d, bottom + bottom_slope * (end - start)
        excess = top / (bottom * pole)
        below_slope = bottom_slope * pole - bottom_at_end * pole_slope
        return excess, (top_slope - excess * below_slope) / (bottom_at_end * free_at_end**self.d)


class FittedFluid(PureFluid):
    """Z_s = Σ c_p y^p with y = η/(1 − η), fitted to simulations. Its high powers ruin it soon after its end."""

    def __init__(self, d: int) -> None:
        rows = [row for row in tables.rows("pure_fluid_fits.csv") if int(row["d"]) == d]
        self.d, self.end = d, FIT_ENDS[d]
        self.terms = {int(row["power"]): float(row["coefficient"]) for row in rows if row["power"] != "0"}

    def _ratio(self, eta: Array) -> Array:
        if (beyond := np.asarray(eta).real.max(initial=0)) > self.end + 1e-12:
            checks.refuse("eta", beyond, f"at most {self.end} in d = {self.d}, where the fit of pure = 'kolafa' ends")
        return eta / (1 - eta)

    def excess(self, eta: Array) -> Array:
        y, powers = self._ratio(eta), sorted(self.terms, reverse=True)
        value: Any = 0.0
        for power, lower in zip(powers, [*powers[1:], 0], strict=True):  # Horner's rule, over the gaps
            value = (value + self.terms[power]) * (y if power == lower + 1 else y ** (power - lower))
        return value

    def excess_and_slope(self, start: Array, end: Array) -> tuple[Array, Array]:
        coefficients = [self.terms.get(power, 0.0) for power in range(max(self.terms) + 1)]
        excess, slope = _divided(coefficients, self._ratio(start), self._ratio(end))
        return excess, slope / ((1 - start) * (1 - end))


class SharedFluid(PureFluid):
    """A fluid that remembers its last value, for several models that ask for it at the same η."""

    def __init__(self, fluid: PureFluid) -> None:
        self.fluid, self.end = fluid, fluid.end
        self.last: tuple[Array, Array] | None = None

    def excess(self, eta: Array) -> Array:
        if self.last is None or self.last[0] is not eta:
            self.last = eta, self.fluid.excess(eta)
        return self.last[1]

    def excess_and_slope(self, start: Array, end: Array) -> tuple[Array, Array]:
        return self.fluid.excess_and_slope(start, end)


class GivenFluid(PureFluid):
    """The user's Z_s(η). It is only ever called with real numbers in [0, 1)."""

    NODES = (1 - np.cos(np.linspace(0, np.pi, 7))) / 2
    FIT = np.linalg.inv(polynomial.polyvander(NODES, 6))

    def __init__(self, function: Callable[[Any], Any]) -> None:
        self.function = function
        try:
            at_zero = float(self._values(np.array(1e-9)))
        except (ValueError, ArithmeticError):  # a table may start higher up, which is enough for Z
            return
        if abs(at_zero - 1) > 1e-3:
            raise InputError(f"pure must be Z, which is 1 at eta = 0, and it gives {at_zero:.3g} there")

    def _values(self, eta: Array) -> Array:
        try:
            values = np.broadcast_to(np.asarray(self.function(eta), float), eta.shape)
        except (TypeError, ValueError):  # a function of one number at a time
            values = np.array([self.function(one) for one in eta.ravel().tolist()], float).reshape(eta.shape)
        if not np.isfinite(values).all():
            raise InputError(f"pure must return finite numbers, and does not at eta = {eta[~np.isfinite(values)][0]}")
        return values

    def _local_slope(self, start: Array, end: Array) -> tuple[Array, Array]:
        """The slope of a polynomial through seven nearby values, and where that can be used."""
        high = np.maximum(start.real, end.real)
        width = 0.005 * (1 - high)
        low = np.maximum(high - width, 0)  # below η, since the function may end just above it
        values = self._values(low[..., None] + width[..., None] * self.NODES)
        coefficients = np.moveaxis((values - values[..., :1]) @ self.FIT.T, -1, 0)
        _, slope = _divided(coefficients, (start - low) / width, (end - low) / width)
        return slope / width, np.abs(end.real - start.real) <= width

    def excess(self, eta: Array) -> Array:
        real = np.asarray(eta.real)
        excess = self._values(real) - 1
        return excess + 1j * eta.imag * self._local_slope(real, real)[0] if np.iscomplexobj(eta) else excess

    def excess_and_slope(self, start: Array, end: Array) -> tuple[Array, Array]:
        (slope, close), excess = self._local_slope(*np.broadcast_arrays(start, end)), self.excess(start)
        return excess, np.where(close, slope, (self.excess(end) - excess) / np.where(close, 1, end - start))


def _rescaled_pade(d: int, b: PureVirials, above: int, below: int) -> RationalFluid:
    """The [above/below] Padé approximant of (1 − η)^d Z_s, solved in exact arithmetic."""
    pole = [Fraction((-1) ** k * math.comb(d, k)) for k in range(d + 1)]
    series = np.convolve(np.array([Fraction(b[n + 1]) for n in range(above + below + 1)]), np.array(pole))
    rows = np.array([[series[k - j] for j in [*range(1, below + 1), 0]] for k in range(above + 1, above + below + 1)])
    for pivot in range(below):  # Gauss-Jordan
        rows[pivot] /= rows[pivot, pivot]
        for other in set(range(below)) - {pivot}:
            rows[other] -= rows[other, pivot] * rows[pivot]
    bottom = np.array([Fraction(1), *-rows[:, -1]])
    top = polynomial.polysub(np.convolve(series, bottom)[: above + 1], np.convolve(bottom, np.array(pole)))
    return RationalFluid(d, top[1:].astype(float).tolist(), bottom.astype(float).tolist())


@cache
def _named_fluid(d: int, name: str) -> PureFluid:
    if name == "CS" or d == 1:  # Carnahan-Starling in any d, which is exact for rods
        b2, b3 = exact_b2_b3(d)
        return RationalFluid(d, [b2, b3 - d * b2], [1.0])
    if name == "pade":  # the orders that have no false pole in 0 < η < 1
        return _rescaled_pade(d, pure_virials(d, "modern"), 4, 4 if d <= 6 else 3)
    if name == "kolafa":
        if d not in FIT_ENDS:
            raise InputError(f"pure = 'kolafa' exists for discs and spheres only, not d = {d}: use 'pade'")
        return FittedFluid(d)
    if d > 3:
        raise InputError(f"pure = 'pade2001' needs b_7, which the 2001 table has for d <= 3 only, not d = {d}")
    return _rescaled_pade(d, pure_virials(d, "2001"), 3, 3)


def pure_fluid(d: int, pure: str | Callable[[float], float]) -> PureFluid:
    if callable(pure):
        return GivenFluid(pure)
    return _named_fluid(d, checks.choice("pure", pure, EQUATIONS))
