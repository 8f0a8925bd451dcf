"""A mixture's twin: the two sizes that stand in for it, so that one fit serves any number of sizes.

The twin is the two-node Gauss rule of ln σ, weighted by surface. Two sizes are their own twin.
Throughout, a size's *offset* is its ln σ less the weighted mean of ln σ.
"""

from typing import NamedTuple

import numpy as np

from ..checks import Array
from ..sizes.composition import Composition

# These three were chosen so that the fitted states of many sizes are met, and few false spinodals appear.
_CAP = 0.3  # in ln σ: a trace of a farther size must not widen the spread
_REACH = 2.0  # beyond so many standard deviations a size counts ever less, or such a trace would rule the twin
_HALF_TRUSTED = 3.0  # Q/(VΓ²) in Eq. (25), for one size with 4% of the surface on either side of it

_LEAST_SPREAD = 1e-18  # it keeps L of Eq. (22) above 0 for one size, which has no width
# With less spread, a trace's u is so near ±π/2 that rounding could put its twin anywhere. It is not trusted by then.
_LEAST_RESOLVED_SPREAD = 1e-15
_LEAST_VARIANCE = 1e-24  # δ of Eq. (23), without which the Gauss rule of one size is 0/0
_ROUNDED_VARIANCE = 1e-8  # in a narrower twin, rounding would pass for a difference in size

U_POWERS = 4  # how many `bounded_powers` gives
Z_POWERS = 5  # how many `windowed_powers` gives

# The width in ln σ of the window in Eq. (27). Only sizes that near the mean count towards the plurality, since only
# they compete for the places in a lattice of discs.
_WINDOW = 0.4
_HALF_PLURAL = 0.013  # the missed fourth moment at which a mixture is half way from two sizes to many
_EMPTY_WINDOW = 1e-12


class Twin(NamedTuple):
    """The large size first."""

    offsets: Array  # [size, …]
    weights: Array
    missed_fourth_ratio: Array  # Q/(VΓ²), Eq. (25): the fourth moment that it misses, scaled. It is 0 for two sizes

    @property
    def alpha(self) -> Array:
        return np.exp(self.offsets[1] - self.offsets[0])

    @property
    def trust(self) -> Array:
        """φ, Eq. (25): 1, unless the twin is of one size or no two sizes resemble the mixture.

        The latter is so when one size has traces on both sides of it. The twin then leaps from one trace to the other
        as their amounts change, and the free energy would bend so sharply that it showed a false spinodal.
        """
        variance = self.weights[0] * self.weights[1] * (self.offsets[0] - self.offsets[1]) ** 2
        has_width = -np.expm1(-((variance / _ROUNDED_VARIANCE) ** 2))
        return has_width / (1 + (self.missed_fourth_ratio / _HALF_TRUSTED) ** 4)


class _Moments(NamedTuple):
    mean: Array
    variance: Array
    skew: Array  # the third central moment over the variance
    missed_fourth: Array  # what the fourth central moment has beyond that of two points with the same lower ones


def _central(raw_moments: Array, least_variance: float) -> _Moments:
    """Eq. (23), from the first four moments about zero. The least variance keeps a single point from being 0/0."""
    mean, raw_second, raw_third, raw_fourth = raw_moments
    second = raw_second - mean**2
    third = raw_third - 3 * mean * second - mean**3
    fourth = raw_fourth - 4 * mean * third - 6 * mean**2 * second - mean**4
    variance = second + least_variance
    skew = third / variance
    return _Moments(mean, variance, skew, fourth - skew * third - second**2)


def weights_of(mix: Composition, power: int) -> Array:
    """[component, …] → its share of Σ x σ^power: of the surface for d − 1, and of the volume for d."""
    return mix.fractions * mix.diameters**power / mix.moments[power]


def offsets_of(mix: Composition, weights: Array) -> Array:
    """Eq. (21)."""
    logs = np.log(mix.diameters)
    return logs - (weights * logs).sum(axis=0)


def capped_squares(offsets: Array) -> Array:
    """Their average is the *spread*, Eq. (22): the variance of ln σ, in which a far size counts as a nearer one."""
    return offsets**2 / (1 + (offsets / _CAP) ** 2)


def _scale(spread: Array) -> Array:
    return _REACH * np.sqrt(spread + _LEAST_SPREAD)


def bounded_powers(offsets: Array, spread: Array) -> list[Array]:
    """u to u⁴ of each size, Eq. (22). Their averages fix the twin."""
    u = np.arctan(offsets / _scale(spread))
    return [u, u**2, u**3, u**4]


def gauss_rule(raw_moments: Array) -> Twin:
    """Eq. (24): the two nodes and weights that have the first three of these four moments."""
    mean, variance, skew, missed_fourth = _central(raw_moments, _LEAST_VARIANCE)
    gap = np.sqrt(skew**2 + 4 * variance)
    nodes = mean + np.array([skew + gap, skew - gap]) / 2

    # The weights are (gap ∓ skew) / (2 gap). The lighter one is written so that nothing cancels.
    is_large_lighter = skew.real > 0
    lighter = 2 * variance / (gap * (gap + np.where(is_large_lighter, skew, -skew)))
    weights = np.where(is_large_lighter, [lighter, 1 - lighter], [1 - lighter, lighter])
    return Twin(nodes, weights, missed_fourth / (variance * gap**2))


def from_averages(u_moments: Array, spread: Array) -> Twin:
    """Eq. (24): the Gauss rule of u, taken back to offsets."""
    is_one_size = spread.real < _LEAST_RESOLVED_SPREAD
    in_u = gauss_rule(np.where(is_one_size, 0, u_moments))
    return in_u._replace(offsets=_scale(spread) * np.tan(in_u.offsets))


def windowed_powers(offsets: Array) -> list[Array]:
    """(1 − z²) z^k for k = 0 to 4, Eq. (27). Their averages fix the plurality."""
    z = np.tanh(offsets / _WINDOW)
    return [(1 - z**2) * z**k for k in range(Z_POWERS)]


def plurality(z_moments: Array) -> Array:
    """p, Eq. (28): 0 for two sizes, and up to 0.7 for a continuous distribution of moderate width.

    It grows with the fourth moment that any two sizes would miss of those within the window.
    """
    total = z_moments[0] + _EMPTY_WINDOW
    missed = total * _central(z_moments[1:] / total, _EMPTY_WINDOW).missed_fourth
    return missed / (missed + _HALF_PLURAL)
