"""Hamad's equation, Eqs. (42) and (49), written through the exact B2 and B3 so that it extends to any d."""

import math

from ..checks import Array
from ..known import exact
from ..known.pure import PureFluid, PureVirials, exact_b2_b3
from ..sizes.composition import Composition, third_virial_summaries
from .model import Model, Pen


def excess(mix: Composition, eta: Array, pure: PureFluid) -> Array:
    b2, b3 = exact_b2_b3(mix.d)
    second_gap = mix.second_virial - b2  # P_2 − b_2
    third_gap = mix.third_virial - b3  # P_3 − b_3
    y = eta / (1 - eta)
    correction = (second_gap + (third_gap - 2 * second_gap) * y) * (y / (1 - eta))
    return pure.excess(eta) + correction


def _coefficient(n: int, b: PureVirials, first: Array | float, second: Array, third: Array) -> Array:
    """The n-th coefficient, from the exact first three."""
    b2, b3 = exact_b2_b3(b.d)
    second_gap = second - b2 * first
    third_gap = third - b3 * first
    return b[n] * first + (n - 1) * second_gap + math.comb(n - 1, 2) * (third_gap - 2 * second_gap)


def virial(mix: Composition, n: int, b: PureVirials) -> Array:
    return _coefficient(n, b, 1.0, mix.second_virial, mix.third_virial)


def reduced_virial(n1: int, n2: int, alpha: Array, b: PureVirials) -> Array:
    return _coefficient(n1 + n2, b, *exact.averaged(n1, n2, alpha, b.d))


MODEL = Model(
    name="H",
    title="Hamad",
    authors="Hamad",
    gist="Adds a correction to the one-size fluid.",
    idea=r"""
Start from the pure fluid and *add* a correction that makes the second and third virial coefficients exact:

$$
Z_m = Z_s + (P_2 - b_2)\frac{\eta}{(1-\eta)^2} + \left[(P_3 - b_3) - 2(P_2 - b_2)\right]\frac{\eta^2}{(1-\eta)^3}
$$

$P_n = B_n/(v_d\langle\sigma^d\rangle)^{n-1}$ is the mixture's exact counterpart of $b_n$. Hamad derived this
for spheres. In any other dimension it is this project's extension, and is labelled *extended*.
""",
    reference="Hamad, J. Chem. Phys. 103, 3733 (1995); Eqs. (42) and (49) of the paper",
    pen=Pen("#00875f", "#35d0a0", (6, 2, 1, 2)),
    excess=excess,
    virial=virial,
    reduced_virial=reduced_virial,
    summaries=third_virial_summaries,
    published_dimensions=(3,),
    in_paper=True,
)
