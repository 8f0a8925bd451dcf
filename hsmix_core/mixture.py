"""A mixture of additive hard spheres."""

from __future__ import annotations  # or help() spells out each type alias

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
    """Additive hard spheres in `d` dimensions, with a diameter and a fraction for each component.

    A mixture cannot be changed. Its arguments become its attributes, the two lists as tuples.

    Parameters
    ----------
    diameters : array_like
        One for each component, in any one unit, from 1e-12 to 1e12. Those that are present must lie
        within a factor 1e6.
    fractions : array_like
        Each component's share of the particles, from 0 to 1. They must sum to 1 within 2e-6. A
        component may be absent, with the fraction 0.
    d : int, default 3
        The dimension, from 1 to 8: rods, discs, spheres, then hyperspheres.

    Raises
    ------
    InputError
        If an argument is out of range, or the two lists differ in length.

    See Also
    --------
    Mixture.binary : Two sizes, from their ratio.
    Mixture.from_amounts : From counts, per cents or volumes.
    Mixture.from_distribution : From a continuous distribution.

    Examples
    --------
    >>> import hsmix_core as hs
    >>> mix = hs.Mixture(diameters=[1, 0.5], fractions=[0.25, 0.75], d=3)
    >>> [round(share, 3) for share in mix.volume_shares]
    [0.727, 0.273]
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
    def binary(cls, alpha: float, x1: float, d: int = 3) -> Mixture:
        """Two sizes, as the paper has them: species 1 has the diameter 1.

        Parameters
        ----------
        alpha : float
            The size ratio α, which is the diameter of species 2, from 1e-6 to 1e6.
        x1 : float
            The share of the particles that are of species 1, from 0 to 1.
        d : int, default 3
            The dimension, from 1 to 8: rods, discs, spheres, then hyperspheres.

        Returns
        -------
        Mixture
            With the diameters (1, alpha) and the fractions (x1, 1 − x1).

        Raises
        ------
        InputError
            If an argument is out of range.

        See Also
        --------
        Mixture.from_amounts : It also takes shares of the volume.

        Examples
        --------
        >>> import hsmix_core as hs
        >>> hs.Mixture.binary(alpha=0.3, x1=0.75)
        Mixture(diameters=(1.0, 0.3), fractions=(0.75, 0.25), d=3)
        """
        alpha = checks.number("alpha", alpha, 1 / MAX_RATIO, MAX_RATIO)
        x1 = checks.number("x1", x1, 0, 1)
        return cls((1.0, alpha), (x1, 1 - x1), d)

    @classmethod
    def from_amounts(cls, diameters: ArrayLike, amounts: ArrayLike, d: int = 3, by: str = "number") -> Mixture:
        """A mixture from counts, per cents, volumes or any other amounts.

        Parameters
        ----------
        diameters : array_like
            One for each component, in any one unit, from 1e-12 to 1e12. Those that are present must lie
            within a factor 1e6.
        amounts : array_like
            One for each diameter, from 0 up, on any scale. If they have a unit, as from pint, it must
            agree with `by`.
        d : int, default 3
            The dimension, from 1 to 8: rods, discs, spheres, then hyperspheres.
        by : str, default "number"
            What the amounts measure: "number" or "volume". Mass counts as volume, if all sizes have one
            density.

        Returns
        -------
        Mixture
            With the fractions by number.

        Raises
        ------
        InputError
            If an argument is out of range, the two lists differ in length, or all amounts are 0.

        See Also
        --------
        Mixture.from_distribution : From a continuous distribution.

        Examples
        --------
        >>> import hsmix_core as hs
        >>> hs.Mixture.from_amounts([2, 1], [80, 10], by="volume").fractions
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
        # Amounts and sizes are both taken as ratios, so that their product cannot overflow.
        relative_amounts = given / given.max()
        smallest_present = sizes[given > 0].min()
        particles_per_amount = (smallest_present / sizes) ** power
        counts = relative_amounts * particles_per_amount
        return cls(sizes, counts / math.fsum(counts), d)

    @classmethod
    def from_distribution(cls, distribution: Any, d: int = 3, components: int = 8) -> Mixture:
        """A few components that stand for a continuous distribution of diameters.

        They are the nodes of a Gauss quadrature, and not bins: k of them keep the moments ⟨σ^j⟩ up to j
        = 2k − 1. Those of gaps, spikes and histograms are kept to 1e-7.

        Parameters
        ----------
        distribution : frozen scipy.stats distribution
            Of the diameters, by number, in any unit.
        d : int, default 3
            The dimension, from 1 to 8: rods, discs, spheres, then hyperspheres.
        components : int, default 8
            From d // 2 + 1 to 32. The result has fewer if a long tail makes the highest moments
            infinite, or would spread the sizes beyond a factor 1e6.

        Returns
        -------
        Mixture
            With the nodes as diameters, and their weights as fractions.

        Raises
        ------
        InputError
            If an argument is out of range, if more than 1e-6 of the weight is at negative sizes, or if
            even ⟨σ^d⟩ cannot be kept. In even d that takes ⟨σ^(d+1)⟩ too.

        See Also
        --------
        Mixture.from_amounts : From a table of sizes.

        Examples
        --------
        >>> import hsmix_core as hs
        >>> from scipy import stats
        >>> mix = hs.Mixture.from_distribution(stats.uniform(0.5, 1), components=2)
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
