"""The paper's modified recipe, which is Wheatley's form in d = 2 and 3."""

import math

import numpy as np

from ..checks import Array
from ..known import exact
from ..known.pure import PureFluid, PureVirials
from ..sizes.composition import FRACTIONS, Composition
from .model import Model, Pen
from .syh import polynomial_form


def _coefficients(n1: int, n2: int, b: PureVirials) -> tuple[float, float, float]:
    """C⁽¹⁾, C⁽²⁾ and C⁽³⁾ of Eqs. (27)-(30), for d ≥ 3."""
    d, n = b.d, n1 + n2
    b2 = 2.0 ** (d - 1)

    # The part of C⁽²⁾ that stays the same when the species are exchanged.
    cross_term = (b2 - 1) * (b2 - d * b[n]) * n1 * n2 / (n - 1)
    pure_terms = (b2 - d) / (1 - 2 / b2) * (n * b[n] - n1 * b[n1] - n2 * b[n2])
    symmetric = (cross_term + pure_terms) / (n * (2 + b2 * (d - 3)))

    c2 = symmetric - n1 / n * (b[n] - b[n1]) / (2 / b2 - 1)
    mirror2 = symmetric - n2 / n * (b[n] - b[n2]) / (2 / b2 - 1)  # C⁽²⁾ with the species exchanged
    c1 = (n1 / n * (b2 * b[n1] - b[n]) + mirror2) / (b2 - 1)
    c3 = (n2 / n * (b[n] - b[n2]) - c2) / (b2 - 1)
    return c1, c2, c3


def reduced_virial(n1: int, n2: int, alpha: Array, b: PureVirials) -> Array:
    if b.d == 1:
        return exact.rods(n1, n2, alpha)
    if b.d == 2:  # Eq. (31): the quadratic fixed at α = 0, 1 and ∞
        small, large = exact.small_alpha_limit(n1, n2, b), exact.small_alpha_limit(n2, n1, b)
        return small + (b[n1 + n2] - small - large) * alpha + large * alpha**2
    return polynomial_form(_coefficients, n1, n2, alpha, b)


def virial(mix: Composition, n: int, b: PureVirials) -> Array:
    """Eq. (6), in the volume shares."""
    s1, s2, x1, x2 = mix.as_binary()
    share1 = x1 * s1**mix.d / mix.moments[-1]
    share2 = x2 * s2**mix.d / mix.moments[-1]
    total = b[n] * (x1 * share1 ** (n - 1) + x2 * share2 ** (n - 1))
    for n1 in range(1, n):
        weight = math.comb(n, n1) * x2 * share1**n1 * share2 ** (n - n1 - 1)
        total += weight * reduced_virial(n1, n - n1, np.asarray(s2 / s1), b)
    return total


def _k0(d: int, s1: float, s2: float) -> float:
    """Eq. (36)."""
    if d <= 2:
        return 0.0
    crossed = (2 ** (d - 1) - 1) * s1 * s2 * (s1 ** (d - 2) + s2 ** (d - 2))
    return (s1**d + s2**d + crossed - (s1 + s2) ** d) / (2.0 ** (2 - d) + d - 3)


def _k1(d: int, s1: float, s2: float) -> float:
    """Eq. (37), whose first line is printed with the wrong sign. Exchanging σ1 and σ2 gives K2, Eq. (38)."""
    if d <= 2:
        return (d - 1) * s2 * (s2 - s1)
    s12, b2 = (s1 + s2) / 2, 2 ** (d - 1)
    return (
        s12**d * (2**d * (d - 2) * s1 - 8 * (1 - b2 + d * 2 ** (d - 3)) * s2)
        - (b2 - 2) * s1 * s2 * (s1 ** (d - 1) + s2 ** (d - 1))
        - (d - 2) * (b2 - 1) * s1**2 * s2 ** (d - 1)
        - (b2 - d) * s1 ** (d - 1) * s2**2
        - (d - 2) * s1 ** (d + 1)
        - (d - 4 - b2 * (d - 3)) * s2 ** (d + 1)
    ) / ((2**d - 4) * (2.0 ** (2 - d) + d - 3) * s12)


def _alone(share1: Array, share2: Array, eta: Array, pure: PureFluid) -> Array:
    """[species] → what K_i multiplies in `excess`, over x1 x2/⟨σ^d⟩.

    For species 1, let η′ = η1/(1 − η2) be its packing fraction in the space that the other leaves. The bracket of
    Eq. (34) is Z_s(η′)/(1 − η2) − 1. This is that bracket less Z_s(η) − 1, over the other's share of the volume.
    Written with the slope of Z_s from η′ to η, it keeps its digits however small that share is:
    since η − η′ = η2 (1 − η)/(1 − η2),

        Z_s(η′)/(1 − η2) − Z_s(η) = η2/(1 − η2) × [Z_s(η′) − (1 − η) × slope].
    """
    void = 1 - eta
    free1 = share1 + void * share2  # 1 − η2
    free2 = share2 + void * share1  # 1 − η1
    own_etas = eta * np.array([share1 / free1, share2 / free2])
    own_excess, slope = pure.excess_and_slope(own_etas, eta)
    return eta / np.array([free1, free2]) * (1 + own_excess - void * slope)


def excess(mix: Composition, eta: Array, pure: PureFluid) -> Array:
    """Eqs. (34) and (35), rearranged: as printed they divide a difference of order α^d by α^d."""
    d = mix.d
    s1, s2, x1, x2 = mix.as_binary()
    k0, k1, k2 = _k0(d, s1, s2), _k1(d, s1, s2), _k1(d, s2, s1)
    moment = x1 * s1**d + x2 * s2**d  # ⟨σ^d⟩
    share1 = x1 * s1**d / moment
    share2 = x2 * s2**d / moment
    pair_weight = x1 * x2 / moment

    # The factor of Z_s(η) − 1. The bracket that K_1 multiplies is share2 × alone1 + [Z_s(η) − 1], and likewise
    # for K_2. So this factor takes in the second part of each, as the last k1 + k2.
    from_unlike_pairs = 2.0 ** (1 - d) * ((s1 + s2) ** d - k0 - k1 - k2) + k1 + k2
    pure_factor = x1 * share1 + x2 * share2 + pair_weight * from_unlike_pairs

    alone1, alone2 = _alone(share1, share2, eta, pure)
    corrections = k0 * eta / (1 - eta) + k1 * alone1 + k2 * alone2
    return pure_factor * pure.excess(eta) + pair_weight * corrections


MODEL = Model(
    name="W",
    title="the modified recipe",
    authors="Santos et al., after Wheatley",
    gist="Like SYH, but right when the small spheres are tiny.",
    idea=r"""
Very small spheres behave like a pure fluid poured into the space that the large ones leave free. SYH misses
this, because it looks at the pure fluid at one packing fraction only. W keeps the same polynomial in α but
builds that limit in, so it looks at three:

$$
\begin{aligned}Z_m = 1 &+ \frac{K}{\langle\sigma^d\rangle}\,[Z_s(\eta) - 1]
+ \frac{K_0\,x_1x_2}{\langle\sigma^d\rangle}\frac{\eta}{1-\eta} \\
&+ \frac{K_1x_1}{\sigma_2^d}\left[\frac{1}{1-\eta_2}Z_s\!\left(\frac{\eta_1}{1-\eta_2}\right) - 1\right]
+ (1\leftrightarrow2)\end{aligned}
$$

Here $\eta_i$ is the part of $\eta$ that species $i$ fills, and the $K$ do not depend on density. For spheres,
$K_0 = 0$ and $K_1 = \sigma_2(\sigma_1-\sigma_2)^2$. It is made for two components only.
""",
    reference="Eqs. (27)–(39) of the paper; Wheatley, Mol. Phys. 93, 965 (1998) and J. Chem. Phys. 111, 5455 (1999)",
    pen=Pen("#d55e00", "#ff8f4d", (4, 3)),
    excess=excess,
    virial=virial,
    reduced_virial=reduced_virial,
    summaries=lambda d: (FRACTIONS,),
    max_components=2,
    in_paper=True,
    stays_close=True,
)
