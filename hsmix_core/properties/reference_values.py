"""The public entry to the reference."""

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
from .free_energy import functions_of, side_by_side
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
    """The best B*_{n1,n2}(α) that this project has, with its standard error.

    It is exact where that is known. Otherwise it is a smooth curve through the atlas, for 0.05 ≤ α ≤ 20
    in most orders.

    >>> found = reference_virial(2, 2, 0.45)
    >>> round(found.value, 4), found.error < 0.0002
    (0.9901, True)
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


def functions_and_errors(mix: Mixture, etas: Array) -> Array:
    """[value or error, …, function] → Z, βa and each βμ_i."""
    functions = functions_of(errors.excess_and_error_terms, REFERENCE.summaries(mix.d), Composition.of(mix), etas)
    terms = side_by_side(functions)
    values, error_terms = terms[0], terms[1:]
    values[..., 0] += 1
    return np.array([values, np.sqrt((error_terms**2).sum(axis=0))])


@overload
def reference_pressure(mix: Mixture, eta: float) -> ReferenceValue[float]: ...
@overload
def reference_pressure(mix: Mixture, eta: Numbers) -> ReferenceValue[Array]: ...
def reference_pressure(mix: Mixture, eta: ArrayLike) -> ReferenceValue[float] | ReferenceValue[Array]:
    """The best Z that this project has, with its standard error and `.warnings`: the equation `model="REF"`.

    It is our own fit, for any number of sizes in d ≤ 5. It goes up to the pure fluid's freezing point, and for discs
    and spheres that stay fluid, to η = 0.75 and 0.55.

    >>> print(reference_pressure(Mixture.binary(0.5, 0.25), 0.4))
    5.7074 ± 0.0006
    """
    return _at_states(mix, eta, lambda etas: errors.value_and_error(Composition.of(mix), etas))


@overload
def reference_free_energy(mix: Mixture, eta: float) -> ReferenceValue[float]: ...
@overload
def reference_free_energy(mix: Mixture, eta: Numbers) -> ReferenceValue[Array]: ...
def reference_free_energy(mix: Mixture, eta: ArrayLike) -> ReferenceValue[float] | ReferenceValue[Array]:
    """The reference's `excess_free_energy`, βa, with its standard error and `.warnings`."""
    return _at_states(mix, eta, lambda etas: tuple(functions_and_errors(mix, etas)[..., 1]))


def reference_chemical_potentials(mix: Mixture, eta: ArrayLike) -> ReferenceValue[Array]:
    """The reference's `excess_chemical_potentials`, βμ_i, with their standard errors and `.warnings`.

    The last axis is the component.
    """
    return _at_states(mix, eta, lambda etas: tuple(functions_and_errors(mix, etas)[..., 2:]))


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
