"""A mixture of additive hard spheres."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from . import checks

SUM_TOLERANCE = 1e-9
DIAMETER_RANGE = (1e-12, 1e12)  # metres and ångströms both fit


@dataclass(frozen=True, init=False)
class Mixture:
    """Spheres in `d` dimensions, with one diameter and one mole fraction for each component.

    >>> Mixture.binary(alpha=0.3, x1=0.75)
    Mixture(diameters=(1.0, 0.3), fractions=(0.75, 0.25), d=3)
    """

    diameters: tuple[float, ...]
    fractions: tuple[float, ...]
    d: int

    def __init__(self, diameters: ArrayLike, fractions: ArrayLike, d: int = 3) -> None:
        sizes = checks.numbers("diameters", diameters, *DIAMETER_RANGE)
        shares = checks.numbers("fractions", fractions, 0, 1)
        if sizes.ndim != 1 or sizes.size == 0:
            checks.refuse("diameters", diameters, "a list of one or more numbers")
        if shares.shape != sizes.shape:
            checks.refuse("fractions", fractions, f"a list of {sizes.size} numbers, one for each diameter")
        if sizes.max() > sizes.min() * checks.ALPHA_RANGE[1] * (1 + 1e-12):
            checks.refuse("diameters", diameters, f"within a factor {checks.ALPHA_RANGE[1]:g} of each other")
        total = math.fsum(shares)
        if abs(total - 1) > SUM_TOLERANCE:
            checks.refuse("fractions", fractions, f"a list that sums to 1, not to {total:.12g}")
        object.__setattr__(self, "diameters", tuple(sizes.tolist()))
        object.__setattr__(self, "fractions", tuple((shares / total).tolist()))
        object.__setattr__(self, "d", checks.dimension(d))

    @classmethod
    def binary(cls, alpha: float, x1: float, d: int = 3) -> "Mixture":
        """Diameters (1, alpha) and fractions (x1, 1 − x1)."""
        alpha = checks.number("alpha", alpha, *checks.ALPHA_RANGE)
        x1 = checks.number("x1", x1, 0, 1)
        return cls((1.0, alpha), (x1, 1 - x1), d)

    @property
    def volume_shares(self) -> tuple[float, ...]:
        """η_i / η: the share of the occupied volume that each component holds."""
        volumes = np.multiply(self.fractions, np.power(self.diameters, self.d))
        return tuple((volumes / volumes.sum()).tolist())


def checked_mixture(mix: object) -> Mixture:
    if not isinstance(mix, Mixture):
        checks.refuse("mix", mix, "a Mixture")
    return mix
