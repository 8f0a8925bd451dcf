"""Barrio and Solana's equation, Eqs. (43) and (51), through the exact B2 and B3 so that it extends to any d."""

from ..checks import Array
from ..known import exact
from ..known.pure import PureFluid, PureVirials, exact_b2_b3
from ..sizes.composition import Composition, third_virial_summaries
from .model import Model, Pen


def excess(mix: Composition, eta: Array, pure: PureFluid) -> Array:
    b2, b3 = exact_b2_b3(mix.d)
    second, third = mix.second_virial, mix.third_virial
    return (second + (third - b3 / b2 * second) * eta) * (pure.excess(eta) / b2)


def _coefficient(n: int, b: PureVirials, second: Array, third: Array) -> Array:
    """The n-th coefficient, from the exact second and third."""
    b2, b3 = exact_b2_b3(b.d)
    previous = b[n - 1] if n > 2 else 0.0  # Z_s − 1 has no constant term
    return (b[n] * second + previous * (third - b3 / b2 * second)) / b2


def virial(mix: Composition, n: int, b: PureVirials) -> Array:
    return _coefficient(n, b, mix.second_virial, mix.third_virial)


def reduced_virial(n1: int, n2: int, alpha: Array, b: PureVirials) -> Array:
    _, second, third = exact.averaged(n1, n2, alpha, b.d)
    return _coefficient(n1 + n2, b, second, third)


MODEL = Model(
    name="BS",
    title="Barrio and Solana",
    authors="Barrio, Solana",
    gist="Multiplies the one-size fluid by a correction.",
    idea=r"""
*Multiply* the pure fluid's excess pressure by a straight line in η, chosen so that the second and third
virial coefficients are exact:

$$
Z_m = 1 + \frac{P_2}{b_2}\left[1 + \left(\frac{P_3}{P_2} - \frac{b_3}{b_2}\right)\eta\right](Z_s - 1)
$$

$P_2$ and $P_3$ are as for H. The paper gives this for spheres. In any other dimension it is this project's
extension, and is labelled *extended*.
""",
    reference="Barrio and Solana, Mol. Phys. 97, 797 (1999); Eqs. (43), (45) and (51) of the paper",
    pen=Pen("#b4558e", "#eaa0cb", (1, 2)),
    excess=excess,
    virial=virial,
    reduced_virial=reduced_virial,
    summaries=third_virial_summaries,
    published_dimensions=(3,),
    in_paper=True,
)
