"""Where a model's own free energy says that the fluid would separate."""

from __future__ import annotations  # or help() spells out each type alias

import numpy as np

from ..checks import Array
from ..equation import Equation
from ..known.packing import densest_packing
from ..known.pure import PureFluid, pure_fluid
from ..mixture import Mixture
from ..models import Model
from ..reference import scarce
from ..reference.fluid_range import STABLE_BINARIES_FROM
from ..sizes.composition import Composition
from ..sizes.distributions import condensed
from .equations import REFERENCE, model_for, refuse_missing
from .free_energy import along_a_scan
from .thermodynamics import Pure, fluid_for, has_free_energy, model_functions

_STEP = 1e-4  # in ln N_j
_ROUNDING = 1e-8  # a margin below zero, which the differences cannot resolve
# A coarse scan finds the step in η where the fluid turns unstable, and each refinement divides that step again.
_COARSE_STEPS = 64
_FINE_STEPS = 12
_REFINEMENTS = 4  # they make the spinodal good to 4e-7
_HIGHEST_ETA = 0.99


def _stepped_amounts(fractions: Array) -> Array:
    """[component, j, sign, mixture] → the amounts, with ln N_j raised by a step and then lowered by one."""
    log_steps = _STEP * np.eye(len(fractions))[..., None]  # [component, j, mixture]
    raised = fractions[:, None] * np.exp(log_steps)
    lowered = fractions[:, None] * np.exp(-log_steps)
    return np.stack([raised, lowered], axis=2)


def _potential_jacobian(model: Model, mix: Composition, etas: Array, fluid: PureFluid) -> Array:
    """[i, j, mixture, η] → ∂βμ_i/∂ln N_j at fixed volume, by central differences. `mix` has one axis of mixtures."""
    # All the stepped mixtures go through the model at once, which is quicker, as [component, j, sign, mixture, η].
    amounts = _stepped_amounts(mix.fractions)[..., None]
    diameters = mix.diameters[:, None, None, :, None]
    changed_etas = etas * (amounts * diameters**mix.d).sum(axis=0) / mix.moments[-1][:, None]
    changed = Composition.of_amounts(mix.d, diameters, amounts)
    (potentials,) = model_functions([model], changed, changed_etas, fluid, along_a_scan).potentials
    return (potentials[:, :, 0] - potentials[:, :, 1]) / (2 * _STEP)


def is_unstable(model: Model, mix: Composition, etas: Array, fluid: PureFluid) -> Array:
    """[mixture, η] → whether δ_ij + √(ρ_i ρ_j) ∂βμ_i/∂ρ_j has a negative eigenvalue.

    No component may be absent, and `etas` rises in small steps.
    """
    x_i, x_j = mix.fractions[:, None, :, None], mix.fractions[None, :, :, None]
    matrix = _potential_jacobian(model, mix, etas, fluid) * np.sqrt(x_i / x_j)
    # It is symmetric, but the slope in the scarcer species would drown in rounding. So the other one is taken.
    matrix = np.where(x_j >= x_i, matrix, matrix.swapaxes(0, 1))
    matrix = np.moveaxis(matrix, (0, 1), (-2, -1)) + np.eye(len(mix.fractions))
    # Huge spheres have huge entries. Scaling rows and columns alike keeps the signs of the eigenvalues.
    scale = np.sqrt(1 + np.abs(np.diagonal(matrix, axis1=-2, axis2=-1)))
    least_eigenvalues = np.linalg.eigvalsh(matrix / scale[..., None, :] / scale[..., :, None])[..., 0]
    return least_eigenvalues < -_ROUNDING


def unstable_binaries(d: int, alphas: Array, x1s: Array, eta: float) -> Array:
    """Which of these mixtures the reference calls unstable at this η."""
    alphas, x1s = np.broadcast_arrays(alphas, x1s)
    is_suspect = (alphas < STABLE_BINARIES_FROM.get(d, 0)) & (x1s > 0) & (x1s < 1)
    is_suspect &= eta <= REFERENCE.highest_eta(Composition.of_binaries(d, alphas, x1s))
    unstable = np.zeros(alphas.shape, bool)
    if is_suspect.any():
        suspects = Composition.of_binaries(d, alphas[is_suspect], x1s[is_suspect])
        unstable[is_suspect] = is_unstable(REFERENCE, suspects, np.array([eta]), pure_fluid(d, "pade"))[:, 0]
    return unstable


def _end_of_search(model: Model, mix: Mixture, fluid: PureFluid) -> float:
    composition = Composition.of(mix)
    end = min(float(model.highest_eta(composition)), densest_packing(mix), _HIGHEST_ETA)
    if model.uses_pure:  # the differences must stay within the pure fluid's range
        end = min(end, fluid.end / np.exp(2 * _STEP))
    etas = np.linspace(0, end, _COARSE_STEPS + 1)[1:]
    is_reached = np.logical_and.accumulate(has_free_energy(model, composition, etas, fluid))  # a pole ends it too
    if not is_reached[0]:
        refuse_missing(model, "free energy", "eta", etas[0])
    return float(etas[is_reached][-1])


def _without_traces(mix: Composition) -> Composition:
    """The plentiful sizes alone. Towards the others the reference's slopes are not sound, let alone their slopes."""
    is_plentiful = scarce.plenty(mix) == 1
    return Composition.of(Mixture.from_amounts(mix.diameters[is_plentiful], mix.fractions[is_plentiful], mix.d))


def spinodal(mix: Mixture, model: str | Equation = "REF", pure: Pure = "pade") -> float | None:
    """The lowest packing fraction at which a model says that this mixture would separate.

    It is the model's prediction. None does not mean stable: a real fluid may freeze or separate first.

    The search ends at the lowest of: the end of the model's range, a bound on the densest packing of
    these sizes, and 0.99. More than 8 sizes are replaced by at most 8 with the same leading moments,
    which can move η by about 1e-3. REF leaves out traces: sizes that have neither 0.1% of the particles
    nor 1% of the volume.

    Parameters
    ----------
    mix : Mixture
        The sizes, their fractions by number, and the dimension d.
    model : str or Equation, default "REF"
        The equation of state: any that `compressibility_factor` takes. The default is hsmix's
        reference, for d ≤ 5.
    pure : str or callable, default "pade"
        Z of the fluid of one size, on which the model builds: "pade", "CS" (Carnahan–Starling),
        "pade2001" (d ≤ 3), "kolafa" (d ≤ 3), or a smooth function of η that is 1 at η = 0. "kolafa"
        ends where that fluid's η is 0.70686 for discs and 0.534 for spheres. REF, BMCSL and WB2 check
        this argument, but do not use it.

    Returns
    -------
    float or None
        η, to within 4e-7 for up to 8 sizes, or None if the model is stable as far as the search goes.

    Raises
    ------
    InputError
        If an argument is out of range, or the model cannot treat this mixture.

    See Also
    --------
    reference_pressure : Its result warns of the reference's spinodal, and of depletion.

    Examples
    --------
    >>> import hsmix_core as hs
    >>> unlike = hs.Mixture.from_amounts([1, 0.1], [25, 75], by="volume")
    >>> round(hs.spinodal(unlike, "W"), 4), hs.spinodal(unlike, "BMCSL")
    (0.3617, None)
    """
    equation = model_for(model, mix)
    fluid = fluid_for([equation], mix.d, pure)
    few = Composition.of(condensed(mix))
    if equation is REFERENCE:
        few = _without_traces(few)
    is_binary = len(few.diameters) <= 2
    if equation is REFERENCE and is_binary and few.diameters.min() >= STABLE_BINARIES_FROM.get(mix.d, 0):
        return None
    only_mixture = Composition.of_amounts(mix.d, few.diameters, few.fractions[:, None])

    def first_unstable_step(low: float, high: float, steps: int) -> tuple[float, float] | None:
        etas = np.linspace(low, high, steps + 1)
        (verdicts,) = is_unstable(equation, only_mixture, etas[1:], fluid)
        if not verdicts.any():
            return None
        first = verdicts.argmax()
        return etas[first], etas[first + 1]

    step = first_unstable_step(0.0, _end_of_search(equation, mix, fluid), _COARSE_STEPS)
    if step is None:
        return None
    stable, unstable = step
    for _ in range(_REFINEMENTS):
        step = first_unstable_step(stable, unstable, _FINE_STEPS)
        if step is None:  # only rounding can bring this about
            return float(unstable)
        stable, unstable = step
    return float(stable + unstable) / 2
