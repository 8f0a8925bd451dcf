"""Arithmetic on truncated series in η. An equation that is given one for η gives back its own virial series.

That is exact to rounding, wherever the equation has its poles. Negative powers may come up on the way, so a form such
as log(1 − η)/η needs no care. Each coefficient may be an array, for many mixtures at once.
"""

from collections.abc import Sequence
from typing import Any, NoReturn

import numpy as np

_CANCELLED = 1e-13  # a sum that is this small beside its terms is a zero, and rounding
_MOST_SQUARINGS = 4  # whole powers up to 2⁴ are products, which bear a zero
_HIGHEST_POWER = 1000  # of η


class NoSeriesError(ArithmeticError):
    """The result has no series in whole powers of η, as √η has none."""


class Series:
    """η^low (c_0 + c_1 η + …), known as far as the coefficients go. It keeps at most `terms` of them.

    It refuses, with a TypeError, all that has no derivative or would lose one: abs, comparison, and conversion to a
    float or an array. So a function that takes it is plain arithmetic.
    """

    def __init__(self, coefficients: Sequence[Any], low: int, terms: int) -> None:
        zeros = next((index for index, each in enumerate(coefficients) if np.any(each != 0)), len(coefficients))
        self.coefficients = list(coefficients[zeros : zeros + terms])
        self.low = low + zeros
        self.terms = terms

    @staticmethod
    def of(coefficients: Sequence[Any], terms: int) -> "Series":
        """A polynomial, lowest power first."""
        padded = [np.asarray(each, float)[()] for each in [*coefficients, *[0.0] * terms]]
        return Series(padded, 0, terms)

    @property
    def end(self) -> int:
        """The first power that is not known."""
        return self.low + len(self.coefficients)

    def coefficient(self, power: int) -> Any:
        return self.coefficients[power - self.low] if power >= self.low else np.float64(0)

    def up_to(self, end: int) -> "Series":
        low = min(self.low, end)
        return Series(self.coefficients[: end - low], low, self.terms)

    def _lifted(self, other: Any) -> "Series":
        return other if isinstance(other, Series) else Series.of([other], self.terms)

    def __add__(self, other: Any) -> "Series":
        if not isinstance(other, Series) and not np.any(other):
            return self
        other = self._lifted(other)
        low = min(self.low, other.low)
        sums: list[Any] = []
        for power in range(low, min(self.end, other.end)):
            own = self.coefficient(power)
            total = own + other.coefficient(power)
            if not sums and np.all(np.abs(total) < _CANCELLED * np.abs(own) + np.finfo(float).tiny):
                low += 1
            else:
                sums.append(total)
        return Series(sums, low, self.terms)

    def __mul__(self, other: Any) -> "Series":
        if not isinstance(other, Series):
            return Series([each * other for each in self.coefficients], self.low, self.terms)
        a, b = self.coefficients, other.coefficients
        products = [sum(a[j] * b[k - j] for j in range(k + 1)) for k in range(min(len(a), len(b)))]
        return Series(products, self.low + other.low, self.terms)

    def _leading(self) -> Any:
        if not self.coefficients:
            raise NoSeriesError
        return self.coefficients[0]

    def _whole_power(self, exponent: int) -> "Series":
        if exponent == 1:
            return self
        root = self._whole_power(exponent // 2)
        return root * root * self if exponent % 2 else root * root

    def __pow__(self, exponent: Any) -> "Series":
        if isinstance(exponent, Series):
            return (exponent * self.log()).exp()
        if np.ndim(exponent) == 0 and exponent in range(1, 2**_MOST_SQUARINGS + 1):
            return self._whole_power(int(exponent))
        low = self.low * exponent if self.low else 0
        if np.ndim(low) != 0 or not abs(low) <= _HIGHEST_POWER or low != round(low):
            raise NoSeriesError
        # If g = f^p, then f g′ = p f′ g. That gives each coefficient of g from the lower ones.
        f, g = self.coefficients, [self._leading() ** exponent]
        for k in range(1, len(f)):
            g.append(sum((exponent * j - (k - j)) * f[j] * g[k - j] for j in range(1, k + 1)) / (k * f[0]))
        return Series(g, round(low), self.terms)

    def exp(self) -> "Series":
        """If g = exp f, then g′ = f′ g."""
        if self.low < 0 or self.end < 1:
            raise NoSeriesError
        f = [self.coefficient(power) for power in range(min(self.end, self.terms))]
        g = [np.exp(f[0])]
        for k in range(1, len(f)):
            g.append(sum(j * f[j] * g[k - j] for j in range(1, k + 1)) / k)
        return Series(g, 0, self.terms)

    def log(self) -> "Series":
        """If g = log f, then f g′ = f′."""
        if self.low != 0:
            raise NoSeriesError
        f, g = self.coefficients, [np.log(self._leading())]
        for k in range(1, len(f)):
            g.append((k * f[k] - sum(j * g[j] * f[k - j] for j in range(1, k))) / (k * f[0]))
        return Series(g, 0, self.terms)

    def __truediv__(self, other: Any) -> "Series":
        return self * (other**-1 if isinstance(other, Series) else np.divide(1, other))

    def __rtruediv__(self, other: Any) -> "Series":
        return self**-1 * other

    def __rpow__(self, base: Any) -> "Series":
        return (self * np.log(base)).exp()

    def __neg__(self) -> "Series":
        return self * -1

    def __pos__(self) -> "Series":
        return self

    def __sub__(self, other: Any) -> "Series":
        return self + -other

    def __rsub__(self, other: Any) -> "Series":
        return -self + other

    __radd__ = __add__
    __rmul__ = __mul__

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *operands: Any, **options: Any) -> Any:
        """np.log and its kin, and an operator with an array on its left."""
        if method != "__call__" or options:
            return NotImplemented
        if ufunc in _OF_ONE:
            return _OF_ONE[ufunc](self)
        if ufunc not in _OF_TWO:
            return NotImplemented
        first, second = operands
        as_first, as_second = _OF_TWO[ufunc]
        return as_first(first, second) if isinstance(first, Series) else as_second(second, first)

    def _refuse(self, *_: Any, **__: Any) -> NoReturn:
        raise TypeError("a series has no single value")

    __array__ = __array_function__ = __bool__ = __eq__ = __hash__ = _refuse


_OF_ONE: dict[np.ufunc, Any] = {
    np.exp: Series.exp,
    np.log: Series.log,
    np.negative: Series.__neg__,
    np.sqrt: lambda x: x**0.5,
    np.square: lambda x: x * x,
    np.log1p: lambda x: (x + 1).log(),
    np.expm1: lambda x: x.exp() - 1,
}
_OF_TWO: dict[np.ufunc, Any] = {
    np.add: (Series.__add__, Series.__radd__),
    np.subtract: (Series.__sub__, Series.__rsub__),
    np.multiply: (Series.__mul__, Series.__rmul__),
    np.divide: (Series.__truediv__, Series.__rtruediv__),
    np.power: (Series.__pow__, Series.__rpow__),
}
