"""Gauss quadrature: the few sizes and weights that have a distribution's moments."""

from typing import Any

import numpy as np

from . import checks
from .checks import Array, InputError

NEGATIVE_WEIGHT = 1e-6  # less than this is cut off, as with a normal distribution of width 20%
_TOLERANCE = 1e-9
_TAIL = np.logspace(-12, -2, 21)
_LEVELS = np.concatenate([_TAIL, np.linspace(0.02, 0.98, 97), 1 - _TAIL[:11:-1]])  # from 1e-12 to 1 − 1e-6
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(16)


def _panel_edges(distribution: Any) -> tuple[Array, Array]:
    """Quantiles, and the weight between each two. Then ever wider steps along the tail, where quantiles lose digits."""
    try:
        with np.errstate(all="ignore"):
            below, end = float(distribution.cdf(0.0)), float(distribution.support()[1])
            quantiles = getattr(distribution, "ppf", None) or distribution.icdf
            edges = np.asarray(quantiles(below + (1 - below) * _LEVELS), float)
            is_sound = edges.shape == _LEVELS.shape and np.isfinite(distribution.logpdf(edges[len(edges) // 2]))
    except (AttributeError, TypeError):
        is_sound = False
    if is_sound and below > NEGATIVE_WEIGHT:
        raise InputError(f"distribution has {below:.2g} of its weight at negative sizes: truncate it at 0 or above")
    if not is_sound or not np.isfinite(edges).all():
        checks.refuse("distribution", distribution, "a frozen, continuous one with valid parameters, like lognorm(0.2)")
    tail = edges[-1] + max(edges[-1] - edges[-2], 1e-15 * edges[-1]) * (1.3 ** np.arange(1, 300) - 1)
    return np.concatenate([edges, tail[tail < end], [end] if end < tail[-1] else []]), np.diff(_LEVELS) * (1 - below)


def discretised(distribution: Any) -> tuple[Array, Array]:
    """[panel, node] → sizes and the logarithms of their weights, which underflow nowhere along a tail."""
    edges, masses = _panel_edges(distribution)
    widths = np.diff(edges)[:, None]
    sizes = np.maximum(edges[:-1, None] + widths * (_NODES + 1) / 2, 1e-300)
    with np.errstate(all="ignore"):
        logs = np.nan_to_num(
            distribution.logpdf(sizes) + np.log(widths * _WEIGHTS / 2), nan=-1e9, neginf=-1e9, posinf=0
        )
    body = logs[: len(masses)]  # each of these panels gets its exact weight, whatever kinks or poles it has
    body -= np.logaddexp.reduce(body, axis=1, keepdims=True)
    body += np.log(masses)[:, None]
    return sizes, logs


def _gauss_rule(sizes: Array, roots: Array, count: int) -> tuple[Array, Array]:
    """Nodes and weights for the measure with weights roots², by Lanczos's recurrence and Golub and Welsch's matrix."""
    basis: list[Array] = [roots / np.linalg.norm(roots)]
    diagonal: list[float] = []
    beside: list[float] = []
    while True:
        following = sizes * basis[-1]
        diagonal.append(float(basis[-1] @ following))
        if len(basis) == count:
            break
        for earlier in 2 * basis[::-1]:  # twice, which keeps them orthogonal
            following -= (earlier @ following) * earlier
        beside.append(float(np.linalg.norm(following)))
        basis.append(following / beside[-1])
    nodes, vectors = np.linalg.eigh(np.diag(diagonal) + np.diag(beside, -1))
    # A far node's weight is below the rounding of its eigenvector, so it comes from the polynomials instead.
    values = [np.zeros(count), np.ones(count)]
    for centre, before, after in zip(diagonal, [0.0, *beside], beside, strict=False):
        values.append(((nodes - centre) * values[-1] - before * values[-2]) / after)
    weights = vectors[0] ** 2
    return nodes, np.where(weights > 1e-4, weights, 1 / np.square(values).sum(axis=0)) * (roots @ roots)


def condensed(sizes: Array, roots: Array, d: int, components: int, max_ratio: float) -> tuple[Array, Array]:
    """The longest rule of at most `components` nodes that fits, and keeps the moments up to ⟨σ^d⟩."""
    unit, powers = roots**2 @ sizes, np.arange(d + 1)[:, None]
    moments = ((roots * (sizes / unit) ** (powers / 2)) ** 2).sum(axis=1)
    for count in range(components, d // 2, -1):
        with np.errstate(all="ignore"):
            nodes, weights = _gauss_rule(sizes / unit, roots, count)
            misses = nodes**powers @ weights / moments - 1
        if nodes[-1] < max_ratio * nodes[0] and weights.all() and abs(misses).max() < _TOLERANCE:
            return nodes * unit, weights
    raise InputError(f"the distribution is too wide: its moments need sizes more than a factor {max_ratio:g} apart")


def of_distribution(distribution: Any, d: int, components: int, max_ratio: float) -> tuple[Array, Array]:
    sizes, logs = discretised(distribution)
    unit = sizes[len(_LEVELS) // 2, 0]
    terms = logs + np.arange(2 * components)[:, None, None] * np.log(sizes / unit)  # [power, panel, node]
    moments = np.logaddexp.reduce(terms.reshape(len(terms), -1), axis=1)
    is_endless = len(sizes) > len(_LEVELS) + 290
    diverges = is_endless & (np.logaddexp.reduce(terms[:, -1], axis=1) - moments > np.log(_TOLERANCE / 1000))
    finite, fewest = int(np.argmax([*diverges, True])), d // 2 + 1
    if finite < 2 * fewest:
        raise InputError(
            f"distribution has an infinite or barely finite moment of order {finite}, and d = {d} needs "
            f"those up to order {2 * fewest - 1}: cut its tail off"
        )
    return condensed(sizes.ravel(), np.exp(logs.ravel() / 2), d, min(components, finite // 2), max_ratio)
