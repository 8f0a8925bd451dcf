"""The public entry to the reference."""

from __future__ import annotations  # or help() spells out each type alias

import math
from collections.abc import Callable
from functools import lru_cache
from typing import Any, overload

import numpy as np
from numpy.typing import ArrayLike

from .. import checks
from ..checks import Array, InputError, Numbers
from ..data.points import sampled_orders
from ..known import exact
from ..known.geometry import sphere_volume
from ..known.pure import FREEZING
from ..mixture import Mixture, checked_mixture
from ..reference import errors, fluid_range, virial
from ..results import ReferenceValue
from ..sizes.composition import Composition
from .equations import REFERENCE, model_for, packing_fractions_for
from .free_energy import POTENTIALS, precisely
from .reference_functions import functions_and_errors
from .stability import spinodal

ValueAndError = tuple[Array, Array]


def _virial(n1: int, n2: int, alpha: Array, d: int) -> ValueAndError:
    """B*, with its factor v_d^(n−1)."""
    value, error = virial.value_and_error(n1, n2, alpha, d)
    unit = sphere_volume(d) ** (n1 + n2 - 1)
    return value * unit, error * unit


def virial_or_nan(n1: int, n2: int, alpha: Array, d: int) -> ValueAndError:
    """B* and its error for α ≤ 1, with NaN where there is no reference."""
    if not virial.is_offered(n1, n2, d):
        return np.full(alpha.shape, np.nan), np.full(alpha.shape, np.nan)
    lowest = 0 if exact.is_known(n1, n2, d) else virial.alpha_range(n1, n2, d)[0]
    value, error = _virial(n1, n2, np.asarray(np.maximum(alpha, lowest)), d)
    return np.where(alpha >= lowest, value, np.nan), np.where(alpha >= lowest, error, np.nan)


def pressure_or_nan(mix: Composition, eta: Array) -> ValueAndError:
    """Z and its error, with NaN where there is no reference."""
    if mix.d not in REFERENCE.dimensions:
        none = np.full(np.broadcast(eta, mix.moments[0]).shape, np.nan)
        return none, none
    end = REFERENCE.highest_eta(mix)
    value, error = errors.value_and_error(mix, np.minimum(eta, np.max(end)))
    return np.where(eta <= end, value, np.nan), np.where(eta <= end, error, np.nan)


def _at_points(compute: Callable[[ArrayLike], ValueAndError], points: ArrayLike) -> ReferenceValue[Any]:
    """Floats for one point, and otherwise arrays, which keep any mask of the points."""
    both = np.asanyarray(checks.pointwise(lambda points: np.stack(compute(points), axis=-1), points))
    value, error = both[..., 0], both[..., 1]
    if both.ndim == 1 and not np.ma.is_masked(both):
        return ReferenceValue(float(value), float(error))
    return ReferenceValue(value, error)


@overload
def reference_virial(n1: int, n2: int, alpha: float, d: int = ...) -> ReferenceValue[float]: ...
@overload
def reference_virial(n1: int, n2: int, alpha: Numbers, d: int = ...) -> ReferenceValue[Array]: ...
def reference_virial(n1: int, n2: int, alpha: ArrayLike, d: int = 3) -> ReferenceValue[float] | ReferenceValue[Array]:
    """The best reduced virial coefficient B*_{n1,n2}(α) that hsmix has, with its standard error.

    `reduced_virial` defines B*. It is exact where that is known, and otherwise a smooth curve through
    hsmix's own Monte Carlo points.

    Parameters
    ----------
    n1, n2 : int
        How many spheres of species 1 and of species 2 the cluster has. Their sum n goes from 2 to 8 for
        discs and spheres, and to 7 in higher d. Where B* is exact at every α, it goes to 10.
    alpha : float or array_like
        The size ratio α = σ2/σ1. It goes from the order's smallest sampled α, 0.05 for the lower
        orders, to the inverse of that. Where B* is exact at every α, it goes from 0.001 to 1000.
    d : int, default 3
        The dimension, from 1 to 8: rods, discs, spheres, then hyperspheres.

    Returns
    -------
    ReferenceValue
        B* and its error, pure numbers, each in the shape of `alpha`.

    Raises
    ------
    InputError
        If an argument is out of range, or the state is beyond the reference. The message says what to
        use instead.

    See Also
    --------
    monte_carlo_points : The points behind it.
    sample_virial : A new point, beyond its range.

    Examples
    --------
    >>> import hsmix_core as hs
    >>> print(hs.reference_virial(2, 2, 0.45))
    0.99011 ± 0.00006
    """
    n1, n2 = checks.family(n1, n2)
    d = checks.dimension(d)
    if not virial.is_offered(n1, n2, d):
        highest = max(n for sampled_d, n in sampled_orders() if sampled_d == d)
        raise InputError(
            f"the atlas stops at n = {highest} in d = {d}, so n = {n1 + n2} has no reference: "
            "use sample_virial up to n = 8, or an approximation from reduced_virial"
        )
    low, high = virial.alpha_range(n1, n2, d)
    allowed = f"a number from {low:g} to {high:g}, where the reference ends. sample_virial reaches 0.01 and 100"
    return _at_points(lambda alpha: _virial(n1, n2, checks.numbers("alpha", alpha, low, high, allowed), d), alpha)


@lru_cache(maxsize=16)
def own_spinodal(mix: Mixture) -> float:
    """The reference's `spinodal`. It is infinite if there is none, or no reference."""
    if mix.d not in REFERENCE.dimensions:
        return math.inf
    return spinodal(mix) or math.inf


def reference_warnings(mix: Mixture, eta: float) -> tuple[str, ...]:
    """Why there may be no such fluid at this η. Each sentence is the same for every η at which it holds."""
    warnings = []
    if eta > (unstable := own_spinodal(mix)):
        warnings.append(
            f"From η = {unstable:.3g} the reference's own free energy is unstable: "
            "this mixture would separate, and the value is that of a fluid which does not last."
        )
    if eta > (depleted := float(fluid_range.depletion_onset(Composition.of(mix)))):
        warnings.append(
            f"From about η = {depleted:.2g} depletion by the small sizes may have frozen or separated the large ones."
        )
    if eta > (freezing := FREEZING.get(mix.d, math.inf)):
        warnings.append(
            f"Past the pure fluid's freezing point, η = {freezing}, the value is that of a fluid "
            "which stays disordered in simulations, and may in the end crystallise."
        )
    return tuple(warnings)


def _at_states(mix: Mixture, eta: ArrayLike, compute: Callable[[Array], ValueAndError]) -> ReferenceValue[Any]:
    """Check the mixture and its η, and give the result the warnings of the densest state."""
    if checked_mixture(mix).d not in REFERENCE.dimensions:
        raise InputError(f"the reference stops at d = 5, where the simulations do: in d = {mix.d} use model = 'SP'")
    model_for(REFERENCE.name, mix)  # which refuses too many components
    densest = 0.0

    def check_and_compute(eta: ArrayLike) -> ValueAndError:
        nonlocal densest
        etas = packing_fractions_for([REFERENCE], Composition.of(mix), eta)
        densest = float(etas.max(initial=0))
        return compute(etas)

    result = _at_points(check_and_compute, eta)
    return result._with_warnings(lambda: reference_warnings(mix, densest))


@overload
def reference_pressure(mix: Mixture, eta: float) -> ReferenceValue[float]: ...
@overload
def reference_pressure(mix: Mixture, eta: Numbers) -> ReferenceValue[Array]: ...
def reference_pressure(mix: Mixture, eta: ArrayLike) -> ReferenceValue[float] | ReferenceValue[Array]:
    """The best Z = p / (ρkT) that hsmix has, with its standard error and its warnings.

    Z is the pressure over that of an ideal gas with as many particles. The reference is hsmix's own fit
    to its own simulations. Other functions know it as ``model="REF"``.

    Parameters
    ----------
    mix : Mixture
        Any sizes, in d = 1 to 5. Where d is not 1 or 3, at most 100 components may be present.
    eta : float or array_like
        The packing fraction η, the share of space that the particles fill. It goes from 0 to where one
        size freezes: 0.700, 0.494, 0.31 and 0.19 for d = 2 to 5. Discs and spheres that stay fluid go
        on to 0.75 and 0.55. Rods take any η below 1.

    Returns
    -------
    ReferenceValue
        Z and its error, pure numbers, each in the shape of `eta`. Its `warnings` say if there may be no
        such fluid.

    Raises
    ------
    InputError
        If an argument is out of range, or the state is beyond the reference. The message says what to
        use instead.

    See Also
    --------
    compressibility_factor : Z by an approximation, also beyond this range.
    simulate_pressure : Z by a new simulation.

    Examples
    --------
    >>> import hsmix_core as hs
    >>> mix = hs.Mixture.binary(alpha=0.5, x1=0.25)
    >>> pressure = hs.reference_pressure(mix, 0.4)
    >>> print(pressure, pressure.warnings)
    5.7074 ± 0.0009 ()
    """
    return _at_states(mix, eta, lambda etas: errors.value_and_error(Composition.of(mix), etas))


@overload
def reference_free_energy(mix: Mixture, eta: float) -> ReferenceValue[float]: ...
@overload
def reference_free_energy(mix: Mixture, eta: Numbers) -> ReferenceValue[Array]: ...
def reference_free_energy(mix: Mixture, eta: ArrayLike) -> ReferenceValue[float] | ReferenceValue[Array]:
    """The best excess Helmholtz energy βa that hsmix has, with its standard error and its warnings.

    It is the energy for each particle, above an ideal gas of the same density and composition.

    Parameters
    ----------
    mix : Mixture
        Any sizes, in d = 1 to 5. Where d is not 1 or 3, at most 100 components may be present.
    eta : float or array_like
        The packing fraction η, the share of space that the particles fill. It goes from 0 to where one
        size freezes: 0.700, 0.494, 0.31 and 0.19 for d = 2 to 5. Discs and spheres that stay fluid go
        on to 0.75 and 0.55. Rods take any η below 1.

    Returns
    -------
    ReferenceValue
        βa and its error, in units of kT, each in the shape of `eta`.

    Raises
    ------
    InputError
        If an argument is out of range, or the state is beyond the reference. The message says what to
        use instead.

    See Also
    --------
    excess_free_energy : βa by an approximation, also beyond this range.
    reference_pressure : The Z that it is the integral of.

    Examples
    --------
    >>> import hsmix_core as hs
    >>> mix = hs.Mixture.binary(alpha=0.5, x1=0.25)
    >>> print(hs.reference_free_energy(mix, 0.4))
    2.53498 ± 0.00021
    """

    def compute(etas: Array) -> ValueAndError:
        return errors.combined(precisely(errors.excess_and_error_terms, Composition.of(mix), etas))

    return _at_states(mix, eta, compute)


def reference_chemical_potentials(mix: Mixture, eta: ArrayLike) -> ReferenceValue[Array]:
    """The best excess chemical potentials βμ that hsmix has, with their standard errors and their warnings.

    Each is the work of inserting one more particle of a component. One whose fraction is 0 acts as a
    probe, and there may be any number of those. A plentiful size has the exact derivative of βa. A
    probe, or a trace with neither 0.1% of the particles nor 1% of the volume, has that of a tracer.

    Parameters
    ----------
    mix : Mixture
        Any sizes, in d = 1 to 5. Where d is not 1 or 3, at most 100 components may be present.
    eta : float or array_like
        The packing fraction η, the share of space that the particles fill. It goes from 0 to where one
        size freezes: 0.700, 0.494, 0.31 and 0.19 for d = 2 to 5. Discs and spheres that stay fluid go
        on to 0.75 and 0.55. Rods take any η below 1.

    Returns
    -------
    ReferenceValue
        βμ and its error, in units of kT. Each has the shape of `eta`, and one more axis, last, for the
        component.

    Raises
    ------
    InputError
        If an argument is out of range, or the state is beyond the reference. The message says what to
        use instead.

    See Also
    --------
    excess_chemical_potentials : βμ by an approximation, also beyond this range.

    Examples
    --------
    >>> import hsmix_core as hs
    >>> mix = hs.Mixture.binary(alpha=0.5, x1=0.25)
    >>> print(hs.reference_chemical_potentials(mix, 0.4))
    [16.2064 ± 0.0029, 4.2543 ± 0.0006]
    """
    return _at_states(mix, eta, lambda etas: tuple(functions_and_errors(mix, etas)[..., POTENTIALS]))


def reference_coefficient(mix: Mixture, n: int) -> ReferenceValue[float]:
    """B_n of one or two components, in the units of the diameters, from `reference_virial` by Eq. (6) of the paper."""
    if len(mix.diameters) > 2:
        raise InputError(f"the reference's B_n takes at most 2 components, and mix has {len(mix.diameters):,}")
    n = checks.integer("n", n, 2, checks.MAX_ORDER)
    d, x1 = mix.d, mix.fractions[0]
    sigma1, alpha = mix.diameters[0], mix.diameters[-1] / mix.diameters[0]
    value, variance = 0.0, 0.0
    for n2 in range(n + 1):
        family = reference_virial(n - n2, n2, alpha, d)
        chance = math.comb(n, n2) * x1 ** (n - n2) * (1 - x1) ** n2
        weight = chance * sigma1 ** (d * (n - 1)) * alpha ** (d * (n2 - 1))  # which undoes Eq. (12)
        value += weight * family.value
        variance += (weight * family.error) ** 2
    return ReferenceValue(value, math.sqrt(variance))
