"""The reference equation of state: SP, made right in every virial coefficient that the atlas has, plus a small fit."""

import json
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from ..checks import Array
from ..data import tables
from ..known.pure import FIT_ENDS, FREEZING, PureFluid, PureVirials, horner, pure_fluid, pure_virials
from ..models import surplus
from ..models.model import Model, Pen
from ..sizes.composition import Composition, Summary, third_virial_summaries
from ..sizes.derivatives import slope
from . import fluid_range, series
from .amplitudes import FITTED, ORDERING, SERIES, TINY
from .shape import SHAPE, SHAPE_WITH_TRACERS, Shape, shape_of

FIT_FILE = tables.FOLDER / "reference_fit.json"
STAGES = ("two sizes", "many sizes", "past freezing")  # of the fit. Each takes those before it as given

# βμ of a point-like probe has the slope d η/(1 − η) in its diameter. These two numbers supply what the series and SP
# leave of that in one size, to within 0.013 up to freezing. They were fitted to that exact slope, and to no simulation.
TINY_SLOPE = {2: (-0.87, 25.0), 3: (-0.30, 0.0), 4: (0.0, 0.0), 5: (0.19, 0.0)}

_CIRCLE_POINTS = 64


class Fit(NamedTuple):
    """The fitted numbers of one dimension. The lists have an entry for each stage."""

    coefficients: list[list[float]]
    covariances: list[list[list[float]]]
    scatters: dict[str, float]  # of what the fit leaves


@cache
def shipped_fit(d: int) -> Fit:
    return Fit(**json.loads(FIT_FILE.read_text(encoding="utf-8"))[str(d)])


class EffectiveFluid(NamedTuple):
    """The pure fluid onto which SP maps the mixture."""

    eta: Array  # η_e, Eq. (5)
    weight: Array  # W = ω/k: a term of its Z counts so much in the mixture's
    pade: Array  # its Z − 1 by Padé, Eq. (6)
    delta: Array  # Δ, Eq. (8)


class TwinFluid(NamedTuple):
    """The twin, at the density where SP maps it onto the same pure fluid."""

    eta: Array  # η′, Eq. (29)
    weight: Array  # W′: a term of its Z counts so much in the mixture's
    mismatch: Array  # ν, Eq. (41): 0 for two sizes, and 1 if huge spheres that it cannot see fill the space


class MappedState(NamedTuple):
    d: int
    shape: Shape
    fluid: EffectiveFluid
    twin: TwinFluid
    sp: Array  # SP's Z − 1


def _kolafa_less_pade(d: int, eta: Array) -> Array:
    return pure_fluid(d, "kolafa").excess(eta) - pure_fluid(d, "pade").excess(eta)


@cache
def _tangent_at_freezing(d: int) -> tuple[Array, Array]:
    freezing = np.asarray(FREEZING[d])
    return _kolafa_less_pade(d, freezing), slope(lambda eta: _kolafa_less_pade(d, eta), freezing)


def _delta(d: int, eta: Array, pade: Array) -> Array:
    """Δ, Eq. (8): Kolafa's fluid less Padé's. Past freezing its high powers ruin it, so it follows its tangent."""
    if d not in FIT_ENDS:
        return np.zeros(())
    is_frozen = eta.real > FREEZING[d]
    if not is_frozen.any():
        return pure_fluid(d, "kolafa").excess(eta) - pade
    kolafa = pure_fluid(d, "kolafa").excess(np.where(is_frozen, 0, eta))
    value, gradient = _tangent_at_freezing(d)
    return np.where(is_frozen, value + gradient * (eta - FREEZING[d]), kolafa - pade)


def state_of(mix: Composition, eta: Array) -> MappedState:
    d, shape = mix.d, shape_of(mix)
    effective_eta, weight = map(np.asarray, surplus.mapped(mix, eta))
    pade = pure_fluid(d, "pade").excess(effective_eta)
    fluid = EffectiveFluid(effective_eta, weight, pade, _delta(d, effective_eta, pade))
    twin_k = shape.stretch / (1 + (shape.stretch - 1) * effective_eta)  # Eq. (29)
    stretch, _ = surplus.scalings(mix)
    seen_stretch = 1 + shape.trust * (shape.stretch - 1)
    twin = TwinFluid(
        eta=twin_k * effective_eta,  # Eq. (29)
        weight=weight * twin_k / shape.strength,  # Eq. (29)
        mismatch=1 - seen_stretch / stretch,  # Eq. (41)
    )
    return MappedState(d, shape, fluid, twin, surplus.from_pure(eta, effective_eta, weight, pade))


def _series(amplitudes: Array, eta: Array) -> Array:
    """Σ R_n η^(n−1)"""
    lowest_power = eta * eta * eta  # η^(FIRST_ORDER − 1), as a product since that is quicker than a power
    return lowest_power * horner(amplitudes[SERIES], eta)


def twin_series(state: MappedState) -> Array:
    """S′, Eq. (30): what puts the twin's virial coefficients right."""
    return state.twin.weight * _series(state.shape.twin_amplitudes, state.twin.eta)


def remainder_series(state: MappedState) -> Array:
    """S″, Eq. (30): the same for what the twin misses."""
    return state.fluid.weight * _series(state.shape.remainders, state.fluid.eta)


def power_terms(state: MappedState, rows: slice, power: int) -> list[Array]:
    """T_power[X] of Eq. (31), for each of these amplitudes X. For two sizes it is X (η/η_f)^power."""
    freezing = FREEZING[state.d]
    of_twin = state.twin.weight * (state.twin.eta / freezing) ** power
    of_remainder = state.fluid.weight * (state.fluid.eta / freezing) ** power
    pairs = zip(state.shape.twin_amplitudes[rows], state.shape.remainders[rows], strict=True)
    return [own * of_twin + remainder * of_remainder for own, remainder in pairs]


def ordering_amplitudes(shape: Shape) -> Array:
    """G_0 to G_2, Eq. (32)."""
    amplitudes = shape.twin_amplitudes[ORDERING] + shape.remainders[ORDERING]
    q = amplitudes[0] + 1e-30  # one size would be 0/0
    lost_share = -np.expm1(-q - q * q / 4)
    return amplitudes * lost_share / q


def lost_order(shape: Shape) -> Array:
    """G_0, Eq. (32): the share that is lost of the pure fluid's approach to order."""
    return ordering_amplitudes(shape)[0]


def ordering_term(state: MappedState) -> Array:
    """O, Eq. (33). It makes one size the best pure fluid, and fades as unequal sizes undo the approach to order."""
    return state.fluid.weight * (1 - lost_order(state.shape)) * state.fluid.delta


def tiny_sphere_term(state: MappedState) -> Array:
    """J, Eq. (33)."""
    of_power, of_ordering = TINY_SLOPE[state.d]
    e = state.fluid.eta / FREEZING[state.d]
    amplitude = state.shape.twin_amplitudes[TINY] + state.shape.remainders[TINY]
    power = state.fluid.weight * e ** series.LAST_ORDER[state.d]
    return amplitude * (of_power * power + of_ordering * ordering_term(state))


def unfitted(state: MappedState) -> Array:
    """Z_0 − 1, Eq. (33)."""
    return state.sp + twin_series(state) + remainder_series(state) + ordering_term(state) + tiny_sphere_term(state)


def two_size_terms(state: MappedState) -> list[Array]:
    """F_1 to F_7, Eq. (34). Spheres have six, and d = 4 and 5 have five. All vanish in every known limit."""
    e = state.fluid.eta / FREEZING[state.d]
    terms = power_terms(state, FITTED, series.LAST_ORDER[state.d])  # the first power that the series leaves out
    terms[-1] = terms[-1] * e * e  # F_5 alone has two more powers of e
    if state.d > 3:
        return terms
    _, g_1, g_2 = ordering_amplitudes(state.shape)
    near_freezing = e**16
    terms.append(state.fluid.weight * g_1 * near_freezing)  # F_6
    if state.d == 2:
        terms.append(state.fluid.weight * g_2 * near_freezing * near_freezing)  # F_7
    return terms


def many_size_terms(state: MappedState, two_size_fit: Array) -> list[Array]:
    """Eq. (35): many sizes of discs lose most of what was fitted to two."""
    return [state.shape.plurality * two_size_fit] if state.d == 2 else []


def depth_past_freezing(state: MappedState) -> Array:
    """ξ, Eq. (36): 0 up to freezing, and 1 where the reference ends."""
    if state.d not in fluid_range.DENSE_ENDS:
        return np.zeros(())
    freezing, end = FREEZING[state.d], fluid_range.DENSE_ENDS[state.d]
    return np.where(state.twin.eta.real > freezing, (state.twin.eta - freezing) / (end - freezing), 0)


def effective_pressure(state: MappedState) -> Array:
    """Π, Eq. (36): the effective fluid's part in Z. It leaves out the ideal gas of any point-like particles."""
    return state.fluid.weight * (1 + state.fluid.pade)


def _step(alpha: Array, middle: float) -> Array:
    """A smooth rise from 0 to 1."""
    return 1 / (1 + np.exp((middle - alpha) / 0.03))


def dense_terms(state: MappedState, two_size_fit: Array) -> list[Array]:
    """H_1 and the rest, Eq. (37). They vanish below freezing, and Z and its slope are continuous there.

    The numbers in them were chosen by cross-validation.
    """
    if state.d not in fluid_range.DENSE_ENDS:
        return []
    depth = depth_past_freezing(state)
    alpha, s, scale = state.shape.alpha, state.shape.share, depth**2 * effective_pressure(state)
    if state.d == 2:
        best_packing = s * np.exp(-100 * (alpha - 0.63) ** 2)  # discs pack best near this α
        return [scale, scale * best_packing, depth**2 * two_size_fit]
    # Spheres of similar size pack better with a minority of large ones than of small ones. Many sizes lose that.
    imbalance = scale * (s - 0.6)
    return [imbalance * _step(alpha, 0.68), imbalance * _step(alpha, 0.62) * state.shape.plurality]


def weighted_sum(coefficients: Sequence[float], terms: Sequence[Array]) -> Array:
    total = np.zeros(())
    for coefficient, term in zip(coefficients, terms, strict=True):
        total = total + coefficient * term
    return total


def fitted_terms(state: MappedState, two_size_coefficients: Sequence[float]) -> list[list[Array]]:
    """The terms of each stage."""
    two_sizes = two_size_terms(state)
    two_size_fit = weighted_sum(two_size_coefficients, two_sizes)
    return [two_sizes, many_size_terms(state, two_size_fit), dense_terms(state, two_size_fit)]


def excess_and_terms(state: MappedState) -> tuple[Array, list[list[Array]]]:
    """Z − 1, Eq. (38), and the fitted terms that went into it."""
    coefficients = shipped_fit(state.d).coefficients
    terms = fitted_terms(state, coefficients[0])
    fitted = np.zeros(())
    for stage in range(len(STAGES)):
        fitted = fitted + weighted_sum(coefficients[stage], terms[stage])
    return unfitted(state) + fitted, terms


def excess(mix: Composition, eta: Array, pure: PureFluid | None = None) -> Array:
    """Z − 1. The reference has its own pure fluid."""
    if mix.d == 1:  # SP is exact for rods
        return surplus.excess(mix, eta, pure_fluid(1, "pade"))
    value, _ = excess_and_terms(state_of(mix, eta))
    return value


def virial(mix: Composition, n: int, b: PureVirials) -> Array:
    """The equation's own Taylor coefficient. Beyond the exact ones it is taken by Cauchy's integral."""
    if n < series.FIRST_ORDER or mix.d == 1:
        return surplus.virial(mix, n, pure_virials(mix.d, "modern"))
    radius = FREEZING[mix.d] / 5  # well within the nearest pole
    circle = radius * np.exp(2j * np.pi * np.arange(_CIRCLE_POINTS) / _CIRCLE_POINTS)
    return (excess(mix, circle) / circle ** (n - 1)).mean().real


def summaries(d: int) -> tuple[Summary, ...]:
    return () if d == 1 else (SHAPE, *third_virial_summaries(d))


def tracer_summaries(d: int) -> tuple[Summary, ...]:
    """The same, with the gradients by which an added particle is a tracer."""
    return SHAPE_WITH_TRACERS, *third_virial_summaries(d)


MODEL = Model(
    name="REF",
    title="the reference",
    idea="",
    reference="This project's own fit",
    pen=Pen("#1c2430", "#e9ebee", ()),
    excess=excess,
    virial=virial,
    summaries=summaries,
    dimensions=(1, *FREEZING),
    highest_eta=fluid_range.highest_eta,
    uses_pure=False,
)
