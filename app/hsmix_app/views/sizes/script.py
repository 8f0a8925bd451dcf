"""The numbers of Many sizes as a script."""

import math

from hsmix_core.sizes import named_distribution

from ...scene import Scene
from .. import python
from .mixture import mixture_of, models_for


def _in_scipy(name: str, width: float) -> str:
    low, high = named_distribution(name, width).support()
    if name == "lognormal":
        return f"lognorm({math.sqrt(math.log1p(width**2))!r}, scale={(1 + width**2) ** -0.5!r})"
    if name == "schulz":
        return f"gamma({width**-2!r}, scale={width**2!r})"
    return (
        f"uniform({low!r}, {high - low!r})" if name == "uniform" else f"truncpareto(2, {high / low!r}, scale={low!r})"
    )


def script(scene: Scene) -> str:
    mix = mixture_of(scene)
    if scene.size_table:
        remark = [] if scene.has_few_sizes else ["# A few sizes with the moments of your table"]
        lines = ["", *remark, f"mix = hs.Mixture({list(mix.diameters)}, {list(mix.fractions)}, d={scene.d})"]
    else:
        lines = [
            "from scipy import stats",
            "",
            f"sizes = stats.{_in_scipy(scene.sizes, scene.width)}  # mean 1, width {scene.width!r}",
        ]
        lines.append(f"mix = hs.Mixture.from_distribution(sizes, d={scene.d})")
    lines += [f"eta = {scene.eta!r}", *python.reference(mix, scene.eta, scene.has_few_sizes)]
    functions = ("compressibility_factor", "excess_free_energy", "isothermal_compressibility")
    return python.script(*lines, *python.for_each_model(scene, models_for(mix), functions))
