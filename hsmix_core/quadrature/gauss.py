"""Gauss quadrature: the few sizes and weights that have a distribution's moments.

Weights come in as their square roots, since along a tail they would underflow.
"""

from typing import Any

import numpy as np
from scipy.linalg import eigh_tridiagonal

from ..checks import Array, InputError
from .panels import discretised

_MOMENT_TOLERANCE = 1e-9  # the relative error that a rule's moments may have
_NEGLIGIBLE_TAIL = 1e-12  # a moment counts as finite if the farthest panel holds less than this share of it
_RESOLVED_WEIGHT = 1e-4  # a smaller weight loses digits when it is read from an eigenvector


def _jacobi_matrix(sizes: Array, root_weights: Array, count: int) -> tuple[Array, Array]:
    """The diagonal and the off-diagonal of the matrix whose eigenvalues are the nodes, by Lanczos's recurrence."""
    basis = [root_weights / np.linalg.norm(root_weights)]
    off_diagonal = []
    while len(basis) < count:
        following = sizes * basis[-1]
        for _ in range(2):  # a second pass removes what rounding left of the earlier vectors
            for earlier in reversed(basis):
                following -= (earlier @ following) * earlier
        off_diagonal.append(np.linalg.norm(following))
        basis.append(following / off_diagonal[-1])
    diagonal = [vector @ (sizes * vector) for vector in basis]
    return np.array(diagonal), np.array(off_diagonal)


def _christoffel_weights(nodes: Array, diagonal: Array, off_diagonal: Array) -> Array:
    """1 / Σ p_k(node)², with the orthonormal polynomials p_k from their three-term recurrence."""
    previous, current = np.zeros_like(nodes), np.ones_like(nodes)
    squares, coupling_below = np.ones_like(nodes), 0.0
    for centre, coupling in zip(diagonal[:-1], off_diagonal, strict=True):
        following = ((nodes - centre) * current - coupling_below * previous) / coupling
        squares += following**2
        previous, current, coupling_below = current, following, coupling
    return 1 / squares


def rule(sizes: Array, root_weights: Array, count: int) -> tuple[Array, Array]:
    """The `count` nodes and weights that share the moments below order 2 × count, after Golub and Welsch (1969)."""
    diagonal, off_diagonal = _jacobi_matrix(sizes, root_weights, count)
    if not np.isfinite(diagonal).all():  # there are fewer distinct sizes than nodes
        return np.full(count, np.nan), np.full(count, np.nan)
    nodes, eigenvectors = eigh_tridiagonal(diagonal, off_diagonal)
    shares = eigenvectors[0] ** 2
    shares = np.where(shares > _RESOLVED_WEIGHT, shares, _christoffel_weights(nodes, diagonal, off_diagonal))
    total_weight = root_weights @ root_weights
    return nodes, shares * total_weight


def condensed(sizes: Array, root_weights: Array, d: int, components: int, max_ratio: float) -> tuple[Array, Array]:
    """The longest rule of at most `components` nodes that lies within `max_ratio`, and keeps the moments to ⟨σ^d⟩."""
    mean = root_weights**2 @ sizes
    relative_sizes = sizes / mean
    orders = np.arange(d + 1)[:, None]
    root_terms = root_weights * relative_sizes ** (orders / 2)  # a far size's whole power would overflow
    moments = (root_terms**2).sum(axis=1)
    for count in range(components, d // 2, -1):
        with np.errstate(all="ignore"):
            nodes, weights = rule(relative_sizes, root_weights, count)
            moment_errors = np.abs(nodes**orders @ weights / moments - 1)
        is_narrow_enough = nodes[-1] < max_ratio * nodes[0]
        if is_narrow_enough and weights.all() and moment_errors.max() < _MOMENT_TOLERANCE:
            return nodes * mean, weights
    raise InputError(f"the distribution is too wide: its moments need sizes more than a factor {max_ratio:g} apart")


def _first_infinite_moment(sizes: Array, log_weights: Array, orders: int) -> int:
    """The lowest order whose moment diverges, or `orders` if none below that does.

    The sizes and weights, as [panel, node], are those of a distribution with an endless tail.
    """
    log_sizes = np.log(sizes / sizes.flat[log_weights.argmax()])
    log_terms = log_weights + np.multiply.outer(np.arange(orders), log_sizes)  # [order, panel, node]
    terms = np.exp(log_terms - log_terms.max(axis=(1, 2), keepdims=True))  # over the largest, so that none overflows
    diverges = terms[:, -1].sum(axis=1) > _NEGLIGIBLE_TAIL * terms.sum(axis=(1, 2))
    return int(diverges.argmax()) if diverges.any() else orders


def of_distribution(distribution: Any, d: int, components: int, max_ratio: float) -> tuple[Array, Array]:
    """The rule of a frozen scipy.stats distribution. Each node needs two finite moments."""
    sizes, log_weights = discretised(distribution)
    if np.isinf(distribution.support()[1]):
        infinite_order = _first_infinite_moment(sizes, log_weights, 2 * components)
        fewest_components = d // 2 + 1
        if infinite_order < 2 * fewest_components:
            raise InputError(
                f"distribution has an infinite or barely finite moment of order {infinite_order}, and d = {d} needs "
                f"those up to order {2 * fewest_components - 1}: cut its tail off"
            )
        components = infinite_order // 2
    return condensed(sizes.ravel(), np.exp(log_weights.ravel() / 2), d, components, max_ratio)
