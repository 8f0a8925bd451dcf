"""Virial coefficients: approximate and exact."""

from __future__ import annotations  # or help() spells out each type alias

import math
import sys
from typing import overload

import numpy as np
from numpy.typing import ArrayLike

from .. import checks
from ..checks import Array, InputError, Numbers
from ..equation import Equation
from ..known import exact
from ..known.geometry import sphere_volume
from ..known.pure import TABLES, PureVirials, pure_virials
from ..mixture import Mixture, present
from ..models import MODELS, Model, families, syh
from ..sizes.composition import Composition
from .equations import model_for, model_in, with_a_value

_HEADROOM = 25  # powers of ten in a float's range that are left for B_n over the mean volume to the power n − 1


def _pure_virials(d: int, table: str) -> PureVirials:
    return pure_virials(checks.dimension(d), checks.choice("table", table, TABLES))


@overload
def reduced_virial(
    n1: int, n2: int, alpha: float, d: int = ..., model: str | Equation = ..., table: str = ...
) -> float: ...
@overload
def reduced_virial(
    n1: int, n2: int, alpha: Numbers, d: int = ..., model: str | Equation = ..., table: str = ...
) -> Array: ...
def reduced_virial(
    n1: int, n2: int, alpha: ArrayLike, d: int = 3, model: str | Equation = "W", table: str = "modern"
) -> float | Array:
    """An approximation to the reduced virial coefficient B*_{n1,n2}(α) of two species.

    In Z = 1 + B_2 ρ + B_3 ρ² + …, each B_n is a sum over families: clusters of n1 and n2 spheres of the
    two species. A family's B* is B_{n1,n2} / [σ1^(d(n−1)) α^(d(n2−1))], Eq. (12) of the paper. It
    includes the factor v_d^(n−1), where v_d is the volume of a sphere of unit diameter.

    Parameters
    ----------
    n1, n2 : int
        How many spheres of species 1 and of species 2 the cluster has. Their sum n is from 2 to 10.
    alpha : float or array_like
        The size ratio α = σ2/σ1, from 0.001 to 1000.
    d : int, default 3
        The dimension, from 1 to 8: rods, discs, spheres, then hyperspheres.
    model : str or Equation, default "W"
        The paper gives B* for "SYH", "W", "H" and "BS". For "BMCSL", "e2", "WB2" and an `Equation` of
        your own it is derived from Z. `reference_virial` is more accurate.
    table : str, default "modern"
        The virial coefficients of the fluid of one size: "modern", or "2001" for the paper's Table I.

    Returns
    -------
    float or ndarray
        B*, a pure number, in the shape of `alpha`.

    Raises
    ------
    InputError
        If an argument is out of range, or the table stops below this n, or the equation has no B*. "SP"
        has none past n = 3, since its B_n is no polynomial in the mole fractions.

    See Also
    --------
    reference_virial : The best B*, with its error.
    exact_virial : The exact B*, where it is known.
    virial_coefficient : The whole B_n of a mixture.

    Examples
    --------
    >>> import hsmix_core as hs
    >>> hs.reduced_virial(3, 1, [0.1, 0.5], d=3, model="W").round(5)
    array([0.08332, 0.63784])
    """
    (n1, n2), b = checks.family(n1, n2), _pure_virials(d, table)
    equation = model_in(b.d, model, among=MODELS)

    def compute(alpha: ArrayLike) -> Array:
        ratios = checks.size_ratios(alpha)
        values = families.family(equation, n1, n2, ratios, b) * sphere_volume(b.d) ** (n1 + n2 - 1)
        return with_a_value(equation, values, "B*", "alpha", ratios)

    return checks.pointwise(compute, alpha)


def mixed_virials(n: int, alpha: ArrayLike, d: int, model: Model, table: str) -> Array:
    """`reduced_virial` for n1 = 1 … n − 1, along a new first axis. It is NaN where a user's equation has no value."""
    reduced = families.mixed_families(model, n, checks.size_ratios(alpha), _pure_virials(d, table))
    return reduced * sphere_volume(d) ** (n - 1)


def exact_or_nan(n1: int, n2: int, alpha: Array, d: int) -> Array:
    return exact.known(n1, n2, alpha, pure_virials(d, "modern")) * sphere_volume(d) ** (n1 + n2 - 1)


@overload
def exact_virial(n1: int, n2: int, alpha: float, d: int = ...) -> float: ...
@overload
def exact_virial(n1: int, n2: int, alpha: Numbers, d: int = ...) -> Array: ...
def exact_virial(n1: int, n2: int, alpha: ArrayLike, d: int = 3) -> float | Array:
    """The exact reduced virial coefficient B*_{n1,n2}(α), as `reduced_virial` defines it.

    Known are n ≤ 3, rods, B*_{3,1} and B*_{1,3} of spheres, and the limits of one size: n1 = 0, n2 = 0
    or α = 1. Those limits are as exact as the modern coefficients of the pure fluid.

    Parameters
    ----------
    n1, n2 : int
        How many spheres of species 1 and of species 2 the cluster has. Their sum n is from 2 to 10.
    alpha : float or array_like
        The size ratio α = σ2/σ1, from 0.001 to 1000.
    d : int, default 3
        The dimension, from 1 to 8: rods, discs, spheres, then hyperspheres.

    Returns
    -------
    float or ndarray
        B*, a pure number, in the shape of `alpha`.

    Raises
    ------
    InputError
        If an argument is out of range, or no exact value is known.

    See Also
    --------
    reference_virial : The best B*, also where none is exact.

    Examples
    --------
    >>> import hsmix_core as hs
    >>> round(hs.exact_virial(2, 1, 0.3), 6)
    0.398988
    """
    (n1, n2), d = checks.family(n1, n2), checks.dimension(d)

    def compute(alpha: ArrayLike) -> Array:
        ratios = checks.size_ratios(alpha)
        values = exact_or_nan(n1, n2, ratios, d)
        if np.isnan(values).any():
            raise InputError(
                f"no exact B* is known for n1 = {n1}, n2 = {n2}, d = {d} at alpha = {ratios[np.isnan(values)][0]:g}: "
                "known are n <= 3, d = 1, n1 = 0, n2 = 0, alpha = 1, and (3, 1) and (1, 3) in d = 3"
            )
        return values

    return checks.pointwise(compute, alpha)


def virial_coefficient(mix: Mixture, n: int, model: str | Equation = "SYH", table: str = "modern") -> float:
    """A model's virial coefficient B_n of a mixture, in Z = 1 + B_2 ρ + B_3 ρ² + ….

    Parameters
    ----------
    mix : Mixture
        The sizes, their fractions by number, and the dimension d.
    n : int
        The order, from 2 to 10.
    model : str or Equation, default "SYH"
        The equation of state: any that `compressibility_factor` takes.
    table : str, default "modern"
        The virial coefficients of the fluid of one size: "modern", or "2001" for the paper's Table I.
        REF, BMCSL and WB2 check it, but do not use it.

    Returns
    -------
    float
        B_n. Its unit is length^(d(n−1)), in the unit of length that the diameters have.

    Raises
    ------
    InputError
        If an argument is out of range, or the model cannot treat this mixture, or B_n would leave the
        range of a float.

    See Also
    --------
    reduced_virial : The part of B_n that one family of clusters gives.

    Examples
    --------
    >>> import hsmix_core as hs
    >>> mix = hs.Mixture.binary(alpha=0.5, x1=0.25)
    >>> round(hs.virial_coefficient(mix, 3), 6)
    0.255883
    """
    chosen, n = model_for(model, mix), checks.integer("n", n, 2, checks.MAX_ORDER)
    composition = Composition.of(mix)
    reduced = float(chosen.virial(composition, n, _pure_virials(mix.d, table)))
    if math.isnan(reduced):
        raise InputError(f"{chosen.name} has no value of B_{n} for this mixture")
    volume = sphere_volume(mix.d) * float(composition.moments[-1]) * float(present(mix)[0].max()) ** mix.d
    if abs((n - 1) * math.log10(volume)) > sys.float_info.max_10_exp - _HEADROOM:
        checks.refuse("diameters", mix.diameters, f"nearer to 1, or B_{n} leaves the range of a float")
    return reduced * volume ** (n - 1)


def limit_ratio(n: int, d: int = 3, table: str = "modern") -> float:
    """R_n of the paper's Eq. (25) and Table II: how far SYH is at worst from the exact limit of B* at small α.

    Parameters
    ----------
    n : int
        The order, from 3 to 10.
    d : int, default 3
        The dimension, from 1 to 8: rods, discs, spheres, then hyperspheres.
    table : str, default "modern"
        The virial coefficients of the fluid of one size: "modern", or "2001" for the paper's Table I.

    Returns
    -------
    float
        R_n, a pure number. 1 would be perfect.

    Raises
    ------
    InputError
        If an argument is out of range, or the table stops below this n.

    See Also
    --------
    reduced_virial : B* itself.

    Examples
    --------
    >>> import hsmix_core as hs
    >>> round(hs.limit_ratio(5, d=5, table="2001"), 3)
    1.452
    """
    return syh.limit_ratio(checks.integer("n", n, 3, checks.MAX_ORDER), _pure_virials(d, table))
