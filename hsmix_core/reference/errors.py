"""The reference's error, as independent terms that Z may lack, each of one standard error.

βa and βμ are linear in Z, so each term carries over to them as Z itself does. Their squares add up, Eq. (45).
"""

from collections.abc import Iterable
from functools import cache

import numpy as np

from ..checks import Array
from ..known.pure import FREEZING
from ..sizes.composition import Composition
from . import pressure
from .amplitudes import SCATTER
from .fluid_range import DENSE_ENDS
from .pressure import MappedState

PURE_ERRORS = {2: 1e-4, 3: 5e-5, 4: 5e-4, 5: 5e-4}  # at freezing: from the fits' data, and from other Padé orders
SIMULATED_DOWN_TO = {2: 0.1, 3: 0.1, 4: 0.2, 5: 0.3}  # in α, at every share and density


@cache
def _cholesky_factor(d: int, stage: int) -> Array:
    return np.linalg.cholesky(pressure.shipped_fit(d).covariances[stage])


def _of_the_coefficients(d: int, fitted_terms: list[list[Array]]) -> list[Array]:
    """Eq. (39): the combinations of the fitted terms whose coefficients have independent errors of 1."""
    combinations: list[Array] = []
    for stage, terms in enumerate(fitted_terms):
        if terms:
            combinations.extend(np.tensordot(_cholesky_factor(d, stage).T, terms, axes=1))
    return combinations


def _of_the_pure_fluid(state: MappedState) -> Array:
    """Eq. (40). At lower densities it falls as the errors of the sampled b_5 to b_7 do, and stays above them."""
    e = state.fluid.eta / FREEZING[state.d]
    return PURE_ERRORS[state.d] * e**5 * pressure.effective_pressure(state)


def _of_the_remainder(state: MappedState) -> Array:
    """E_2, Eq. (41). The remainder takes each size as a tracer in one size, and is less sure as G_0 grows."""
    return 0.3 * pressure.lost_order(state.shape) * pressure.remainder_series(state)


def _beyond_the_twin(state: MappedState) -> Array:
    """Eq. (41), a rule of thumb: up to 1% for sizes far from both of the twin's, which no simulation has."""
    square = state.twin.mismatch**2
    e = state.fluid.eta / FREEZING[state.d]
    return 0.01 * square / (square + 0.05) * e**2 * pressure.effective_pressure(state)


def _below_the_simulations(state: MappedState) -> list[Array]:
    """Eq. (42), a rule of thumb. At so small an α nothing checks the series, and depletion grows.

    So half of the series is in doubt, and up to 1% more. That takes both sizes: a tracer depletes nothing.
    """
    alpha, s = state.shape.alpha, state.shape.share
    is_below = alpha.real < SIMULATED_DOWN_TO[state.d]
    depth = np.where(is_below, 1 - alpha / SIMULATED_DOWN_TO[state.d], 0)
    evenness = state.shape.trust * (1 - (2 * s - 1) ** 4)
    t = state.twin.eta / FREEZING[state.d]
    of_series = 0.5 * evenness * pressure.twin_series(state)
    of_depletion = 0.01 * evenness**2 * t**4 * pressure.effective_pressure(state)
    return [depth * of_series, depth * of_depletion]


def unfitted_errors(state: MappedState) -> list[Array]:
    """The terms whose sizes do not come from the fit."""
    of_tiny_spheres = 0.3 * pressure.tiny_sphere_term(state)  # its slope is known, but hardly how it fades
    return [
        _of_the_pure_fluid(state),
        _of_the_remainder(state),
        _beyond_the_twin(state),
        of_tiny_spheres,
        *_below_the_simulations(state),
    ]


def scatter_shapes(state: MappedState) -> dict[str, list[Array]]:
    """Eqs. (43) and (44): the shapes of what no choice of the coefficients removes. The fit finds their sizes."""
    shapes = {"two sizes": pressure.power_terms(state, SCATTER, 4)}
    depth = pressure.depth_past_freezing(state)
    if state.d == 2:
        lost_order = pressure.lost_order(state.shape)
        # Past freezing Δ grows linearly. The divisor 1 + 4ξ roughly cancels that growth.
        delta = state.fluid.weight * state.fluid.delta / (1 + 4 * depth)
        # A fluid that has kept its order is five times as hard to foresee as one that has lost it.
        shapes["ordering"] = [delta * lost_order * (5 - 4 * lost_order)]
        t = state.twin.eta / FREEZING[state.d]
        shapes["many sizes"] = [state.shape.plurality * lost_order * t**2 * pressure.effective_pressure(state)]
    if state.d in DENSE_ENDS:
        smoothed_depth = depth**2 / (depth + 0.2)  # with no kink at freezing
        shapes["past freezing"] = [smoothed_depth * pressure.effective_pressure(state)]
    return shapes


def excess_and_error_terms(mix: Composition, eta: Array) -> list[Array]:
    """Z − 1, and then each term of its error. How many there are depends on d alone."""
    if mix.d == 1:
        return [pressure.excess(mix, eta)]
    state = pressure.state_of(mix, eta)
    excess, fitted_terms = pressure.excess_and_terms(state)
    sizes = pressure.shipped_fit(mix.d).scatters
    scatters = [sizes[name] * shape for name, shapes in scatter_shapes(state).items() for shape in shapes]
    return [excess, *_of_the_coefficients(mix.d, fitted_terms), *unfitted_errors(state), *scatters]


def combined(terms: Iterable[Array]) -> tuple[Array, Array]:
    """A value and its standard error, Eq. (45), from terms in the order of `excess_and_error_terms`."""
    value, *error_terms = terms
    variance = sum((term * term for term in error_terms), start=np.zeros_like(value))
    return value, np.sqrt(variance)


def value_and_error(mix: Composition, eta: Array) -> tuple[Array, Array]:
    """Z and its standard error."""
    excess, error = combined(excess_and_error_terms(mix, eta))
    return 1 + excess, error
