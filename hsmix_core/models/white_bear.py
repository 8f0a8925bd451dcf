"""The bulk equation of the White Bear II functional, for d = 3. It takes no pure-fluid equation."""

import math

from ..checks import Array
from ..known.pure import PureFluid, PureVirials
from ..sizes.composition import Composition
from .model import Model, Pen


def excess(mix: Composition, eta: Array, pure: PureFluid) -> Array:
    """Z − 1 = η/(1 − η) + Aη(3 + η²)/(1 − η)² + Cη²(3 − 2η + η²)/(1 − η)³, nested in powers of 1/(1 − η)."""
    a, c = mix.size_averages
    inverse_void = 1 / (1 - eta)
    a_term = a * (3 + eta**2)
    c_term = c * eta * inverse_void * (3 - 2 * eta + eta**2)
    return eta * inverse_void * (1 + inverse_void * (a_term + c_term))


def virial(mix: Composition, n: int, b: PureVirials) -> Array:
    a, c = mix.size_averages
    from_a = 3 * (n - 1) + max(n - 3, 0)  # the coefficient of η^(n−1) in (3η + η³)/(1 − η)²
    # For each k, the coefficient of η^(n−1) in η^k/(1 − η)³.
    series = {k: math.comb(max(n + 1 - k, 0), 2) for k in (2, 3, 4)}
    from_c = 3 * series[2] - 2 * series[3] + series[4]
    return 1 + a * from_a + c * from_c


MODEL = Model(
    name="WB2",
    title="White Bear II",
    authors="Hansen-Goos, Roth",
    gist="BMCSL, made more nearly right for one huge sphere.",
    idea=r"""
BMCSL, rearranged so that the work of inserting a huge sphere comes closer to the pressure times its volume. It is the
bulk fluid of a much-used density functional. Like BMCSL it is built on Carnahan–Starling, and is for spheres only:

$$
Z_m = \frac{1}{1-\eta} + \frac{\langle\sigma\rangle\langle\sigma^2\rangle}{\langle\sigma^3\rangle}
\frac{\eta\,(3+\eta^2)}{(1-\eta)^2} + \frac{\langle\sigma^2\rangle^3}{\langle\sigma^3\rangle^2}
\frac{\eta^2(3-2\eta+\eta^2)}{(1-\eta)^3}
$$
""",
    reference="Hansen-Goos and Roth, "
    "[J. Phys.: Condens. Matter 18, 8413 (2006)](https://doi.org/10.1088/0953-8984/18/37/002)",
    pen=Pen("#3d6b73", "#9fd3db", (11, 2, 3, 2)),
    excess=excess,
    virial=virial,
    dimensions=(3,),
    uses_pure=False,
)
