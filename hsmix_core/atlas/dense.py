"""The states past freezing whose pressures are shipped: of mixtures that the reference takes to stay fluid."""

from collections.abc import Iterator
from functools import cache

import numpy as np

from ..known.geometry import fraction_at_share
from ..known.pure import FREEZING
from ..reference.fluid_range import DENSE_ENDS, highest_eta
from ..sizes.composition import Composition
from ..sizes.distributions import BERTHIER_WIDTH, DISTRIBUTION_NAMES
from . import many_sizes, states
from .states import DENSE_PARTICLES, Quota

DenseState = states.BinaryState | many_sizes.ManySizesState

TWO_SIZES = {2: Quota(fitted=17, held_out=8), 3: Quota(fitted=25, held_out=9)}
MANY_SIZES = {2: Quota(fitted=8, held_out=6), 3: Quota(fitted=13, held_out=6)}
# Spheres of nearly one size get further states, since their pressure is the hardest to foresee.
SIMILAR_SPHERES = Quota(fitted=10, held_out=3)
NARROW_SPHERES = Quota(fitted=5, held_out=2)

GLASS_FORMERS_ETAS = {2: (0.72, 0.735, 0.75), 3: (0.51, 0.53, 0.55)}
_GLASS_FORMERS_ALPHA = 0.714  # the usual equimolar glass former has diameters 1.4 and 1
_COVERED = 0.8  # the share of the range from freezing to its dense end that is covered, from that end down
_LEAST_AMOUNT = 0.3  # the volume of each of three sizes is in proportion to this + u, with u in [0, 1)


def _eta(d: int, place: float) -> float:
    """The η past freezing at this place, from 0 to 1. Even places crowd towards the densest, which tell the most."""
    span = _COVERED * (DENSE_ENDS[d] - FREEZING[d])
    return round(DENSE_ENDS[d] - span * place**states.HIGH_ETA_BIAS, 3)


def _within(ends: tuple[float, float], place: float) -> float:
    """The value at this place, from 0 to 1, between the two ends."""
    return float(np.interp(place, (0, 1), ends))


def _stays_fluid(state: DenseState) -> bool:
    return bool(highest_eta(Composition.of(state.mixture)) >= state.eta)


def _two_sizes(d: int, alphas: tuple[float, float], shares: tuple[float, float]) -> Iterator[DenseState]:
    """Binary states whose α, and whose large spheres' share of the volume, fill these ranges evenly."""
    for size, share, density in states.cube_points(states.STEPS):
        eta = _eta(d, density)
        alpha = round(_within(alphas, size), 2)
        x1 = fraction_at_share(d, alpha, _within(shares, share))
        state = states.BinaryState(d, alpha, round(x1, 3), eta)
        if _stays_fluid(state) and state.x1 * state.particles >= states.FEWEST:
            yield state


def _many_sizes(d: int, ratios: tuple[float, float], widths: tuple[float, float]) -> Iterator[DenseState]:
    """By turns three sizes, whose smallest over largest is within `ratios`, and a named distribution."""
    *_, density_step = states.STEPS  # the same as for two sizes
    points = states.cube_points([density_step, *many_sizes.STEPS[:5]])
    for index, (density, spread, middle, *amounts) in enumerate(points, 1):
        eta = _eta(d, density)
        if index % 2:
            exponents = np.array([0, 0.3 + 0.4 * middle, 1])  # the middle size is 30% to 70% of the way in ln σ
            sizes = np.round(_within(ratios, spread) ** exponents, 2)
            state = many_sizes.listed(d, eta, sizes, _LEAST_AMOUNT + np.array(amounts), DENSE_PARTICLES)
        else:
            name = DISTRIBUTION_NAMES[index // 2 % len(DISTRIBUTION_NAMES)]
            width = round(_within(widths, spread), 2)
            state = many_sizes.named(d, eta, name, width, DENSE_PARTICLES)
        if _stays_fluid(state):
            yield state


@cache
def fitted_and_held_out(d: int) -> tuple[tuple[DenseState, ...], tuple[DenseState, ...]]:
    """The states that the reference is fitted to, and those that no fit sees."""
    if d not in DENSE_ENDS:
        return (), ()
    scatters = [
        (_two_sizes(d, alphas=(0.25, 0.83), shares=(0.2, 0.9)), TWO_SIZES[d]),
        (_many_sizes(d, ratios=(0.3, 0.7), widths=(0.1, 0.4)), MANY_SIZES[d]),
    ]
    if d == 3:
        scatters += [
            (_two_sizes(d, alphas=(0.64, 0.83), shares=(0.25, 0.85)), SIMILAR_SPHERES),
            (_many_sizes(d, ratios=(0.62, 0.8), widths=(0.09, 0.18)), NARROW_SPHERES),
        ]
    scattered, held_out = states.split(scatters)
    etas = GLASS_FORMERS_ETAS[d]
    binary_glass_formers = [states.BinaryState(d, _GLASS_FORMERS_ALPHA, x1=0.5, eta=eta) for eta in etas]
    power_law_glass_formers = [many_sizes.named(d, eta, "power", BERTHIER_WIDTH, DENSE_PARTICLES) for eta in etas[1:]]
    return (*binary_glass_formers, *power_law_glass_formers, *scattered), held_out
