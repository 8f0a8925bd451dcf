"""What an equation of state sees of a mixture: its moments, and perhaps further summaries of its sizes."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

import numpy as np

from ..checks import Array
from ..known.geometry import corner_volume
from ..mixture import Mixture, present
from .derivatives import WithGradients

MAX_TRIPLET_COMPONENTS = 100
_TRIPLETS_AT_ONCE = 250_000  # bounds the memory


class Summary(NamedTuple):
    """A few numbers through which an equation depends on the fractions, however many components there are."""

    values: Callable[["Composition"], Array]  # [quantity, …]
    with_gradients: Callable[["Composition"], WithGradients]


@dataclass(frozen=True, eq=False)
class Composition:
    """Fractions and moments ⟨σ^p⟩ for p = 0 … d, with the largest diameter that is present as the unit.

    After its first axis, each array may have further ones, for many mixtures at once.
    To differentiate an equation, properties/free_energy.py makes the moments and the summaries complex.
    """

    d: int
    diameters: Array
    fractions: Array
    moments: Array
    summaries: dict[Callable[["Composition"], Array], Array] = field(default_factory=dict)  # by their `values`
    _results: dict[Callable[["Composition"], Array], Array] = field(default_factory=dict, init=False)

    @staticmethod
    @lru_cache(maxsize=8)
    def of(mix: Mixture) -> "Composition":
        present_diameters, _ = present(mix)
        diameters = np.array(mix.diameters) / present_diameters.max()
        fractions = np.array(mix.fractions)
        powers = diameters ** np.arange(mix.d + 1)[:, None]  # [p, component]
        return Composition(mix.d, diameters, fractions, moments=powers @ fractions)

    @staticmethod
    def of_binaries(d: int, alphas: Array, x1s: Array) -> "Composition":
        """Many mixtures of diameters 1 and α ≤ 1 at once."""
        return Composition.of_amounts(d, np.array([np.ones_like(alphas), alphas]), np.array([x1s, 1 - x1s]))

    @staticmethod
    def of_amounts(d: int, diameters: Array, amounts: Array) -> "Composition":
        """Many mixtures at once, along further axes of `amounts`. `diameters` may lack the last of those.

        The diameters are not rescaled: the caller gives them with the largest that is present as the unit.
        """
        fractions = amounts / amounts.sum(axis=0)
        lacking_axes = (1,) * (amounts.ndim - diameters.ndim)
        diameters = diameters.reshape(diameters.shape + lacking_axes)
        moments = np.array([(fractions * diameters**p).sum(axis=0) for p in range(d + 1)])
        return Composition(d, diameters, fractions, moments)

    def summary(self, kind: Summary) -> Array:
        if kind.values not in self.summaries:
            self.summaries[kind.values] = kind.values(self)
        return self.summaries[kind.values]

    def once(self, function: Callable[["Composition"], Array]) -> Array:
        """The function's value for this composition, which is kept: one page asks for some of them many times."""
        if function not in self._results:
            self._results[function] = function(self)
        return self._results[function]

    def moment(self, power: float) -> Array:
        """⟨σ^power⟩. To be differentiated, one that `moments` lacks must be among the equation's summaries."""
        if power in range(self.d + 1):
            return self.moments[int(power)]
        (moment,) = self.summary(moment_summary(power))
        return moment

    def as_binary(self) -> tuple[Any, Any, Array, Array]:
        """σ1, σ2, x1 and x2. A single component counts as two of the same size, with x2 = 0."""
        x1, *others = self.summary(FRACTIONS)
        x2 = others[0] if others else 0 * x1
        sizes = self.diameters.tolist() if self.diameters.ndim == 1 else self.diameters  # plain floats are quicker
        return sizes[0], sizes[-1], x1, x2

    @property
    def size_averages(self) -> tuple[Array, Array]:
        """A = ⟨σ⟩⟨σ²⟩/⟨σ³⟩ and C = ⟨σ²⟩³/⟨σ³⟩², on which most equations for spheres depend."""
        m = self.moments
        return m[1] * m[2] / m[3], m[2] ** 3 / m[3] ** 2

    @property
    def pair_sizes(self) -> Array:
        """[i, j] → z_ij = [2σ_iσ_j/(σ_i + σ_j)] ⟨σ^(d−1)⟩/⟨σ^d⟩, on which the models' contact values depend."""
        harmonic_means = 2 / np.add.outer(1 / self.diameters, 1 / self.diameters)
        return harmonic_means * self.moments[-2] / self.moments[-1]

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
            a, c = self.size_averages
            return 1 + 6 * a + 3 * c
        (triplets,) = self.summary(TRIPLETS)
        return triplets / m[d] ** 2


def averages(weights: Array, features: Array) -> WithGradients:
    """Σ_i weight_i feature_i, of features as [quantity, component, …], and its change per weight that is added."""
    values = (weights * features).sum(axis=1)
    return WithGradients(values, features - values[:, None])


def moments_with_gradients(mix: Composition) -> WithGradients:
    return averages(mix.fractions, np.array([mix.diameters**p for p in range(mix.d + 1)]))


@dataclass(frozen=True)
class _Moment:
    """Two of one power are equal, so either finds the value that a composition keeps."""

    power: float

    def __call__(self, mix: Composition) -> Array:
        return self.with_gradients(mix).values

    def with_gradients(self, mix: Composition) -> WithGradients:
        return averages(mix.fractions, (mix.diameters**self.power)[np.newaxis])


def moment_summary(power: float) -> Summary:
    moment = _Moment(power)
    return Summary(moment, moment.with_gradients)


def _fractions_with_gradients(mix: Composition) -> WithGradients:
    count = len(mix.fractions)
    mixture_axes = (1,) * (mix.fractions.ndim - 1)
    is_same_component = np.eye(count).reshape(count, count, *mixture_axes)
    return averages(mix.fractions, is_same_component)


def _present(mix: Composition) -> tuple[Array, Array]:
    """The diameters and fractions of the components that any of the mixtures has."""
    is_present = mix.fractions.reshape(len(mix.fractions), -1).any(axis=1)
    return mix.diameters[is_present], mix.fractions[is_present]


def _triplet_sum(mix: Composition) -> Array:
    """B3 / v_d² = Σ x_i x_j x_k B_ijk. Summed over every order of three spheres, one corner stands for all three."""
    sizes, x = _present(mix)
    corners = corner_volume(mix.d, sizes[:, None, None], sizes[:, None], sizes)
    weighted = corners * x[:, None, None] * x[:, None] * x  # [i, j, k, …]
    total = weighted.sum(axis=(0, 1, 2))
    return total[np.newaxis]  # a summary of one quantity


def _triplet_sum_with_gradients(mix: Composition) -> WithGradients:
    """`_triplet_sum` with its gradients.

    An added particle joins every pair of those that are present: once at the apex, and twice beside it.
    """
    sizes, x = _present(mix)
    parts = math.ceil(len(mix.diameters) * len(sizes) ** 2 / _TRIPLETS_AT_ONCE)
    slopes = []
    for some in np.array_split(mix.diameters, parts):
        added = some[:, None, None]
        at_apex = corner_volume(mix.d, added, sizes[:, None], sizes)
        beside = corner_volume(mix.d, sizes[:, None], added, sizes)
        slopes.append(((at_apex + 2 * beside) * x[:, None] * x).sum(axis=(1, 2)))
    # The sum S is a cubic form in the fractions. So with slope_i = ∂S/∂x_i, Σ x_i slope_i = 3S, and
    # N ∂S/∂N_i = slope_i − 3S. Those two are what `averages` makes of the slopes.
    three_times_the_sum, gradients = averages(mix.fractions, np.concatenate(slopes)[None])
    return WithGradients(three_times_the_sum / 3, gradients)


FRACTIONS = Summary(lambda mix: mix.fractions, _fractions_with_gradients)
TRIPLETS = Summary(_triplet_sum, _triplet_sum_with_gradients)


def third_virial_summaries(d: int) -> tuple[Summary, ...]:
    """What `third_virial` reads beyond the moments."""
    return () if d in (1, 3) else (TRIPLETS,)
