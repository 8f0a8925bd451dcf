"""The original recipe of Santos, Yuste and López de Haro."""

import math
from collections.abc import Callable

from ..checks import Array
from ..known.pure import PureFluid, PureVirials, contact_value
from ..sizes.composition import Composition
from .model import Model, Pen


def _delta(p: int, mix: Composition) -> Array:
    """Δ_p, Eq. (3)."""
    d, m = mix.d, mix.moments
    total = sum(math.comb(d + p - 1, k) * m[k - p + 1] * m[d - k] for k in range(p, d))
    return m[d + p - 1] / m[d] ** 2 * total


def excess(mix: Composition, eta: Array, pure: PureFluid) -> Array:
    """Eq. (2)."""
    delta0, delta1 = _delta(0, mix), _delta(1, mix)
    return 2.0 ** (1 - mix.d) * delta0 * pure.excess(eta) + (1 - delta0 + delta1 / 2) * (eta / (1 - eta))


def virial(mix: Composition, n: int, b: PureVirials) -> Array:
    """Eq. (4)."""
    delta0, delta1 = _delta(0, mix), _delta(1, mix)
    return 2.0 ** (1 - mix.d) * delta0 * b[n] + 1 - delta0 + delta1 / 2


def contact_terms(d: int, eta: Array, pure: PureFluid) -> list[Array]:
    """The straight line from a point particle to the pure fluid, from which Eq. (2) follows."""
    point = 1 / (1 - eta)
    return [point, contact_value(d, eta, pure) - point]


def polynomial_form(
    coefficients: Callable[[int, int, PureVirials], tuple[float, float, float]],
    n1: int,
    n2: int,
    alpha: Array,
    b: PureVirials,
) -> Array:
    """Eq. (7), given C⁽¹⁾, C⁽²⁾ and C⁽³⁾."""
    c1, c2, c3 = coefficients(n1, n2, b)
    mirror1, mirror2, mirror3 = coefficients(n2, n1, b)  # the same with the species exchanged
    d = b.d
    return (
        (c1 * alpha + c2) * alpha ** (d - 1)
        + (c3 + mirror3 * alpha) * (1 + alpha) ** (d - 1)
        + mirror2 * alpha
        + mirror1
    )


def _coefficients(n1: int, n2: int, b: PureVirials) -> tuple[float, float, float]:
    """Eqs. (8)-(10), and Eq. (11) for n = 2."""
    d, n = b.d, n1 + n2
    if n == 2:
        return 2.0 ** (d - 2) * n1 * (n1 - 1), 0.0, n1 * n2 / 2
    triplets = n * (n - 1) * (n - 2)
    c1 = n1 * (n1 - 1) * ((n1 - 2) * b[n] + 2 ** (d - 1) * n2) / triplets
    c2 = n1 * n2 * (n1 - 1) * (b[n] - 2 ** (d - 1)) / triplets
    c3 = n1 * n2 * ((n2 - 1) * 2.0 ** (2 - d) * b[n] + n1 - n2) / triplets
    return c1, c2, c3


def reduced_virial(n1: int, n2: int, alpha: Array, b: PureVirials) -> Array:
    return polynomial_form(_coefficients, n1, n2, alpha, b)


def limit_ratio(n: int, b: PureVirials) -> float:
    """R_n, Eq. (25): this recipe's B*_{1,n−1}(0) over the exact one."""
    return ((2.0 ** (2 - b.d) + n - 3) * b[n] + 2 ** (b.d - 1) - 1) / ((n - 1) * b[n - 1])


MODEL = Model(
    name="SYH",
    title="the original recipe",
    authors="Santos, Yuste, López de Haro",
    gist="Draws a straight line between a point particle and the one-size fluid.",
    idea=r"""
Pressure comes from collisions, so it is set by how often two spheres touch. That is known exactly when one
of them is a mere point, and the pure fluid tells it when both are alike. Draw a straight line between those
two cases and use it for every pair:

$$
Z_m = 1 + 2^{1-d}\Delta_0\,(Z_s - 1) + \frac{\eta}{1-\eta}\left(1 - \Delta_0 + \tfrac12\Delta_1\right)
$$

The sizes enter only through averages over the mixture:

$$
\Delta_p = \frac{\langle\sigma^{d+p-1}\rangle}{\langle\sigma^d\rangle^2}
\sum_{m=p}^{d-1}\binom{d+p-1}{m}\langle\sigma^{m-p+1}\rangle\langle\sigma^{d-m}\rangle
$$
""",
    reference="Santos, Yuste and López de Haro, [Mol. Phys. 96, 1 (1999)](https://doi.org/10.1080/00268979909482932); "
    "Eqs. (2)–(11) of the paper",
    pen=Pen("#0072b2", "#56b4e9", ()),
    excess=excess,
    virial=virial,
    reduced_virial=reduced_virial,
    contact_terms=contact_terms,
    in_paper=True,
    stays_close=True,
)
