"""Exactly known B*_{n1,n2}(α) / v_d^(n−1). Equation numbers are those of the paper's preprint."""

import math
from functools import lru_cache
from typing import Any

import numpy as np

from ..checks import Array
from .geometry import triplet_virial
from .labik_kolafa import three_and_one
from .pure import PureVirials, exact_b2_b3

_TERMS = [(k, j) for k in (1, 2, 3) for j in range(k + 1)]  # k spheres, of which j are of species 1
_MOST_CACHED_ALPHAS = 1000  # a longer array is not kept


def rods(n1: int, n2: int, alpha: Array) -> Array:
    return (n1 * alpha + n2) / (n1 + n2)


def one_species(n1: int, n2: int, alpha: Array, d: int, b_n: float) -> Array:
    """The coefficient of a family with n1 = 0 or n2 = 0, from the pure fluid's b_n."""
    return b_n * alpha ** (d if n1 else 0)


def low_order(n1: int, n2: int, alpha: Array, d: int) -> Array:
    """The coefficient of a family with n ≤ 3, in any d. In d = 3 the third order is Eq. (44)."""
    n = n1 + n2
    if n1 == 0 or n2 == 0:
        b2, b3 = exact_b2_b3(d)
        b = {1: 1.0, 2: b2, 3: b3}
        return one_species(n1, n2, alpha, d, b[n])
    if n == 2:
        return (1 + alpha) ** d / 2
    third_diameter = 1.0 if n1 == 2 else alpha
    return triplet_virial(d, 1.0, alpha, third_diameter) / alpha ** (d * (n2 - 1))


def _low_orders(d: int, alpha: Array) -> Array:
    """[..., term] → low_order of each of `_TERMS`."""
    return np.stack([low_order(j, k - j, alpha, d) for k, j in _TERMS], axis=-1)


@lru_cache(maxsize=16)
def _cached_low_orders(d: int, alphas: bytes, shape: tuple[int, ...]) -> Array:
    """`_low_orders`, which every family of H and BS asks for at the same α.

    The array of α comes as its bytes and its shape, which can be a cache's key.
    """
    alpha = np.frombuffer(alphas).reshape(shape)[()]  # [()] makes a scalar of an array with no axes
    return _low_orders(d, alpha)


@lru_cache(maxsize=256)
def _chances(n1: int, n2: int) -> Array:
    """[term, k − 1] → the chance that j of k spheres picked are of species 1."""
    chances = np.zeros((len(_TERMS), 3))
    for term, (k, j) in enumerate(_TERMS):
        if k <= n1 + n2:  # three spheres cannot be picked from two
            chances[term, k - 1] = math.comb(n1, j) * math.comb(n2, k - j) / math.comb(n1 + n2, k)
    return chances


def averaged(n1: int, n2: int, alpha: Array, d: int) -> list[Any]:
    """L_1, L_2 and L_3: the exact coefficient of order k, averaged over the ways to pick k of the n spheres."""
    if alpha.size <= _MOST_CACHED_ALPHAS:
        terms = _cached_low_orders(d, alpha.tobytes(), alpha.shape)
    else:
        terms = _low_orders(d, alpha)
    means = terms @ _chances(n1, n2)
    return [means[..., k][()] for k in range(3)]  # scalars for one α, which are quicker than arrays with no axes


def is_known(n1: int, n2: int, d: int) -> bool:
    """Whether the family is known at every α."""
    return d == 1 or n1 + n2 <= 3 or n1 * n2 == 0 or (d, n1, n2) in ((3, 3, 1), (3, 1, 3))


def known(n1: int, n2: int, alpha: Array, b: PureVirials) -> Array:
    """The exact value wherever one is known, and NaN elsewhere. b_n counts as exact."""
    d, n = b.d, n1 + n2
    if d == 1:
        return rods(n1, n2, alpha)
    if n <= 3:
        return low_order(n1, n2, alpha, d)
    if n1 == 0 or n2 == 0:
        return one_species(n1, n2, alpha, d, b[n])
    if (d, n1, n2) == (3, 3, 1):
        return three_and_one(alpha)
    if (d, n1, n2) == (3, 1, 3):
        return alpha**3 * three_and_one(1 / alpha)
    return np.where(alpha == 1, b[n], np.nan)


def small_alpha_limit(n1: int, n2: int, b: PureVirials) -> float:
    """Eq. (22): the small spheres as a pure fluid in the volume that the large ones leave."""
    return n2 * b[n2] / (n1 + n2)


def small_alpha_limit_holds(n1: int, n2: int, d: int) -> bool:
    """False where small spheres in the gap between two large ones outweigh Eq. (22); see docs/models.md."""
    return n1 < 2 or n2 * (d - 1) < 2 * (d + 1)
