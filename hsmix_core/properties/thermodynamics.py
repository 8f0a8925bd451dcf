"""Z_m, and the free energy and chemical potentials that follow from it for any model."""

from collections.abc import Callable, Iterable
from typing import overload

import numpy as np
from numpy.typing import ArrayLike

from .. import checks
from ..checks import Array, Numbers
from ..known.pure import EQUATIONS, PureFluid, SharedFluid, pure_fluid
from ..mixture import Mixture, checked_mixture
from ..models import Model
from ..sizes.composition import Composition
from ..sizes.derivatives import slope
from .equations import REFERENCE, model_for, packing_fractions_for
from .free_energy import Functions, Integration, functions_of, precisely, side_by_side

Pure = str | Callable[[float], float]


def fluid_for(models: Iterable[Model], d: int, pure: Pure) -> PureFluid:
    """The pure fluid. For REF, on which it has no effect, it need not exist in this d."""
    if all(model is REFERENCE for model in models) and not callable(pure):
        checks.choice("pure", pure, EQUATIONS)
        pure = "pade"
    return pure_fluid(d, pure)


def model_functions(
    model: Model, mix: Composition, etas: Array, fluid: PureFluid, integrate: Integration = precisely
) -> Functions:
    """With the whole of Z − 1 as the only term."""

    def terms(mix: Composition, etas: Array) -> list[Array]:
        return [model.excess(mix, etas, fluid)]

    return functions_of(terms, model.summaries(mix.d), mix, etas, integrate)


def state_functions(mix: Mixture, eta: ArrayLike, models: Iterable[str], pure: Pure) -> dict[str, Array]:
    """For each model, [Z, βa, βμ_1, βμ_2, …] along a last axis that follows those of η."""
    equations = {name: model_for(name, mix) for name in models}
    composition = Composition.of(checked_mixture(mix))
    fluid = fluid_for(equations.values(), mix.d, pure)
    etas = packing_fractions_for(list(equations.values()), composition, eta)
    values = {}
    for name, model in equations.items():
        (values[name],) = side_by_side(model_functions(model, composition, etas, fluid))
        values[name][..., 0] += 1
    return values


def compressibility_factors(mix: Mixture, eta: ArrayLike, models: Iterable[str], pure: Pure) -> dict[str, Array]:
    """Z_m of several models, which share the work that they have in common."""
    equations = {name: model_for(name, mix) for name in models}
    composition = Composition.of(mix)
    etas = packing_fractions_for(list(equations.values()), composition, eta)
    fluid = SharedFluid(fluid_for(equations.values(), mix.d, pure))
    return {name: 1 + model.excess(composition, etas, fluid) for name, model in equations.items()}


@overload
def compressibility_factor(mix: Mixture, eta: float, model: str = ..., pure: Pure = ...) -> float: ...
@overload
def compressibility_factor(mix: Mixture, eta: Numbers, model: str = ..., pure: Pure = ...) -> Array: ...
def compressibility_factor(mix: Mixture, eta: ArrayLike, model: str = "SYH", pure: Pure = "pade") -> float | Array:
    """Z_m = p / (ρkT) at packing fraction `eta`, which may be an array.

    `pure` is the one-component Z_s that the model builds on: "pade", "CS", "pade2001", "kolafa"
    or a function of η.

    >>> round(compressibility_factor(Mixture.binary(0.3, 0.75), 0.4, pure="CS"), 3)
    6.035
    """
    return checks.pointwise(lambda eta: compressibility_factors(mix, eta, [model], pure)[model], eta)


@overload
def excess_free_energy(mix: Mixture, eta: float, model: str = ..., pure: Pure = ...) -> float: ...
@overload
def excess_free_energy(mix: Mixture, eta: Numbers, model: str = ..., pure: Pure = ...) -> Array: ...
def excess_free_energy(mix: Mixture, eta: ArrayLike, model: str = "SYH", pure: Pure = "pade") -> float | Array:
    """βa: the Helmholtz energy per particle above the ideal mixture's at the same density, in kT.

    >>> round(excess_free_energy(Mixture([1], [1]), 0.5, pure="CS"), 10)
    5.0
    """
    return checks.pointwise(lambda eta: state_functions(mix, eta, [model], pure)[model][..., 1], eta)


def excess_chemical_potentials(mix: Mixture, eta: ArrayLike, model: str = "SYH", pure: Pure = "pade") -> Array:
    """βμ_i above the ideal mixture's at the same density. The last axis is the component.

    For an absent species it is the work of inserting one particle.

    >>> excess_chemical_potentials(Mixture([1, 0.5], [1, 0]), 0.4, model="BMCSL").round(4).tolist()
    [9.037, 2.8017]
    """
    return np.asanyarray(checks.pointwise(lambda eta: state_functions(mix, eta, [model], pure)[model][..., 2:], eta))


@overload
def isothermal_compressibility(mix: Mixture, eta: float, model: str = ..., pure: Pure = ...) -> float: ...
@overload
def isothermal_compressibility(mix: Mixture, eta: Numbers, model: str = ..., pure: Pure = ...) -> Array: ...
def isothermal_compressibility(mix: Mixture, eta: ArrayLike, model: str = "SYH", pure: Pure = "pade") -> float | Array:
    """ρkT κ_T = 1 / [∂(ηZ)/∂η] at fixed composition, which is 1 for the ideal gas.

    >>> round(isothermal_compressibility(Mixture([1], [1], d=1), 0.5), 12)
    0.25
    """
    equation = model_for(model, mix)
    composition = Composition.of(mix)
    fluid = fluid_for([equation], mix.d, pure)

    def compute(eta: ArrayLike) -> Array:
        etas = packing_fractions_for([equation], composition, eta)
        excess_slope = slope(lambda eta: eta * equation.excess(composition, eta, fluid), etas)
        return 1 / (1 + excess_slope)

    return checks.pointwise(compute, eta)
