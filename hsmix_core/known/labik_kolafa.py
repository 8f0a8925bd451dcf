"""The exact B*_{3,1} and B*_{1,3} of spheres, over v³.

Blaak's polynomial (Mol. Phys. 95, 695 (1998); Eq. (52) of the paper) holds while a small sphere fits through the hole
between three large ones. Labík and Kolafa (Phys. Rev. E 80, 051122 (2009)) give the rest.
"""

import math
from functools import cache

import numpy as np
from numpy.polynomial.polynomial import polyval

from ..checks import Array

BLAAK_LIMIT = 2 / math.sqrt(3) - 1
_BLAAK = np.array([1, 9, 36, 21, 27 / 2, 27 / 10, -108 / 5, -648 / 35, -81 / 14, -9 / 14]) / 4
_BLAAK_MARGIN = 1 + 1e-9  # the polynomial serves a little further, so that rounding leaves no negative number to root
_SERIES_FROM = 1 / 0.3  # the q from which the series in 1/q takes over
_SERIES_TERMS = 80
_CIRCLE_RADIUS, _CIRCLE_POINTS = 0.4, 256  # of Cauchy's integrals, in 1/q


def _beyond_blaak(q: Array) -> Array:
    """D(q) for q > BLAAK_LIMIT, written so that it is also analytic in 1/q around 0.

    It is Blaak's polynomial plus Labík and Kolafa's three terms in Q, where Q² = 3q² + 6q − 1: an algebraic one,
    one in arctan Q = π/2 − arctan(1/Q), and one in arctan[Q/(q + 1)].
    """
    root = q * np.sqrt(3 + 6 / q - 1 / q**2)  # Q
    square = root**2
    algebraic = root / 12 * polyval(square, [6976, 210, -51, 10])
    in_arctan_root = 486 * (square + 9) * (math.pi / 2 - np.arctan(1 / root))
    in_arctan_ratio = (q + 1) / 3 * polyval(square, [11378, -124, 129, -28, 5]) * np.arctan(root / (q + 1))
    return polyval(q, _BLAAK) + (algebraic - in_arctan_root + in_arctan_ratio) / (280 * math.pi)


@cache
def _series() -> Array:
    """D(q)/q³ in powers of 1/q, for large q, where terms in q⁹ cancel.

    The coefficients are Cauchy's integrals, on a circle where little cancels yet. The nearest singularity is at −0.464.
    """
    circle = _CIRCLE_RADIUS * np.exp(2j * np.pi * np.arange(_CIRCLE_POINTS) / _CIRCLE_POINTS)
    on_circle = circle**3 * _beyond_blaak(1 / circle)
    harmonics = np.fft.fft(on_circle).real[:_SERIES_TERMS] / _CIRCLE_POINTS
    return harmonics / _CIRCLE_RADIUS ** np.arange(_SERIES_TERMS)


def _blaak(q: Array) -> Array:
    return polyval(q, _BLAAK)


def _by_series(q: Array) -> Array:
    inverse_powers = np.vander(1 / q, _SERIES_TERMS, increasing=True)
    return q**3 * (inverse_powers @ _series())


def three_and_one(q: Array) -> Array:
    """D(q): three spheres of diameter 1, and one of diameter q."""
    is_small = q <= BLAAK_LIMIT * _BLAAK_MARGIN
    is_large = q >= _SERIES_FROM
    # The last function serves where neither condition holds.
    return np.piecewise(np.asarray(q, float), [is_small, is_large], [_blaak, _by_series, _beyond_blaak])
