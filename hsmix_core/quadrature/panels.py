"""A continuous distribution as some thousands of weighted sizes.

Its range is cut into panels at quantiles, and each panel gets the nodes of a Gauss-Legendre rule. Where the nodes
do not find the weight that the distribution function gives the panel, there is a gap, a step, a spike or a pole in it,
and it is halved. Weights are kept as logarithms, which underflow nowhere along a tail.
"""

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np

from .. import checks
from ..checks import Array, InputError

NEGATIVE_WEIGHT = 1e-6  # less than this is cut off, as with a normal distribution of width 20%
MAX_PANELS = 250_000

# The quantiles at which the first panels meet. Above 1 − 1e-6 a quantile loses digits.
_LEVELS = np.concatenate([np.logspace(-12, -2, 21), np.linspace(0.02, 0.98, 97), 1 - np.logspace(-2, -6, 9)])
_TAIL_GROWTH = 1.3  # beyond the last quantile, each panel is this many times as wide as the one before
_TAIL_PANELS = 299  # so many of those span a factor 1e34
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(16)
_LOG_OF_ZERO, _TINY = -1e9, 1e-300  # finite stand-ins

_TOLERANCE = 1e-11  # the weight that a panel's nodes may miss, as a share of all weight from there on
_ROUNDING = 1e-15  # the rounding error of 1 − cdf
_NOISE = 1e-6  # the absolute noise of a distribution function that is itself a numerical integral
_SETTLED = 1e-3  # nodes have converged if halving changes their weight by less than this share of what they miss
_HALVINGS = 64
_UNRESOLVED_WIDTH = 1e-13  # relative to the size: such a panel is a point


class _Nodes(NamedTuple):
    sizes: Array  # [panel, node]
    log_weights: Array

    @property
    def panel_weights(self) -> Array:
        return np.exp(self.log_weights).sum(axis=1)

    def of_panels(self, chosen: Array) -> "_Nodes":
        return _Nodes(self.sizes[chosen], self.log_weights[chosen])


class _Panels(NamedTuple):
    """The ends of each panel, and the survival function there: the weight at larger sizes."""

    lows: Array
    highs: Array
    above_low: Array
    above_high: Array

    @property
    def weights(self) -> Array:
        return self.above_low - self.above_high

    def only(self, chosen: Array) -> "_Panels":
        return _Panels(*(each[chosen] for each in self))

    def halved(self, survival: Callable[[Array], Array]) -> "_Panels":
        """All lower halves, and then all upper halves."""
        middles = (self.lows + self.highs) / 2
        above_middle = survival(middles)
        lower = _Panels(self.lows, middles, self.above_low, above_middle)
        upper = _Panels(middles, self.highs, above_middle, self.above_high)
        return _Panels(*map(np.append, lower, upper))

    def missed_by(self, nodes: _Nodes) -> Array:
        """How far the nodes' weight is off in each panel, or 0 if that is tolerated."""
        missed = np.abs(nodes.panel_weights - self.weights)
        return np.where(missed > _TOLERANCE * self.above_low + _ROUNDING, missed, 0)


def _quantiles(distribution: Any) -> Array:
    """At `_LEVELS` of the weight at positive sizes. This is where a distribution is checked."""
    try:
        negative_weight = float(distribution.cdf(0.0))
        float(distribution.support()[1])  # only a test: it raises for the wrong kind of object
        quantile_function = getattr(distribution, "ppf", None) or distribution.icdf
        quantiles = np.asarray(quantile_function(negative_weight + (1 - negative_weight) * _LEVELS), float)
        is_continuous = quantiles.shape == _LEVELS.shape and np.isfinite(distribution.logpdf(quantiles)).any()
    except (AttributeError, TypeError):
        is_continuous = False
    if is_continuous and negative_weight > NEGATIVE_WEIGHT:
        raise InputError(
            f"distribution has {negative_weight:.2g} of its weight at negative sizes: truncate it at 0 or above"
        )
    if not is_continuous or not np.isfinite(quantiles).all():
        checks.refuse("distribution", distribution, "a frozen, continuous one with valid parameters, like lognorm(0.2)")
    return quantiles


def _tail_edges(quantiles: Array, end: float) -> Array:
    """Ever wider steps from the last quantile to the distribution's end."""
    last_width = max(quantiles[-1] - quantiles[-2], _ROUNDING * quantiles[-1])
    edges = quantiles[-1] + last_width * (_TAIL_GROWTH ** np.arange(1, _TAIL_PANELS + 1) - 1)
    return edges if np.isinf(end) else np.append(edges[edges < end], end)


def _gauss_legendre(distribution: Any, lows: Array, highs: Array) -> _Nodes:
    widths = (highs - lows)[:, None]
    sizes = np.maximum(lows[:, None] + widths * (_NODES + 1) / 2, _TINY)
    log_weights = distribution.logpdf(sizes) + np.log(widths * _WEIGHTS / 2)
    # A node on a pole gets the weight 1. That is more than its panel holds, so the panel will be halved.
    return _Nodes(sizes, np.nan_to_num(log_weights, nan=_LOG_OF_ZERO, neginf=_LOG_OF_ZERO, posinf=0))


def _rescaled(log_weights: Array, panel_weights: Array) -> Array:
    """The same panels with exactly these weights."""
    log_totals = np.logaddexp.reduce(log_weights, axis=1, keepdims=True)
    return log_weights - log_totals + np.log(panel_weights)[:, None]


def _is_noise(whole: _Nodes, halves: _Nodes, missed: Array) -> Array:
    """For each half, whether the fault is the distribution function's.

    That is so if both halves miss only a little, although their nodes find the same weight as those of the whole.
    """
    missed = missed.reshape(2, -1)  # [lower or upper half, panel]
    change = np.abs(halves.panel_weights.reshape(2, -1).sum(axis=0) - whole.panel_weights)
    has_settled = change < _SETTLED * missed.min(axis=0)
    misses_little = (missed < _NOISE).all(axis=0)
    return np.tile(has_settled & misses_little, 2)


def _refined(distribution: Any, survival: Callable[[Array], Array], panels: _Panels, nodes: _Nodes) -> Iterator[_Nodes]:
    """Halve these panels again and again, and yield the nodes of those that need no more of it."""
    count = 0
    for halving in range(1, _HALVINGS + 1):
        if not len(panels.lows):
            return
        count += 2 * len(panels.lows)
        if count > MAX_PANELS:
            raise InputError(
                "distribution has too many steps, or a density that does not match its cdf: "
                "give its sizes and amounts to Mixture.from_amounts"
            )
        whole, panels = nodes, panels.halved(survival)
        nodes = _gauss_legendre(distribution, panels.lows, panels.highs)
        missed = panels.missed_by(nodes)
        is_rough = (missed > 0) & ~_is_noise(whole, nodes, missed) & (panels.weights >= 0)

        # A panel that cannot be halved any more shares its weight evenly among its nodes.
        is_narrow = panels.highs - panels.lows < _UNRESOLVED_WIDTH * panels.highs
        is_point = is_rough & (is_narrow | (halving == _HALVINGS))
        even = np.zeros_like(nodes.log_weights[is_point])
        nodes.log_weights[is_point] = _rescaled(even, panels.weights[is_point] + _TINY)

        is_open = is_rough & ~is_point
        yield nodes.of_panels(~is_open)
        panels, nodes = panels.only(is_open), nodes.of_panels(is_open)


def discretised(distribution: Any) -> tuple[Array, Array]:
    """[panel, node] → sizes and the logarithms of their weights. The last panel is the farthest.

    A distribution with no survival function, as the named ones, is taken to be smooth.
    """
    with np.errstate(all="ignore"):
        quantiles = _quantiles(distribution)
        positive_weight = 1 - float(distribution.cdf(0.0))
        edges = np.append(quantiles, _tail_edges(quantiles, float(distribution.support()[1])))
        nodes = _gauss_legendre(distribution, edges[:-1], edges[1:])

        survival = getattr(distribution, "sf", None) or getattr(distribution, "ccdf", None)
        if survival is None:
            between_quantiles = slice(len(quantiles) - 1)
            known_weights = np.diff(_LEVELS) * positive_weight
            nodes.log_weights[between_quantiles] = _rescaled(nodes.log_weights[between_quantiles], known_weights)
            return nodes

        above = np.asarray(survival(edges), float)
        above[0] = max(above[0], positive_weight - _LEVELS[0])  # a pole may lie within the first edge's rounding
        panels = _Panels(edges[:-1], edges[1:], above[:-1], above[1:])
        # Far along a tail a numerical survival function may rise again. From there on only the density is believed.
        rise = panels.above_high - panels.above_low
        is_believable = rise < _NOISE * panels.above_low + _ROUNDING
        is_rough = np.logical_and.accumulate(is_believable) & (panels.missed_by(nodes) > 0)

        refined = _refined(distribution, survival, panels.only(is_rough), nodes.of_panels(is_rough))
        parts = [*refined, nodes.of_panels(~is_rough)]
    return np.concatenate([part.sizes for part in parts]), np.concatenate([part.log_weights for part in parts])
