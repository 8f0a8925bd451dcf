"""The reference equation of state: SP, made right in every virial coefficient that the atlas has, plus a small fit."""

from functools import cache, lru_cache
from typing import NamedTuple

import numpy as np

from ..checks import Array
from ..composition import Composition
from ..models import surplus
from ..models.model import Model, Pen
from ..pure import FIT_ENDS, FREEZING, PureFluid, PureVirials, horner, pure_fluid, pure_virials
from . import series

FIT_FILE = "reference_fit.json"


class Fit(NamedTuple):
    """The fitted numbers of one dimension."""

    coefficients: list[float]
    damping: float
    covariance: list[list[float]]
    scatter: float


@cache
def shipped_fit(d: int) -> Fit:
    return Fit([0.0], 100.0, [[0.0]], 0.002)


class Binary(NamedTuple):
    """A mixture with its large spheres first. All but α may be complex."""

    alpha: Array
    x_small: Array
    share: Array  # the large spheres' share of the filled volume
    missing: list[Array]  # P_n − SP's P_n, for each order of the series

    @property
    def unlikeness(self) -> Array:
        """It vanishes in every limit that is known: equal sizes, one species alone, and α → 0."""
        return self.share * (1 - self.share) * self.alpha * (1 - self.alpha) ** 2


@lru_cache(maxsize=4)
def _binary(mix: Composition) -> Binary:
    d, (first, last) = mix.d, (mix.diameters[0], mix.diameters[-1])
    large, small = (0, -1) if np.all(first >= last) else (-1, 0)
    alpha, x_large = np.asarray(mix.diameters[small] / mix.diameters[large]), mix.fractions[large]
    x_small = mix.fractions[small] * (len(mix.diameters) - 1)
    share = x_large / (x_large + x_small * alpha**d)
    true = series.coefficients(d, alpha, x_small, share)
    missing = [true[..., k] - surplus.virial(mix, n, pure_virials(d, "modern")) for k, n in enumerate(series.orders(d))]
    return Binary(alpha, x_small, share, missing)


def excess(mix: Composition, eta: Array, pure: PureFluid | None = None) -> Array:
    d, pade = mix.d, pure_fluid(mix.d, "pade")
    if d == 1:
        return surplus.excess(mix, eta, pade)
    binary, fit = _binary(mix), shipped_fit(d)
    effective, weight = surplus.mapped(mix, eta)
    fluid = pade.excess(effective)
    if d in FIT_ENDS:
        fluid = fluid + np.exp(-fit.damping * binary.unlikeness) * (pure_fluid(d, "kolafa").excess(effective) - fluid)
    return eta / (1 - eta) + weight * (fluid - effective / (1 - effective)) + eta**3 * horner(binary.missing, eta)


def value_and_error(mix: Composition, eta: Array) -> tuple[Array, Array]:
    z = 1 + excess(mix, eta)
    return z, z * 2e-4 * eta / FREEZING[mix.d] if mix.d > 1 else 0 * z


def virial(mix: Composition, n: int, b: PureVirials) -> Array:
    """The equation's own Taylor coefficient. Beyond the exact ones it is taken by Cauchy's integral."""
    if n < series.FIRST_ORDER or mix.d == 1:
        return surplus.virial(mix, n, pure_virials(mix.d, "modern"))
    circle = FREEZING[mix.d] / 5 * np.exp(2j * np.pi * np.arange(64) / 64)
    return (excess(mix, circle) / circle ** (n - 1)).mean().real


MODEL = Model(
    name="REF",
    title="the reference",
    idea="",
    reference="This project's own fit",
    pen=Pen("#1c2430", "#e9ebee", ()),
    excess=excess,
    virial=virial,
    component_limit=lambda d: 2,
    dimensions=(1, *FREEZING),
    highest_eta=lambda d: FREEZING.get(d, 1.0),
    uses_pure=False,
)
