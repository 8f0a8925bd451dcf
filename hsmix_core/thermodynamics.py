"""Z_m, and the free energy and chemical potentials that follow from it for any model."""

import itertools
from collections.abc import Callable, Iterable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import exprel

from . import checks
from .checks import Array
from .composition import Composition
from .mixture import Mixture
from .models import Model, model_for
from .pure import PureFluid, pure_fluid

Pure = str | Callable[[float], float]

_STEP = 1e-80  # Im f(x + ih) / h is f′(x) to the last digit, since nothing is subtracted
_ETAS_AT_ONCE = 64


def _quadrature() -> tuple[Array, Array]:
    """Gauss-Legendre panels on (0, 1). They crowd towards 0, since in high d Z_s has poles just below it."""
    nodes, weights = np.polynomial.legendre.leggauss(14)
    edges = [0, 1 / 256, 1 / 64, 1 / 16, 1 / 4, 1 / 2, 3 / 4, 1]
    panels = [
        (low + (high - low) * (nodes + 1) / 2, (high - low) * weights / 2)
        for low, high in itertools.pairwise(edges)
    ]
    return np.concatenate([panel[0] for panel in panels]), np.concatenate([panel[1] for panel in panels])


_NODES, _WEIGHTS = _quadrature()


def _free_energy(model: Model, mix: Composition, eta: Array, pure: PureFluid) -> Array:
    """βa = ∫ (Z − 1) dη/η, taken in s = −ln(1 − η), which tames the pole at η = 1."""
    s = -np.log1p(-eta)[:, None] * _NODES
    return (model.excess(mix, -np.expm1(-s), pure) * (_WEIGHTS / (_NODES * exprel(s)))).sum(axis=-1)


def _nudged(mix: Composition, with_fractions: bool) -> tuple[Composition, Array]:
    """The composition with an imaginary step in each variable in turn, and ∂(variable)/∂x_i.

    A model that uses only moments has d variables however many components there are.
    """
    d, components = mix.d, len(mix.diameters)
    gradients = mix.diameters ** np.arange(1, d + 1)[:, None]
    if with_fractions:
        moments = mix.moments[:, None] + 1j * _STEP * np.vstack([np.zeros(components), gradients])
        fractions, gradients = mix.fractions[:, None] + 1j * _STEP * np.eye(components), np.eye(components)
    else:
        moments, fractions = mix.moments[:, None] + 1j * _STEP * np.eye(d + 1)[:, 1:], mix.fractions[:, None]
    return Composition(d, mix.diameters, fractions[..., None, None], moments[..., None, None]), gradients


def _state_functions(model: Model, mix: Composition, eta: Array, pure: PureFluid) -> Array:
    """[η] → Z, βa and each βμ_i.

    βμ_i = ∂(N βa)/∂N_i = βa + (Z − 1) σ_i^d/⟨σ^d⟩ + ∂βa/∂x_i − Σ_j x_j ∂βa/∂x_j
    """
    nudged, gradients = _nudged(mix, with_fractions=model.component_limit(mix.d) is not None)
    free_energy = _free_energy(model, nudged, eta, pure)
    by_fraction = free_energy.imag.T / _STEP @ gradients
    excess, value = model.excess(mix, eta, pure)[:, None], free_energy[0].real[:, None]
    by_density = excess * (mix.diameters**mix.d / mix.moments[-1])
    potentials = value + by_density + by_fraction - (by_fraction @ mix.fractions)[:, None]
    return np.concatenate([1 + excess, value, potentials], axis=1)


def _arguments(
    mix: Mixture, eta: ArrayLike, model: str, pure: Pure
) -> tuple[Model, Composition, Array, PureFluid]:
    return model_for(model, mix), Composition.of(mix), checks.packing_fractions(eta), pure_fluid(mix.d, pure)


def _in_parts(
    function: Callable[[Model, Composition, Array, PureFluid], Array],
    model: Model,
    mix: Composition,
    eta: Array,
    pure: PureFluid,
) -> Array:
    """Apply a function of a flat η to a few at a time, which bounds the memory, and restore η's shape."""
    flat = eta.ravel()
    starts = range(0, max(len(flat), 1), _ETAS_AT_ONCE)
    values = np.concatenate(
        [function(model, mix, flat[start : start + _ETAS_AT_ONCE], pure) for start in starts]
    )
    return values.reshape(eta.shape + values.shape[1:])


def compressibility_factors(
    mix: Mixture, eta: ArrayLike, models: Iterable[str], pure: Pure
) -> dict[str, Array]:
    """Z_m of several models, which share the work that they have in common."""
    chosen = {name: model_for(name, mix) for name in models}
    arguments = Composition.of(mix), checks.packing_fractions(eta), pure_fluid(mix.d, pure)
    return {name: 1 + model.excess(*arguments) for name, model in chosen.items()}


def state_functions(mix: Mixture, eta: float, models: Iterable[str], pure: Pure) -> dict[str, list[float]]:
    """[Z, βa, βμ_1, βμ_2, …] of several models at one η."""
    chosen = {name: model_for(name, mix) for name in models}
    arguments = Composition.of(mix), checks.packing_fractions([eta]), pure_fluid(mix.d, pure)
    return {name: _state_functions(model, *arguments)[0].tolist() for name, model in chosen.items()}


def compressibility_factor(mix: Mixture, eta: ArrayLike, model: str = "SYH", pure: Pure = "pade") -> Any:
    """Z_m = p / (ρkT) at packing fraction `eta`, which may be an array.

    `pure` is the one-component Z_s that the model builds on: "pade", "CS", "pade2001" or a function of η.

    >>> round(compressibility_factor(Mixture.binary(0.3, 0.75), 0.4, pure="CS"), 3)
    6.035
    """
    return checks.float_if_scalar(compressibility_factors(mix, eta, [model], pure)[model])


def excess_free_energy(mix: Mixture, eta: ArrayLike, model: str = "SYH", pure: Pure = "pade") -> Any:
    """βa: the Helmholtz energy per particle above the ideal mixture's at the same density, in kT.

    >>> round(excess_free_energy(Mixture([1], [1]), 0.5, pure="CS"), 10)
    5.0
    """
    return checks.float_if_scalar(_in_parts(_free_energy, *_arguments(mix, eta, model, pure)))


def excess_chemical_potentials(
    mix: Mixture, eta: ArrayLike, model: str = "SYH", pure: Pure = "pade"
) -> Array:
    """βμ_i above the ideal mixture's at the same density. The last axis is the component.

    For an absent species it is the work of inserting one particle.

    >>> excess_chemical_potentials(Mixture([1, 0.5], [1, 0]), 0.4, model="BMCSL").round(4).tolist()
    [9.037, 2.8017]
    """
    return _in_parts(_state_functions, *_arguments(mix, eta, model, pure))[..., 2:]
