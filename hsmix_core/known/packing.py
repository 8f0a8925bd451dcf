"""Packing fractions beyond which a fluid's equation of state says nothing."""

import numpy as np

from ..mixture import Mixture, present

# Of one size, rounded up: proved for d = 1, 2, 3 and 8, and otherwise Cohn and Elkies's bounds (2003).
_DENSEST = {1: 1.0, 2: 0.9069, 3: 0.7405, 4: 0.648, 5: 0.526, 6: 0.418, 7: 0.328, 8: 0.2537}


def densest_packing(mix: Mixture) -> float:
    """A bound that no packing of these sizes passes.

    Take any size, shrink all larger spheres to it and leave the smaller out: the rest is a packing of one size.
    Beyond that it is assumed that each further size at best fills the others' voids as densely as it would fill space.
    """
    sizes, fractions = present(mix)
    largest_first = np.argsort(sizes)[::-1]
    at_least_as_large = np.cumsum(fractions[largest_first])
    volume_kept = at_least_as_large * sizes[largest_first] ** mix.d / (fractions @ sizes**mix.d)  # as a share
    bound_by_shrinking = _DENSEST[mix.d] / volume_kept.max()
    bound_by_filling_voids = 1 - (1 - _DENSEST[mix.d]) ** len(np.unique(sizes))
    return float(min(bound_by_shrinking, bound_by_filling_voids))
