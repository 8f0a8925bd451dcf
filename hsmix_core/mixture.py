"""A mixture of additive hard spheres."""

import math
from collections.abc import Iterator, ValuesView
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import checks
from .checks import Array, InputError
from .quadrature import gauss

__all__ = ["DIAMETER_RANGE", "Mixture", "present"]

SUM_TOLERANCE = 2e-6  # single precision passes
DIAMETER_RANGE = (1e-12, 1e12)  # metres and ångströms both fit
MAX_RATIO = 1e6  # between the components that are present
MAX_GAUSS_COMPONENTS = 32


def _with_diameters(diameters: ArrayLike, name: str, values: Array) -> Array:
    sizes = checks.listed("diameters", diameters, *DIAMETER_RANGE, any_unit=True)
    if values.shape != sizes.shape:
        checks.refuse(name, values.tolist(), f"a list of {sizes.size} numbers, one for each diameter")
    return sizes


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
        other_scale = "Mixture.from_amounts takes counts, per cents and any other scale"
        try:
            shares = checks.listed("fractions", fractions, 0, 1)
        except InputError as error:
            raise InputError(f"{error}. {other_scale}") from None
        sizes, total = _with_diameters(diameters, "fractions", shares), math.fsum(shares)
        if abs(total - 1) > SUM_TOLERANCE:
            checks.refuse("fractions", fractions, f"a list that sums to 1, not to {total:.12g}. {other_scale}")
        filled = sizes[shares > 0].tolist()
        if max(filled) > min(filled) * MAX_RATIO * (1 + 1e-12):
            checks.refuse("diameters", sizes.tolist(), "within a factor 1e6 of each other, empty components aside")
        object.__setattr__(self, "diameters", tuple(sizes.tolist()))
        object.__setattr__(self, "fractions", tuple((shares / total).tolist()))
        object.__setattr__(self, "d", checks.dimension(d))

    @classmethod
    def binary(cls, alpha: float, x1: float, d: int = 3) -> "Mixture":
        """Diameters (1, alpha) and fractions (x1, 1 − x1)."""
        alpha = checks.number("alpha", alpha, 1 / MAX_RATIO, MAX_RATIO)
        x1 = checks.number("x1", x1, 0, 1)
        return cls((1.0, alpha), (x1, 1 - x1), d)

    @classmethod
    def from_amounts(cls, diameters: ArrayLike, amounts: ArrayLike, d: int = 3, by: str = "number") -> "Mixture":
        """From counts, per cents or any other amounts, `by` "number" or "volume". A unit must agree with `by`.

        >>> Mixture.from_amounts([2, 1], [80, 10], by="volume").fractions
        (0.5, 0.5)
        """
        amounts = list(amounts) if isinstance(amounts, Iterator | ValuesView) else amounts
        given = checks.listed("amounts", amounts, 0, 1e300, any_unit=True)
        sizes = _with_diameters(diameters, "amounts", given)
        if not given.any():
            checks.refuse("amounts", given.tolist(), "a list with a number above 0")
        d, by = checks.dimension(d), checks.choice("by", by, ("number", "volume"))
        checks.amounts_by(amounts, by, d)
        power = d if by == "volume" else 0
        counts = given / given.max() * (sizes[given > 0].min() / sizes) ** power
        return cls(sizes, counts / math.fsum(counts), d)

    @classmethod
    def from_distribution(cls, distribution: Any, d: int = 3, components: int = 8) -> "Mixture":
        """From a frozen scipy.stats distribution of diameters, by number, through Gauss quadrature.

        The components keep the moments ⟨σ^k⟩ up to k = 2 × components − 1. Where a long tail makes the highest of
        those infinite, or would spread the sizes too far, there are fewer components. ⟨σ^d⟩ is always kept.

        >>> from scipy import stats
        >>> mix = Mixture.from_distribution(stats.uniform(0.5, 1), components=2)
        >>> [round(size, 4) for size in mix.diameters]
        [0.7113, 1.2887]
        """
        d = checks.dimension(d)
        components = checks.integer("components", components, d // 2 + 1, MAX_GAUSS_COMPONENTS)
        return cls.from_amounts(*gauss.of_distribution(distribution, d, components, MAX_RATIO), d)

    @property
    def volume_shares(self) -> tuple[float, ...]:
        """η_i / η: the share of the occupied volume that each component holds."""
        volumes = [fraction * size**self.d for size, fraction in zip(self.diameters, self.fractions, strict=True)]
        total = math.fsum(volumes)
        return tuple(volume / total for volume in volumes)


def checked_mixture(mix: object) -> Mixture:
    if not isinstance(mix, Mixture):
        checks.refuse("mix", mix, "a Mixture")
    return mix


def present(mix: Mixture) -> tuple[Array, Array]:
    """The diameters and fractions without the empty components."""
    sizes, fractions = np.array(mix.diameters), np.array(mix.fractions)
    return sizes[fractions > 0], fractions[fractions > 0]
