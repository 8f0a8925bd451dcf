"""The Boublík-Mansoori-Carnahan-Starling-Leland equation, for d = 3. It takes no pure-fluid equation."""

from ..checks import Array
from ..composition import Composition
from ..pure import PureFluid, PureVirials
from .model import Model, Pen


def _size_averages(mix: Composition) -> tuple[Array, Array]:
    m = mix.moments
    return m[1] * m[2] / m[3], m[2] ** 3 / m[3] ** 2


def excess(mix: Composition, eta: Array, pure: PureFluid) -> Array:
    a, c = _size_averages(mix)
    crowding = 1 / (1 - eta)
    return eta * crowding * (1 + crowding * (3 * a + c * (eta * (3 - eta) * crowding)))


def virial(mix: Composition, n: int, b: PureVirials) -> Array:
    a, c = _size_averages(mix)
    return 1 + 3 * (n - 1) * a + n * (n - 2) * c


MODEL = Model(
    name="BMCSL",
    title="the standard for spheres",
    idea=r"""
The usual equation for mixtures of spheres, and the yardstick for the others. It is built on the
Carnahan–Starling fluid, whichever pure fluid you choose, and exists in three dimensions only:

$$
Z_m = \frac{1}{1-\eta} + \frac{\langle\sigma\rangle\langle\sigma^2\rangle}{\langle\sigma^3\rangle}
\frac{3\eta}{(1-\eta)^2} + \frac{\langle\sigma^2\rangle^3}{\langle\sigma^3\rangle^2}
\frac{\eta^2(3-\eta)}{(1-\eta)^3}
$$
""",
    reference="Boublík, J. Chem. Phys. 53, 471 (1970); Mansoori, Carnahan, Starling and Leland, ibid. 54, 1523 (1971)",
    pen=Pen("#946c00", "#f0e442", (9, 3)),
    excess=excess,
    virial=virial,
    dimensions=(3,),
    in_paper=True,
)
