"""The numbers of Many sizes as a script."""

import math

from hsmix_core.sizes import named_distribution

from ...scene import Scene
from .. import python
from .mixture import mixture_of, models_for


def _in_scipy(name: str, width: float) -> str:
    """The call in `scipy.stats` that gives the named distribution, with a mean of 1 and this width."""
    variance = width**2
    if name == "lognormal":
        width_of_logarithm = math.sqrt(math.log1p(variance))
        median = (1 + variance) ** -0.5
        return f"lognorm({width_of_logarithm!r}, scale={median!r})"
    if name == "schulz":
        shape = width**-2
        return f"gamma({shape!r}, scale={variance!r})"
    low, high = named_distribution(name, width).support()
    if name == "uniform":
        return f"uniform({low!r}, {high - low!r})"
    return f"truncpareto(2, {high / low!r}, scale={low!r})"  # Pareto's index 2 is a density of σ⁻³


def script(scene: Scene) -> str:
    mix = mixture_of(scene)
    if scene.size_table:
        lines = [""]
        if not scene.has_few_sizes:
            lines.append("# A few sizes with the moments of your table")
        lines.append(f"mix = hs.Mixture({list(mix.diameters)}, {list(mix.fractions)}, d={scene.d})")
    else:
        lines = [
            "from scipy import stats",
            "",
            f"sizes = stats.{_in_scipy(scene.sizes, scene.width)}  # mean 1, width {scene.width!r}",
            f"mix = hs.Mixture.from_distribution(sizes, d={scene.d})",
        ]
    lines.append(f"eta = {scene.eta!r}")
    lines += python.reference(mix, scene.eta, with_potentials=scene.has_few_sizes)
    functions = ("compressibility_factor", "excess_free_energy", "isothermal_compressibility")
    lines += python.for_each_model(scene, models_for(mix), functions)
    return python.script(*lines)
