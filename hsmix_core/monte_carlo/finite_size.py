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
_AMOUNT_STEP = 1e-5  # of the central difference in the amounts of the species
_LOG_DENSITY_STEP = 1e-3  # of the central difference in ln ρ
TOLERATED_IMAGE_SHIFT = 4e-4  # relative, in Z
TOLERATED_CHANGE = 1e-3  # relative, in Z, from rounding the composition to whole particles
LARGEST_CORRECTION = 0.02  # relative, in Z: beyond it, the next order in 1/N shows

# The rule of thumb in `image_shift`. All of its numbers are rough.
_DECAY_AT_FREEZING = {2: 0.1, 3: 0.8, 4: 1.15, 5: 1.6}  # of the pure fluid's correlations, per diameter
_DECAY_GROWTH = 6  # the rate of decay rises by this much for each factor e in the spheres' spacing
_IMAGE_AMPLITUDE = 3  # the shift for equal spheres, extrapolated to a box that is one diameter wide


def _log_determinant(mix: Mixture, eta: float) -> float:
    """ln det(δ_ij + ρ_j ∂βμ_i/∂ρ_j).

    The symmetric matrix δ_ij + √(ρ_i ρ_j) ∂βμ_i/∂ρ_j has the same determinant. The model's βμ is a polynomial of
    degree d in the diameter, so that matrix differs from the unit matrix only in the span of the vectors √x_i σ_i^p,
    for p = 0 … d, however many components there are. In an orthonormal basis e^a of that span it is

        δ_ab + Σ_i e^b_i √x_i × (the slope of βμ_i as each amount x_j changes by √x_j e^a_j).
    """
    sizes = np.array(mix.diameters) / max(mix.diameters)
    fractions = np.array(mix.fractions)
    root_fractions = np.sqrt(fractions)
    volumes = sizes**mix.d
    powers = sizes[:, None] ** np.arange(mix.d + 1)  # [component, power]
    directions = np.linalg.qr(root_fractions[:, None] * powers).Q.T  # [direction, component], orthonormal

    def potentials(amounts: np.ndarray) -> np.ndarray:
        """The excess βμ of each species, when the same volume holds these amounts."""
        changed = Mixture(sizes, amounts / amounts.sum(), mix.d)
        changed_eta = eta * (amounts @ volumes) / (fractions @ volumes)
        functions = state_functions(changed, changed_eta, [_MODEL], "pade")[_MODEL]
        return functions[2:]  # they follow Z and the free energy

    steps = _AMOUNT_STEP * root_fractions * directions
    differences = np.array([potentials(fractions + step) - potentials(fractions - step) for step in steps])
    responses = differences * root_fractions / (2 * _AMOUNT_STEP)
    matrix = np.eye(len(directions)) + responses @ directions.T
    return float(np.linalg.slogdet(matrix).logabsdet)


@lru_cache(maxsize=4)
def box_shift(mix: Mixture, eta: float, particles: int) -> float:
    """Z_N − Z = −(1/2N) ∂ ln det/∂ ln ρ, for a box of fixed composition that has every species."""
    if mix.d == 1:  # exactly
        return -eta / (1 - eta) / particles
    denser = _log_determinant(mix, eta * math.exp(_LOG_DENSITY_STEP))
    thinner = _log_determinant(mix, eta * math.exp(-_LOG_DENSITY_STEP))
    log_density_span = 2 * _LOG_DENSITY_STEP
    return -(denser - thinner) / (2 * particles * log_density_span)


def image_shift(mix: Mixture, eta: float, particles: int) -> float:
    """The order of the relative shift that `box_shift` misses, because spheres feel their own periodic images.

    It follows the pair correlation at one box length, for the size that fills most of the volume. This is a rule
    of thumb, which benchmarks/finite_size.py tries on narrow boxes. With lengths in that size's diameter,

        shift = amplitude × ⟨σ^d⟩ × exp[−decay rate × (L − 1)] / L^((d−1)/2)

    for a box of length L. The factor ⟨σ^d⟩ is roughly the share of the particles that have that size.
    """
    if mix.d == 1 or eta == 0:
        return 0.0
    typical_diameter = np.dot(mix.volume_shares, mix.diameters)
    sizes = np.divide(mix.diameters, typical_diameter)
    mean_size_power = np.dot(mix.fractions, sizes**mix.d)  # ⟨σ^d⟩, in typical diameters
    box_length = (particles * mean_size_power * sphere_volume(mix.d) / eta) ** (1 / mix.d)
    effective_eta = eta * np.dot(mix.volume_shares, np.minimum(sizes, 1))  # much smaller spheres count little
    dilution = max(FREEZING[mix.d] / effective_eta, 1)
    decay_rate = _DECAY_AT_FREEZING[mix.d] + _DECAY_GROWTH / mix.d * math.log(dilution)
    damping = math.exp(-decay_rate * (box_length - 1))
    return float(_IMAGE_AMPLITUDE * mean_size_power * damping / box_length ** ((mix.d - 1) / 2))


def held_mixture(mix: Mixture, fractions: tuple[float, ...]) -> Mixture:
    """The species that a box really has."""
    return Mixture(*present(Mixture(mix.diameters, fractions, mix.d)), mix.d)


def composition_warnings(asked: Mixture, held: Mixture, eta: float) -> tuple[str, ...]:
    """A warning if the mixture that a box holds has a noticeably different Z from the one asked for."""
    change = compressibility_factor(held, eta, _MODEL) / compressibility_factor(asked, eta, _MODEL) - 1
    if abs(change) <= TOLERATED_CHANGE:
        return ()
    return (
        f"So few particles cannot hold these sizes in their true proportions, which moves Z by about {change:+.2%}.",
    )


def with_bulk_value(estimate: PressureEstimate, mix: Mixture, eta: float) -> PressureEstimate:
    """The estimate with the infinite fluid's Z filled in, and with warnings where that is in doubt."""
    held = held_mixture(mix, estimate.fractions)
    correction = -box_shift(held, eta, estimate.particles)
    warnings = estimate.warnings
    if len(mix.diameters) > FEW_SPECIES:
        warnings += composition_warnings(mix, held, eta)
    is_correction_large = mix.d > 1 and correction > LARGEST_CORRECTION * estimate.value
    if is_correction_large or image_shift(held, eta, estimate.particles) > TOLERATED_IMAGE_SHIFT:
        warnings += (
            "The box is too narrow for the finite-size correction at this density: "
            "the bulk value may be off by more than 0.04%. Use more particles.",
        )
    return replace(estimate, bulk_value=estimate.value + correction, warnings=warnings)
