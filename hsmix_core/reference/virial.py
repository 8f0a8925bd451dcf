"""B*_{n1,n2}(α) / v_d^(n−1) between the atlas's points: W, plus a Gaussian process through what W misses.

One curve runs through a family's points and, beyond α = 1, through those of its mirror image.
So the symmetry is exact, and nothing kinks at α = 1. Equation numbers here are the paper's.
"""

from functools import cache

import numpy as np

from ..checks import ALPHA_RANGE, Array
from ..data.points import sampled_orders, virial_data
from ..known import exact
from ..known.geometry import sphere_volume
from ..known.pure import pure_virial_error, pure_virials
from ..models import wheatley
from .gaussian_process import DepletionPowers, Points, Process, likeliest_process

SMALLEST_ALPHA = 0.05  # of any order in the atlas


def is_offered(n1: int, n2: int, d: int) -> bool:
    return exact.is_known(n1, n2, d) or (d, n1 + n2) in sampled_orders()


def alpha_range(n1: int, n2: int, d: int) -> tuple[float, float]:
    """The range of α: as far as the atlas goes, unless the family is known exactly."""
    if exact.is_known(n1, n2, d):
        return ALPHA_RANGE
    lowest = min(datum.alpha for datum in virial_data(d, n1 + n2))
    return lowest, 1 / lowest


def guide(n1: int, n2: int, alpha: Array, d: int) -> Array:
    """W, with the exact value and slope at α = 1."""
    b, n = pure_virials(d, "modern"), n1 + n2
    values = wheatley.reduced_virial(n1, n2, alpha, b)
    if d != 2:
        return values
    # For discs W lacks the slope of Eq. (18). This term supplies it, keeps the symmetry, and is 0 at α = 0 and 1.
    lacking_slope = (n1 * (b[n] - b[n1]) - n2 * (b[n] - b[n2])) / n
    return values + lacking_slope * 2 * alpha * (alpha - 1) / (alpha + 1)


def _envelope(n: int, alpha: Array, d: int) -> Array:
    """The likely size of what the guide misses: a double zero at α = 1, a single one at 0, and B*'s symmetry.

    The exponent d − 4 gives that symmetry, f(α) = α^d f(1/α). The constant factors only set the unit of the process.
    """
    b_n = pure_virials(d, "modern")[n]
    return abs(b_n) * ((1 + alpha) / 2) ** (d - 4) * alpha * (1 - alpha) ** 2 / 4


def _depletion_power(large: int, small: int, d: int) -> float:
    """Small spheres in the gap between two large ones add a term in α^(1 − this). See docs/models.md."""
    if large < 2:
        return 0.0
    clump_power = d * (small - 1)  # the volume of the small spheres as one clump goes as α to this power
    lens_power = small * (d + 1) / 2  # with each in the lens of a gap it goes as α to this, times the gap's width α
    return max(0.0, clump_power - lens_power)


def _missed_by_guide(n1: int, n2: int, d: int) -> Points:
    """At the family's sampled α < 1, in units of the envelope."""
    n = n1 + n2
    sampled = [datum for datum in virial_data(d, n) if datum.n1 == n1 and datum.alpha < 1]
    alphas = np.array([datum.alpha for datum in sampled])
    values = np.array([datum.value for datum in sampled]) / sphere_volume(d) ** (n - 1)
    errors = np.array([datum.error for datum in sampled]) / sphere_volume(d) ** (n - 1)
    envelope = _envelope(n, alphas, d)
    return Points(alphas, (values - guide(n1, n2, alphas, d)) / envelope, errors / envelope)


@cache
def _process(n1: int, n2: int, d: int) -> Process:
    own, mirrored = _missed_by_guide(n1, n2, d), _missed_by_guide(n2, n1, d)
    errors = np.append(own.errors, mirrored.errors)
    if n1 == n2:  # each point then stands on both sides, and must count only once
        errors *= 2**0.5
    points = Points(np.append(own.alphas, 1 / mirrored.alphas), np.append(own.values, mirrored.values), errors)
    return likeliest_process(points, DepletionPowers(_depletion_power(n1, n2, d), _depletion_power(n2, n1, d)))


def _missed(n1: int, n2: int, alpha: Array, d: int) -> tuple[Array, Array]:
    """What the guide misses, and its error, in units of the envelope."""
    inverse = np.asarray(1 / alpha)
    if n1 < n2:
        return _process(n2, n1, d).at(inverse)
    missed, error = _process(n1, n2, d).at(alpha)
    if n1 == n2:  # the two sides differ by rounding alone, which their mean removes
        mirrored, _ = _process(n1, n2, d).at(inverse)
        missed = (missed + mirrored) / 2
    return missed, error


def _error_from_b_n(n: int, alpha: Array, d: int) -> Array:
    """The curve is pinned to b_n at α = 1, so it has that error there, until the atlas's points take over."""
    nearness = (4 * alpha / (1 + alpha) ** 2) ** 8  # 1 at α = 1, and a half at α = 0.55
    return pure_virial_error(d, n) * alpha ** (d / 2) * nearness


def value_and_error(n1: int, n2: int, alpha: Array, d: int) -> tuple[Array, Array]:
    n = n1 + n2
    if exact.is_known(n1, n2, d):
        values = exact.known(n1, n2, alpha, pure_virials(d, "modern"))
        if n1 == 0 or n2 == 0:
            return values, exact.one_species(n1, n2, alpha, d, pure_virial_error(d, n))
        return values, np.zeros_like(alpha)
    envelope = _envelope(n, alpha, d)
    missed, missed_error = _missed(n1, n2, alpha, d)
    values = guide(n1, n2, alpha, d) + envelope * missed
    return values, np.hypot(envelope * missed_error, _error_from_b_n(n, alpha, d))
