"""The one-component fluid: its virial coefficients b_n, its freezing point and its equations of state."""

import itertools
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
# The last estimate 0.32 for d = 4. The 0.31 here is our own limit, just below that.
FREEZING = {2: 0.700, 3: 0.494, 4: 0.31, 5: 0.19}
# Kolafa and Rottner (2006), to ρσ² = 0.9; Kolafa, Labík and Malijevský (2004).
FIT_ENDS = {2: 0.70686, 3: 0.534}
_END_ROUNDING = 1e-12  # an η this little past a fit's end is taken to be at it


class PureVirials(dict[int, float]):
    """b_n by n, for one d and one table. b_0 only ever appears times zero."""

    def __init__(self, d: int, table: str, known: dict[int, float]) -> None:
        super().__init__({0: 0.0, 1: 1.0, **known})
        self.d, self.table = d, table

    def __missing__(self, n: int) -> float:
        has_this_d = len(self) > 2  # b_0 and b_1 are always there
        limit = f"it stops at n = {max(self)}" if has_this_d else "it stops at d = 5"
        raise InputError(f"table = {self.table!r} has no b_{n} for d = {self.d}: {limit}, and 'modern' goes on")


@cache
def pure_virials(d: int, table: str) -> PureVirials:
    if d == 1:
        return PureVirials(d, table, dict.fromkeys(range(2, checks.MAX_ORDER + 1), 1.0))
    known = {int(row["n"]): float(row["b_n"]) for row in tables.rows(f"pure_virial_{table}.csv") if int(row["d"]) == d}
    return PureVirials(d, table, known)


@cache
def pure_virial_error(d: int, n: int) -> float:
    """The standard error of the modern b_n, or 0 if the table does not list it."""
    for row in tables.rows("pure_virial_modern.csv"):
        if int(row["d"]) == d and int(row["n"]) == n:
            return float(row["error"])
    return 0.0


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
    _, slope_from_zero = pure.excess_and_slope(np.zeros_like(eta), eta)
    return slope_from_zero / 2 ** (d - 1)


def horner(coefficients: Sequence[Any] | Array, x: Any) -> Any:
    """The polynomial with these coefficients, lowest first, at x."""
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
        # Each slope is a divided difference from start to end. They obey rules like those for derivatives.
        top, top_slope = _divided([0.0, *self.top], start, end)  # of η top(η)
        bottom, bottom_slope = _divided(self.bottom, start, end)
        bottom_at_end = bottom + bottom_slope * (end - start)

        free, free_at_end = 1 - start, 1 - end
        pole = free**self.d
        _, pole_slope = _divided([0.0] * self.d + [1.0], free, free_at_end)  # in 1 − η, so its sign is reversed

        excess = top / (bottom * pole)
        denominator_slope = bottom_slope * pole - bottom_at_end * pole_slope  # the product rule
        denominator_at_end = bottom_at_end * free_at_end**self.d
        return excess, (top_slope - excess * denominator_slope) / denominator_at_end  # the quotient rule


class FittedFluid(PureFluid):
    """Z_s = Σ c_p y^p with y = η/(1 − η), fitted to simulations. Its high powers ruin it soon after its end."""

    def __init__(self, d: int) -> None:
        rows = [row for row in tables.rows("pure_fluid_fits.csv") if int(row["d"]) == d]
        self.d, self.end = d, FIT_ENDS[d]
        self.terms = {int(row["power"]): float(row["coefficient"]) for row in rows if row["power"] != "0"}

    def _ratio(self, eta: Array) -> Array:
        """y = η/(1 − η). It refuses an η past the fit's end."""
        highest = np.asarray(eta).real.max(initial=0)
        if highest > self.end + _END_ROUNDING:
            checks.refuse("eta", highest, f"at most {self.end} in d = {self.d}, where the fit of pure = 'kolafa' ends")
        return eta / (1 - eta)

    def excess(self, eta: Array) -> Array:
        y = self._ratio(eta)
        powers = sorted(self.terms, reverse=True)
        value: Any = 0.0
        for power, next_lower in itertools.pairwise([*powers, 0]):  # Horner's rule, skipping the absent powers
            gap = power - next_lower
            factor = y if gap == 1 else y**gap
            value = (value + self.terms[power]) * factor
        return value

    def excess_and_slope(self, start: Array, end: Array) -> tuple[Array, Array]:
        coefficients = [self.terms.get(power, 0.0) for power in range(max(self.terms) + 1)]
        excess, slope = _divided(coefficients, self._ratio(start), self._ratio(end))
        # That slope is in y = η/(1 − η), whose own divided difference in η is 1/[(1 − start)(1 − end)].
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

    # Its slope comes from a polynomial through seven Chebyshev nodes in a short window. FIT maps the values at the
    # nodes to the coefficients.
    NODES = (1 - np.cos(np.linspace(0, np.pi, 7))) / 2
    FIT = np.linalg.inv(polynomial.polyvander(NODES, 6))
    WINDOW = 0.005  # its width, as a share of the distance to η = 1

    # Z must be 1 in the ideal gas, which tells it from Z − 1 or a pressure.
    NEARLY_ZERO = 1e-9
    IDEAL_GAS_TOLERANCE = 1e-3

    def __init__(self, function: Callable[[Any], Any]) -> None:
        self.function = function
        try:
            at_zero = float(self._values(np.array(self.NEARLY_ZERO)))
        except (ValueError, ArithmeticError):  # a table may start higher up, which is enough for Z
            return
        if abs(at_zero - 1) > self.IDEAL_GAS_TOLERANCE:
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
        """The slope of a polynomial through seven nearby values, and whether start and end are close enough for it."""
        high = np.maximum(start.real, end.real)
        width = self.WINDOW * (1 - high)
        low = np.maximum(high - width, 0)  # below η, since the function may end just above it
        values = self._values(low[..., None] + width[..., None] * self.NODES)
        rises = values - values[..., :1]
        coefficients = np.moveaxis(rises @ self.FIT.T, -1, 0)  # [power, …]
        _, slope = _divided(coefficients, (start - low) / width, (end - low) / width)
        is_close = np.abs(end.real - start.real) <= width
        return slope / width, is_close

    def excess(self, eta: Array) -> Array:
        real = np.asarray(eta.real)
        excess = self._values(real) - 1
        if not np.iscomplexobj(eta):
            return excess
        slope, _ = self._local_slope(real, real)  # it carries a complex step, which the function never sees
        return excess + 1j * eta.imag * slope

    def excess_and_slope(self, start: Array, end: Array) -> tuple[Array, Array]:
        local_slope, is_close = self._local_slope(*np.broadcast_arrays(start, end))
        excess = self.excess(start)
        rise = self.excess(end) - excess
        chord_slope = rise / np.where(is_close, 1, end - start)  # the 1 avoids 0/0 where the chord is not used
        return excess, np.where(is_close, local_slope, chord_slope)


def _solved_exactly(rows: Array) -> Array:
    """The solution of linear equations in fractions, by Gauss-Jordan. Each row ends with its right-hand side."""
    rows = rows.copy()
    for pivot in range(len(rows)):
        rows[pivot] /= rows[pivot, pivot]
        for other in range(len(rows)):
            if other != pivot:
                rows[other] -= rows[other, pivot] * rows[pivot]
    return rows[:, -1]


def _rescaled_pade(d: int, b: PureVirials, above: int, below: int) -> RationalFluid:
    """The [above/below] Padé approximant of (1 − η)^d Z_s, solved in exact arithmetic."""
    pole = np.array([Fraction((-1) ** k * math.comb(d, k)) for k in range(d + 1)])  # (1 − η)^d
    virial_series = np.array([Fraction(b[n + 1]) for n in range(above + below + 1)])
    series = np.convolve(virial_series, pole)

    # In series × denominator the powers from above + 1 to above + below vanish. The denominator starts with 1.
    equations = []
    for power in range(above + 1, above + below + 1):
        factors = [series[power - j] for j in range(1, below + 1)]
        equations.append([*factors, -series[power]])
    denominator = np.array([Fraction(1), *_solved_exactly(np.array(equations))])
    numerator = np.convolve(series, denominator)[: above + 1]

    # Z_s − 1 = (numerator − denominator × pole) / (denominator × pole), and its constant term is zero.
    excess_numerator = polynomial.polysub(numerator, np.convolve(denominator, pole))
    return RationalFluid(d, top=excess_numerator[1:].astype(float).tolist(), bottom=denominator.astype(float).tolist())


@cache
def _named_fluid(d: int, name: str) -> PureFluid:
    if name == "CS" or d == 1:  # Carnahan-Starling in any d, which is exact for rods
        b2, b3 = exact_b2_b3(d)
        return RationalFluid(d, [b2, b3 - d * b2], [1.0])
    if name == "pade":  # the orders that have no false pole in 0 < η < 1
        return _rescaled_pade(d, pure_virials(d, "modern"), above=4, below=4 if d <= 6 else 3)
    if name == "kolafa":
        if d not in FIT_ENDS:
            raise InputError(f"pure = 'kolafa' exists for discs and spheres only, not d = {d}: use 'pade'")
        return FittedFluid(d)
    if d > 3:
        raise InputError(f"pure = 'pade2001' needs b_7, which the 2001 table has for d <= 3 only, not d = {d}")
    return _rescaled_pade(d, pure_virials(d, "2001"), above=3, below=3)


def pure_fluid(d: int, pure: str | Callable[[float], float]) -> PureFluid:
    if callable(pure):
        return GivenFluid(pure)
    return _named_fluid(d, checks.choice("pure", pure, EQUATIONS))
