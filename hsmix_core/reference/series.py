"""What SP misses of the virial coefficients: of two sizes, and of a tracer among one size."""

import math
from functools import cache

import numpy as np

from ..checks import Array
from ..data import tables
from ..known import exact
from ..known.pure import exact_b2_b3, pure_virials
from ..models import surplus
from ..sizes.composition import Composition

FIRST_ORDER = 4  # SP has the second and the third exactly
LAST_ORDER = {2: 7, 3: 7, 4: 6, 5: 6}  # the atlas's next ones are too noisy to help
JOINT = 0.05  # the α at which the table's two pieces meet, and below which nothing was sampled
TABLE = "reference_series.csv"


def orders(d: int) -> range:
    return range(FIRST_ORDER, LAST_ORDER[d] + 1)


@cache
def families(d: int) -> list[tuple[int, int]]:
    """The numbers of large and of small spheres in each mixed coefficient."""
    return [(n1, n - n1) for n in orders(d) for n1 in range(1, n)]


@cache
def _chebyshev_coefficients(d: int, alpha_from: float) -> Array:
    """[degree, family]"""
    rows = [row for row in tables.rows(TABLE) if int(row["d"]) == d and float(row["alpha_from"]) == alpha_from]
    by_family = {(int(row["n1"]), int(row["n2"])): row["coefficients"].split() for row in rows}
    return np.array([by_family[family] for family in families(d)], float).T


def _piece(d: int, alpha: Array, low: float, high: float) -> Array:
    """[…, family] → a Chebyshev series, summed as T_j(y) = cos(j arccos y), which is far quicker than by recurrence."""
    coefficients = _chebyshev_coefficients(d, low)
    y = np.asarray(2 * (alpha - low) / (high - low) - 1)
    overshoot = y.real - np.clip(y.real, -1, 1)
    y = y - overshoot  # unlike a clip of y itself, this keeps any complex step
    # T_j(y) = (−1)^j T_j(−y). At y = −1 itself, the rounding of arccos y = π would swamp a complex step.
    signs = np.where(y.real < 0, -1, 1)
    degrees = np.arange(len(coefficients))
    polynomials = np.cos(np.arccos(signs * y)[..., None] * degrees)
    polynomials[..., 1::2] *= signs[..., None]
    return polynomials @ coefficients


def _reduced_virials(d: int, alpha: Array) -> Array:
    """[…, family] → B*/v_d^(n−1) for α ≤ 1, Eq. (10)."""
    values = _piece(d, alpha, JOINT, 1)
    is_below = alpha.real < JOINT
    if is_below.any():
        values[is_below] = _piece(d, alpha[is_below], 0, JOINT)
    return values


@cache
def _binomials(d: int) -> Array:
    """[family, order] → the number of ways to pick the family's large spheres, in the order that it belongs to."""
    return np.array([[math.comb(n, n1) * (n1 + n2 == n) for n in orders(d)] for n1, n2 in families(d)], float)


def _binary_coefficients(d: int, alpha: Array, share: Array, x_small: Array) -> list[Array]:
    """P_n of two sizes for each order, Eq. (11)."""
    n1, n2 = np.transpose(families(d))
    large, small = share[..., None], 1 - share[..., None]
    per_family = large**n1 * small ** (n2 - 1) * _reduced_virials(d, alpha)
    mixed = per_family @ _binomials(d)  # […, order] → the sum over that order's families
    b = pure_virials(d, "modern")
    coefficients = []
    for index, n in enumerate(orders(d)):
        unmixed = (1 - x_small) * share ** (n - 1) + x_small * (1 - share) ** (n - 1)
        coefficients.append(b[n] * unmixed + x_small * mixed[..., index])
    return coefficients


def missed_by_sp(binary: Composition, alpha: Array, share: Array, x_small: Array) -> list[Array]:
    """R_n = P_n − P_n^SP for each order, Eqs. (12) and (13). The numbers are the binary's α, s and x_S."""
    d, b = binary.d, pure_virials(binary.d, "modern")
    true = _binary_coefficients(d, alpha, share, x_small)
    return [p_n - surplus.virial(binary, n, b) for n, p_n in zip(orders(d), true, strict=True)]


def _tracer_slope(n: int, b_n: float, with_one_tracer: Array, volume: Array) -> Array:
    """∂P_n/∂x, Eq. (17), from B*_{n−1,1} and from the tracer's volume over the host's."""
    return n * with_one_tracer - b_n - (n - 1) * b_n * volume


def _sp_tracer_slopes(d: int, ratio: Array) -> list[Array]:
    """∂P_n^SP/∂x for each order, Eqs. (18) and (19)."""
    b2, b3 = exact_b2_b3(d)
    p2_slope = _tracer_slope(2, b2, exact.low_order(1, 1, ratio, d), ratio**d)
    p3_slope = _tracer_slope(3, b3, exact.low_order(2, 1, ratio, d), ratio**d)
    second = p2_slope / (b2 - 1)
    third = (p3_slope - 2 * p2_slope) / (b3 - 2 * b2 + 1)
    stretch_slope = second - third
    strength_slope = 3 * second - 2 * third
    b = pure_virials(d, "modern")
    return [
        (b[n] - 1) * (strength_slope - n * stretch_slope) + (n - 1) * (b[n - 1] - 1) * stretch_slope for n in orders(d)
    ]


def missed_by_sp_of_tracer(d: int, ratio: Array) -> list[Array]:
    """∂R_n/∂x for each order, when a fraction x → 0 of spheres is `ratio` times as wide as all the others."""
    is_small = ratio.real <= 1
    reduced = _reduced_virials(d, np.where(is_small, ratio, 1 / ratio))
    b, volume = pure_virials(d, "modern"), ratio**d
    slopes = []
    for n, sp_slope in zip(orders(d), _sp_tracer_slopes(d, ratio), strict=True):
        if_small = reduced[..., families(d).index((n - 1, 1))]
        if_large = reduced[..., families(d).index((1, n - 1))] * volume  # by the symmetry of B*
        slopes.append(_tracer_slope(n, b[n], np.where(is_small, if_small, if_large), volume) - sp_slope)
    return slopes
