"""The packing fraction at a given pressure, for any model."""

from __future__ import annotations  # or help() spells out each type alias

from collections.abc import Callable
from typing import Any, NamedTuple, overload

import numpy as np
from numpy.typing import ArrayLike

from .. import checks
from ..checks import Array, Numbers
from ..equation import Equation
from ..known.geometry import sphere_volume
from ..mixture import Mixture
from ..sizes.composition import Composition
from .equations import model_for, with_a_value
from .thermodynamics import Pure, fluid_for

# The packing fractions that are tried in turn. The last ones close in on the pole at η = 1.
_STEPS = np.concatenate([np.arange(1, 100) / 100, 1 - np.logspace(-2.5, -9, 14)])
_LEAP = 1e-6  # a root whose pressure is further than this from the wanted one is a pole
_ROUNDING = 1e-12  # a pressure this close to the highest one counts as reached

# Three relative nudges keep a root that lies on a step strictly within its bracket.
_BELOW_THE_TOP = 1e-15  # the highest pressure is lowered by this, so that the last step lies above its root
_ON_A_STEP = 1e-13  # a pressure this little below a step's is sought in the bracket above that step
_BRACKET_OVERLAP = 1e-12  # each bracket starts this far below its step, so it must exceed `_ON_A_STEP`

ReducedPressure = Callable[[Any], Any]  # η → ηZ, which is p/kT times the mean volume of a particle


class _Branch(NamedTuple):
    """Points of the curve along which the pressure rises from the ideal gas."""

    etas: list[float]
    pressures: list[float]


def _rising_branch(reduced_pressure: ReducedPressure, end: float, wanted: float) -> _Branch:
    """Step up from η = 0 until the wanted pressure is passed, the equation ends or has no value, or its pressure falls.

    It goes one step at a time, since a user's pure fluid may end just beyond what is needed.
    """
    from scipy.optimize import minimize_scalar

    etas, pressures = [0.0], [0.0]
    for eta in np.unique(np.minimum(_STEPS, end)).tolist():
        pressure = float(reduced_pressure(eta))
        if np.isnan(pressure):
            break
        if pressure <= pressures[-1]:
            if len(etas) > 1:  # the maximum may lie on either side of the last step
                del etas[-1], pressures[-1]
            top = minimize_scalar(lambda eta: -reduced_pressure(eta), bounds=(etas[-1], eta), options={"xatol": 1e-10})
            return _Branch([*etas, float(top.x)], [*pressures, -float(top.fun)])
        etas.append(eta)
        pressures.append(pressure)
        if pressure >= wanted:
            break
    return _Branch(etas, pressures)


def _roots(reduced_pressure: ReducedPressure, branch: _Branch, wanted: Array) -> Array:
    """The η of each wanted pressure."""
    from scipy.optimize.elementwise import find_root

    wanted = np.minimum(wanted, branch.pressures[-1] * (1 - _BELOW_THE_TOP))
    step_above = np.searchsorted(branch.pressures, wanted * (1 + _ON_A_STEP))
    step_above = np.clip(step_above, 1, len(branch.etas) - 1)
    low = np.take(branch.etas, step_above - 1) * (1 - _BRACKET_OVERLAP)
    high = np.take(branch.etas, step_above)
    return find_root(lambda eta, wanted: reduced_pressure(eta) - wanted, (low, high), args=(wanted,)).x


@overload
def packing_fraction(mix: Mixture, pressure: float, model: str | Equation = ..., pure: Pure = ...) -> float: ...
@overload
def packing_fraction(mix: Mixture, pressure: Numbers, model: str | Equation = ..., pure: Pure = ...) -> Array: ...
def packing_fraction(
    mix: Mixture, pressure: ArrayLike, model: str | Equation = "SYH", pure: Pure = "pade"
) -> float | Array:
    """The packing fraction η at a given pressure.

    The root is the one on the branch that rises from the ideal gas.

    Parameters
    ----------
    mix : Mixture
        The sizes, their fractions by number, and the dimension d.
    pressure : float or array_like
        p/kT, from 0 up. Its unit is length^(−d), in the unit of length that the diameters have.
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
        η, the share of space that the particles fill, in the shape of `pressure`.

    Raises
    ------
    InputError
        If an argument is out of range, or the model never reaches this pressure. The message gives the
        highest one.

    See Also
    --------
    compressibility_factor : The inverse: Z at a given η.

    Examples
    --------
    >>> import hsmix_core as hs
    >>> mix = hs.Mixture.binary(alpha=0.5, x1=0.25)
    >>> round(hs.packing_fraction(mix, 5.0), 5)
    0.28458
    """
    equation = model_for(model, mix)
    composition = Composition.of(mix)
    fluid = fluid_for([equation], mix.d, pure)
    mean_volume = sphere_volume(mix.d) * np.dot(mix.fractions, np.power(mix.diameters, mix.d))
    end = min(float(equation.highest_eta(composition)), fluid.end if equation.uses_pure else 1.0)

    def reduced_pressure(eta: Any) -> Any:
        return eta * (1 + equation.excess(composition, np.asarray(eta), fluid))

    def compute(pressure: ArrayLike) -> Array:
        pressures = checks.numbers("pressure", pressure, 0, 1e150)
        highest_wanted = pressures.max(initial=0) * mean_volume
        branch = _rising_branch(reduced_pressure, end, highest_wanted)
        if highest_wanted > branch.pressures[-1] * (1 + _ROUNDING):
            highest = branch.pressures[-1] / mean_volume
            allowed = f"at most {highest:.6g}, the most that {equation.name} reaches, at eta = {branch.etas[-1]:.9g}"
            checks.refuse("pressure", pressures.max(), allowed)
        wanted = pressures * mean_volume
        etas = _roots(reduced_pressure, branch, wanted)
        if equation.is_users:  # its pressure may pass the wanted one by a leap
            is_root = np.isclose(reduced_pressure(etas), wanted, rtol=_LEAP, atol=0)
            etas = with_a_value(equation, np.where(is_root, etas, np.nan), "eta", "pressure", pressures)
        return etas

    return checks.pointwise(compute, pressure)
