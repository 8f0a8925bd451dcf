"""Named distributions of diameters, and the two ways in which many sizes are cut down: for a model, and for a box."""

import math
from functools import lru_cache
from typing import Any

import numpy as np

from . import checks, quadrature
from .checks import Array
from .mixture import MAX_RATIO, Mixture, present

NAMES = ("lognormal", "schulz", "uniform", "power")
WIDEST = {"lognormal": 2.0, "schulz": 2.0, "uniform": 0.57, "power": 1.5}
BERTHIER_WIDTH = 0.2298  # σ^−3 from 0.4492 to 1: Berthier, Coslovich, Ninarello and Ozawa, PRL 116, 238002 (2016)
COMPONENTS = 8


def _power_law_ratio(width: float) -> float:
    """The largest diameter over the smallest, at which σ^−3 has this width: 1 + width² = ln(r) (r + 1)/2(r − 1)."""
    from scipy.optimize import brentq

    return math.exp(2 * brentq(lambda half: half / math.tanh(half) - 1 - width**2, 1e-9, 20, xtol=1e-15))


@lru_cache(maxsize=16)
def named(name: str, width: float) -> Any:
    """A frozen distribution by number, with mean 1. Its `width` is its standard deviation."""
    from scipy import stats

    name = checks.choice("distribution", name, NAMES)
    width = checks.number("width", width, 0.001, WIDEST[name])
    if name == "lognormal":
        return stats.lognorm(math.sqrt(math.log1p(width**2)), scale=1 / math.sqrt(1 + width**2))
    if name == "schulz":
        return stats.gamma(1 / width**2, scale=width**2)
    if name == "uniform":
        return stats.uniform(1 - math.sqrt(3) * width, 2 * math.sqrt(3) * width)
    ratio = _power_law_ratio(width)
    return stats.truncpareto(2, ratio, scale=(ratio + 1) / (2 * ratio))


def finely_divided(distribution: Any) -> tuple[Array, Array]:
    """Some thousands of diameters, and their fractions."""
    sizes, logs = quadrature.discretised(distribution)
    return sizes.ravel(), np.exp(logs.ravel())


def condensed(mix: Mixture) -> Mixture:
    """A few components with the same moments, which every model can treat quickly."""
    diameters, fractions = present(mix)
    sizes, size_of = np.unique(diameters, return_inverse=True)
    weights = np.bincount(size_of, fractions)
    if len(sizes) > COMPONENTS:
        sizes, weights = quadrature.condensed(sizes, np.sqrt(weights), mix.d, COMPONENTS, MAX_RATIO)
    return Mixture.from_amounts(sizes, weights, mix.d)


def as_particles(sizes: Array, fractions: Array, d: int, count: int) -> Mixture:
    """One component for each particle of a box. Each stands for an equal slice of the sizes, and has its mean volume."""
    order = np.argsort(sizes)
    below = np.append(0, np.cumsum(fractions[order]))
    volumes = np.append(0, np.cumsum(fractions[order] * sizes[order] ** d))
    slices = np.diff(np.interp(np.linspace(0, below[-1], count + 1), below, volumes)) * count
    diameters = slices ** (1 / d)
    return Mixture.from_amounts(np.maximum(diameters, diameters.max() / 1e4), np.ones(count), d)
