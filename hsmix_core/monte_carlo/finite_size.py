"""From a simulated box to the infinite fluid. This joins the engine to an approximation, so it stands above both."""

import math
from dataclasses import replace
from functools import lru_cache

import numpy as np

from ..known.geometry import sphere_volume
from ..known.pure import FREEZING
from ..mixture import Mixture, present
from ..properties.thermodynamics import compressibility_factor, state_functions
from ..results import FEW_SPECIES, PressureEstimate

_MODEL = "SYH"  # any good one serves, and this one takes every mixture
_STEP, _DENSITY_STEP = 1e-5, 1e-3
_DECAY_AT_FREEZING = {2: 0.1, 3: 0.8, 4: 1.15, 5: 1.6}  # of the pure fluid's correlations, per diameter; rough
TOLERATED_IMAGE_SHIFT = 4e-4
TOLERATED_CHANGE = 1e-3
LARGEST_CORRECTION = 0.02  # beyond it, the next order in 1/N shows


def _log_determinant(mix: Mixture, eta: float) -> float:
    """ln det(δ_ij + ρ_j ∂βμ_i/∂ρ_j).

    The model's βμ is a polynomial of degree d in the diameter. So the symmetric form of this matrix differs from
    the unit matrix in d + 1 directions at most, however many components there are.
    """
    sizes, fractions = np.array(mix.diameters) / max(mix.diameters), np.array(mix.fractions)
    roots, volumes = np.sqrt(fractions), sizes**mix.d
    directions = np.linalg.qr(roots[:, None] * sizes[:, None] ** np.arange(mix.d + 1)).Q.T

    def potentials(amounts: np.ndarray) -> np.ndarray:
        changed = Mixture(sizes, amounts / amounts.sum(), mix.d)
        return state_functions(changed, eta * (amounts @ volumes) / (fractions @ volumes), [_MODEL], "pade")[_MODEL][2:]

    responses = [potentials(fractions + step) - potentials(fractions - step) for step in _STEP * roots * directions]
    matrix = np.eye(len(directions)) + (np.array(responses) * roots / (2 * _STEP)) @ directions.T
    return float(np.linalg.slogdet(matrix).logabsdet)


@lru_cache(maxsize=4)
def box_shift(mix: Mixture, eta: float, particles: int) -> float:
    """Z_N − Z = −(1/2N) ∂ ln det/∂ ln ρ, for a box of fixed composition that has every species."""
    if mix.d == 1:  # exactly
        return -eta / (1 - eta) / particles
    denser, thinner = (_log_determinant(mix, eta * math.exp(sign * _DENSITY_STEP)) for sign in (1, -1))
    return -(denser - thinner) / (4 * _DENSITY_STEP * particles)


def image_shift(mix: Mixture, eta: float, particles: int) -> float:
    """The order of the relative shift that `box_shift` misses, because spheres feel their own periodic images.

    It follows the pair correlation at one box length, for the size that fills most of the volume. This is a rule
    of thumb, which benchmarks/finite_size.py tries on narrow boxes.
    """
    if mix.d == 1 or eta == 0:
        return 0.0
    typical = np.dot(mix.volume_shares, mix.diameters)
    weight = np.dot(mix.fractions, np.divide(mix.diameters, typical) ** mix.d)
    width = (particles * weight * sphere_volume(mix.d) / eta) ** (1 / mix.d)
    crowding = eta * np.dot(mix.volume_shares, np.minimum(np.divide(mix.diameters, typical), 1))  # dust counts little
    decay = _DECAY_AT_FREEZING[mix.d] + 6 / mix.d * math.log(max(FREEZING[mix.d] / crowding, 1))
    return float(3 * weight * math.exp(-decay * (width - 1)) / width ** ((mix.d - 1) / 2))


def held_mixture(mix: Mixture, fractions: tuple[float, ...]) -> Mixture:
    """The species that a box really has."""
    return Mixture(*present(Mixture(mix.diameters, fractions, mix.d)), mix.d)


def composition_warnings(asked: Mixture, held: Mixture, eta: float) -> tuple[str, ...]:
    change = compressibility_factor(held, eta, _MODEL) / compressibility_factor(asked, eta, _MODEL) - 1
    if abs(change) <= TOLERATED_CHANGE:
        return ()
    return (
        f"So few particles cannot hold these sizes in their true proportions, which moves Z by about {change:+.2%}.",
    )


def with_bulk_value(found: PressureEstimate, mix: Mixture, eta: float) -> PressureEstimate:
    held = held_mixture(mix, found.fractions)
    correction, warnings = -box_shift(held, eta, found.particles), found.warnings
    if len(mix.diameters) > FEW_SPECIES:
        warnings += composition_warnings(mix, held, eta)
    is_tiny = mix.d > 1 and correction > LARGEST_CORRECTION * found.value
    if is_tiny or image_shift(held, eta, found.particles) > TOLERATED_IMAGE_SHIFT:
        warnings += (
            "The box is too narrow for the finite-size correction at this density: "
            "the bulk value may be off by more than 0.04%. Use more particles.",
        )
    return replace(found, bulk_value=found.value + correction, warnings=warnings)
