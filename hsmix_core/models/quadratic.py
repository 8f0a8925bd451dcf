"""The e2 equation: contact values that are a parabola in z_ij, through a point particle, the pure fluid and a wall."""

import math

from ..checks import Array
from ..known.pure import PureFluid, PureVirials, contact_value
from ..sizes.composition import Composition
from .model import Model, Pen


def _slope_and_curvature(d: int, eta: Array, point: Array, alike: Array) -> tuple[Array, Array]:
    """The coefficients of z and z², from the contact values of a point and of the pure fluid, or from η times both."""
    pure_factor = 2.0 ** (d - 2) * eta
    slope = (2 - pure_factor) * alike - (2 - eta / 2) * point  # G_1
    curvature = (1 - eta / 2) * point - (1 - pure_factor) * alike  # G_2
    return slope, curvature


def contact_terms(d: int, eta: Array, pure: PureFluid) -> list[Array]:
    point = 1 / (1 - eta)
    return [point, *_slope_and_curvature(d, eta, point, contact_value(d, eta, pure))]


def _pair_average(k: int, mix: Composition) -> Array:
    """Σ x_i x_j (σ_i + σ_j)^d z_ij^k / 2⟨σ^d⟩. For rods z² has no such form, and its coefficient is zero."""
    d, m = mix.d, mix.moments
    pairs = sum(math.comb(d - k, p) * m[k + p] * m[d - p] for p in range(d - k + 1))
    return (2 * m[d - 1] / m[d]) ** k * pairs / (2 * m[d])


def excess(mix: Composition, eta: Array, pure: PureFluid) -> Array:
    eta_point = eta / (1 - eta)  # η times the contact value of a point
    eta_alike = pure.excess(eta) / 2 ** (mix.d - 1)  # η times that of the pure fluid
    slope, curvature = _slope_and_curvature(mix.d, eta, eta_point, eta_alike)
    return eta_point * _pair_average(0, mix) + slope * _pair_average(1, mix) + curvature * _pair_average(2, mix)


def virial(mix: Composition, n: int, b: PureVirials) -> Array:
    """The coefficient of η^(n−1) in `excess`."""
    contact_gap = b[n] / 2 ** (mix.d - 1) - 1  # the coefficient of η^(n−2) in g_s − 1/(1 − η)
    from_order_below = (b[n - 1] - 1) / 2 if n > 2 else 0.0  # from the terms of G_1 and G_2 with a factor η
    slope = 2 * contact_gap - from_order_below
    curvature = from_order_below - contact_gap
    return _pair_average(0, mix) + slope * _pair_average(1, mix) + curvature * _pair_average(2, mix)


MODEL = Model(
    name="e2",
    title="the recipe with a wall",
    authors="Santos et al. (2002)",
    gist="Like SYH, but also right for a sphere against a wall.",
    idea=r"""
SYH draws a straight line through two known contact values. A third is known too: a sphere that touches a flat wall
gives the pressure itself. So draw a parabola through all three:

$$
g_{ij} = \frac{1}{1-\eta} + G_1 z_{ij} + G_2 z_{ij}^2, \qquad
z_{ij} = \frac{2\sigma_i\sigma_j}{\sigma_i+\sigma_j}\frac{\langle\sigma^{d-1}\rangle}{\langle\sigma^d\rangle}
$$

$G_1$ and $G_2$ make $g = g_s$ at $z = 1$ and $g = Z_s$ at $z = 2$. Its strength is the contact values themselves.
""",
    reference="Santos, Yuste and López de Haro, [J. Chem. Phys. 117, 5785 (2002)](https://doi.org/10.1063/1.1502247)",
    pen=Pen("#a3282f", "#ff9aa2", (3, 2)),
    excess=excess,
    virial=virial,
    contact_terms=contact_terms,
)
