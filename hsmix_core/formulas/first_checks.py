"""What a referee would check first in an equation of state, in words."""

from typing import NamedTuple

import numpy as np

from ..checks import Array, InputError
from ..known.pure import FREEZING, PureFluid, pure_virials
from ..models import Model
from ..sizes.composition import Composition

_TOLERANCE = 1e-8  # relative
_OTHER_UNIT = 1.7
# Mixtures with nothing special about them, in either order of the sizes: [component, mixture].
_DIAMETERS = np.array([[1, 1, 0.62, 1], [0.37, 0.11, 1, 0.83]])
_AMOUNTS = np.array([[0.43, 0.02, 0.71, 0.9], [0.57, 0.98, 0.29, 0.1]])


class Finding(NamedTuple):
    is_met: bool
    sentence: str


def _worst(found: Array, right: Array | float) -> float:
    """The largest relative deviation. It is NaN if a value is missing."""
    return float(np.abs(found / right - 1).max())


def _by_how_much(deviation: float) -> str:
    return f"by up to {100 * deviation:.2g}%" if deviation < 0.995 else "by 100% or more"


def _etas(d: int) -> Array:
    """[η, 1], up to freezing. Where that is not known, the range halves with each further dimension."""
    end = FREEZING.get(d, 0.7 if d == 1 else FREEZING[5] / 2 ** (d - 5))
    return np.linspace(0.1, 1, 10)[:, None] * end


def _ideal_gas(model: Model, mix: Composition, fluid: PureFluid) -> Finding:
    z = 1 + model.excess(mix, np.zeros(()), fluid)
    if np.isnan(z).any():
        return Finding(False, "Z has no value at η = 0, where it must be 1.")
    if _worst(z, 1) < _TOLERANCE:
        return Finding(True, "Z is 1 at η = 0.")
    return Finding(False, f"Z is not 1 at η = 0: it can be {z[np.abs(z - 1).argmax()]:.6g}.")


def _unit_of_length(model: Model, mix: Composition, fluid: PureFluid) -> Finding:
    rescaled = Composition.of_amounts(mix.d, _OTHER_UNIT * mix.diameters, mix.fractions)
    z, rescaled_z = (1 + model.excess(each, _etas(mix.d), fluid) for each in (mix, rescaled))
    if np.allclose(rescaled_z, z, rtol=_TOLERANCE, atol=0, equal_nan=True):
        return Finding(True, "Z does not depend on the unit of length.")
    return Finding(False, "Z depends on the unit of length, which it must not. Here the largest diameter is 1.")


def _equal_sizes(model: Model, mix: Composition, fluid: PureFluid) -> Finding:
    alike = Composition.of_amounts(mix.d, np.ones_like(mix.diameters), mix.fractions)
    etas = _etas(mix.d)
    deviation = _worst(1 + model.excess(alike, etas, fluid), 1 + fluid.excess(etas))
    if np.isnan(deviation):
        return Finding(False, "Equal sizes do not give the pure fluid: Z has no value there.")
    if deviation < _TOLERANCE:
        return Finding(True, "Equal sizes give the pure fluid.")
    return Finding(
        False, f"Equal sizes do not give the pure fluid: up to η = {etas.max():g}, Z is off {_by_how_much(deviation)}."
    )


def _coefficient(model: Model, mix: Composition, n: int, exact: Array) -> Finding:
    try:
        deviation = _worst(model.virial(mix, n, pure_virials(mix.d, "modern")), exact)
    except InputError as error:
        return Finding(False, f"B_{n} was not checked: {error}.")
    if np.isnan(deviation):
        return Finding(False, f"B_{n} has no value.")
    if deviation < _TOLERANCE:
        return Finding(True, f"B_{n} is exact.")
    return Finding(False, f"B_{n} is not exact: in four mixtures it is off {_by_how_much(deviation)}.")


def first_checks(model: Model, d: int, fluid: PureFluid) -> list[Finding]:
    mix = Composition.of_amounts(d, _DIAMETERS, _AMOUNTS)
    with np.errstate(all="ignore"):
        return [
            _ideal_gas(model, mix, fluid),
            _unit_of_length(model, mix, fluid),
            _equal_sizes(model, mix, fluid),
            _coefficient(model, mix, 2, mix.second_virial),
            _coefficient(model, mix, 3, mix.third_virial),
        ]
