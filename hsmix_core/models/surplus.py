"""The surplus-pressure equation: what a mixture has beyond 1/(1 − η) is a pure fluid's, at a lower η."""

import math
from functools import lru_cache

import numpy as np

from ..checks import Array
from ..known.pure import PureFluid, PureVirials, exact_b2_b3, horner
from ..sizes.composition import Composition, third_virial_summaries
from .model import Model, Pen

_ROUNDING = 1e-15


def _above_rounding(value: Array) -> Array:
    """The value, with its real part raised to `_ROUNDING` if it is less. A complex step is carried through.

    Where nearly all particles are too small to fill any volume the surplus vanishes, and rounding must not leave it
    at zero or below.
    """
    floor = _ROUNDING + 1j * value.imag if np.iscomplexobj(value) else _ROUNDING
    return np.where(value.real > _ROUNDING, value, floor)


@lru_cache(maxsize=2)  # each order of the reference asks again
def scalings(mix: Composition) -> tuple[Array, Array]:
    """λ and a, which make the second and third virial coefficients exact."""
    # `second` and `third` are the mixture's surplus in B2 and in B3 over the pure fluid's. For spheres: A and C.
    if mix.d == 3:
        second, third = mix.size_averages
    else:
        b2, b3 = exact_b2_b3(mix.d)
        second = _above_rounding((mix.second_virial - 1) / (b2 - 1))
        third = _above_rounding((mix.third_virial - 2 * mix.second_virial + 1) / (b3 - 2 * b2 + 1))
    stretch = second / third
    return stretch, stretch**2 * second


def mapped(mix: Composition, eta: Array) -> tuple[Array, Array]:
    """The pure fluid's packing fraction η/k, and the weight a/k of its surplus."""
    stretch, strength = scalings(mix)
    k = eta + stretch * (1 - eta)
    return eta / k, strength / k


def from_pure(eta: Array, effective: Array, weight: Array, pure_excess: Array) -> Array:
    """Z − 1, given what `mapped` returns and the pure fluid's Z − 1 there."""
    return eta / (1 - eta) + weight * (pure_excess - effective / (1 - effective))


def excess(mix: Composition, eta: Array, pure: PureFluid) -> Array:
    if mix.d == 1:  # rods have no surplus, and λ is 0/0
        return pure.excess(eta) * mix.moments[0]
    effective, weight = mapped(mix, eta)
    return from_pure(eta, effective, weight, pure.excess(effective))


def virial(mix: Composition, n: int, b: PureVirials) -> Array:
    if mix.d == 1:
        return mix.moments[0]
    stretch, strength = scalings(mix)
    # B_n = 1 + a λ^(−n) Σ_m C(n − 1, m) (b_(n−m) − 1) (λ − 1)^m
    coefficients = [math.comb(n - 1, m) * (b[n - m] - 1) for m in range(n - 1)]
    return 1 + strength * horner(coefficients, stretch - 1) / stretch**n


MODEL = Model(
    name="SP",
    title="the surplus pressure",
    authors="surplus pressure (Santos)",
    gist="Treats the mixture as a one-size fluid at a lower density.",
    idea=r"""
Point particles would give $Z = 1/(1-\eta)$. Whatever a mixture has beyond that, it takes from a pure fluid at a lower
packing fraction $\eta/k$:

$$
Z_m = \frac{1}{1-\eta} + \frac{a}{k}\left[Z_s(\eta/k) - \frac{1}{1-\eta/k}\right], \qquad k = \eta + \lambda\,(1-\eta)
$$

The two numbers $\lambda$ and $a$ are chosen so that the second and third virial coefficients are exact. It has W's
small-α limit, and takes any number of sizes.
""",
    reference="Santos (2012); Santos, Yuste, López de Haro and Ogarko (2017)",
    pen=Pen("#5b3fa8", "#b9a4ff", (6, 2, 1, 2, 1, 2)),
    excess=excess,
    virial=virial,
    summaries=third_virial_summaries,
    stays_close=True,
)
