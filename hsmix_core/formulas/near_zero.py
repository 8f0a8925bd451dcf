"""The limit of a form that is 0/0 at η = 0, such as log(1 − η)/η. Near 0 it loses its digits too."""

from collections.abc import Callable, Sequence

import numpy as np

from ..checks import Array

# Below the first of these nodes such a form is replaced by the polynomial through them all. Nearer nodes would have
# more rounding, and farther ones more of the next power. They are for spheres, and shrink as b_2 = 2^(d−1) grows.
_NODES = 0.003 * np.array([1, 1.5, 2.5, 4, 5.5, 7, 8, 8.5])
_AGREEMENT = 1e-6  # of the limits from all the nodes and from all but one. At a true pole they differ far more
_NOISE = 1e-8  # a limit of Z − 1 that is smaller is 0


def _polynomial(nodes: Array, values: Sequence[Array], x: Array | float) -> Array:
    """In Lagrange's form, which takes arrays of values and a complex x."""
    total = np.zeros(())
    for node, value in zip(nodes, values, strict=True):
        term = value
        for other in nodes[nodes != node]:
            term = term * ((x - other) / (node - other))
        total = total + term
    return total


def with_limit_at_zero(excess: Callable[[Array], Array], eta: Array, d: int) -> Array:
    """Z − 1 at η, from a function that may have no value at 0."""
    nodes = _NODES / max(1, 2 ** (d - 3))
    values = excess(eta)
    is_near = eta.real < nodes[0]
    if not is_near.any():
        return values
    is_undefined = ~np.isfinite(excess(np.zeros(())))
    if not is_undefined.any():
        return values

    at_nodes = [excess(np.asarray(node)) for node in nodes]
    limit = _polynomial(nodes, at_nodes, 0.0)
    rougher_limit = _polynomial(nodes[:-1], at_nodes[:-1], 0.0)
    has_limit = np.abs(limit - rougher_limit) < _AGREEMENT
    at_zero = np.where(np.abs(limit) < _NOISE, 0, limit)
    smooth = _polynomial(np.array([0, *nodes]), [at_zero, *at_nodes], eta)
    return np.where(is_near & is_undefined & has_limit, smooth, values)
