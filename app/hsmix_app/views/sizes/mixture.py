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
from ...settings import SHAPES

INPUTS = ("d", "sizes", "width", "size_table")  # the fields of a scene that settle its sizes
# The extent of a named distribution starts above this share of its particles, and ends at this share of its volume.
_NUMBER_BELOW_EXTENT = 1e-4
_VOLUME_UP_TO_END = 0.998


@lru_cache(maxsize=256)  # a sweep asks for every width
def _named(d: int, name: str, width: float) -> Mixture:
    return Mixture.from_distribution(named_distribution(name, width), d)


def _whole_table(scene: Scene) -> Mixture:
    assert scene.size_table
    return Mixture.from_amounts(scene.size_table.diameters, scene.size_table.amounts, scene.d, scene.size_table.by)


def mixture_of(scene: Scene) -> Mixture:
    """The scene's sizes as a mixture for the models. Many sizes become a few that have the same moments."""
    if not scene.size_table:
        return _named(scene.d, scene.sizes, scene.width)
    return _whole_table(scene) if scene.has_few_sizes else condensed(_whole_table(scene))


def every_size(scene: Scene) -> tuple[Array, Array]:
    """Diameters in rising order, and their fractions by number."""
    if not scene.size_table:
        return finely_divided(named_distribution(scene.sizes, scene.width))
    sizes, fractions = present(_whole_table(scene))
    order = np.argsort(sizes)
    return sizes[order], fractions[order]


def extent(scene: Scene) -> tuple[float, float]:
    """The two diameters between which lie all of a table's sizes, or nearly all of a distribution's."""
    if not scene.size_table:
        return _named_extent(scene.d, scene.sizes, scene.width)
    sizes, _ = every_size(scene)
    return float(sizes[0]), float(sizes[-1])


@lru_cache(maxsize=256)
def _named_extent(d: int, name: str, width: float) -> tuple[float, float]:
    sizes, fractions = finely_divided(named_distribution(name, width))
    cumulative_number = np.cumsum(fractions)
    cumulative_volume = np.cumsum(fractions * sizes**d)
    total_volume = cumulative_volume[-1]
    low = np.interp(_NUMBER_BELOW_EXTENT, cumulative_number, sizes)
    high = np.interp(_VOLUME_UP_TO_END * total_volume, cumulative_volume, sizes)
    return float(low), float(high)


def at_each_width(scene: Scene, widths: Array) -> list[Scene]:
    return [replace(scene, width=width) for width in widths.tolist()]


def models_for(mix: Mixture) -> list[Model]:
    """All the equations of state that can treat this mixture. The tables show them all."""
    return [model for model in eos_models(mix.d) if takes(model, mix)]


def chosen_models(scene: Scene, mix: Mixture) -> list[Model]:
    """The equations of state that can treat this mixture and that the user has chosen. The plots draw only these."""
    return [model for model in models_for(mix) if model.name in scene.models]


def title_of(scene: Scene) -> str:
    return scene.size_table.name if scene.size_table else f"{SHAPES[scene.sizes]} sizes of width {scene.width:.10g}"
