"""Volumes of balls, and of the arrangements in which three of them overlap."""

import math
from typing import Any

import numpy as np
from scipy.special import beta, betainc

from ..checks import Array


def sphere_volume(d: int) -> float:
    """v_d, the volume of a sphere of unit diameter."""
    return (math.pi / 4) ** (d / 2) / math.gamma(1 + d / 2)


def mean_volume(d: int, alpha: float, x1: float) -> float:
    """η/ρ for diameters 1 and α."""
    return sphere_volume(d) * (x1 + (1 - x1) * alpha**d)


def fraction_at_share(d: int, alpha: Any, share: Any) -> Any:
    """The x1 at which the spheres of diameter 1 hold this share of the filled volume."""
    return share * alpha**d / (share * alpha**d + (1 - share))


def _cap_share(d: int, x: Array | float) -> Array:
    """The share of a ball in a cap whose half-angle θ has sin²(θ/2) = x. A complex step in x is carried through."""
    a = (d + 1) / 2
    if not np.iscomplexobj(x):
        return betainc(a, a, x)
    real = np.asarray(x).real
    step = np.asarray(x).imag
    integrand = (real * (1 - real)) ** (a - 1)  # of the incomplete beta function, so its derivative
    return betainc(a, a, real) + 1j * step * integrand / beta(a, a)


def depletion_energy(d: int, alpha: Array) -> Array:
    """The room that small spheres gain when two large ones touch, over a small one's volume.

    Times the small ones' packing fraction it is the attraction in kT, after Asakura and Oosawa (1954).
    """
    half_angle_sine_squared = alpha / (1 + alpha) / 2  # of each of the two caps in which the excluded balls overlap
    return 2 * (1 + 1 / alpha) ** d * _cap_share(d, half_angle_sine_squared)


def corner_volume(d: int, apex: Array | float, left: Array | float, right: Array | float) -> Array:
    """What one corner of three touching spheres adds to 3 B_ijk / v_d², from their diameters: see `triplet_virial`."""
    sides = (apex + left) * (apex + right)  # 4ab
    half_angle_sine_squared = left * right / sides
    return sides**d * _cap_share(d, half_angle_sine_squared)


def triplet_virial(d: int, first: Array | float, second: Array | float, third: Array | float) -> Array:
    """The exact B_ijk / v_d² for three diameters.

    B_ijk is a third of the volume of arrangements in which all three spheres overlap. Put them in
    mutual contact. Each corner of that triangle, of angle θ and sides a and b, adds (4ab)^d times
    the share of a ball that lies in a cap of half-angle θ. No term is negative, so nothing cancels.
    """
    corners = (first, second, third), (second, third, first), (third, first, second)
    return np.sum([corner_volume(d, *corner) for corner in corners], axis=0) / 3
