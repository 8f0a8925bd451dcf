"""Named distributions of diameters, and the two ways in which many sizes are cut down: for a model, and for a box."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy import special

from .. import checks
from ..checks import Array
from ..mixture import MAX_RATIO, Mixture, present
from ..quadrature import gauss, panels
from .measures import number_density

DISTRIBUTION_NAMES = ("lognormal", "schulz", "uniform", "power")
# The largest standard deviation over the mean. A uniform distribution reaches the size 0 at 1/√3, just above 0.57.
# The other shapes have no such bound, and their limits are a choice.
WIDEST = {"lognormal": 2.0, "schulz": 2.0, "uniform": 0.57, "power": 1.5}
BERTHIER_WIDTH = 0.2298  # σ^−3 from 0.4492 to 1: Berthier, Coslovich, Ninarello and Ozawa, PRL 116, 238002 (2016)
COMPONENTS = 8  # the most that `condensed` leaves
_NEWTON_STEPS = 60  # far more than the narrowest power law needs
_WIDEST_BOX_RATIO = 1e4  # of the largest particle of a box to the smallest
_KEPT_WEIGHT = 1e-12  # a bin's Gauss rule has failed if its total weight is off by more than this share
BOLTZMANN = 1.380649e-23  # J/K, exactly


class Distribution(NamedTuple):
    """The part of a frozen SciPy distribution that `Mixture.from_distribution` uses.

    It stands in for scipy.stats, whose import would cost a server 50 MB.
    """

    low: float
    high: float
    log_density: Callable[[Array], Array]  # between the two
    ppf: Callable[[Array], Array]

    def support(self) -> tuple[float, float]:
        return self.low, self.high

    def cdf(self, at_zero: float) -> float:
        """The weight at negative sizes, which is none. The distribution function is only ever asked for at zero."""
        return 0.0

    def logpdf(self, sizes: Array) -> Array:
        return np.where((sizes >= self.low) & (sizes <= self.high), self.log_density(sizes), -np.inf)


def _lognormal(width: float) -> Distribution:
    variance = math.log1p(width**2)  # of ln σ

    def log_density(x: Array) -> Array:
        exponent = -((np.log(x) + variance / 2) ** 2) / (2 * variance)
        return exponent - np.log(x * math.sqrt(2 * math.pi * variance))

    def quantile(p: Array) -> Array:
        return np.exp(math.sqrt(variance) * special.ndtri(p) - variance / 2)

    return Distribution(0, math.inf, log_density, quantile)


def _schulz(width: float) -> Distribution:
    k = 1 / width**2  # the shape of a gamma distribution
    return Distribution(
        low=0,
        high=math.inf,
        log_density=lambda x: k * np.log(k * x) - k * x - np.log(x) - math.lgamma(k),
        ppf=lambda p: special.gammaincinv(k, p) / k,
    )


def _uniform(width: float) -> Distribution:
    half = math.sqrt(3) * width
    return Distribution(
        low=1 - half,
        high=1 + half,
        log_density=lambda x: 0 * x - math.log(2 * half),  # 0 * x gives the constant the shape of x
        ppf=lambda p: 1 + half * (2 * p - 1),
    )


def _power_law(width: float) -> Distribution:
    """σ^−3 between sizes whose ratio is e^2h, where 1 + width² = h / tanh h."""
    h = 1 + width**2
    for _ in range(_NEWTON_STEPS):  # from above, on a convex function
        residual = h / math.tanh(h) - 1 - width**2
        derivative = 1 / math.tanh(h) - h / math.sinh(h) ** 2
        h -= residual / derivative
    low = (1 + math.exp(-2 * h)) / 2
    high = (1 + math.exp(2 * h)) / 2
    total = low**-2 - high**-2  # twice the integral of σ^−3
    return Distribution(
        low=low,
        high=high,
        log_density=lambda x: np.log(2 / total / x**3),
        ppf=lambda p: (low**-2 - p * total) ** -0.5,
    )


def named_distribution(name: str, width: float) -> Distribution:
    """The named distribution of diameters by number, with mean 1 and with `width` as its standard deviation."""
    name = checks.choice("distribution", name, DISTRIBUTION_NAMES)
    shape = {"lognormal": _lognormal, "schulz": _schulz, "uniform": _uniform, "power": _power_law}[name]
    return shape(checks.number("width", width, 0.001, WIDEST[name]))


def finely_divided(distribution: Distribution) -> tuple[Array, Array]:
    """Some thousands of diameters, and their fractions."""
    sizes, logs = panels.discretised(distribution)
    return sizes.ravel(), np.exp(logs.ravel())


def condensed(mix: Mixture) -> Mixture:
    """A few components with the same moments, which every model can treat quickly."""
    diameters, fractions = present(mix)
    sizes, size_of = np.unique(diameters, return_inverse=True)
    weights = np.bincount(size_of, fractions)
    if len(sizes) > COMPONENTS:
        sizes, weights = gauss.condensed(sizes, np.sqrt(weights), mix.d, COMPONENTS, MAX_RATIO)
    return Mixture.from_amounts(sizes, weights, mix.d)


def as_particles(sizes: Array, fractions: Array, d: int, count: int) -> Mixture:
    """One component for each particle of a box. Each has the mean volume of an equal slice of the sizes."""
    order = np.argsort(sizes)
    number_below = np.append(0, np.cumsum(fractions[order]))
    volume_below = np.append(0, np.cumsum(fractions[order] * sizes[order] ** d))
    slice_edges = np.linspace(0, number_below[-1], count + 1)
    volume_at_edges = np.interp(slice_edges, number_below, volume_below)
    mean_volumes = np.diff(volume_at_edges) * count
    diameters = mean_volumes ** (1 / d)
    diameters = np.maximum(diameters, diameters.max() / _WIDEST_BOX_RATIO)
    return Mixture.from_amounts(diameters, np.ones(count), d)


def ideal_pressure(mix: Mixture, eta: float, metres: float, kelvin: float) -> float:
    """ρkT in Pa for spheres whose diameters are in this many metres. Z times it is the osmotic pressure."""
    return BOLTZMANN * kelvin * number_density(mix, eta) / metres**3


def mean_and_width(mix: Mixture) -> tuple[float, float]:
    """The mean diameter by number, and the standard deviation over it."""
    mean = float(np.dot(mix.fractions, mix.diameters))
    return mean, math.sqrt(np.dot(mix.fractions, (np.array(mix.diameters) / mean - 1) ** 2))


def volume_quantiles(mix: Mixture, levels: tuple[float, ...], edges: Array | None = None) -> Array:
    """The diameters below which these shares of the volume lie. Within a bin's [lower, upper] edges it grows evenly."""
    order = np.argsort(mix.diameters)
    below = np.append(0, np.cumsum(np.array(mix.volume_shares)[order]))
    if edges is None:
        edges = np.array([mix.diameters, mix.diameters])  # bins of no width
    # The cumulative curve has two corners for each bin: at its lower edge, and then at its upper one.
    corner_shares = np.column_stack([below[:-1], below[1:]]).ravel()
    corner_diameters = edges[:, order].T.ravel()
    return np.interp(levels, corner_shares, corner_diameters)


def _at_most_two(sizes: Array, weights: Array) -> tuple[Array, Array]:
    """One or two sizes with the same moments, up to the third, as these distinct sizes with positive weights."""
    if len(sizes) <= 2:
        return sizes, weights
    with np.errstate(all="ignore"):
        nodes, node_weights = gauss.rule(sizes, np.sqrt(weights), 2)
    total = weights.sum()
    if math.isclose(node_weights.sum(), total, rel_tol=_KEPT_WEIGHT):
        return nodes, node_weights
    # The rule fails where the sizes' variance is lost in rounding. Their mean then has all their moments.
    return np.array([sizes @ (weights / total)]), np.array([total])


def thinned(diameters: Array, counts: Array, bins: int) -> tuple[Array, Array]:
    """At most two sizes in each of so many bins, with the same moments up to the third in each.

    Rows with a count of zero are left out, and equal sizes are merged.
    """
    is_filled = counts > 0
    sorted_diameters, size_of = np.unique(diameters[is_filled], return_inverse=True)
    sorted_counts = np.bincount(size_of, counts[is_filled])
    inner_edges = np.geomspace(diameters.min(), diameters.max(), bins + 1)[1:-1]
    starts = np.unique(np.searchsorted(sorted_diameters, inner_edges))
    kept_sizes, kept_weights = [], []
    for sizes, weights in zip(np.split(sorted_diameters, starts), np.split(sorted_counts, starts), strict=True):
        nodes, node_weights = _at_most_two(sizes, weights)
        kept_sizes.append(nodes)
        kept_weights.append(node_weights)
    return np.concatenate(kept_sizes), np.concatenate(kept_weights)
