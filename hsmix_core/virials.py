"""Virial coefficients: approximate and exact."""

import math
import sys
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import checks, exact
from .checks import InputError
from .composition import Composition
from .geometry import sphere_volume
from .mixture import Mixture
from .models import MODELS, Model, model_for, syh, virial_models
from .pure import TABLES, PureVirials, pure_virials


def _pure_virials(d: int, table: str) -> PureVirials:
    return pure_virials(checks.dimension(d), checks.choice("table", table, TABLES))


def reduced_virial(n1: int, n2: int, alpha: ArrayLike, d: int = 3, model: str = "W", table: str = "modern") -> Any:
    """A model's B*_{n1,n2}(α) = B_{n1,n2} / [σ1^(d(n−1)) α^(d(n2−1))], Eq. (12) of the paper.

    `alpha` = σ2/σ1 may be an array. The result includes the factor v_d^(n−1).

    >>> round(reduced_virial(2, 2, 0.5), 4)
    1.0962
    """
    (n1, n2), ratios, b = checks.family(n1, n2), checks.size_ratios(alpha), _pure_virials(d, table)
    formula = MODELS[checks.choice("model", model, [each.name for each in virial_models(b.d)])].reduced_virial
    assert formula is not None
    b_n = b[n1 + n2]
    values = formula(n1, n2, ratios[()], b) if n1 and n2 else exact.one_species(n1, n2, ratios, b.d, b_n)
    return checks.float_if_scalar(values * sphere_volume(b.d) ** (n1 + n2 - 1))


def mixed_virials(n: int, alpha: ArrayLike, d: int, model: Model, table: str) -> checks.Array:
    """`reduced_virial` for n1 = 1 … n − 1, along a new first axis."""
    ratios, b, formula = checks.size_ratios(alpha)[()], _pure_virials(d, table), model.reduced_virial
    assert formula is not None
    return np.array([formula(n1, n - n1, ratios, b) for n1 in range(1, n)]) * sphere_volume(d) ** (n - 1)


def exact_or_nan(n1: int, n2: int, alpha: checks.Array, d: int) -> checks.Array:
    return exact.known(n1, n2, alpha, pure_virials(d, "modern")) * sphere_volume(d) ** (n1 + n2 - 1)


def exact_virial(n1: int, n2: int, alpha: ArrayLike, d: int = 3) -> Any:
    """The exact B*_{n1,n2}(α), or a ValueError where none is known.

    Known are n ≤ 3, rods, B*_{3,1} and B*_{1,3} of spheres, and the pure limits (n1 = 0, n2 = 0
    or α = 1), which are as exact as the modern b_n.

    >>> round(exact_virial(2, 1, 0.3), 6)
    0.398988
    """
    (n1, n2), ratios, d = checks.family(n1, n2), checks.size_ratios(alpha), checks.dimension(d)
    values = exact_or_nan(n1, n2, ratios, d)
    if np.isnan(values).any():
        raise InputError(
            f"no exact B* is known for n1 = {n1}, n2 = {n2}, d = {d} at alpha = {ratios[np.isnan(values)][0]:g}: "
            "known are n <= 3, d = 1, n1 = 0, n2 = 0, alpha = 1, and (3, 1) and (1, 3) in d = 3"
        )
    return checks.float_if_scalar(values)


def virial_coefficient(mix: Mixture, n: int, model: str = "SYH", table: str = "modern") -> float:
    """A model's B_n in Z = 1 + Σ B_n ρ^(n−1), in the units of the diameters.

    >>> round(virial_coefficient(Mixture([1, 0.5], [0.25, 0.75]), 2), 6)
    0.609502
    """
    chosen, n = model_for(model, mix), checks.integer("n", n, 2, checks.MAX_ORDER)
    composition = Composition.of(mix)
    reduced = float(chosen.virial(composition, n, _pure_virials(mix.d, table)))
    volume = sphere_volume(mix.d) * float(composition.moments[-1]) * max(mix.diameters) ** mix.d
    if abs((n - 1) * math.log10(volume)) > sys.float_info.max_10_exp - 25:
        checks.refuse("diameters", mix.diameters, f"nearer to 1, or B_{n} leaves the range of a float")
    return reduced * volume ** (n - 1)


def limit_ratio(n: int, d: int = 3, table: str = "modern") -> float:
    """R_n, Eq. (25): how far SYH is from the exact small-α limit at worst. 1 would be perfect.

    >>> round(limit_ratio(5, d=5, table="2001"), 3)
    1.452
    """
    return syh.limit_ratio(checks.integer("n", n, 3, checks.MAX_ORDER), _pure_virials(d, table))
