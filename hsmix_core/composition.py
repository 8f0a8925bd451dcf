"""What an equation of state sees of a mixture."""

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from .checks import Array
from .geometry import triplet_virial
from .mixture import Mixture

MAX_TRIPLET_COMPONENTS = 100


@lru_cache(maxsize=4)
def _triplets(d: int, diameters: tuple[float, ...]) -> Array:
    sizes = np.array(diameters)
    return triplet_virial(d, sizes[:, None, None], sizes[:, None], sizes)


@dataclass(frozen=True, eq=False)
class Composition:
    """Fractions and moments ⟨σ^p⟩ for p = 0 … d, with the largest diameter as the unit.

    Both may be complex and carry further axes, which is how thermodynamics.py differentiates a model.
    """

    d: int
    diameters: Array
    fractions: Array
    moments: Array

    @staticmethod
    @lru_cache(maxsize=8)
    def of(mix: Mixture) -> "Composition":
        diameters, fractions = np.array(mix.diameters) / max(mix.diameters), np.array(mix.fractions)
        return Composition(mix.d, diameters, fractions, diameters ** np.arange(mix.d + 1)[:, None] @ fractions)

    @cached_property
    def second_virial(self) -> Array:
        """The exact B2 / (v_d ⟨σ^d⟩)."""
        d, m = self.d, self.moments
        return sum(math.comb(d, p) * m[p] * m[d - p] for p in range(d + 1)) / (2 * m[d])

    @cached_property
    def third_virial(self) -> Array:
        """The exact B3 / (v_d ⟨σ^d⟩)². Moments suffice in d = 1 and 3; otherwise every triplet counts."""
        d, m = self.d, self.moments
        if d == 1:
            return np.ones_like(m[1])
        if d == 3:
            return 1 + 6 * m[1] * m[2] / m[3] + 3 * m[2] ** 3 / m[3] ** 2
        x = self.fractions.reshape(len(self.diameters), -1)
        total = ((_triplets(d, tuple(self.diameters)) @ x * x).sum(axis=1) * x).sum(axis=0)
        return total.reshape(self.fractions.shape[1:]) / m[d] ** 2


def third_virial_limit(d: int) -> int | None:
    """The most components for which `third_virial` is offered; None if moments suffice."""
    return None if d in (1, 3) else MAX_TRIPLET_COMPONENTS
