"""The shape of a distribution of sizes: the few numbers from which the reference works out what it adds to SP.

Each amplitude has two parts. The twin gives the first. The *remainder* is what the twin misses, with every size
taken as a tracer in a fluid of the mean size. So two sizes have no remainder unless one is a mere trace, and a
size that the twin cannot see among nearly equal ones counts as it does among equal ones.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..checks import Array
from ..models import surplus
from ..sizes.composition import FRACTIONS, Composition, Summary, averages
from ..sizes.derivatives import WithGradients, chain_rule, joined
from . import amplitudes, twin
from .amplitudes import G_0_ROW, ORDERING

_NO_DISORDER = 1e-9  # keeps the ratio of two vanishing g_0 at 1


class Shape(NamedTuple):
    alpha: Array  # α′, Eq. (24): the twin's size ratio, at most 1
    share: Array  # s′, Eq. (9): the share of the filled volume that the twin's large spheres have
    stretch: Array  # λ′, Eq. (4): SP's λ for the twin
    strength: Array  # ω′, Eq. (4): SP's a for the twin
    trust: Array  # φ, Eq. (25): the weight with which the twin counts
    plurality: Array  # p, Eq. (28): how far the sizes near the mean are from being two
    twin_amplitudes: Array  # [amplitude, …] → X′, Eq. (26)
    remainders: Array  # [amplitude, …] → X″, Eq. (26)

    def rows(self) -> Array:
        *numbers, twin_amplitudes, remainders = self
        return np.concatenate([numbers, twin_amplitudes, remainders])

    @staticmethod
    def from_rows(rows: Array) -> "Shape":
        alpha, share, stretch, strength, trust, plurality = rows[:6]
        twin_amplitudes, remainders = rows[6:].reshape(2, (len(rows) - 6) // 2, *rows.shape[1:])
        return Shape(alpha, share, stretch, strength, trust, plurality, twin_amplitudes, remainders)


def _of_two_sizes(binary: Composition) -> Shape:
    """The shape of one or two sizes. One size counts as two equal ones with x_S = 0."""
    first_is_large = binary.diameters[0].real >= binary.diameters[-1].real
    large, small = np.where(first_is_large, binary.diameters[[0, -1]], binary.diameters[[-1, 0]])
    x_large, x_small = np.where(first_is_large, binary.fractions[[0, -1]], binary.fractions[[-1, 0]])
    if len(binary.fractions) == 1:
        x_small = 0 * x_small
    alpha, x_small = np.broadcast_arrays(small / large, x_small)
    share = np.asarray(x_large / (x_large + x_small * alpha**binary.d))  # Eq. (9)
    own = amplitudes.of_binary(binary, alpha, share, x_small)
    stretch, strength = surplus.scalings(binary)
    return Shape(
        alpha=alpha,
        share=share,
        stretch=stretch,
        strength=strength,
        trust=np.ones_like(share),
        plurality=np.zeros_like(share),
        twin_amplitudes=own,
        remainders=np.zeros_like(own),
    )


def _features(d: int, offsets: Array, spread: Array) -> Array:
    """[feature, …] → the functions of a size on whose averages the shape depends."""
    bounded = twin.bounded_powers(offsets, spread)
    windowed = twin.windowed_powers(offsets)
    return np.array([*bounded, *windowed, *amplitudes.of_tracer(d, np.exp(offsets))])


def _tracer_amplitudes(d: int, pair: twin.Twin) -> Array:
    """X̃, Eq. (26): the twin's amplitudes, were its two sizes tracers."""
    return (pair.weights * amplitudes.of_tracer(d, np.exp(pair.offsets))).sum(axis=1)


def _with_remainders(of_twin: Shape, trust: Array, twin_as_tracers: Array, all_as_tracers: Array) -> Shape:
    """Eq. (26)."""
    own = trust * of_twin.twin_amplitudes
    remainders = all_as_tracers - trust * twin_as_tracers
    # Sizes hinder each other in spoiling the order, so a tracer does less of it here than in one size.
    hindrance = (own[G_0_ROW] + _NO_DISORDER) / (trust * twin_as_tracers[G_0_ROW] + _NO_DISORDER)
    remainders[ORDERING] *= hindrance
    return of_twin._replace(trust=trust, twin_amplitudes=own, remainders=remainders)


def _as_own_twin(binary: Composition) -> Shape:
    """The shape of one or two sizes. It is that of any longer list of the same sizes."""
    shape = _of_two_sizes(binary)
    if len(binary.fractions) == 1:
        return shape
    weights = twin.weights_of(binary, binary.d - 1)
    pair = twin.Twin(twin.offsets_of(binary, weights), weights, missed_fourth_ratio=np.zeros(()))
    trust = pair.trust
    if (trust.real == 1).all():
        return shape
    as_tracers = _tracer_amplitudes(binary.d, pair)
    return _with_remainders(shape, trust, as_tracers, as_tracers)


def _from_averages(d: int, spread: Array, means: Array) -> Shape:
    """`means` are those of `_features`."""
    u_moments, others = means[: twin.U_POWERS], means[twin.U_POWERS :]
    z_moments, all_as_tracers = others[: twin.Z_POWERS], others[twin.Z_POWERS :]
    pair = twin.from_averages(u_moments, spread)
    diameters = np.array([np.ones_like(pair.alpha), pair.alpha])
    amounts = pair.weights / diameters ** (d - 1)  # from shares of the surface to numbers, Eq. (24)
    of_twin = _of_two_sizes(Composition.of_amounts(d, diameters, amounts))
    shape = _with_remainders(of_twin, pair.trust, _tracer_amplitudes(d, pair), all_as_tracers)
    return shape._replace(plurality=twin.plurality(z_moments))


def _rows(mix: Composition) -> Array:
    if len(mix.fractions) <= 2:  # the lines below would find the same, more slowly
        return _as_own_twin(mix).rows()
    weights = twin.weights_of(mix, mix.d - 1)
    offsets = twin.offsets_of(mix, weights)
    spread = (weights * twin.capped_squares(offsets)).sum(axis=0)
    means = (weights * _features(mix.d, offsets, spread)).sum(axis=1)
    return _from_averages(mix.d, spread, means).rows()


def _means(features: Callable[..., Array], weights: Array, offsets: Array, parameters: WithGradients) -> WithGradients:
    """The averages of `features(offsets, *parameters)`, where the parameters depend on the mixture too.

    An added particle changes them in two ways: it has features of its own, and it moves the parameters of all others.
    """

    def with_others_moved(stepped: Array) -> Array:
        return (weights[:, None] * features(offsets[:, None], *stepped)).sum(axis=1)

    own = averages(weights, features(offsets, *parameters.values))
    of_others = chain_rule(with_others_moved, parameters)
    return WithGradients(own.values, own.gradients + of_others.gradients)


def _two_sizes_with_gradients(binary: Composition) -> WithGradients:
    def rows(fractions: Array) -> Array:
        return _as_own_twin(Composition.of_amounts(binary.d, binary.diameters[:, None], fractions)).rows()

    return chain_rule(rows, FRACTIONS.with_gradients(binary))


def _surface_of_one(mix: Composition) -> Array:
    """[component, …] → the surface of one particle, over the mean."""
    return mix.diameters ** (mix.d - 1) / mix.moments[mix.d - 1]


def _rows_with_gradients(mix: Composition) -> WithGradients:
    """The steps of `_rows` again. Until the last line, a gradient is the change per surface that is added."""
    d = mix.d
    if len(mix.fractions) <= 2:  # as in `_rows`
        return _two_sizes_with_gradients(mix)
    weights = twin.weights_of(mix, d - 1)
    offsets = twin.offsets_of(mix, weights)

    def capped_squares(offsets: Array, centre: Array) -> Array:
        return twin.capped_squares(offsets - centre)[None]

    def features(offsets: Array, centre: Array, spread: Array) -> Array:
        return _features(d, offsets - centre, spread)

    def shape_rows(spread_and_means: Array) -> Array:
        return _from_averages(d, spread=spread_and_means[0], means=spread_and_means[1:]).rows()

    centre = averages(weights, offsets[None])  # the mean offset is zero, but its gradient is not
    spread = _means(capped_squares, weights, offsets, centre)
    means = _means(features, weights, offsets, joined(centre, spread))
    rows = chain_rule(shape_rows, joined(spread, means))
    return WithGradients(rows.values, rows.gradients * _surface_of_one(mix))


def _rows_with_tracer_gradients(mix: Composition) -> WithGradients:
    """Eq. (49): an added particle changes the remainders, as a tracer does, and nothing else."""
    rows = mix.summary(SHAPE)
    weights = twin.weights_of(mix, mix.d - 1)
    ratios = np.exp(twin.offsets_of(mix, weights))
    per_surface = averages(weights, amplitudes.of_tracer(mix.d, ratios)).gradients
    gradients = np.zeros((len(rows), *weights.shape))
    gradients[-len(per_surface) :] = per_surface * _surface_of_one(mix)  # the remainders are the last rows
    return WithGradients(rows, gradients)


SHAPE = Summary(_rows, _rows_with_gradients)
SHAPE_WITH_TRACERS = Summary(_rows, _rows_with_tracer_gradients)


def shape_of(mix: Composition) -> Shape:
    return Shape.from_rows(mix.summary(SHAPE))
