"""Exactly known B*_{n1,n2}(α) / v_d^(n−1). Equation numbers are those of the paper's preprint."""

import math
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.polynomial import polynomial

from .checks import Array
from .geometry import triplet_virial
from .pure import PureVirials, exact_b2_b3

BLAAK_LIMIT = 2 / math.sqrt(3) - 1
_BLAAK = (1, 9, 36, 21, 27 / 2, 27 / 10, -108 / 5, -648 / 35, -81 / 14, -9 / 14)


def rods(n1: int, n2: int, alpha: Array) -> Array:
    return (n1 * alpha + n2) / (n1 + n2)


def one_species(n1: int, n2: int, alpha: Array, d: int, b_n: float) -> Array:
    """n1 = 0 or n2 = 0."""
    return b_n * alpha ** (d if n1 else 0)


def low_order(n1: int, n2: int, alpha: Array, d: int) -> Array:
    """n ≤ 3 in any d. In d = 3 the third order is Eq. (44)."""
    if n1 == 0 or n2 == 0:
        return one_species(n1, n2, alpha, d, (1.0, *exact_b2_b3(d))[n1 + n2 - 1])
    if n1 + n2 == 2:
        return (1 + alpha) ** d / 2
    return triplet_virial(d, 1.0, alpha, 1.0 if n1 == 2 else alpha) / alpha ** (d * (n2 - 1))


@lru_cache(maxsize=16)
def _low_orders(d: int, alphas: bytes, shape: tuple[int, ...]) -> list[list[Any]]:
    """[k][j] → low_order(j, k − j). Every family of H and BS asks for these at the same α."""
    alpha = np.frombuffer(alphas).reshape(shape)
    return [[low_order(j, order - j, alpha, d) for j in range(order + 1)] if order else [] for order in range(4)]


def averaged(n1: int, n2: int, alpha: Array, d: int) -> list[Any]:
    """L_1, L_2 and L_3: the exact coefficient of order k, averaged over the ways to pick k of the n spheres."""
    compute = _low_orders if alpha.size <= 1000 else _low_orders.__wrapped__  # large arrays are not kept
    exact = compute(d, alpha.tobytes(), alpha.shape)
    return [
        sum(math.comb(n1, j) * math.comb(n2, k - j) * exact[k][j] for j in range(k + 1)) / max(math.comb(n1 + n2, k), 1)
        for k in (1, 2, 3)
    ]


def blaak(alpha: Array) -> Array:
    """B*_{3,1} in d = 3 for α ≤ BLAAK_LIMIT, Eq. (52): Blaak, Mol. Phys. 95, 695 (1998)."""
    return polynomial.polyval(alpha, _BLAAK) / 4


def known(n1: int, n2: int, alpha: Array, b: PureVirials) -> Array:
    """The exact value wherever one is known, and NaN elsewhere. b_n counts as exact."""
    d, n = b.d, n1 + n2
    if d == 1:
        return rods(n1, n2, alpha)
    if n <= 3:
        return low_order(n1, n2, alpha, d)
    if n1 == 0 or n2 == 0:
        return one_species(n1, n2, alpha, d, b[n])
    values = np.where(alpha == 1, b[n], np.nan)
    if (d, n1, n2) == (3, 3, 1):
        return np.where(alpha <= BLAAK_LIMIT, blaak(alpha), values)
    if (d, n1, n2) == (3, 1, 3):
        return np.where(alpha >= 1 / BLAAK_LIMIT, alpha**3 * blaak(1 / alpha), values)
    return values


def small_alpha_limit(n1: int, n2: int, b: PureVirials) -> float:
    """Eq. (22): the small spheres as a pure fluid in the volume that the large ones leave."""
    return n2 * b[n2] / (n1 + n2)


def small_alpha_limit_holds(n1: int, n2: int, d: int) -> bool:
    """False where small spheres in the gap between two large ones outweigh Eq. (22); see docs/models.md."""
    return n1 < 2 or n2 * (d - 1) < 2 * (d + 1)
