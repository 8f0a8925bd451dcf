"""The registry of approximations, from which the page, the tables and the command take their lists."""

from ..mixture import Mixture
from . import barrio_solana, bmcsl, hamad, quadratic, surplus, syh, wheatley, white_bear
from .model import Model

_REGISTRY = (
    syh.MODEL,
    wheatley.MODEL,
    hamad.MODEL,
    barrio_solana.MODEL,
    bmcsl.MODEL,
    surplus.MODEL,
    quadratic.MODEL,
    white_bear.MODEL,
)
MODELS = {model.name: model for model in _REGISTRY}


def eos_models(d: int) -> list[Model]:
    return [model for model in MODELS.values() if d in model.dimensions]


def virial_models(d: int) -> list[Model]:
    return [model for model in eos_models(d) if model.reduced_virial]


def takes(model: Model, mix: Mixture) -> bool:
    limit = model.component_limit(mix.d)
    return limit is None or len(mix.diameters) <= limit
