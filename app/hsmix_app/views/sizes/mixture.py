"""The sizes on show: a named distribution, or the user's table."""

from dataclasses import replace
from functools import lru_cache

import numpy as np

from hsmix_core import Mixture
from hsmix_core.checks import Array
from hsmix_core.mixture import present
from hsmix_core.models import Model, eos_models, takes
from hsmix_core.sizes import condensed, finely_divided, named_distribution

from ...scene import Scene

LABELS = {"lognormal": "lognormal", "schulz": "Schulz", "uniform": "uniform", "power": "power law"}
INPUTS = ("d", "sizes", "width", "size_table")


@lru_cache(maxsize=256)  # a sweep asks for every width
def _named(d: int, name: str, width: float) -> Mixture:
    return Mixture.from_distribution(named_distribution(name, width), d)


def _whole_table(scene: Scene) -> Mixture:
    assert scene.size_table
    return Mixture.from_amounts(scene.size_table.diameters, scene.size_table.amounts, scene.d, scene.size_table.by)


def mixture_of(scene: Scene) -> Mixture:
    """A few components, for the models."""
    if not scene.size_table:
        return _named(scene.d, scene.sizes, scene.width)
    return _whole_table(scene) if scene.has_few_sizes else condensed(_whole_table(scene))


def every_size(scene: Scene) -> tuple[Array, Array]:
    """Diameters in rising order, and their fractions by number."""
    if not scene.size_table:
        return finely_divided(named_distribution(scene.sizes, scene.width))
    sizes, fractions = present(_whole_table(scene))
    return np.sort(sizes), fractions[np.argsort(sizes)]


def extent(scene: Scene) -> tuple[float, float]:
    """The diameters that hold nearly all of the particles and of the volume."""
    if not scene.size_table:
        return _named_extent(scene.d, scene.sizes, scene.width)
    sizes = every_size(scene)[0]
    return float(sizes[0]), float(sizes[-1])


@lru_cache(maxsize=256)
def _named_extent(d: int, name: str, width: float) -> tuple[float, float]:
    sizes, fractions = finely_divided(named_distribution(name, width))
    volumes = np.cumsum(fractions * sizes**d)
    return float(np.interp(1e-4, np.cumsum(fractions), sizes)), float(np.interp(0.998 * volumes[-1], volumes, sizes))


def at_each_width(scene: Scene, widths: Array) -> list[Scene]:
    return [replace(scene, width=width) for width in widths.tolist()]


def models_for(mix: Mixture) -> list[Model]:
    return [model for model in eos_models(mix.d) if takes(model, mix)]


def chosen_models(scene: Scene, mix: Mixture) -> list[Model]:
    """Those that the plots draw. The tables have room for all."""
    return [model for model in models_for(mix) if model.name in scene.models]


def title_of(scene: Scene) -> str:
    return scene.size_table.name if scene.size_table else f"{LABELS[scene.sizes]} sizes of width {scene.width:.10g}"
