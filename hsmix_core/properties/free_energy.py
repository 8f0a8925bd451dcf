"""From any equation's Z − 1 to its free energy and chemical potentials."""

import itertools
import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy.special import exprel

from ..checks import Array
from ..sizes.composition import Composition, Summary, moments_with_gradients
from ..sizes.derivatives import WithGradients, chain_rule, joined

# One or more terms: parts of one Z − 1, or the whole Z − 1 of several equations. Each gets its own βa and βμ,
# which are linear in it.
Terms = Callable[[Composition, Array], Sequence[Array]]
# A way to find βa = ∫ (Z − 1) dη/η from 0 to each η, as [term, …].
Integration = Callable[[Terms, Composition, Array], Array]

# Columns of `side_by_side`. βa lies between them.
PRESSURE = 0
POTENTIALS = slice(2, None)

_VALUES_AT_ONCE = 25_000  # of Z along the path, which bounds the memory


class Quadrature(NamedTuple):
    """Nodes and weights on (0, 1)."""

    nodes: Array
    weights: Array


def _gauss_legendre(order: int, edges: Sequence[float]) -> Quadrature:
    """With so many nodes between each two edges."""
    unit_nodes, unit_weights = np.polynomial.legendre.leggauss(order)
    nodes, weights = [], []
    for low, high in itertools.pairwise(edges):
        nodes.append(low + (high - low) * (unit_nodes + 1) / 2)
        weights.append((high - low) * unit_weights / 2)
    return Quadrature(np.concatenate(nodes), np.concatenate(weights))


# Good to 1e-11. The panels crowd towards 0, since in high d Z_s has poles just below it.
_PRECISE = _gauss_legendre(14, [0, 1 / 256, 1 / 64, 1 / 16, 1 / 4, 1 / 2, 3 / 4, 1])
_OTHER_NODES = _gauss_legendre(15, [0, 1 / 300, 1 / 70, 1 / 20, 1 / 5, 2 / 5, 3 / 5, 4 / 5, 1])
_AGREEMENT = 1e-8  # of those two rules, where Z is smooth
_ROUGH = _gauss_legendre(24, [0, 1])  # good to six digits
_ONE_STEP = _gauss_legendre(3, [0, 1])  # good to six digits over a fiftieth of the range


class Functions(NamedTuple):
    excess: Array  # [term, …] → Z − 1
    free_energy: Array  # [term, …] → βa
    potentials: Array  # [term, component, …] → βμ_i


def _evaluated(terms: Terms, mix: Composition, etas: Array) -> Array:
    """[term, …]"""
    return np.array(np.broadcast_arrays(*terms(mix, etas)))


def _integral(terms: Terms, mix: Composition, low: Array, high: Array, quadrature: Quadrature) -> Array:
    """[term, …] → ∫ (Z − 1) dη/η from `low` to `high`. It is taken in s = −ln(1 − η), to tame the pole at η = 1."""
    states = np.broadcast(mix.moments[0], high)
    along_first_axis = (-1,) + (1,) * states.ndim
    nodes, weights = quadrature.nodes.reshape(along_first_axis), quadrature.weights.reshape(along_first_axis)
    nodes_at_once = math.ceil(_VALUES_AT_ONCE / max(states.size, 1))
    start, end = -np.log1p(-low), -np.log1p(-high)
    start_over_end = start / np.where(end == 0, 1, end)

    total = np.zeros(())
    for first in range(0, len(nodes), nodes_at_once):
        some = slice(first, first + nodes_at_once)
        s_over_end = start_over_end + (1 - start_over_end) * nodes[some]
        s = end * s_over_end
        # dη/η = ds/(e^s − 1) = ds/(s exprel(s)), and ds = (end − start) d(node). Both ds and s are taken
        # over `end`, which avoids 0/0 at η = 0.
        jacobian = (1 - start_over_end) / (s_over_end * exprel(s))
        total = total + (_evaluated(terms, mix, -np.expm1(-s)) * weights[some] * jacobian).sum(axis=1)
    return total


def precisely(terms: Terms, mix: Composition, etas: Array) -> Array:
    return _integral(terms, mix, np.zeros(()), etas, _PRECISE)


def has_integral(terms: Terms, mix: Composition, etas: Array) -> Array:
    """[term, …] → whether a second rule gives the same βa. It does not across a pole, or if Z is not 1 at η = 0."""
    other = _integral(terms, mix, np.zeros(()), etas, _OTHER_NODES)
    return np.isclose(precisely(terms, mix, etas), other, rtol=_AGREEMENT, atol=_AGREEMENT)


def along_a_scan(terms: Terms, mix: Composition, etas: Array) -> Array:
    """Good to six digits and quick, where η rises in small steps along the last axis, at one composition."""
    first = _integral(terms, mix, np.zeros(()), etas[..., :1], _ROUGH)
    steps = _integral(terms, mix, etas[..., :-1], etas[..., 1:], _ONE_STEP)
    return np.concatenate([first, steps], axis=-1).cumsum(axis=-1)


def functions_of(
    terms: Terms, summaries: Sequence[Summary], mix: Composition, etas: Array, integrate: Integration = precisely
) -> Functions:
    """βμ_i = ∂(N βa)/∂N_i = βa + (Z − 1) σ_i^d/⟨σ^d⟩ + N ∂βa/∂N_i, where the last is taken at fixed η.

    The terms depend on the fractions through the moments and the `summaries` alone.
    `etas` has at least as many axes as the mixtures have.
    """
    parts = [moments_with_gradients(mix), *(kind.with_gradients(mix) for kind in summaries)]
    starts = np.cumsum([len(part.values) for part in parts[:-1]], dtype=int)

    def composition_with(variables: Array) -> Composition:
        moments, *values = np.split(variables, starts)
        known = {kind.values: own for kind, own in zip(summaries, values, strict=True)}
        return replace(mix, moments=moments, summaries=known)

    def with_axes_of_eta(array: Array) -> Array:
        """The mixture's array, with the trailing axes that an array of η for one mixture adds."""
        added_axes = etas.ndim - mix.moments[0].ndim
        return array.reshape(array.shape + (1,) * added_axes)

    values, gradients = joined(*parts)
    variables = WithGradients(with_axes_of_eta(values), with_axes_of_eta(gradients))
    relative_volumes = with_axes_of_eta(mix.diameters**mix.d / mix.moments[-1])

    excess = _evaluated(terms, composition_with(variables.values), etas)
    free_energy, at_fixed_eta = chain_rule(lambda stepped: integrate(terms, composition_with(stepped), etas), variables)
    potentials = free_energy[:, None] + excess[:, None] * relative_volumes + at_fixed_eta
    return Functions(excess, free_energy, potentials)


def side_by_side(functions: Functions) -> Array:
    """[term, …, function] → Z − 1, βa, βμ_1, βμ_2 and so on."""
    rows = [functions.excess[:, None], functions.free_energy[:, None], functions.potentials]
    return np.moveaxis(np.concatenate(rows, axis=1), 1, -1)
