"""Z_m, and the free energy and chemical potentials that follow from it for any model."""

from __future__ import annotations  # or help() spells out each type alias

from collections.abc import Callable, Iterable, Sequence
from typing import TypeVar, overload

import numpy as np
from numpy.typing import ArrayLike

from .. import checks
from ..checks import Array, Numbers
from ..equation import Equation
from ..known.pure import EQUATIONS, PureFluid, SharedFluid, pure_fluid
from ..mixture import Mixture
from ..models import Model
from ..sizes.composition import Composition
from ..sizes.derivatives import slope
from .equations import REFERENCE, model_for, packing_fractions_for, with_a_value
from .free_energy import (
    POTENTIALS,
    PRESSURE,
    Functions,
    Integration,
    Terms,
    functions_of,
    has_integral,
    precisely,
    side_by_side,
)
from .reference_functions import reference_functions

Pure = str | Callable[[float], float]
Chosen = TypeVar("Chosen", bound=str | Equation)


def fluid_for(models: Iterable[Model], d: int, pure: Pure) -> PureFluid:
    """The pure fluid. For REF, on which it has no effect, it need not exist in this d."""
    if all(model is REFERENCE for model in models) and not callable(pure):
        checks.choice("pure", pure, EQUATIONS)
        pure = "pade"
    return pure_fluid(d, pure)


def _as_terms(models: Sequence[Model], fluid: PureFluid) -> Terms:
    """Each model's Z − 1 as one term, so that the models share the quadrature and the pure fluid's values."""
    shared_fluid = SharedFluid(fluid)

    def terms(mix: Composition, etas: Array) -> list[Array]:
        return [model.excess(mix, etas, shared_fluid) for model in models]

    return terms


def has_free_energy(model: Model, mix: Composition, etas: Array, fluid: PureFluid) -> Array:
    """Whether Z − 1 can be integrated from 0 to each η. Only a user's equation is in doubt."""
    if not model.is_users:
        return np.ones(etas.shape, bool)
    (is_sound,) = has_integral(_as_terms([model], fluid), mix, etas)
    return is_sound


def model_functions(
    models: Sequence[Model], mix: Composition, etas: Array, fluid: PureFluid, integrate: Integration = precisely
) -> Functions:
    """Z − 1, βa and βμ, each with a first axis for the model."""
    summaries = [summary for model in models for summary in model.summaries(mix.d)]
    distinct_summaries = list(dict.fromkeys(summaries))
    return functions_of(_as_terms(models, fluid), distinct_summaries, mix, etas, integrate)


def state_functions(mix: Mixture, eta: ArrayLike, models: Iterable[Chosen], pure: Pure) -> dict[Chosen, Array]:
    """For each model, [Z, βa, βμ_1, βμ_2, …] along a last axis that follows those of η.

    They are NaN where a user's equation has none.
    """
    names = list(models)
    if not names:
        return {}
    equations = [model_for(name, mix) for name in names]
    composition = Composition.of(mix)
    fluid = fluid_for(equations, mix.d, pure)
    etas = packing_fractions_for(equations, composition, eta)
    by_model = {}
    if approximations := [model for model in equations if model is not REFERENCE]:
        values = side_by_side(model_functions(approximations, composition, etas, fluid))
        values[..., PRESSURE] += 1  # from Z − 1 to Z
        for model, own in zip(approximations, values, strict=True):
            own[~has_free_energy(model, composition, etas, fluid), PRESSURE + 1 :] = np.nan
            by_model[model] = own
    if REFERENCE in equations:
        by_model[REFERENCE] = reference_functions(composition, etas)
    return {name: by_model[model] for name, model in zip(names, equations, strict=True)}


@overload
def compressibility_factor(mix: Mixture, eta: float, model: str | Equation = ..., pure: Pure = ...) -> float: ...
@overload
def compressibility_factor(mix: Mixture, eta: Numbers, model: str | Equation = ..., pure: Pure = ...) -> Array: ...
def compressibility_factor(
    mix: Mixture, eta: ArrayLike, model: str | Equation = "SYH", pure: Pure = "pade"
) -> float | Array:
    """The pressure over that of an ideal gas, Z = p / (ρkT), by one equation of state.

    ρ is the number of particles in a unit of volume. For the best value, with its error, use
    `reference_pressure`.

    Parameters
    ----------
    mix : Mixture
        The sizes, their fractions by number, and the dimension d.
    eta : float or array_like
        The packing fraction η, the share of space that the particles fill: 0 ≤ η < 1.
    model : str or Equation, default "SYH"
        The equation of state. "REF" is hsmix's reference, and far more accurate than the default where
        it holds: for d ≤ 5, up to freezing. Elsewhere "SP" is best. The paper's approximations are
        "SYH", "W" (one or two sizes), "H" and "BS". There are also "e2" and, for d = 3, "BMCSL" and
        "WB2". Or give an `Equation` of your own.
    pure : str or callable, default "pade"
        Z of the fluid of one size, on which the model builds: "pade", "CS" (Carnahan–Starling),
        "pade2001" (d ≤ 3), "kolafa" (d ≤ 3), or a smooth function of η that is 1 at η = 0. "kolafa"
        ends where that fluid's η is 0.70686 for discs and 0.534 for spheres. REF, BMCSL and WB2 check
        this argument, but do not use it.

    Returns
    -------
    float or ndarray
        Z, a pure number, in the shape of `eta`.

    Raises
    ------
    InputError
        If an argument is out of range, or the model cannot treat this mixture at this η. The message
        says what is allowed.

    See Also
    --------
    reference_pressure : The best Z, with its error and its warnings.
    packing_fraction : The inverse: η at a given pressure.

    Examples
    --------
    >>> import hsmix_core as hs
    >>> mix = hs.Mixture.binary(alpha=0.5, x1=0.25)
    >>> round(hs.compressibility_factor(mix, 0.4, model="REF"), 3)
    5.707
    >>> hs.compressibility_factor(mix, [0.2, 0.4], model="BMCSL").round(6)
    array([2.150762, 5.683043])
    >>> round(hs.compressibility_factor(mix, 0.4, pure=lambda eta: (1 + eta + eta**2) / (1 - eta) ** 3), 4)
    5.9316
    """
    equation = model_for(model, mix)
    composition = Composition.of(mix)

    def compute(eta: ArrayLike) -> Array:
        etas = packing_fractions_for([equation], composition, eta)
        z = 1 + equation.excess(composition, etas, fluid_for([equation], mix.d, pure))
        return with_a_value(equation, z, "Z", "eta", etas)

    return checks.pointwise(compute, eta)


@overload
def excess_free_energy(mix: Mixture, eta: float, model: str | Equation = ..., pure: Pure = ...) -> float: ...
@overload
def excess_free_energy(mix: Mixture, eta: Numbers, model: str | Equation = ..., pure: Pure = ...) -> Array: ...
def excess_free_energy(
    mix: Mixture, eta: ArrayLike, model: str | Equation = "SYH", pure: Pure = "pade"
) -> float | Array:
    """The excess Helmholtz energy for each particle, βa = ∫ (Z − 1) dη/η.

    It is what the mixture has above an ideal gas of the same density and composition.

    Parameters
    ----------
    mix : Mixture
        The sizes, their fractions by number, and the dimension d.
    eta : float or array_like
        The packing fraction η, the share of space that the particles fill: 0 ≤ η < 1.
    model : str or Equation, default "SYH"
        The equation of state. "REF" is hsmix's reference, and far more accurate than the default where
        it holds: for d ≤ 5, up to freezing. Elsewhere "SP" is best. The paper's approximations are
        "SYH", "W" (one or two sizes), "H" and "BS". There are also "e2" and, for d = 3, "BMCSL" and
        "WB2". Or give an `Equation` of your own.
    pure : str or callable, default "pade"
        Z of the fluid of one size, on which the model builds: "pade", "CS" (Carnahan–Starling),
        "pade2001" (d ≤ 3), "kolafa" (d ≤ 3), or a smooth function of η that is 1 at η = 0. "kolafa"
        ends where that fluid's η is 0.70686 for discs and 0.534 for spheres. REF, BMCSL and WB2 check
        this argument, but do not use it.

    Returns
    -------
    float or ndarray
        βa, in units of kT, in the shape of `eta`.

    Raises
    ------
    InputError
        If an argument is out of range, or the model cannot treat this mixture at this η. The message
        says what is allowed.

    See Also
    --------
    reference_free_energy : The best βa, with its error and its warnings.
    excess_chemical_potentials : Its derivatives.

    Examples
    --------
    >>> import hsmix_core as hs
    >>> round(hs.excess_free_energy(hs.Mixture([1], [1]), 0.5, pure="CS"), 10)
    5.0
    """
    equation = model_for(model, mix)
    composition = Composition.of(mix)
    fluid = fluid_for([equation], mix.d, pure)

    def compute(eta: ArrayLike) -> Array:
        etas = packing_fractions_for([equation], composition, eta)
        equation.excess(composition, etas, fluid)  # refuses an η past the pure fluid's end, which the nodes may miss
        (free_energy,) = precisely(_as_terms([equation], fluid), composition, etas)
        free_energy = np.where(has_free_energy(equation, composition, etas, fluid), free_energy, np.nan)
        return with_a_value(equation, free_energy, "free energy", "eta", etas)

    return checks.pointwise(compute, eta)


def excess_chemical_potentials(
    mix: Mixture, eta: ArrayLike, model: str | Equation = "SYH", pure: Pure = "pade"
) -> Array:
    """The excess chemical potential βμ of each component: the work of inserting one more such particle.

    It is what the component has above an ideal gas of the same density and composition. A component
    whose fraction is 0 has one too, and so acts as a probe.

    Parameters
    ----------
    mix : Mixture
        The sizes, their fractions by number, and the dimension d.
    eta : float or array_like
        The packing fraction η, the share of space that the particles fill: 0 ≤ η < 1.
    model : str or Equation, default "SYH"
        The equation of state. "REF" is hsmix's reference, and far more accurate than the default where
        it holds: for d ≤ 5, up to freezing. Elsewhere "SP" is best. The paper's approximations are
        "SYH", "W" (one or two sizes), "H" and "BS". There are also "e2" and, for d = 3, "BMCSL" and
        "WB2". Or give an `Equation` of your own.
    pure : str or callable, default "pade"
        Z of the fluid of one size, on which the model builds: "pade", "CS" (Carnahan–Starling),
        "pade2001" (d ≤ 3), "kolafa" (d ≤ 3), or a smooth function of η that is 1 at η = 0. "kolafa"
        ends where that fluid's η is 0.70686 for discs and 0.534 for spheres. REF, BMCSL and WB2 check
        this argument, but do not use it.

    Returns
    -------
    ndarray
        βμ, in units of kT. It has the shape of `eta`, and one more axis, last, for the component.

    Raises
    ------
    InputError
        If an argument is out of range, or the model cannot treat this mixture at this η. The message
        says what is allowed.

    See Also
    --------
    reference_chemical_potentials : The best βμ, with errors and warnings.
    excess_free_energy : The function whose derivatives they are.

    Examples
    --------
    >>> import hsmix_core as hs
    >>> host_and_probe = hs.Mixture([1, 0.5], [1, 0])
    >>> hs.excess_chemical_potentials(host_and_probe, 0.4, model="BMCSL").round(4)
    array([9.037 , 2.8017])
    """
    equation = model_for(model, mix)

    def compute(eta: ArrayLike) -> Array:
        etas = packing_fractions_for([equation], Composition.of(mix), eta)
        functions = state_functions(mix, etas, [model], pure)[model]
        return with_a_value(equation, functions[..., POTENTIALS], "free energy", "eta", etas)

    return np.asanyarray(checks.pointwise(compute, eta))


@overload
def isothermal_compressibility(mix: Mixture, eta: float, model: str | Equation = ..., pure: Pure = ...) -> float: ...
@overload
def isothermal_compressibility(mix: Mixture, eta: Numbers, model: str | Equation = ..., pure: Pure = ...) -> Array: ...
def isothermal_compressibility(
    mix: Mixture, eta: ArrayLike, model: str | Equation = "SYH", pure: Pure = "pade"
) -> float | Array:
    """The compressibility over that of an ideal gas, ρkT κ_T = 1 / [∂(ηZ)/∂η], at fixed composition.

    Parameters
    ----------
    mix : Mixture
        The sizes, their fractions by number, and the dimension d.
    eta : float or array_like
        The packing fraction η, the share of space that the particles fill: 0 ≤ η < 1.
    model : str or Equation, default "SYH"
        The equation of state. "REF" is hsmix's reference, and far more accurate than the default where
        it holds: for d ≤ 5, up to freezing. Elsewhere "SP" is best. The paper's approximations are
        "SYH", "W" (one or two sizes), "H" and "BS". There are also "e2" and, for d = 3, "BMCSL" and
        "WB2". Or give an `Equation` of your own.
    pure : str or callable, default "pade"
        Z of the fluid of one size, on which the model builds: "pade", "CS" (Carnahan–Starling),
        "pade2001" (d ≤ 3), "kolafa" (d ≤ 3), or a smooth function of η that is 1 at η = 0. "kolafa"
        ends where that fluid's η is 0.70686 for discs and 0.534 for spheres. REF, BMCSL and WB2 check
        this argument, but do not use it.

    Returns
    -------
    float or ndarray
        ρkT κ_T, a pure number, in the shape of `eta`.

    Raises
    ------
    InputError
        If an argument is out of range, or the model cannot treat this mixture at this η. The message
        says what is allowed.

    See Also
    --------
    compressibility_factor : Z itself.
    spinodal : Where the mixture becomes unstable to a change of composition.

    Examples
    --------
    >>> import hsmix_core as hs
    >>> rods = hs.Mixture([1], [1], d=1)
    >>> round(hs.isothermal_compressibility(rods, 0.5), 12)
    0.25
    """
    equation = model_for(model, mix)
    composition = Composition.of(mix)
    fluid = fluid_for([equation], mix.d, pure)

    def compute(eta: ArrayLike) -> Array:
        etas = packing_fractions_for([equation], composition, eta)
        excess_slope = slope(lambda eta: eta * equation.excess(composition, eta, fluid), etas)
        with np.errstate(divide="ignore"):
            compressibility = 1 / (1 + excess_slope)
        return with_a_value(equation, compressibility, "compressibility", "eta", etas)

    return checks.pointwise(compute, eta)
