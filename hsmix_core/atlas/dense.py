"""The states past freezing whose pressures are shipped: of mixtures that the reference takes to stay fluid."""

import itertools
from collections.abc import Iterator
from functools import cache

import numpy as np

from ..known.geometry import fraction_at_share
from ..known.pure import FREEZING
from ..reference.fluid_range import DENSE_ENDS, highest_eta
from ..sizes.composition import Composition
from ..sizes.distributions import BERTHIER_WIDTH, DISTRIBUTION_NAMES
from . import many_sizes, states

State = states.State | many_sizes.State
# How many states of each scatter are fitted, and how many are then set aside.
TWO_SIZES = {2: (17, 8), 3: (25, 9)}
MANY_SIZES = {2: (8, 6), 3: (13, 6)}
SIMILAR_SPHERES, NARROW_SPHERES = (10, 3), (5, 2)  # where the pressure is hardest to foresee
GLASS_FORMERS_ETAS = {2: (0.72, 0.735, 0.75), 3: (0.51, 0.53, 0.55)}


def _etas(d: int) -> Iterator[float]:
    """More of them towards the end, where they tell the most."""
    for index in itertools.count(1):
        depth = ((0.5 + index * states.STEPS[2]) % 1) ** 1.5
        yield round(DENSE_ENDS[d] - 0.8 * (DENSE_ENDS[d] - FREEZING[d]) * depth, 3)


def _stays_fluid(state: State) -> bool:
    return bool(highest_eta(Composition.of(state.mixture)) >= state.eta)


def _two_sizes(d: int, alphas: tuple[float, float], shares: tuple[float, float]) -> Iterator[State]:
    """α and the large spheres' share of the volume fill these ranges evenly."""
    for index, eta in enumerate(_etas(d), 1):
        size, share = ((0.5 + index * step) % 1 for step in states.STEPS[:2])
        alpha = round(float(np.interp(size, (0, 1), alphas)), 2)
        x1 = fraction_at_share(d, alpha, float(np.interp(share, (0, 1), shares)))
        state = states.State(d, alpha, round(x1, 3), eta)
        if _stays_fluid(state) and state.x1 * state.particles >= states.FEWEST:
            yield state


def _many_sizes(d: int, ratios: tuple[float, float], widths: tuple[float, float]) -> Iterator[State]:
    """By turns three sizes, whose smallest over largest is within `ratios`, and a named distribution."""
    for index, eta in enumerate(_etas(d), 1):
        spread, middle, *shares = (0.5 + index * many_sizes.STEPS[:5]) % 1
        if index % 2:
            sizes = np.round(np.interp(spread, (0, 1), ratios) ** np.array([0, 0.3 + 0.4 * middle, 1]), 2)
            state = many_sizes.listed(d, eta, sizes, 0.3 + np.array(shares), states.DENSE_PARTICLES)
        else:
            width = round(float(np.interp(spread, (0, 1), widths)), 2)
            state = many_sizes.State(d, DISTRIBUTION_NAMES[index // 2 % 4], width, eta, "", "", states.DENSE_PARTICLES)
        if _stays_fluid(state):
            yield state


@cache
def fitted_and_held_out(d: int) -> tuple[tuple[State, ...], tuple[State, ...]]:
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
    fitted, aside = states.split(scatters)
    etas = GLASS_FORMERS_ETAS[d]
    power = [many_sizes.State(d, "power", BERTHIER_WIDTH, eta, "", "", states.DENSE_PARTICLES) for eta in etas[1:]]
    return (*(states.State(d, 0.714, 0.5, eta) for eta in etas), *power, *fitted), aside
