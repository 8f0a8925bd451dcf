"""The Boublík-Mansoori-Carnahan-Starling-Leland equation, for d = 3. It takes no pure-fluid equation."""

from ..checks import Array
from ..known.pure import PureFluid, PureVirials
from ..sizes.composition import Composition
from .model import Model, Pen


def excess(mix: Composition, eta: Array, pure: PureFluid) -> Array:
    """Z − 1 = η/(1 − η) + 3Aη/(1 − η)² + Cη²(3 − η)/(1 − η)³, nested in powers of 1/(1 − η)."""
    a, c = mix.size_averages
    inverse_void = 1 / (1 - eta)
    c_term = c * (eta * (3 - eta) * inverse_void)
    return eta * inverse_void * (1 + inverse_void * (3 * a + c_term))


def virial(mix: Composition, n: int, b: PureVirials) -> Array:
    a, c = mix.size_averages
    return 1 + 3 * (n - 1) * a + n * (n - 2) * c


def contact_terms(d: int, eta: Array, pure: PureFluid) -> list[Array]:
    """The coefficients of g_ij in powers of z_ij, after Boublík; Grundke and Henderson; and Lee and Levesque."""
    inverse_void = 1 / (1 - eta)
    return [inverse_void, 3 / 2 * eta * inverse_void**2, eta**2 * inverse_void**3 / 2]


MODEL = Model(
    name="BMCSL",
    title="the standard for spheres",
    authors="Boublík, Mansoori et al.",
    gist="The usual formula, by Boublík, Mansoori, Carnahan, Starling and Leland.",
    idea=r"""
The usual equation for mixtures of spheres, and the yardstick for the others. It is built on the
Carnahan–Starling fluid, whichever pure fluid you choose, and exists in three dimensions only:

$$
Z_m = \frac{1}{1-\eta} + \frac{\langle\sigma\rangle\langle\sigma^2\rangle}{\langle\sigma^3\rangle}
\frac{3\eta}{(1-\eta)^2} + \frac{\langle\sigma^2\rangle^3}{\langle\sigma^3\rangle^2}
\frac{\eta^2(3-\eta)}{(1-\eta)^3}
$$
""",
    reference="Boublík, [J. Chem. Phys. 53, 471 (1970)](https://doi.org/10.1063/1.1673824); "
    "Mansoori, Carnahan, Starling and Leland, [ibid. 54, 1523 (1971)](https://doi.org/10.1063/1.1675048)",
    pen=Pen("#946c00", "#f0e442", (9, 3)),
    excess=excess,
    virial=virial,
    contact_terms=contact_terms,
    dimensions=(3,),
    uses_pure=False,
    in_paper=True,
)
