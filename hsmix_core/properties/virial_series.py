"""Z from the mixture's own virial coefficients: their sum, or its rescaled Padé form."""

from __future__ import annotations  # or help() spells out each type alias

from typing import overload

import numpy as np
from numpy.polynomial import polynomial
from numpy.typing import ArrayLike

from .. import checks
from ..checks import Array, InputError, Numbers
from ..known.geometry import sphere_volume
from ..known.pure import pure_virials
from ..mixture import Mixture, checked_mixture, present
from .reference_values import reference_coefficient

_ROUNDING = 1e-9  # a matrix whose singular values span more than this has no solution worth the name


def _coefficients(mix: Mixture, n: int) -> Array:
    """1, P_2, … P_n, in Z = 1 + P_2 η + P_3 η² + …."""
    diameters, fractions = present(mix)
    if len(diameters) > 2:
        raise InputError(f"the series is known for one or two sizes, and mix has {len(diameters):,}")
    if diameters.min() == diameters.max():
        b = pure_virials(mix.d, "modern")
        return np.array([b[order] for order in range(1, n + 1)])
    scaled = Mixture(diameters / diameters.max(), fractions, mix.d)
    mean_volume = sphere_volume(mix.d) * np.dot(scaled.fractions, np.power(scaled.diameters, mix.d))
    coefficients = [1.0]
    for order in range(2, n + 1):
        try:
            coefficients.append(reference_coefficient(scaled, order).value / mean_volume ** (order - 1))
        except InputError as error:
            raise InputError(
                f"B_{order} of this mixture is not known, so n can be at most {order - 1}: {error}"
            ) from None
    return np.array(coefficients)


def _denominator(series: Array, degree: int) -> Array | None:
    """That of the Padé approximant that uses the whole series, or None if it has a pole or does not exist."""
    padded = np.concatenate([np.zeros(degree), series])
    vanishing_powers = np.arange(len(series) - degree, len(series))  # in series × denominator
    factors = padded[degree + vanishing_powers[:, None] - np.arange(1, degree + 1)]
    if np.linalg.matrix_rank(factors, tol=_ROUNDING * np.abs(series).max()) < degree:
        return None
    denominator = np.array([1, *np.linalg.solve(factors, -series[vanishing_powers])])
    roots = polynomial.polyroots(denominator)
    has_pole = ((roots.imag == 0) & (roots.real > 0) & (roots.real < 1)).any()
    return None if has_pole else denominator


def _resummed(coefficients: Array, d: int, etas: Array) -> Array:
    """The Padé approximant of (1 − η)^d Z that is nearest the diagonal, of those with no pole below η = 1."""
    terms = len(coefficients)
    series = np.convolve(coefficients, polynomial.polypow([1, -1], d))[:terms]
    candidates = (_denominator(series, degree) for degree in range((terms - 1) // 2, 0, -1))
    denominator = next((each for each in candidates if each is not None), np.ones(1))
    numerator = np.convolve(series, denominator)[: terms + 1 - len(denominator)]
    return polynomial.polyval(etas, numerator) / polynomial.polyval(etas, denominator) / (1 - etas) ** d


@overload
def series_pressure(mix: Mixture, eta: float, n: int, resummed: bool = ...) -> float: ...
@overload
def series_pressure(mix: Mixture, eta: Numbers, n: int, resummed: bool = ...) -> Array: ...
def series_pressure(mix: Mixture, eta: ArrayLike, n: int, resummed: bool = False) -> float | Array:
    """Z from the mixture's own virial series, Z = 1 + B_2 ρ + … + B_n ρ^(n−1), for one or two sizes.

    The coefficients are those of `reference_virial`. The plain sum converges slowly: it shows what the
    series knows, and `reference_pressure` gives the best Z.

    Parameters
    ----------
    mix : Mixture
        One or two sizes, their fractions by number, and the dimension d.
    eta : float or array_like
        The packing fraction η, the share of space that the particles fill: 0 ≤ η < 1.
    n : int
        The last order, from 2 to as far as `reference_virial` goes for this mixture.
    resummed : bool, default False
        If true, (1 − η)^d Z is replaced by a Padé approximant from the same coefficients, after an idea of
        Malijevský and Veverka, Phys. Chem. Chem. Phys. 1, 4267 (1999). It is [2/2] for n = 5 and [3/2] for
        n = 6. If that has a pole below η = 1, powers move from its denominator to its numerator until none is left.

    Returns
    -------
    float or ndarray
        Z, a pure number, in the shape of `eta`.

    Raises
    ------
    InputError
        If an argument is out of range, or a coefficient is not known. The message says which.

    See Also
    --------
    reference_pressure : The best Z, with its error.

    Examples
    --------
    >>> import hsmix_core as hs
    >>> mix = hs.Mixture.binary(alpha=0.5, x1=0.25)
    >>> round(hs.series_pressure(mix, 0.4, n=5), 2), round(hs.series_pressure(mix, 0.4, n=5, resummed=True), 2)
    (5.07, 5.72)
    """
    coefficients = _coefficients(checked_mixture(mix), checks.integer("n", n, 2, checks.MAX_ORDER))

    def compute(eta: ArrayLike) -> Array:
        etas = checks.packing_fractions(eta)
        return _resummed(coefficients, mix.d, etas) if resummed else polynomial.polyval(etas, coefficients)

    return checks.pointwise(compute, eta)
